/** Values, norms and errors of a state, and signs that it is under-resolved. */
#ifndef SAPPHIRE_ANALYSIS_H
#define SAPPHIRE_ANALYSIS_H

#include <sapphire/dg.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Norms take all coefficients together. */
typedef enum sapphire_norm {
  SAPPHIRE_NORM_L2 = 0, /**< Over the mesh's own coordinates, so in ln p on a logarithmic axis. */
  SAPPHIRE_NORM_MAX = 1 /**< The largest magnitude on degree + 3 Gauss points per cell and axis. */
} sapphire_norm;

/** The (lmax + 1)^2 coefficients f_lms at a point. Coordinates that the mesh lacks are ignored, and
 * `x` may be NULL if it lacks all three. A point on an edge belongs to the cell above it. */
sapphire_status sapphire_state_get_coefficients(const sapphire_state *state, const double x[3],
                                                double p, double *coefficients);

/** f at a point for momentum along `direction` (of any length), or its mean over all directions if
 * `direction` is NULL. */
sapphire_status sapphire_state_reconstruct(const sapphire_state *state, const double x[3], double p,
                                           const double direction[3], double *f);

sapphire_status sapphire_state_get_norm(const sapphire_state *state, sapphire_norm norm,
                                        double *value);

/** The norm of the state minus a distribution, given as for sapphire_state_project(). */
sapphire_status sapphire_state_get_error(const sapphire_state *state, sapphire_field_fn exact,
                                         void *user, unsigned flags, sapphire_norm norm,
                                         double *value);

/** The number of particles: the integral of f over the mesh's spatial axes, over direction, and
 * over p^2 dp if there is a momentum axis. */
sapphire_status sapphire_state_count_particles(const sapphire_state *state, double *particles);

/** Integrals of f over momentum, in the plasma's frame. T is the kinetic energy of a particle. */
typedef enum sapphire_moment {
  SAPPHIRE_MOMENT_NUMBER_DENSITY = 0,  /**< 1 value. */
  SAPPHIRE_MOMENT_ENERGY_DENSITY = 1,  /**< Of T: 1 value. */
  SAPPHIRE_MOMENT_PRESSURE = 2,        /**< A third of the tensor's trace: 1 value. */
  SAPPHIRE_MOMENT_PRESSURE_TENSOR = 3, /**< Of p_a V_b: 9 values, [3 a + b]. */
  SAPPHIRE_MOMENT_CURRENT = 4,         /**< j, of q V: 3 values. */
  SAPPHIRE_MOMENT_ENERGY_FLUX = 5,     /**< Of T V: 3 values. */
  /** F, on the plasma and per volume: the integral of nu p f, minus j x B. 3 values. */
  SAPPHIRE_MOMENT_FORCE = 6,
  SAPPHIRE_MOMENT_WORK = 7 /**< U.F: 1 value. */
} sapphire_moment;

/** A moment at a point, of the particles with momenta from `lowest` to `highest`; 0 and INFINITY
 * take them all. */
sapphire_status sapphire_state_get_moment(const sapphire_state *state, sapphire_moment moment,
                                          const double x[3], double lowest, double highest,
                                          double *values);

/** Says whether a state can be trusted. If the mesh cannot hold a field at the state's time, or the
 * cells or lmax leave relative errors above about `tolerance` (0 for the default of 0.01), it
 * returns SAPPHIRE_ERROR_CONVERGENCE. The message then names the worst cause, its place and its
 * mend. This applies sapphire_indicators_check() to all indicators but the Peclet number, and costs
 * less than creating them. It is collective on several ranks, and never changes the state. */
sapphire_status sapphire_state_check(const sapphire_state *state, double tolerance);

/** What one state says about its own accuracy. It does not follow later changes of the state. */
typedef struct sapphire_indicators sapphire_indicators;

/** The first seven are relative to the envelope of the spectrum: the largest f in the same
 * momentum cell, or more where f falls faster than p^-10 or falls towards low p. 0 is best. Those
 * of the cells along p, of lmax and of negative values skip the values in momentum cells that touch
 * a pin of the injection. */
typedef enum sapphire_indicator {
  /** The error of the polynomials along an axis: their next Legendre coefficient. These four have
   * the values of the matching sapphire_axis. */
  SAPPHIRE_INDICATOR_CELLS_X = 0,
  SAPPHIRE_INDICATOR_CELLS_Y = 1,
  SAPPHIRE_INDICATOR_CELLS_Z = 2,
  SAPPHIRE_INDICATOR_CELLS_P = 3,
  SAPPHIRE_INDICATOR_TOP_L = 4,         /**< The root of the summed f_lms^2 with l = lmax. */
  SAPPHIRE_INDICATOR_NEGATIVE_MEAN = 5, /**< How far the mean of f over direction is below 0. */
  SAPPHIRE_INDICATOR_NEGATIVE_F = 6,    /**< How far f is below 0 in its worst direction. */
  /** The thickness of the strongest compression over the diffusion length of the particles in it.
   * It is 0 for a shock on a face, and without a momentum axis or without scattering. */
  SAPPHIRE_INDICATOR_SHOCK_PECLET = 7,
  /** The largest gap between U and its polynomials, over the spread of U. A jump gives 0.4 or more,
   * unless it is a shock on a face. */
  SAPPHIRE_INDICATOR_FLOW = 8,
  /** The share of the source's or the injection's particles that the nodes miscount. It is 1 for
   * one that is zero at all of them, if it is declared steady or f is zero too. */
  SAPPHIRE_INDICATOR_SOURCE = 9,
  /** The share of a field's integral over space that the nodes get wrong, in the worst momentum
   * cell. The next three are alike. */
  SAPPHIRE_INDICATOR_SCATTERING = 10,
  SAPPHIRE_INDICATOR_MAGNETIC = 11,
  SAPPHIRE_INDICATOR_MOMENTUM_GAIN = 12,
  SAPPHIRE_INDICATOR_ESCAPE = 13
} sapphire_indicator;

/** Examines a state, with the fields at its time. On several ranks this is collective, and each
 * rank then reads the results for the whole mesh by itself. */
sapphire_status sapphire_indicators_create(const sapphire_state *state,
                                           sapphire_indicators **indicators);

void sapphire_indicators_destroy(sapphire_indicators *indicators);

/** An indicator's largest value. `where`, which may be NULL, receives x, y, z and p at the middle
 * of the cell that has it; coordinates that the mesh lacks are 0. */
sapphire_status sapphire_indicators_get(const sapphire_indicators *indicators,
                                        sapphire_indicator which, double *value, double where[4]);

/** Like sapphire_state_check(), for one indicator. docs/accuracy.md lists the limits. */
sapphire_status sapphire_indicators_check(const sapphire_indicators *indicators,
                                          sapphire_indicator which, double tolerance);

/** The net number of particles per time that leave through one face of an axis; 0 if the axis is
 * periodic or absent. `where` is the cell that loses most. */
sapphire_status sapphire_indicators_get_outflow(const sapphire_indicators *indicators,
                                                sapphire_axis axis, sapphire_side side,
                                                double *rate, double where[4]);

/** The number of particles changes by the injection and the creation, minus the escape and all
 * faces' outflows. That holds to round-off, except in SAPPHIRE_FORM_STRONG, or if the flow
 * compresses particles whose momenta cannot change. */
typedef enum sapphire_budget {
  SAPPHIRE_BUDGET_PARTICLES = 0, /**< As sapphire_state_count_particles() gives them. */
  SAPPHIRE_BUDGET_INJECTION = 1, /**< The number per time that the sources add. */
  SAPPHIRE_BUDGET_ESCAPE = 2,    /**< The number per time that SAPPHIRE_FIELD_ESCAPE removes. */
  /** The part of the outflow that passes spatial faces with zero inflow, which absorb. */
  SAPPHIRE_BUDGET_ABSORPTION = 3,
  /** The number per time that the term in U^2 adds, which SAPPHIRE_FORM_AUTO keeps in flows above
   * 0.1 c and SAPPHIRE_FORM_STRONG in all. It is an error of the equation, and 0 otherwise. */
  SAPPHIRE_BUDGET_CREATION = 4
} sapphire_budget;

/** One entry of the budget, for the whole mesh. */
sapphire_status sapphire_indicators_get_budget(const sapphire_indicators *indicators,
                                               sapphire_budget which, double *value);

#ifdef __cplusplus
}
#endif

#endif
