/* What crosses a face: the outer state that each boundary gives, and each flux's modulus. */
#pragma once

#include "reference/scheme.h"

/* Reverses the motion along an axis, or along p all of it. */
void mirror(const scheme *s, int axis, double *values);

/* The value beyond a face of the unknown times a known factor, of which `of` gives the values at
 * the nodes and `factor` is the value on the face. */
void outer_state(const scheme *s, quantity *of, double factor, site face, int axis,
                 double values[MOST_MODES]);

/* A flux, with the bounds on the waves' speeds that it may use. */
typedef struct flux_rule {
  sapphire_flux kind; /* never SAPPHIRE_FLUX_AUTO */
  double lowest, highest;
} flux_rule;

flux_rule flux_in_space(const scheme *s, sapphire_flux kind, site face, double flow);
flux_rule flux_of_inertial_force(const scheme *s, const plasma *at, site face);

/* Adds `factor` times (|beta| - n.beta) / 2 times `jump` to `sum`, where beta multiplies by `speed`
 * and n is the outward normal of the given side. */
void add_inflow(const scheme *s, flux_rule rule, const double *speed, int side, double factor,
                const double *jump, double *sum);
