#include "forms/drift.h"

#include "forms/block.h"

static double shell_at(const sapphire_dg *dg, int64_t slab, int level) {
  return sph_dg_shell(dg, sph_dg_momentum(dg, slab * dg->basis.count + level));
}

/* Traces are taken of the particles; the inflow and a mean are of the stored unknown. */
static void tabulate_face(const sapphire_dg *dg, int64_t slab, int side, sph_drift_slab table) {
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  const double p = axis->ends[2 * slab + side];
  const sph_outer_rule rule = sph_outer_rule_of(dg, SPH_P, side, slab + (side ? 1 : -1), true);
  const bool traced = rule.origin == SPH_BEYOND_NEIGHBOUR || rule.weights == dg->basis.trace[side];
  const int64_t beyond = rule.origin == SPH_BEYOND_NEIGHBOUR ? rule.cell : slab;
  table.inward[side] = (side ? -1 : 1) * sph_dg_per_momentum(dg, p);
  for (int r = 0, i = side * axis->nodes; r < axis->nodes; r++, i++) {
    table.trace[i] = dg->basis.trace[side][r] * shell_at(dg, slab, r);
    table.outer[i] = rule.weights[r] * (traced ? shell_at(dg, beyond, r) : sph_dg_shell(dg, p));
    table.lift[i] = dg->basis.lift[side][r] * axis->inverse_width[slab] / shell_at(dg, slab, r);
  }
}

static sapphire_status tabulate(sph_product *product, const sph_system *system) {
  const sapphire_dg *const dg = system->dg;
  const sph_basis *const basis = &dg->basis;
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_DRIFT_SLABS],
                             axis->cells * sph_drift_slab_size(axis->nodes), sizeof(double)));
  for (int64_t slab = 0; slab < axis->cells; slab++) {
    const sph_drift_slab table = sph_drift_slab_at(product, axis->nodes, slab);
    for (int q = 0; q < axis->nodes; q++)
      for (int r = 0; r < axis->nodes; r++)
        table.slope[q * axis->nodes + r] =
            axis->inverse_width[slab] * basis->slope[r][q] *
            sph_dg_per_momentum(dg, axis->position[slab * axis->nodes + r]) * basis->weight[r] *
            shell_at(dg, slab, r) / (basis->weight[q] * shell_at(dg, slab, q));
    for (int side = 0; side < 2; side++)
      tabulate_face(dg, slab, side, table);
  }
  return SAPPHIRE_OK;
}

static void bound(const sph_product *product, const sph_system *system, int64_t space_batch,
                  sph_by_lane *rates) {
  const sph_grid *const grid = &system->dg->grid;
  const sph_grid_axis *const axis = &grid->axes[SPH_P];
  for (int64_t slab = 0; slab < axis->cells; slab++) {
    const sph_place place = {space_batch, slab, 0};
    sph_by_lane peaks = {0};
    sph_raise_to_samples(product->samples[SPH_NODE_RATE], grid, place, axis->nodes, peaks);
    sph_raise_to_samples(product->samples[SPH_FACE_RATE], grid, place, 2, peaks);
    const double weight = sph_advection_radius(true, axis->nodes) * axis->inverse_width[slab] *
                          sph_drift_slab_at(product, axis->nodes, slab).inward[SPH_LOWER];
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      rates[slab][lane] += weight * peaks[lane];
  }
}

static bool joins_levels(const sph_product *product, const sph_cell *cell) {
  (void)product, (void)cell;
  return true;
}

static void find_crossings(const sph_product *product, const sph_system *system,
                           bool *const crossings[2]) {
  const sph_grid *const grid = &system->dg->grid;
  const sph_samples *const rates = product->samples[SPH_FACE_RATE];
  for (int64_t face = 0; face <= grid->axes[SPH_P].cells; face++)
    for (int64_t batch = 0; batch < (rates->batch_stride ? grid->slab_batches : 1); batch++) {
      const double *const values = sph_samples_level(rates, 0, batch, face - (face > 0), face > 0);
      for (int i = 0; values && i < grid->level_nodes * grid->lanes; i++) {
        crossings[SPH_LOWER][face] |= values[i] > 0;
        crossings[SPH_UPPER][face] |= values[i] < 0;
      }
    }
}

static sph_momentum_face face_at(const sph_product *product, const sph_cell *cell, int point,
                                 int side) {
  const sapphire_dg *const dg = cell->system->dg;
  const int nodes = dg->basis.count;
  const sph_drift_slab table = sph_drift_slab_at(product, nodes, cell->place.slab);
  const double inward =
      table.inward[side] * sph_cell_sample(cell, product->samples[SPH_FACE_RATE], 0, point, side);
  sph_momentum_face face = {.side = side,
                            .footprint = sph_footprint_of(dg, SPH_P, point),
                            .outward = sph_cell_square(cell, 1),
                            .entry = sph_cell_square(cell, 0),
                            .shell = 1};
  sph_matrix_add_diagonal(face.outward, sph_cell_modes(cell), -inward);
  sph_matrix_add_diagonal(face.entry, sph_cell_modes(cell), sph_max(inward, 0));
  for (int q = 0; q < nodes; q++) {
    face.lift[q] = table.lift[side * nodes + q];
    face.trace[q] = table.trace[side * nodes + q];
    face.outer[q] = table.outer[side * nodes + q];
  }
  return face;
}

static void assemble(const sph_product *product, sph_cell_block *block) {
  const sph_cell *const cell = &block->cell;
  const sph_grid *const grid = &cell->system->dg->grid;
  const int nodes = grid->axes[SPH_P].nodes;
  const double *const slope = sph_drift_slab_at(product, nodes, cell->place.slab).slope;
  for (int point = 0; point < grid->level_nodes; point++) {
    double outflow[SPH_MOST_NODES * SPH_MOST_NODES] = {0};
    for (int side = 0; side < 2; side++) {
      const sph_momentum_face face = face_at(product, cell, point, side);
      for (int i = 0; i < nodes * nodes; i++)
        outflow[i] += face.lift[i / nodes] * face.outward.values[0] * face.trace[i % nodes];
      if (face.entry.values[0] > 0)
        sph_block_add_momentum_face(block, &face);
    }
    for (int i = 0; i < nodes * nodes; i++)
      sph_matrix_add_diagonal(sph_block_at(block, sph_block_node(block, i / nodes, point),
                                           sph_block_node(block, i % nodes, point)),
                              sph_cell_modes(cell),
                              outflow[i] -
                                  slope[i] * sph_cell_sample(cell, product->samples[SPH_NODE_RATE],
                                                             0, point, i % nodes));
  }
}

static void tally(const sph_product *product, const sph_cell *cell, const double *values,
                  sph_tally *sums) {
  const sph_grid *const grid = &cell->system->dg->grid;
  for (int side = 0; side < 2; side++)
    for (int point = 0;
         sph_is_outer_face(grid, SPH_P, side, cell->place.slab) && point < grid->level_nodes;
         point++) {
      const sph_momentum_face face = face_at(product, cell, point, side);
      sph_tally_momentum_face(cell, &face, values, sums);
    }
}

sph_product sph_drift(const sph_samples *at_nodes, const sph_samples *on_faces) {
  static const sph_form form = {.kind = SPH_DRIFT,
                                .tabulate = tabulate,
                                .bound = bound,
                                .joins_levels = joins_levels,
                                .find_crossings = find_crossings,
                                .assemble = assemble,
                                .tally = tally};
  return (sph_product){.form = &form, .part = SPH_TRANSPORT, .samples = {at_nodes, on_faces}};
}
