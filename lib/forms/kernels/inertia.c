/* The kernels of sph_inertia(): the factor M of the time derivative. */
#include "forms/kernels/reaction.h"

sph_mass SPH_ISA(sph_find_mass)(const sph_batch *batch, const sph_product *inertia, int level,
                                int node) {
  const sph_system *const system = batch->system;
  const double factor = sph_level_factor(inertia, &system->dg->grid, batch->place.slab, level);
  sph_mass mass = {.axes = 0};
  vec square = {0};
  for (int a = 0; a < 3; a++) {
    if (!sph_samples_has(inertia->samples[0], a))
      continue;
    const vec drift = factor * coefficients(batch, inertia->samples[0], a, 0)[node];
    square += drift * drift;
    mass.drift[mass.axes] = drift;
    mass.cosine[mass.axes++] = &system->plan.angular.matrices[SPH_DIRECTION + a];
  }
  mass.size = system->dg->greatest_cosine * sqrt(vec_largest(square));
  return mass;
}

/* Chebyshev iteration: the spectrum's bounds are known, so it needs no sums across modes. */
static void divide(const sph_mass *mass, int64_t modes, vec *values, vec *room) {
  const double square = mass->size * mass->size;
  const int64_t rounds = sph_rounds_to_vanish(mass->size / (1 + sqrt(1 - square)));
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
      older[slot] += weight * (values[slot] - mass_row(mass, slot, newer) - older[slot]);
    vec *const newest = older;
    older = newer;
    newer = newest;
  }
  for (int64_t slot = 0; slot < modes; slot++)
    values[slot] = newer[slot];
}

void SPH_ISA(sph_apply_inertia)(const sph_batch *batch, const sph_product *inertia, int level,
                                bool divides) {
  const int level_nodes = batch->system->dg->grid.level_nodes;
  const double shift = batch->shift;
  for (int node = 0; node < level_nodes; node++) {
    const sph_mass mass = SPH_ISA(sph_find_mass)(batch, inertia, level, node);
    const int64_t first = (level * level_nodes + node) * batch->modes;
    for (int64_t slot = 0; shift != 0 && slot < batch->modes; slot++)
      batch->out[first + slot] -= shift * mass_row(&mass, slot, batch->in + first);
    if (divides)
      divide(&mass, batch->modes, batch->out + first, batch->scratch);
  }
}
