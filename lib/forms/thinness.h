/* How thin each cell is to the particles, along each axis. It follows from the stiff reactions'
 * block with l = 1, which sets the diffusion tensor. */
#pragma once

#include "forms/reaction.h"

/* Cells are thick enough to drop upwinding once the measure of their thinness is below this. */
#define SPH_FULLY_THICK 0.25

enum { SPH_THETA, SPH_DIFFUSION, SPH_THINNESS_PARTS }; /* as in sph_face */

/* The values lie as [node along p][axis][part][z][y][x], with a layer of ghosts around each spatial
 * axis. Those hold the neighbours' values, or zeros outside the mesh. A face takes the larger value
 * of its two cells, so both see the same flux. Zero-initialise it. */
typedef struct sph_thinness {
  int64_t strides[3], size; /* of one part */
  double *values;
  sph_buffer messages;
  bool any_thick; /* on any rank */
} sph_thinness;

/* A cell's first part; its neighbours lie a stride away. */
static inline double *sph_thinness_at(const sph_thinness *thinness, const sph_grid *grid,
                                      const int64_t cell[SPH_AXES], int level, int axis) {
  const int64_t node = cell[SPH_P] * grid->axes[SPH_P].nodes + level;
  int64_t offset = (node * grid->dimensions + axis) * SPH_THINNESS_PARTS * thinness->size;
  for (int a = 0; a < grid->dimensions; a++)
    offset += (cell[a] + 1) * thinness->strides[a];
  return thinness->values + offset;
}
