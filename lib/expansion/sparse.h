/* Sparse matrices over modes, stored by rows. */
#pragma once

#include "base/assert.h"
#include "base/memory.h"

typedef struct sph_entry {
  double value;
  int64_t column;
} sph_entry;

/* A square matrix. Row i holds entries[start[i]] up to entries[start[i + 1]], in any order, and
 * start[0] is 0. A zeroed struct can be freed. */
typedef struct sph_sparse {
  int rows;
  int64_t capacity; /* of the entries */
  int64_t *start;
  sph_entry *entries;
} sph_sparse;

/* Whether all rows are filled as above, with finite values in columns that exist. */
bool sph_sparse_is_valid(const sph_sparse *matrix);

/* Creates an empty matrix, to be filled row by row in order with sph_sparse_append(). */
sapphire_status sph_sparse_create(int rows, int64_t capacity, sph_sparse *matrix);
void sph_sparse_free(sph_sparse *matrix);

static inline void sph_sparse_begin_row(sph_sparse *matrix, int row) {
  matrix->start[row + 1] = matrix->start[row];
}

static inline void sph_sparse_append(sph_sparse *matrix, int row, int64_t column, double value) {
  SPH_ASSERT(row >= 0 && row < matrix->rows && matrix->start[row + 1] < matrix->capacity);
  matrix->entries[matrix->start[row + 1]++] = (sph_entry){value, column};
}

static inline int64_t sph_sparse_count(const sph_sparse *matrix) {
  return matrix->start[matrix->rows];
}

/* One summand of sph_sparse_sum_products(). */
typedef struct sph_summand {
  double factor;
  const sph_sparse *left, *right;
} sph_summand;

/* The sum of products of square matrices of one size, without the entries that cancel. */
sapphire_status sph_sparse_sum_products(int count, const sph_summand *products, sph_sparse *sum);

/* Keeps the rows listed in `rows` and renumbers the columns by `columns`, where -1 drops one. */
sapphire_status sph_sparse_select(const sph_sparse *matrix, int count, const int *rows,
                                  const int *columns, sph_sparse *selected);

/* Adds factor * matrix to a column-major block whose columns lie `stride` apart. */
static inline void sph_sparse_add_to(const sph_sparse *matrix, double factor, double *block,
                                     int64_t stride) {
  if (factor == 0)
    return;
  for (int row = 0; row < matrix->rows; row++)
    for (int64_t e = matrix->start[row]; e < matrix->start[row + 1]; e++)
      block[matrix->entries[e].column * stride + row] += factor * matrix->entries[e].value;
}
