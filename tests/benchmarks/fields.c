#include "fields.h"

static int velocity(double t, const double x[3], double p, double *u, void *user) {
  const busy_flow *const flow = user;
  const double strength = 1 + flow->pulsation * t;
  for (int b = 0; b < 3; b++)
    u[b] = strength * (flow->squeeze * (0.5 - x[b]) + 0.004 * (b + 1) * (x[0] - x[1] + x[2]));
  return 0;
}

static int magnetic(double t, const double x[3], double p, double *b, void *user) {
  const busy_flow *const flow = user;
  b[0] = 1 + x[0];
  b[1] = 0.5 + flow->pulsation * t - x[1];
  b[2] = 0.3 + x[2] * x[0];
  return 0;
}

static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = (1 + x[0]) / p;
  return 0;
}

int busy_start(double t, const double x[3], double p, double *f, void *user) {
  *f = (1 + x[0] * x[1] - x[2] / 2) / p;
  return 0;
}

rig busy_rig(const int cells[4], busy_flow *flow, unsigned flags) {
  rig r = rig_begin();
  for (int a = 0; a < 3; a++)
    if (cells[a])
      rig_axis(&r, a, cells[a], 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  if (cells[3])
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, cells[3], 2, 200, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, velocity, flow, flags | SAPPHIRE_THREAD_SAFE);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, magnetic, flow, flags | SAPPHIRE_THREAD_SAFE);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, scattering, NULL,
            SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE);
  if (!cells[0])
    OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY_GRADIENT,
                                   (double[]){-1, 0.1, 0.2, 0.3, -1, 0.1, 0.1, 0.2, -1}));
  return r;
}
