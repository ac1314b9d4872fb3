/* The solver of implicit stages. ARKODE's own Newton solver reaches a linear solver only through
 * its error weights, which the stepper does not use. */
#include "base/numeric.h"
#include "integrator/arkode.h"

static SUNNonlinearSolver_Type get_type(SUNNonlinearSolver newton) {
  (void)newton;
  return SUNNONLINEARSOLVER_ROOTFIND;
}

static int set_system(SUNNonlinearSolver newton, SUNNonlinSolSysFn residual) {
  ((sph_stepper *)newton->content)->stage_residual = residual;
  return 0;
}

/* Fixed steps have no error estimate to hide behind, so their solves go much further. */
static double solve_tolerance(const sph_stepper *stepper) {
  const double share = stepper->scheme.adaptive ? 1e-2 : 1e-5;
  return sph_max(share * stepper->step->tolerance.relative, 1e-13);
}

static sapphire_status solve_for_correction(sph_stepper *stepper) {
  double clock = 0;
  double gamma = 0;
  (void)SPH_ARKSTEP(GetCurrentTime, stepper->memory, &clock);
  (void)SPH_ARKSTEP(GetCurrentGamma, stepper->memory, &gamma);
  sapphire_ode *const ode = stepper->ode;
  sph_shifted_system system = {.part = sph_scheme_implicit_part(stepper->scheme),
                               .t = sph_stepper_time(stepper, clock),
                               .gamma = gamma,
                               .tolerance = solve_tolerance(stepper),
                               .y = sph_nvector_read(stepper->candidate),
                               .b = sph_nvector_read(stepper->residual)};
  system.x = sph_nvector_overwrite(stepper->correction);
  const int64_t iterations = ode->iterations;
  const sapphire_status status = ode->operations->solve(ode, &system);
  stepper->counts[SAPPHIRE_COUNT_SOLVES]++;
  stepper->counts[SAPPHIRE_COUNT_ITERATIONS] += ode->iterations - iterations;
  return status;
}

static int solve_stage(SUNNonlinearSolver newton, N_Vector guess, N_Vector change, N_Vector weights,
                       sunrealtype tolerance, sunbooleantype set_up, void *memory) {
  (void)guess, (void)weights, (void)tolerance, (void)set_up;
  sph_stepper *const stepper = newton->content;
  const double goal = solve_tolerance(stepper) / stepper->step->tolerance.relative;
  for (int iteration = 0; iteration < 20; iteration++) {
    const int code = stepper->stage_residual(change, stepper->residual, memory);
    if (code != 0)
      return code;
    sph_team *const team = stepper->ode->team;
    const sapphire_status status = sph_team_conclude(team, solve_for_correction(stepper));
    const bool retries = status == SAPPHIRE_ERROR_CONVERGENCE && stepper->scheme.adaptive;
    if (retries || status == SPH_OUTGROWN)
      sph_team_resume(team);
    if (retries)
      break; /* a shorter step is easier to solve */
    if (sph_stepper_hold(stepper, status) != 0)
      return ARK_LSOLVE_FAIL;
    N_VLinearSum(1, change, -1, stepper->correction, change);
    N_VConst(0, stepper->residual);
    if (stepper->ode->linear || sph_stepper_error_ratio(stepper, stepper->correction) <= goal)
      return 0;
  }
  return SUN_NLS_CONV_RECVR;
}

SUNNonlinearSolver sph_newton_create(sph_stepper *stepper) {
  SUNNonlinearSolver newton = SUNNonlinSolNewEmpty(stepper->pool.context);
  if (newton) {
    newton->content = stepper;
    newton->ops->gettype = get_type;
    newton->ops->setsysfn = set_system;
    newton->ops->solve = solve_stage;
  }
  return newton;
}
