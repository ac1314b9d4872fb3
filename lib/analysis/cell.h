/* Cells and batches, for the loops behind the indicators. Each such loop reads this rank's cells
 * and accumulates into a small struct by sums and maxima alone, which the ranks then combine. */
#pragma once

#include "base/numeric.h"
#include "space/state.h"

/* A maximum over cells, and the lowest number in the whole mesh of a cell that has it. */
typedef struct sph_worst {
  double value;
  int64_t cell;
} sph_worst;

static inline void sph_worst_keep(sph_worst *worst, double value, int64_t cell) {
  if (value > worst->value || (value == worst->value && cell < worst->cell))
    *worst = (sph_worst){value, cell};
}

static inline void sph_worst_join(sph_worst *worst, sph_worst other) {
  sph_worst_keep(worst, other.value, other.cell);
}

/* Makes it that of all ranks. Check the team's status afterwards. */
static inline void sph_worst_share(sph_team *team, sph_worst *worst) {
  const double value = sph_team_max(team, worst->value);
  const double negated =
      sph_team_max(team, worst->value < value ? -(double)INT64_MAX / 2 : -(double)worst->cell);
  *worst = (sph_worst){value, (int64_t)-negated};
}

/* The whole mesh's cells along an axis; 1 if it lacks the axis. */
static inline int64_t sph_cells_along(const sapphire_dg *dg, int axis) {
  return dg->grid.axes[axis].present ? dg->mesh->axes[axis].cells : 1;
}

/* What one cell further along an axis adds to a number in the whole mesh. */
static inline int64_t sph_number_stride(const sapphire_dg *dg, int axis) {
  int64_t stride = 1;
  for (int a = 0; a < axis; a++)
    stride *= sph_cells_along(dg, a);
  return stride;
}

typedef struct sph_visit {
  int64_t number, index[SPH_AXES]; /* in the whole mesh */
  int64_t cell[SPH_AXES];          /* in this rank's grid */
  sph_place place;
} sph_visit;

/* Fills in the rest from `cell`. */
static inline void sph_visit_complete(const sapphire_dg *dg, sph_visit *visit) {
  visit->place = sph_grid_place(&dg->grid, visit->cell);
  for (int a = SPH_AXES - 1; a >= 0; a--) {
    visit->index[a] = dg->grid.axes[a].first + visit->cell[a];
    visit->number = visit->number * sph_cells_along(dg, a) + visit->index[a];
  }
}

/* The cell with a given number in this rank's grid. */
static inline sph_visit sph_visit_cell(const sapphire_dg *dg, int64_t own_number) {
  sph_visit visit = {0};
  sph_grid_cell(&dg->grid, own_number, visit.cell);
  sph_visit_complete(dg, &visit);
  return visit;
}

/* The first cell of a batch. */
static inline sph_visit sph_visit_batch(const sapphire_dg *dg, int64_t batch) {
  sph_visit visit = {0};
  sph_grid_first_cell(&dg->grid, batch, visit.cell);
  sph_visit_complete(dg, &visit);
  return visit;
}

static inline int sph_lanes_in_use(const sph_grid *grid, const sph_visit *first) {
  return (int)sph_imin(grid->lanes, grid->axes[SPH_X].cells - first->cell[SPH_X]);
}

/* Another cell of the same batch. */
static inline sph_visit sph_visit_lane(const sph_visit *first, int lane) {
  sph_visit visit = *first;
  visit.number += lane;
  visit.index[SPH_X] += lane;
  visit.cell[SPH_X] += lane;
  visit.place.lane = lane;
  return visit;
}

/* In the mesh's coordinates. */
static inline double sph_cell_volume(const sph_grid *grid, const sph_visit *at) {
  double inverse = 1;
  for (int a = 0; a < SPH_AXES; a++)
    inverse *= grid->axes[a].present ? grid->axes[a].inverse_width[at->cell[a]] : 1;
  return 1 / inverse;
}

/* The stored values at a node; the next slot lies `lanes` further on. SPH_MOST_LANES lanes can be
 * read, so that loops have a fixed length, but those beyond the batch's last cell mean nothing. */
static inline const double *sph_node_values(const sapphire_state *state, sph_place place,
                                            int node) {
  const sph_grid *const grid = &state->dg->grid;
  return state->solution.values + sph_grid_offset(grid, place, state->selection.count) +
         (int64_t)node * state->selection.count * grid->lanes;
}

/* By lane, the summed squares of `factor` times a node's slots from `begin` up to `end`. */
static inline void sph_sum_squares(const double *values, int64_t lanes, int begin, int end,
                                   double factor, double sums[restrict SPH_MOST_LANES]) {
  for (int lane = 0; lane < SPH_MOST_LANES; lane++)
    sums[lane] = 0;
  for (int64_t slot = begin; slot < end; slot++)
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      sums[lane] += (factor * values[slot * lanes + lane]) * (factor * values[slot * lanes + lane]);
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
