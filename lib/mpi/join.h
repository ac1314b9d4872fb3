/* From a host's communicator to a team. */
#pragma once

#include "base/team.h"

#include <mpi.h>

/* Collective. A communicator with a single rank gives no team. */
sapphire_status sph_team_create(MPI_Comm communicator, sph_team **team);
