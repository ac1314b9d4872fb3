/* The MPI calls behind ranks.h. They form a module that is opened only under a launcher, since
 * loading MPI takes longer than a small example takes to run. A driver of your own can simply link
 * MPI, as quickstart-mpi.c does. */
#pragma once

#include <mpi.h>
#include <stdbool.h>

typedef struct ranks_mpi {
  MPI_Comm (*start)(int *own, int *size); /* returns the communicator of all ranks */
  void (*stop)(void);
  void (*abort)(void);
  bool (*all_have_failed)(void);
  void (*reduce)(bool sums, int count, double *values);
  void (*pass)(int count, const double *sent, int to, double *received, int from);
} ranks_mpi;

extern const ranks_mpi ranks_mpi_calls;
