/* Dense copies of the matrices, their products and their eigensystems, for users. */
#include "expansion/eigen.h"
#include "expansion/expansion.h"
#include "expansion/ladder.h"
#include "expansion/modes.h"

#include <stdlib.h>
#include <string.h>

#define SCOPED_SPARSE __attribute__((cleanup(sph_sparse_free)))

static sapphire_status multiply_by(int lmax, sapphire_matrix which, sph_sparse *product) {
  SCOPED_SPARSE sph_sparse left = *product;
  SCOPED_SPARSE sph_sparse right = {0};
  *product = (sph_sparse){0};
  SPH_TRY(sph_ladder_matrix(lmax, which, &right));
  return sph_sparse_sum_products(1, &(sph_summand){1, &left, &right}, product);
}

static sapphire_status dense_product(int lmax, int count, const sapphire_matrix *factors,
                                     double *matrix) {
  for (int i = 0; i < count; i++)
    SPH_REQUIRE((unsigned)factors[i] <= SAPPHIRE_MATRIX_C, "%d is not a sapphire_matrix",
                (int)factors[i]);
  const int reach = lmax + count / 2; /* each factor moves l by at most one */
  SCOPED_SPARSE sph_sparse product = {0};
  SPH_TRY(sph_ladder_matrix(reach, factors[0], &product));
  for (int i = 1; i < count; i++)
    SPH_TRY(multiply_by(reach, factors[i], &product));
  const int64_t size = sph_mode_count(lmax);
  memset(matrix, 0, (size_t)(size * size) * sizeof *matrix);
  for (int64_t row = 0; row < size; row++)
    for (int64_t e = product.start[row]; e < product.start[row + 1]; e++)
      if (product.entries[e].column < size)
        matrix[row * size + product.entries[e].column] = product.entries[e].value;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_expansion_get_matrix(const sapphire_expansion *expansion,
                                              sapphire_matrix which, double *matrix) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(matrix);
  return dense_product(expansion->lmax, 1, &which, matrix);
}

sapphire_status sapphire_expansion_get_product(const sapphire_expansion *expansion, int count,
                                               const sapphire_matrix *factors, double *matrix) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(factors);
  SPH_REQUIRE_POINTER(matrix);
  SPH_REQUIRE(count >= 1 && count <= 8, "count = %d must lie between 1 and 8", count);
  return dense_product(expansion->lmax, count, factors, matrix);
}

typedef struct eigenpair {
  double value;
  int block, k;
} eigenpair;

static int by_value(const void *first, const void *second) {
  const eigenpair *const a = first;
  const eigenpair *const b = second;
  return a->value != b->value ? (a->value > b->value ? 1 : -1) : a->block - b->block;
}

static void expand_vector(const sph_eigensystem *system, eigenpair pair, int size, double *vector) {
  const sph_blocks *const blocks = &system->blocks;
  const int64_t width = sph_block_size(blocks, pair.block);
  memset(vector, 0, (size_t)size * sizeof *vector);
  for (int i = 0; i < width; i++)
    vector[blocks->members[blocks->start[pair.block] + i]] =
        system->vectors[blocks->square[pair.block] + pair.k * width + i];
}

sapphire_status sapphire_expansion_get_eigensystem(const sapphire_expansion *expansion,
                                                   sapphire_matrix which, double *values,
                                                   double *vectors) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(expansion);
  SPH_REQUIRE_POINTER(values);
  SPH_REQUIRE((unsigned)which <= SAPPHIRE_MATRIX_A_Z, "which = %d must be one of the A matrices",
              (int)which);
  SCOPED_SPARSE sph_sparse matrix = {0};
  __attribute__((cleanup(sph_eigensystem_free))) sph_eigensystem system = {0};
  SPH_SCOPED eigenpair *pairs = NULL;
  SPH_TRY(sph_ladder_matrix(expansion->lmax, which, &matrix));
  SPH_TRY(sph_eigensystem_create(&matrix, &system));
  SPH_TRY(SPH_ALLOCATE(pairs, matrix.rows));
  for (int block = 0, i = 0; block < system.blocks.count; block++)
    for (int k = 0; k < sph_block_size(&system.blocks, block); k++, i++)
      pairs[i] = (eigenpair){system.values[i], block, k};
  qsort(pairs, (size_t)matrix.rows, sizeof *pairs, by_value);
  for (int64_t i = 0; i < matrix.rows; i++) {
    values[i] = pairs[i].value;
    if (vectors)
      expand_vector(&system, pairs[i], matrix.rows, vectors + i * matrix.rows);
  }
  return SAPPHIRE_OK;
}
