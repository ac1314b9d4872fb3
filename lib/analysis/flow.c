#include "analysis/flow.h"

#include "base/numeric.h"

/* A spread of U below this share of its speed is not worth resolving to the full tolerance. */
static const double least_spread = 0.01;

void sph_flow_range_add(sph_flow_range *range, const sph_grid *grid, const sph_samples *velocity,
                        sph_place place, int points) {
  for (int point = 0; point < points; point++) {
    double u[3];
    for (int a = 0; a < 3; a++) {
      u[a] = sph_sample_at(grid, sph_samples_level(velocity, a, place.space_batch, 0, 0), place,
                           point);
      range->highest[a] = sph_max(range->highest[a], u[a]);
      range->negated_lowest[a] = sph_max(range->negated_lowest[a], -u[a]);
    }
    range->speed = sph_max(range->speed, sph_norm3(u));
  }
}

void sph_flow_range_add_cell(sph_flow_range *range, const sph_gaps *velocity, sph_place place) {
  const sph_grid *const grid = &velocity->dg->grid;
  sph_flow_range_add(range, grid, &velocity->nodes, place, grid->level_nodes);
  for (int a = 0; a < grid->dimensions; a++)
    sph_flow_range_add(range, grid, &velocity->probes[a], place,
                       grid->level_nodes / grid->axes[a].nodes * velocity->count);
}

void sph_flow_range_join(sph_flow_range *range, const sph_flow_range *other) {
  for (int a = 0; a < 3; a++) {
    range->highest[a] = sph_max(range->highest[a], other->highest[a]);
    range->negated_lowest[a] = sph_max(range->negated_lowest[a], other->negated_lowest[a]);
  }
  range->speed = sph_max(range->speed, other->speed);
}

void sph_flow_range_share(sph_team *team, sph_flow_range *range) {
  double maxima[sizeof *range / sizeof(double)];
  memcpy(maxima, range, sizeof maxima);
  sph_team_max_each(team, sizeof maxima / sizeof *maxima, maxima);
  memcpy(range, maxima, sizeof maxima);
}

double sph_flow_range_spread(const sph_flow_range *range) {
  double spread = 0;
  for (int a = 0; a < 3; a++)
    spread = sph_max(spread, range->highest[a] + range->negated_lowest[a]);
  return spread;
}

double sph_flow_range_size(const sph_flow_range *range) {
  return sph_max(sph_flow_range_spread(range), least_spread * range->speed);
}
