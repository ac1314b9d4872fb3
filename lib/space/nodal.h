/* One mode of a state as a plain array [p][z][y][x] over nodes, free of the kernels' layout. */
#pragma once

#include "space/state.h"

/* A box is in the mesh's cell numbers, and spans all momenta. */
static inline int64_t sph_nodal_length(const sph_grid *grid, sph_box box, int axis) {
  return (axis == SPH_P ? grid->axes[axis].cells : box.end[axis] - box.begin[axis]) *
         grid->axes[axis].nodes;
}

static inline int64_t sph_nodal_size(const sph_grid *grid, sph_box box) {
  return sph_box_cells(box) * grid->axes[SPH_P].cells * grid->nodes;
}

/* One of the `modes` slots of an array in the grid's order, within a part of the grid's own box. */
typedef struct sph_window {
  const sph_grid *grid;
  sph_box box;
  int modes, slot;
} sph_window;

void sph_nodal_read(sph_window window, const double *values, double *dense);
void sph_nodal_add(sph_window window, const double *dense, double *values);

/* Carries the source onto the state's discretisation. */
sapphire_status sph_state_transfer(sapphire_state *state, const sapphire_state *source);
