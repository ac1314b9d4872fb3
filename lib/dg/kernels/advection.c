/* Advection along one spatial axis, one line of nodes at a time. A batch reads its neighbours and
 * writes only itself, so threads never meet and the result does not depend on their number. */
#include "base/numeric.h"
#include "dg/kernels/batch.h"

typedef struct line {
  vec_mask last_cell; /* along x */
  const vec *in;
  vec *out;
  int64_t modes, stride; /* between nodes */

  const sph_outer *outer;
  const double *beyond[2];

  vec *slopes;         /* [slot][node] */
  vec *jumps, *fluxes; /* [slot][side] */
} line;

SPH_INLINE double outer_scalar(int nodes, const sph_outer *outer, const double *beyond,
                               int64_t slot) {
  const double *const values = beyond + slot * outer->slot_stride;
  double sum = outer->weights[0] * values[0];
  SPH_UNROLL
  for (int r = 1; r < nodes; r++)
    sum += outer->weights[r] * values[r * outer->node_stride];
  return outer->sign[slot] * sum;
}

SPH_INLINE void differentiate(int nodes, bool along_x, const sph_basis *restrict basis,
                              const line *restrict l) {
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec values[SPH_MOST_NODES];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = l->in[r * l->stride + slot];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      l->slopes[slot * nodes + q] = weigh(nodes, basis->slope[q], values);
    const vec lower = weigh(nodes, basis->trace[0], values);
    const vec upper = weigh(nodes, basis->trace[1], values);
    if (along_x) { /* all neighbours but two are other lanes */
      const vec beyond = vec_splat(outer_scalar(nodes, &l->outer[1], l->beyond[1], slot));
      l->jumps[2 * slot] =
          lower - vec_shift_up(upper, outer_scalar(nodes, &l->outer[0], l->beyond[0], slot));
      l->jumps[2 * slot + 1] = upper - vec_select(l->last_cell, beyond, vec_shift_down(lower));
    } else {
      l->jumps[2 * slot] = lower - outer_vector(nodes, &l->outer[0], l->beyond[0], slot);
      l->jumps[2 * slot + 1] = upper - outer_vector(nodes, &l->outer[1], l->beyond[1], slot);
    }
  }
}

SPH_INLINE void accumulate(int nodes, const sph_basis *restrict basis, const line *restrict l,
                           const sph_sparse *restrict cosine, double speed, const vec *flow,
                           vec inverse_width) {
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec streaming[SPH_MOST_NODES];
    multiply_row(nodes, cosine, slot, l->slopes, nodes, 1, streaming);
    const vec lower = l->fluxes[2 * slot];
    const vec upper = l->fluxes[2 * slot + 1];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      l->out[q * l->stride + slot] -=
          inverse_width * (basis->lift[0][q] * lower + basis->lift[1][q] * upper +
                           flow[q] * l->slopes[slot * nodes + q] + speed * streaming[q]);
  }
}

static double largest_flow(const vec *flows, int count) {
  vec largest = {0};
  for (int i = 0; i < count; i++)
    largest = vec_max(largest, vec_abs(flows[i]));
  return vec_largest(largest);
}

SPH_INLINE void advect(int nodes, const sph_batch *batch, int axis, int level,
                       const sph_outer outer[2]) {
  const sph_operator *const op = batch->op;
  const sph_grid *const grid = &op->dg->grid;
  const int stride = grid->axes[axis].node_stride;
  const int lines = grid->level_nodes / nodes;
  const double *const widths = grid->axes[axis].inverse_width + batch->cell[axis];
  const vec inverse_width = axis == SPH_X ? *(const vec *)widths : vec_splat(*widths);
  const vec *const node_flow = field_values(batch, &op->background.velocity, axis);
  const vec *const face_flow = field_values(batch, &op->background.face_velocity[axis], axis);
  const int64_t last_lane = sph_imin(grid->axes[SPH_X].cells - batch->cell[SPH_X], SPH_LANES) - 1;
  sph_faces faces = {
      op, axis, batch_particles(batch)[level].speed, largest_flow(face_flow, 2 * lines), {{0}}};
  line l = {.modes = batch->modes,
            .outer = outer,
            .stride = stride * batch->modes,
            .last_cell = (vec_mask)(vec_lane_numbers() == last_lane),
            .jumps = batch->scratch,
            .fluxes = batch->scratch + 2 * batch->modes,
            .slopes = batch->scratch + 4 * batch->modes};
  for (int block = 0; block < lines; block += stride)
    for (int i = 0; i < stride; i++) {
      const int first = level * grid->level_nodes + block * nodes + i;
      l.in = batch->in + first * batch->modes;
      l.out = batch->out + first * batch->modes;
      for (int side = 0; side < 2; side++)
        l.beyond[side] = outer_line(&outer[side], level * lines + block + i, first);
      if (axis == SPH_X)
        differentiate(nodes, true, &op->dg->basis, &l);
      else
        differentiate(nodes, false, &op->dg->basis, &l);
      faces.inward[0] = face_flow[2 * block + i];
      faces.inward[1] = -face_flow[2 * block + i + stride];
      SPH_ISA(sph_apply_flux)(&faces, l.jumps, l.fluxes);
      vec flow[SPH_MOST_NODES];
      SPH_UNROLL
      for (int q = 0; q < nodes; q++)
        flow[q] = node_flow[block * nodes + i + q * stride];
      accumulate(nodes, &op->dg->basis, &l, &op->plan.angular.matrices[SPH_DIRECTION + axis],
                 faces.speed, flow, inverse_width);
    }
}

void SPH_ISA(sph_add_advection)(const sph_batch *batch, int axis, int level,
                                const sph_outer outer[2]) {
#define ADVECT(nodes) advect(nodes, batch, axis, level, outer)
  SPH_WITH_CONSTANT(batch->op->dg->basis.count, ADVECT)
}
