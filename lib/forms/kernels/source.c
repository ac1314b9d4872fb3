/* The kernel of sph_source(). */
#include "forms/kernels/batch.h"
#include "forms/reaction.h"

void SPH_ISA(sph_add_source)(const sph_batch *batch, const sph_product *product, int level) {
  const sph_samples *const source = product->samples[0];
  const sph_grid *const grid = &batch->system->dg->grid;
  const double scale = sph_level_factor(product, grid, batch->place.slab, level);
  for (int mode = 0; mode < source->width; mode++) {
    const vec *const values = (const vec *)sph_samples_level(source, mode, batch->place.space_batch,
                                                             batch->place.slab, level);
    for (int node = 0; values && node < grid->level_nodes; node++)
      batch->out[(level * grid->level_nodes + node) * batch->modes +
                 batch->system->plan.selection.slots[mode]] += scale * values[node];
  }
}
