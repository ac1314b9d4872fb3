/* The loop over steps: their sizes, error control, and stopping exactly at breaks and the end. */
#include "base/numeric.h"
#include "integrator/integrator.h"

#include <float.h>

enum { MOST_UNSOLVED = 10, MOST_FORCED = 200, MOST_STALLED = 20000 };

typedef struct run {
  sapphire_integrator *integrator;
  sapphire_ode *ode;
  sph_scheme scheme;
  sph_horizon horizon;
  double lag;        /* the true time less the solution's, which is rounded */
  double stop;       /* the next break, or the end */
  int forced_steps;  /* in a row that passed only because they were very short */
  int stalled_steps; /* in a row that were too short to change the time */
} run;

/* Steps that start on a multiple of their size end on the next one, however the run was cut up. */
static double lattice_end(double t, double size) {
  const double multiple = nearbyint(t / size);
  return fabs(t - multiple * size) <= 4 * DBL_EPSILON * fabs(t) ? (multiple + 1) * size : t + size;
}

/* Makes a break at `t` the run's next stop, or keeps the step on this side of it. */
static void meet_break(run *r, double t, sph_step *step) {
  const double now = r->ode->solution->time;
  const double margin = sph_jump_margin(&r->horizon, t);
  if (t - margin <= now) {
    step->earliest = sph_max(step->earliest, sph_min(t + margin, r->horizon.end));
  } else if (t - margin < step->latest) {
    step->latest = t - margin;
    r->stop = t + margin < r->horizon.end ? t : r->horizon.end;
  }
}

static sph_step begin_step(run *r) {
  const sapphire_integrator *const integrator = r->integrator;
  const double now = r->ode->solution->time;
  sph_step step = {
      .lag = r->lag, .earliest = now, .latest = r->horizon.end, .tolerance = integrator->tolerance};
  r->stop = r->horizon.end;
  const double *const breaks = integrator->breaks.data;
  const int64_t count = integrator->break_count;
  for (int64_t i = sph_bracket(breaks, count, now); i < count; i++) {
    meet_break(r, breaks[i], &step);
    if (breaks[i] > step.latest)
      break;
  }
  return step;
}

/* Ends the step at the next stop if it would reach that, or all but reach it. */
static void end_at_stop(const run *r, sph_step *step) {
  const double left = r->stop - r->ode->solution->time - step->lag;
  const double round_off =
      1e-9 * step->size + (r->scheme.adaptive ? 0 : 4 * DBL_EPSILON * fabs(r->stop));
  if (step->size > left + round_off)
    step->size = left;
  if (step->size >= left - round_off)
    step->end = r->stop;
}

static void resize(const run *r, double size, sph_step *step) {
  step->size = size;
  step->end = r->ode->solution->time + (step->lag + size);
  end_at_stop(r, step);
}

static sapphire_status look_ahead(run *r, double *size, sph_step *step) {
  sapphire_ode *const ode = r->ode;
  if (!ode->operations->look_ahead)
    return SAPPHIRE_OK;
  sph_outlook outlook = {.step = *size};
  /* A jump at the start hides the next one, so look again from beyond it. */
  for (double from = ode->solution->time;; from = nextafter(step->earliest, INFINITY)) {
    SPH_TRY(ode->operations->look_ahead(ode, &r->horizon, from, &outlook));
    *size = outlook.step;
    if (isinf(outlook.jump))
      return SAPPHIRE_OK;
    meet_break(r, outlook.jump, step);
    if (outlook.jump > step->earliest || step->earliest >= r->horizon.end)
      return SAPPHIRE_OK;
  }
}

static sapphire_status known_radius(const run *r, sapphire_part part, double *radius) {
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
  end_at_stop(r, step);
  if (isinf(reach))
    return SAPPHIRE_OK;
  return sph_stability_check_step(&integrator->stability, r->ode,
                                  sph_scheme_explicit_part(r->scheme), reach, step->size);
}

static sapphire_status plan_free_step(run *r, sph_step *step) {
  const sapphire_integrator *const integrator = r->integrator;
  const double left = r->horizon.end - r->ode->solution->time;
  double reach = sph_stepper_reach(integrator->stepper);
  if (!r->scheme.adaptive && r->scheme.method != SAPPHIRE_METHOD_RK4)
    reach = 0.5; /* nothing else limits the error of these low-order methods */
  double radius = 0;
  if (isfinite(reach))
    SPH_TRY(known_radius(r, sph_scheme_explicit_part(r->scheme), &radius));
  double size = sph_min(integrator->max_step, radius > 0 ? reach / radius : INFINITY);
  if (r->scheme.adaptive)
    size = sph_min(size, integrator->next_step > 0 ? integrator->next_step : left / 1e4);
  SPH_TRY(look_ahead(r, &size, step));
  resize(r, size, step);
  return SAPPHIRE_OK;
}

/* A jump that nobody has located, or a start from nothing, has a relative error that no step makes
 * small. A step may cross it if it is too short to matter: far shorter than anything that the ODE
 * does by itself, and at the limit of what the time resolves. */
static sapphire_status shortest_step(const run *r, double *shortest) {
  double radius = 0;
  SPH_TRY(known_radius(r, SAPPHIRE_PART_WHOLE, &radius));
  const double span = r->stop - r->horizon.start;
  const double fastest = radius > 0 ? 1 / radius : INFINITY;
  const double resolution = 64 * DBL_EPSILON * fabs(r->ode->solution->time);
  const double near_zero =
      r->ode->has_radius[SAPPHIRE_PART_WHOLE] ? sph_min(span, fastest) : DBL_EPSILON * span;
  *shortest = sph_min(resolution, 1e-3 * fastest) + 1e-12 * near_zero;
  return SAPPHIRE_OK;
}

static double step_factor(const run *r, double error_ratio) {
  return 0.85 * pow(sph_max(error_ratio, 1e-10), -1.0 / r->scheme.order);
}

/* A new implicit step size costs a new factorisation, so it must be worth having. */
static void propose_next_step(const run *r, const sph_step *step, double error_ratio,
                              bool was_rejected) {
  sapphire_integrator *const integrator = r->integrator;
  double growth = sph_min(sph_max(step_factor(r, error_ratio), 0.2), was_rejected ? 1 : 10);
  if (error_ratio > 1 ||
      (r->scheme.method == SAPPHIRE_METHOD_IMPLICIT && growth > 0.88 && growth < 1.4))
    growth = 1;
  const bool cut_short = step->end == r->stop && growth >= 1 && !was_rejected;
  integrator->next_step = sph_max(growth * step->size, cut_short ? integrator->next_step : 0);
}

/* A few steps that are too short to matter cross a jump. Many mean that the solution is singular.
 */
static sapphire_status check_progress(run *r, const sph_step *step, double error_ratio) {
  const double t = r->ode->solution->time;
  if (isinf(error_ratio))
    return SPH_FAIL(SAPPHIRE_ERROR_UNSTABLE,
                    "even a step of %g from t = %g gave NaN or infinity; check the rates",
                    step->size, t);
  r->forced_steps = error_ratio > 1 ? r->forced_steps + 1 : 0;
  r->stalled_steps = step->end == t ? r->stalled_steps + 1 : 0;
  if (r->forced_steps > MOST_FORCED)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "at t = %g even steps of %g miss the tolerance; the solution may be singular "
                    "there, or the tolerance too tight",
                    t, step->size);
  SPH_REQUIRE(r->stalled_steps <= MOST_STALLED,
              "steps of %g do not change t = %g; measure time from a later origin", step->size, t);
  return SAPPHIRE_OK;
}

/* Shortens the step until its stages can be solved and its error passes. */
static sapphire_status control_step(run *r, sph_step *step) {
  sph_outcome outcome = {0};
  int rejections = 0;
  for (int unsolved = 0;; rejections++) {
    const sapphire_status status = sph_stepper_try(r->integrator->stepper, step, &outcome);
    double size = 0.25 * step->size;
    if (status == SAPPHIRE_ERROR_CONVERGENCE && ++unsolved < MOST_UNSOLVED) {
      sph_team_resume(r->ode->team);
    } else {
      SPH_TRY(status);
      double shortest = 0;
      if (outcome.error_ratio > 1)
        SPH_TRY(shortest_step(r, &shortest));
      if (outcome.error_ratio <= 1 || step->size <= shortest)
        break;
      const double factor = sph_min(step_factor(r, outcome.error_ratio), rejections ? 0.3 : 1);
      size = sph_max(sph_max(factor, 0.1) * step->size, shortest);
    }
    r->integrator->counts[SAPPHIRE_COUNT_REJECTED_STEPS]++;
    resize(r, sph_min(size, 0.9 * step->size), step);
  }
  SPH_TRY(check_progress(r, step, outcome.error_ratio));
  SPH_TRY(sph_team_meet(r->ode->team));
  propose_next_step(r, step, outcome.error_ratio, rejections > 0);
  const double passed = step->end - r->ode->solution->time;
  r->lag = step->end == r->stop ? 0 : step->lag + step->size - passed;
  return SAPPHIRE_OK;
}

static sapphire_status try_once(const run *r, const sph_step *step) {
  sapphire_integrator *const integrator = r->integrator;
  const double t = r->ode->solution->time;
  SPH_REQUIRE(step->end > t,
              "a step of %g does not change t = %g; measure time from a later origin", step->size,
              t);
  sph_outcome outcome = {0};
  SPH_TRY(sph_stepper_try(integrator->stepper, step, &outcome));
  if (sph_scheme_amplifies(r->scheme))
    SPH_TRY(sph_stability_check_growth(&integrator->stability, r->ode, r->scheme.theta,
                                       outcome.values));
  return sph_team_meet(r->ode->team);
}

static sapphire_status take_step(run *r) {
  sapphire_integrator *const integrator = r->integrator;
  sph_step step = begin_step(r);
  SPH_TRY(integrator->fixed_step > 0 ? plan_fixed_step(r, &step) : plan_free_step(r, &step));
  SPH_TRY(r->scheme.adaptive ? control_step(r, &step) : try_once(r, &step));
  sph_stepper_accept(integrator->stepper, step.end);
  if (r->ode->operations->after_step)
    r->ode->operations->after_step(r->ode);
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
  SPH_TRY(sph_integrator_choose(integrator, r->horizon.end, &r->scheme));
  if (sph_team_any(r->ode->team, !sph_stepper_fits(integrator->stepper, r->scheme))) {
    sph_stepper_destroy(integrator->stepper);
    SPH_TRY(sph_stepper_create(r->ode, r->scheme, integrator->counts, &integrator->stepper));
    integrator->stability.measured = false;
    integrator->current_method = r->scheme.method;
  }
  sapphire_status status = SAPPHIRE_OK;
  sph_stepper_begin(integrator->stepper);
  while (status == SAPPHIRE_OK && r->ode->solution->time < r->horizon.end)
    status = take_step(r);
  sph_stepper_end(integrator->stepper);
  return status;
}

static run begin_run(sapphire_integrator *integrator, double t_end) {
  const double t = integrator->ode->solution->time;
  const double briefest = sph_max(integrator->briefest_event, SPH_BRIEFEST_EVENT * (t_end - t));
  return (run){.integrator = integrator,
               .ode = integrator->ode,
               .horizon = {t, t_end, briefest, integrator->tolerance.relative}};
}

sapphire_status sph_integrator_quiet_step(sapphire_integrator *integrator, double t_end,
                                          double *step) {
  run r = begin_run(integrator, t_end);
  sph_step first = begin_step(&r);
  SPH_TRY(look_ahead(&r, step, &first));
  const bool starts_at_break = first.earliest > r.horizon.start;
  *step = starts_at_break ? 0 : sph_min(*step, r.stop - r.horizon.start);
  return SAPPHIRE_OK;
}

sapphire_status sph_integrator_advance(sapphire_integrator *integrator, double t_end) {
  const sph_solution *const solution = integrator->ode->solution;
  SPH_TRY(sph_solution_check_idle(solution));
  SPH_REQUIRE(isfinite(t_end) && t_end >= solution->time,
              "t_end = %.17g must be finite and not before the current time, %.17g", t_end,
              solution->time);
  run r = begin_run(integrator, t_end);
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
