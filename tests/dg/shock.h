/* A planar shock of no width with injection at a point, and its theory in the diffusion limit. */
#pragma once

#include "base/numeric.h"
#include "support/testing.h"

typedef struct shock {
  double speed, compression; /* the former is ahead of the shock, and negative towards -x */
  double position;
  int axis;
  double momentum, rate; /* of the injection, the latter per area */
  double nu, power;      /* particles scatter at nu (p / momentum)^power */
  double turns, angle;   /* omega / nu at injection, and the angle of B to the normal */
  double boost;          /* what the shock adds to nu, as a multiple of it */
} shock;

static inline bool is_behind(const shock *s, const double x[3]) {
  return (x[s->axis] - s->position) * s->speed > 0;
}

static inline int shock_flow(double t, const double x[3], double p, double *u, void *user) {
  const shock *const s = user;
  u[s->axis] = is_behind(s, x) ? s->speed / s->compression : s->speed;
  return 0;
}

static inline int shock_field(double t, const double x[3], double p, double *b, void *user) {
  const shock *const s = user;
  const double size = s->turns * s->nu * hypot(1, s->momentum);
  b[s->axis] = size * cos(s->angle);
  b[2] = size * sin(s->angle) * (is_behind(s, x) ? s->compression : 1);
  return 0;
}

static inline int shock_scattering(double t, const double x[3], double p, double *nu, void *user) {
  const shock *const s = user;
  *nu = s->nu * pow(p / s->momentum, s->power) * (1 + s->boost * is_behind(s, x));
  return 0;
}

static inline double shock_index(const shock *s) {
  return -3 * s->compression / (s->compression - 1);
}

/* kappa / U ahead of the shock. */
static inline double shock_length(const shock *s, double p) {
  const double nu = s->nu * pow(p / s->momentum, s->power);
  const double turns = s->turns * s->nu * hypot(1, s->momentum) / hypot(1, p) / nu;
  const double share = pow(cos(s->angle), 2) + pow(sin(s->angle), 2) / (1 + turns * turns);
  return share * p * p / (1 + p * p) / (3 * nu * fabs(s->speed));
}

/* f at a distance downstream, which is negative ahead of the shock. */
static inline double shock_theory(const shock *s, double distance, double p) {
  return -shock_index(s) * s->rate / (4 * SPH_PI * pow(s->momentum, 3) * fabs(s->speed)) *
         pow(p / s->momentum, shock_index(s)) * exp(fmin(distance, 0) / shock_length(s, p));
}

static inline double shock_value(const shock *s, const sapphire_state *state, double distance,
                                 double p) {
  double x[3] = {0};
  double f = NAN;
  x[s->axis] = s->position + (s->speed > 0 ? distance : -distance);
  OK(sapphire_state_reconstruct(state, x, p, NULL, &f));
  return f;
}

/* Gives a rig, which has its axes, the shock's boundaries and fields. */
static inline void shock_install(rig *r, shock *s) {
  const sapphire_boundary ends[2] = {SAPPHIRE_BOUNDARY_ZERO_INFLOW, SAPPHIRE_BOUNDARY_CONTINUOUS};
  OK(sapphire_mesh_set_boundaries(r->mesh, (sapphire_axis)s->axis, ends[s->speed < 0],
                                  ends[s->speed > 0]));
  rig_field(r, SAPPHIRE_FIELD_VELOCITY, shock_flow, s, SAPPHIRE_STEADY);
  rig_field(r, SAPPHIRE_FIELD_SCATTERING, shock_scattering, s, SAPPHIRE_STEADY);
  if (s->turns != 0)
    rig_field(r, SAPPHIRE_FIELD_MAGNETIC, shock_field, s, SAPPHIRE_STEADY);
  rig_vector(r, SAPPHIRE_FIELD_INJECTION, s->rate, 0, 0);
  OK(sapphire_model_pin_injection(r->model, (sapphire_axis)s->axis, s->position));
  OK(sapphire_model_pin_injection(r->model, SAPPHIRE_AXIS_LOG_P, s->momentum));
}
