#include "ranks.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef WITH_MPI
#include "launcher.h"

#include <sapphire/mpi.h>
#endif

static int own = 0, size = 1;
static int complaints = STDERR_FILENO; /* stays open on the ranks that are silenced */

#ifdef WITH_MPI
static MPI_Comm failures = MPI_COMM_NULL; /* apart from whatever other ranks are waiting in */

void ranks_start(void) {
  if (launcher_rank() < 0)
    return;
  int provided = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &own);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  if (own == 0)
    return;
  complaints = dup(STDERR_FILENO);
  if (!freopen("/dev/null", "w", stdout) || !freopen("/dev/null", "w", stderr))
    ranks_abort("cannot open /dev/null");
}

void ranks_stop(void) {
  if (failures == MPI_COMM_NULL)
    return;
  fflush(stdout); /* the launcher may end this rank as soon as another has left */
  MPI_Comm_free(&failures);
  MPI_Finalize();
}

static bool all_have_failed(void) {
  if (size == 1)
    return true;
  const double patience = 10; /* in seconds */
  MPI_Request request;
  MPI_Ibarrier(failures, &request);
  int all = 0;
  for (const double start = MPI_Wtime(); !all && MPI_Wtime() - start < patience; usleep(1000))
    MPI_Test(&request, &all, MPI_STATUS_IGNORE);
  return all;
}
#else
void ranks_start(void) {
}

void ranks_stop(void) {
}

static bool all_have_failed(void) {
  return true;
}
#endif

int ranks_own(void) {
  return own;
}

int ranks_count(void) {
  return size;
}

void ranks_abort(const char *message) {
  fflush(stdout);
  dprintf(complaints, "%s\n", message);
#ifdef WITH_MPI
  if (size > 1)
    MPI_Abort(MPI_COMM_WORLD, 1);
#endif
  ranks_stop();
  exit(1);
}

void ranks_fail(int status, const char *format, ...) {
  char message[8192];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (!all_have_failed())
    ranks_abort(message);
  fprintf(stderr, "%s\n", message);
  ranks_stop();
  exit(status);
}

sapphire_status ranks_share_mesh(sapphire_mesh *mesh) {
#ifdef WITH_MPI
  if (size > 1)
    return sapphire_mesh_set_communicator(mesh, MPI_COMM_WORLD);
#endif
  return SAPPHIRE_OK;
}

sapphire_status ranks_open_state(const char *path, sapphire_state **state) {
#ifdef WITH_MPI
  if (size > 1)
    return sapphire_state_open_parallel(path, MPI_COMM_WORLD, state);
#endif
  return sapphire_state_open(path, state);
}

double ranks_max(double value) {
#ifdef WITH_MPI
  if (size > 1)
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
#endif
  return value;
}

void ranks_sum(int count, double *values) {
#ifdef WITH_MPI
  if (size > 1)
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
#endif
}

void ranks_pass(int count, const double *sent, int to, double *received, int from) {
#ifdef WITH_MPI
  if (size > 1)
    MPI_Sendrecv(sent, count, MPI_DOUBLE, to < 0 ? MPI_PROC_NULL : to, 0, received, count,
                 MPI_DOUBLE, from < 0 ? MPI_PROC_NULL : from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
#endif
  if (size == 1 && from == 0)
    memcpy(received, sent, (size_t)count * sizeof *sent);
}
