#include "forms/reaction.h"

#include "base/assert.h"
#include "forms/block.h"

/* A source's factor turns f into the stored unknown. */
static sapphire_status tabulate(sph_product *product, const sph_system *system) {
  const sapphire_dg *const dg = system->dg;
  const int64_t nodes = dg->grid.axes[SPH_P].cells * dg->grid.axes[SPH_P].nodes;
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_NODE_FACTORS], nodes, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_L_WEIGHTS], dg->lmax + 2, sizeof(double)));
  double *const factors = product->tables[SPH_NODE_FACTORS].data;
  double *const weights = product->tables[SPH_L_WEIGHTS].data;
  for (int64_t i = 0; i < nodes; i++)
    factors[i] = product->part == SPH_FORCING
                     ? sph_dg_scale(dg, sph_dg_momentum(dg, i))
                     : sph_product_factor(product, 0, dg->model, sph_dg_momentum(dg, i));
  for (int l = 0; l <= dg->lmax; l++)
    weights[l] = product->weight ? product->weight(dg, l) : 1;
  return SAPPHIRE_OK;
}

static void add_bound(const sph_product *product, const sph_grid *grid, int64_t slab, double norm,
                      const sph_by_lane peaks, sph_by_lane rates) {
  double factor = 0;
  for (int level = 0; level < grid->axes[SPH_P].nodes; level++)
    factor = sph_max(factor, fabs(sph_level_factor(product, grid, slab, level)));
  for (int lane = 0; lane < SPH_MOST_LANES; lane++)
    rates[lane] += norm * factor * peaks[lane];
}

static void bound_decay(const sph_product *product, const sph_system *system, int64_t space_batch,
                        sph_by_lane *rates) {
  const sph_grid *const grid = &system->dg->grid;
  const sph_samples *const rate = product->samples[0];
  double norm = 0;
  sph_raise_peaks(product->tables[SPH_L_WEIGHTS].data, system->dg->lmax + 1, 1, &norm);
  sph_by_lane peaks = {1, 1, 1, 1, 1, 1, 1, 1};
  for (int64_t slab = 0; slab < grid->axes[SPH_P].cells; slab++) {
    if (rate && (slab == 0 || rate->slab_stride)) {
      memset(peaks, 0, sizeof peaks);
      sph_raise_to_samples(rate, grid, (sph_place){space_batch, slab, 0}, grid->axes[SPH_P].nodes,
                           peaks);
    }
    add_bound(product, grid, slab, norm, peaks, rates[slab]);
  }
}

static double decay_rate(const sph_product *product, const sph_cell *cell, int point, int level) {
  return sph_level_factor(product, &cell->system->dg->grid, cell->place.slab, level) *
         (product->samples[0] ? sph_cell_sample(cell, product->samples[0], 0, point, level) : 1);
}

static void assemble_decay(const sph_product *product, sph_cell_block *block) {
  const sph_system *const system = block->cell.system;
  const double *const weights = product->tables[SPH_L_WEIGHTS].data;
  for (int level = block->first_level, node = 0; level < block->first_level + block->levels;
       level++)
    for (int point = 0; point < system->dg->grid.level_nodes; point++, node++) {
      const double rate = decay_rate(product, &block->cell, point, level);
      const sph_matrix own = sph_block_at(block, node, node);
      for (int64_t slot = 0; slot < system->plan.selection.count; slot++)
        own.values[slot * (own.stride + 1)] += rate * weights[system->plan.l[slot]];
    }
}

/* A decay that is part of the transport only completes a divergence, so nothing escapes by it. */
static void tally_decay(const sph_product *product, const sph_cell *cell, const double *values,
                        sph_tally *tally) {
  const sph_grid *const grid = &cell->system->dg->grid;
  const double weight = *(const double *)product->tables[SPH_L_WEIGHTS].data;
  for (int node = 0; product->part == SPH_STIFF && weight != 0 && node < grid->nodes; node++)
    tally->escape += weight * sph_node_measure(cell, node, SPH_AXES) *
                     decay_rate(product, cell, node % grid->level_nodes, node / grid->level_nodes) *
                     sph_cell_value(cell, values, node, 0);
}

sph_product sph_decay(unsigned part, const sph_samples *rate, sph_factor_fn factor,
                      sph_weight_fn weight) {
  static const sph_form form = {.kind = SPH_DECAY,
                                .tabulate = tabulate,
                                .bound = bound_decay,
                                .assemble = assemble_decay,
                                .tally = tally_decay};
  return (sph_product){.form = &form,
                       .part = part,
                       .samples = {rate},
                       .factors = {factor},
                       .weight = weight,
                       .facts = sph_fact(SPH_FACT_SCATTERING, part == SPH_STIFF)};
}

static void bound_coupling(const sph_product *product, const sph_system *system,
                           int64_t space_batch, sph_by_lane *rates) {
  const sapphire_dg *const dg = system->dg;
  const int lanes = dg->grid.lanes;
  const double *v[3];
  for (int a = 0; a < 3; a++)
    v[a] = sph_coefficients(system, product->samples[0], a, (sph_place){space_batch, 0, 0}, 0);
  sph_by_lane peaks = {0};
  for (int node = 0; node < dg->grid.level_nodes; node++)
    for (int lane = 0, i = node * lanes; lane < lanes; lane++, i++)
      peaks[lane] = sph_max(peaks[lane], v[0][i] * v[0][i] + v[1][i] * v[1][i] + v[2][i] * v[2][i]);
  for (int lane = 0; lane < SPH_MOST_LANES; lane++)
    peaks[lane] = sqrt(peaks[lane]);
  const double norm = product->part == SPH_INERTIA ? dg->greatest_cosine : dg->lmax;
  for (int64_t slab = 0; slab < dg->grid.axes[SPH_P].cells; slab++)
    add_bound(product, &dg->grid, slab, norm, peaks, rates[slab]);
}

static void assemble_coupling(const sph_product *product, sph_cell_block *block) {
  const sph_system *const system = block->cell.system;
  const sph_grid *const grid = &system->dg->grid;
  for (int level = block->first_level, node = 0; level < block->first_level + block->levels;
       level++) {
    const double factor = (product->part == SPH_INERTIA ? block->shift : 1) *
                          sph_level_factor(product, grid, block->cell.place.slab, level);
    for (int point = 0; point < grid->level_nodes; point++, node++)
      for (int a = 0; a < 3; a++)
        sph_matrix_add_angular(
            sph_block_at(block, node, node), &system->plan, sph_coupling_matrices(product) + a,
            factor * sph_cell_sample(&block->cell, product->samples[0], a, point, 0));
  }
}

static sph_product coupling(unsigned part, const sph_samples *vector, sph_factor_fn factor) {
  static const sph_form form = {.kind = SPH_COUPLING,
                                .tabulate = tabulate,
                                .bound = bound_coupling,
                                .assemble = assemble_coupling};
  sph_product product = {.form = &form, .part = part, .samples = {vector}, .factors = {factor}};
  for (int a = 0; a < 3; a++)
    product.facts |= sph_fact(sph_coupling_matrices(&product) + a, sph_samples_has(vector, a));
  return product;
}

sph_product sph_rotation(const sph_samples *vector, sph_factor_fn factor) {
  return coupling(SPH_STIFF, vector, factor);
}

sph_product sph_inertia(const sph_samples *vector, sph_factor_fn factor) {
  sph_product product = coupling(SPH_INERTIA, vector, factor);
  product.facts |=
      sph_fact(SPH_FACT_OBLIQUE_INERTIA, sph_samples_has(vector, 1) || sph_samples_has(vector, 2));
  return product;
}

static void tally_source(const sph_product *product, const sph_cell *cell, const double *values,
                         sph_tally *tally) {
  (void)values;
  const sph_grid *const grid = &cell->system->dg->grid;
  for (int level = 0, node = 0; level < grid->axes[SPH_P].nodes; level++)
    for (int point = 0; point < grid->level_nodes; point++, node++) {
      const double rate = decay_rate(product, cell, point, level);
      tally->injection += rate == 0 ? 0 : rate * sph_node_measure(cell, node, SPH_AXES);
    }
}

sph_product sph_source(const sph_samples *distribution) {
  static const sph_form form = {.kind = SPH_SOURCE, .tabulate = tabulate, .tally = tally_source};
  return (sph_product){.form = &form, .part = SPH_FORCING, .samples = {distribution}};
}

void sph_reactions_merge(sph_reactions *reactions, const sph_product *product) {
  if (product->form->kind == SPH_DECAY) {
    SPH_ASSERT(reactions->decay_count < SPH_MOST_DECAYS);
    reactions->decays[reactions->decay_count++] = product;
  } else if (product->form->kind == SPH_COUPLING) {
    const sph_product **const place =
        product->part == SPH_INERTIA ? &reactions->inertia : &reactions->rotation;
    SPH_ASSERT(!*place);
    *place = product;
  }
}
