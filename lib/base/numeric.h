/* Small arithmetic helpers. */
#pragma once

#include "base/assert.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define SPH_PI 3.14159265358979323846
#define SPH_SQRT_4PI 3.54490770181103205460

/* Unlike fmax and fmin these compile to one instruction; they do not handle NaN. */
static inline double sph_max(double a, double b) {
  return a > b ? a : b;
}

static inline double sph_min(double a, double b) {
  return a < b ? a : b;
}

static inline int64_t sph_imax(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline int64_t sph_imin(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t sph_ceil_div(int64_t a, int64_t b) {
  SPH_ASSERT(b > 0);
  return (a + b - 1) / b;
}

/* The interval, of `count` between ascending points, that holds `position` or is nearest to it. */
static inline int64_t sph_bracket(const double *points, int64_t count, double position) {
  int64_t low = 0;
  while (count > 1) {
    const int64_t half = count / 2;
    low += position >= points[low + half] ? half : 0;
    count -= half;
  }
  return low;
}

static inline double sph_dot3(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double sph_norm3(const double a[3]) {
  return sqrt(sph_dot3(a, a));
}

/* How often an error must shrink by a factor below 1 to fall to round-off. */
static inline int64_t sph_rounds_to_vanish(double factor) {
  return factor > 0 ? (int64_t)ceil(log(0x1p-53) / log(factor)) : 0;
}
