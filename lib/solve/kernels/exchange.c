/* Gauss-Jordan exchange with partial pivoting. Rows are never swapped, only marked as used. Halving
 * the unknowns recursively puts nearly all of the work into matrix products. */
#include "solve/kernels/exchange.h"

#include "base/numeric.h"
#include "base/threads.h"

enum { TILE_VECTORS = 3, TILE_COLUMNS = SPH_LANES == 8 ? 8 : 4, NARROW = 8 };

typedef struct span {
  int begin, end;
} span;

static double *column_of(const sph_front *d, int column) {
  return d->values + column * d->stride;
}

static int64_t row_vectors(const sph_front *d) {
  return (d->shape.unknowns + d->shape.outputs + SPH_LANES - 1) / SPH_LANES;
}

/* The work space starts with a weight per row, 1 while it may still be a pivot row, and then each
 * unknown's largest entry before elimination. */
SPH_INLINE double largest_free(const sph_front *d, const double *column) {
  vec largest = {0};
  for (int row = 0; row < d->shape.unknowns; row += SPH_LANES)
    largest =
        vec_max(vec_abs(*(const vec *)(column + row)) * *(const vec *)(d->work + row), largest);
  return vec_largest(largest);
}

SPH_INLINE int take_pivot_row(const sph_front *d, int unknown) {
  const double *const column = column_of(d, unknown);
  const double largest = largest_free(d, column);
  if (!(largest > (d->is_thick ? 0 : 1e-12) * d->work[d->stride + unknown]))
    return -1;
  int row = 0;
  while (fabs(column[row]) * d->work[row] != largest)
    row++;
  d->work[row] = 0;
  return d->pivot_row[unknown] = row;
}

/* Exchanges the `pivots` one by one, and updates the `columns`, which include them. Zeroing the
 * pivot row is done in registers: a scalar store just before a vector load would stall it. */
static bool exchange_narrow(const sph_front *d, span pivots, span columns) {
  const int64_t vectors = row_vectors(d);
  for (int unknown = pivots.begin; unknown < pivots.end; unknown++) {
    const int row = take_pivot_row(d, unknown);
    if (row < 0)
      return false;
    const int64_t home = row / SPH_LANES;
    const vec_mask lane = (vec_mask)(vec_lane_numbers() == row % SPH_LANES);
    vec *const pivot = (vec *)column_of(d, unknown);
    const double inverse = 1 / column_of(d, unknown)[row];
    const vec at_home = inverse * vec_select(lane, vec_splat(1), pivot[home]);
    for (int64_t v = 0; v < vectors; v++)
      pivot[v] *= inverse;
    pivot[home] = at_home;
    for (int column = columns.begin; column < columns.end; column++) {
      const double factor = column_of(d, column)[row];
      if (column == unknown || factor == 0)
        continue;
      vec *const target = (vec *)column_of(d, column);
      const vec kept = vec_select(lane, (vec){0}, target[home]);
      for (int64_t v = 0; v < vectors; v++)
        target[v] -= factor * pivot[v];
      target[home] = kept - factor * at_home;
    }
  }
  return true;
}

typedef struct product {
  const double *left; /* `depth` columns, `left_stride` apart */
  int64_t left_stride;
  const double *right; /* [depth][TILE_COLUMNS] */
  int depth, columns;
  double *target;
  int64_t stride;
} product;

SPH_INLINE void subtract_tile(int vectors, const product *p) {
  vec sums[TILE_COLUMNS][TILE_VECTORS] = {{{0}}};
  for (int64_t k = 0; k < p->depth; k++) {
    const vec *const left = (const vec *)(p->left + k * p->left_stride);
    SPH_UNROLL
    for (int c = 0; c < TILE_COLUMNS; c++) {
      SPH_UNROLL
      for (int v = 0; v < vectors; v++)
        sums[c][v] += left[v] * p->right[k * TILE_COLUMNS + c];
    }
  }
  SPH_UNROLL
  for (int c = 0; c < TILE_COLUMNS; c++)
    if (c < p->columns) {
      SPH_UNROLL
      for (int v = 0; v < vectors; v++)
        ((vec *)(p->target + c * p->stride))[v] -= sums[c][v];
    }
}

static __attribute__((noinline)) void subtract_product(int64_t vectors, const product *p) {
  if (vectors == TILE_VECTORS)
    subtract_tile(TILE_VECTORS, p);
  else if (vectors == 2)
    subtract_tile(2, p);
  else
    subtract_tile(1, p);
}

/* Moves the pivot rows of some columns to `rows`, as [tile][pivot][TILE_COLUMNS]. */
static void take_pivot_rows(const sph_front *d, span pivots, span columns, double *rows) {
  const int64_t depth = pivots.end - pivots.begin;
  const int *const pivot_row = d->pivot_row + pivots.begin;
  for (int c = 0; c < sph_ceil_div(columns.end - columns.begin, TILE_COLUMNS) * TILE_COLUMNS; c++) {
    double *const taken = rows + c / TILE_COLUMNS * depth * TILE_COLUMNS + c % TILE_COLUMNS;
    const bool padding = columns.begin + c >= columns.end;
    double *const column = column_of(d, padding ? 0 : columns.begin + c);
    for (int64_t k = 0; k < depth && padding; k++)
      taken[k * TILE_COLUMNS] = 0;
    for (int64_t k = 0; k < depth && !padding; k++) {
      taken[k * TILE_COLUMNS] = column[pivot_row[k]];
      column[pivot_row[k]] = 0;
    }
  }
}

/* Columns far apart would evict each other from the cache; a packed copy does not. */
static void pack_left(product *p, int64_t vectors, double *packed) {
  for (int64_t k = 0; k < p->depth; k++)
    for (int64_t v = 0; v < vectors; v++)
      ((vec *)packed)[k * vectors + v] = ((const vec *)(p->left + k * p->left_stride))[v];
  p->left = packed;
  p->left_stride = vectors * SPH_LANES;
}

static void update_chunk(const sph_front *d, span pivots, span columns, double *work) {
  const int depth = pivots.end - pivots.begin;
  double *const rows = work + 24 * (int64_t)SPH_FRONT_DEPTH;
  take_pivot_rows(d, pivots, columns, rows);
  for (int k = 0; k < depth; k += SPH_FRONT_DEPTH)
    for (int64_t v = 0; v < row_vectors(d); v += TILE_VECTORS) {
      const int64_t vectors = sph_imin(TILE_VECTORS, row_vectors(d) - v);
      product p = {.left = column_of(d, pivots.begin + k) + v * SPH_LANES,
                   .left_stride = d->stride,
                   .depth = (int)sph_imin(SPH_FRONT_DEPTH, depth - k),
                   .stride = d->stride};
      if (d->stride > 256 && columns.end - columns.begin > 2 * TILE_COLUMNS)
        pack_left(&p, vectors, work);
      for (int c = columns.begin; c < columns.end; c += TILE_COLUMNS) {
        p.right = rows + (int64_t)(c - columns.begin) * depth + (int64_t)k * TILE_COLUMNS;
        p.columns = columns.end - c;
        p.target = column_of(d, c) + v * SPH_LANES;
        subtract_product(vectors, &p);
      }
    }
}

typedef struct update {
  const sph_front *front;
  span pivots, columns;
} update;

static void update_tiles(void *context, int64_t begin, int64_t end, int thread) {
  const update *const u = context;
  const sph_front *const d = u->front;
  const int last = (int)sph_imin(u->columns.end, u->columns.begin + end * TILE_COLUMNS);
  for (int c = u->columns.begin + (int)begin * TILE_COLUMNS; c < last; c += SPH_FRONT_CHUNK)
    update_chunk(d, u->pivots, (span){c, (int)sph_imin(c + SPH_FRONT_CHUNK, last)},
                 d->work + 2 * d->stride + thread * sph_front_thread_work(d->shape));
}

/* Applies exchanges that were made within the `pivots` to other columns. */
static void update_columns(const sph_front *d, span pivots, span columns) {
  update u = {d, pivots, columns};
  const int64_t width = columns.end - columns.begin;
  const int64_t tiles = sph_ceil_div(width, TILE_COLUMNS);
  if (d->threads > 1 && width * (pivots.end - pivots.begin) * d->stride > 100000)
    sph_share(d->threads, tiles, update_tiles, &u);
  else
    update_tiles(&u, 0, tiles, 0);
}

static bool exchange_span(const sph_front *d, span pivots) {
  const int width = pivots.end - pivots.begin;
  if (width <= NARROW)
    return exchange_narrow(d, pivots, pivots);
  const span left = {pivots.begin, pivots.begin + (width / 2 + NARROW - 1) / NARROW * NARROW};
  const span right = {left.end, pivots.end};
  if (!exchange_span(d, left))
    return false;
  update_columns(d, left, right);
  if (!exchange_span(d, right))
    return false;
  update_columns(d, right, left);
  return true;
}

bool SPH_ISA(sph_exchange)(const sph_front *front) {
  const span unknowns = {0, front->shape.unknowns};
  const span inputs = {unknowns.end, unknowns.end + front->shape.inputs};
  for (int row = 0; row < unknowns.end; row += SPH_LANES)
    *(vec *)(front->work + row) =
        vec_select((vec_mask)(vec_lane_numbers() < unknowns.end - row), vec_splat(1), (vec){0});
  for (int unknown = 0; unknown < unknowns.end; unknown++)
    front->work[front->stride + unknown] = largest_free(front, column_of(front, unknown));
  if (unknowns.end <= NARROW)
    return exchange_narrow(front, unknowns, (span){0, inputs.end});
  if (!exchange_span(front, unknowns))
    return false;
  update_columns(front, unknowns, inputs);
  return true;
}
