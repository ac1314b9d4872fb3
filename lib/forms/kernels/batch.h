/* What the vector kernels share: one batch's place, what lies beyond it, and sparse rows. A batch
 * reads its neighbours and writes only itself, so no result depends on the number of threads. */
#pragma once

#include "base/simd.h"
#include "forms/form.h"

typedef struct sph_batch {
  const sph_system *system;
  unsigned parts;
  double shift;
  int64_t index;
  sph_place place;        /* its lane is 0 */
  int64_t cell[SPH_AXES]; /* of the first lane */
  int64_t modes;
  const vec *in;
  vec *out;
  vec *scratch; /* sph_kernel_scratch() vectors */
  int64_t
      lead; /* the vectors from here to a batch that comes soon, whose values kernels prefetch */
} sph_batch;

/* The processor does not foresee the order in which kernels read, so without these hints they would
 * wait for memory as long as they compute. The address need not be that of any value. */
SPH_INLINE void prefetch(const vec *values, int64_t ahead) {
  __builtin_prefetch(values + ahead);
}

/* The lead of the kernels along p, which prefetch the upper neighbour. */
SPH_INLINE int64_t lead_along_p(const sph_batch *batch) {
  const sph_grid *const grid = &batch->system->dg->grid;
  return batch->lead ? batch->lead + grid->slab_batches * grid->nodes * batch->modes : 0;
}

/* A coefficient at a point. The same point of a later batch is prefetched. */
SPH_INLINE vec coefficient_at(const vec *values, int64_t point, int64_t batch_points) {
  prefetch(values + point, batch_points + 16);
  return values[point];
}

/* A boundary rule, resolved to addresses. The state beyond a face is sign[slot] times the sum over
 * r of weights[r] times values[start * line_stride + r * node_stride + slot * slot_stride], where
 * `start` is the line's first node, or its number if `by_line`. Along x it is a single cell's
 * state; along other axes it is a vector. `sign` may be NULL if all are 1. */
typedef struct sph_outer {
  const double *values, *weights, *sign;
  int64_t line_stride, node_stride, slot_stride;
  bool by_line;
} sph_outer;

/* The lane of the batch's last cell. */
SPH_INLINE int64_t last_lane(const sph_batch *batch) {
  return sph_imin(batch->system->dg->grid.axes[SPH_X].cells - batch->cell[SPH_X], SPH_LANES) - 1;
}

SPH_INLINE sph_outer find_outer(const sph_batch *batch, int axis, int side) {
  const sph_system *const system = batch->system;
  const sph_grid *const grid = &system->dg->grid;
  const int64_t own = batch->cell[axis];
  const int64_t lane = axis == SPH_X && side ? last_lane(batch) : 0;
  const sph_outer_rule rule = sph_outer_rule_of(
      system->dg, axis, side, own + (side ? lane + 1 : -1), batch->parts & SPH_FORCING);
  const int64_t node_size = batch->modes * SPH_LANES;
  sph_outer outer = {(const double *)batch->in + lane,
                     rule.weights,
                     rule.keeps == SPH_KEEP_ALL ? NULL : system->plan.kept[rule.keeps],
                     node_size,
                     grid->axes[axis].node_stride * node_size,
                     SPH_LANES,
                     false};
  if (rule.origin == SPH_BEYOND_NEIGHBOUR) {
    const int64_t steps = axis == SPH_X ? rule.cell / SPH_LANES - own / SPH_LANES : rule.cell - own;
    outer.values = (const double *)batch->in + (axis == SPH_X ? rule.cell % SPH_LANES : 0) +
                   steps * grid->axes[axis].batch_stride * grid->nodes * node_size;
  } else if (rule.origin == SPH_BEYOND_GHOSTS) {
    outer.values = sph_batch_ghosts(&system->halo, axis, side, batch->index);
    outer.slot_stride = axis == SPH_X ? 1 : SPH_LANES;
    outer.line_stride = batch->modes * outer.slot_stride;
    outer.node_stride = 0;
    outer.by_line = true;
  }
  return outer;
}

/* The first value beyond one line. */
SPH_INLINE const double *outer_line(const sph_outer *outer, int line, int first_node) {
  return outer->values + (outer->by_line ? line : first_node) * outer->line_stride;
}

/* The sum of a line's values, which lie `stride` apart, with the given weights. */
SPH_INLINE vec weigh_apart(int nodes, const double *weights, const vec *values, int64_t stride) {
  vec sum = weights[0] * values[0];
  SPH_UNROLL
  for (int r = 1; r < nodes; r++)
    sum += weights[r] * values[r * stride];
  return sum;
}

SPH_INLINE vec weigh(int nodes, const double *weights, const vec *values) {
  return weigh_apart(nodes, weights, values, 1);
}

SPH_INLINE vec outer_vector(int nodes, const sph_outer *outer, const double *line, int64_t slot) {
  const double *const values = line + slot * SPH_LANES;
  vec sum = outer->weights[0] * *(const vec *)values;
  SPH_UNROLL
  for (int r = 1; r < nodes; r++)
    sum += outer->weights[r] * *(const vec *)(values + r * outer->node_stride);
  return outer->sign ? outer->sign[slot] * sum : sum;
}

SPH_INLINE double outer_scalar(int nodes, const sph_outer *outer, const double *line,
                               int64_t slot) {
  const double *const values = line + slot * outer->slot_stride;
  double sum = outer->weights[0] * values[0];
  SPH_UNROLL
  for (int r = 1; r < nodes; r++)
    sum += outer->weights[r] * values[r * outer->node_stride];
  return outer->sign ? outer->sign[slot] * sum : sum;
}

/* sums[c] = the row times the vectors values[column * slot_stride + c * column_stride]. */
SPH_INLINE void multiply_row(int columns, const sph_sparse *matrix, int64_t row, const vec *values,
                             int64_t slot_stride, int64_t column_stride, vec *sums) {
  SPH_UNROLL
  for (int c = 0; c < columns; c++)
    sums[c] = (vec){0};
  const sph_entry *const end = matrix->entries + matrix->start[row + 1];
  for (const sph_entry *entry = matrix->entries + matrix->start[row]; entry < end; entry++) {
    const vec *const source = values + entry->column * slot_stride;
    SPH_UNROLL
    for (int c = 0; c < columns; c++)
      sums[c] += entry->value * source[c * column_stride];
  }
}

SPH_INLINE const vec *coefficients(const sph_batch *batch, const sph_samples *samples,
                                   int component, int level) {
  return (const vec *)sph_coefficients(batch->system, samples, component, batch->place, level);
}
