/* What the kernels share: one batch's place, its neighbours, and sparse rows. */
#pragma once

#include "base/simd.h"
#include "dg/kernels/kernels.h"

typedef struct sph_batch {
  const sph_operator *op;
  const sph_request *request;
  int64_t index, space, slab;
  int64_t cell[SPH_AXES]; /* of the first lane */
  int64_t modes;
  const vec *in;
  vec *out;
  vec *scratch;
} sph_batch;

/* The state beyond a face is sign[slot] times the sum over r of weights[r] times
 * values[start * line_stride + r * node_stride + slot * slot_stride], where `start` is the line's
 * first node, or its number if `by_line`. That covers neighbours and every kind of boundary. Along
 * x it is a single cell's state; along other axes it is a vector. */
typedef struct sph_outer {
  const double *values, *weights, *sign;
  int64_t line_stride, node_stride, slot_stride;
  bool by_line;
} sph_outer;

void SPH_ISA(sph_find_outer)(const sph_batch *batch, int axis, sph_outer outer[2]);

/* The first value beyond one line. */
SPH_INLINE const double *outer_line(const sph_outer *outer, int line, int first_node) {
  return outer->values + (outer->by_line ? line : first_node) * outer->line_stride;
}

SPH_INLINE vec outer_vector(int nodes, const sph_outer *outer, const double *line, int64_t slot) {
  const double *const values = line + slot * SPH_LANES;
  vec sum = outer->weights[0] * *(const vec *)values;
  SPH_UNROLL
  for (int r = 1; r < nodes; r++)
    sum += outer->weights[r] * *(const vec *)(values + r * outer->node_stride);
  return outer->sign[slot] * sum;
}

/* The sum of a line's values with the given weights. */
SPH_INLINE vec weigh(int nodes, const double *weights, const vec *values) {
  vec sum = weights[0] * values[0];
  SPH_UNROLL
  for (int r = 1; r < nodes; r++)
    sum += weights[r] * values[r];
  return sum;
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

SPH_INLINE const vec *field_values(const sph_batch *batch, const sph_samples *samples,
                                   int component) {
  return (const vec *)sph_background_values(&batch->op->background, samples, component,
                                            batch->space);
}

SPH_INLINE const vec *field_rates(const sph_batch *batch, const sph_samples *samples, int level) {
  return (const vec *)sph_background_rates(&batch->op->background, samples, batch->space,
                                           batch->slab, level);
}

SPH_INLINE const sph_particle *batch_particles(const sph_batch *batch) {
  return batch->op->background.kinematics.nodes +
         batch->slab * batch->op->dg->grid.axes[SPH_P].nodes;
}

/* Overwrites one level of `out` with the shift, the stiff terms and the source. */
void SPH_ISA(sph_set_local)(const sph_batch *batch, int level);

/* Adds advection along a spatial axis to one level. */
void SPH_ISA(sph_add_advection)(const sph_batch *batch, int axis, int level,
                                const sph_outer outer[2]);

void SPH_ISA(sph_add_momentum)(const sph_batch *batch);

/* Adds radiation reaction and the user's gain of momentum. */
void SPH_ISA(sph_add_losses)(const sph_batch *batch);

/* The time correction at one node: M = 1 + the sum over the axes of drift times cosine. */
typedef struct sph_correction {
  vec drift[3];
  const sph_sparse *cosine[3];
  int axes;
  double size; /* bounds the eigenvalues of M - 1 in all lanes, and is below 1 */
} sph_correction;

sph_correction SPH_ISA(sph_find_correction)(const sph_batch *batch, int level, int node);

/* One row of M - 1 times a node's values. */
SPH_INLINE vec correction_row(const sph_correction *correction, int64_t slot, const vec *values) {
  vec sum = {0};
  for (int a = 0; a < correction->axes; a++) {
    vec product;
    multiply_row(1, correction->cosine[a], slot, values, 1, 0, &product);
    sum += correction->drift[a] * product;
  }
  return sum;
}

/* Completes `out` with the time correction's share of the shift, and divides by M if asked to. */
void SPH_ISA(sph_correct_time)(const sph_batch *batch, int level);

void SPH_ISA(sph_relax)(const sph_batch *batch, int level);

/* One line's two spatial faces. */
typedef struct sph_faces {
  const sph_operator *op;
  int axis;
  double speed;
  double drift;  /* at least the largest inward flow in any lane */
  vec inward[2]; /* the flow into the cell */
} sph_faces;

/* Turns the jumps, as [slot][side], into the inflow part of n.beta times them. */
void SPH_ISA(sph_apply_flux)(const sph_faces *faces, const vec *jumps, vec *fluxes);
