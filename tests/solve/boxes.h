/* Steady problems for the multigrid solver, which tests and benchmarks share. */
#pragma once

#include "support/testing.h"

/* The unit square or cube, with open faces, a twisted field and a blob for a source. */
typedef struct twisted_box {
  int dimensions, cells;
  double thickness, magnetisation; /* nu dx / c and omega / nu */
} twisted_box;

static inline int twisted_field(double t, const double x[3], double p, double *b, void *user) {
  const twisted_box *const box = user;
  const double strength = 2 * box->thickness * box->cells * box->magnetisation;
  b[0] = strength * (1 + 0.8 * cos(2 * M_PI * x[1]));
  b[1] = strength * (0.4 + sin(2 * M_PI * (x[2] + 0.2)));
  b[2] = strength * 0.5;
  return 0;
}

static inline int box_blob(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-40 * (pow(x[0] - 0.45, 2) + pow(x[1] - 0.6, 2) + pow(x[2] * (1 - 2 * x[2]), 2)));
  return 0;
}

static inline rig twisted_rig(twisted_box *box) {
  const unsigned flags = SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE;
  rig r = rig_begin();
  for (int a = 0; a < box->dimensions; a++)
    rig_axis(&r, a, box->cells, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, box->thickness * box->cells, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, twisted_field, box, flags);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, box_blob, NULL, flags | SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1, 1);
  return r;
}

static inline int shear_flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.08 * sin(x[1]);
  u[1] = 0.1 * cos(x[0]);
  return 0;
}

static inline int shear_source(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-4 * pow(log(p / 10), 2));
  return 0;
}

/* Acceleration in a periodic shear flow, with slow escape. Particles diffuse in momentum. */
static inline rig shear_rig(int dimensions, int cells, int slabs) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, cells, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, slabs, 1, 1e3, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shear_flow, NULL, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, shear_source, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 5, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 2e-4, 0, 0);
  rig_discretise(&r, 2, 1);
  OK(sapphire_dg_set_scaling(r.dg, 3));
  return r;
}

/* Solves a rig that has no state yet, and returns the iterations. */
static inline int64_t solve_steadily(rig *r) {
  int64_t iterations = 0;
  rig_start(r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r->state, 0, &iterations));
  return iterations;
}
