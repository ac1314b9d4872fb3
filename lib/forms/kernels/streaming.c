/* The kernel of sph_streaming(), one line of nodes at a time. */
#include "forms/kernels/flux.h"
#include "forms/split.h"

typedef struct line {
  vec_mask last_cell; /* along x */
  const vec *in;
  vec *out;
  int64_t modes, stride; /* between nodes */
  const vec *later[2];   /* what to prefetch in place of `in` */

  const sph_outer *outer;
  const double *beyond[2];

  vec *slopes;         /* [slot][node] */
  vec *jumps, *fluxes; /* [slot][side] */
} line;

/* Each of the two passes over a line takes one of the two arrays. */
SPH_INLINE void prefetch_line(int nodes, const line *l, int64_t slot, int pass) {
  SPH_UNROLL
  for (int q = 0; q < nodes; q++)
    prefetch(l->later[pass], q * l->stride + slot);
}

SPH_INLINE void differentiate(int nodes, bool along_x, const sph_basis *restrict basis,
                              const line *restrict l) {
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec values[SPH_MOST_NODES];
    prefetch_line(nodes, l, slot, 0);
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = l->in[r * l->stride + slot];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      l->slopes[slot * nodes + q] = weigh(nodes, basis->slope[q], values);
    find_jumps(nodes, along_x, basis, l->outer, l->beyond, l->last_cell, slot, values,
               &l->jumps[2 * slot], &l->jumps[2 * slot + 1]);
  }
}

SPH_INLINE void accumulate(int nodes, const sph_basis *restrict basis, const line *restrict l,
                           const sph_sparse *restrict cosine, double speed, const vec *flow,
                           vec inverse_width) {
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec streaming[SPH_MOST_NODES];
    multiply_row(nodes, cosine, slot, l->slopes, nodes, 1, streaming);
    prefetch_line(nodes, l, slot, 1);
    const vec lower = l->fluxes[2 * slot];
    const vec upper = l->fluxes[2 * slot + 1];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      l->out[q * l->stride + slot] -=
          inverse_width * (basis->lift[0][q] * lower + basis->lift[1][q] * upper +
                           flow[q] * l->slopes[slot * nodes + q] + speed * streaming[q]);
  }
}

/* The same in the split form, whose differences leave a constant exactly as it is. */
SPH_INLINE void accumulate_split(int nodes, const sph_basis *restrict basis, const line *restrict l,
                                 const sph_sparse *restrict cosine, double speed,
                                 sph_line_matrix flow, vec inverse_width) {
  for (int64_t slot = 0; slot < l->modes; slot++) {
    vec rate[SPH_MOST_NODES];
    vec values[SPH_MOST_NODES];
    multiply_row(nodes, cosine, slot, l->slopes, nodes, 1, rate);
    prefetch_line(nodes, l, slot, 1);
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = l->in[r * l->stride + slot];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++) {
      vec sum = speed * rate[q] + basis->lift[0][q] * l->fluxes[2 * slot] +
                basis->lift[1][q] * l->fluxes[2 * slot + 1];
      SPH_UNROLL
      for (int r = 0; r < nodes; r++)
        if (r != q)
          sum += flow[q][r] * (values[r] - values[q]);
      l->out[q * l->stride + slot] -= inverse_width * sum;
    }
  }
}

static double largest_flow(const vec *flows, int count) {
  vec largest = {0};
  for (int i = 0; i < count; i++)
    largest = vec_max(largest, vec_abs(flows[i]));
  return vec_largest(largest);
}

/* What the lines of one level share. */
typedef struct layer {
  vec inverse_width;
  sph_face faces[2];
  sph_line_faces line_faces;
  const vec *node_flow, *inner_flow, *crossing_flow, *downstream;
  int level_nodes;
  bool splits;
  bool plain;   /* all faces take plain upwinding */
  bool upwinds; /* some take a share of it */
  bool walls;
} layer;

SPH_INLINE void describe_layer(const sph_batch *batch, const sph_product *product, int level,
                               layer *y) {
  const sph_system *const system = batch->system;
  const sph_grid *const grid = &system->dg->grid;
  const int axis = product->axis;
  const unsigned traits = sph_streaming_traits(product, batch->place.space_batch);
  y->inverse_width = inverse_widths(batch, axis);
  y->node_flow = coefficients(batch, product->samples[SPH_NODE_FLOW], axis, 0);
  y->inner_flow = coefficients(batch, product->samples[SPH_INNER_FLOW], axis, 0);
  y->crossing_flow = coefficients(batch, product->samples[SPH_CROSSING_FLOW], 0, 0);
  y->downstream = coefficients(batch, product->samples[SPH_DOWNSTREAM], 0, 0);
  y->line_faces.plan = &system->plan;
  y->line_faces.axis = axis;
  y->line_faces.speed = sph_streaming_speed(product, grid, batch->place.slab, level);
  y->line_faces.drift = largest_flow(y->crossing_flow, 2 * sph_level_lines(grid));
  y->level_nodes = grid->level_nodes;
  y->splits = traits & SPH_SPLITS;
  y->upwinds = y->walls = false;
  y->plain = !(traits & SPH_HAS_SHOCK) && !sph_is_linear(system->dg->space_flux);
  if (y->plain && !system->thinness && !(traits & SPH_AT_WALL))
    return;
  for (int side = 0; side < 2; side++) {
    sph_face *const face = &y->faces[side];
    describe_face(batch, product, axis, level, side, face);
    y->walls |= sph_is_wall(face->boundary);
    y->upwinds |= !sph_is_linear(face->kind) &&
                  (face->boundary != SAPPHIRE_BOUNDARY_PERIODIC || vec_largest(face->theta) > 0);
    y->plain &= vec_largest(-face->theta) == -1;
  }
  y->plain &= !y->walls;
}

/* Adds a wall's two further fluxes. Their jumps and results lie behind the slopes. */
static void add_wall_fluxes(const sph_basis *basis, layer *y, const line *l) {
  vec *const jumps = l->slopes + basis->count * l->modes;
  vec *const fluxes = jumps + 2 * l->modes;
  for (int keeps = SPH_KEEP_ALL; keeps <= SPH_KEEP_ISOTROPIC; keeps++) {
    const sph_flux flux[2] = {sph_wall_flux(&y->faces[0], keeps),
                              sph_wall_flux(&y->faces[1], keeps)};
    if (!sph_flux_acts(&flux[0]) && !sph_flux_acts(&flux[1]))
      continue;
    for (int64_t i = 0; i < 2 * l->modes; i++) {
      const double kept = y->line_faces.plan->kept[keeps][i / 2];
      jumps[i] = (vec){0};
      for (int r = 0; r < basis->count; r++)
        jumps[i] +=
            (basis->trace[i % 2][r] - kept * basis->weight[r]) * l->in[r * l->stride + i / 2];
    }
    SPH_ISA(sph_apply_flux)(&y->line_faces, flux, keeps == SPH_KEEP_ALL, jumps, fluxes);
    for (int64_t i = 0; i < 2 * l->modes; i++)
      l->fluxes[i] += fluxes[i];
  }
}

/* `points` are the line's two ends among the face points. */
static void find_blended_fluxes(const sph_basis *basis, layer *y, const line *l,
                                const int points[2]) {
  sph_flux flux[2];
  for (int side = 0; side < 2; side++) {
    y->faces[side].inward = y->line_faces.inward[side];
    y->faces[side].downstream = y->downstream[points[side]];
    flux[side] = sph_face_flux(&y->faces[side]);
  }
  SPH_ISA(sph_apply_flux)(&y->line_faces, flux, y->upwinds, l->jumps, l->fluxes);
  if (y->walls)
    add_wall_fluxes(basis, y, l);
}

/* `node` is the line's first within the level, and `stride` separates its nodes. */
SPH_INLINE void finish_line(int nodes, const sph_basis *basis, layer *y, const line *l, int node,
                            int point, int stride) {
  const sph_line_faces *const faces = &y->line_faces;
  const sph_sparse *const cosine = &faces->plan->angular.matrices[SPH_DIRECTION + faces->axis];
  y->line_faces.inward[0] = coefficient_at(y->crossing_flow, point, y->level_nodes);
  y->line_faces.inward[1] = -coefficient_at(y->crossing_flow, point + stride, y->level_nodes);
  if (y->plain)
    SPH_ISA(sph_upwind)(faces, l->jumps, l->fluxes);
  else
    find_blended_fluxes(basis, y, l, (const int[]){point, point + stride});
  vec flow[SPH_MOST_NODES];
  SPH_UNROLL
  for (int q = 0; q < nodes; q++)
    flow[q] = coefficient_at(y->node_flow, node + q * stride, y->level_nodes);
  if (!y->splits) {
    accumulate(nodes, basis, l, cosine, faces->speed, flow, y->inverse_width);
    return;
  }
  sph_line_matrix split;
  sph_split_slopes(nodes, basis, flow,
                   (const vec[]){y->inner_flow[point], y->inner_flow[point + stride]}, split);
  accumulate_split(nodes, basis, l, cosine, faces->speed, split, y->inverse_width);
}

SPH_INLINE void advect(int nodes, const sph_batch *batch, int axis, int level, layer *y) {
  const sapphire_dg *const dg = batch->system->dg;
  const int stride = dg->grid.axes[axis].node_stride;
  const int lines = dg->grid.level_nodes / nodes;
  const sph_outer outer[2] = {find_outer(batch, axis, SPH_LOWER),
                              find_outer(batch, axis, SPH_UPPER)};
  line l = {.modes = batch->modes,
            .outer = outer,
            .stride = stride * batch->modes,
            .last_cell = (vec_mask)(vec_lane_numbers() == last_lane(batch)),
            .jumps = batch->scratch,
            .fluxes = batch->scratch + 2 * batch->modes,
            .slopes = batch->scratch + 4 * batch->modes};
  const vec *later[2];
  find_later(batch, axis, later);
  for (int block = 0; block < lines; block += stride)
    for (int i = 0; i < stride; i++) {
      const int first = level * dg->grid.level_nodes + block * nodes + i;
      l.in = batch->in + first * batch->modes;
      l.out = batch->out + first * batch->modes;
      for (int side = 0; side < 2; side++) {
        l.beyond[side] = outer_line(&outer[side], level * lines + block + i, first);
        l.later[side] = later[side] + first * batch->modes;
      }
      if (axis == SPH_X)
        differentiate(nodes, true, &dg->basis, &l);
      else
        differentiate(nodes, false, &dg->basis, &l);
      finish_line(nodes, &dg->basis, y, &l, block * nodes + i, 2 * block + i, stride);
    }
}

void SPH_ISA(sph_add_streaming)(const sph_batch *batch, const sph_product *product, int level) {
  layer y;
  describe_layer(batch, product, level, &y);
#define ADVECT(nodes) advect(nodes, batch, product->axis, level, &y)
  SPH_WITH_CONSTANT(batch->system->dg->basis.count, ADVECT)
}
