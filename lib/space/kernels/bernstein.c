/* Takes a batch of cells to the Bernstein basis, one axis after another. */
#include "space/bernstein.h"

#include "base/simd.h"

SPH_INLINE void convert_lines(const sph_bernstein *bernstein, const int count, int64_t stride,
                              int64_t nodes, vec *b) {
  for (int64_t block = 0; block < nodes; block += count * stride)
    for (vec *line = b + block; line < b + block + stride; line++) {
      vec values[SPH_MOST_NODES];
      SPH_UNROLL
      for (int r = 0; r < count; r++)
        values[r] = line[r * stride];
      for (int j = 0; j < count; j++) {
        vec sum = {0};
        SPH_UNROLL
        for (int r = 0; r < count; r++)
          sum += bernstein->matrix[j][r] * values[r];
        line[j * stride] = sum;
      }
    }
}

static unsigned convert(const sph_bernstein *bernstein, const sph_grid *grid, const double *values,
                        int64_t stride, double *coefficients) {
  vec *const b = (vec *)coefficients;
  for (int node = 0; node < grid->nodes; node++)
    b[node] = *(const vec *)(values + node * stride);
  for (const sph_grid_axis *along = grid->axes; along < grid->axes + SPH_AXES; along++) {
#define CONVERT(count) convert_lines(bernstein, count, along->node_stride, grid->nodes, b)
    if (along->present)
      SPH_WITH_CONSTANT(along->nodes, CONVERT)
  }
  vec depth = {0};
  for (int node = 0; node < grid->nodes; node++)
    depth = vec_max(-b[node], depth);
  unsigned negative = 0;
  for (int lane = 0; lane < SPH_LANES; lane++)
    negative |= (unsigned)(depth[lane] > 0) << lane;
  return negative;
}

const sph_bernstein_kernel SPH_ISA(sph_bernstein_kernels) = {convert};
