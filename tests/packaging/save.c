/* Enters the folder that its argument names, saves a checkpoint there, and opens it again. */
#include <sapphire/sapphire.h>
#include <stdio.h>
#include <unistd.h>

int main(int count, char **arguments) {
  sapphire_mesh *mesh = NULL;
  sapphire_model *model = NULL;
  sapphire_dg *dg = NULL;
  sapphire_state *state = NULL;
  sapphire_state *opened = NULL;
  double t = 0;
  if (count != 2 || chdir(arguments[1]) != 0 || sapphire_mesh_create(&mesh) ||
      sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_LOG_P, 4, 1, 10) ||
      sapphire_model_create(&model) || sapphire_dg_create(mesh, model, 1, 1, &dg) ||
      sapphire_state_create(dg, &state) || sapphire_state_set_time(state, 3) ||
      sapphire_state_save(state, "state.h5", 0, NULL) || sapphire_state_open("state.h5", &opened) ||
      sapphire_state_get_time(opened, &t))
    puts(sapphire_last_error());
  sapphire_state_destroy(opened);
  sapphire_state_destroy(state);
  sapphire_dg_destroy(dg);
  sapphire_model_destroy(model);
  sapphire_mesh_destroy(mesh);
  return t == 3 ? 0 : 1;
}
