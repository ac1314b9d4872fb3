/* The terms of the kinetic equation, as functions of one particle's momentum p n:
 *
 *   (1 + U.v) df/dt + (U + v).grad f + (F_inertial + F_Lorentz).grad_p f + div_p (F_radiation f)
 *       + div_p (gain n f) = nu / 2 (Laplacian on the sphere) f - escape f + source
 *
 * No harmonic and no mesh appears here. */
#pragma once

#include "reference/problem.h"

/* At one point. G[a][b] is dU_b/dx_a. */
typedef struct plasma {
  double U[3], B[3], G[3][3], a[3];
} plasma;

typedef struct particle {
  const given_problem *species;
  double p;
  const double *n;
} particle;

typedef struct force {
  double vector[3];
  double divergence; /* in momentum, for a force whose term is div_p (F f); else 0 */
} force;

typedef force force_law(const plasma *at, particle one);

force_law inertial_force, lorentz_force, radiation_force;

double energy_of(const given_problem *species, double p);

static inline double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
