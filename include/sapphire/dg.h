/** The discontinuous Galerkin discretisation, and distributions stored on it. */
#ifndef SAPPHIRE_DG_H
#define SAPPHIRE_DG_H

#include <sapphire/mesh.h>
#include <sapphire/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A mesh, a model, an expansion and a polynomial degree. */
typedef struct sapphire_dg sapphire_dg;

/** A distribution f(x, p, direction) at one time. Use each state from one thread at a time. */
typedef struct sapphire_state sapphire_state;

typedef enum sapphire_flux {
  /** The default. In space it is upwind where cells are thinner than a mean free path, and tends
   * to a scheme for diffusion where they are thicker. In momentum it is upwind, or HLL while the
   * flow changes in time. */
  SAPPHIRE_FLUX_AUTO = 0,
  SAPPHIRE_FLUX_UPWIND = 1,         /**< The paper's flux. In space it needs thin cells. */
  SAPPHIRE_FLUX_LAX_FRIEDRICHS = 2, /**< Local: it damps every jump at the fastest speed. */
  /** Upwind where bounds on the speeds have one sign, and a blend by those bounds elsewhere. In
   * momentum it needs no eigenproblems. */
  SAPPHIRE_FLUX_HLL = 3
} sapphire_flux;

/** How advection by the flow, and the changes of momentum that go with it, are discretised. */
typedef enum sapphire_form {
  /** The default: conservative, but the paper's with SAPPHIRE_FLUX_UPWIND in space. While the flow
   * passes 0.1 c somewhere, it also keeps the one term of the paper's equation that does not
   * conserve particles, which is of second order in U. */
  SAPPHIRE_FORM_AUTO = 0,
  /** The paper's. It conserves particles only as far as the mesh resolves the flow. */
  SAPPHIRE_FORM_STRONG = 1,
  /** It conserves particles in any flow, and takes a jump of U on a face as a shock. */
  SAPPHIRE_FORM_CONSERVATIVE = 2
} sapphire_form;

/** The code that applies the operator. All give the same result to round-off. */
typedef enum sapphire_kernel {
  SAPPHIRE_KERNEL_AUTO = 0,      /**< The best that the processor has. The default. */
  SAPPHIRE_KERNEL_REFERENCE = 1, /**< The implicit solver's dense blocks; very slow. */
  SAPPHIRE_KERNEL_PORTABLE = 2,
  SAPPHIRE_KERNEL_AVX2 = 3,
  SAPPHIRE_KERNEL_AVX512 = 4
} sapphire_kernel;

/** Creates a discretisation of `degree` 0 to 7. It copies the mesh and follows the model. Its
 * settings, other than the limiter, the threads and the budget, must be made before its first state
 * is created.
 */
sapphire_status sapphire_dg_create(const sapphire_mesh *mesh, sapphire_model *model, int lmax,
                                   int degree, sapphire_dg **dg);

void sapphire_dg_destroy(sapphire_dg *dg);

/** Makes p^sigma f the unknown, which is more accurate where it is flatter than f. The default is
 * 0. Every call still takes and returns f. */
sapphire_status sapphire_dg_set_scaling(sapphire_dg *dg, double sigma);

sapphire_status sapphire_dg_set_fluxes(sapphire_dg *dg, sapphire_flux space,
                                       sapphire_flux momentum);

sapphire_status sapphire_dg_set_form(sapphire_dg *dg, sapphire_form form);

/** Damps the ringing of truncated harmonics: order l decays at rate (l / lmax)^4, which keeps the
 * number of particles. The default rate is 0. */
sapphire_status sapphire_dg_set_filter(sapphire_dg *dg, double rate);

/** Whether sapphire_state_limit() follows every step of an integrator, and every steady solve. It
 * is off by default. */
sapphire_status sapphire_dg_set_limiter(sapphire_dg *dg, bool on);

sapphire_status sapphire_dg_set_kernel(sapphire_dg *dg, sapphire_kernel kernel);

/** Limits the number of threads; 0, the default, takes OpenMP's current setting. */
sapphire_status sapphire_dg_set_threads(sapphire_dg *dg, int threads);

/** Whether modes that the data cannot reach are left out, as they are by default. They come back
 * when the data changes, so this alters time and memory but never the result. */
sapphire_status sapphire_dg_set_drop_idle_modes(sapphire_dg *dg, bool drop);

/** Limits the bytes that one state and its run may take; 0, the default, sets no limit. A run that
 * cannot fit is refused before it starts. Implicit solves keep as many of their factors as fit, or
 * up to 2 GB of them without a budget, and recompute the rest. */
sapphire_status sapphire_dg_set_memory_budget(sapphire_dg *dg, int64_t bytes);

/** What the discretisation was made from. Any pointer may be NULL. The mesh and the model last as
 * long as it does; do not destroy them. */
sapphire_status sapphire_dg_describe(const sapphire_dg *dg, const sapphire_mesh **mesh,
                                     sapphire_model **model, int *lmax, int *degree);

/** This rank's cells along an axis: all of them without MPI, and none if the mesh lacks the axis.
 */
sapphire_status sapphire_dg_get_box(const sapphire_dg *dg, sapphire_axis axis, int64_t *first,
                                    int64_t *cells);

/** Cells times nodes times (lmax + 1)^2, on all ranks together. */
sapphire_status sapphire_dg_get_unknowns(const sapphire_dg *dg, int64_t *unknowns);

/** Creates f = 0 at t = 0. */
sapphire_status sapphire_state_create(sapphire_dg *dg, sapphire_state **state);

void sapphire_state_destroy(sapphire_state *state);

/** Sets the state to a distribution, which is sampled at the state's time. `flags` combines
 * sapphire_flag values. */
sapphire_status sapphire_state_project(sapphire_state *state, sapphire_field_fn function,
                                       void *user, unsigned flags);

/** The same for a function of direction, as in sapphire_model_set_directional_field(). */
sapphire_status sapphire_state_project_directional(sapphire_state *state,
                                                   sapphire_directional_fn function, void *user,
                                                   unsigned flags);

/** Copies the values and the time of another state on the same discretisation. */
sapphire_status sapphire_state_copy(sapphire_state *state, const sapphire_state *source);

/** Carries a state, with its time, from another mesh with the same axes, or from another degree,
 * lmax or scaling. It keeps the number of particles wherever the two meshes overlap. */
sapphire_status sapphire_state_transfer(sapphire_state *state, const sapphire_state *source);

/** Makes the mean of f over direction non-negative at every position and momentum. It keeps the
 * number of particles, unless that is negative, and the order of accuracy. It leaves the harmonics
 * with l > 0 alone, and is collective on several ranks. */
sapphire_status sapphire_state_limit(sapphire_state *state);

/** The state's discretisation, which lasts as long as the state does. Do not destroy it. */
sapphire_status sapphire_state_get_dg(const sapphire_state *state, sapphire_dg **dg);

/** Changes the time and leaves the values. */
sapphire_status sapphire_state_set_time(sapphire_state *state, double t);

sapphire_status sapphire_state_get_time(const sapphire_state *state, double *t);

/** The number of modes that the state now stores. */
sapphire_status sapphire_state_get_active_modes(const sapphire_state *state, int64_t *modes);

#ifdef __cplusplus
}
#endif

#endif
