/* The range of the plasma's velocity over the mesh. */
#pragma once

#include "analysis/gaps.h"

/* Maxima over cells; start from sph_flow_range_empty(). */
typedef struct sph_flow_range {
  double highest[3], negated_lowest[3], speed;
} sph_flow_range;

static inline sph_flow_range sph_flow_range_empty(void) {
  return (sph_flow_range){{-1, -1, -1}, {-1, -1, -1}, 0};
}

/* Takes in the first `points` samples of a cell. */
void sph_flow_range_add(sph_flow_range *range, const sph_grid *grid, const sph_samples *velocity,
                        sph_place place, int points);

/* Takes in a cell's nodes and probes. */
void sph_flow_range_add_cell(sph_flow_range *range, const sph_gaps *velocity, sph_place place);

void sph_flow_range_join(sph_flow_range *range, const sph_flow_range *other);

/* Makes it that of all ranks. Check the team's status afterwards. */
void sph_flow_range_share(sph_team *team, sph_flow_range *range);

/* The largest difference within one component. */
double sph_flow_range_spread(const sph_flow_range *range);

/* What errors of U count against: its spread, unless that is a negligible share of its speed. */
double sph_flow_range_size(const sph_flow_range *range);
