#include "base/numeric.h"
#include "integrator/arkode.h"
#include "integrator/tables.h"

#include <stdio.h>

static int evaluate_part(sph_stepper *stepper, sapphire_part part, double clock, N_Vector y,
                         N_Vector rate) {
  if (stepper->step_is_done) { /* ARKODE looks ahead to a step that will start afresh */
    N_VConst(0, rate);
    return 0;
  }
  const bool first = clock == 0 && sph_nvector_same(y, stepper->accepted);
  if (first && stepper->knows_first_rate[part]) {
    N_VScale(1, stepper->first_rate[part], rate);
    return 0;
  }
  sapphire_ode *const ode = stepper->ode;
  const double *const values = sph_nvector_read(y);
  stepper->counts[SAPPHIRE_COUNT_EVALUATIONS]++;
  const sapphire_status status = ode->operations->evaluate(
      ode, part, sph_stepper_time(stepper, clock), values, sph_nvector_overwrite(rate));
  if (first) {
    N_VScale(1, rate, stepper->first_rate[part]);
    stepper->knows_first_rate[part] = true;
  }
  return sph_stepper_hold(stepper, status);
}

static int explicit_rate(sunrealtype clock, N_Vector y, N_Vector rate, void *user) {
  sph_stepper *const stepper = user;
  return evaluate_part(stepper, sph_scheme_explicit_part(stepper->scheme), clock, y, rate);
}

static int implicit_rate(sunrealtype clock, N_Vector y, N_Vector rate, void *user) {
  sph_stepper *const stepper = user;
  return evaluate_part(stepper, sph_scheme_implicit_part(stepper->scheme), clock, y, rate);
}

static int mark_step_done(sunrealtype clock, N_Vector y, void *user) {
  (void)clock, (void)y;
  ((sph_stepper *)user)->step_is_done = true;
  return 0;
}

static int skip_weights(N_Vector y, N_Vector weights, void *user) {
  (void)y, (void)weights, (void)user;
  return 0;
}

double sph_stepper_error_ratio(sph_stepper *stepper, N_Vector error) {
  return sph_error_ratio(stepper->ode, stepper->step->tolerance, sph_nvector_read(error),
                         sph_nvector_read(stepper->accepted), sph_nvector_read(stepper->candidate),
                         stepper->norm_work);
}

/* ARKODE takes two norms: of the solution, to see that the tolerance is above round-off, which the
 * setter has ensured, and of each attempt's error. */
static double measure(void *owner, N_Vector vector) {
  sph_stepper *const stepper = owner;
  if (sph_nvector_same(vector, stepper->accepted))
    return 0;
  sph_step *const step = stepper->step;
  double attempt = 0;
  (void)SPH_ARKODE(stepper, GetCurrentStep, stepper->memory, &attempt);
  step->error_ratio = sph_stepper_error_ratio(stepper, vector);
  const bool passes = step->error_ratio <= 1 || attempt <= step->shortest;
  stepper->counts[SAPPHIRE_COUNT_REJECTED_STEPS] += !passes;
  return passes ? sph_min(step->error_ratio, 1) : step->error_ratio;
}

static void keep_message(sph_stepper *stepper, const char *message) {
  (void)snprintf(stepper->arkode_message, sizeof stepper->arkode_message, "%s", message);
}

#if SUNDIALS_VERSION_MAJOR >= 7
static void on_error(int line, const char *function, const char *file, const char *message,
                     SUNErrCode code, void *user, SUNContext context) {
  (void)line, (void)function, (void)file, (void)code, (void)context;
  keep_message(user, message);
}

static bool create_context(sph_stepper *stepper) {
  return SUNContext_Create(SUN_COMM_NULL, &stepper->pool.context) == 0 &&
         SUNContext_ClearErrHandlers(stepper->pool.context) == 0 &&
         SUNContext_PushErrHandler(stepper->pool.context, on_error, stepper) == 0;
}

static bool route_messages(sph_stepper *stepper) {
  return SPH_ARKODE(stepper, SetMaxHnilWarns, stepper->memory, -1) == 0; /* these bypass on_error */
}
#else
/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is SUNDIALS' */
static void on_error(int code, const char *module, const char *function, char *message,
                     void *user) {
  (void)code, (void)module, (void)function;
  keep_message(user, message);
}

static bool create_context(sph_stepper *stepper) {
  return SUNContext_Create(NULL, &stepper->pool.context) == 0;
}

static bool route_messages(sph_stepper *stepper) {
  return SPH_ARKODE(stepper, SetErrHandlerFn, stepper->memory, on_error, stepper) == 0;
}
#endif

static bool create_explicit(sph_stepper *stepper, const sph_tables *tables) {
  stepper->memory = ERKStepCreate(explicit_rate, 0, stepper->accepted, stepper->pool.context);
  return stepper->memory && route_messages(stepper) &&
         ERKStepSetTable(stepper->memory, tables->explicit_table) == 0;
}

static bool create_implicit(sph_stepper *stepper, const sph_tables *tables) {
  ARKodeButcherTable table = tables->implicit_table;
  stepper->newton = sph_newton_create(stepper);
  stepper->memory = ARKStepCreate(tables->explicit_table ? explicit_rate : NULL, implicit_rate, 0,
                                  stepper->accepted, stepper->pool.context);
  return stepper->newton && stepper->memory && route_messages(stepper) &&
         ARKStepSetTables(stepper->memory, table->q, table->p, table, tables->explicit_table) ==
             0 &&
         SPH_ARKSTEP(SetNonlinearSolver, stepper->memory, stepper->newton) == 0 &&
         SPH_ARKSTEP(SetDeduceImplicitRhs, stepper->memory, SUNTRUE) == 0;
}

/* The hook at the end of a step also stops SUNDIALS 6.4 from taking RK4's last stage for the next
 * step's first, which it does for any table whose last node is 1. */
static bool set_options(sph_stepper *stepper) {
  void *const memory = stepper->memory;
  return SPH_ARKODE(stepper, SetUserData, memory, stepper) == 0 &&
         SPH_ARKODE(stepper, WFtolerances, memory, skip_weights) == 0 &&
         SPH_ARKODE(stepper, SetInterpolantType, memory, ARK_INTERP_LAGRANGE) == 0 &&
         SPH_ARKODE(stepper, SetInterpolantDegree, memory, 0) == 0 &&
         SPH_ARKODE(stepper, SetMaxErrTestFails, memory, 60) == 0 &&
         SPH_ARKODE(stepper, SetPostprocessStepFn, memory, mark_step_done) == 0;
}

enum { OWN_VECTORS = 4 + SPH_PARTS };

static N_Vector *own_vector(sph_stepper *stepper, int i) {
  N_Vector *const named[] = {&stepper->accepted, &stepper->candidate, &stepper->residual,
                             &stepper->correction};
  return i < 4 ? named[i] : &stepper->first_rate[i - 4];
}

static int stored_rates(const sph_tables *tables) {
  return (tables->explicit_table ? tables->explicit_table->stages : 0) +
         (tables->implicit_table ? tables->implicit_table->stages : 0);
}

static sapphire_status check_memory(const sph_stepper *stepper, const sph_tables *tables) {
  sapphire_ode *const ode = stepper->ode;
  if (!ode->operations->afford)
    return SAPPHIRE_OK;
  return ode->operations->afford(ode,
                                 sph_stepping_vectors(stored_rates(tables), tables->implicit_table),
                                 !tables->explicit_table);
}

static sapphire_status set_up(sph_stepper *stepper) {
  __attribute__((cleanup(sph_tables_free))) sph_tables tables = {0};
  SPH_TRY(sph_tables_create(stepper->scheme, &tables));
  SPH_TRY(check_memory(stepper, &tables));
  SPH_TRY(SPH_ALLOCATE(stepper->norm_work, 3 * stepper->ode->groups));
  stepper->reach = sph_tables_reach(stepper->scheme, &tables);
  const int clones = stored_rates(&tables) + (tables.implicit_table ? 12 : 8);
  bool ready = create_context(stepper) && sph_pool_reserve(&stepper->pool, clones);
  for (int i = 0; ready && i < OWN_VECTORS; i++)
    ready = (*own_vector(stepper, i) = sph_pool_vector(&stepper->pool)) != NULL;
  ready = ready && (tables.implicit_table ? create_implicit : create_explicit)(stepper, &tables) &&
          set_options(stepper);
  if (!ready)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY,
                    "out of memory while setting up ARKODE; use a smaller problem. %s",
                    stepper->arkode_message);
  return SAPPHIRE_OK;
}

sapphire_status sph_stepper_create(sapphire_ode *ode, sph_scheme scheme, int64_t *counts,
                                   sph_stepper **stepper) {
  SPH_TRY(SPH_ALLOCATE(*stepper, 1));
  sph_stepper *const created = *stepper;
  created->ode = ode;
  created->scheme = scheme;
  created->counts = counts;
  created->pool = (sph_pool){.extent = sph_ode_extent(ode), .norm = measure, .owner = created};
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
    SPH_ARKODE(stepper, Free, &stepper->memory);
  SUNNonlinSolFreeEmpty(stepper->newton);
  for (int i = 0; i < OWN_VECTORS; i++)
    N_VDestroy(*own_vector(stepper, i));
  sph_pool_free(&stepper->pool);
  if (stepper->pool.context)
    (void)SUNContext_Free(&stepper->pool.context);
  sph_free(stepper->norm_work);
  sph_free(stepper);
}

bool sph_stepper_fits(const sph_stepper *stepper, sph_scheme scheme) {
  return stepper && sph_scheme_equal(stepper->scheme, scheme) &&
         stepper->pool.extent.size == stepper->ode->solution->size;
}

double sph_stepper_reach(const sph_stepper *stepper) {
  return stepper->reach;
}

void sph_stepper_begin(sph_stepper *stepper) {
  stepper->pool.extent = sph_ode_extent(stepper->ode);
  (void)sph_nvector_overwrite(stepper->accepted);
  stepper->spare = sph_nvector_exchange(stepper->accepted, stepper->ode->solution->values);
  stepper->ode->solution->advancing = true;
}

void sph_stepper_end(sph_stepper *stepper) {
  stepper->ode->solution->values = sph_nvector_exchange(stepper->accepted, stepper->spare);
  stepper->ode->solution->advancing = false;
}

static sapphire_status explain(const sph_stepper *stepper, int code) {
  const double t = stepper->ode->solution->time;
  SPH_TRY(sph_failure_raise(&stepper->failure));
  SPH_TRY(sph_team_status(stepper->ode->team));
  if (code == ARK_MEM_FAIL)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY, "ARKODE ran out of memory; use a smaller problem");
  if (code < 0 || stepper->pool.misused)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "no step from t = %g succeeded; try a shorter step, a looser tolerance or "
                    "another method. ARKODE, timing from the step's start, says: %s",
                    t, code < 0 ? stepper->arkode_message : "a vector operation is missing");
  if (!sph_nvector_is_finite(stepper->candidate))
    return SPH_FAIL(SAPPHIRE_ERROR_UNSTABLE,
                    "the step from t = %g gave NaN or infinity; check the rates, and try a shorter "
                    "step or an implicit method",
                    t);
  return SAPPHIRE_OK;
}

static int evolve(sph_stepper *stepper, double size, double *clock) {
  void *const memory = stepper->memory;
  int code = SPH_ARKODE(stepper, Reset, memory, 0, stepper->accepted);
  if (code == 0)
    code = stepper->scheme.adaptive ? SPH_ARKODE(stepper, SetInitStep, memory, size)
                                    : SPH_ARKODE(stepper, SetFixedStep, memory, size);
  if (code == 0)
    code = SPH_ARKODE(stepper, Evolve, memory, size, stepper->candidate, clock, ARK_ONE_STEP);
  return code;
}

sapphire_status sph_stepper_try(sph_stepper *stepper, sph_step *step, const double **result) {
  stepper->step = step;
  stepper->step_is_done = false;
  stepper->failure.status = SAPPHIRE_OK;
  for (int part = 0; part < SPH_PARTS; part++) {
    stepper->knows_first_rate[part] = false;
    N_VConst(0, stepper->first_rate[part]);
  }
  double clock = 0;
  SPH_TRY(explain(stepper, evolve(stepper, step->size, &clock)));
  step->end = sph_stepper_time(stepper, clock);
  step->size = clock;
  *result = sph_nvector_read(stepper->candidate);
  return SAPPHIRE_OK;
}

void sph_stepper_accept(sph_stepper *stepper, double time) {
  N_VScale(1, stepper->candidate, stepper->accepted);
  stepper->ode->solution->values = (double *)sph_nvector_read(stepper->accepted);
  stepper->ode->solution->time = time;
  stepper->counts[SAPPHIRE_COUNT_STEPS]++;
}
