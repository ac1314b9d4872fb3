/* The loop over steps: their sizes, their guards, and stopping exactly. */
#include "base/numeric.h"
#include "integrator/integrator.h"

#include <float.h>

typedef struct run {
  sapphire_integrator *integrator;
  sapphire_ode *ode;
  sph_scheme scheme;
  double t_start, t_end;
  int forced_steps; /* in a row that passed only because they were very short */
} run;

/* Steps that start on a multiple of their size end on the next one, however the run was cut up. */
static double lattice_end(double t, double size) {
  const double multiple = nearbyint(t / size);
  return fabs(t - multiple * size) <= 4 * DBL_EPSILON * fabs(t) ? (multiple + 1) * size : t + size;
}

/* Ends the step at t_end if it would reach that, or all but reach it. */
static void stop_at_end(const run *r, sph_step *step) {
  const double round_off = 1e-9 * step->size + 4 * DBL_EPSILON * fabs(r->t_end);
  if (step->end > r->t_end + round_off)
    step->size = r->t_end - r->ode->solution->time;
  if (step->end >= r->t_end - round_off)
    step->end = r->t_end;
}

static sapphire_status known_radius(const run *r, double *radius) {
  const sapphire_part part = sph_scheme_explicit_part(r->scheme);
  *radius = 0;
  if (!r->ode->has_radius[part])
    return SAPPHIRE_OK;
  return r->ode->operations->radius(r->ode, part, r->ode->solution->time, radius);
}

static sapphire_status plan_fixed_step(const run *r, sph_step *step) {
  sapphire_integrator *const integrator = r->integrator;
  const double reach = sph_stepper_reach(integrator->stepper);
  step->size = integrator->fixed_step;
  step->end = lattice_end(r->ode->solution->time, step->size);
  stop_at_end(r, step);
  if (isinf(reach))
    return SAPPHIRE_OK;
  return sph_stability_check_step(&integrator->stability, r->ode,
                                  sph_scheme_explicit_part(r->scheme), reach, step->size);
}

static sapphire_status plan_free_step(const run *r, sph_step *step) {
  const sapphire_integrator *const integrator = r->integrator;
  const double left = r->t_end - r->ode->solution->time;
  double reach = sph_stepper_reach(integrator->stepper);
  if (!r->scheme.adaptive && r->scheme.method != SAPPHIRE_METHOD_RK4)
    reach = 0.5; /* nothing else limits the error of these low-order methods */
  double radius = 0;
  if (isfinite(reach))
    SPH_TRY(known_radius(r, &radius));
  step->size = sph_min(integrator->max_step, radius > 0 ? reach / radius : INFINITY);
  if (r->scheme.adaptive)
    step->size =
        sph_min(step->size, integrator->next_step > 0 ? integrator->next_step : left / 1e4);
  step->size = sph_min(step->size, left);
  step->end = r->ode->solution->time + step->size;
  stop_at_end(r, step);
  return SAPPHIRE_OK;
}

/* A new implicit step size costs a new factorisation, so it must be worth having. */
static void propose_next_step(const run *r, const sph_step *step, double planned) {
  sapphire_integrator *const integrator = r->integrator;
  double growth = 0.85 * pow(sph_max(step->error_ratio, 1e-10), -1.0 / r->scheme.order);
  growth = sph_min(sph_max(growth, 0.2), step->size < planned ? 1 : 10);
  if (r->scheme.method == SAPPHIRE_METHOD_IMPLICIT && growth > 0.88 && growth < 1.4)
    growth = 1;
  const bool cut_short = step->end == r->t_end && growth >= 1;
  integrator->next_step = sph_max(growth * step->size, cut_short ? integrator->next_step : 0);
}

/* A jump in the forcing, or a start from nothing, has a relative error that no step makes small.
 * A few steps too short to matter cross it. Many in a row mean that the solution is singular. */
static sapphire_status count_forced_step(run *r, const sph_step *step) {
  r->forced_steps = step->error_ratio > 1 ? r->forced_steps + 1 : 0;
  if (r->forced_steps > 200)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "at t = %g even steps of %g miss the tolerance; the solution may be singular "
                    "there, or the tolerance too tight",
                    r->ode->solution->time, step->size);
  return SAPPHIRE_OK;
}

static sapphire_status take_step(run *r) {
  sapphire_integrator *const integrator = r->integrator;
  const double t = r->ode->solution->time;
  sph_step step = {.shortest = 1e-12 * (r->t_end - r->t_start) + 64 * DBL_EPSILON * fabs(t),
                   .tolerance = integrator->tolerance};
  SPH_TRY((integrator->fixed_step > 0 ? plan_fixed_step : plan_free_step)(r, &step));
  SPH_REQUIRE(step.end > t, "a step of %g does not change t = %g; measure time from a later origin",
              step.size, t);
  const double planned = step.size;
  const double *result = NULL;
  SPH_TRY(sph_stepper_try(integrator->stepper, &step, &result));
  if (sph_scheme_amplifies(r->scheme))
    SPH_TRY(sph_stability_check_growth(&integrator->stability, r->ode, r->scheme.theta, result));
  SPH_TRY(sph_team_meet(r->ode->team));
  if (r->scheme.adaptive) {
    SPH_TRY(count_forced_step(r, &step));
    propose_next_step(r, &step, planned);
    integrator->next_step = sph_max(integrator->next_step, step.shortest);
  }
  sph_stepper_accept(integrator->stepper, step.end);
  const bool cancels =
      integrator->progress && integrator->progress(step.end, step.size, integrator->progress_user);
  sph_team_resume(r->ode->team); /* from any failure of the callback's own calls */
  if (cancels)
    return SPH_FAIL(SAPPHIRE_CANCELLED,
                    "the progress callback cancelled at t = %g; call again to go on", step.end);
  return SAPPHIRE_OK;
}

/* Steps until the end, a failure, or the ODE's need for more unknowns. */
static sapphire_status run_at_one_size(run *r) {
  sapphire_integrator *const integrator = r->integrator;
  SPH_TRY(sph_ode_prepare(r->ode));
  SPH_TRY(sph_integrator_choose(integrator, r->t_end, &r->scheme));
  if (sph_team_any(r->ode->team, !sph_stepper_fits(integrator->stepper, r->scheme))) {
    sph_stepper_destroy(integrator->stepper);

    SPH_TRY(sph_stepper_create(r->ode, r->scheme, integrator->counts, &integrator->stepper));
    integrator->stability.measured = false;
    integrator->current_method = r->scheme.method;
  }
  sapphire_status status = SAPPHIRE_OK;
  sph_stepper_begin(integrator->stepper);
  while (status == SAPPHIRE_OK && r->ode->solution->time < r->t_end)
    status = take_step(r);
  sph_stepper_end(integrator->stepper);
  return status;
}

sapphire_status sph_integrator_advance(sapphire_integrator *integrator, double t_end) {
  const sph_solution *const solution = integrator->ode->solution;
  SPH_TRY(sph_solution_check_idle(solution));
  SPH_REQUIRE(isfinite(t_end) && t_end >= solution->time,
              "t_end = %.17g must be finite and not before the current time, %.17g", t_end,
              solution->time);
  run r = {
      .integrator = integrator, .ode = integrator->ode, .t_start = solution->time, .t_end = t_end};
  sapphire_status status = t_end > solution->time ? SPH_OUTGROWN : SAPPHIRE_OK;
  while (status == SPH_OUTGROWN)
    status = run_at_one_size(&r);
  return status;
}

sapphire_status sapphire_integrator_advance(sapphire_integrator *integrator, double t_end) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(integrator);
  return SPH_TOGETHER(integrator->ode->team, sph_integrator_advance(integrator, t_end));
}
