/* The index map j(l, m, s) and its inverse. */
#pragma once

#include "base/assert.h"

#include <math.h>
#include <stdbool.h>

/* 0 <= m <= l. The harmonic goes with cos(m phi) if s = 0, and with sin(m phi) if s = 1 and m > 0.
 */
typedef struct sph_mode {
  int l, m, s;
} sph_mode;

static inline int sph_mode_count(int lmax) {
  return (lmax + 1) * (lmax + 1);
}

static inline bool sph_mode_is_valid(sph_mode mode, int lmax) {
  return mode.m >= 0 && mode.m <= mode.l && mode.l <= lmax && mode.s >= 0 && mode.s <= (mode.m > 0);
}

static inline int sph_mode_index(sph_mode mode) {
  SPH_ASSERT(sph_mode_is_valid(mode, mode.l));
  return mode.l * (mode.l + 1) + (mode.s ? mode.m : -mode.m);
}

static inline sph_mode sph_mode_of(int index) {
  SPH_ASSERT(index >= 0);
  const int l = (int)sqrt(index + 0.5);
  const int offset = index - l * (l + 1);
  return (sph_mode){l, offset < 0 ? -offset : offset, offset > 0};
}

/* The sign of a harmonic under a mirror in x, y or z (axis 0 to 2), or in all three (axis 3). */
static inline double sph_mode_parity(sph_mode mode, int axis) {
  const int powers[4] = {mode.l - mode.m, mode.m + mode.s, mode.s, mode.l};
  return powers[axis] % 2 ? -1 : 1;
}
