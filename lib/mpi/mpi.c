/* The public calls that take a communicator. */
#include "io/checkpoint/open.h"
#include "mesh/mesh.h"
#include "mpi/join.h"

#include <sapphire/mpi.h>

sapphire_status sapphire_mesh_set_communicator(sapphire_mesh *mesh, MPI_Comm communicator) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(mesh);
  sph_team *team = NULL;
  SPH_TRY(sph_team_create(communicator, &team));
  sph_team_release(mesh->team);
  mesh->team = team;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_open_parallel(const char *path, MPI_Comm communicator,
                                             sapphire_state **state) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(state);
  *state = NULL;
  sph_team *team = NULL;
  SPH_TRY(sph_team_create(communicator, &team));
  const sapphire_status status = sph_state_open(path, team, state);
  sph_team_release(team);
  return status;
}
