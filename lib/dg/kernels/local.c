/* The terms that act at a point: scattering, gyration, escape, the filter and the source. */
#include "dg/kernels/batch.h"

typedef struct stiff_fields {
  const vec *scattering;
  int axes; /* along which B has a component */
  const vec *magnetic[3];
  const sph_sparse *rotation[3];
  double gyration;
} stiff_fields;

static stiff_fields find_fields(const sph_batch *batch, int level) {
  const sph_background *const background = &batch->op->background;
  stiff_fields fields = {.scattering = (const vec *)background->zeros,
                         .gyration = batch_particles(batch)[level].gyration};
  if (!(batch->request->terms & SPH_STIFF))
    return fields;
  fields.scattering = field_rates(batch, &background->scattering, level);
  for (int a = 0; a < 3 && background->gyrates; a++) {
    const sph_sparse *const rotation = &batch->op->plan.angular.matrices[SPH_ROTATION + a];
    if (!sph_samples_has(&background->magnetic, a) || sph_sparse_count(rotation) == 0)
      continue;
    fields.magnetic[fields.axes] = field_values(batch, &background->magnetic, a);
    fields.rotation[fields.axes++] = rotation;
  }
  return fields;
}

/* Takes `nodes` nodes at a time, so that each matrix entry is loaded once for all of them. */
SPH_INLINE void set_stiff(int nodes, const sph_batch *batch, int level) {
  const stiff_fields fields = find_fields(batch, level);
  const int level_nodes = batch->op->dg->grid.level_nodes;
  const int64_t modes = batch->modes;
  const double *const collision = batch->op->plan.collision;
  const double shift = batch->request->shift;
  for (int first = 0; first < level_nodes; first += nodes) {
    const vec *const in = batch->in + (level * level_nodes + first) * modes;
    vec *const out = batch->out + (level * level_nodes + first) * modes;
    for (int64_t slot = 0; slot < modes; slot++) {
      vec rate[SPH_MOST_NODES];
      SPH_UNROLL
      for (int q = 0; q < nodes; q++)
        rate[q] = (-shift - collision[slot] * fields.scattering[first + q]) * in[q * modes + slot];
      for (int a = 0; a < fields.axes; a++) {
        vec turned[SPH_MOST_NODES];
        multiply_row(nodes, fields.rotation[a], slot, in, 1, modes, turned);
        SPH_UNROLL
        for (int q = 0; q < nodes; q++)
          rate[q] += fields.gyration * fields.magnetic[a][first + q] * turned[q];
      }
      SPH_UNROLL
      for (int q = 0; q < nodes; q++)
        out[q * modes + slot] = rate[q];
    }
  }
}

static void add_decay(const sph_batch *batch, int level) {
  const int level_nodes = batch->op->dg->grid.level_nodes;
  const vec *const escape = field_rates(batch, &batch->op->background.escape, level);
  const double *const filter = batch->op->plan.filter;
  for (int node = 0; node < level_nodes; node++) {
    const int64_t first = (level * level_nodes + node) * batch->modes;
    for (int64_t slot = 0; slot < batch->modes; slot++)
      batch->out[first + slot] -= (escape[node] + filter[slot]) * batch->in[first + slot];
  }
}

static void add_source(const sph_batch *batch, int level) {
  const sph_samples *const source = &batch->op->background.source;
  const int level_nodes = batch->op->dg->grid.level_nodes;
  const double scale = batch_particles(batch)[level].scale;
  for (int mode = 0; mode < source->width; mode++) {
    const vec *const values =
        (const vec *)sph_samples_level(source, mode, batch->space, batch->slab, level);
    for (int node = 0; values && node < level_nodes; node++)
      batch->out[(level * level_nodes + node) * batch->modes +
                 batch->op->plan.selection.slots[mode]] += scale * values[node];
  }
}

void SPH_ISA(sph_set_local)(const sph_batch *batch, int level) {
#define SET_STIFF(nodes) set_stiff(nodes, batch, level)
  SPH_WITH_CONSTANT(batch->op->dg->grid.axes[SPH_X].nodes, SET_STIFF)
  if ((batch->request->terms & SPH_STIFF) &&
      (batch->op->background.escape.width || batch->op->dg->filter_rate > 0))
    add_decay(batch, level);
  if (batch->request->terms & SPH_FORCING)
    add_source(batch, level);
}
