/* One rank without a launcher, and otherwise as many as it started. */
#include "ranks.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef WITH_MPI
#include "launcher.h"
#include "ranks_mpi.h"

#include <dlfcn.h>
#include <sapphire/mpi.h>
#endif

static int own = 0, size = 1;
static int complaints = STDERR_FILENO; /* stays open on the ranks that are silenced */

#ifdef WITH_MPI
static const ranks_mpi *mpi; /* NULL unless MPI is running */
static MPI_Comm world;

/* The run path leads to the module also in a build folder that has moved, but sanitizers hide that
 * path from dlopen. */
static const ranks_mpi *load_mpi(void) {
  void *module = dlopen(RANKS_MODULE, RTLD_NOW | RTLD_GLOBAL);
  if (!module)
    module = dlopen(RANKS_FOLDER "/" RANKS_MODULE, RTLD_NOW | RTLD_GLOBAL);
  const ranks_mpi *const calls = module ? dlsym(module, "ranks_mpi_calls") : NULL;
  if (!calls)
    ranks_fail(1,
               "cannot load MPI (%s); keep " RANKS_MODULE
               " beside this program, and MPI on the loader's path",
               dlerror());
  return calls;
}

void ranks_start(void) {
  if (launcher_rank() < 0)
    return;
  mpi = load_mpi();
  world = mpi->start(&own, &size);
  if (own == 0)
    return;
  complaints = dup(STDERR_FILENO);
  if (!freopen("/dev/null", "w", stdout) || !freopen("/dev/null", "w", stderr))
    ranks_abort("cannot open /dev/null");
}

void ranks_stop(void) {
  if (!mpi)
    return;
  fflush(stdout); /* the launcher may end this rank as soon as another has left */
  mpi->stop();
  mpi = NULL;
}

static bool all_have_failed(void) {
  return size == 1 || mpi->all_have_failed();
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
    mpi->abort();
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
    return sapphire_mesh_set_communicator(mesh, world);
#endif
  return SAPPHIRE_OK;
}

sapphire_status ranks_open_state(const char *path, sapphire_state **state) {
#ifdef WITH_MPI
  if (size > 1)
    return sapphire_state_open_parallel(path, world, state);
#endif
  return sapphire_state_open(path, state);
}

double ranks_max(double value) {
#ifdef WITH_MPI
  if (size > 1)
    mpi->reduce(false, 1, &value);
#endif
  return value;
}

void ranks_sum(int count, double *values) {
#ifdef WITH_MPI
  if (size > 1)
    mpi->reduce(true, count, values);
#endif
}

void ranks_pass(int count, const double *sent, int to, double *received, int from) {
#ifdef WITH_MPI
  if (size > 1)
    mpi->pass(count, sent, to, received, from);
#endif
  if (size == 1 && from == 0)
    memcpy(received, sent, (size_t)count * sizeof *sent);
}
