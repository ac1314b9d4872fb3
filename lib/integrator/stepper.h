/* Single steps through ARKODE. No SUNDIALS type appears here, so callers need none.
 *
 * ARKODE computes the stages of a step of a given size and its error estimate, and decides nothing.
 * Its clock restarts at 0 with every attempt. That makes a step a function of the solution and the
 * step size alone, so a run can be stopped and resumed bit for bit. */
#pragma once

#include "integrator/attempt.h"

typedef struct sph_stepper sph_stepper;

typedef struct sph_outcome {
  const double *values; /* valid until the stepper's next call */
  double error_ratio;   /* the error over what is allowed; 0 for methods without an estimate */
} sph_outcome;

/* `counts` has SPH_COUNTS totals, to which the stepper adds. */
sapphire_status sph_stepper_create(sapphire_ode *ode, sph_scheme scheme, int64_t *counts,
                                   sph_stepper **stepper);
void sph_stepper_destroy(sph_stepper *stepper);

bool sph_stepper_fits(const sph_stepper *stepper, sph_scheme scheme);

/* The largest stable product of step and spectral radius. */
double sph_stepper_reach(const sph_stepper *stepper);

/* Steps happen between these two. Meanwhile the ODE's solution is the last accepted one. */
void sph_stepper_begin(sph_stepper *stepper);
void sph_stepper_end(sph_stepper *stepper);

/* Computes a step from the ODE's solution, and leaves that as it is. All attempts from one solution
 * must have the same `lag` and `earliest`. SAPPHIRE_ERROR_CONVERGENCE means that a stage could not
 * be solved, on all ranks alike. */
sapphire_status sph_stepper_try(sph_stepper *stepper, const sph_step *step, sph_outcome *outcome);

/* Makes the step just computed the ODE's solution. */
void sph_stepper_accept(sph_stepper *stepper, double time);
