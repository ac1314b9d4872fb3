/* In a library without HDF5 and MPI, each of their calls names itself and the option to set. */
#include <sapphire/sapphire.h>
#include <stdio.h>
#include <string.h>

#ifdef WITH_MPI_HEADER
#include <sapphire/mpi.h>
#endif

static bool refuses(sapphire_status status, const char *call, const char *option) {
  const char *const message = sapphire_last_error();
  const bool right = status == SAPPHIRE_ERROR_UNSUPPORTED && strstr(message, call) == message &&
                     strstr(message, option);
  printf("%s: %s gave status %d and \"%s\"\n", right ? "ok" : "WRONG", call, (int)status, message);
  return right;
}

#define REFUSES(option, call, ...) refuses(call(__VA_ARGS__), #call, option)

int main(void) {
  sapphire_mesh *mesh = NULL;
  sapphire_model *model = NULL;
  sapphire_dg *dg = NULL;
  sapphire_state *state = NULL;
  sapphire_state *opened = NULL;
  bool right = !(sapphire_mesh_create(&mesh) ||
                 sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_X, 4, 0, 1) ||
                 sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_LOG_P, 4, 1, 10) ||
                 sapphire_model_create(&model) || sapphire_dg_create(mesh, model, 1, 1, &dg) ||
                 sapphire_state_create(dg, &state));
  if (!right)
    puts(sapphire_last_error());
  right &= REFUSES("-Dhdf5=enabled", sapphire_state_save, state, "state.h5", 0, NULL);
  right &= REFUSES("-Dhdf5=enabled", sapphire_state_load, state, "state.h5", 0, NULL);
  right &= REFUSES("-Dhdf5=enabled", sapphire_state_open, "state.h5", &opened);
#ifdef WITH_MPI_HEADER
  right &= REFUSES("-Dmpi=enabled", sapphire_mesh_set_communicator, mesh, MPI_COMM_WORLD);
  right &=
      REFUSES("-Dmpi=enabled", sapphire_state_open_parallel, "state.h5", MPI_COMM_WORLD, &opened);
#endif
  sapphire_state_destroy(state);
  sapphire_dg_destroy(dg);
  sapphire_model_destroy(model);
  sapphire_mesh_destroy(mesh);
  return right ? 0 : 1;
}
