/* One attempt at a step: what the stepper and the solver of its implicit stages both need. */
#pragma once

#include "base/numeric.h"
#include "integrator/scheme.h"
#include "integrator/tolerance.h"

enum { SPH_COUNTS = SAPPHIRE_COUNT_ITERATIONS + 1 };

/* A step from the ODE's solution. Its clock runs from 0 to `size`, so that a step may be shorter
 * than the spacing of the numbers around the solution's time. */
typedef struct sph_step {
  double size;
  double lag;              /* the true starting time less the solution's, which is rounded */
  double end;              /* the time that it reaches, free of the round-off of adding `size` */
  double earliest, latest; /* the ODE sees no time beyond these, and so only one side of a jump */
  sph_tolerance tolerance;
} sph_step;

typedef struct sph_attempt {
  sapphire_ode *ode;
  sph_scheme scheme;
  const sph_step *step;
  int64_t *counts;   /* SPH_COUNTS totals */
  double *norm_work; /* for sph_error_ratio() */
  sph_failure failure;
} sph_attempt;

/* The ODE's time for a time on the step's clock. */
static inline double sph_attempt_time(const sph_attempt *attempt, double clock) {
  const sph_step *const step = attempt->step;
  const double t =
      clock == step->size ? step->end : attempt->ode->solution->time + (step->lag + clock);
  return sph_min(sph_max(t, step->earliest), step->latest);
}

/* Holds a failure until ARKODE has returned, and gives the code that makes it do so. */
static inline int sph_attempt_hold(sph_attempt *attempt, sapphire_status status) {
  sph_failure_keep(&attempt->failure, status, 0);
  return status == SAPPHIRE_OK ? 0 : -1;
}

/* An error over what is allowed, on the way from the ODE's solution to `after`. */
static inline double sph_attempt_error_ratio(const sph_attempt *attempt, const double *error,
                                             const double *after) {
  return sph_error_ratio(attempt->ode, attempt->step->tolerance, error,
                         attempt->ode->solution->values, after, attempt->norm_work);
}
