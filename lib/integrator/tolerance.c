/* The worst error over the groups, each against its own size. */
#include "integrator/tolerance.h"

#include "base/numeric.h"
#include "ode/sizes.h"

/* With few digits, the steps do not follow the round-off of another kernel or another split among
 * ranks. */
static double round_up(double ratio) {
  int exponent = 0;
  const double mantissa = frexp(ratio, &exponent);
  return ldexp(ceil(32 * mantissa) / 32, exponent);
}

/* On coarse cells the foot of a front falls no faster than a power law. It is known by being
 * filled: each group grows faster than its brighter neighbour. Such faces count as cliffs. */
static const double *mark_fronts(const sapphire_ode *ode, const double *before, const double *after,
                                 double *cliffs) {
  const double faster = 1.05;
  for (int64_t face = 0; face + 1 < ode->groups; face++) {
    const int64_t faint = after[face] < after[face + 1] ? face : face + 1;
    const int64_t bright = 2 * face + 1 - faint;
    const bool fills =
        before[bright] > 0 &&
        after[faint] > faster * before[faint] * sph_max(after[bright] / before[bright], 1);
    cliffs[face] = fills ? 1 : ode->cliffs[face];
  }
  return cliffs;
}

double sph_error_ratio(const sapphire_ode *ode, sph_tolerance tolerance, const double *error,
                       const double *before, const double *after, double *work) {
  const int64_t groups = ode->groups;
  double *const errors = work;
  double *const sizes = work + groups;
  double *const new_sizes = work + 2 * groups;
  sph_vector_peaks(sph_ode_extent(ode), groups, error, errors);
  sph_vector_peaks(sph_ode_extent(ode), groups, before, sizes);
  sph_vector_peaks(sph_ode_extent(ode), groups, after, new_sizes);
  const double *const cliffs =
      ode->cliffs ? mark_fronts(ode, sizes, new_sizes, work + 3 * groups) : NULL;
  double largest = 0;
  for (int64_t g = 0; g < groups; g++) {
    sizes[g] = sph_max(sizes[g], new_sizes[g]);
    largest = sph_max(largest, sizes[g]);
  }
  if (!isfinite(largest))
    return INFINITY;
  sph_floor_sizes(groups, cliffs, sizes, new_sizes);
  double ratio = 0;
  for (int64_t g = 0; g < groups; g++) {
    const double allowed = tolerance.relative * new_sizes[g] + tolerance.absolute;
    ratio = sph_max(ratio, errors[g] / allowed);
  }
  return isfinite(ratio) ? round_up(ratio) : INFINITY;
}
