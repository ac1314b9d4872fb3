#include "corrugated.h"

static const double wavelength = 40, width = 0.5, upstream_speed = 0.05;

static double depth(const corrugated *shock, const double x[3]) {
  return x[0] - shock->amplitude * cos(2 * M_PI * x[1] / wavelength);
}

static int velocity(double t, const double x[3], double p, double *u, void *user) {
  u[0] = upstream_speed * (5 - 3 * tanh(depth(user, x) / width)) / 8;
  return 0;
}

static int source(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-pow(depth(user, x), 2) - 8 * pow(log(p / 2), 2));
  return 0;
}

rig corrugated_rig(corrugated *shock) {
  const unsigned flags = SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE;
  rig r = rig_begin();
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, shock->cells[0], -300, 100, 0,
                                   10.0 / shock->cells[0]));
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  if (shock->cells[1])
    rig_axis(&r, SAPPHIRE_AXIS_Y, shock->cells[1], 0, wavelength, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, shock->cells[2], 0.5, 500, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, velocity, shock, flags);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, source, shock, flags | SAPPHIRE_ISOTROPIC);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.25, 0, 0);
  rig_discretise(&r, shock->lmax, shock->degree);
  OK(sapphire_dg_set_scaling(r.dg, 4));
  return r;
}
