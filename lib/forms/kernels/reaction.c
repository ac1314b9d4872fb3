/* The kernels of the merged reactions. */
#include "forms/kernels/reaction.h"

#include "forms/kernels/slabs.h"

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
  SPH_UNROLL
  for (int q = 0; q < nodes; q++) {
    diagonal[q] = -batch->shift - decay_rate(r, 0, first + q);
    prefetch_decays(r, first + q);
  }
  for (int64_t slot = 0; slot < modes; slot++) {
    if (r->decays > 0 && slot > 0 && plan->l[slot] != plan->l[slot - 1]) {
      SPH_UNROLL
      for (int q = 0; q < nodes; q++)
        diagonal[q] = -batch->shift - decay_rate(r, plan->l[slot], first + q);
    }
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

/* `count` nodes from the batch's node `offset` on, of which the coefficients are given. */
static void set_range(const sph_batch *batch, const sph_level_reactions *found, int offset,
                      int count, int nodes) {
#define SET_RANGE(nodes)                                                                           \
  for (int first = 0; first < count; first += (nodes))                                             \
  set_nodes(nodes, batch, found, first, batch->in + (offset + first) * batch->modes,               \
            batch->out + (offset + first) * batch->modes)
  SPH_WITH_CONSTANT(nodes, SET_RANGE)
}

void SPH_ISA(sph_set_reactions)(const sph_batch *batch, const sph_reactions *reactions, int level) {
  const sph_grid *const grid = &batch->system->dg->grid;
  sph_level_reactions found;
  SPH_ISA(sph_find_reactions)(batch, reactions, level, &found);
  set_range(batch, &found, level * grid->level_nodes, grid->level_nodes, grid->axes[SPH_X].nodes);
}

/* One component of a product's coefficient times its factor, at the nodes along p. */
static void gather_rates(const sph_batch *batch, const sph_product *product, int component,
                         vec *rates) {
  const int nodes = batch->system->dg->basis.count;
  const double *const factors = product->tables[SPH_NODE_FACTORS].data;
  for (int q = 0; q < nodes; q++) {
    rates[q] = gather_slabs(batch, factors + q, nodes);
    if (product->samples[0])
      rates[q] *= gather_samples(batch, product->samples[0], component, q);
  }
}

/* The nodes along p take the place of a level's. */
void SPH_ISA(sph_set_slab_reactions)(const sph_batch *batch, const sph_reactions *reactions) {
  const int nodes = batch->system->dg->basis.count;
  vec rates[SPH_MOST_DECAYS][SPH_MOST_NODES];
  vec turns[3][SPH_MOST_NODES];
  sph_level_reactions found;
  SPH_ISA(sph_find_reactions)(batch, reactions, 0, &found);
  for (int i = 0, decay = 0; i < reactions->decay_count; i++)
    if (reactions->decays[i]->part & batch->parts) {
      gather_rates(batch, reactions->decays[i], 0, rates[decay]);
      found.decay[decay].rate = rates[decay];
      found.decay[decay].ahead = 0;
      found.decay[decay++].factor = 1;
    }
  for (int a = 0; a < found.axes; a++) {
    gather_rates(batch, reactions->rotation, found.axis[a], turns[a]);
    found.vector[a] = turns[a];
  }
  found.turn = 1;
  set_range(batch, &found, 0, nodes, nodes);
}
