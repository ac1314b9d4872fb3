/* Gaussian tails reach subnormal numbers, which many processors handle very slowly. Inner loops
 * treat them as zero; users' callbacks never run in that mode. */
#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>

static inline unsigned sph_flush_subnormals(void) {
  const unsigned flush_results_and_operands = 0x8040;
  const unsigned saved = _mm_getcsr();
  _mm_setcsr(saved | flush_results_and_operands);
  return saved;
}

static inline void sph_restore_subnormals(const unsigned *saved) {
  _mm_setcsr(*saved);
}

/* Holds on this thread until the enclosing block ends. */
#define SPH_FLUSH_SUBNORMALS()                                                                     \
  const unsigned saved_mode_ __attribute__((cleanup(sph_restore_subnormals), unused)) =            \
      sph_flush_subnormals()
#else
#define SPH_FLUSH_SUBNORMALS() (void)0
#endif
