/* Red-black Gauss-Seidel on columns of cells, and the small products that it is made of. */
#include "solve/smoother.h"

#include "base/simd.h"

#include <string.h>

typedef float floats __attribute__((vector_size(4 * SPH_LANES), aligned(4)));

/* The modes of lmax = 1 fill one of these. */
typedef double quad __attribute__((vector_size(32), aligned(8)));
typedef float float_quad __attribute__((vector_size(16), aligned(4)));

SPH_INLINE vec widen(const float *values) {
#if defined(SPH_BUILD_AVX512)
  return _mm512_cvtps_pd(_mm256_loadu_ps(values));
#elif defined(SPH_BUILD_AVX2)
  return _mm256_cvtps_pd(_mm_loadu_ps(values));
#else
  return __builtin_convertvector(*(const floats *)values, vec);
#endif
}

/* The lanes beyond `rows` read on into the next column, and are dropped. */
SPH_INLINE void multiply_rows(int vectors, int rows, int64_t size, const float *matrix,
                              double factor, const double *x, double *y) {
  vec sums[4] = {{0}};
  for (int64_t c = 0; c < size; c++) {
    SPH_UNROLL
    for (int64_t v = 0; v < vectors; v++)
      sums[v] += x[c] * widen(matrix + c * size + v * SPH_LANES);
  }
  SPH_UNROLL
  for (int v = 0; v < vectors; v++)
    if (rows >= (v + 1) * SPH_LANES)
      ((vec *)y)[v] += factor * sums[v];
    else
      for (int row = v * SPH_LANES; row < rows; row++)
        y[row] += factor * sums[v][row - v * SPH_LANES];
}

SPH_INLINE void multiply_inline(int size, const float *matrix, double factor, const double *x,
                                double *y) {
  if (size == 4) {
    quad sum = {0};
    SPH_UNROLL
    for (int c = 0; c < 4; c++)
      sum += x[c] * __builtin_convertvector(((const float_quad *)matrix)[c], quad);
    *(quad *)y += factor * sum;
    return;
  }
  int row = 0;
  for (; size - row > 3 * SPH_LANES; row += 4 * SPH_LANES)
    multiply_rows(4, size - row, size, matrix + row, factor, x, y + row);
  if (size - row > 2 * SPH_LANES)
    multiply_rows(3, size - row, size, matrix + row, factor, x, y + row);
  else if (size - row > SPH_LANES)
    multiply_rows(2, size - row, size, matrix + row, factor, x, y + row);
  else if (size > row)
    multiply_rows(1, size - row, size, matrix + row, factor, x, y + row);
}

static void multiply(int size, const float *matrix, double factor, const double *x, double *y) {
  multiply_inline(size, matrix, factor, x, y);
}

/* out = (out if `adds`) + the sum of `count` runs of `length` numbers, with weights. */
SPH_INLINE void combine(int count, const double *weights, int64_t length, const double *in,
                        bool adds, double *out) {
  const int64_t whole = length / 4 * 4;
  for (int64_t i = 0; i < whole; i += 4) {
    quad sum = adds ? *(quad *)(out + i) : (quad){0};
    for (int r = 0; r < count; r++)
      sum += weights[r] * *(const quad *)(in + r * length + i);
    *(quad *)(out + i) = sum;
  }
  for (int64_t i = whole; i < length; i++) {
    double sum = adds ? out[i] : 0;
    for (int r = 0; r < count; r++)
      sum += weights[r] * in[r * length + i];
    out[i] = sum;
  }
}

SPH_INLINE void contract_inline(sph_map map, int64_t outer, int64_t inner, const double *in,
                                double *out) {
  for (int64_t o = 0; o < outer; o++)
    for (int64_t q = 0; q < map.to; q++)
      combine(map.from, map.values + q * map.from, inner, in + o * map.from * inner, false,
              out + (o * map.to + q) * inner);
}

static void contract(sph_map map, int64_t outer, int64_t inner, const double *in, double *out) {
  if (map.from == 2 && map.to == 2 && inner == 4)
    contract_inline((sph_map){map.values, 2, 2}, outer, 4, in, out);
  else if (map.from == 2 && map.to == 2)
    contract_inline((sph_map){map.values, 2, 2}, outer, inner, in, out);
  else if (map.from == 1)
    contract_inline((sph_map){map.values, map.to, 1}, outer, inner, in, out);
  else
    contract_inline(map, outer, inner, in, out);
}

typedef struct column {
  const sph_smoothing *job;
  int64_t number;
  const double *neighbours[6]; /* NULL where there is none */
  double *work;
} column;

SPH_INLINE column column_at(const sph_smoothing *job, const int64_t cell[3], int thread) {
  const sph_tier *const tier = job->tier;
  const int64_t length = job->layers * tier->size;
  column c = {job, sph_tier_number(tier, cell), {NULL}, job->work + thread * job->work_size};
  int64_t stride = 1;
  for (int a = 0; a < 3 && !job->from_zero; stride *= tier->axes[a++].cells)
    for (int side = 0; side < 2; side++) {
      const double *const ghosts = job->ghosts[2 * a + side];
      if (cell[a] != tier->axes[a].first + (side ? tier->axes[a].cells - 1 : 0))
        c.neighbours[2 * a + side] = job->x + (c.number + (side ? stride : -stride)) * length;
      else if (ghosts)
        c.neighbours[2 * a + side] = ghosts + sph_ghost_number(tier, a, cell) * length;
    }
  return c;
}

SPH_INLINE const float *matrix_of(const column *c, int64_t layer, int which) {
  const sph_equations *const e = c->job->equations;
  return (const float *)e->numbers.data +
         (c->number * c->job->layers + layer) * e->offsets[SPH_BLOCK_MATRICES] + e->offsets[which];
}

SPH_INLINE double scale_of(const column *c, int64_t layer, int which) {
  const sph_block_scales *const scales = c->job->equations->scales.data;
  return scales[c->number * c->job->layers + layer].matrices[which];
}

typedef struct block_shape {
  int nodes, modes, size, square;
} block_shape;

SPH_INLINE void add_faces(block_shape shape, const column *c, int64_t layer, double sign,
                          double *out) {
  const sph_basis *const basis = &c->job->hierarchy->dg->basis;
  const int face_size = shape.size / shape.nodes;
  double *const trace = c->work;
  double *const flux = trace + face_size;
  SPH_UNROLL
  for (int face = 0; face < 6; face++) {
    if (!c->neighbours[face])
      continue;
    const int64_t inner =
        (int64_t)shape.modes * (face > 1 ? shape.nodes : 1) * (face > 3 ? shape.nodes : 1);
    const int64_t outer = face_size / inner;
    const float *const matrix = matrix_of(c, layer, face);
    const double factor = sign * scale_of(c, layer, face);
    contract_inline((sph_map){basis->trace[1 - face % 2], 1, shape.nodes}, outer, inner,
                    c->neighbours[face] + layer * shape.size, trace);
    memset(flux, 0, (size_t)face_size * sizeof *flux);
    for (int64_t i = 0; i < face_size; i += shape.square)
      multiply_inline(shape.square, matrix + i * shape.square, factor, trace + i, flux + i);
    for (int64_t o = 0; o < outer; o++)
      for (int q = 0; q < shape.nodes; q++)
        combine(1, &basis->lift[face % 2][q], inner, flux + o * inner, true,
                out + (o * shape.nodes + q) * inner);
  }
}

/* Degree 1 with lmax = 1 in three dimensions is what large problems use. */
static void add_neighbours(const column *c, int64_t layer, double sign, double *out) {
  const sph_tier *const tier = c->job->tier;
  const block_shape s = {tier->axes[0].nodes, c->job->hierarchy->modes, tier->size,
                         tier->face_square};
  const bool common = s.nodes == 2 && s.modes == 4;
  if (common && s.size == 32 && s.square == 4)
    add_faces((block_shape){2, 4, 32, 4}, c, layer, sign, out);
  else if (common && s.square == 4)
    add_faces((block_shape){2, 4, s.size, 4}, c, layer, sign, out);
  else if (common)
    add_faces((block_shape){2, 4, s.size, s.square}, c, layer, sign, out);
  else
    add_faces(s, c, layer, sign, out);
}

static void solve_column(const column *c) {
  const sph_smoothing *const job = c->job;
  const int size = job->tier->size;
  const size_t bytes = (size_t)size * sizeof(double);
  const int64_t first = c->number * job->layers * size;
  for (int64_t layer = 0; layer < job->layers; layer++) {
    double *const x = job->x + first + layer * size;
    double *right = job->product + first + layer * size;
    memcpy(right, job->b + first + layer * size, bytes);
    add_neighbours(c, layer, -1, right);
    if (scale_of(c, layer, SPH_BELOW) > 0) {
      right = memcpy(c->work, right, bytes);
      multiply(size, matrix_of(c, layer, SPH_BELOW), -scale_of(c, layer, SPH_BELOW), x - size,
               right);
    }
    memset(x, 0, bytes);
    multiply(size, matrix_of(c, layer, SPH_PIVOT), scale_of(c, layer, SPH_PIVOT), right, x);
  }
  for (int64_t layer = job->layers - 2; layer >= 0; layer--) {
    double *const x = job->x + first + layer * size;
    if (scale_of(c, layer, SPH_ABOVE) > 0)
      multiply(size, matrix_of(c, layer, SPH_ABOVE), -scale_of(c, layer, SPH_ABOVE), x + size, x);
  }
}

static void relax(void *smoothing, int64_t begin, int64_t end, int thread) {
  const sph_smoothing *const job = smoothing;
  const sph_tier_axis *const along = &job->tier->axes[0];
  for (int64_t row = begin; row < end; row++) {
    int64_t cell[3];
    sph_tier_cell(job->tier, row * along->cells, cell);
    cell[0] += (cell[0] + cell[1] + cell[2] + job->colour) % 2;
    for (; cell[0] < along->first + along->cells; cell[0] += 2) {
      const column c = column_at(job, cell, thread);
      solve_column(&c);
    }
  }
}

static void complete(void *smoothing, int64_t begin, int64_t end, int thread) {
  const sph_smoothing *const job = smoothing;
  const sph_tier_axis *const along = &job->tier->axes[0];
  for (int64_t row = begin; row < end; row++) {
    int64_t cell[3];
    sph_tier_cell(job->tier, row * along->cells, cell);
    for (; cell[0] < along->first + along->cells; cell[0]++) {
      const column c = column_at(job, cell, thread);
      for (int64_t layer = 0; layer < job->layers; layer++)
        add_neighbours(&c, layer, 1,
                       job->product + (c.number * job->layers + layer) * job->tier->size);
    }
  }
}

const sph_smoother_table SPH_ISA(sph_smoother_kernels) = {relax, complete, multiply, contract};
