#include "analysis/layer.h"

/* Inlined with a constant `width`, the number of lanes, so that it fills vectors. */
static inline __attribute__((always_inline)) void
sum_lanes(const sph_lines *lines, sph_place place, int width, int64_t stride, double *sums) {
  const sph_grid *const grid = &lines->state->dg->grid;
  const sph_grid_axis *const along = &grid->axes[lines->axis];
  const int64_t slots = lines->state->selection.count;
  const int64_t step = along->node_stride * slots * grid->lanes;
  for (int line = 0; line < grid->nodes / along->nodes; line++) {
    const double *values =
        sph_node_values(lines->state, place, sph_line_start(along, line, along->nodes));
    for (int64_t slot = 0; slot < slots; slot++, values += grid->lanes, sums += stride) {
      double sum[SPH_MOST_LANES] = {0};
      for (int q = 0; q < along->nodes; q++)
        for (int lane = 0; lane < width; lane++)
          sum[lane] += lines->weights[q] * values[q * step + lane];
      for (int lane = 0; lane < width; lane++)
        sums[lane] = sum[lane];
    }
  }
}

void sph_lines_sum(const sph_lines *lines, sph_place place, int64_t stride, double *sums) {
  sum_lanes(lines, place, 1, stride, sums);
}

void sph_lines_sum_batch(const sph_lines *lines, sph_place first, double *sums) {
  sum_lanes(lines, first, SPH_MOST_LANES, SPH_MOST_LANES, sums);
}

int64_t sph_layer_offset(const sph_lines *lines, const int64_t cell[SPH_AXES]) {
  int64_t number = 0;
  for (int a = SPH_AXES - 1; a >= 0; a--)
    if (a != lines->axis)
      number = number * lines->state->dg->grid.axes[a].cells + cell[a];
  return number * sph_lines_count(lines);
}

static void sum_lowest_layer(const sph_lines *lines, double *layer) {
  const sph_grid *const grid = &lines->state->dg->grid;
  for (int64_t number = 0; number < grid->cells; number++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, number, cell);
    if (cell[lines->axis] == 0)
      sph_lines_sum(lines, sph_grid_place(grid, cell), 1, layer + sph_layer_offset(lines, cell));
  }
}

sapphire_status sph_layer_fetch(const sph_lines *lines, double **layer) {
  const sapphire_dg *const dg = lines->state->dg;
  const sph_grid_axis *const along = &dg->grid.axes[lines->axis];
  if (lines->axis == SPH_P || dg->partition.parts.end[lines->axis] == 1)
    return SAPPHIRE_OK;
  const int64_t size = dg->grid.cells / along->cells * sph_lines_count(lines);
  SPH_SCOPED double *own = NULL;
  if (along->boundary[SPH_LOWER] == SPH_BOUNDARY_SHARED) {
    SPH_TRY(SPH_ALLOCATE(own, size));
    sum_lowest_layer(lines, own);
  }
  if (along->boundary[SPH_UPPER] == SPH_BOUNDARY_SHARED)
    SPH_TRY(SPH_ALLOCATE(*layer, size));
  SPH_TRY(sph_team_meet(dg->team));
  if (*layer)
    sph_team_receive(dg->team, along->neighbour[SPH_UPPER], 0, size, *layer);
  if (own)
    sph_team_send(dg->team, along->neighbour[SPH_LOWER], 0, size, own);
  sph_team_wait(dg->team);
  return SAPPHIRE_OK;
}
