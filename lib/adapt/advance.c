/* Time is cut into stretches with one discretisation each. Errors are watched along a stretch; if
 * they pass their limit, it is repeated on a discretisation fitted to their maxima. */
#include "adapt/defects.h"
#include "adapt/fit.h"
#include "base/numeric.h"
#include "integrator/integrator.h"

#include <sapphire/solve.h>

enum { CHECKS_PER_STRETCH = 24, FREE_ATTEMPTS = 3, MOST_ATTEMPTS = 12, MOST_CROWDED_ATTEMPTS = 3 };

/* A step with explicit transport moves nothing further than a part of a cell. */
enum { EXPLICIT_STEPS_PER_CHECK = 8 };

enum { SETTLING_STEPS = 3 };

/* A transfer and a new factorisation are only worth a much smaller state. */
static const double worthwhile_shrinking = 0.7;
/* Beyond this excess the rest of a stretch would teach nothing. */
static const double useless_excess = 1000;
/* Up to this excess, the jumps of a state pass on any finer mesh. */
static const double inheritable_excess = 3;

typedef struct run {
  sapphire_adapter rules;
  double t_end, briefest_event;
  sapphire_state *start, *state; /* of the stretch, and within it */
  sapphire_dg *dg;
  sapphire_integrator *integrator;
  sph_estimate estimate;
  double span, next_step; /* as the last stretch left them */
  double settling_step;   /* the last kept step if it was implicit and free, else 0 */
  double last_step;
  bool repeats;          /* the stretch has been tried before */
  double until;          /* where this stretch ends at the latest */
  int64_t steps, checks; /* of this attempt */
  int64_t kept_steps;
  sph_failure watching; /* within the progress callback */
} run;

static void drop_integrator(run *r) {
  sapphire_integrator_destroy(r->integrator);
  r->integrator = NULL;
}

static void free_run(run *r) {
  drop_integrator(r);
  sph_estimate_free(&r->estimate);
  sph_drop_state(&r->start);
  sph_drop_state(&r->state);
  sph_drop_dg(&r->dg);
}

static sapphire_status add_errors(run *r, double t) {
  SPH_TRY(sph_estimate_add_state(&r->estimate, r->state));
  return sph_defects_add(r->state->dg, t, 0, true, r->estimate.resolution.errors);
}

/* All ranks give the same answer, so that they can go on from a cancellation without meeting. */
static int watch(double t, double step, void *user) {
  run *const r = user;
  const sapphire_method method = r->integrator->current_method;
  const bool short_steps = method == SAPPHIRE_METHOD_EXPLICIT || method == SAPPHIRE_METHOD_IMEX ||
                           method == SAPPHIRE_METHOD_RK4 || method == SAPPHIRE_METHOD_FORWARD_EULER;
  r->steps++;
  r->last_step = step;
  if (short_steps && r->steps % EXPLICIT_STEPS_PER_CHECK != 0 && t < r->until)
    return 0;
  sph_failure_keep(&r->watching, sph_team_conclude(r->state->dg->team, add_errors(r, t)), 0);
  r->checks++;
  return r->watching.status != SAPPHIRE_OK || t >= r->until ||
         (r->rules.look_ahead == 0 && !r->repeats && r->checks >= CHECKS_PER_STRETCH) ||
         sph_estimate_judge(&r->estimate, &r->rules).excess > useless_excess;
}

static sapphire_status create_integrator(run *r) {
  sapphire_ode *ode = NULL;
  SPH_TRY(sapphire_state_create_ode(r->state, &ode));
  const sapphire_status status = sapphire_integrator_create(ode, &r->integrator);
  sapphire_ode_destroy(ode);
  SPH_TRY(status);
  SPH_TRY(sapphire_integrator_set_tolerances(r->integrator, r->rules.tolerance / 10, 0));
  const int code = r->rules.stepping ? r->rules.stepping(r->integrator, r->rules.stepping_user) : 0;
  sph_team_resume(r->state->dg->team); /* from any failure of the callback's own calls */
  if (code != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_CALLBACK, "the stepping callback returned %d; 0 means success",
                    code);
  r->integrator->next_step = r->next_step;
  r->integrator->briefest_event = r->briefest_event;
  return sapphire_integrator_set_progress(r->integrator, watch, r);
}

/* A transfer excites fast waves of the size of its own error. Error control would follow them down
 * to their time scale, so L-stable steps of a size that has proved itself damp them first. */
static sapphire_status settle(run *r) {
  sapphire_integrator *const integrator = r->integrator;
  const sapphire_method method = integrator->method;
  const double t = r->state->solution.time;
  double span = r->settling_step;
  SPH_TRY(sph_integrator_quiet_step(integrator, r->until, &span));
  const double end = sph_min(t + span, r->until);
  if (t + span / SETTLING_STEPS == t)
    return SAPPHIRE_OK;
  integrator->method = SAPPHIRE_METHOD_IMPLICIT;
  integrator->fixed_step = (end - t) / SETTLING_STEPS;
  const sapphire_status status = sph_integrator_advance(integrator, end);
  integrator->method = method;
  integrator->fixed_step = 0;
  return status;
}

/* Steps from the start of the stretch on `dg`, and leaves the errors along the way. */
static sapphire_status attempt(run *r, sapphire_dg *dg) {
  const bool renews = !r->integrator || dg != r->state->dg;
  if (renews) {
    drop_integrator(r);
    SPH_TRY(sph_carry_state(r->start, dg, &r->state));
    SPH_TRY(create_integrator(r));
  }
  SPH_TRY(sph_estimate_of(&r->estimate, r->state, 0));
  r->steps = r->checks = 0;
  sapphire_status status = renews && r->settling_step > 0 ? settle(r) : SAPPHIRE_OK;
  if (status == SAPPHIRE_OK)
    status = sph_integrator_advance(r->integrator, r->until);
  SPH_TRY(sph_failure_raise(&r->watching));
  return status == SAPPHIRE_CANCELLED ? SAPPHIRE_OK : status;
}

/* Whether the discretisation in use is within the limits and good for another stretch. */
static bool may_stay(const run *r) {
  const sapphire_dg *const dg = r->start->dg;
  return dg->lmax >= r->rules.lowest_lmax && dg->lmax <= r->rules.highest_lmax &&
         sph_unknowns(dg) <= r->rules.max_unknowns &&
         (double)sph_unknowns(r->dg) > worthwhile_shrinking * (double)sph_unknowns(dg) &&
         sph_estimate_judge(&r->estimate, &r->rules).excess <= 1;
}

static sapphire_status take_stretch(run *r) {
  const double t = r->start->solution.time;
  const double ahead = r->rules.look_ahead;
  r->until = ahead > 0 ? sph_min(t + ahead, r->t_end) : r->t_end;
  sph_fit fit = {.time = t, .span = sph_min(ahead > 0 ? ahead : r->span, r->t_end - t)};
  SPH_TRY(sph_estimate_of(&r->estimate, r->start, fit.span));
  SPH_TRY(sph_fit_dg(&r->estimate, &r->rules, &fit, &r->dg));
  r->repeats = false;
  SPH_TRY(attempt(r, may_stay(r) ? r->start->dg : r->dg));
  for (int attempts = 1, crowded = 0; sph_estimate_judge(&r->estimate, &r->rules).excess > 1;
       attempts++) {
    if (attempts >= MOST_ATTEMPTS || crowded >= MOST_CROWDED_ATTEMPTS ||
        sph_estimate_is_hopeless(&r->estimate, &r->rules))
      return sph_estimate_give_up(&r->estimate, &r->rules, t, fit.crowded);
    r->until = sph_min(r->until, r->state->solution.time);
    r->repeats = true;
    fit.span = r->until - t;
    fit.refine_only = attempts >= FREE_ATTEMPTS;
    SPH_TRY(sph_fit_dg(&r->estimate, &r->rules, &fit, &r->dg));
    crowded += fit.crowded;
    SPH_TRY(attempt(r, r->dg));
  }
  SPH_TRY(sph_estimate_check_source(&r->estimate));
  r->span = r->state->solution.time - t;
  r->next_step = r->integrator->next_step;
  const bool settles =
      r->integrator->current_method == SAPPHIRE_METHOD_IMPLICIT && r->integrator->fixed_step == 0;
  r->settling_step = settles ? r->last_step : 0;
  r->kept_steps += r->steps;
  return sph_carry_state(r->state, r->state->dg, &r->start);
}

/* An under-resolved state jumps between its cells, and refinement would chase those jumps. */
static sapphire_status check_start(run *r) {
  sapphire_adapter cells_only = r->rules;
  cells_only.fixed_lmax = true;
  SPH_TRY(sph_estimate_begin(&r->estimate, r->start->dg));
  SPH_TRY(sph_estimate_add_state(&r->estimate, r->start));
  const sph_verdict verdict = sph_estimate_judge(&r->estimate, &cells_only);
  if (verdict.excess > inheritable_excess)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "the state already misses tolerance = %g by a factor of %.2g along %s; set it "
                    "with sapphire_adapter_project, or raise the tolerance",
                    r->rules.tolerance, verdict.excess, sph_axis_name(verdict.axis));
  return SAPPHIRE_OK;
}

static sapphire_status take_stretches(run *r, const sapphire_state *state) {
  SPH_TRY(sph_carry_state(state, state->dg, &r->start));
  SPH_TRY(check_start(r));
  r->briefest_event = SPH_BRIEFEST_EVENT * (r->t_end - state->solution.time);
  while (r->start->solution.time < r->t_end)
    SPH_TRY(take_stretch(r));
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_advance(const sapphire_adapter *adapter, sapphire_state **state,
                                         double t_end, int64_t *steps) {
  SPH_ENTER();
  SPH_TRY(sph_adapter_check_call(adapter, state));
  SPH_REQUIRE(isfinite(t_end) && t_end >= (*state)->solution.time,
              "t_end = %.17g must be finite and not before the current time, %.17g", t_end,
              (*state)->solution.time);
  __attribute__((cleanup(free_run)))
  run r = {.rules = sph_adapter_for(adapter, (*state)->dg, NULL), .t_end = t_end};
  SPH_TRY(SPH_TOGETHER((*state)->dg->team, take_stretches(&r, *state)));
  sph_move_state(state, &r.start);
  if (steps)
    *steps = r.kept_steps;
  return SAPPHIRE_OK;
}
