/* The floors under the sizes in error control. */
#include "ode/sizes.h"

#include "base/numeric.h"

static const double share_of_largest = 1e-12;
static const double share_of_top = 1e-2;

static bool is_gentle(int64_t groups, const double *cliffs, const double *peaks, int64_t face) {
  return face >= 0 && face + 1 < groups &&
         sph_min(peaks[face], peaks[face + 1]) >
             cliffs[face] * sph_max(peaks[face], peaks[face + 1]);
}

void sph_floor_sizes(int64_t groups, const double *cliffs, const double *peaks, double *sizes) {
  double largest = 0;
  for (int64_t g = 0; g < groups; g++)
    largest = sph_max(largest, peaks[g]);
  const double floor = share_of_largest * largest;
  for (int64_t g = 0; g < groups; g++)
    sizes[g] = sph_max(peaks[g], sph_max(cliffs ? 0 : floor, SPH_SMALLEST_SIZE));
  for (int downwards = 0; cliffs && downwards < 2; downwards++) {
    double top = 0;
    for (int64_t i = 0; i < groups; i++) {
      const int64_t g = downwards ? groups - 1 - i : i;
      const bool on_slope =
          is_gentle(groups, cliffs, peaks, g - 1) || is_gentle(groups, cliffs, peaks, g);
      top = on_slope ? peaks[g] : sph_max(top, peaks[g]);
      sizes[g] = sph_max(sizes[g], sph_min(floor, share_of_top * top));
    }
  }
}
