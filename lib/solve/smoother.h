/* One tier's equations as the multigrid method stores them, and the kernels that act on them.
 *
 * A column's own matrix is block tridiagonal in the layers, and is kept as its LU factors. A
 * neighbour enters through its trace: a block's rows gain lift times (face matrix) times trace.
 * Matrices are column-major and in single precision, each over a scale of its own. */
#pragma once

#include "solve/hierarchy.h"

/* A block's matrices. The faces come first, as 2 axis + side. */
enum {
  SPH_PIVOT = 6, /* the inverse of the block, once the layers below are eliminated */
  SPH_BELOW,     /* the columns for the layer below */
  SPH_ABOVE,     /* those for the layer above, times that inverse */
  SPH_BLOCK_MATRICES
};

typedef struct sph_block_scales {
  double matrices[SPH_BLOCK_MATRICES]; /* 0 for one that is absent */
  double rows[2];                      /* the sizes of the rows with l = 0, and of the others */
} sph_block_scales;

/* Both arrays go by [cell][layer]. */
typedef struct sph_equations {
  int64_t offsets[SPH_BLOCK_MATRICES + 1]; /* within a block's numbers; the last is their count */
  sph_buffer numbers, scales;
} sph_equations;

typedef struct sph_smoothing {
  const sph_hierarchy *hierarchy;
  const sph_tier *tier;
  const sph_equations *equations;
  int64_t layers;
  double *const *ghosts; /* by face: the columns beyond this rank's box, or beyond a seam */
  int colour;
  bool from_zero; /* the neighbours are taken as zero */
  const double *b;
  double *x;
  double *product; /* the columns' own matrices times x, as `relax` leaves it */
  double *work;
  int64_t work_size; /* per thread; at least two blocks */
} sph_smoothing;

/* The first two take an sph_smoothing, and rows of cells along x as their items. */
typedef struct sph_smoother_table {
  /* Solves the columns of one colour for x, with their neighbours as they are. */
  void (*relax)(void *smoothing, int64_t begin, int64_t end, int thread);
  /* Adds the neighbours' share to the product. */
  void (*complete)(void *smoothing, int64_t begin, int64_t end, int thread);
  /* y += factor matrix x, for a square matrix. */
  void (*multiply)(int size, const float *matrix, double factor, const double *x, double *y);
  /* Applies a map to the middle index of in[outer][from][inner]. */
  void (*contract)(sph_map map, int64_t outer, int64_t inner, const double *in, double *out);
} sph_smoother_table;

SPH_DECLARE_PER_ISA(sph_smoother_table, sph_smoother_kernels);

/* Applies a map along each axis of in[outer][z][y][x][inner]. The result lies in `rooms[0]`, and
 * `in` may be `rooms[1]`. */
static inline double *sph_map_axes(const sph_smoother_table *kernels, const sph_map maps[3],
                                   int64_t outer, int64_t inner, const double *in,
                                   double *const rooms[2]) {
  kernels->contract(maps[2], outer, inner * maps[0].from * maps[1].from, in, rooms[0]);
  kernels->contract(maps[1], outer * maps[2].to, inner * maps[0].from, rooms[0], rooms[1]);
  kernels->contract(maps[0], outer * maps[2].to * maps[1].to, inner, rooms[1], rooms[0]);
  return rooms[0];
}

/* A cell's place among those of one end of this rank's box. */
static inline int64_t sph_ghost_number(const sph_tier *tier, int axis, const int64_t cell[3]) {
  const sph_tier_axis *const first = &tier->axes[axis == 0];
  const sph_tier_axis *const second = &tier->axes[axis == 2 ? 1 : 2];
  return cell[axis == 0] - first->first + first->cells * (cell[axis == 2 ? 1 : 2] - second->first);
}
