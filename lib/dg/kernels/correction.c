/* The factor M = 1 + V U_a A^a of the time derivative. */
#include "base/numeric.h"
#include "dg/kernels/batch.h"

sph_correction SPH_ISA(sph_find_correction)(const sph_batch *batch, int level, int node) {
  const sph_operator *const op = batch->op;
  const double speed = batch_particles(batch)[level].speed;
  sph_correction correction = {.axes = 0};
  vec square = {0};
  for (int a = 0; a < 3; a++) {
    if (!sph_samples_has(&op->background.velocity, a))
      continue;
    const vec drift = speed * field_values(batch, &op->background.velocity, a)[node];
    square += drift * drift;
    correction.drift[correction.axes] = drift;
    correction.cosine[correction.axes++] = &op->plan.angular.matrices[SPH_DIRECTION + a];
  }
  correction.size = op->dg->greatest_cosine * sqrt(vec_largest(square));
  return correction;
}

/* Chebyshev iteration: the spectrum's bounds are known, so it needs no sums across modes. */
static void divide(const sph_correction *correction, int64_t modes, vec *values, vec *room) {
  const double square = correction->size * correction->size;
  const int64_t rounds = sph_rounds_to_vanish(correction->size / (1 + sqrt(1 - square)));
  vec *newer = room;
  vec *older = room + modes;
  for (int64_t slot = 0; slot < modes; slot++) {
    newer[slot] = values[slot];
    older[slot] = (vec){0};
  }
  double weight = 2;
  for (int64_t round = 0; round < rounds; round++) {
    weight = 1 / (1 - square * weight / 4);
    for (int64_t slot = 0; slot < modes; slot++)
      older[slot] +=
          weight * (values[slot] - correction_row(correction, slot, newer) - older[slot]);
    vec *const newest = older;
    older = newer;
    newer = newest;
  }
  for (int64_t slot = 0; slot < modes; slot++)
    values[slot] = newer[slot];
}

void SPH_ISA(sph_correct_time)(const sph_batch *batch, int level) {
  const int level_nodes = batch->op->dg->grid.level_nodes;
  const double shift = batch->request->shift;
  for (int node = 0; node < level_nodes; node++) {
    const sph_correction correction = SPH_ISA(sph_find_correction)(batch, level, node);
    const int64_t first = (level * level_nodes + node) * batch->modes;
    for (int64_t slot = 0; shift != 0 && slot < batch->modes; slot++)
      batch->out[first + slot] -= shift * correction_row(&correction, slot, batch->in + first);
    if (batch->request->terms & SPH_AS_RATE)
      divide(&correction, batch->modes, batch->out + first, batch->scratch);
  }
}
