/* One mode of a state as a plain array [p][z][y][x] over nodes, free of the kernels' layout. */
#pragma once

#include "dg/state.h"

static inline int64_t sph_dense_length(const sph_grid *grid, int axis) {
  return grid->axes[axis].cells * grid->axes[axis].nodes;
}

static inline int64_t sph_dense_size(const sph_grid *grid) {
  return grid->cells * grid->nodes;
}

void sph_dense_from_slot(const sph_grid *grid, int modes, const double *values, int slot,
                         double *dense);
void sph_dense_to_slot(const sph_grid *grid, int modes, const double *dense, int slot,
                       double *values);

/* Carries the source onto the state's discretisation. */
sapphire_status sph_state_transfer(sapphire_state *state, const sapphire_state *source);
