/* The kernel of sph_force(), in the factors of sph_factors, one line along p at a time. The jumps
 * on the two faces ride along as two more columns, since beta times a jump is the same product. */
#include "forms/block.h"
#include "forms/force_flux.h"
#include "forms/kernels/flux.h"
#include "forms/kernels/slabs.h"

enum { MOST_COLUMNS = SPH_MOST_NODES + 2, TENSOR = 3, SCALAR = 12, COEFFICIENTS };

/* The numbers of sph_radial in each lane. */
typedef struct radial_lanes {
  const vec *slope, *turning, *lever, *mend, *lift, *stretch, *inertia;
  vec numbers[SPH_MOST_NODES * (SPH_MOST_NODES + 5) + 6];
} radial_lanes;

typedef struct line {
  vec_mask last_slab; /* if the lanes are slabs */
  radial_lanes slab;
  sph_modulus modulus[2];
  const vec *planes[COEFFICIENTS]; /* the vector precedes the tensor like a row of it */
  int point;
  bool has_scalar, mends, lanes_are_slabs;
  const sph_plan *plan;
  const vec *in;
  vec *out;
  int64_t modes, stride; /* between nodes */
  int64_t ahead;
  const sph_outer *outer;
  const double *beyond[2];
  vec *radial;     /* [slot][up, down][column] */
  vec *inertial;   /* [slot][column] */
  vec *contracted; /* [wide mode][direction][column] */
  vec *damping;    /* [slot][side]: the part of |beta| times the jump that is no multiple of beta */
} line;

SPH_INLINE void differentiate(int nodes, bool lanes_are_slabs, const sph_basis *restrict basis,
                              const line *restrict l) {
  const int64_t columns = nodes + 2;
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec *restrict const up = l->radial + 2 * slot * columns;
    vec *restrict const down = up + columns;
    const double degree = l->plan->l[slot];
    vec values[SPH_MOST_NODES];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = l->in[r * l->stride + slot];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++) {
      vec slope = l->slab.slope[q * nodes] * values[0];
      SPH_UNROLL
      for (int r = 1; r < nodes; r++)
        slope += l->slab.slope[q * nodes + r] * values[r];
      const vec turned = l->slab.turning[q] * values[q];
      up[q] = slope - degree * turned;
      down[q] = slope + (degree + 1) * turned;
    }
    vec jumps[2];
    find_jumps(nodes, lanes_are_slabs, basis, l->outer, l->beyond, l->last_slab, slot, values,
               &jumps[0], &jumps[1]);
    SPH_UNROLL
    for (int side = 0; side < 2; side++) {
      up[nodes + side] = down[nodes + side] = jumps[side];
      l->damping[2 * slot + side] = l->modulus[side].offset * jumps[side];
    }
  }
}

static void add_stored_modulus(const line *l, const vec *stored, int64_t columns, int side) {
  const sph_blocks *const blocks = &l->plan->momentum_blocks;
  const vec *const jumps = l->radial + columns - 2 + side;
  for (int b = 0; b < blocks->count; b++) {
    const int *const members = blocks->members + blocks->start[b];
    const int size = sph_block_size(blocks, b);
    for (int i = 0; i < size; i++) {
      vec sum = {0};
      for (int j = 0; j < size; j++)
        sum += *stored++ * jumps[2 * columns * members[j]];
      l->damping[2 * members[i] + side] += sum;
    }
  }
}

SPH_INLINE void contract(int columns, int directions, const line *restrict l) {
  const sph_factors *const factors = &l->plan->factors;
  for (int64_t wide = 0; wide < factors->wide; wide++) {
    vec gradient[3][MOST_COLUMNS];
    SPH_UNROLL
    for (int b = 0; b < directions; b++)
      multiply_row(columns, &factors->gradient[b], wide, l->radial, columns, 1, gradient[b]);
    SPH_UNROLL
    for (int a = -1; a < directions; a++) {
      if (a < 0 && wide >= l->modes)
        continue;
      const vec *const *const row = l->planes + TENSOR + 3 * (int64_t)a;
      vec *const sums =
          a < 0 ? l->inertial + wide * columns : l->contracted + (wide * directions + a) * columns;
      const vec factor[3] = {row[0][l->point], row[1][l->point], row[2][l->point]};
      SPH_UNROLL
      for (int c = 0; c < columns; c++) {
        vec sum = factor[0] * gradient[0][c];
        SPH_UNROLL
        for (int b = 1; b < directions; b++)
          sum += factor[b] * gradient[b][c];
        sums[c] = sum;
      }
    }
  }
}

/* The scalar takes the radial part without its turning. */
SPH_INLINE void add_scalar(int nodes, const line *restrict l, int64_t slot, vec *rate) {
  const vec scalar = l->planes[SCALAR][l->point];
  const vec *const up = l->radial + 2 * slot * (nodes + 2);
  SPH_UNROLL
  for (int q = 0; q < nodes; q++)
    rate[q] += scalar * (up[q] + (double)l->plan->l[slot] * l->slab.turning[q] *
                                     l->in[q * l->stride + slot]);
  for (int c = nodes; c < nodes + 2; c++)
    rate[c] += scalar * up[c];
}

SPH_INLINE void accumulate(int nodes, const line *restrict l) {
  const int columns = nodes + 2;
  for (int64_t slot = 0; slot < l->modes; slot++) {
    const vec *const inertial = l->inertial + slot * columns;
    vec rate[MOST_COLUMNS];
    multiply_row(columns, &l->plan->factors.gather, slot, l->contracted, columns, 1, rate);
    if (l->has_scalar)
      add_scalar(nodes, l, slot, rate);
    vec flux[2];
    SPH_UNROLL
    for (int side = 0; side < 2; side++) {
      const int c = nodes + side;
      const vec minus_beta = l->slab.stretch[side] * rate[c] + l->slab.inertia[side] * inertial[c];
      flux[side] = 0.5 * l->damping[2 * slot + side] -
                   sph_entering_share(l->modulus[side], side) * minus_beta;
    }
    SPH_UNROLL
    for (int q = 0; q < nodes; q++) {
      l->out[q * l->stride + slot] += rate[q] + l->slab.lever[q] * inertial[q] -
                                      l->slab.lift[q] * flux[0] - l->slab.lift[nodes + q] * flux[1];
      prefetch(l->in + q * l->stride + slot, l->ahead);
    }
  }
}

SPH_INLINE void mend(int nodes, const line *restrict l) {
  for (int b = 0; b < l->plan->factors.directions; b++) {
    vec row[SPH_MOST_NODES];
    multiply_row(nodes, &l->plan->angular.matrices[SPH_DIRECTION + b], 0, l->in, 1, l->stride, row);
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      l->out[q * l->stride] += l->slab.mend[q] * l->planes[b][l->point] * row[q];
  }
}

SPH_INLINE void add_line(int nodes, const sph_batch *batch, const sph_product *product, line *l) {
  const sph_system *const system = batch->system;
  const sph_place place = batch->place;
  if (l->lanes_are_slabs)
    differentiate(nodes, true, &system->dg->basis, l);
  else
    differentiate(nodes, false, &system->dg->basis, l);
  for (int side = 0; side < 2 && product->stored; side++) {
    const double *const stored =
        sph_stored_modulus(product, system, place.space_batch, place.slab + side, l->point);
    if (stored)
      add_stored_modulus(l, (const vec *)stored, nodes + 2, side);
  }
  if (l->plan->factors.directions == 1)
    contract(nodes + 2, 1, l);
  else
    contract(nodes + 2, 3, l);
  accumulate(nodes, l);
  if (l->mends)
    mend(nodes, l);
}

static void finish_line(const sph_batch *batch, const sph_product *product, line *l){
#define ADD_LINE(nodes) add_line(nodes, batch, product, l)
    SPH_WITH_CONSTANT(batch->system->dg->basis.count, ADD_LINE)}

/* `slabs` is the number of the slab in each lane. */
SPH_INLINE void find_moduli(const sph_batch *batch, const sph_product *product, const vec *bounds,
                            vec slabs, line *l) {
  for (int side = 0; side < 2; side++)
    l->modulus[side] =
        sph_modulus_on(sph_force_flux(product, batch->system), bounds, l->slab.stretch[side],
                       l->slab.inertia[side], slabs + (double)side);
}

static void lay_out_radial(const sph_batch *batch, const sph_product *product, line *l) {
  const int nodes = batch->system->dg->basis.count;
  const int64_t size = sph_radial_size(nodes);
  const sph_radial first = sph_radial_at(&product->tables[SPH_RADIAL], nodes, 0);
  vec *const numbers = l->slab.numbers;
  if (l->lanes_are_slabs)
    gather_rows(batch, first.slope, size, 1, numbers);
  for (int64_t i = 0; i < size && !l->lanes_are_slabs; i++)
    numbers[i] = vec_splat(first.slope[batch->place.slab * size + i]);
  l->slab.slope = numbers;
  l->slab.turning = numbers + (first.turning - first.slope);
  l->slab.lever = numbers + (first.lever - first.slope);
  l->slab.mend = numbers + (first.mend - first.slope);
  l->slab.lift = numbers + (first.lift - first.slope);
  l->slab.stretch = numbers + (first.stretch - first.slope);
  l->slab.inertia = numbers + (first.inertia - first.slope);
}

static void describe_cell(const sph_batch *batch, const sph_product *product, line *l) {
  const sph_system *const system = batch->system;
  const int nodes = system->dg->basis.count;
  for (int b = 0; b < 3; b++)
    l->planes[b] = coefficients(batch, product->samples[SPH_VECTOR], b, 0);
  for (int ab = 0; ab < 9; ab++)
    l->planes[TENSOR + ab] = coefficients(batch, product->samples[SPH_TENSOR], ab, 0);
  l->planes[SCALAR] = coefficients(batch, product->samples[SPH_SCALAR], 0, 0);
  l->has_scalar = product->samples[SPH_SCALAR];
  l->mends = sph_force_mends(product, system);
  lay_out_radial(batch, product, l);
  l->plan = &system->plan;
  l->modes = batch->modes;
  l->ahead = product->axis == SPH_P ? lead_along_p(batch) : 0;
  l->damping = batch->scratch + (2 * nodes + 2) * l->modes; /* behind a face's traces */
  l->radial = l->damping + 2 * l->modes;
  l->inertial = l->radial + 2 * l->modes * (nodes + 2);
  l->contracted = l->inertial + l->modes * (nodes + 2);
}

/* A line's values on a spatial face, as [node along p, then side][slot], and zeros for its rate. */
static void take_traces(const sph_batch *batch, const sph_outer outer[2], sph_footprint spread) {
  const sapphire_dg *const dg = batch->system->dg;
  const int nodes = dg->basis.count;
  const int64_t modes = batch->modes;
  for (int64_t i = 0; i < (2 * nodes + 2) * modes; i++)
    batch->scratch[i] = (vec){0};
  for (int r = 0, node = spread.first; r < spread.count; r++, node += spread.stride)
    for (int64_t slot = 0; slot < modes; slot++) {
      for (int q = 0; q < nodes; q++)
        batch->scratch[q * modes + slot] +=
            spread.columns[r] * batch->in[(q * dg->grid.level_nodes + node) * modes + slot];
      for (int side = 0; side < 2; side++)
        batch->scratch[(nodes + side) * modes + slot] +=
            spread.columns[r] *
            outer_vector(nodes, &outer[side], outer_line(&outer[side], node, node), slot);
    }
}

static void lift_rate(const sph_batch *batch, const line *l, sph_footprint spread) {
  const sph_grid *const grid = &batch->system->dg->grid;
  for (int r = 0, node = spread.first; r < spread.count; r++, node += spread.stride)
    for (int q = 0; q < grid->axes[SPH_P].nodes; q++)
      for (int64_t slot = 0; slot < l->modes; slot++)
        batch->out[(q * grid->level_nodes + node) * l->modes + slot] +=
            spread.rows[r] * l->out[q * l->modes + slot];
}

/* Points the line at a node's values, or at traces. Returns false if there is nothing to do. */
SPH_INLINE bool aim(const sph_batch *batch, const sph_product *product, const sph_outer outer[2],
                    line *l) {
  const sapphire_dg *const dg = batch->system->dg;
  if (product->axis == SPH_P) {
    l->in = batch->in + l->point * l->modes;
    l->out = batch->out + l->point * l->modes;
    l->stride = dg->grid.level_nodes * l->modes;
    for (int side = 0; side < 2; side++)
      l->beyond[side] = outer_line(&outer[side], l->point, l->point);
    return true;
  }
  const vec *const bounds =
      (const vec *)sph_force_bounds(product, &dg->grid, batch->place.space_batch, l->point);
  if (vec_largest(bounds[SPH_TENSOR_SIZE] + bounds[SPH_VECTOR_SIZE]) == 0)
    return false;
  take_traces(batch, outer, sph_footprint_of(dg, product->axis, l->point));
  l->in = batch->scratch;
  l->out = batch->scratch + (dg->basis.count + 2) * l->modes;
  l->stride = l->modes;
  for (int side = 0; side < 2; side++)
    l->beyond[side] = (const double *)(batch->scratch + (dg->basis.count + side) * l->modes);
  return true;
}

static void add_lines(const sph_batch *batch, const sph_product *product, line *l) {
  static const double first_only[SPH_MOST_NODES] = {1};
  const sapphire_dg *const dg = batch->system->dg;
  const sph_outer outer[2] = {find_outer(batch, SPH_P, SPH_LOWER),
                              find_outer(batch, SPH_P, SPH_UPPER)};
  const sph_outer traced = {.weights = first_only};
  const sph_outer traces[2] = {traced, traced};
  l->outer = product->axis == SPH_P ? outer : traces;
  for (l->point = 0; l->point < sph_force_points(product, &dg->grid); l->point++) {
    if (!aim(batch, product, outer, l))
      continue;
    find_moduli(
        batch, product,
        (const vec *)sph_force_bounds(product, &dg->grid, batch->place.space_batch, l->point),
        vec_splat((double)batch->place.slab), l);
    finish_line(batch, product, l);
    if (product->axis != SPH_P)
      lift_rate(batch, l, sph_footprint_of(dg, product->axis, l->point));
  }
  l->outer = NULL;
}

void SPH_ISA(sph_add_force)(const sph_batch *batch, const sph_product *product) {
  if (!sph_force_acts(product, batch->place.space_batch))
    return;
  line l;
  l.lanes_are_slabs = false;
  l.last_slab = (vec_mask){0};
  describe_cell(batch, product, &l);
  add_lines(batch, product, &l);
}

/* The state beyond the first or the last of a batch's slabs. */
static sph_outer outer_of_slabs(const sph_batch *batch, const double *whole, int side) {
  const sph_system *const system = batch->system;
  const sph_grid *const grid = &system->dg->grid;
  const int64_t own = slab_in_lane(batch, side * (SPH_LANES - 1));
  const sph_outer_rule rule =
      sph_outer_rule_of(system->dg, SPH_P, side, own + (side ? 1 : -1), batch->parts & SPH_FORCING);
  const bool ghosts = rule.origin == SPH_BEYOND_GHOSTS;
  const sph_place place = {.slab = rule.origin == SPH_BEYOND_NEIGHBOUR ? rule.cell : own};
  return (sph_outer){.values = ghosts ? sph_batch_ghosts(&system->halo, SPH_P, side, own)
                                      : whole + sph_grid_offset(grid, place, (int)batch->modes),
                     .weights = rule.weights,
                     .sign = system->plan.kept[rule.keeps],
                     .node_stride = ghosts ? 0 : batch->modes * grid->lanes,
                     .slot_stride = grid->lanes};
}

void SPH_ISA(sph_add_slab_force)(const sph_batch *batch, const sph_product *product,
                                 const double *whole) {
  const sph_grid *const grid = &batch->system->dg->grid;
  if (!sph_force_acts(product, 0))
    return;
  const sph_outer outer[2] = {outer_of_slabs(batch, whole, SPH_LOWER),
                              outer_of_slabs(batch, whole, SPH_UPPER)};
  vec values[COEFFICIENTS];
  vec bounds[SPH_BOUND_PARTS];
  line l;
  l.lanes_are_slabs = true;
  describe_cell(batch, product, &l);
  for (int i = 0; i < COEFFICIENTS; i++) {
    values[i] = vec_splat(*(const double *)l.planes[i]);
    l.planes[i] = &values[i];
  }
  for (int part = 0; part < SPH_BOUND_PARTS; part++)
    bounds[part] = vec_splat(sph_force_bounds(product, grid, 0, 0)[part * grid->lanes]);
  const vec_mask slabs = batch->place.slab + vec_lane_numbers();
  find_moduli(batch, product, bounds, __builtin_convertvector(slabs, vec), &l);
  l.last_slab = (vec_mask)(slabs == slab_in_lane(batch, SPH_LANES - 1));
  l.point = 0;
  l.in = batch->in;
  l.out = batch->out;
  l.stride = l.modes;
  l.outer = outer;
  l.beyond[SPH_LOWER] = outer[SPH_LOWER].values;
  l.beyond[SPH_UPPER] = outer[SPH_UPPER].values;
  finish_line(batch, product, &l);
}
