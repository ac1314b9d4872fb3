/* sph_streaming() at lmax = 1. A^a couples the density to the dipole along the axis, and the two
 * other modes only move with the flow. Walls, shocks and linear fluxes are left out. */
#include "forms/kernels/dipole.h"
#include "forms/kernels/flux.h"
#include "forms/split.h"

typedef vec dipole[DIPOLE_MODES];

/* What the lines of one batch share. */
typedef struct sweep {
  vec inverse_width;
  vec_mask last_cell;
  sph_face faces[2];
  sph_outer outer[2];
  const vec *node_flow, *inner_flow, *crossing_flow;
  const vec *later[2]; /* what to prefetch in place of the batch's values */
  int level_nodes;
  bool splits;
} sweep;

/* Turns a jump into E times it. With the inward V A^a = [0 c; c 0], the waves have the speeds
 * drift + c and drift - c. */
SPH_INLINE void apply_flux(int modes, int axis, const sph_flux *flux, double c, dipole jump) {
  const int along = dipole_slot(axis);
  const vec zero = {0};
  const vec first = vec_max(flux->drift + c, zero);
  const vec second = vec_max(flux->drift - c, zero);
  const vec own = (first + second) / 2;
  const vec other = (first - second) / 2;
  const vec across = flux->upwind[SPH_EVEN] * vec_max(flux->drift, zero) + flux->diagonal;
  const vec density = jump[0];
  jump[0] = (flux->upwind[SPH_EVEN] * own + flux->diagonal + flux->penalty) * density +
            (flux->upwind[SPH_EVEN] * other + flux->streaming[SPH_EVEN] * c) * jump[along];
  jump[along] = (flux->upwind[SPH_ODD] * own + flux->diagonal) * jump[along] +
                (flux->upwind[SPH_ODD] * other + flux->streaming[SPH_ODD] * c) * density;
  SPH_UNROLL
  for (int slot = 1; slot < modes; slot++)
    if (slot != along)
      jump[slot] *= across;
}

/* The slopes that the flow multiplies, apart from their diagonal. */
SPH_INLINE void find_flow_slopes(int nodes, const sph_basis *basis, const sweep *s, int node,
                                 int point, int stride, sph_line_matrix slopes) {
  vec flow[SPH_MOST_NODES];
  SPH_UNROLL
  for (int q = 0; q < nodes; q++) {
    flow[q] = coefficient_at(s->node_flow, node + q * stride, s->level_nodes);
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      slopes[q][r] = flow[q] * basis->slope[q][r];
  }
  if (s->splits)
    sph_split_slopes(nodes, basis, flow,
                     (const vec[]){coefficient_at(s->inner_flow, point, s->level_nodes),
                                   coefficient_at(s->inner_flow, point + stride, s->level_nodes)},
                     slopes);
}

SPH_INLINE void accumulate(int nodes, int modes, int axis, const sph_basis *restrict basis,
                           const sweep *s, sph_line_matrix flow, dipole fluxes[2], int64_t stride,
                           const vec *restrict in, vec *restrict out) {
  const int along = dipole_slot(axis);
  const double c = s->faces[0].speed * dipole_cosine(axis);
  SPH_UNROLL
  for (int q = 0; q < nodes; q++) {
    SPH_UNROLL
    for (int slot = 0; slot < modes; slot++) {
      vec sum = basis->lift[0][q] * fluxes[0][slot] + basis->lift[1][q] * fluxes[1][slot];
      SPH_UNROLL
      for (int r = 0; r < nodes; r++) {
        if (r != q)
          sum += flow[q][r] * (in[r * stride + slot] - in[q * stride + slot]);
        if (r != q && (slot == 0 || slot == along))
          sum += c * basis->slope[q][r] *
                 (in[r * stride + along - slot] - in[q * stride + along - slot]);
      }
      out[q * stride + slot] -= s->inverse_width * sum;
    }
  }
}

SPH_INLINE void advect_line(int nodes, int modes, int axis, const sph_batch *batch,
                            const sph_basis *restrict basis, sweep *restrict s, int level,
                            int lines, int line) {
  const int stride = axis == 0 ? 1 : (axis == 1 ? nodes : nodes * nodes);
  const int node = line / stride * stride * nodes + line % stride;
  const int point = line / stride * stride * 2 + line % stride;
  const int first = level * lines * nodes + node;
  const vec *restrict const in = batch->in + first * modes;
  const double *const beyond[2] = {outer_line(&s->outer[0], level * lines + line, first),
                                   outer_line(&s->outer[1], level * lines + line, first)};
  dipole jumps[2];
  SPH_UNROLL
  for (int slot = 0; slot < modes; slot++) {
    vec values[SPH_MOST_NODES];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++) {
      values[r] = in[r * stride * modes + slot];
      prefetch(s->later[0], (first + r * stride) * modes + slot);
      prefetch(s->later[1], (first + r * stride) * modes + slot);
    }
    find_jumps(nodes, axis == SPH_X, basis, s->outer, beyond, s->last_cell, slot, values,
               &jumps[0][slot], &jumps[1][slot]);
  }
  SPH_UNROLL
  for (int side = 0; side < 2; side++) {
    sph_face *const face = &s->faces[side];
    face->inward =
        (side ? -1 : 1) * coefficient_at(s->crossing_flow, point + side * stride, 2 * lines);
    const sph_flux flux = sph_face_flux(face);
    apply_flux(modes, axis, &flux, (side ? -1 : 1) * face->speed * dipole_cosine(axis),
               jumps[side]);
  }
  sph_line_matrix flow;
  find_flow_slopes(nodes, basis, s, node, point, stride, flow);
  accumulate(nodes, modes, axis, basis, s, flow, jumps, stride * modes, in,
             batch->out + first * modes);
}

SPH_INLINE void advect(int nodes, int modes, int axis, const sph_batch *batch,
                       const sph_product *product) {
  const sapphire_dg *const dg = batch->system->dg;
  const int lines = dg->grid.level_nodes / nodes;
  sweep s;
  s.inverse_width = inverse_widths(batch, axis);
  s.last_cell = (vec_mask)(vec_lane_numbers() == last_lane(batch));
  s.node_flow = coefficients(batch, product->samples[SPH_NODE_FLOW], axis, 0);
  s.inner_flow = coefficients(batch, product->samples[SPH_INNER_FLOW], axis, 0);
  s.crossing_flow = coefficients(batch, product->samples[SPH_CROSSING_FLOW], 0, 0);
  find_later(batch, axis, s.later);
  s.level_nodes = dg->grid.level_nodes;
  s.splits = sph_streaming_traits(product, batch->place.space_batch) & SPH_SPLITS;
  s.outer[0] = find_outer(batch, axis, SPH_LOWER);
  s.outer[1] = find_outer(batch, axis, SPH_UPPER);
  s.outer[0].sign = s.outer[1].sign = NULL;
  for (int level = 0; level < dg->grid.axes[SPH_P].nodes; level++) {
    SPH_UNROLL
    for (int side = 0; side < 2; side++) {
      sph_face *const face = &s.faces[side];
      describe_face(batch, product, axis, level, side, face);
      /* As constants, these remove the cases that cannot arise. */
      face->kind = SAPPHIRE_FLUX_AUTO;
      face->downstream = (vec){0};
      face->boundary = batch->system->thinness && sph_is_given(face->boundary)
                           ? SAPPHIRE_BOUNDARY_INFLOW
                           : SAPPHIRE_BOUNDARY_PERIODIC;
    }
    for (int line = 0; line < lines; line++)
      advect_line(nodes, modes, axis, batch, &dg->basis, &s, level, lines, line);
  }
}

/* Each size has a function of its own, since compilers allocate registers worse in one large one.
 */
#define DEFINE_ADVECT(nodes)                                                                       \
  __attribute__((noinline)) static void advect_##nodes(const sph_batch *batch,                     \
                                                       const sph_product *product) {               \
    if (batch->modes == AXIAL_MODES)                                                               \
      advect(nodes, AXIAL_MODES, 0, batch, product);                                               \
    else if (product->axis == 0)                                                                   \
      advect(nodes, DIPOLE_MODES, 0, batch, product);                                              \
    else if (product->axis == 1)                                                                   \
      advect(nodes, DIPOLE_MODES, 1, batch, product);                                              \
    else                                                                                           \
      advect(nodes, DIPOLE_MODES, 2, batch, product);                                              \
  }
DEFINE_ADVECT(2)
DEFINE_ADVECT(3)
DEFINE_ADVECT(4)
DEFINE_ADVECT(5)

bool SPH_ISA(sph_add_dipole_streaming)(const sph_batch *batch, const sph_product *product) {
  const sapphire_dg *const dg = batch->system->dg;
  if (sph_is_linear(dg->space_flux) ||
      (sph_streaming_traits(product, batch->place.space_batch) & (SPH_HAS_SHOCK | SPH_AT_WALL)))
    return false;
#define ADVECT(nodes) advect_##nodes(batch, product)
  SPH_WITH_DIPOLE_NODES(dg->basis.count, ADVECT);
  return true;
}
