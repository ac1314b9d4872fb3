/* Sums, products and selections of sparse matrices. */
#include "expansion/sparse.h"

#include <math.h>

bool sph_sparse_is_valid(const sph_sparse *matrix) {
  bool valid = matrix->start[0] == 0 && sph_sparse_count(matrix) <= matrix->capacity;
  for (int row = 0; valid && row < matrix->rows; row++)
    valid = matrix->start[row] <= matrix->start[row + 1];
  for (int64_t e = 0; valid && e < sph_sparse_count(matrix); e++) {
    const sph_entry entry = matrix->entries[e];
    valid = entry.column >= 0 && entry.column < matrix->rows && isfinite(entry.value);
  }
  return valid;
}

sapphire_status sph_sparse_create(int rows, int64_t capacity, sph_sparse *matrix) {
  *matrix = (sph_sparse){.rows = rows, .capacity = capacity};
  SPH_TRY(SPH_ALLOCATE(matrix->start, rows + 1));
  return SPH_ALLOCATE(matrix->entries, capacity);
}

void sph_sparse_free(sph_sparse *matrix) {
  sph_free(matrix->start);
  sph_free(matrix->entries);
  *matrix = (sph_sparse){0};
}

static int64_t count_terms(const sph_summand *product) {
  int64_t terms = 0;
  for (int64_t e = 0; e < sph_sparse_count(product->left); e++) {
    const int64_t *const middle = &product->right->start[product->left->entries[e].column];
    terms += middle[1] - middle[0];
  }
  return terms;
}

static void accumulate(sph_sparse *sum, int row, int64_t column, double value) {
  for (int64_t e = sum->start[row]; e < sum->start[row + 1]; e++)
    if (sum->entries[e].column == column) {
      sum->entries[e].value += value;
      return;
    }
  sph_sparse_append(sum, row, column, value);
}

/* Returns the largest term, which sets the row's round-off. */
static double add_product_row(const sph_summand *product, int row, sph_sparse *sum) {
  const sph_sparse *const left = product->left;
  const sph_sparse *const right = product->right;
  double largest = 0;
  for (int64_t e = left->start[row]; e < left->start[row + 1]; e++) {
    const sph_entry first = left->entries[e];
    for (int64_t f = right->start[first.column]; f < right->start[first.column + 1]; f++) {
      const double term = product->factor * first.value * right->entries[f].value;
      accumulate(sum, row, right->entries[f].column, term);
      largest = fmax(largest, fabs(term));
    }
  }
  return largest;
}

static void drop_cancelled(sph_sparse *sum, int row, double round_off) {
  int64_t kept = sum->start[row];
  for (int64_t e = kept; e < sum->start[row + 1]; e++)
    if (fabs(sum->entries[e].value) > round_off)
      sum->entries[kept++] = sum->entries[e];
  sum->start[row + 1] = kept;
}

sapphire_status sph_sparse_sum_products(int count, const sph_summand *products, sph_sparse *sum) {
  int64_t capacity = 0;
  for (int i = 0; i < count; i++)
    capacity += count_terms(&products[i]);
  SPH_TRY(sph_sparse_create(products[0].left->rows, capacity, sum));
  for (int row = 0; row < sum->rows; row++) {
    sph_sparse_begin_row(sum, row);
    double largest = 0;
    for (int i = 0; i < count; i++)
      largest = fmax(largest, add_product_row(&products[i], row, sum));
    drop_cancelled(sum, row, 2e-15 * largest);
  }
  SPH_ASSERT(sph_sparse_is_valid(sum));
  return SAPPHIRE_OK;
}

sapphire_status sph_sparse_select(const sph_sparse *matrix, int count, const int *rows,
                                  const int *columns, sph_sparse *selected) {
  int64_t capacity = 0;
  for (int row = 0; row < count; row++)
    capacity += matrix->start[rows[row] + 1] - matrix->start[rows[row]];
  SPH_TRY(sph_sparse_create(count, capacity, selected));
  for (int row = 0; row < count; row++) {
    sph_sparse_begin_row(selected, row);
    for (int64_t e = matrix->start[rows[row]]; e < matrix->start[rows[row] + 1]; e++) {
      const sph_entry entry = matrix->entries[e];
      if (columns[entry.column] >= 0)
        sph_sparse_append(selected, row, columns[entry.column], entry.value);
    }
  }
  SPH_ASSERT(sph_sparse_is_valid(selected));
  return SAPPHIRE_OK;
}
