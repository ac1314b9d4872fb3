#include "analysis/negative.h"

#include "base/threads.h"
#include "expansion/harmonics.h"
#include "expansion/modes.h"

enum { MOST_STEPS = 16 }; /* in each angle */

/* Directions at even steps in both angles, with the poles. Harmonics are in units of Y_000. */
typedef struct compass {
  int directions;
  double *harmonics; /* [direction][slot] */
  int *l;            /* by slot */
} compass;

static void free_compass(compass *c) {
  sph_free(c->harmonics);
  sph_free(c->l);
}

static sapphire_status create_compass(const sapphire_state *state, compass *c) {
  const sph_selection *const stored = &state->selection;
  SPH_TRY(SPH_ALLOCATE(c->l, stored->count));
  int highest_m = 0;
  for (int slot = 0; slot < stored->count; slot++) {
    const sph_mode mode = sph_mode_of(stored->modes[slot]);
    c->l[slot] = mode.l;
    highest_m = mode.m > highest_m ? mode.m : highest_m;
  }
  const int turns = highest_m ? MOST_STEPS : 1;
  const int steps = highest_m ? MOST_STEPS : 4 * state->dg->lmax + 1;
  c->directions = (steps + 1) * turns;
  SPH_SCOPED double *all = NULL;
  SPH_TRY(SPH_ALLOCATE(all, state->dg->modes));
  SPH_TRY(SPH_ALLOCATE(c->harmonics, (int64_t)c->directions * stored->count));
  for (int i = 0; i < c->directions; i++) {
    const int ring = i / turns;
    const double theta = SPH_PI * ring / steps;
    const double phi = 2 * SPH_PI * (i % turns) / turns;
    sph_harmonics(state->dg->lmax,
                  (double[3]){cos(theta), sin(theta) * cos(phi), sin(theta) * sin(phi)}, all);
    for (int slot = 0; slot < stored->count; slot++)
      c->harmonics[(int64_t)i * stored->count + slot] = SPH_SQRT_4PI * all[stored->modes[slot]];
  }
  return SAPPHIRE_OK;
}

typedef struct job {
  const sapphire_state *state;
  const sph_breaks *breaks;
  const double *envelope;
  compass compass;
  sph_negative *found; /* by thread */
} job;

static void free_job(job *j) {
  free_compass(&j->compass);
  sph_free(j->found);
}

/* By the addition theorem, each l changes f by at most sqrt(2 l + 1) times its amplitude. */
static void bound_depths(const job *j, const double *f, double inverse,
                         double depth[restrict SPH_MOST_LANES]) {
  const int slots = j->state->selection.count;
  const int *const l = j->compass.l;
  for (int lane = 0; lane < SPH_MOST_LANES; lane++)
    depth[lane] = -inverse * f[lane];
  for (int slot = 1, end = 1; slot < slots; slot = end) {
    while (end < slots && l[end] == l[slot])
      end++;
    double power[SPH_MOST_LANES];
    sph_sum_squares(f, j->state->dg->grid.lanes, slot, end, inverse, power);
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      depth[lane] += sqrt((2 * l[slot] + 1) * power[lane]);
  }
}

/* Raises the depths to those in the compass's directions. */
static void find_depths(const job *j, const double *f, double inverse,
                        double depth[restrict SPH_MOST_LANES]) {
  const int64_t slots = j->state->selection.count;
  const int64_t lanes = j->state->dg->grid.lanes;
  for (int64_t i = 0; i < j->compass.directions; i++) {
    double sum[SPH_MOST_LANES] = {0};
    for (int64_t slot = 0; slot < slots; slot++)
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        sum[lane] -= j->compass.harmonics[i * slots + slot] * f[slot * lanes + lane];
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      depth[lane] = sph_max(depth[lane], inverse * sum[lane]);
  }
}

static void search_batch(const job *j, const sph_visit *first, sph_negative *found) {
  const sph_grid *const grid = &j->state->dg->grid;
  const int lanes = sph_lanes_in_use(grid, first);
  const double inverse = 1 / j->envelope[first->place.slab];
  double mean[SPH_MOST_LANES] = {0};
  double depth[SPH_MOST_LANES] = {0};
  for (int node = 0; node < grid->nodes; node++) {
    const double *const f = sph_node_values(j->state, first->place, node);
    double bound[SPH_MOST_LANES];
    bound_depths(j, f, inverse, bound);
    bool may_be_deeper = false;
    for (int lane = 0; lane < lanes; lane++) {
      mean[lane] = sph_max(mean[lane], -inverse * f[lane]);
      may_be_deeper |= bound[lane] > found->any_direction.value;
    }
    if (may_be_deeper)
      find_depths(j, f, inverse, depth);
  }
  for (int lane = 0; lane < lanes; lane++) {
    sph_worst_keep(&found->mean, mean[lane], first->number + lane);
    sph_worst_keep(&found->any_direction, sph_max(depth[lane], mean[lane]), first->number + lane);
  }
}

static void search_batches(void *context, int64_t begin, int64_t end, int thread) {
  const job *const j = context;
  sph_negative found = {0};
  for (int64_t batch = begin; batch < end; batch++) {
    const sph_visit first = sph_visit_batch(j->state->dg, batch);
    if (!sph_holds_pin(j->breaks, first.place.slab))
      search_batch(j, &first, &found);
  }
  j->found[thread] = found;
}

sapphire_status sph_negative_find(const sapphire_state *state, const sph_breaks *breaks,
                                  const double *envelope, sph_negative *negative) {
  const int threads = sph_threads_for(state->dg->threads, state->solution.size);
  __attribute__((cleanup(free_job)))
  job j = {.state = state, .breaks = breaks, .envelope = envelope};
  SPH_TRY(create_compass(state, &j.compass));
  SPH_TRY(SPH_ALLOCATE(j.found, threads));
  sph_share(threads, state->dg->grid.batches, search_batches, &j);
  for (int i = 0; i < threads; i++) {
    sph_worst_join(&negative->mean, j.found[i].mean);
    sph_worst_join(&negative->any_direction, j.found[i].any_direction);
  }
  sph_worst_share(state->dg->team, &negative->mean);
  sph_worst_share(state->dg->team, &negative->any_direction);
  return sph_team_status(state->dg->team);
}
