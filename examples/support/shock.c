#include "shock.h"

#include <math.h>

double shock_speed(const shock *s, double x) {
  const double r = s->compression;
  return s->upstream_speed / (2 * r) * (1 + r + (1 - r) * tanh(x / SHOCK_WIDTH));
}

static int velocity(double t, const double x[3], double p, double *u, void *user) {
  u[0] = shock_speed(user, x[0]);
  return 0;
}

static int gradient(double t, const double x[3], double p, double *g, void *user) {
  const shock *const s = user;
  const double decay = exp(-2 * fabs(x[0]) / SHOCK_WIDTH);
  const double tanh_slope = 4 * decay / ((1 + decay) * (1 + decay)) / SHOCK_WIDTH;
  g[0] = s->upstream_speed * (1 - s->compression) / (2 * s->compression) * tanh_slope;
  return 0;
}

void shock_install(example *e, shock *s) {
  check(sapphire_mesh_set_boundaries(e->mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                     SAPPHIRE_BOUNDARY_CONTINUOUS));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_VELOCITY, velocity, s, SAPPHIRE_STEADY));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_VELOCITY_GRADIENT, gradient, s,
                                 SAPPHIRE_STEADY));
}

double shock_isotropic(const example *e, double x, double p) {
  double f = 0;
  check(sapphire_state_reconstruct(e->state, (double[3]){x}, p, NULL, &f));
  return f;
}

void shock_fit(const example *e, double highest, double *index, double *normalisation) {
  const int points = 50;
  const double middle = log(sqrt(5 * highest) / 2);
  double mean = 0;
  double covariance = 0;
  double variance = 0;
  for (int i = 0; i < points; i++) {
    const double offset = log(highest / 5) * (i / (points - 1.0) - 0.5);
    const double f = shock_isotropic(e, 0, 2 * exp(middle + offset));
    const double log_f = f > 0 ? log(f) : NAN; /* the particles have not arrived yet */
    mean += log_f / points;
    covariance += offset * log_f;
    variance += offset * offset;
  }
  *index = covariance / variance;
  *normalisation = exp(mean - *index * middle);
}
