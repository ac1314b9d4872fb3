#include "integrator/tolerance.h"

#include "base/numeric.h"

#include <float.h>

/* With few digits, the steps do not follow the round-off of another kernel or another split among
 * ranks. */
static double round_up(double ratio) {
  int exponent = 0;
  const double mantissa = frexp(ratio, &exponent);
  return ldexp(ceil(32 * mantissa) / 32, exponent);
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
  double largest = 0;
  for (int64_t g = 0; g < groups; g++) {
    sizes[g] = sph_max(sizes[g], new_sizes[g]);
    largest = sph_max(largest, sizes[g]);
  }
  const double hopeless = 1e30; /* ARKODE's controller needs a finite ratio */
  if (!isfinite(largest))
    return hopeless;
  double ratio = 0;
  for (int64_t g = 0; g < groups; g++) {
    const double size = sph_max(sizes[g], SPH_DYNAMIC_RANGE * largest);
    const double allowed = tolerance.relative * size + tolerance.absolute;
    ratio = sph_max(ratio, errors[g] / sph_max(allowed, DBL_MIN));
  }
  return round_up(sph_min(ratio, hopeless));
}
