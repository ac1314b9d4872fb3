/* Projects the beam of docs/terms.md, whose mean over direction is sinh(4) / 4 at x = 0. */
#include <math.h>
#include <sapphire/sapphire.h>
#include <stdio.h>

#include "block1.c"

int main(void) {
  sapphire_mesh *mesh = NULL;
  sapphire_model *model = NULL;
  sapphire_dg *dg = NULL;
  sapphire_state *state = NULL;
  double mean = 0;
  const int failed = sapphire_mesh_create(&mesh) ||
                     sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_X, 1, -1, 1) ||
                     sapphire_model_create(&model) || sapphire_model_set_lorentz_factor(model, 2) ||
                     sapphire_dg_create(mesh, model, 3, 2, &dg) ||
                     sapphire_state_create(dg, &state) ||
                     sapphire_state_project_directional(state, beam, NULL, 0) ||
                     sapphire_state_reconstruct(state, (double[3]){0}, 0, NULL, &mean);
  fprintf(stderr, "mean = %g %s\n", mean, sapphire_last_error());
  sapphire_state_destroy(state);
  sapphire_dg_destroy(dg);
  sapphire_model_destroy(model);
  sapphire_mesh_destroy(mesh);
  return failed || !(fabs(mean - sinh(4) / 4) < 1e-9);
}
