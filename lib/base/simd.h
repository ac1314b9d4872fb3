/* Vectors of SPH_LANES doubles. A file that includes this is compiled once per instruction set, and
 * SPH_ISA() keeps the copies' symbols apart. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#if defined(SPH_BUILD_AVX512)
#include <immintrin.h>
#define SPH_LANES 8
#define SPH_ISA(name) name##_avx512
#define SPH_ONE_LANE_UP 8, 0, 1, 2, 3, 4, 5, 6
#define SPH_ONE_LANE_DOWN 1, 2, 3, 4, 5, 6, 7, 7
#define SPH_LANE_NUMBERS 0, 1, 2, 3, 4, 5, 6, 7
#elif defined(SPH_BUILD_AVX2)
#include <immintrin.h>
#define SPH_LANES 4
#define SPH_ISA(name) name##_avx2
#define SPH_ONE_LANE_UP 4, 0, 1, 2
#define SPH_ONE_LANE_DOWN 1, 2, 3, 3
#define SPH_LANE_NUMBERS 0, 1, 2, 3
#else
#define SPH_LANES 2
#define SPH_ISA(name) name##_portable
#define SPH_ONE_LANE_UP 2, 0
#define SPH_ONE_LANE_DOWN 1, 1
#define SPH_LANE_NUMBERS 0, 1
#endif

/* Inlining with constant sizes unrolls the inner loops and keeps their values in registers. Under
 * GCC's sanitizers all those copies would take minutes to compile. */
#if defined(__SANITIZE_ADDRESS__)
#define SPH_INLINE static inline
#define SPH_UNROLL
#else
#define SPH_INLINE static inline __attribute__((always_inline))
#define SPH_UNROLL _Pragma("GCC unroll 16")
#endif

/* Aligned like a double, since users' own arrays may be no better. */
typedef double vec __attribute__((vector_size(8 * SPH_LANES), aligned(8)));
typedef int64_t vec_mask __attribute__((vector_size(8 * SPH_LANES)));

SPH_INLINE vec vec_splat(double value) {
  return value - (vec){0};
}

SPH_INLINE vec_mask vec_lane_numbers(void) {
  return (vec_mask){SPH_LANE_NUMBERS};
}

SPH_INLINE vec vec_select(vec_mask mask, vec chosen, vec other) {
  return (vec)((mask & (vec_mask)chosen) | (~mask & (vec_mask)other));
}

SPH_INLINE vec vec_max(vec a, vec b) {
#if defined(SPH_BUILD_AVX512)
  return _mm512_max_pd(a, b);
#elif defined(SPH_BUILD_AVX2)
  return _mm256_max_pd(a, b);
#else
  return vec_select((vec_mask)(a > b), a, b);
#endif
}

SPH_INLINE vec vec_min(vec a, vec b) {
  return -vec_max(-a, -b);
}

SPH_INLINE vec vec_root(vec a) {
#if defined(SPH_BUILD_AVX512)
  return _mm512_sqrt_pd(a);
#elif defined(SPH_BUILD_AVX2)
  return _mm256_sqrt_pd(a);
#else
  return (vec){__builtin_sqrt(a[0]), __builtin_sqrt(a[1])};
#endif
}

SPH_INLINE vec vec_abs(vec a) {
  return (vec)((vec_mask)a & INT64_MAX);
}

SPH_INLINE double vec_largest(vec a) {
#if defined(SPH_BUILD_AVX512)
  return _mm512_reduce_max_pd(a);
#else
  double largest = a[0];
  for (int lane = 1; lane < SPH_LANES; lane++)
    largest = a[lane] > largest ? a[lane] : largest;
  return largest;
#endif
}

/* Picks lanes by their numbers, which are constants; those of b follow those of a. Clang knows only
 * the first of these built-ins, and GCC before version 12 only the second. */
#if defined(__clang__)
#define SPH_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SPH_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (vec_mask){__VA_ARGS__})
#endif

/* Lane i receives lane i - 1, and lane 0 receives `first`. */
SPH_INLINE vec vec_shift_up(vec a, double first) {
  return SPH_SHUFFLE(a, vec_splat(first), SPH_ONE_LANE_UP);
}

/* Lane i receives lane i + 1; the top lane keeps its value. */
SPH_INLINE vec vec_shift_down(vec a) {
  return SPH_SHUFFLE(a, a, SPH_ONE_LANE_DOWN);
}

/* Expands to `call(N)` with N the constant that equals `count`, from 1 to 8. */
#define SPH_WITH_CONSTANT(count, call)                                                             \
  switch (count) {                                                                                 \
  case 1:                                                                                          \
    call(1);                                                                                       \
    break;                                                                                         \
  case 2:                                                                                          \
    call(2);                                                                                       \
    break;                                                                                         \
  case 3:                                                                                          \
    call(3);                                                                                       \
    break;                                                                                         \
  case 4:                                                                                          \
    call(4);                                                                                       \
    break;                                                                                         \
  case 5:                                                                                          \
    call(5);                                                                                       \
    break;                                                                                         \
  case 6:                                                                                          \
    call(6);                                                                                       \
    break;                                                                                         \
  case 7:                                                                                          \
    call(7);                                                                                       \
    break;                                                                                         \
  default:                                                                                         \
    call(8);                                                                                       \
    break;                                                                                         \
  }
