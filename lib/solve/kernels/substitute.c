/* Forward and backward substitution through stored fronts. */
#include "solve/kernels/exchange.h"

/* Columns are stored without padding, so the lanes beyond `rows` hold leftovers. */
SPH_INLINE void multiply_short(int vectors, const double *matrix, int64_t rows, int columns,
                               const int *ids, const double *vector, vec *result) {
  vec sums[4] = {{0}};
  for (int c = 0; c < columns; c++) {
    SPH_UNROLL
    for (int v = 0; v < vectors; v++)
      sums[v] += vector[ids[c]] * ((const vec *)(matrix + c * rows))[v];
  }
  SPH_UNROLL
  for (int v = 0; v < vectors; v++)
    result[v] = sums[v];
}

static void multiply_tall(const double *matrix, int64_t rows, int columns, const int *ids,
                          const double *vector, vec *result) {
  const int64_t vectors = (rows + SPH_LANES - 1) / SPH_LANES;
  for (int64_t v = 0; v < vectors; v++)
    result[v] = (vec){0};
  for (int c = 0; c < columns; c += 4) {
    const vec *source[4];
    double factor[4];
    for (int i = 0; i < 4; i++) {
      source[i] = (const vec *)(matrix + (c + i < columns ? c + i : c) * rows);
      factor[i] = c + i < columns ? vector[ids[c + i]] : 0;
    }
    for (int64_t v = 0; v < vectors; v++)
      result[v] += factor[0] * source[0][v] + factor[1] * source[1][v] + factor[2] * source[2][v] +
                   factor[3] * source[3][v];
  }
}

/* result = matrix times the entries of `vector` that `ids` names. */
SPH_INLINE void multiply(const double *matrix, int64_t rows, int columns, const int *ids,
                         const double *vector, double *result) {
  const int64_t vectors = (rows + SPH_LANES - 1) / SPH_LANES;
  if (vectors == 1)
    multiply_short(1, matrix, rows, columns, ids, vector, (vec *)result);
  else if (vectors == 2)
    multiply_short(2, matrix, rows, columns, ids, vector, (vec *)result);
  else if (vectors == 3)
    multiply_short(3, matrix, rows, columns, ids, vector, (vec *)result);
  else
    multiply_tall(matrix, rows, columns, ids, vector, (vec *)result);
}

static void forward(const sph_fronts *fronts, double *vector, double *work) {
  const sph_front_shape *const shapes = fronts->shapes.data;
  const int *ids = fronts->ids.data;
  const double *numbers = fronts->numbers.data;
  for (int64_t f = 0; f < fronts->count; f++) {
    const sph_front_shape shape = shapes[f];
    const int *const row_ids = ids + shape.unknowns;
    multiply(numbers, shape.unknowns + shape.outputs, shape.unknowns, ids, vector, work);
    for (int row = 0; row < shape.unknowns; row++)
      vector[row_ids[row]] = work[row];
    for (int row = shape.unknowns; row < shape.unknowns + shape.outputs; row++)
      vector[row_ids[row]] += work[row];
    ids += sph_front_id_count(shape);
    numbers += sph_front_number_count(fronts, shape);
  }
}

static void backward(const sph_fronts *fronts, double *vector, double *work) {
  const sph_front_shape *const shapes = fronts->shapes.data;
  int64_t id_end = fronts->id_count;
  int64_t number_end = fronts->number_count;
  for (int64_t f = fronts->count - 1; f >= 0; f--) {
    const sph_front_shape shape = shapes[f];
    const int *const inputs = (const int *)fronts->ids.data + id_end - shape.inputs;
    const int *const row_ids = inputs - shape.outputs - shape.unknowns;
    multiply((const double *)fronts->numbers.data + number_end -
                 (int64_t)shape.unknowns * shape.inputs,
             shape.unknowns, shape.inputs, inputs, vector, work);
    for (int row = 0; row < shape.unknowns; row++)
      vector[row_ids[row]] += work[row];
    id_end -= sph_front_id_count(shape);
    number_end -= sph_front_number_count(fronts, shape);
  }
}

const sph_front_table SPH_ISA(sph_front_kernels) = {SPH_ISA(sph_exchange), SPH_ISA(sph_reduce),
                                                    forward, backward};
