/* What happens to a particle at one point, and how far it diffuses as a result. */
#pragma once

#include "reference/scheme.h"

/* The rate at which scattering, escape and the filter damp a mode. */
double decay_rate(const scheme *s, site node, int mode);

/* Two measures of a cell along one axis, at one momentum. */
typedef struct thinness {
  double theta;     /* the share of upwinding */
  double diffusion; /* 3 (k + 1)^2 D / (V dx) plus the drift over the fastest wave, up to 1 */
} thinness;

thinness thinness_of(const scheme *s, site at, int axis);
