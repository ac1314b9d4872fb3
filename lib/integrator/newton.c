/* Implicit stages, through ARKODE's interface for custom nonlinear solvers. */
#include "integrator/newton.h"

#include "integrator/versions.h"

enum { MOST_ITERATIONS = 20 };

static SUNNonlinearSolver_Type get_type(SUNNonlinearSolver solver) {
  (void)solver;
  return SUNNONLINEARSOLVER_ROOTFIND;
}

static int set_system(SUNNonlinearSolver solver, SUNNonlinSolSysFn residual) {
  ((sph_newton *)solver->content)->stage_residual = residual;
  return 0;
}

/* Fixed steps have no error estimate to hide behind, so their solves go much further. */
static double solve_tolerance(const sph_attempt *attempt) {
  const double share = attempt->scheme.adaptive ? 1e-2 : 1e-5;
  return sph_max(share * attempt->step->tolerance.relative, 1e-13);
}

/* correction = residual / (1 - gamma J), with J taken at `y`. All ranks get the same status. */
static sapphire_status solve_shifted(const sph_newton *newton, double clock, double gamma,
                                     N_Vector y) {
  const sph_attempt *const attempt = newton->attempt;
  sapphire_ode *const ode = attempt->ode;
  sph_shifted_system system = {.part = sph_scheme_implicit_part(attempt->scheme),
                               .t = sph_attempt_time(attempt, clock),
                               .gamma = gamma,
                               .tolerance = solve_tolerance(attempt),
                               .y = sph_nvector_read(y),
                               .b = sph_nvector_read(newton->residual)};
  system.x = sph_nvector_overwrite(newton->correction);
  const int64_t iterations = ode->iterations;
  const sapphire_status status = ode->operations->solve(ode, &system);
  attempt->counts[SAPPHIRE_COUNT_SOLVES]++;
  attempt->counts[SAPPHIRE_COUNT_ITERATIONS] += ode->iterations - iterations;
  return sph_team_conclude(ode->team, status);
}

static bool has_converged(const sph_newton *newton, N_Vector y) {
  const sph_attempt *const attempt = newton->attempt;
  return attempt->ode->linear ||
         sph_attempt_error_ratio(attempt, sph_nvector_read(newton->correction),
                                 sph_nvector_read(y)) <=
             solve_tolerance(attempt) / attempt->step->tolerance.relative;
}

/* Finds the stage's change from ARKODE's guess. */
static sapphire_status iterate(sph_newton *newton, double clock, double gamma, N_Vector change,
                               void *memory) {
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    N_Vector y = NULL;
    if (newton->stage_residual(change, newton->residual, memory) != 0 ||
        SPH_ARKSTEP(GetCurrentState, newton->memory, &y) != 0)
      break;
    SPH_TRY(solve_shifted(newton, clock, gamma, y));
    N_VLinearSum(1, change, -1, newton->correction, change);
    N_VConst(0, newton->residual);
    if (has_converged(newton, y))
      return SAPPHIRE_OK;
  }
  SPH_TRY(sph_failure_raise(&newton->attempt->failure));
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                  "Newton's method did not converge in the step from t = %g; try a shorter step, "
                  "or check the ODE's solve",
                  newton->attempt->ode->solution->time);
}

static int solve_stage(SUNNonlinearSolver solver, N_Vector guess, N_Vector change, N_Vector weights,
                       sunrealtype tolerance, sunbooleantype set_up, void *memory) {
  (void)weights, (void)tolerance, (void)set_up;
  sph_newton *const newton = solver->content;
  double clock = 0;
  double gamma = 0;
  (void)SPH_ARKSTEP(GetCurrentTime, newton->memory, &clock);
  (void)SPH_ARKSTEP(GetCurrentGamma, newton->memory, &gamma);
  if (sph_attempt_hold(newton->attempt, iterate(newton, clock, gamma, change, memory)) != 0)
    return ARK_LSOLVE_FAIL;
  N_VConst(0, newton->correction);
  if (clock == newton->attempt->step->size) {
    N_VLinearSum(1, guess, 1, change, newton->last_stage);
    newton->gamma = gamma;
  }
  return 0;
}

SUNNonlinearSolver sph_newton_create(sph_newton *newton, SUNContext context) {
  SUNNonlinearSolver solver = SUNNonlinSolNewEmpty(context);
  if (solver) {
    solver->content = newton;
    solver->ops->gettype = get_type;
    solver->ops->setsysfn = set_system;
    solver->ops->solve = solve_stage;
  }
  return solver;
}

/* The update is O(step^2) for the table of order 3, and O(step^3) for the others. */
sapphire_status sph_newton_relax(sph_newton *newton, N_Vector result) {
  const int powers = newton->attempt->scheme.order < 5 ? 2 : 3;
  N_VLinearSum(1, result, -1, newton->last_stage, newton->residual);
  for (int power = 0; power < powers; power++) {
    SPH_TRY(solve_shifted(newton, newton->attempt->step->size, newton->gamma, newton->last_stage));
    N_VLinearSum(1, newton->residual, -1, newton->correction, newton->residual);
  }
  N_VLinearSum(1, result, -1, newton->residual, result);
  N_VConst(0, newton->residual);
  N_VConst(0, newton->correction);
  return SAPPHIRE_OK;
}
