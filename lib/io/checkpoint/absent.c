/* What the checkpoint calls say in a build without HDF5. */
#include "io/checkpoint/open.h"

#include <sapphire/io.h>

static sapphire_status refuse(void) {
  return SPH_FAIL(SAPPHIRE_ERROR_UNSUPPORTED,
                  "this build has no checkpoints; install HDF5 and build with -Dhdf5=enabled");
}

sapphire_status sapphire_state_save(const sapphire_state *state, const char *path,
                                    int64_t extra_count, const double *extra) {
  SPH_ENTER();
  (void)state, (void)path, (void)extra_count, (void)extra;
  return refuse();
}

sapphire_status sapphire_state_load(sapphire_state *state, const char *path, int64_t extra_count,
                                    double *extra) {
  SPH_ENTER();
  (void)state, (void)path, (void)extra_count, (void)extra;
  return refuse();
}

sapphire_status sph_state_open(const char *path, sph_team *team, sapphire_state **state) {
  (void)path, (void)team;
  if (state)
    *state = NULL;
  return refuse();
}

sapphire_status sapphire_state_open(const char *path, sapphire_state **state) {
  SPH_ENTER();
  return sph_state_open(path, NULL, state);
}
