/** The physics: the species, the background plasma, sources, and which terms act. */
#ifndef SAPPHIRE_MODEL_H
#define SAPPHIRE_MODEL_H

#include <sapphire/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model may be changed at any time between calls; whatever uses it follows. */
typedef struct sapphire_model sapphire_model;

/** A field that is not given is zero, and the terms that need it cost nothing. */
typedef enum sapphire_field {
  SAPPHIRE_FIELD_VELOCITY = 0,   /**< U(t, x): 3 values, |U| < 1. */
  SAPPHIRE_FIELD_MAGNETIC = 1,   /**< B(t, x): 3 values. */
  SAPPHIRE_FIELD_SCATTERING = 2, /**< nu(t, x, p): 1 value, not negative. */
  SAPPHIRE_FIELD_SOURCE = 3,     /**< s(t, x, p): a distribution. */
  /** f(t, x, p) outside the faces that are SAPPHIRE_BOUNDARY_INFLOW: a distribution. */
  SAPPHIRE_FIELD_INFLOW = 4,
  /** G(t, x): 9 values, [3 a + b] = dU_b/dx_a. Derived from U unless it is given. */
  SAPPHIRE_FIELD_VELOCITY_GRADIENT = 5,
  /** dU/dt + (U.grad) U: 3 values. Derived from U and G unless it is given. */
  SAPPHIRE_FIELD_ACCELERATION = 6,
  /** dp/dt (t, x, p): 1 value, negative for a loss. It keeps the direction and the number of the
   * particles, and needs a momentum axis. */
  SAPPHIRE_FIELD_MOMENTUM_GAIN = 7,
  /** The rate (t, x, p) at which particles vanish: 1 value, not negative. */
  SAPPHIRE_FIELD_ESCAPE = 8,
  /** The number of particles (t, x, p) that start per time, in all directions alike, and per unit
   * of each of x, y, z and p along which it is not pinned: 1 value, not negative. It adds to the
   * source. See sapphire_model_pin_injection(). */
  SAPPHIRE_FIELD_INJECTION = 9
} sapphire_field;

/** Facts about a callback, to be combined with `|`. The first three only save time. A distribution
 * needs exactly one of the last two; other fields and functions of direction take neither. */
typedef enum sapphire_flag {
  SAPPHIRE_STEADY = 1,           /**< It does not depend on time, so it is sampled once. */
  SAPPHIRE_INDEPENDENT_OF_P = 2, /**< It does not depend on momentum. */
  SAPPHIRE_THREAD_SAFE = 4,      /**< It may be called from several threads at once. */
  SAPPHIRE_ISOTROPIC = 8,        /**< It writes one value, f itself. */
  /** It writes the (lmax + 1)^2 coefficients f_lms, where f_000 = sqrt(4 pi) f. */
  SAPPHIRE_COEFFICIENTS = 16
} sapphire_flag;

/** The terms of the equation. The first five are on by default. */
typedef enum sapphire_term {
  SAPPHIRE_TERM_ADVECTION = 0, /**< Motion in space. */
  SAPPHIRE_TERM_MOMENTUM = 1,  /**< Compression, shear and acceleration; needs a momentum axis. */
  SAPPHIRE_TERM_ROTATION = 2,  /**< Gyration about B. */
  SAPPHIRE_TERM_COLLISION = 3, /**< Scattering in direction. */
  SAPPHIRE_TERM_SOURCE = 4,
  SAPPHIRE_TERM_TIME_CORRECTION = 5, /**< The factor 1 + U.V of the time derivative. */
  /** Radiation reaction in B. It needs a momentum axis; see sapphire_model_set_units(). */
  SAPPHIRE_TERM_RADIATION = 6
} sapphire_term;

/** A field at one point. `values` is zero on entry, as are the coordinates that the mesh lacks.
 * Fields of (t, x) alone should ignore `p`. Returns 0, or anything else to report failure. */
typedef int (*sapphire_field_fn)(double t, const double x[3], double p, double *values, void *user);

/** f at one point, for momentum along a unit vector. Otherwise like sapphire_field_fn. */
typedef int (*sapphire_directional_fn)(double t, const double x[3], double p,
                                       const double direction[3], double *f, void *user);

/** A factor that depends on momentum. Returns 0, or anything else to report failure. */
typedef int (*sapphire_spectrum_fn)(double p, double *value, void *user);

/** Creates a model with mass 1, charge 1 and no fields. */
sapphire_status sapphire_model_create(sapphire_model **model);

void sapphire_model_destroy(sapphire_model *model);

/** Sets the positive mass and the charge, of either sign. */
sapphire_status sapphire_model_set_species(sapphire_model *model, double mass, double charge);

/** Sets the Lorentz factor, above 1, that all particles have on a mesh without momentum. Other
 * meshes ignore it. */
sapphire_status sapphire_model_set_lorentz_factor(sapphire_model *model, double gamma);

/** Gives a field as a callback, or removes it if `function` is NULL. `flags` combines
 * sapphire_flag values. Call this again after changing what a steady callback returns. */
sapphire_status sapphire_model_set_field(sapphire_model *model, sapphire_field field,
                                         sapphire_field_fn function, void *user, unsigned flags);

/** Gives the source or the inflow as a function of direction, which the library projects onto the
 * harmonics. That takes 2 (lmax + 9)^2 calls per point, and is exact for functions whose own
 * expansion ends at or before l = lmax + 17. */
sapphire_status sapphire_model_set_directional_field(sapphire_model *model, sapphire_field field,
                                                     sapphire_directional_fn function, void *user,
                                                     unsigned flags);

/** Gives a field that is the same everywhere and always. A distribution is one isotropic value. */
sapphire_status sapphire_model_set_constant(sapphire_model *model, sapphire_field field,
                                            const double *values);

/** Makes SAPPHIRE_FIELD_INJECTION a delta function at one position along an axis of the mesh: at
 * one momentum, on one plane, or with several calls both. The rate is exact on any mesh. */
sapphire_status sapphire_model_pin_injection(sapphire_model *model, sapphire_axis axis,
                                             double position);

/** Spreads the injection along the axis again. */
sapphire_status sapphire_model_unpin_injection(sapphire_model *model, sapphire_axis axis);

sapphire_status sapphire_model_set_term(sapphire_model *model, sapphire_term term, bool on);

/** Says in which reference units the model's values are, which sets the strength of radiation
 * reaction. They are copied. The default is that of sapphire_units_create(). */
sapphire_status sapphire_model_set_units(sapphire_model *model, const sapphire_units *units);

/** Makes harmonics of order l decay at weights[l] times nu. weights[0] must be 0, and orders beyond
 * the last weight take that one, so {0, 1} is scattering through large angles. A `count` of 0
 * restores the default, l (l + 1) / 2. */
sapphire_status sapphire_model_set_scattering_weights(sapphire_model *model, int count,
                                                      const double *weights);

#ifdef __cplusplus
}
#endif

#endif
