/* The forces on a particle, in the plasma's rest frame. */
#include "reference/kinetic.h"

#include <complex.h>
#include <math.h>

double energy_of(const given_problem *species, double p) {
  return sqrt(species->mass * species->mass + p * p);
}

/* -gamma m a - (p.grad) U */
force inertial_force(const plasma *at, particle one) {
  force f = {0};
  for (int b = 0; b < 3; b++) {
    f.vector[b] = -energy_of(one.species, one.p) * at->a[b];
    for (int a = 0; a < 3; a++)
      f.vector[b] -= one.p * one.n[a] * at->G[a][b];
  }
  return f;
}

static void cross(const double complex a[3], const double b[3], double complex product[3]) {
  for (int i = 0; i < 3; i++)
    product[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

/* q v x B */
force lorentz_force(const plasma *at, particle one) {
  const double factor = one.species->charge * one.p / energy_of(one.species, one.p);
  double complex turn[3];
  cross((double complex[]){one.n[0], one.n[1], one.n[2]}, at->B, turn);
  return (force){{factor * creal(turn[0]), factor * creal(turn[1]), factor * creal(turn[2])}, 0};
}

/* mu0 q^4 B^2 / (6 pi m^2), over the reference force m c omega, with CODATA 2018's constants. */
static double radiation_strength(const given_problem *species) {
  const double mu0 = 1.25663706212e-6, c = 299792458, e = 1.602176634e-19, m = 1.67262192369e-27;
  const double field = species->reference_field;
  const double in_newton =
      mu0 * pow(species->charge * e, 4) * field * field / (6 * M_PI * pow(species->mass * m, 2));
  return in_newton / (c * e * field);
}

/* Component a of (v x B) x B - gamma^2 |v x B|^2 v, after Landau and Lifshitz. */
static double complex landau_lifshitz(double mass, const double complex p[3], const double B[3],
                                      int a) {
  const double complex energy = csqrt(mass * mass + p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
  double complex once[3], twice[3];
  cross(p, B, once);
  cross(once, B, twice);
  const double complex square = once[0] * once[0] + once[1] * once[1] + once[2] * once[2];
  return (twice[a] - square * p[a] / (mass * mass)) / energy;
}

/* A complex step in p_a gives both F_a and its derivative. */
force radiation_force(const plasma *at, particle one) {
  const double step = 1e-30, strength = radiation_strength(one.species);
  force f = {0};
  for (int a = 0; a < 3; a++) {
    double complex p[3] = {one.p * one.n[0], one.p * one.n[1], one.p * one.n[2]};
    p[a] += step * I;
    const double complex value = strength * landau_lifshitz(one.species->mass, p, at->B, a);
    f.vector[a] = creal(value);
    f.divergence += cimag(value) / step;
  }
  return f;
}
