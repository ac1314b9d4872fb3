/* A patch that diffuses along circular field lines in [-1, 1]^2, with omega / nu = 1e6. Time is in
 * units of 1 / D, for the diffusion coefficient D along the field. */
#pragma once

#include "base/numeric.h"
#include "base/polynomial.h"
#include "support/testing.h"

static const double ring_nu = 1e5, ring_angle = 0.5;

/* V^2 / (3 nu), with gamma = 2. */
static inline double ring_diffusion(void) {
  return 0.25 / ring_nu;
}

static inline int ring_field(double t, const double x[3], double p, double *b, void *user) {
  const double scale = 2e6 * ring_nu / hypot(x[0], x[1]);
  b[0] = -scale * x[1];
  b[1] = scale * x[0];
  return 0;
}

static inline double ring_profile(double r, int power) {
  return r < 1 ? pow(sin(SPH_PI * r), power) : 0;
}

/* On each circle, a Gaussian in the angle that wraps around. `user` is the profile's power. */
static inline int ring_patch(double t, const double x[3], double p, double *f, void *user) {
  const double r = hypot(x[0], x[1]);
  const double variance = ring_angle * ring_angle + 2 * ring_diffusion() * t / (r * r);
  double sum = 0.5;
  for (int m = 1; m * m * variance < 80; m++)
    sum += exp(-m * m * variance / 2) * cos(m * (atan2(x[1], x[0]) - 0.3));
  *f = ring_profile(r, *(const int *)user) * fmax(sum, 0) * ring_angle * sqrt(2 / SPH_PI);
  return 0;
}

static inline rig ring_rig(int cells, int degree, int lmax, bool limits) {
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, cells, -1, 1, SAPPHIRE_BOUNDARY_REFLECTIVE);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, ring_nu, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, ring_field, NULL, SAPPHIRE_STEADY);
  rig_discretise(&r, lmax, degree);
  OK(sapphire_dg_set_limiter(r.dg, limits));
  rig_start(&r, NULL, NULL, 0);
  return r;
}

static inline void ring_advance(rig *r, double t, int steps) {
  OK(sapphire_integrator_set_step(r->integrator, t / ring_diffusion() / steps));
  rig_advance(r, SAPPHIRE_METHOD_IMPLICIT, 1e-8, t / ring_diffusion());
}

typedef double (*ring_weight)(double r, int power);

/* The mean of f times a weight over the square, by a Gauss rule of six points on each cell. */
static inline double ring_mean(const rig *r, int cells, ring_weight weight, int power) {
  enum { POINTS = 6 };
  double nodes[POINTS];
  double weights[POINTS];
  sph_gauss_rule(POINTS, nodes, weights);
  double sum = 0;
  for (int i = 0; i < cells * POINTS; i++)
    for (int j = 0; j < cells * POINTS; j++) {
      const int cell[2] = {i / POINTS, j / POINTS};
      const double x[3] = {2 * (cell[0] + nodes[i % POINTS]) / cells - 1,
                           2 * (cell[1] + nodes[j % POINTS]) / cells - 1};
      double f = NAN;
      (void)sapphire_state_reconstruct(r->state, x, 0, NULL, &f);
      sum += weights[i % POINTS] * weights[j % POINTS] * weight(hypot(x[0], x[1]), power) * f;
    }
  return sum / cells / cells;
}

/* Minus the Laplacian of the profile. */
static inline double ring_curvature(double r, int power) {
  const double slope = SPH_PI * power / tan(SPH_PI * r);
  return ring_profile(r, power) *
         (power * pow(SPH_PI / sin(SPH_PI * r), 2) - slope / r - slope * slope);
}

typedef struct ring_result {
  double error;   /* in L2, relative to the solution */
  double leakage; /* the numerical D across the field, over that along it */
} ring_result;

/* Diffusion along the field keeps the overlap of f with any function of the radius, so the rate at
 * which that with the patch's own profile falls gives the diffusion across it. */
static inline ring_result ring_run(rig *r, int cells, int power) {
  const double t = 0.1;
  OK(sapphire_state_project(r->state, ring_patch, &power, SAPPHIRE_ISOTROPIC));
  const double overlap = ring_mean(r, cells, ring_profile, power);
  const double curvature = ring_mean(r, cells, ring_curvature, power);
  ring_advance(r, t, 20);
  double error = NAN;
  double norm = NAN;
  OK(sapphire_state_get_error(r->state, ring_patch, &power, SAPPHIRE_ISOTROPIC, SAPPHIRE_NORM_L2,
                              &error));
  OK(sapphire_state_get_norm(r->state, SAPPHIRE_NORM_L2, &norm));
  return (ring_result){error / norm,
                       (overlap - ring_mean(r, cells, ring_profile, power)) / curvature / t};
}
