/* The momentum term in factors (see sph_factors), one line along p at a time. The jumps on the two
 * faces ride along as two more columns, since beta^p times a jump is the same product. */
#include "dg/kernels/batch.h"

enum { MOST_COLUMNS = SPH_MOST_NODES + 2 };

typedef struct line {
  const sph_plan *plan;
  const vec *in, *drive;
  vec *out;
  int64_t modes, stride; /* between nodes */
  const sph_outer *outer;
  const double *beyond[2];
  double stretch[SPH_MOST_NODES]; /* over the cell's width */
  double scaling;
  double inertia_weight[MOST_COLUMNS], stress_weight[MOST_COLUMNS];
  double lift[2][SPH_MOST_NODES]; /* halved, over the cell's width */
  const vec *linear[2];
  vec *radial;     /* [slot][up, down][column] */
  vec *inertial;   /* [slot][column] */
  vec *contracted; /* [wide mode][direction][column] */
  vec *damping;    /* [slot][side]: the part of |beta| times the jump that is no multiple of beta */
} line;

SPH_INLINE void differentiate(int nodes, const sph_basis *restrict basis, const line *restrict l) {
  const int64_t columns = nodes + 2;
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec *const up = l->radial + 2 * slot * columns;
    vec *const down = up + columns;
    const double degree = l->plan->l[slot];
    vec values[SPH_MOST_NODES];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = l->in[r * l->stride + slot];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++) {
      const vec slope = l->stretch[q] * weigh(nodes, basis->slope[q], values);
      up[q] = slope - (l->scaling + degree) * values[q];
      down[q] = slope + (degree + 1 - l->scaling) * values[q];
    }
    SPH_UNROLL
    for (int side = 0; side < 2; side++) {
      const vec jump = weigh(nodes, basis->trace[side], values) -
                       outer_vector(nodes, &l->outer[side], l->beyond[side], slot);
      up[nodes + side] = down[nodes + side] = jump;
      l->damping[2 * slot + side] = l->linear[side][1] * jump;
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
    for (int a = -1; a < directions; a++) { /* the acceleration precedes G like a row of it */
      if (a < 0 && wide >= l->modes)
        continue;
      const vec *const row = l->drive + SPH_GRADIENT + 3 * (int64_t)a;
      vec *const sums =
          a < 0 ? l->inertial + wide * columns : l->contracted + (wide * directions + a) * columns;
      const vec factor[3] = {row[0], row[1], row[2]};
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

SPH_INLINE void accumulate(int nodes, const line *restrict l) {
  const int columns = nodes + 2;
  for (int64_t slot = 0; slot < l->modes; slot++) {
    const vec *const inertial = l->inertial + slot * columns;
    vec rate[MOST_COLUMNS];
    multiply_row(columns, &l->plan->factors.gather, slot, l->contracted, columns, 1, rate);
    vec flux[2];
    SPH_UNROLL
    for (int side = 0; side < 2; side++) {
      const int c = nodes + side;
      const vec minus_beta = l->stress_weight[c] * rate[c] + l->inertia_weight[c] * inertial[c];
      flux[side] =
          l->damping[2 * slot + side] - (l->linear[side][0] + (side ? -1 : 1)) * minus_beta;
    }
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      l->out[q * l->stride + slot] += rate[q] + l->inertia_weight[q] * inertial[q] -
                                      l->lift[0][q] * flux[0] - l->lift[1][q] * flux[1];
  }
}

static void describe_cell(const sph_batch *batch, line *l) {
  const sph_operator *const op = batch->op;
  const int nodes = op->dg->basis.count;
  const double inverse_width = op->dg->grid.axes[SPH_P].inverse_width[batch->slab];
  const sph_particle *const particles = batch_particles(batch);
  for (int q = 0; q < nodes; q++) {
    l->stretch[q] = particles[q].stretch * inverse_width;
    l->inertia_weight[q] = 1 / particles[q].speed;
  }
  for (int side = 0; side < 2; side++) {
    const sph_particle *const face = &op->background.kinematics.faces[batch->slab + side];
    l->inertia_weight[nodes + side] = face->inertia;
    l->stress_weight[nodes + side] = face->stretch;
    for (int q = 0; q < nodes; q++)
      l->lift[side][q] = op->dg->basis.lift[side][q] * inverse_width / 2;
  }
  l->plan = &op->plan;
  l->modes = batch->modes;
  l->stride = op->dg->grid.level_nodes * batch->modes;
  l->scaling = op->dg->scaling;
  l->damping = batch->scratch;
  l->radial = l->damping + 2 * l->modes;
  l->inertial = l->radial + 2 * l->modes * (nodes + 2);
  l->contracted = l->inertial + l->modes * (nodes + 2);
}

SPH_INLINE void add_lines(int nodes, const sph_batch *batch) {
  const sph_operator *const op = batch->op;
  const sph_grid *const grid = &op->dg->grid;
  sph_outer outer[2];
  SPH_ISA(sph_find_outer)(batch, SPH_P, outer);
  line l;
  l.outer = outer;
  describe_cell(batch, &l);
  for (int node = 0; node < grid->level_nodes; node++) {
    const vec *stored[2];
    l.in = batch->in + node * batch->modes;
    l.out = batch->out + node * batch->modes;
    l.drive = (const vec *)sph_drive_at(&op->background.drive, grid, batch->space, node);
    for (int side = 0; side < 2; side++) {
      const int64_t point = sph_momentum_point(grid, batch->space, batch->slab + side, node);
      l.beyond[side] = outer_line(&outer[side], node, node);
      l.linear[side] = (const vec *)op->momentum_flux.linear + 2 * point;
      stored[side] =
          (const vec *)sph_momentum_matrices(&op->momentum_flux, l.plan, SPH_LANES, point);
    }
    differentiate(nodes, &op->dg->basis, &l);
    for (int side = 0; side < 2; side++)
      if (stored[side])
        add_stored_modulus(&l, stored[side], nodes + 2, side);
    if (op->plan.factors.directions == 1)
      contract(nodes + 2, 1, &l);
    else
      contract(nodes + 2, 3, &l);
    accumulate(nodes, &l);
  }
}

void SPH_ISA(sph_add_momentum)(const sph_batch *batch) {
#define ADD_LINES(nodes) add_lines(nodes, batch)
  SPH_WITH_CONSTANT(batch->op->dg->basis.count, ADD_LINES)
}
