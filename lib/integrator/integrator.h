#pragma once

#include "integrator/stability.h"
#include "integrator/stepper.h"

/* Adaptive steps find events that last this share of an advance. */
#define SPH_BRIEFEST_EVENT 1e-3

struct sapphire_integrator {
  sapphire_ode *ode;
  sapphire_method method;
  int order;
  double theta, fixed_step, max_step;
  sph_tolerance tolerance;
  bool has_tolerance; /* the user has set it */
  sph_buffer breaks;  /* the named times, ascending */
  int64_t break_count;
  double briefest_event; /* to look for; 0 for SPH_BRIEFEST_EVENT of each advance */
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

/* Collective. Cuts `*step` so that steps without error control, from the ODE's time on, meet no
 * event or named time on the way to `t_end`. */
sapphire_status sph_integrator_quiet_step(sapphire_integrator *integrator, double t_end,
                                          double *step);
