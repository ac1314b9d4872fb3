/** Meshes and expansions that follow a tolerance. */
#ifndef SAPPHIRE_ADAPT_H
#define SAPPHIRE_ADAPT_H

#include <sapphire/dg.h>
#include <sapphire/integrator.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A tolerance, and the limits within which edges and lmax may change to meet it. The ends of the
 * axes, the boundaries, the degree and all settings of a discretisation carry over. An edge on
 * which U jumps stays where it is, and each pin of the injection gets an edge.
 *
 * The calls that take `sapphire_state **state` destroy that state and put a new one in its place,
 * so fetch its discretisation and create its ODE anew.  They give
 * SAPPHIRE_ERROR_CONVERGENCE if they cannot meet the tolerance.
 *
 * On several ranks, the calls that take a state are collective, and the adapter's settings must be
 * the same on all. The library splits each new mesh itself: boxes from sapphire_mesh_set_box()
 * carry over only if no spatial axis adapts. */
typedef struct sapphire_adapter sapphire_adapter;

/** Makes an integrator's settings. Returns 0, or anything else to report failure. */
typedef int (*sapphire_stepping_fn)(sapphire_integrator *integrator, void *user);

sapphire_status sapphire_adapter_create(sapphire_adapter **adapter);

void sapphire_adapter_destroy(sapphire_adapter *adapter);

/** The error to aim for, from 1e-10 to 0.5 and relative to the envelope of the spectrum, as for
 * sapphire_indicator. The default is 1e-3. */
sapphire_status sapphire_adapter_set_tolerance(sapphire_adapter *adapter, double tolerance);

/** The default is 2 to 15, or to the state's lmax if that is higher. Equal values fix lmax, whose
 * error then does not count. lmax never falls while a callback has SAPPHIRE_COEFFICIENTS, since it
 * would write too many. A function of direction leaves lmax free. */
sapphire_status sapphire_adapter_set_lmax_range(sapphire_adapter *adapter, int lowest, int highest);

/** Limits sapphire_dg_get_unknowns(), which counts all ranks. 0, the default, means 20 million, or
 * the state's own number if that is higher. */
sapphire_status sapphire_adapter_set_max_unknowns(sapphire_adapter *adapter, int64_t unknowns);

/** Whether an axis's edges may change, as they may by default. If not, its error does not count. */
sapphire_status sapphire_adapter_set_axis(sapphire_adapter *adapter, sapphire_axis axis,
                                          bool adapts);

/** Stops refinement at about this width, in ln p on a logarithmic axis. The error of cells that
 * fine does not count, as a discontinuous field needs. 0, the default, sets no limit. */
sapphire_status sapphire_adapter_set_finest_width(sapphire_adapter *adapter, sapphire_axis axis,
                                                  double width);

/** The time for which a mesh should last: it resolves U and the source from the state's time until
 * this much later. With 0, the default, sapphire_adapter_advance() chooses that time itself. */
sapphire_status sapphire_adapter_set_look_ahead(sapphire_adapter *adapter, double time);

/** Sets a callback, or removes it if `stepping` is NULL, that sapphire_adapter_advance() calls for
 * each integrator that it creates. The relative tolerance starts as a tenth of the adapter's. The
 * progress callback is the adapter's own, since it may take steps back. */
sapphire_status sapphire_adapter_set_stepping(sapphire_adapter *adapter,
                                              sapphire_stepping_fn stepping, void *user);

/** Creates a state with the same time and particles, on a discretisation fitted to `state` and to
 * the fields. One call makes the state's own cells at most 8 times finer or 4 times coarser, and
 * stays within the limits even if that misses the tolerance. */
sapphire_status sapphire_adapter_adapt(const sapphire_adapter *adapter, const sapphire_state *state,
                                       sapphire_state **adapted);

/** Like sapphire_state_project(), but adapts and projects again until the tolerance is met. */
sapphire_status sapphire_adapter_project(const sapphire_adapter *adapter, sapphire_state **state,
                                         sapphire_field_fn function, void *user, unsigned flags);

/** The same for a function of direction, as for sapphire_state_project_directional(). */
sapphire_status sapphire_adapter_project_directional(const sapphire_adapter *adapter,
                                                     sapphire_state **state,
                                                     sapphire_directional_fn function, void *user,
                                                     unsigned flags);

/** Solves for the steady state and adapts until the tolerance is met. `solves`, which may be NULL,
 * receives the number of solves. */
sapphire_status sapphire_adapter_solve_steady(const sapphire_adapter *adapter,
                                              sapphire_state **state, int64_t *solves);

/** Advances a state that meets the tolerance to exactly `t_end`. A stretch of time that misses it
 * is repeated on a better discretisation. `steps`, which may be NULL, receives the number of steps
 * that were kept. */
sapphire_status sapphire_adapter_advance(const sapphire_adapter *adapter, sapphire_state **state,
                                         double t_end, int64_t *steps);

#ifdef __cplusplus
}
#endif

#endif
