/* The handle and its options. */
#include "integrator/integrator.h"

#include <math.h>
#include <string.h>

sapphire_status sapphire_integrator_create(sapphire_ode *ode, sapphire_integrator **integrator) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(integrator);
  *integrator = NULL;
  SPH_REQUIRE_HANDLE(ode);
  SPH_SCOPED sapphire_integrator *created = NULL;
  SPH_TRY(SPH_TOGETHER(ode->team, SPH_ALLOCATE(created, 1)));
  *integrator = created;
  created = NULL;
  sph_retain(&ode->references);
  **integrator = (sapphire_integrator){
      .ode = ode, .order = 4, .theta = 0.5, .max_step = INFINITY, .tolerance = {1e-5, 0}};
  return SAPPHIRE_OK;
}

void sapphire_integrator_destroy(sapphire_integrator *integrator) {
  if (!integrator)
    return;
  sph_stepper_destroy(integrator->stepper);
  sapphire_ode_destroy(integrator->ode);
  sph_buffer_free(&integrator->breaks);
  sph_free(integrator);
}

static sapphire_status begin_change(sapphire_integrator *integrator) {
  SPH_REQUIRE_HANDLE(integrator);
  SPH_TRY(sph_solution_check_idle(integrator->ode->solution));
  integrator->stability = (sph_stability){0};
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_method(sapphire_integrator *integrator,
                                               sapphire_method method) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE((unsigned)method <= SAPPHIRE_METHOD_IMEX, "method = %d is not a sapphire_method",
              (int)method);
  integrator->method = method;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_order(sapphire_integrator *integrator, int order) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE(order >= 3 && order <= 5,
              "order = %d must be 3, 4 or 5; the classical methods have lower orders", order);
  integrator->order = order;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_theta(sapphire_integrator *integrator, double theta) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE(theta >= 0 && theta <= 1, "theta = %g must lie between 0 and 1", theta);
  integrator->theta = theta;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_step(sapphire_integrator *integrator, double step) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE(isfinite(step) && step >= 0, "step = %g must be positive and finite, or 0", step);
  integrator->fixed_step = step;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_max_step(sapphire_integrator *integrator, double step) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE(step > 0, "step = %g must be positive", step);
  integrator->max_step = step;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_add_break(sapphire_integrator *integrator, double t) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE(isfinite(t), "t = %g must be finite", t);
  const int64_t count = integrator->break_count;
  if ((count + 1) * (int64_t)sizeof t > integrator->breaks.bytes)
    SPH_TRY(sph_buffer_reserve(&integrator->breaks, 2 * count + 8, sizeof t));
  double *const times = integrator->breaks.data;
  int64_t place = count;
  while (place > 0 && times[place - 1] > t)
    place--;
  memmove(times + place + 1, times + place, (size_t)(count - place) * sizeof t);
  times[place] = t;
  integrator->break_count++;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_tolerances(sapphire_integrator *integrator, double relative,
                                                   double absolute) {
  SPH_ENTER();
  SPH_TRY(begin_change(integrator));
  SPH_REQUIRE(relative >= 1e-14 && relative < 1, "relative = %g must lie between 1e-14 and 1",
              relative);
  SPH_REQUIRE(isfinite(absolute) && absolute >= 0, "absolute = %g must be finite and not negative",
              absolute);
  integrator->tolerance = (sph_tolerance){relative, absolute};
  integrator->has_tolerance = true;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_set_progress(sapphire_integrator *integrator,
                                                 sapphire_progress_fn progress, void *user) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(integrator);
  integrator->progress = progress;
  integrator->progress_user = user;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_integrator_get_count(const sapphire_integrator *integrator,
                                              sapphire_count which, int64_t *count) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(integrator);
  SPH_REQUIRE_POINTER(count);
  SPH_REQUIRE((unsigned)which < SPH_COUNTS, "which = %d is not a sapphire_count", (int)which);
  *count = integrator->counts[which];
  return SAPPHIRE_OK;
}
