#include "forms/force.h"

#include "forms/block.h"
#include "forms/force_flux.h"

static sph_radial radial_of(const sph_product *product, const sph_system *system, int64_t slab) {
  return sph_radial_at(&product->tables[SPH_RADIAL], system->dg->basis.count, slab);
}

/* What the sizes of the tensor's eigenvalues, of the vector and of the tensor are each worth. */
static void weigh_slab(const sph_product *product, const sph_system *system, int64_t slab,
                       double weights[3]) {
  const sapphire_dg *const dg = system->dg;
  const int nodes = dg->basis.count;
  const sph_radial radial = radial_of(product, system, slab);
  const bool upwind = sph_force_flux(product, system) == SAPPHIRE_FLUX_UPWIND;
  double reach = 0; /* the inverse width, or more where the particles crowd to one side of a cell */
  double reaction = 0;
  for (int side = 0; side < 2; side++) {
    double sum = 0;
    for (int q = 0; q < nodes; q++)
      sum += radial.lift[side * nodes + q] * dg->basis.trace[side][q];
    reach = sph_max(reach, sum / (nodes * nodes));
  }
  for (int q = 0; q < nodes; q++) {
    const double p = sph_dg_momentum(dg, slab * nodes + q);
    const double along =
        product->factors[SPH_ALONG] ? product->factors[SPH_ALONG](dg->model, p) : 0;
    reaction = sph_max(reaction, (dg->lmax + 1) * fabs(radial.turning[q]) + fabs(along) +
                                     fabs(dg->scaling) * product->factors[SPH_PUSH](dg->model, p));
  }
  const double advection = sph_advection_radius(upwind, nodes) * reach;
  weights[0] = advection * sph_max(radial.stretch[0], radial.stretch[1]);
  weights[1] = advection * sph_max(radial.inertia[0], radial.inertia[1]) +
               reaction * sph_max(radial.lever[0], radial.lever[nodes - 1]);
  weights[2] = reaction;
}

static sapphire_status tabulate(sph_product *product, const sph_system *system) {
  const int64_t slabs = system->dg->grid.axes[SPH_P].cells;
  SPH_TRY(sph_radial_tabulate(product, system->dg, &product->tables[SPH_RADIAL]));
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_BOUND_WEIGHTS], 3 * slabs, sizeof(double)));
  for (int64_t slab = 0; slab < slabs; slab++)
    weigh_slab(product, system, slab, (double *)product->tables[SPH_BOUND_WEIGHTS].data + 3 * slab);
  return SAPPHIRE_OK;
}

static void bound(const sph_product *product, const sph_system *system, int64_t space_batch,
                  sph_by_lane *rates) {
  const sph_grid *const grid = &system->dg->grid;
  if (!sph_force_acts(product, space_batch))
    return;
  sph_by_lane worst[3] = {{0}};
  for (int point = 0; point < sph_force_points(product, grid); point++) {
    const double *const bounds = sph_force_bounds(product, grid, space_batch, point);
    sph_raise_peaks(bounds + SPH_LEAST * grid->lanes, 2, grid->lanes, worst[0]);
    sph_raise_peaks(bounds + SPH_VECTOR_SIZE * grid->lanes, 1, grid->lanes, worst[1]);
    sph_raise_peaks(bounds + SPH_TENSOR_SIZE * grid->lanes, 1, grid->lanes, worst[2]);
  }
  const double spread =
      product->axis == SPH_P ? 1 : sph_advection_radius(false, system->dg->basis.count);
  const double *const weights = product->tables[SPH_BOUND_WEIGHTS].data;
  for (int64_t slab = 0; slab < grid->axes[SPH_P].cells; slab++)
    for (int i = 0; i < 3; i++)
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        rates[slab][lane] += spread * weights[3 * slab + i] * worst[i][lane];
}

static bool acts_at(const sph_product *product, const sph_cell *cell, int point) {
  const sph_grid *const grid = &cell->system->dg->grid;
  const double *const bounds =
      sph_force_bounds(product, grid, cell->place.space_batch, point) + cell->place.lane;
  return bounds[SPH_VECTOR_SIZE * grid->lanes] + bounds[SPH_TENSOR_SIZE * grid->lanes] > 0;
}

static bool joins_levels(const sph_product *product, const sph_cell *cell) {
  for (int point = 0; sph_force_acts(product, cell->place.space_batch) &&
                      point < sph_force_points(product, &cell->system->dg->grid);
       point++)
    if (acts_at(product, cell, point))
      return true;
  return false;
}

/* The nodes along p at one spatial point. */
typedef struct line {
  const sph_product *product;
  const sph_cell *cell;
  int point;
  sph_footprint footprint;
  sph_radial radial;
  sph_force_values values;
} line;

static line line_at(const sph_product *product, const sph_cell *cell, int point) {
  const sapphire_dg *const dg = cell->system->dg;
  return (line){product,
                cell,
                point,
                sph_footprint_of(dg, product->axis, point),
                radial_of(product, cell->system, cell->place.slab),
                sph_force_values_at(product, &dg->grid, cell->place, point)};
}

/* Adds the tensor and the vector, contracted with the families of matrices that begin there. */
static void contract(const line *l, int tensors, double tensor_factor, int vectors,
                     double vector_factor, sph_matrix matrix) {
  const sph_plan *const plan = &l->cell->system->plan;
  for (int ab = 0; ab < 9; ab++)
    sph_matrix_add_angular(matrix, plan, tensors + ab, tensor_factor * l->values.tensor[ab]);
  for (int b = 0; b < 3; b++)
    sph_matrix_add_angular(matrix, plan, vectors + b, vector_factor * l->values.vector[b]);
}

static void add_speed(const line *l, double stretch, double inertia, sph_matrix matrix) {
  contract(l, SPH_STRESS, -stretch, SPH_DIRECTION, -inertia, matrix);
  sph_matrix_add_diagonal(matrix, sph_cell_modes(l->cell), -stretch * l->values.scalar);
}

static void add_half_of_stored(const line *l, int side, sph_matrix matrix) {
  const sph_system *const system = l->cell->system;
  const sph_blocks *const blocks = &system->plan.momentum_blocks;
  const sph_place place = l->cell->place;
  const double *stored =
      sph_stored_modulus(l->product, system, place.space_batch, place.slab + side, l->point);
  for (int b = 0; stored && b < blocks->count; b++) {
    const int *const members = blocks->members + blocks->start[b];
    for (int i = 0; i < sph_block_size(blocks, b); i++)
      for (int j = 0; j < sph_block_size(blocks, b); j++, stored += system->dg->grid.lanes)
        matrix.values[members[j] * matrix.stride + members[i]] += stored[place.lane] / 2;
  }
}

/* Leaves the outward speed at zero. Returns whether anything enters. */
static bool describe_face(const line *l, int side, sph_momentum_face *face) {
  const sph_system *const system = l->cell->system;
  const int nodes = system->dg->basis.count;
  const sph_modulus modulus = sph_modulus_at(l->product, system, l->cell->place, l->point, side);
  const sph_outer_rule rule = sph_cell_rule(l->cell, SPH_P, side);
  const double share = sph_entering_share(modulus, side)[0];
  *face = (sph_momentum_face){.side = side,
                              .footprint = l->footprint,
                              .entry = sph_cell_square(l->cell, 0),
                              .shell = l->radial.shell[side]};
  for (int q = 0; q < nodes; q++) {
    face->lift[q] = l->radial.lift[side * nodes + q];
    face->trace[q] = system->dg->basis.trace[side][q];
    face->outer[q] = rule.weights[q];
  }
  if (share == 0)
    return false;
  add_speed(l, share * l->radial.stretch[side], share * l->radial.inertia[side], face->entry);
  sph_matrix_add_diagonal(face->entry, sph_cell_modes(l->cell), modulus.offset[0] / 2);
  add_half_of_stored(l, side, face->entry);
  return true;
}

/* The terms at node q that hold no derivative. */
static sph_matrix reaction_matrix(const line *l, int q) {
  const sph_system *const system = l->cell->system;
  const sph_matrix square = sph_cell_square(l->cell, 1);
  contract(l, SPH_SHEAR, l->radial.turning[q], SPH_TURN, l->radial.turning[q] * l->radial.lever[q],
           square);
  for (int b = 0; b < 3 && sph_force_mends(l->product, system); b++) {
    const sph_sparse *const cosine = &system->plan.angular.matrices[SPH_DIRECTION + b];
    for (int64_t e = cosine->start[0]; e < cosine->start[1]; e++)
      square.values[cosine->entries[e].column * square.stride] -=
          l->radial.mend[q] * l->values.vector[b] * cosine->entries[e].value;
  }
  return square;
}

static void assemble_level(const line *l, const sph_cell_block *block, int q) {
  const sapphire_dg *const dg = l->cell->system->dg;
  const sph_footprint *const spread = &l->footprint;
  const sph_matrix speed = sph_cell_square(l->cell, 0);
  add_speed(l, 1, l->radial.lever[q], speed);
  const sph_matrix reaction = reaction_matrix(l, q);
  sph_line_term term = {.first_row = sph_block_node(block, q, spread->first),
                        .stride = spread->stride,
                        .lift = spread->rows,
                        .own = spread->columns};
  for (int r = 0; r <= dg->basis.count; r++) {
    const bool reacts = r == dg->basis.count;
    term.square = reacts ? reaction : speed;
    term.factor = reacts ? 1 : l->radial.slope[q * dg->basis.count + r];
    term.first_column = sph_block_node(block, reacts ? q : r, spread->first);
    sph_add_line_term(block->matrix, sph_cell_modes(l->cell), spread->count, &term);
  }
}

static void assemble(const sph_product *product, sph_cell_block *block) {
  const sapphire_dg *const dg = block->cell.system->dg;
  for (int point = 0;
       block->levels == dg->basis.count && point < sph_force_points(product, &dg->grid); point++) {
    if (!acts_at(product, &block->cell, point))
      continue;
    const line l = line_at(product, &block->cell, point);
    for (int q = 0; q < dg->basis.count; q++)
      assemble_level(&l, block, q);
    sph_momentum_face face;
    for (int side = 0; side < 2; side++)
      if (describe_face(&l, side, &face))
        sph_block_add_momentum_face(block, &face);
  }
}

/* The particles that the vector creates, where its row with l = 0 is left as it is. */
static double creation_on(const line *l, const double *values) {
  const sph_system *const system = l->cell->system;
  const sph_footprint *const spread = &l->footprint;
  double sum = 0;
  for (int q = 0; q < system->dg->basis.count; q++) {
    double measure = 0;
    double flux = 0;
    for (int i = 0; i < spread->count; i++) {
      const int node = q * system->dg->grid.level_nodes + spread->first + i * spread->stride;
      measure += spread->rows[i] * sph_node_measure(l->cell, node, SPH_AXES);
      for (int b = 0; b < 3; b++) {
        const sph_sparse *const cosine = &system->plan.angular.matrices[SPH_DIRECTION + b];
        for (int64_t e = cosine->start[0]; e < cosine->start[1]; e++)
          flux += spread->columns[i] * l->values.vector[b] * cosine->entries[e].value *
                  sph_cell_value(l->cell, values, node, cosine->entries[e].column);
      }
    }
    sum -= l->radial.mend[q] * measure * flux;
  }
  return sum;
}

static void tally(const sph_product *product, const sph_cell *cell, const double *values,
                  sph_tally *sums) {
  const sph_grid *const grid = &cell->system->dg->grid;
  const bool creates = product->samples[SPH_VECTOR] && !sph_force_mends(product, cell->system);
  for (int point = 0; creates && point < sph_force_points(product, grid); point++)
    if (acts_at(product, cell, point)) {
      const line l = line_at(product, cell, point);
      sums->creation += creation_on(&l, values);
    }
  for (int side = 0; side < 2; side++)
    for (int point = 0; sph_is_outer_face(grid, SPH_P, side, cell->place.slab) &&
                        point < sph_force_points(product, grid);
         point++) {
      if (!acts_at(product, cell, point))
        continue;
      const line l = line_at(product, cell, point);
      const double outward = side ? 1 : -1;
      sph_momentum_face face;
      (void)describe_face(&l, side, &face);
      const sph_matrix speed = sph_cell_square(cell, 1);
      add_speed(&l, outward * l.radial.stretch[side], outward * l.radial.inertia[side], speed);
      face.outward = speed;
      sph_tally_momentum_face(cell, &face, values, sums);
    }
}

sph_product sph_force(sph_force_spec spec) {
  static const sph_form form = {.kind = SPH_FORCE,
                                .tabulate = tabulate,
                                .follow = sph_force_bound_speeds,
                                .prepare = sph_force_store_moduli,
                                .bound = bound,
                                .joins_levels = joins_levels,
                                .find_crossings = sph_force_find_crossings,
                                .assemble = assemble,
                                .tally = tally};
  sph_product product = {.form = &form,
                         .part = SPH_TRANSPORT,
                         .axis = spec.axis,
                         .flux = spec.flux,
                         .samples = {spec.tensor, spec.vector, spec.scalar},
                         .factors = {spec.push, spec.along, spec.turning, spec.lever}};
  for (int b = 0; b < 3; b++)
    if (sph_samples_has(spec.vector, b))
      product.facts |= sph_fact(SPH_DIRECTION + b, true) | sph_fact(SPH_TURN + b, true);
  for (int ab = 0; ab < 9; ab++)
    if (sph_samples_has(spec.tensor, ab))
      product.facts |= sph_fact(SPH_STRESS + ab, true) | sph_fact(SPH_SHEAR + ab, true);
  return product;
}
