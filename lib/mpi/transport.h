/* A team on top of MPI, and the table through which the library reaches MPI. */
#pragma once

#include "base/module.h"
#include "base/team.h"

#include <mpi.h>

/* MPI counts in ints, and some implementations fail from 2^31 bytes on. So messages travel in
 * pieces of 1 GiB, of which two terabytes may be under way at once. */
enum { SPH_MOST_PIECES = SPH_MOST_TRANSFERS + 2048 };

typedef struct sph_mpi_team {
  sph_team team;
  MPI_Comm communicator;
  MPI_Datatype meeting_type;
  MPI_Op combine;
  int piece_bytes; /* the same on all ranks */
  int pending;
  MPI_Request requests[SPH_MOST_PIECES];
} sph_mpi_team;

enum { SPH_MPI_DESCRIPTION = 256 };

typedef struct sph_mpi_module {
  /* What the MPI that answers calls says of itself. It is the host's, if the host links one. */
  void (*describe)(char description[SPH_MPI_DESCRIPTION]);
  bool (*is_running)(void);
  /* Collective. It returns false, with nothing to close, if the communicator is of no use. */
  bool (*open)(MPI_Comm communicator, sph_mpi_team *team);
} sph_mpi_module;

extern SPH_MODULE_TABLE const sph_mpi_module sph_mpi_table;
