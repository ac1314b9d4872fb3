#include "sample_state.h"

int sample_distribution(double t, const double x[3], double p, double *f, void *has_momentum) {
  p = has_momentum ? p : 1;
  f[0] = (1 + x[0] + 2 * x[1] * x[1] - x[0] * x[2]) / p;
  f[5] = x[0] * x[1] / (p * p);
  return 0;
}

rig sample_rig(int dimensions, bool has_momentum) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, a ? 2 : 9, 0, a ? 1 : 3,
             a == 1 ? SAPPHIRE_BOUNDARY_PERIODIC : SAPPHIRE_BOUNDARY_REFLECTIVE);
  if (has_momentum)
    rig_axis(&r, SAPPHIRE_AXIS_P, 3, 1, 4, SAPPHIRE_BOUNDARY_CONTINUOUS);
  OK(sapphire_model_set_species(r.model, 1.5, -1));
  rig_discretise(&r, 2, 2);
  OK(sapphire_dg_set_scaling(r.dg, has_momentum ? 2 : 0));
  rig_start(&r, sample_distribution, has_momentum ? &r : NULL, 0);
  OK(sapphire_state_set_time(r.state, 0.25));
  return r;
}
