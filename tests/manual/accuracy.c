/* Gives the fragments of docs/accuracy.md a state: particles that scatter and escape. */
#include <math.h>
#include <sapphire/sapphire.h>
#include <stdio.h>

/* The fragments ignore statuses, so these collect them. */
static int failed;
#define sapphire_adapter_solve_steady(...) failed |= sapphire_adapter_solve_steady(__VA_ARGS__)
#define sapphire_adapter_project(...) failed |= sapphire_adapter_project(__VA_ARGS__)
#define sapphire_adapter_advance(...) failed |= sapphire_adapter_advance(__VA_ARGS__)
#define sapphire_indicators_get(...) failed |= sapphire_indicators_get(__VA_ARGS__)

static int initial(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-x[0] * x[0]);
  return 0;
}

static int is_resolved(const sapphire_state *state) {
#include "block1.c"
  return error > 0 && error < 1e-3;
}

static sapphire_state *adapt(sapphire_state *state, double t_end) {
#include "block2.c"
  return state;
}

int main(void) {
  sapphire_mesh *mesh = NULL;
  sapphire_model *model = NULL;
  sapphire_dg *dg = NULL;
  sapphire_state *state = NULL;
  double t = 0;
  failed =
      sapphire_mesh_create(&mesh) ||
      sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_X, 4, -8, 8) ||
      sapphire_model_create(&model) || sapphire_model_set_lorentz_factor(model, 2) ||
      sapphire_model_set_constant(model, SAPPHIRE_FIELD_SCATTERING, (double[]){10}) ||
      sapphire_model_set_constant(model, SAPPHIRE_FIELD_ESCAPE, (double[]){1}) ||
      sapphire_model_set_field(model, SAPPHIRE_FIELD_SOURCE, initial, NULL, SAPPHIRE_ISOTROPIC) ||
      sapphire_dg_create(mesh, model, 1, 3, &dg) || sapphire_state_create(dg, &state);
  if (!failed) {
    state = adapt(state, 1);
    if (sapphire_state_get_time(state, &t) || t != 1 || !is_resolved(state))
      failed = 1;
  }
  if (failed)
    fprintf(stderr, "t = %g %s\n", t, sapphire_last_error());
  sapphire_state_destroy(state);
  sapphire_dg_destroy(dg);
  sapphire_model_destroy(model);
  sapphire_mesh_destroy(mesh);
  return failed;
}
