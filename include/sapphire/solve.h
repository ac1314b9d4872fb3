/** Evolution in time and steady states. */
#ifndef SAPPHIRE_SOLVE_H
#define SAPPHIRE_SOLVE_H

#include <sapphire/dg.h>
#include <sapphire/ode.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Creates the ODE whose values are the state itself: advancing one advances the other. */
sapphire_status sapphire_state_create_ode(sapphire_state *state, sapphire_ode **ode);

/** Replaces the state by the steady solution for the fields at the state's time. `tolerance` is
 * relative to the largest value in each momentum cell; 0 means 1e-8. `iterations`, which may be
 * NULL, receives the number of preconditioner applications. */
sapphire_status sapphire_state_solve_steady(sapphire_state *state, double tolerance,
                                            int64_t *iterations);

typedef enum sapphire_task {
  SAPPHIRE_TASK_EXPLICIT = 0,
  SAPPHIRE_TASK_IMEX = 1,
  SAPPHIRE_TASK_IMPLICIT = 2,
  SAPPHIRE_TASK_STEADY = 3
} sapphire_task;

/** The bytes that one state and its fourth-order run or steady solve will take with the model as it
 * is, found without allocating any of them. `modes` is the number that will be active, or 0 for
 * all. Two things can come on top, both within the budget: the matrices of upwinding in a sheared
 * flow, and what a solve keeps when it has to iterate. */
sapphire_status sapphire_dg_estimate_memory(const sapphire_dg *dg, sapphire_task task,
                                            int64_t modes, int64_t *bytes);

#ifdef __cplusplus
}
#endif

#endif
