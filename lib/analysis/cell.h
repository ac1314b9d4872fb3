/* One cell at a time, for the loops behind the indicators. Each such loop reads the state's cells
 * and accumulates into a small struct by sums and maxima alone, so its order does not matter. */
#pragma once

#include "dg/state.h"

/* A maximum over cells, and the lowest number of a cell that has it. */
typedef struct sph_worst {
  double value;
  int64_t cell;
} sph_worst;

static inline void sph_worst_keep(sph_worst *worst, double value, int64_t cell) {
  if (value > worst->value)
    *worst = (sph_worst){value, cell};
}

typedef struct sph_visit {
  int64_t number, cell[SPH_AXES];
  sph_place place;
} sph_visit;

static inline sph_visit sph_visit_cell(const sph_grid *grid, int64_t number) {
  sph_visit visit = {.number = number};
  sph_grid_cell(grid, number, visit.cell);
  visit.place = sph_grid_place(grid, visit.cell);
  return visit;
}

/* The stored values at a node; the next slot lies `lanes` further on. */
static inline const double *sph_node_values(const sapphire_state *state, sph_place place,
                                            int node) {
  const sph_grid *const grid = &state->dg->grid;
  return state->solution.values + sph_grid_offset(grid, place, state->selection.count) +
         (int64_t)node * state->selection.count * grid->lanes;
}

/* One point of a cell in what sph_samples_level() returned. */
static inline double sph_sample_at(const sph_grid *grid, const double *level, sph_place place,
                                   int point) {
  return level ? level[point * grid->lanes + place.lane] : 0;
}

/* A node's quadrature weight in the mesh's coordinates, over all axes but `skipped`. */
static inline double sph_node_weight(const sapphire_dg *dg, const sph_visit *at, int node,
                                     int skipped) {
  double weight = 1;
  for (int a = 0; a < SPH_AXES; a++)
    if (dg->grid.axes[a].present && a != skipped)
      weight *= dg->basis.weight[sph_grid_node_along(&dg->grid, node, a)] /
                dg->grid.axes[a].inverse_width[at->cell[a]];
  return weight;
}

/* sph_dg_shell() at one level of a slab; 1 without a momentum axis. */
static inline double sph_level_shell(const sapphire_dg *dg, int64_t slab, int level) {
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  return axis->present ? sph_dg_shell(dg, axis->position[slab * axis->nodes + level]) : 1;
}
