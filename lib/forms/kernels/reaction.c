#include "forms/kernels/reaction.h"

void SPH_ISA(sph_find_reactions)(const sph_batch *batch, const sph_reactions *reactions, int level,
                                 sph_level_reactions *found) {
  const sph_grid *const grid = &batch->system->dg->grid;
  find_decays(batch, reactions, level, found);
  found->axes = 0;
  found->turn = 0;
  const sph_product *const rotation = batch->parts & SPH_STIFF ? reactions->rotation : NULL;
  for (int a = 0; rotation && a < 3; a++)
    if (sph_samples_has(rotation->samples[0], a) &&
        sph_sparse_count(&batch->system->plan.angular.matrices[SPH_ROTATION + a]) > 0) {
      found->turn = sph_level_factor(rotation, grid, batch->place.slab, level);
      found->axis[found->axes] = a;
      found->vector[found->axes++] = coefficients(batch, rotation->samples[0], a, 0);
    }
}

/* What multiplies the modes of degree l themselves. */
SPH_INLINE void find_diagonal(int nodes, const sph_batch *batch, const sph_level_reactions *r,
                              int first, int l, vec *diagonal) {
  SPH_UNROLL
  for (int q = 0; q < nodes; q++)
    diagonal[q] = vec_splat(-batch->shift);
  for (int i = 0; i < r->decays; i++) {
    const double weight = r->decay[i].factor * r->decay[i].weights[l];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      diagonal[q] -= r->decay[i].rate ? weight * coefficient_at(r->decay[i].rate, first + q,
                                                                batch->system->dg->grid.nodes)
                                      : vec_splat(weight);
  }
}

/* Takes `nodes` nodes at a time, so that each matrix entry is loaded once for all of them. */
SPH_INLINE void set_nodes(int nodes, const sph_batch *batch, const sph_level_reactions *restrict r,
                          int first, const vec *restrict in, vec *restrict out) {
  const sph_plan *const plan = &batch->system->plan;
  const int64_t modes = batch->modes;
  const int axes = r->axes;
  vec turns[3][SPH_MOST_NODES];
  for (int a = 0; a < axes; a++)
    for (int q = 0; q < nodes; q++)
      turns[a][q] =
          r->turn * coefficient_at(r->vector[a], first + q, batch->system->dg->grid.level_nodes);
  vec diagonal[SPH_MOST_NODES];
  find_diagonal(nodes, batch, r, first, 0, diagonal);
  for (int64_t slot = 0; slot < modes; slot++) {
    if (r->decays > 0 && slot > 0 && plan->l[slot] != plan->l[slot - 1])
      find_diagonal(nodes, batch, r, first, plan->l[slot], diagonal);
    vec rate[SPH_MOST_NODES];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      rate[q] = diagonal[q] * in[q * modes + slot];
    for (int a = 0; a < axes; a++) {
      vec turned[SPH_MOST_NODES];
      multiply_row(nodes, &plan->angular.matrices[SPH_ROTATION + r->axis[a]], slot, in, 1, modes,
                   turned);
      SPH_UNROLL
      for (int q = 0; q < nodes; q++)
        rate[q] -= turns[a][q] * turned[q];
    }
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      out[q * modes + slot] = rate[q];
  }
}

SPH_INLINE void set_level(int nodes, const sph_batch *batch, const sph_level_reactions *found,
                          int level) {
  const int level_nodes = batch->system->dg->grid.level_nodes;
  for (int first = 0; first < level_nodes; first += nodes) {
    const int64_t offset = (level * level_nodes + first) * batch->modes;
    set_nodes(nodes, batch, found, first, batch->in + offset, batch->out + offset);
  }
}

void SPH_ISA(sph_set_reactions)(const sph_batch *batch, const sph_reactions *reactions, int level) {
  sph_level_reactions found;
  SPH_ISA(sph_find_reactions)(batch, reactions, level, &found);
#define SET_LEVEL(nodes) set_level(nodes, batch, &found, level)
  SPH_WITH_CONSTANT(batch->system->dg->grid.axes[SPH_X].nodes, SET_LEVEL)
}
