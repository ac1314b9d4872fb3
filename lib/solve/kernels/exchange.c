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

/* Exchanges the `pivots` one by one, and updates the `columns`, which include them; those before a
 * pivot only if it `looks_back`. Zeroing the
 * pivot row is done in registers: a scalar store just before a vector load would stall it. */
static bool exchange_narrow(const sph_front *d, span pivots, span columns, bool looks_back) {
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
    for (int column = looks_back ? columns.begin : unknown; column < columns.end; column++) {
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

/* Exchanges that were made within the `pivots`, for other columns. */
typedef struct update {
  const sph_front *front;
  span pivots, columns;
  /* Only the outputs' rows follow, from pivot rows that have their final values already. */
  bool of_outputs;
} update;

/* Moves the pivot rows of some columns to `rows`, as [tile][pivot][TILE_COLUMNS]. */
static void take_pivot_rows(const update *u, span columns, double *rows) {
  const int64_t depth = u->pivots.end - u->pivots.begin;
  const int *const pivot_row = u->front->pivot_row + u->pivots.begin;
  for (int c = 0; c < sph_ceil_div(columns.end - columns.begin, TILE_COLUMNS) * TILE_COLUMNS; c++) {
    double *const taken = rows + c / TILE_COLUMNS * depth * TILE_COLUMNS + c % TILE_COLUMNS;
    const bool padding = columns.begin + c >= columns.end;
    double *const column = column_of(u->front, padding ? 0 : columns.begin + c);
    if (padding || u->of_outputs)
      for (int64_t k = 0; k < depth; k++)
        taken[k * TILE_COLUMNS] = padding ? 0 : -column[pivot_row[k]];
    else
      for (int64_t k = 0; k < depth; k++) {
        taken[k * TILE_COLUMNS] = column[pivot_row[k]];
        column[pivot_row[k]] = 0;
      }
  }
}

SPH_INLINE bool is_blank(const double *values, int64_t vectors) {
  vec sum = {0};
  for (int64_t v = 0; v < vectors; v++)
    sum += vec_abs(((const vec *)values)[v]);
  return vec_largest(sum) == 0;
}

/* What is left of `depth` lines without the blank ones at both ends. A cell's nodes and a box's
 * faces are coupled in blocks, so that a third of the products have a factor of zero. */
SPH_INLINE span trim(const double *lines, int64_t stride, int64_t vectors, int depth) {
  span filled = {0, depth};
  while (filled.begin < depth && is_blank(lines + filled.begin * stride, vectors))
    filled.begin++;
  while (filled.end > filled.begin && is_blank(lines + (filled.end - 1) * stride, vectors))
    filled.end--;
  return filled;
}

/* The left factor of a row of tiles. */
typedef struct strip {
  const double *values;
  int64_t stride, vectors;
  span filled;
} strip;

/* Columns far apart would evict each other from the cache; a packed copy does not. */
static void pack_strip(strip *left, double *packed) {
  for (int64_t k = left->filled.begin; k < left->filled.end; k++) {
    const vec *const from = (const vec *)(left->values + k * left->stride);
    SPH_UNROLL
    for (int64_t v = 0; v < TILE_VECTORS; v++)
      ((vec *)packed)[k * TILE_VECTORS + v] = from[v < left->vectors ? v : 0];
  }
  left->values = packed;
  left->stride = (int64_t)TILE_VECTORS * SPH_LANES;
}

/* Subtracts the product with some of the pivots, whose rows for the first tile start at `rows`. */
static void update_layer(const update *u, span pivots, span columns, const double *rows,
                         double *packed) {
  const sph_front *const d = u->front;
  const int depth = pivots.end - pivots.begin;
  const int64_t tiles = sph_ceil_div(columns.end - columns.begin, TILE_COLUMNS);
  const int64_t tile_size = (int64_t)(u->pivots.end - u->pivots.begin) * TILE_COLUMNS;
  const bool is_large = d->stride > 32 && tiles > 2;
  span filled[SPH_FRONT_CHUNK / TILE_COLUMNS];
  for (int64_t t = 0; t < tiles; t++)
    filled[t] = is_large ? trim(rows + t * tile_size, TILE_COLUMNS, TILE_COLUMNS / SPH_LANES, depth)
                         : (span){0, depth};
  for (int64_t v = u->of_outputs ? sph_ceil_div(d->shape.unknowns, SPH_LANES) : 0;
       v < row_vectors(d); v += TILE_VECTORS) {
    strip left = {column_of(d, pivots.begin) + v * SPH_LANES, d->stride,
                  sph_imin(TILE_VECTORS, row_vectors(d) - v), (span){0, depth}};
    if (is_large)
      left.filled = trim(left.values, left.stride, left.vectors, depth);
    if (is_large && d->stride > 256)
      pack_strip(&left, packed);
    for (int t = 0; t < tiles; t++) {
      const int64_t first = sph_imax(left.filled.begin, filled[t].begin);
      const int c = columns.begin + t * TILE_COLUMNS;
      const product p = {.left = left.values + first * left.stride,
                         .left_stride = left.stride,
                         .right = rows + t * tile_size + first * TILE_COLUMNS,
                         .depth = (int)(sph_imin(left.filled.end, filled[t].end) - first),
                         .columns = columns.end - c,
                         .target = column_of(d, c) + v * SPH_LANES,
                         .stride = d->stride};
      if (p.depth > 0)
        subtract_product(left.vectors, &p);
    }
  }
}

static void update_tiles(void *context, int64_t begin, int64_t end, int thread) {
  const update *const u = context;
  const sph_front *const d = u->front;
  double *const packed = d->work + 2 * d->stride + thread * sph_front_thread_work(d->shape);
  double *const rows = packed + 24 * (int64_t)SPH_FRONT_DEPTH;
  const int last = (int)sph_imin(u->columns.end, u->columns.begin + end * TILE_COLUMNS);
  for (int c = u->columns.begin + (int)begin * TILE_COLUMNS; c < last; c += SPH_FRONT_CHUNK) {
    const span columns = {c, (int)sph_imin(c + SPH_FRONT_CHUNK, last)};
    take_pivot_rows(u, columns, rows);
    for (int k = u->pivots.begin; k < u->pivots.end; k += SPH_FRONT_DEPTH)
      update_layer(u, (span){k, (int)sph_imin(k + SPH_FRONT_DEPTH, u->pivots.end)}, columns,
                   rows + (int64_t)(k - u->pivots.begin) * TILE_COLUMNS, packed);
  }
}

static void update_columns(update u) {
  const sph_front *const d = u.front;
  const int64_t width = u.columns.end - u.columns.begin;
  const int64_t tiles = sph_ceil_div(width, TILE_COLUMNS);
  if (d->threads > 1 && width * (u.pivots.end - u.pivots.begin) * d->stride > 100000)
    sph_share(d->threads, tiles, update_tiles, &u);
  else
    update_tiles(&u, 0, tiles, 0);
}

static bool exchange_span(const sph_front *d, span pivots) {
  const int width = pivots.end - pivots.begin;
  if (width <= NARROW)
    return exchange_narrow(d, pivots, pivots, true);
  const span left = {pivots.begin, pivots.begin + (width / 2 + NARROW - 1) / NARROW * NARROW};
  const span right = {left.end, pivots.end};
  if (!exchange_span(d, left))
    return false;
  update_columns((update){d, left, right, false});
  if (!exchange_span(d, right))
    return false;
  update_columns((update){d, right, left, false});
  return true;
}

static void begin_pivoting(const sph_front *front) {
  const int unknowns = front->shape.unknowns;
  for (int row = 0; row < unknowns; row += SPH_LANES)
    *(vec *)(front->work + row) =
        vec_select((vec_mask)(vec_lane_numbers() < unknowns - row), vec_splat(1), (vec){0});
  for (int unknown = 0; unknown < unknowns; unknown++)
    front->work[front->stride + unknown] = largest_free(front, column_of(front, unknown));
}

bool SPH_ISA(sph_exchange)(const sph_front *front) {
  const span unknowns = {0, front->shape.unknowns};
  const span inputs = {unknowns.end, unknowns.end + front->shape.inputs};
  begin_pivoting(front);
  if (unknowns.end <= NARROW)
    return exchange_narrow(front, unknowns, (span){0, inputs.end}, true);
  if (!exchange_span(front, unknowns))
    return false;
  update_columns((update){front, unknowns, inputs, false});
  return true;
}

/* Panel after panel is exchanged in the unknowns' rows and the later columns alone. The outputs
 * then follow from the unknowns in one product. */
bool SPH_ISA(sph_reduce)(const sph_front *front) {
  const span unknowns = {0, front->shape.unknowns};
  const span inputs = {unknowns.end, unknowns.end + front->shape.inputs};
  begin_pivoting(front);
  if (unknowns.end <= NARROW)
    return exchange_narrow(front, unknowns, (span){0, inputs.end}, false);
  sph_front upper = *front;
  upper.shape.outputs = 0;
  const int width = (int)sph_imin(sph_ceil_div(unknowns.end, 8 * NARROW) * NARROW, SPH_FRONT_DEPTH);
  for (int first = 0; first < unknowns.end; first += width) {
    const span panel = {first, (int)sph_imin(first + width, unknowns.end)};
    if (!exchange_span(&upper, panel))
      return false;
    update_columns((update){&upper, panel, (span){panel.end, inputs.end}, false});
  }
  update_columns((update){front, unknowns, inputs, true});
  return true;
}
