/* Every flux lets (|beta| + beta) / 2 in through a lower face and (|beta| - beta) / 2 through an
 * upper one. Upwinding takes the true modulus of the advection matrix; the others take a straight
 * line through bounds on its eigenvalues. */
#pragma once

#include "base/numeric.h"

#include <sapphire/dg.h>

/* |beta| = slope beta + offset */
typedef struct sph_modulus {
  double slope, offset;
} sph_modulus;

/* For upwinding this is exact only if the bounds have one sign. */
static inline sph_modulus sph_linear_modulus(sapphire_flux flux, double lowest, double highest) {
  if (flux == SAPPHIRE_FLUX_LAX_FRIEDRICHS)
    return (sph_modulus){0, sph_max(highest, -lowest)};
  if (lowest >= 0 || highest <= 0)
    return (sph_modulus){lowest >= 0 ? 1 : -1, 0};
  const double scale = 1 / (highest - lowest);
  return (sph_modulus){(highest + lowest) * scale, -2 * highest * lowest * scale};
}

/* The rate at which a wave enters through a spatial face. `flow` and `own` are the inward speeds of
 * the plasma and of the wave within it, and `fastest` bounds `own`. */
static inline double sph_entry_speed(sapphire_flux flux, double flow, double own, double fastest) {
  if (flux == SAPPHIRE_FLUX_UPWIND)
    return sph_max(flow + own, 0);
  const sph_modulus modulus = sph_linear_modulus(flux, flow - fastest, flow + fastest);
  return ((1 + modulus.slope) * (flow + own) + modulus.offset) / 2;
}
