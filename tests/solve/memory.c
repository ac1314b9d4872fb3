/* Budgets, and the slower paths that a small one forces. */
#include "ode/ode.h"
#include "support/corrugated.h"

#include <stdio.h>

static int64_t estimate(const rig *r, sapphire_task task, int64_t modes) {
  int64_t bytes = -1;
  OK(sapphire_dg_estimate_memory(r->dg, task, modes, &bytes));
  return bytes;
}

START_TEST(a_run_over_the_budget_is_refused_with_both_figures)
{
  corrugated shock = {1, {32, 8, 12}, 2, 1};
  rig r = corrugated_rig(&shock);
  rig_start(&r, NULL, NULL, 0);
  const sapphire_task task =
      (const sapphire_task[]){SAPPHIRE_TASK_EXPLICIT, SAPPHIRE_TASK_IMEX}[_i];
  const int64_t needed = estimate(&r, task, 0);
  char figures[128];
  (void)snprintf(figures, sizeof figures, "at least %.1f MB, but the budget is %.1f MB",
                 (double)needed / 1e6, 0.9 * (double)needed / 1e6);
  OK(sapphire_dg_set_memory_budget(r.dg, needed * 9 / 10));
  OK(sapphire_integrator_set_method(r.integrator,
                                    _i ? SAPPHIRE_METHOD_IMEX : SAPPHIRE_METHOD_EXPLICIT));
  FAILS(sapphire_integrator_advance(r.integrator, 0.01), SAPPHIRE_ERROR_MEMORY, figures);
  ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_EVALUATIONS), 0);
  OK(sapphire_dg_set_memory_budget(r.dg, 2 * needed));
  OK(sapphire_integrator_advance(r.integrator, 0.01));
  ck_assert_int_lt(estimate(&r, task, 3), needed / 2);
  rig_end(&r);
}
END_TEST

START_TEST(a_huge_problem_is_estimated_and_refused_at_once)
{
  corrugated shock = {1, {4096, 4096, 1000}, 3, 3};
  rig r = corrugated_rig(&shock);
  const double state_bytes = 8 * 4096.0 * 4096 * 1000 * 64 * 16;
  NEAR((double)estimate(&r, SAPPHIRE_TASK_EXPLICIT, 0) / state_bytes, 8.1, 0.1);
  OK(sapphire_dg_set_memory_budget(r.dg, 1000000000));
  FAILS(sapphire_state_create(r.dg, &r.state), SAPPHIRE_ERROR_MEMORY, "budget is 1000.0 MB");
  rig_end(&r);
}
END_TEST

/* With less memory, first the factors are recomputed, and then multigrid takes over. */
START_TEST(less_memory_gives_the_same_answer)
{
  corrugated shock = {1, {24, 12, 4}, 1, 1};
  rig pair[2] = {corrugated_rig(&shock), corrugated_rig(&shock)};
  const int64_t plenty = estimate(&pair[0], SAPPHIRE_TASK_IMPLICIT, 0);
  OK(sapphire_dg_set_memory_budget(pair[1].dg, plenty * (_i ? 3 : 7) / 10));
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], NULL, NULL, 0);
    OK(sapphire_integrator_set_step(pair[i].integrator, 5));
    rig_advance(&pair[i], SAPPHIRE_METHOD_CRANK_NICOLSON, 1e-5, 10);
  }
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-8 * rig_coefficient(&pair[0], 0, 0, 2, 0));
  const int64_t ratio = rig_count(&pair[1], SAPPHIRE_COUNT_ITERATIONS) /
                        rig_count(&pair[0], SAPPHIRE_COUNT_ITERATIONS);
  ck_assert((ratio > 1) == (_i > 0));
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

/* Across a field that points out of the plane, particles drift along the walls far faster than they
 * diffuse, and the smoother cannot follow that. */
START_TEST(a_stalled_solve_names_the_budget_that_mends_it)
{
  const double nu = 3e4;
  const double omega = 1e3 * nu;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 32, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_Y, 32, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0, 0, 2 * omega);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 1, 0, 0);
  rig_discretise(&r, 1, 1);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_dg_set_memory_budget(r.dg, 16000000));
  FAILS(sapphire_state_solve_steady(r.state, 0, NULL), SAPPHIRE_ERROR_CONVERGENCE,
        "too large for a direct solve");
  const int64_t megabytes = strtol(strstr(sapphire_last_error(), "budget of ") + 10, NULL, 10);
  NEAR(rig_particles(&r), 0, 0);
  OK(sapphire_dg_set_memory_budget(r.dg, megabytes * 1000000));
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  /* Poisson's equation on the unit square */
  const double diffusion = 0.75 * nu / (3 * (nu * nu + omega * omega));
  RELATIVE(rig_coefficient(&r, 0.5, 0.5, 0, 0), sqrt(4 * M_PI) * 0.0736714 / diffusion, 2e-3);
  rig_end(&r);
}
END_TEST

static int shear(double t, const double x[3], double p, double *u, void *user) {
  u[1] = 0.1 * sin(x[0]) * (1 + *(const double *)user * t);
  return 0;
}

static int bump(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-pow(log(p / 3), 2));
  return 0;
}

/* Only upwinding stores matrices, and the default drops it while the flow changes. */
START_TEST(upwind_matrices_count_against_the_budget)
{
  double change = _i;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 16, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 16, 1, 10, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shear, &change, 0);
  rig_discretise(&r, 5, 1);
  rig_start(&r, bump, NULL, 0);
  OK(sapphire_dg_set_memory_budget(r.dg, estimate(&r, SAPPHIRE_TASK_EXPLICIT, 21) + 100000));
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_EXPLICIT));
  FAILS(sapphire_integrator_advance(r.integrator, 0.1), _i ? SAPPHIRE_OK : SAPPHIRE_ERROR_MEMORY,
        _i ? "" : "SAPPHIRE_FLUX_HLL");
  rig_end(&r);
}
END_TEST

TEST_MAIN("memory", {a_run_over_the_budget_is_refused_with_both_figures, 2},
          {a_huge_problem_is_estimated_and_refused_at_once, 1},
          {less_memory_gives_the_same_answer, 2},
          {a_stalled_solve_names_the_budget_that_mends_it, 1},
          {upwind_matrices_count_against_the_budget, 2})
