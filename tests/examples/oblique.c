/* The oblique shock, against an independent solver on the same meshes. */
#include "support/program.h"

/* Each row is p, and then p^3 f_lms for the first four modes. */
static void assert_rows(const program_run *run, int count, const double rows[][5]) {
  const char *const probes[] = {"probe_0", "probe_1", "probe_2", "probe_3"};
  for (int i = 0; i < count; i++)
    for (int mode = 0; mode < 4; mode++)
      NEAR(pow(rows[i][0], 3) * printed(run, probes[i], mode), rows[i][1 + mode],
           2e-5 * rows[i][1]);
  NEAR(printed(run, "iterations", 0), 1, 0);
}

START_TEST(the_defaults_are_met)
{
  const double rows[][5] = {{5, 5.219846, 0.220000, -0.483215, 1.202523},
                            {10, 3.170833, 0.098386, -0.287052, 0.737148},
                            {exp(6), 0.134283, -0.010391, -0.011339, 0.023696},
                            {10, 2.643037, -0.058059, -0.460136, 0.793402}};
  assert_rows(run_program("oblique-shock --output= --probe=0.001,5 --probe=0.001,10 "
                          "--probe=0.001,%.15g --probe=-50,10",
                          exp(6)),
              4, rows);
}
END_TEST

START_TEST(the_small_run_is_met)
{
  const double rows[][5] = {{10, 2.537608, 0.291560, -0.225124, 0.404966},
                            {10, 2.226793, -0.047189, -0.387656, 0.668166}};
  assert_rows(
      run_program("oblique-shock --output= --lmax=3 --p-cells=78 --probe=0.001,10 --probe=-50,10"),
      2, rows);
}
END_TEST

START_TEST(the_bohm_run_is_met)
{
  const program_run *const run = run_program(
      "oblique-shock --output= --obliqueness=0 --u-shock=0.0167 --nu0=1 --alpha=-1 --lmax=1 "
      "--p-cells=256 --x-max=100 --lnp-max=4.6 --scale=0 --probe=0.001,10 --probe=-50,10");
  RELATIVE(printed(run, "probe_0", 0), 1.350886e-2, 1e-5);
  RELATIVE(printed(run, "probe_1", 0), 1.049258e-2, 1e-5);
  NEAR(printed(run, "active_modes", 0), 2, 0);
}
END_TEST

TEST_MAIN("oblique shock", {the_defaults_are_met, 1}, {the_small_run_is_met, 1},
          {the_bohm_run_is_met, 1})
