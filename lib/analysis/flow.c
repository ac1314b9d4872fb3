#include "analysis/flow.h"

#include "base/numeric.h"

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
