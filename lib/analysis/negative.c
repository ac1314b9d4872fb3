#include "analysis/negative.h"

#include "base/numeric.h"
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

/* By the addition theorem, each l changes f by at most sqrt(2 l + 1) times its amplitude. */
static double deepest_possible(const compass *c, int slots, const double *f) {
  double depth = -f[0];
  double power = 0;
  for (int slot = 1; slot < slots; slot++) {
    power += f[slot] * f[slot];
    if (slot + 1 == slots || c->l[slot + 1] != c->l[slot]) {
      depth += sqrt((2 * c->l[slot] + 1) * power);
      power = 0;
    }
  }
  return depth;
}

static double deepest(const compass *c, int slots, const double *f) {
  double depth = -f[0];
  for (int64_t i = 0; i < c->directions; i++) {
    double sum = 0;
    for (int slot = 0; slot < slots; slot++)
      sum += c->harmonics[i * slots + slot] * f[slot];
    depth = sph_max(depth, -sum);
  }
  return depth;
}

sapphire_status sph_negative_find(const sapphire_state *state, const double *envelope,
                                  sph_negative *negative) {
  const sph_grid *const grid = &state->dg->grid;
  const int slots = state->selection.count;
  __attribute__((cleanup(free_compass))) compass c = {0};
  SPH_SCOPED double *f = NULL;
  SPH_TRY(create_compass(state, &c));
  SPH_TRY(SPH_ALLOCATE(f, slots));
  for (int64_t number = 0; number < grid->cells; number++) {
    const sph_visit at = sph_visit_cell(state->dg, number);
    const double inverse = 1 / envelope[at.place.slab];
    for (int node = 0; node < grid->nodes; node++) {
      const double *const values = sph_node_values(state, at.place, node);
      for (int slot = 0; slot < slots; slot++)
        f[slot] = inverse * values[slot * grid->lanes];
      sph_worst_keep(&negative->mean, -f[0], at.number);
      if (deepest_possible(&c, slots, f) > negative->any_direction.value)
        sph_worst_keep(&negative->any_direction, deepest(&c, slots, f), at.number);
    }
  }
  sph_worst_share(state->dg->team, &negative->mean);
  sph_worst_share(state->dg->team, &negative->any_direction);
  return sph_team_status(state->dg->team);
}
