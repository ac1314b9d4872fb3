/** An initial-value problem y' = F(t, y), as a table of callbacks with its current values. */
#ifndef SAPPHIRE_ODE_H
#define SAPPHIRE_ODE_H

#include <sapphire/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Make one from your own callbacks for our integrator, or take one from
 * sapphire_state_create_ode() for our integrator or your own stepper. */
typedef struct sapphire_ode sapphire_ode;

/** F, or one side of its split F = explicit + implicit. */
typedef enum sapphire_part {
  SAPPHIRE_PART_WHOLE = 0,
  SAPPHIRE_PART_EXPLICIT = 1,
  SAPPHIRE_PART_IMPLICIT = 2
} sapphire_part;

/** Writes a part of F(t, y) to `rate`. Like the other callbacks, it returns 0, or anything else to
 * report failure. */
typedef int (*sapphire_rate_fn)(double t, const double *y, double *rate, void *user);

/** Writes to `x` the solution of (1 - gamma J) x = b, where J is the part's Jacobian at (t, y). An
 * iterative solver may stop at an error of `tolerance` relative to y. */
typedef int (*sapphire_solve_fn)(double t, double gamma, const double *y, const double *b,
                                 double tolerance, double *x, void *user);

/** Writes an upper bound on the magnitude of the eigenvalues of the part's Jacobian at t. */
typedef int (*sapphire_radius_fn)(double t, double *radius, void *user);

/** Creates a problem with `size` unknowns, all zero at t = 0. Every callback receives `user`. */
sapphire_status sapphire_ode_create(int64_t size, sapphire_rate_fn rate, void *user,
                                    sapphire_ode **ode);

void sapphire_ode_destroy(sapphire_ode *ode);

/** Gives the two parts that IMEX methods need. Their sum must be the whole. */
sapphire_status sapphire_ode_set_split(sapphire_ode *ode, sapphire_rate_fn explicit_part,
                                       sapphire_rate_fn implicit_part);

/** Gives the shifted solve: of the whole for implicit methods, of the implicit part for IMEX. */
sapphire_status sapphire_ode_set_solve(sapphire_ode *ode, sapphire_part part,
                                       sapphire_solve_fn solve);

/** Gives the spectral radius that limits explicit steps: of the whole or of the explicit part. */
sapphire_status sapphire_ode_set_radius(sapphire_ode *ode, sapphire_part part,
                                        sapphire_radius_fn radius);

/** Declares F linear in y, so that one solve ends each implicit stage. */
sapphire_status sapphire_ode_set_linear(sapphire_ode *ode, bool linear);

/** The length of the arrays in the calls below. For a state's ODE their order is private, and from
 * the first of these calls they hold every mode, idle or not, so that their length is fixed. */
sapphire_status sapphire_ode_get_size(sapphire_ode *ode, int64_t *size);

sapphire_status sapphire_ode_set_values(sapphire_ode *ode, double t, const double *y);

/** Copies the current time and values. Either pointer may be NULL. */
sapphire_status sapphire_ode_get_values(sapphire_ode *ode, double *t, double *y);

/** Evaluates a part of F. The two arrays must not overlap. */
sapphire_status sapphire_ode_evaluate(sapphire_ode *ode, sapphire_part part, double t,
                                      const double *y, double *rate);

/** Solves (1 - gamma J) x = b for gamma > 0, as sapphire_solve_fn describes. `x` must not overlap
 * `y` or `b`. */
sapphire_status sapphire_ode_solve(sapphire_ode *ode, sapphire_part part, double t, double gamma,
                                   const double *y, const double *b, double tolerance, double *x);

/** A step with which RK4 is stable on a part at time t: 2.6 over its spectral radius. It is
 * infinite if nothing limits it. */
sapphire_status sapphire_ode_get_stable_step(sapphire_ode *ode, sapphire_part part, double t,
                                             double *step);

#ifdef __cplusplus
}
#endif

#endif
