/* A mesh without space has one cell in each batch. These kernels take a batch whose lanes are the
 * slabs from its own on, and whose `in` and `out` are copies in that order; the grid's number of
 * lanes need not be theirs. Lanes beyond the last slab repeat it. */
#pragma once

#include "forms/kernels/batch.h"

SPH_INLINE int64_t slab_in_lane(const sph_batch *batch, int lane) {
  return sph_imin(batch->place.slab + lane, batch->system->dg->grid.axes[SPH_P].cells - 1);
}

/* Each slab's value of an array in which they lie `stride` apart. */
SPH_INLINE vec gather_slabs(const sph_batch *batch, const double *values, int64_t stride) {
  vec gathered = {0};
  SPH_UNROLL
  for (int lane = 0; lane < SPH_LANES; lane++)
    gathered[lane] = values[slab_in_lane(batch, lane) * stride];
  return gathered;
}

/* The same for `count` values that lie `stride` apart and fill each slab's share of the array. They
 * are read in order, and those of the next batch are prefetched. */
SPH_INLINE void gather_rows(const sph_batch *batch, const double *values, int64_t count,
                            int64_t stride, vec *gathered) {
  for (int lane = 0; lane < SPH_LANES; lane++) {
    const double *const row = values + slab_in_lane(batch, lane) * count * stride;
    for (int64_t i = 0; i < count; i++) {
      ((double *)gathered)[i * SPH_LANES + lane] = row[i * stride];
      prefetch((const vec *)(row + i * stride), count * stride);
    }
  }
}

/* The same for one level of a coefficient. */
SPH_INLINE vec gather_samples(const sph_batch *batch, const sph_samples *samples, int component,
                              int level) {
  const double *const values = sph_samples_level(samples, component, 0, 0, level);
  return values ? gather_slabs(batch, values, samples->slab_stride) : (vec){0};
}

/* Whether sph_add_slab_force() takes a product. */
static inline bool sph_is_slab_force(const sph_product *product) {
  return product->form->kind == SPH_FORCE && !product->stored;
}

/* `whole` holds the values of all slabs, in the grid's order. */
void SPH_ISA(sph_add_slab_force)(const sph_batch *batch, const sph_product *product,
                                 const double *whole);
