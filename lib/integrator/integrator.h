#pragma once

#include "integrator/stability.h"
#include "integrator/stepper.h"

struct sapphire_integrator {
  sapphire_ode *ode;
  sapphire_method method;
  int order;
  double theta, fixed_step, max_step;
  sph_tolerance tolerance;
  sapphire_progress_fn progress;
  void *progress_user;
  sph_stepper *stepper;
  sapphire_method current_method; /* the stepper's */
  sph_stability stability;
  double next_step; /* what error control proposed last; 0 before the first adaptive step */
  int64_t counts[SPH_COUNTS];
};

/* The concrete method for advancing the prepared ODE to `t_end`. */
sapphire_status sph_integrator_choose(const sapphire_integrator *integrator, double t_end,
                                      sph_scheme *scheme);

sapphire_status sph_integrator_advance(sapphire_integrator *integrator, double t_end);
