/* Drives ARKODE through its documented calls alone: reset, one step, and the error estimate. */
#include "integrator/stepper.h"

#include "integrator/newton.h"
#include "integrator/tables.h"
#include "integrator/versions.h"

struct sph_stepper {
  sph_attempt attempt;
  bool solves;
  double reach;
  sph_pool pool;
  void *memory; /* ARKODE's */
  sph_newton newton;
  SUNNonlinearSolver solver;
  N_Vector accepted, candidate, error;
  N_Vector first_rate[SPH_PARTS]; /* of the accepted solution, which ARKODE asks for repeatedly */
  bool knows_first_rate[SPH_PARTS];
  int stages, later_rates; /* the latter counts this attempt's evaluations beyond the first stage */
  double *spare;           /* the pool's array that makes room for the solution's own */
  char message[SPH_SUNDIALS_MESSAGE_SIZE];
};

#define ARKODE(stepper, name, ...)                                                                 \
  SPH_ARKODE((stepper)->solves, name, (stepper)->memory, __VA_ARGS__)

/* An explicit step takes one rate per stage. Some releases ask for one more, for a next step that
 * the reset will discard. It gets NaN, so that a release which did use it could not go unnoticed.
 */
static int evaluate_part(sph_stepper *stepper, sapphire_part part, double clock, N_Vector y,
                         N_Vector rate) {
  const bool first = clock == 0 && sph_nvector_same(y, stepper->accepted);
  if (first && stepper->knows_first_rate[part]) {
    N_VScale(1, stepper->first_rate[part], rate);
    return 0;
  }
  if (!first && !stepper->solves && ++stepper->later_rates >= stepper->stages) {
    N_VConst(NAN, rate);
    return 0;
  }
  sph_attempt *const attempt = &stepper->attempt;
  const double *const values = sph_nvector_read(y);
  attempt->counts[SAPPHIRE_COUNT_EVALUATIONS]++;
  const sapphire_status status = attempt->ode->operations->evaluate(
      attempt->ode, part, sph_attempt_time(attempt, clock), values, sph_nvector_overwrite(rate));
  if (first && status == SAPPHIRE_OK) {
    N_VScale(1, rate, stepper->first_rate[part]);
    stepper->knows_first_rate[part] = true;
  }
  return sph_attempt_hold(attempt, status);
}

static int explicit_rate(sunrealtype clock, N_Vector y, N_Vector rate, void *user) {
  sph_stepper *const stepper = user;
  return evaluate_part(stepper, sph_scheme_explicit_part(stepper->attempt.scheme), clock, y, rate);
}

static int implicit_rate(sunrealtype clock, N_Vector y, N_Vector rate, void *user) {
  sph_stepper *const stepper = user;
  return evaluate_part(stepper, sph_scheme_implicit_part(stepper->attempt.scheme), clock, y, rate);
}

static void forget_first_rates(sph_stepper *stepper) {
  for (int part = 0; part < SPH_PARTS; part++) {
    stepper->knows_first_rate[part] = false;
    N_VConst(0, stepper->first_rate[part]);
  }
}

/* The vectors' norm ignores the weights. */
static int unit_weights(N_Vector y, N_Vector weights, void *user) {
  (void)y, (void)user;
  N_VConst(1, weights);
  return 0;
}

static bool create_explicit(sph_stepper *stepper, const sph_tables *tables) {
  stepper->stages = tables->explicit_table->stages;
  stepper->memory = ERKStepCreate(explicit_rate, 0, stepper->accepted, stepper->pool.context);
  return stepper->memory && sph_sundials_route_messages(stepper->message, stepper->memory, false) &&
         ERKStepSetTable(stepper->memory, tables->explicit_table) == 0;
}

static bool create_implicit(sph_stepper *stepper, const sph_tables *tables) {
  ARKodeButcherTable table = tables->implicit_table;
  stepper->solver = sph_newton_create(&stepper->newton, stepper->pool.context);
  stepper->memory = ARKStepCreate(tables->explicit_table ? explicit_rate : NULL, implicit_rate, 0,
                                  stepper->accepted, stepper->pool.context);
  stepper->newton.attempt = &stepper->attempt;
  stepper->newton.memory = stepper->memory;
  return stepper->solver && stepper->memory &&
         sph_sundials_route_messages(stepper->message, stepper->memory, true) &&
         ARKStepSetTables(stepper->memory, table->q, table->p, table, tables->explicit_table) ==
             0 &&
         SPH_ARKSTEP(SetNonlinearSolver, stepper->memory, stepper->solver) == 0 &&
         SPH_ARKSTEP(SetDeduceImplicitRhs, stepper->memory, SUNTRUE) == 0;
}

/* Nothing is interpolated, so the interpolant is the one that costs least. */
static bool set_options(sph_stepper *stepper) {
  return ARKODE(stepper, SetUserData, stepper) == 0 &&
         ARKODE(stepper, WFtolerances, unit_weights) == 0 &&
         ARKODE(stepper, SetInterpolantType, ARK_INTERP_LAGRANGE) == 0 &&
         ARKODE(stepper, SetInterpolantDegree, 0) == 0;
}

enum { NAMED_VECTORS = 6, OWN_VECTORS = NAMED_VECTORS + SPH_PARTS };

static N_Vector *own_vector(sph_stepper *stepper, int i) {
  N_Vector *const named[NAMED_VECTORS] = {
      &stepper->accepted,        &stepper->candidate,         &stepper->error,
      &stepper->newton.residual, &stepper->newton.correction, &stepper->newton.last_stage};
  return i < NAMED_VECTORS ? named[i] : &stepper->first_rate[i - NAMED_VECTORS];
}

static int stored_rates(const sph_tables *tables) {
  return (tables->explicit_table ? tables->explicit_table->stages : 0) +
         (tables->implicit_table ? tables->implicit_table->stages : 0);
}

static sapphire_status check_memory(const sph_stepper *stepper, const sph_tables *tables) {
  sapphire_ode *const ode = stepper->attempt.ode;
  if (!ode->operations->afford)
    return SAPPHIRE_OK;
  return ode->operations->afford(
      ode,
      sph_stepping_vectors(stored_rates(tables), tables->explicit_table, tables->implicit_table),
      !tables->explicit_table);
}

static sapphire_status set_up(sph_stepper *stepper) {
  sph_attempt *const attempt = &stepper->attempt;
  __attribute__((cleanup(sph_tables_free))) sph_tables tables = {0};
  SPH_TRY(sph_tables_create(attempt->scheme, &tables));
  SPH_TRY(check_memory(stepper, &tables));
  SPH_TRY(SPH_ALLOCATE(attempt->norm_work, 4 * attempt->ode->groups));
  stepper->reach = sph_tables_reach(attempt->scheme, &tables);
  const int clones = stored_rates(&tables) + (stepper->solves ? 12 : 8);
  bool ready = sph_sundials_create_context(stepper->message, &stepper->pool.context) &&
               sph_pool_reserve(&stepper->pool, clones);
  for (int i = 0; ready && i < OWN_VECTORS; i++)
    ready = (*own_vector(stepper, i) = sph_pool_vector(&stepper->pool)) != NULL;
  ready = ready && (stepper->solves ? create_implicit : create_explicit)(stepper, &tables) &&
          set_options(stepper);
  if (!ready)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY,
                    "out of memory while setting up ARKODE; use a smaller problem. %s",
                    stepper->message);
  return SAPPHIRE_OK;
}

sapphire_status sph_stepper_create(sapphire_ode *ode, sph_scheme scheme, int64_t *counts,
                                   sph_stepper **stepper) {
  *stepper = NULL;
  SPH_TRY(sph_sundials_check_version());
  SPH_TRY(SPH_ALLOCATE(*stepper, 1));
  sph_stepper *const created = *stepper;
  created->attempt.ode = ode;
  created->attempt.scheme = scheme;
  created->attempt.counts = counts;
  created->solves = sph_scheme_solves(scheme);
  created->pool.extent = sph_ode_extent(ode);
  const sapphire_status status = sph_team_conclude(ode->team, set_up(created));
  if (status != SAPPHIRE_OK) {
    sph_stepper_destroy(created);
    *stepper = NULL;
  }
  return status;
}

void sph_stepper_destroy(sph_stepper *stepper) {
  if (!stepper)
    return;
  if (stepper->memory)
    SPH_ARKODE(stepper->solves, Free, &stepper->memory);
  SUNNonlinSolFreeEmpty(stepper->solver);
  for (int i = 0; i < OWN_VECTORS; i++)
    N_VDestroy(*own_vector(stepper, i));
  sph_pool_free(&stepper->pool);
  if (stepper->pool.context)
    (void)SUNContext_Free(&stepper->pool.context);
  sph_free(stepper->attempt.norm_work);
  sph_free(stepper);
}

bool sph_stepper_fits(const sph_stepper *stepper, sph_scheme scheme) {
  return stepper && sph_scheme_equal(stepper->attempt.scheme, scheme) &&
         stepper->pool.extent.size == stepper->attempt.ode->solution->size;
}

double sph_stepper_reach(const sph_stepper *stepper) {
  return stepper->reach;
}

void sph_stepper_begin(sph_stepper *stepper) {
  sph_solution *const solution = stepper->attempt.ode->solution;
  stepper->pool.extent = sph_ode_extent(stepper->attempt.ode);
  forget_first_rates(stepper);
  (void)sph_nvector_overwrite(stepper->accepted);
  stepper->spare = sph_nvector_exchange(stepper->accepted, solution->values);
  solution->advancing = true;
}

void sph_stepper_end(sph_stepper *stepper) {
  sph_solution *const solution = stepper->attempt.ode->solution;
  solution->values = sph_nvector_exchange(stepper->accepted, stepper->spare);
  solution->advancing = false;
}

static int evolve(sph_stepper *stepper, double size, double *clock) {
  const bool adaptive = stepper->attempt.scheme.adaptive;
  int code = ARKODE(stepper, Reset, 0, stepper->accepted);
  if (code == 0) /* only steps that it takes to be adaptive get an error estimate */
    code = adaptive ? ARKODE(stepper, SetInitStep, size) : ARKODE(stepper, SetFixedStep, size);
  if (code == 0)
    code = ARKODE(stepper, Evolve, size, stepper->candidate, clock, ARK_ONE_STEP);
  if (code >= 0 && adaptive)
    code = ARKODE(stepper, GetEstLocalErrors, stepper->error);
  return code;
}

static sapphire_status check_step(const sph_stepper *stepper, int code, double clock) {
  const sph_attempt *const attempt = &stepper->attempt;
  SPH_TRY(sph_failure_raise(&attempt->failure));
  SPH_TRY(sph_team_status(attempt->ode->team));
  if (code == ARK_MEM_FAIL)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY, "ARKODE ran out of memory; use a smaller problem");
  const char *fault = NULL;
  if (code < 0)
    fault = stepper->message;
  else if (stepper->pool.misused)
    fault = "it needs a further vector operation";
  else if (clock != attempt->step->size)
    fault = "it took a step of another size";
  else if (stepper->solves && stepper->newton.gamma == 0)
    fault = "it solved no stage at the step's end";
  if (fault)
    return SPH_FAIL(SAPPHIRE_ERROR_UNSUPPORTED,
                    "ARKODE of SUNDIALS " SUNDIALS_VERSION " did not take the step from t = %g as "
                    "asked (%s); build the library with another release",
                    attempt->ode->solution->time, fault);
  return SAPPHIRE_OK;
}

/* The implicit tables end on their last stage. Summing the rates gives the same but for round-off,
 * which grows with the step times the fastest rate. */
static sapphire_status finish_stiffly(sph_stepper *stepper) {
  if (stepper->attempt.scheme.method == SAPPHIRE_METHOD_IMEX)
    SPH_TRY(sph_newton_relax(&stepper->newton, stepper->candidate));
  else
    N_VScale(1, stepper->newton.last_stage, stepper->candidate);
  N_VConst(0, stepper->newton.last_stage);
  return SAPPHIRE_OK;
}

/* The estimate is a sum of rates. Once the step times the fastest rate passes 1 / epsilon, their
 * round-off would keep the steps from growing, although the solution does not feel it. The change
 * over such a step bounds its error too, and is small in a steady state. */
static sapphire_status estimate_error(sph_stepper *stepper, sph_outcome *outcome) {
  const sph_attempt *const attempt = &stepper->attempt;
  sapphire_ode *const ode = attempt->ode;
  const double size = attempt->step->size;
  outcome->error_ratio =
      sph_attempt_error_ratio(attempt, sph_nvector_read(stepper->error), outcome->values);
  if (attempt->scheme.method != SAPPHIRE_METHOD_IMPLICIT || !ode->has_radius[SAPPHIRE_PART_WHOLE] ||
      outcome->error_ratio < 0.1 || isinf(outcome->error_ratio))
    return SAPPHIRE_OK;
  double radius = 0;
  SPH_TRY(
      ode->operations->radius(ode, SAPPHIRE_PART_WHOLE, sph_attempt_time(attempt, size), &radius));
  if (size * radius * DBL_EPSILON < 1)
    return SAPPHIRE_OK;
  N_VLinearSum(1, stepper->candidate, -1, stepper->accepted, stepper->error);
  const double change =
      sph_attempt_error_ratio(attempt, sph_nvector_read(stepper->error), outcome->values);
  outcome->error_ratio = sph_min(outcome->error_ratio, change);
  return SAPPHIRE_OK;
}

sapphire_status sph_stepper_try(sph_stepper *stepper, const sph_step *step, sph_outcome *outcome) {
  sph_attempt *const attempt = &stepper->attempt;
  attempt->step = step;
  attempt->failure.status = SAPPHIRE_OK;
  stepper->later_rates = 0;
  stepper->newton.gamma = 0;
  double clock = 0;
  const int code = evolve(stepper, step->size, &clock);
  SPH_TRY(check_step(stepper, code, clock));
  if (stepper->solves)
    SPH_TRY(finish_stiffly(stepper));
  *outcome = (sph_outcome){.values = sph_nvector_read(stepper->candidate)};
  if (attempt->scheme.adaptive) {
    SPH_TRY(estimate_error(stepper, outcome));
    N_VConst(0, stepper->error);
  } else if (!sph_nvector_is_finite(stepper->candidate)) {
    return SPH_FAIL(SAPPHIRE_ERROR_UNSTABLE,
                    "the step from t = %g gave NaN or infinity; check the rates, and try a shorter "
                    "step or an implicit method",
                    attempt->ode->solution->time);
  }
  return sph_team_status(attempt->ode->team);
}

void sph_stepper_accept(sph_stepper *stepper, double time) {
  sph_solution *const solution = stepper->attempt.ode->solution;
  N_VScale(1, stepper->candidate, stepper->accepted);
  forget_first_rates(stepper);
  solution->values = (double *)sph_nvector_read(stepper->accepted);
  solution->time = time;
  stepper->attempt.counts[SAPPHIRE_COUNT_STEPS]++;
}
