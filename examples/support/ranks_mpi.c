/* All the MPI calls of the examples' support code. */
#include "ranks_mpi.h"

#include <unistd.h>

static MPI_Comm failures; /* apart from whatever other ranks are waiting in */

static MPI_Comm start(int *own, int *size) {
  int provided = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, own);
  MPI_Comm_size(MPI_COMM_WORLD, size);
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  return MPI_COMM_WORLD;
}

static void stop(void) {
  MPI_Comm_free(&failures);
  MPI_Finalize();
}

static void abort_all(void) {
  MPI_Abort(MPI_COMM_WORLD, 1);
}

static bool all_have_failed(void) {
  const double patience = 10; /* in seconds */
  MPI_Request request;
  MPI_Ibarrier(failures, &request);
  int all = 0;
  for (const double began = MPI_Wtime(); !all && MPI_Wtime() - began < patience; usleep(1000))
    MPI_Test(&request, &all, MPI_STATUS_IGNORE);
  return all;
}

static void reduce(bool sums, int count, double *values) {
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, sums ? MPI_SUM : MPI_MAX, MPI_COMM_WORLD);
}

static void pass(int count, const double *sent, int to, double *received, int from) {
  MPI_Sendrecv(sent, count, MPI_DOUBLE, to < 0 ? MPI_PROC_NULL : to, 0, received, count, MPI_DOUBLE,
               from < 0 ? MPI_PROC_NULL : from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

const ranks_mpi ranks_mpi_calls = {start, stop, abort_all, all_have_failed, reduce, pass};
