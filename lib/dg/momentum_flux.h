/* |beta^p| on the momentum faces: slope beta + offset, plus a stored matrix where upwinding meets
 * eigenvalues of both signs. Only batches on which the drive acts are filled in. */
#pragma once

#include "dg/plan.h"

typedef struct sph_momentum_flux {
  double *linear;      /* [point][slope, offset][lane] */
  int64_t *matrix_end; /* [point]: where its matrices end, or 0 if it has none */
  sph_buffer matrices; /* [block][row][column][lane] for each such point */
  int64_t stored;      /* numbers in `matrices` */
  double allowance;    /* the bytes that they may take, or 0 for any; the owner's to set */
  bool *flows[2];      /* by face: whether anything crosses it upwards, and downwards */
  sph_buffer scratch;
} sph_momentum_flux;

sapphire_status sph_momentum_flux_update(sph_momentum_flux *flux, const sapphire_dg *dg,
                                         const sph_background *background, const sph_plan *plan);
void sph_momentum_flux_free(sph_momentum_flux *flux);

static inline int64_t sph_momentum_point(const sph_grid *grid, int64_t space_batch, int64_t face,
                                         int node) {
  return (space_batch * (grid->axes[SPH_P].cells + 1) + face) * grid->level_nodes + node;
}

/* The numbers that one point's matrices take. */
static inline int64_t sph_momentum_matrix_size(const sph_plan *plan, int lanes) {
  return plan->momentum_blocks.square[plan->momentum_blocks.count] * lanes;
}

static inline double *sph_momentum_matrices(const sph_momentum_flux *flux, const sph_plan *plan,
                                            int lanes, int64_t point) {
  const int64_t end = flux->matrix_end[point];
  return end ? (double *)flux->matrices.data + end - sph_momentum_matrix_size(plan, lanes) : NULL;
}
