/* A build without MPI. It cannot name MPI_Comm, which is a pointer or an int and is never read. */
#include "base/error.h"

#include <sapphire/dg.h>

static sapphire_status refuse(void) {
  return SPH_FAIL(
      SAPPHIRE_ERROR_UNSUPPORTED,
      "this libsapphire was built without MPI; install MPI and configure with -Dmpi=enabled");
}

sapphire_status sapphire_mesh_set_communicator(sapphire_mesh *mesh, void *communicator) {
  SPH_ENTER();
  (void)mesh, (void)communicator;
  return refuse();
}

sapphire_status sapphire_state_open_parallel(const char *path, void *communicator,
                                             sapphire_state **state) {
  SPH_ENTER();
  (void)path, (void)communicator;
  if (state)
    *state = NULL;
  return refuse();
}
