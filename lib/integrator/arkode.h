/* The stepper's state, and the differences between SUNDIALS 6 and 7. */
#pragma once

#include "integrator/stepper.h"
#include "integrator/vectors.h"

#include <arkode/arkode_arkstep.h>
#include <arkode/arkode_erkstep.h>

/* Calls the function of that name for the stepper's kind of ARKODE memory. */
#if SUNDIALS_VERSION_MAJOR > 7 || (SUNDIALS_VERSION_MAJOR == 7 && SUNDIALS_VERSION_MINOR >= 1)
#define SPH_ARKODE(stepper, name, ...) ARKode##name(__VA_ARGS__)
#define SPH_ARKSTEP(name, ...) ARKode##name(__VA_ARGS__)
#else
#define SPH_ARKODE(stepper, name, ...)                                                             \
  (sph_scheme_solves((stepper)->scheme) ? ARKStep##name(__VA_ARGS__) : ERKStep##name(__VA_ARGS__))
#define SPH_ARKSTEP(name, ...) ARKStep##name(__VA_ARGS__)
#endif

/* ARKODE's clock restarts at 0 with every step. That makes a step a function of the solution and
 * the step size alone, so a run can be stopped and resumed bit for bit. */
struct sph_stepper {
  sapphire_ode *ode;
  sph_scheme scheme;
  double reach;
  int64_t *counts;
  sph_pool pool;
  void *memory; /* ARKODE's */
  SUNNonlinearSolver newton;
  SUNNonlinSolSysFn stage_residual;
  N_Vector accepted, candidate, residual, correction;
  N_Vector first_rate[SPH_PARTS]; /* of the accepted solution, which ARKODE asks for repeatedly */
  bool knows_first_rate[SPH_PARTS];
  double *spare; /* the pool's array that makes room for the solution's own */
  double *norm_work;
  sph_step *step;
  bool step_is_done;
  sph_failure failure;
  char arkode_message[256];
};

/* The ODE's time for a time on ARKODE's clock. */
static inline double sph_stepper_time(const sph_stepper *stepper, double clock) {
  return clock == stepper->step->size ? stepper->step->end : stepper->ode->solution->time + clock;
}

/* Holds a failure until ARKODE has returned, and gives the code that makes it do so. */
static inline int sph_stepper_hold(sph_stepper *stepper, sapphire_status status) {
  sph_failure_keep(&stepper->failure, status, 0);
  return status == SAPPHIRE_OK ? 0 : -1;
}

/* The norm of an error in the step under way. */
double sph_stepper_error_ratio(sph_stepper *stepper, N_Vector error);

/* Newton's method on the ODE's own shifted solve, or NULL. */
SUNNonlinearSolver sph_newton_create(sph_stepper *stepper);
