/* The error norm. It weighs each group of unknowns by its own size, so that the faint end of a
 * spectrum is held as tightly as the bright one. */
#pragma once

#include "ode/ode.h"

typedef struct sph_tolerance {
  double relative, absolute;
} sph_tolerance;

/* The worst ratio of error to what is allowed, with sizes taken from the solution before and after
 * the step; infinite if anything is not finite. `work` holds 4 ode->groups numbers. */
double sph_error_ratio(const sapphire_ode *ode, sph_tolerance tolerance, const double *error,
                       const double *before, const double *after, double *work);
