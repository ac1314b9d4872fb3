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
 * NULL, receives the number of preconditioner applications. A failure leaves the state as it was.
 */
sapphire_status sapphire_state_solve_steady(sapphire_state *state, double tolerance,
                                            int64_t *iterations);

#ifdef __cplusplus
}
#endif

#endif
