/** Time stepping of any sapphire_ode with SUNDIALS ARKODE. */
#ifndef SAPPHIRE_INTEGRATOR_H
#define SAPPHIRE_INTEGRATOR_H

#include <sapphire/ode.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Advances the values that one ODE holds. Its settings may change between advances. */
typedef struct sapphire_integrator sapphire_integrator;

/** The five classical methods take fixed steps: the one that was set, or else a stable explicit
 * one. The others choose their steps by the tolerances, unless a step was set. */
typedef enum sapphire_method {
  SAPPHIRE_METHOD_AUTO = 0, /**< Whichever of the last three should be cheapest. The default. */
  SAPPHIRE_METHOD_FORWARD_EULER = 1,
  SAPPHIRE_METHOD_BACKWARD_EULER = 2,
  SAPPHIRE_METHOD_CRANK_NICOLSON = 3,
  SAPPHIRE_METHOD_THETA = 4, /**< See sapphire_integrator_set_theta(). */
  SAPPHIRE_METHOD_RK4 = 5,
  SAPPHIRE_METHOD_EXPLICIT = 6,
  SAPPHIRE_METHOD_IMPLICIT = 7, /**< L-stable. */
  SAPPHIRE_METHOD_IMEX = 8      /**< For a state, scattering and gyration are implicit. */
} sapphire_method;

/** Totals since the integrator was created. */
typedef enum sapphire_count {
  SAPPHIRE_COUNT_STEPS = 0,
  SAPPHIRE_COUNT_REJECTED_STEPS = 1,
  SAPPHIRE_COUNT_EVALUATIONS = 2, /**< Of F or one of its parts, by the time-stepping method. */
  SAPPHIRE_COUNT_SOLVES = 3,
  SAPPHIRE_COUNT_ITERATIONS = 4 /**< Within the library's own linear solves. */
} sapphire_count;

/** Called after each step, when the ODE or state can be read but not changed. Returns 0 to go on,
 * or anything else to stop there with SAPPHIRE_CANCELLED. */
typedef int (*sapphire_progress_fn)(double t, double step, void *user);

sapphire_status sapphire_integrator_create(sapphire_ode *ode, sapphire_integrator **integrator);

void sapphire_integrator_destroy(sapphire_integrator *integrator);

sapphire_status sapphire_integrator_set_method(sapphire_integrator *integrator,
                                               sapphire_method method);

/** The order of the explicit, implicit and IMEX methods: 3, 4 (the default) or 5. */
sapphire_status sapphire_integrator_set_order(sapphire_integrator *integrator, int order);

/** The implicit weight of SAPPHIRE_METHOD_THETA, from 0 to 1. The default is 1/2. */
sapphire_status sapphire_integrator_set_theta(sapphire_integrator *integrator, double theta);

/** Fixes the step; 0, the default, leaves it to the integrator. An unstable explicit step is
 * refused by sapphire_integrator_advance(). */
sapphire_status sapphire_integrator_set_step(sapphire_integrator *integrator, double step);

/** Limits the steps that the integrator chooses. The default is infinite. A state's adaptive steps
 * find events in its fields that last a thousandth of an advance; this is for briefer ones, and for
 * an ODE of your own. */
sapphire_status sapphire_integrator_set_max_step(sapphire_integrator *integrator, double step);

/** Names a time at which a field or the ODE's rate jumps, or changes quickly. A step ends there,
 * fixed or not, and sees the values just before it; the next sees those just after. Times may be
 * added in any order, and hold for all later advances. Name both ends of a brief event. */
sapphire_status sapphire_integrator_add_break(sapphire_integrator *integrator, double t);

/** Each step's error in each unknown stays below relative * size + absolute. For a state, the size
 * is the largest value in the same momentum cell, however faint, except far down a front or a
 * cut-off steeper than p^-12. For an ODE of your own it is the unknown's own, and counts as at
 * least 1e-12 of the largest. The defaults are 1e-5 and 0. */
sapphire_status sapphire_integrator_set_tolerances(sapphire_integrator *integrator, double relative,
                                                   double absolute);

/** Sets the progress callback, or removes it if `progress` is NULL. */
sapphire_status sapphire_integrator_set_progress(sapphire_integrator *integrator,
                                                 sapphire_progress_fn progress, void *user);

/** Advances the ODE's values to exactly `t_end`. After a failure or a cancellation they are those
 * of the last good step, and the call can be repeated. */
sapphire_status sapphire_integrator_advance(sapphire_integrator *integrator, double t_end);

sapphire_status sapphire_integrator_get_count(const sapphire_integrator *integrator,
                                              sapphire_count which, int64_t *count);

#ifdef __cplusplus
}
#endif

#endif
