/* The paper's four problems, against closed forms and the values of independent solvers. */
#include "support/program.h"

#include <stdio.h>

START_TEST(convergence_has_its_orders)
{
  const program_run *const run = run_program("convergence --output=");
  char name[64];
  for (int degree = 1; degree <= 5; degree++) {
    (void)snprintf(name, sizeof name, "order_degree_%d", degree);
    NEAR(printed(run, name, 0), degree + 1, 0.25);
  }
  NEAR(printed(run, "order_forward_euler", 0), 1, 0.05);
  NEAR(printed(run, "order_backward_euler", 0), 1, 0.05);
  NEAR(printed(run, "order_crank_nicolson", 0), 2, 0.05);
  NEAR(printed(run, "order_rk4", 0), 4, 0.05);
  for (int i = 0; i < 9; i++) {
    (void)snprintf(name, sizeof name, "order_%s_%d",
                   (const char *[]){"explicit", "implicit", "imex"}[i / 3], 3 + i % 3);
    NEAR(printed(run, name, 0), 3 + i % 3, 0.1);
  }
}
END_TEST

START_TEST(gyration_has_its_centre_value)
{
  const program_run *const run = run_program(
      "gyro-advection --output= --t-end=1 --cells=24 --degree=7 --dt=0.005 --lmax=%d --u0=%g",
      3 + 2 * (_i % 2), _i < 2 ? 0 : 0.1);
  NEAR(printed(run, "comoving_centre", 0), _i % 2 ? 0.95616194 : 0.95616186, 1e-8);
}
END_TEST

/* Degree 7 on few cells leaves the truncation in lmax as the only error. */
START_TEST(gyration_has_its_residual)
{
  const program_run *const run =
      run_program("gyro-advection --output= --cells=16 --degree=7 --u0=%g", 0.1 * _i);
  RELATIVE(printed(run, "max_residual", 0), 5.137e-5, 0.003);
}
END_TEST

START_TEST(closure_streams_along_the_roots)
{
  const double roots[] = {0.8611363115940526, 0.9602898564975363, 0.9815606342467192};
  const program_run *const run = run_program("closure --output= --lmax=%d", 3 + 4 * _i);
  NEAR(printed(run, "f_at_last_root", 0), exp(-pow(6 - 6 * roots[_i], 2) / 2) / sqrt(2 * M_PI),
       1e-5);
  NEAR(printed(run, "max_error_at_roots", 0), 0, 2e-5);
  ck_assert_double_lt(printed(run, "min_f", 0), 0);
  NEAR(printed(run, "active_modes", 0), 4 + 4 * _i, 0);
}
END_TEST

START_TEST(scattering_lowers_the_lmax_that_closure_needs)
{
  double gap[2];
  for (int i = 0; i < 2; i++) {
    const double converged = printed(
        run_program("closure --output= --lmax=63 --dt=0.005 --nu=%g", 0.1 * i), "f_forward", 0);
    gap[i] =
        fabs(printed(run_program("closure --output= --lmax=7 --nu=%g", 0.1 * i), "f_forward", 0) -
             converged);
    if (i == 0)
      NEAR(converged, 1 / sqrt(2 * M_PI), 1e-5);
  }
  ck_assert_double_lt(gap[1], gap[0] / 5);
}
END_TEST

START_TEST(the_steady_shock_has_its_values)
{
  const double wanted[2][7] = {
      {-4.001431, 12.14057, 1.938013e-2, 1.501553e-5, 7.06090e-3, 1.939063e-2, -3.5481e-4},
      {-4.001700, 12.13974, 1.938397e-2, 1.497230e-5, 7.06240e-3, 1.939406e-2, -3.5522e-4}};
  const program_run *const run =
      run_program("parallel-shock --output= --steady --mesh=%s --probe=0,10 --probe=0,59.9 "
                  "--probe=-20,10 --probe=100,10",
                  _i ? "paper" : "default");
  NEAR(printed(run, "spectral_index", 0), wanted[_i][0], 2e-6);
  RELATIVE(printed(run, "normalisation", 0), wanted[_i][1], 2e-6);
  const char *const probes[] = {"probe_0", "probe_1", "probe_2", "probe_3"};
  for (int i = 0; i < 4; i++)
    RELATIVE(printed(run, probes[i], 0) / sqrt(4 * M_PI), wanted[_i][2 + i], 1e-5);
  RELATIVE(printed(run, "probe_2", 2) * sqrt(3 / (4 * M_PI)), wanted[_i][6], 5e-5);
  NEAR(printed(run, "unknowns", 0), _i ? 1679360 : 540672, 0);
}
END_TEST

START_TEST(the_shock_has_its_history)
{
  const double times[] = {5e4, 1e5, 2e5};
  const double wanted[] = {4.557e-6, 1.1579e-5, 1.4565e-5};
  const program_run *const run =
      run_program("parallel-shock --output= --probe=0,59.9 --t-end=%g", times[_i]);
  RELATIVE(printed(run, "probe_0", 0) / sqrt(4 * M_PI), wanted[_i], 5e-4);
}
END_TEST

/* At t = 5e5 the highest momenta are still 3e-4 short of steady, which steepens the fit by 7e-5. */
START_TEST(the_shock_is_nearly_steady_at_the_end)
{
  const program_run *const run = run_program("parallel-shock --output=");
  NEAR(printed(run, "spectral_index", 0), -4.001431, 1e-4);
  NEAR(printed(run, "normalisation", 0), 12.14057, 2e-3);
}
END_TEST

START_TEST(quickstart_prints_a_flat_spectrum)
{
  const program_run *const run = run_program("quickstart");
  const char *const line = strstr(run->text, "p = 16   p^4 f = ");
  ck_assert(run->status == 0 && line);
  RELATIVE(strtod(line + 17, NULL), 16 * 12.14 * M_PI / 32 / 0.1, 5e-3);
}
END_TEST

START_TEST(bad_options_exit_with_status_2)
{
  const char *const cases[][2] = {{"closure --bogus", "--bogus is not an option"},
                                  {"closure --lmax=1.5", "not a whole number"},
                                  {"closure --nu=-1", "must lie between"},
                                  {"closure --nu", "needs =value"},
                                  {"closure --method=rk9", "is not one of"},
                                  {"closure --output= --probe=1,2", "needs 1 coordinates"},
                                  {"closure --output= --probe=99", "outside the mesh"},
                                  {"parallel-shock --steady=1", "takes no value"}};
  const program_run *const run = run_program("%s", cases[_i][0]);
  ck_assert_int_eq(run->status, 2);
  ck_assert_ptr_nonnull(strstr(run->text, cases[_i][1]));
}
END_TEST

START_TEST(help_lists_the_options)
{
  const program_run *const run = run_program("gyro-advection --help");
  ck_assert(run->status == 0 && strstr(run->text, "--u0=0.1") && strstr(run->text, "--method=rk4"));
}
END_TEST

TEST_MAIN("the paper's problems", {convergence_has_its_orders, 1},
          {gyration_has_its_centre_value, 4}, {gyration_has_its_residual, 2},
          {closure_streams_along_the_roots, 3}, {scattering_lowers_the_lmax_that_closure_needs, 1},
          {the_steady_shock_has_its_values, 2}, {the_shock_has_its_history, 3},
          {the_shock_is_nearly_steady_at_the_end, 1}, {quickstart_prints_a_flat_spectrum, 1},
          {bad_options_exit_with_status_2, 8}, {help_lists_the_options, 1})
