/* The parallel shock, from a uniform mesh that sees neither the shock nor the source. */
#include "support/program.h"

static double mean_of_probe(const program_run *run, const char *name) {
  return printed(run, name, 0) / sqrt(4 * M_PI);
}

START_TEST(the_steady_shock_meets_the_converged_values)
{
  const program_run *const run =
      run_program("parallel-shock --output= --steady --adapt=1e-3 --probe=0,10 --probe=0,59.9 "
                  "--probe=-20,10 --probe=100,10");
  NEAR(printed(run, "spectral_index", 0), -4.001431, 1e-3);
  RELATIVE(printed(run, "normalisation", 0), 12.14057, 1e-3);
  RELATIVE(mean_of_probe(run, "probe_0"), 1.938013e-2, 1e-3);
  RELATIVE(mean_of_probe(run, "probe_1"), 1.501553e-5, 1e-3);
  RELATIVE(mean_of_probe(run, "probe_2"), 7.06090e-3, 1e-3);
  RELATIVE(mean_of_probe(run, "probe_3"), 1.939063e-2, 1e-3);
  RELATIVE(sqrt(3 / (4 * M_PI)) * printed(run, "probe_2", 2), -3.5481e-4, 1e-3);
  ck_assert_double_le(printed(run, "unknowns", 0), 167936);
  NEAR(printed(run, "lmax", 0), 1, 0);
  ck_assert_ptr_null(strstr(run->text, "warning"));
}
END_TEST

START_TEST(other_shocks_agree_with_the_fine_default_mesh)
{
  const char *const shocks[] = {"--compression=1.5", "--compression=7", "--u-shock=0.1",
                                "--u-shock=0.002 --compression=2.5"};
  const char *const command = "parallel-shock --output= --steady --probe=0,10 --probe=0,59.9";
  const program_run fine = *run_program("%s %s", command, shocks[_i]);
  const program_run *const run = run_program("%s %s --adapt=1e-3", command, shocks[_i]);
  NEAR(printed(run, "spectral_index", 0), printed(&fine, "spectral_index", 0), 1e-3);
  RELATIVE(printed(run, "probe_0", 0), printed(&fine, "probe_0", 0), 1e-3);
  RELATIVE(printed(run, "probe_1", 0), printed(&fine, "probe_1", 0), 1e-3);
  ck_assert_double_le(printed(run, "unknowns", 0), 167936);
}
END_TEST

START_TEST(lmax_rises_when_it_may)
{
  const program_run *const run =
      run_program("parallel-shock --output= --steady --adapt=1e-2 --highest-lmax=9");
  ck_assert_double_gt(printed(run, "lmax", 0), 1);
  RELATIVE(printed(run, "normalisation", 0), printed(run, "expected_normalisation", 0), 1e-2);
}
END_TEST

START_TEST(the_shock_has_its_history)
{
  const program_run *const run =
      run_program("parallel-shock --output= --adapt=1e-2 --t-end=5e4 --probe=0,59.9");
  RELATIVE(mean_of_probe(run, "probe_0"), 4.557e-6, 3e-3);
}
END_TEST

TEST_MAIN("adaptive examples", {the_steady_shock_meets_the_converged_values, 1},
          {other_shocks_agree_with_the_fine_default_mesh, 4}, {lmax_rises_when_it_may, 1},
          {the_shock_has_its_history, 1})
