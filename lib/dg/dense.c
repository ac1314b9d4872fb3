#include "dg/dense.h"

/* Where a row of nodes along x begins in a state. */
static int64_t row_offset(const sph_grid *grid, int modes, int64_t row) {
  int64_t cell[SPH_AXES] = {0};
  int64_t node = 0;
  for (int a = 1; a < SPH_AXES; a++) {
    const int64_t position = row % sph_dense_length(grid, a);
    row /= sph_dense_length(grid, a);
    cell[a] = position / grid->axes[a].nodes;
    node += position % grid->axes[a].nodes * grid->axes[a].node_stride;
  }
  return sph_grid_offset(grid, sph_grid_place(grid, cell), modes) + node * modes * grid->lanes;
}

static void copy_slot(const sph_grid *grid, int modes, int slot, const double *from, double *to,
                      bool to_dense) {
  const sph_grid_axis *const x = &grid->axes[SPH_X];
  const int64_t node_size = (int64_t)modes * grid->lanes;
  for (int64_t row = 0, plain = 0; plain < sph_dense_size(grid); row++) {
    const int64_t first = row_offset(grid, modes, row) + slot * grid->lanes;
    for (int64_t cell = 0; cell < x->cells; cell++) {
      int64_t packed = first + cell / grid->lanes * grid->nodes * node_size + cell % grid->lanes;
      for (int q = 0; q < x->nodes; q++, plain++, packed += node_size)
        to[to_dense ? plain : packed] = from[to_dense ? packed : plain];
    }
  }
}

void sph_dense_from_slot(const sph_grid *grid, int modes, const double *values, int slot,
                         double *dense) {
  copy_slot(grid, modes, slot, values, dense, true);
}

void sph_dense_to_slot(const sph_grid *grid, int modes, const double *dense, int slot,
                       double *values) {
  copy_slot(grid, modes, slot, dense, values, false);
}
