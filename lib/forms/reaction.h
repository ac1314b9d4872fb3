/* The forms that act at a point: R f on the left of the equation, and the source on the right. */
#pragma once

#include "forms/form.h"

/* R = rate(x, p) factor(p) weight(l). A NULL rate is 1. */
sph_product sph_decay(unsigned part, const sph_samples *rate, sph_factor_fn factor,
                      sph_weight_fn weight);

/* R = factor(p) vector_a(x) Omega^a, which is stiff. */
sph_product sph_rotation(const sph_samples *vector, sph_factor_fn factor);

/* M gains factor(p) vector_a(x) A^a, whose eigenvalues must stay below 1 in magnitude. */
sph_product sph_inertia(const sph_samples *vector, sph_factor_fn factor);

/* The right side gains a distribution, which is sampled as f. */
sph_product sph_source(const sph_samples *distribution);

/* The tables of these products. */
enum { SPH_NODE_FACTORS, SPH_L_WEIGHTS };

static inline double sph_level_factor(const sph_product *product, const sph_grid *grid,
                                      int64_t slab, int level) {
  return ((const double *)product->tables[SPH_NODE_FACTORS]
              .data)[slab * grid->axes[SPH_P].nodes + level];
}

/* The first of the three matrices of a rotation or an inertia. */
static inline int sph_coupling_matrices(const sph_product *product) {
  return product->part == SPH_INERTIA ? SPH_DIRECTION : SPH_ROTATION;
}

enum { SPH_MOST_DECAYS = 8 };

/* The reactions of all terms, merged so that one pass applies them and one solve inverts them. */
typedef struct sph_reactions {
  int decay_count;
  const sph_product *decays[SPH_MOST_DECAYS];
  const sph_product *rotation, *inertia; /* at most one of each; NULL if there is none */
} sph_reactions;

/* Takes in a product if it is a reaction. */
void sph_reactions_merge(sph_reactions *reactions, const sph_product *product);
