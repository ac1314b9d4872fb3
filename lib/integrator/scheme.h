/* What a time-stepping method asks of an ODE, and how far it is stable. */
#pragma once

#include "ode/ode.h"

#include <sapphire/integrator.h>

/* A concrete method: never SAPPHIRE_METHOD_AUTO. */
typedef struct sph_scheme {
  sapphire_method method;
  int order;
  double theta;
  bool adaptive;
} sph_scheme;

static inline bool sph_scheme_equal(sph_scheme a, sph_scheme b) {
  return a.method == b.method && a.order == b.order && a.theta == b.theta &&
         a.adaptive == b.adaptive;
}

static inline bool sph_scheme_solves(sph_scheme scheme) {
  return scheme.method != SAPPHIRE_METHOD_FORWARD_EULER && scheme.method != SAPPHIRE_METHOD_RK4 &&
         scheme.method != SAPPHIRE_METHOD_EXPLICIT;
}

/* The part whose spectrum limits the step. */
static inline sapphire_part sph_scheme_explicit_part(sph_scheme scheme) {
  return scheme.method == SAPPHIRE_METHOD_IMEX ? SAPPHIRE_PART_EXPLICIT : SAPPHIRE_PART_WHOLE;
}

static inline sapphire_part sph_scheme_implicit_part(sph_scheme scheme) {
  return scheme.method == SAPPHIRE_METHOD_IMEX ? SAPPHIRE_PART_IMPLICIT : SAPPHIRE_PART_WHOLE;
}

/* Whether the method amplifies undamped oscillations at every step size. */
static inline bool sph_scheme_amplifies(sph_scheme scheme) {
  return scheme.method == SAPPHIRE_METHOD_FORWARD_EULER ||
         (scheme.method == SAPPHIRE_METHOD_THETA && scheme.theta < 0.5);
}
