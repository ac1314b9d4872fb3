/* Radiation reaction and the user's gain of momentum, one line along p at a time. */
#include "dg/kernels/batch.h"

enum { MOST_COLUMNS = SPH_MOST_NODES + 1 };

/* Radiation reaction is the momentum term's product (see sph_factors) with B B in the place of G,
 * and other radial parts. It only cools, so the jump on the upper face is its one extra column. */
typedef struct radiating_line {
  vec field[3];
  const sph_batch *batch;
  const sph_outer *above;
  const sph_particle *particles;
  int node;
  double inverse_width, entry; /* the latter is the speed through the upper face, over B^2 - Q */
  vec *radial;                 /* [slot][up, down][column] */
  vec *contracted;             /* [wide mode][direction][column] */
} radiating_line;

SPH_INLINE int64_t node_stride(const sph_batch *batch) {
  return batch->op->dg->grid.level_nodes * batch->modes;
}

/* Fills the radial parts, and adds the terms in B^2, which need no matrix. */
SPH_INLINE void differentiate(int nodes, const radiating_line *l) {
  const sph_batch *const batch = l->batch;
  const sapphire_dg *const dg = batch->op->dg;
  const int64_t stride = node_stride(batch);
  const vec square =
      l->field[0] * l->field[0] + l->field[1] * l->field[1] + l->field[2] * l->field[2];
  const double *const beyond = outer_line(l->above, l->node, l->node);
  for (int64_t slot = 0; slot < batch->modes; slot++) {
    const int64_t first = l->node * batch->modes + slot;
    const double degree = batch->op->plan.l[slot];
    vec *const up = l->radial + 2 * slot * (nodes + 1);
    vec *const down = up + nodes + 1;
    vec values[SPH_MOST_NODES];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = batch->in[first + r * stride];
    const vec jump = l->entry * (weigh(nodes, dg->basis.trace[1], values) -
                                 outer_vector(nodes, l->above, beyond, slot));
    up[nodes] = down[nodes] = jump;
    SPH_UNROLL
    for (int q = 0; q < nodes; q++) {
      const sph_radiation *const r = &l->particles[q].radiation;
      const vec slope = r->cooling * (l->particles[q].stretch * l->inverse_width *
                                          weigh(nodes, dg->basis.slope[q], values) -
                                      dg->scaling * values[q]);
      up[q] = slope + (r->along - r->turning * degree) * values[q];
      down[q] = slope + (r->along + r->turning * (degree + 1)) * values[q];
      batch->out[first + q * stride] +=
          square * (slope + r->total * values[q] - dg->basis.lift[1][q] * jump);
    }
  }
}

SPH_INLINE void contract(int columns, const radiating_line *l) {
  const sph_factors *const factors = &l->batch->op->plan.factors;
  for (int64_t wide = 0; wide < factors->wide; wide++) {
    vec along[MOST_COLUMNS] = {{0}};
    for (int b = 0; b < factors->directions; b++) {
      vec gradient[MOST_COLUMNS];
      multiply_row(columns, &factors->gradient[b], wide, l->radial, columns, 1, gradient);
      SPH_UNROLL
      for (int c = 0; c < columns; c++)
        along[c] += l->field[b] * gradient[c];
    }
    for (int a = 0; a < factors->directions; a++) {
      SPH_UNROLL
      for (int c = 0; c < columns; c++)
        l->contracted[(wide * factors->directions + a) * columns + c] = l->field[a] * along[c];
    }
  }
}

SPH_INLINE void radiate(int nodes, const sph_batch *batch, const sph_outer *above) {
  const sph_operator *const op = batch->op;
  const sph_particle *const face = &op->background.kinematics.faces[batch->slab + 1];
  radiating_line l = {.batch = batch,
                      .above = above,
                      .particles = batch_particles(batch),
                      .inverse_width = op->dg->grid.axes[SPH_P].inverse_width[batch->slab],
                      .radial = batch->scratch,
                      .contracted = batch->scratch + 2 * batch->modes * (nodes + 1)};
  l.entry = face->stretch * face->radiation.cooling * l.inverse_width;
  for (l.node = 0; l.node < op->dg->grid.level_nodes; l.node++) {
    for (int a = 0; a < 3; a++)
      l.field[a] = field_values(batch, &op->background.magnetic, a)[l.node];
    differentiate(nodes, &l);
    contract(nodes + 1, &l);
    for (int64_t slot = 0; slot < batch->modes; slot++) {
      vec product[MOST_COLUMNS];
      multiply_row(nodes + 1, &op->plan.factors.gather, slot, l.contracted, nodes + 1, 1, product);
      SPH_UNROLL
      for (int q = 0; q < nodes; q++)
        batch->out[l.node * batch->modes + slot + q * node_stride(batch)] +=
            op->dg->basis.lift[1][q] * product[nodes] - product[q];
    }
  }
}

/* The gain moves the number of particles per unit of the coordinate, in weak form, so it conserves
 * them exactly. */
typedef struct gaining_cell {
  sph_outer outer[2];
  double outer_weights[2][SPH_MOST_NODES], trace[2][SPH_MOST_NODES];
  double slope[SPH_MOST_NODES][SPH_MOST_NODES], lift[2][SPH_MOST_NODES];
  double per_momentum[2];
} gaining_cell;

static void describe_face(const sph_batch *batch, int side, gaining_cell *c) {
  const sapphire_dg *const dg = batch->op->dg;
  const int nodes = dg->basis.count;
  const sph_particle *const own = batch_particles(batch);
  const sph_particle *const face = &batch->op->background.kinematics.faces[batch->slab + side];
  const bool at_end = batch->slab == (side ? dg->grid.axes[SPH_P].cells - 1 : 0);
  const sph_particle *const beyond = at_end ? own : own + (side ? nodes : -nodes);
  c->per_momentum[side] = face->per_momentum;
  for (int r = 0; r < nodes; r++) {
    c->outer_weights[side][r] =
        c->outer[side].weights[r] * (c->outer[side].by_line ? face->shell : beyond[r].shell);
    c->trace[side][r] = dg->basis.trace[side][r] * own[r].shell;
    c->lift[side][r] =
        dg->basis.lift[side][r] * dg->grid.axes[SPH_P].inverse_width[batch->slab] / own[r].shell;
  }
  c->outer[side].weights = c->outer_weights[side];
}

SPH_INLINE void gain_line(int nodes, const sph_batch *batch, const gaining_cell *c, int node) {
  const sph_background *const background = &batch->op->background;
  const int64_t stride = node_stride(batch);
  vec rate[SPH_MOST_NODES];
  vec inward[2];
  for (int q = 0; q < nodes; q++)
    rate[q] = field_rates(batch, &background->gain, q)[node];
  for (int side = 0; side < 2; side++)
    inward[side] = (side ? -1 : 1) * c->per_momentum[side] *
                   field_rates(batch, &background->face_gain, side)[node];
  for (int64_t slot = 0; slot < batch->modes; slot++) {
    const int64_t first = node * batch->modes + slot;
    vec values[SPH_MOST_NODES];
    vec entering[2];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = batch->in[first + r * stride];
    for (int side = 0; side < 2; side++) {
      const sph_outer *const outer = &c->outer[side];
      entering[side] =
          inward[side] * vec_select((vec_mask)(inward[side] > 0),
                                    outer_vector(nodes, outer, outer_line(outer, node, node), slot),
                                    weigh(nodes, c->trace[side], values));
    }
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] *= rate[r];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      batch->out[first + q * stride] += weigh(nodes, c->slope[q], values) +
                                        c->lift[0][q] * entering[0] + c->lift[1][q] * entering[1];
  }
}

SPH_INLINE void gain(int nodes, const sph_batch *batch, const sph_outer outer[2]) {
  gaining_cell c = {.outer = {outer[0], outer[1]}};
  for (int side = 0; side < 2; side++)
    describe_face(batch, side, &c);
  for (int q = 0; q < nodes; q++)
    for (int r = 0; r < nodes; r++)
      c.slope[q][r] = sph_gain_slope(batch->op, batch->slab, q, r);
  for (int node = 0; node < batch->op->dg->grid.level_nodes; node++)
    gain_line(nodes, batch, &c, node);
}

void SPH_ISA(sph_add_losses)(const sph_batch *batch) {
  const sph_losses *const losses = &batch->op->background.losses;
  sph_outer outer[2];
  SPH_ISA(sph_find_outer)(batch, SPH_P, outer);
#define RADIATE(nodes) radiate(nodes, batch, &outer[SPH_UPPER])
#define GAIN(nodes) gain(nodes, batch, outer)
  if (losses->radiates)
    SPH_WITH_CONSTANT(batch->op->dg->basis.count, RADIATE)
  if (losses->gains)
    SPH_WITH_CONSTANT(batch->op->dg->basis.count, GAIN)
}
