#include <math.h>
#include <sapphire/sapphire.h>
#include <stdio.h>

static int flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = (5 - 3 * tanh(x[0] / 0.04)) / 480; /* from c/60 to c/240 across x = 0 */
  return 0;
}

static int source(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-32 * (x[0] * x[0] + (p - 2) * (p - 2))); /* at the shock, around p = 2 */
  return 0;
}

int main(void) {
  sapphire_mesh *mesh = NULL;
  sapphire_model *model = NULL;
  sapphire_dg *dg = NULL;
  sapphire_state *state = NULL;
  int failed =
      sapphire_mesh_create(&mesh) ||
      sapphire_mesh_add_graded_axis(mesh, SAPPHIRE_AXIS_X, 80, -280, 280, 0, 0.02) ||
      sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_LOG_P, 64, 0.5, 100) ||
      sapphire_mesh_set_boundaries(mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                   SAPPHIRE_BOUNDARY_CONTINUOUS) ||
      sapphire_model_create(&model) ||
      sapphire_model_set_field(model, SAPPHIRE_FIELD_VELOCITY, flow, NULL, SAPPHIRE_STEADY) ||
      sapphire_model_set_field(model, SAPPHIRE_FIELD_SOURCE, source, NULL, SAPPHIRE_ISOTROPIC) ||
      sapphire_model_set_constant(model, SAPPHIRE_FIELD_SCATTERING, (double[]){1}) ||
      sapphire_dg_create(mesh, model, /* lmax */ 1, /* degree */ 3, &dg) ||
      sapphire_state_create(dg, &state) || sapphire_state_solve_steady(state, 0, NULL) ||
      sapphire_state_check(state, 0); /* fails if the mesh or lmax is too coarse */
  for (int p = 4; p < 100 && !failed; p *= 2) {
    double f = 0;
    failed = sapphire_state_reconstruct(state, (double[3]){0}, p, NULL, &f) != SAPPHIRE_OK;
    printf("p = %2d   p^4 f = %.1f\n", p, pow(p, 4) * f); /* flat, for a strong shock */
  }
  if (failed)
    fprintf(stderr, "%s\n", sapphire_last_error());
  sapphire_state_destroy(state);
  sapphire_dg_destroy(dg);
  sapphire_model_destroy(model);
  sapphire_mesh_destroy(mesh);
  return failed;
}
