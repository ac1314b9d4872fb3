#include "space/nodal.h"

/* Where a row of nodes along x begins in a state. */
static int64_t row_offset(const sph_window *w, int64_t row) {
  const sph_grid *const grid = w->grid;
  int64_t cell[SPH_AXES] = {0};
  int64_t node = 0;
  for (int a = 1; a < SPH_AXES; a++) {
    const int64_t position = row % sph_nodal_length(grid, w->box, a);
    row /= sph_nodal_length(grid, w->box, a);
    cell[a] =
        position / grid->axes[a].nodes + (a < SPH_P ? w->box.begin[a] - grid->axes[a].first : 0);
    node += position % grid->axes[a].nodes * grid->axes[a].node_stride;
  }
  return sph_grid_offset(grid, sph_grid_place(grid, cell), w->modes) +
         (node * w->modes + w->slot) * grid->lanes;
}

static void move_slot(const sph_window *w, const double *from, double *to, bool to_dense) {
  const sph_grid *const grid = w->grid;
  const sph_grid_axis *const x = &grid->axes[SPH_X];
  const int64_t node_size = (int64_t)w->modes * grid->lanes;
  for (int64_t row = 0, plain = 0; plain < sph_nodal_size(grid, w->box); row++) {
    const int64_t first = row_offset(w, row);
    for (int64_t cell = w->box.begin[SPH_X] - x->first; cell < w->box.end[SPH_X] - x->first;
         cell++) {
      int64_t packed = first + cell / grid->lanes * grid->nodes * node_size + cell % grid->lanes;
      for (int q = 0; q < x->nodes; q++, plain++, packed += node_size)
        if (to_dense)
          to[plain] = from[packed];
        else
          to[packed] += from[plain];
    }
  }
}

void sph_nodal_read(sph_window window, const double *values, double *dense) {
  move_slot(&window, values, dense, true);
}

void sph_nodal_add(sph_window window, const double *dense, double *values) {
  move_slot(&window, dense, values, false);
}
