/* The inner loops of the passes over long arrays, for one instruction set. */
#include "base/kernels/passes.h"

#include "base/numeric.h"
#include "base/simd.h"

enum { VECTORS = 4, STRIP = VECTORS * SPH_LANES };

static double sum_of_lanes(vec values) {
  double sum = 0;
  for (int lane = 0; lane < SPH_LANES; lane++)
    sum += values[lane];
  return sum;
}

/* Zero times a value is NaN unless the value is finite; `poison` sums those products. */
static bool combine(const sph_combination *sum, int64_t begin, int64_t end) {
  const sph_combination job = *sum;
  vec poison[VECTORS] = {{0}};
  for (; begin + STRIP <= end; begin += STRIP) {
    vec sums[VECTORS] = {{0}};
    for (int term = 0; term < job.count; term++) {
      SPH_UNROLL
      for (int v = 0; v < VECTORS; v++)
        sums[v] += job.factors[term] * ((const vec *)(job.terms[term] + begin))[v];
    }
    SPH_UNROLL
    for (int v = 0; v < VECTORS; v++) {
      ((vec *)(job.result + begin))[v] = sums[v];
      poison[v] += 0 * sums[v];
    }
  }
  double all_poison = sum_of_lanes(poison[0] + poison[1] + poison[2] + poison[3]);
  for (; begin < end; begin++) {
    double value = 0;
    for (int term = 0; term < job.count; term++)
      value += job.factors[term] * job.terms[term][begin];
    job.result[begin] = value;
    all_poison += 0 * value;
  }
  return all_poison == 0;
}

static double dot(const double *x, const double *y, int64_t size) {
  vec sums[VECTORS] = {{0}};
  int64_t i = 0;
  for (; i + STRIP <= size; i += STRIP) {
    SPH_UNROLL
    for (int v = 0; v < VECTORS; v++)
      sums[v] += ((const vec *)(x + i))[v] * ((const vec *)(y + i))[v];
  }
  double sum = sum_of_lanes(sums[0] + sums[1] + sums[2] + sums[3]);
  for (; i < size; i++)
    sum += x[i] * y[i];
  return sum;
}

static double peak(const double *x, int64_t size) {
  vec peaks[VECTORS] = {{0}};
  vec poison[VECTORS] = {{0}};
  int64_t i = 0;
  for (; i + STRIP <= size; i += STRIP) {
    SPH_UNROLL
    for (int v = 0; v < VECTORS; v++) {
      peaks[v] = vec_max(peaks[v], vec_abs(((const vec *)(x + i))[v]));
      poison[v] += 0 * ((const vec *)(x + i))[v];
    }
  }
  double largest = vec_largest(vec_max(vec_max(peaks[0], peaks[1]), vec_max(peaks[2], peaks[3])));
  double all_poison = sum_of_lanes(poison[0] + poison[1] + poison[2] + poison[3]);
  for (; i < size; i++) {
    largest = sph_max(largest, fabs(x[i]));
    all_poison += 0 * x[i];
  }
  return all_poison == 0 ? largest : INFINITY;
}

const sph_pass_table SPH_ISA(sph_passes) = {combine, dot, peak};
