/* Guards against unstable fixed steps. */
#pragma once

#include "ode/ode.h"

/* What is known so far. Zero it when the method or the step changes. */
typedef struct sph_stability {
  bool measured;
  double measured_radius;
  double bound;           /* the ODE's own, when the radius was measured */
  double spurious_growth; /* the logarithm of what the method has added to the norm squared */
} sph_stability;

/* Refuses a step beyond `reach` over the part's spectral radius. The ODE's bound is safe but not
 * sharp, so a step beyond that, or on an ODE without one, is judged by power iteration. */
sapphire_status sph_stability_check_step(sph_stability *stability, sapphire_ode *ode,
                                         sapphire_part part, double reach, double step);

/* Methods with an implicit weight `theta` below 1/2 amplify undamped waves at any step. Refuses the
 * step to `after` once that has multiplied the solution by ten. */
sapphire_status sph_stability_check_growth(sph_stability *stability, const sapphire_ode *ode,
                                           double theta, const double *after);
