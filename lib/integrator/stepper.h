/* Single steps through ARKODE. No SUNDIALS type appears here, so callers need none. */
#pragma once

#include "integrator/scheme.h"
#include "integrator/tolerance.h"

enum { SPH_COUNTS = SAPPHIRE_COUNT_ITERATIONS + 1 };

typedef struct sph_stepper sph_stepper;

typedef struct sph_step {
  double size;     /* to try; on return, the one taken, which adaptive methods may have cut */
  double end;      /* the time that it reaches, free of the round-off of adding `size` */
  double shortest; /* an adaptive step this short passes whatever its error */
  sph_tolerance tolerance;
  double error_ratio; /* on return: the error over what is allowed */
} sph_step;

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

/* Computes a step from the ODE's solution, and leaves that as it is. */
sapphire_status sph_stepper_try(sph_stepper *stepper, sph_step *step, const double **result);

/* Makes the step just computed the ODE's solution. */
void sph_stepper_accept(sph_stepper *stepper, double time);
