/* The kernels of the merged reactions, one level at a time. */
#pragma once

#include "forms/kernels/batch.h"
#include "forms/reaction.h"

/* The decays and the rotation that a batch's request includes. */
typedef struct sph_level_reactions {
  int decays, axes; /* the latter are those along which the rotation has a component */
  struct {
    const vec *rate; /* NULL for 1 */
    const double *weights;
    double factor;
    int64_t ahead; /* the vectors to the rates that the walk over the batches needs next */
  } decay[SPH_MOST_DECAYS];
  int axis[3];
  const vec *vector[3];
  double turn;
} sph_level_reactions;

SPH_INLINE void find_decays(const sph_batch *batch, const sph_reactions *reactions, int level,
                            sph_level_reactions *found) {
  const sph_grid *const grid = &batch->system->dg->grid;
  found->decays = 0;
  for (int i = 0; i < reactions->decay_count; i++) {
    const sph_product *const decay = reactions->decays[i];
    if (!(decay->part & batch->parts))
      continue;
    found->decay[found->decays].rate =
        decay->samples[0] ? coefficients(batch, decay->samples[0], 0, level) : NULL;
    const int64_t slab_stride = decay->samples[0] ? decay->samples[0]->slab_stride : 0;
    found->decay[found->decays].ahead = slab_stride ? slab_stride / SPH_LANES : grid->nodes + 16;
    found->decay[found->decays].weights = decay->tables[SPH_L_WEIGHTS].data;
    found->decay[found->decays++].factor = sph_level_factor(decay, grid, batch->place.slab, level);
  }
}

/* The sum of the decays at a point, for the degree l. */
SPH_INLINE vec decay_rate(const sph_level_reactions *r, int l, int point) {
  vec sum = {0};
  for (int i = 0; i < r->decays; i++) {
    const double weight = r->decay[i].factor * r->decay[i].weights[l];
    sum += r->decay[i].rate ? weight * r->decay[i].rate[point] : vec_splat(weight);
  }
  return sum;
}

SPH_INLINE void prefetch_decays(const sph_level_reactions *r, int point) {
  for (int i = 0; i < r->decays; i++)
    if (r->decay[i].rate)
      prefetch(r->decay[i].rate + point, r->decay[i].ahead);
}

void SPH_ISA(sph_find_reactions)(const sph_batch *batch, const sph_reactions *reactions, int level,
                                 sph_level_reactions *found);

/* Overwrites `out` with the shift and the reactions. */
void SPH_ISA(sph_set_reactions)(const sph_batch *batch, const sph_reactions *reactions, int level);

/* The same for all levels of a batch of slabs, as in forms/kernels/slabs.h. */
void SPH_ISA(sph_set_slab_reactions)(const sph_batch *batch, const sph_reactions *reactions);

/* The inertia at one node: M = 1 + the sum over the axes of drift times cosine. */
typedef struct sph_mass {
  vec drift[3];
  const sph_sparse *cosine[3];
  int axes;
  double size; /* bounds the eigenvalues of M - 1 in all lanes, and is below 1 */
} sph_mass;

sph_mass SPH_ISA(sph_find_mass)(const sph_batch *batch, const sph_product *inertia, int level,
                                int node);

/* One row of M - 1 times a node's values. */
SPH_INLINE vec mass_row(const sph_mass *mass, int64_t slot, const vec *values) {
  vec sum = {0};
  for (int a = 0; a < mass->axes; a++) {
    vec product;
    multiply_row(1, mass->cosine[a], slot, values, 1, 0, &product);
    sum += mass->drift[a] * product;
  }
  return sum;
}

/* Completes `out` with the inertia's share of the shift, and divides by M if asked to. */
void SPH_ISA(sph_apply_inertia)(const sph_batch *batch, const sph_product *inertia, int level,
                                bool divides);

/* Solves (shift M + the stiff reactions) out = shift M in. */
void SPH_ISA(sph_relax)(const sph_batch *batch, const sph_reactions *reactions, int level);
