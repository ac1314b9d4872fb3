/* Upwinding projects the jump on the waves that enter. Reversing the direction of motion multiplies
 * each mode by (-1)^l and turns A into -A, so the upper face can use the lower face's eigenvectors,
 * and the half of them that enters through neither face is skipped. */
#include "forms/kernels/flux.h"

enum { SMALL_BLOCK = 8, WAVES_AT_ONCE = 6 };

typedef struct block {
  const sph_line_faces *faces;
  const int *members;
  const double *values, *vectors, *parity;
  int size;
  int first_wave; /* the slowest that may enter */
} block;

SPH_INLINE vec entry_speed(const block *b, int wave, int side) {
  return vec_max(b->faces->inward[side] + b->faces->speed * b->values[wave], (vec){0});
}

SPH_INLINE void upwind_small(int size, const block *b, const vec *jumps, vec *fluxes) {
  vec jump[2][SMALL_BLOCK];
  vec flux[2][SMALL_BLOCK];
  SPH_UNROLL
  for (int i = 0; i < size; i++) {
    const int64_t slot = b->members[i];
    jump[0][i] = jumps[2 * slot];
    jump[1][i] = b->parity[slot] * jumps[2 * slot + 1];
    flux[0][i] = flux[1][i] = (vec){0};
  }
  for (int wave = b->first_wave; wave < size; wave++) {
    const double *const vector = b->vectors + (int64_t)wave * size;
    const vec lower = entry_speed(b, wave, 0) * weigh(size, vector, jump[0]);
    const vec upper = entry_speed(b, wave, 1) * weigh(size, vector, jump[1]);
    SPH_UNROLL
    for (int i = 0; i < size; i++) {
      flux[0][i] += vector[i] * lower;
      flux[1][i] += vector[i] * upper;
    }
  }
  SPH_UNROLL
  for (int i = 0; i < size; i++) {
    const int64_t slot = b->members[i];
    fluxes[2 * slot] = flux[0][i];
    fluxes[2 * slot + 1] = b->parity[slot] * flux[1][i];
  }
}

SPH_INLINE void add_waves(int waves, const block *restrict b, int first, const vec *restrict jumps,
                          vec *restrict fluxes) {
  const int64_t size = b->size;
  const double *const vectors = b->vectors + first * size;
  vec strength[2][WAVES_AT_ONCE];
  SPH_UNROLL
  for (int w = 0; w < waves; w++)
    strength[0][w] = strength[1][w] = (vec){0};
  for (int i = 0; i < size; i++) {
    const int64_t slot = b->members[i];
    const vec upper = b->parity[slot] * jumps[2 * slot + 1];
    SPH_UNROLL
    for (int w = 0; w < waves; w++) {
      strength[0][w] += vectors[w * size + i] * jumps[2 * slot];
      strength[1][w] += vectors[w * size + i] * upper;
    }
  }
  SPH_UNROLL
  for (int w = 0; w < waves; w++)
    for (int side = 0; side < 2; side++)
      strength[side][w] *= entry_speed(b, first + w, side);
  for (int i = 0; i < size; i++) {
    const int64_t slot = b->members[i];
    const bool adds = first > b->first_wave;
    vec lower = adds ? fluxes[2 * slot] : (vec){0};
    vec upper = {0};
    SPH_UNROLL
    for (int w = 0; w < waves; w++) {
      lower += vectors[w * size + i] * strength[0][w];
      upper += vectors[w * size + i] * strength[1][w];
    }
    fluxes[2 * slot] = lower;
    fluxes[2 * slot + 1] = (adds ? fluxes[2 * slot + 1] : (vec){0}) + b->parity[slot] * upper;
  }
}

static void upwind_large(const block *b, const vec *jumps, vec *fluxes) {
  int wave = b->first_wave;
  for (int passes = (int)sph_ceil_div(b->size - wave, WAVES_AT_ONCE); passes > 0; passes--) {
    const int waves = passes > 1 ? (b->size - wave) / passes : b->size - wave;
    SPH_ASSERT(waves >= 3); /* since at least half of a large block's waves may enter */
    if (waves == 3)
      add_waves(3, b, wave, jumps, fluxes);
    else if (waves == 4)
      add_waves(4, b, wave, jumps, fluxes);
    else if (waves == 5)
      add_waves(5, b, wave, jumps, fluxes);
    else
      add_waves(WAVES_AT_ONCE, b, wave, jumps, fluxes);
    wave += waves;
  }
}

void SPH_ISA(sph_upwind)(const sph_line_faces *faces, const vec *jumps, vec *fluxes) {
  const sph_eigensystem *const waves = &faces->plan->waves[faces->axis];
  const sph_blocks *const blocks = &waves->blocks;
  for (int i = 0; i < blocks->count; i++) {
    block b = {.faces = faces,
               .members = blocks->members + blocks->start[i],
               .values = waves->values + blocks->start[i],
               .vectors = waves->vectors + blocks->square[i],
               .parity = faces->plan->kept[SPH_P],
               .size = sph_block_size(blocks, i)};
    b.first_wave = b.size / 2;
    while (b.first_wave > 0 && faces->drift + faces->speed * b.values[b.first_wave - 1] > 0)
      b.first_wave--;
    if (b.size > SMALL_BLOCK) {
      upwind_large(&b, jumps, fluxes);
      continue;
    }
#define UPWIND_SMALL(size) upwind_small(size, &b, jumps, fluxes)
    SPH_WITH_CONSTANT(b.size, UPWIND_SMALL)
  }
}

void SPH_ISA(sph_apply_flux)(sph_line_faces *faces, const sph_flux flux[2], bool upwinds,
                             const vec *jumps, vec *fluxes) {
  const sph_sparse *const cosine = &faces->plan->angular.matrices[SPH_DIRECTION + faces->axis];
  const double *const mirror = faces->plan->kept[faces->axis];
  if (upwinds) {
    faces->inward[0] = flux[0].drift;
    faces->inward[1] = flux[1].drift;
    SPH_ISA(sph_upwind)(faces, jumps, fluxes);
  }
  for (int64_t slot = 0; slot < cosine->rows; slot++) {
    const int parity = mirror[slot] < 0 ? SPH_ODD : SPH_EVEN;
    vec sums[2];
    multiply_row(2, cosine, slot, jumps, 2, 1, sums);
    SPH_UNROLL
    for (int side = 0; side < 2; side++) {
      vec sum = flux[side].diagonal * jumps[2 * slot + side] +
                flux[side].streaming[parity] * (side ? -faces->speed : faces->speed) * sums[side];
      if (upwinds)
        sum += flux[side].upwind[parity] * fluxes[2 * slot + side];
      fluxes[2 * slot + side] = sum;
    }
  }
  for (int side = 0; side < 2; side++)
    fluxes[side] += flux[side].penalty * jumps[side];
}
