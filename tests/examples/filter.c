/* The filter on the closure example, whose beam needs more harmonics than it gets here. */
#include "support/program.h"

static const program_run *closure(int lmax, double filter) {
  return run_program("closure --output= --lmax=%d --filter=%g", lmax, filter);
}

START_TEST(the_filter_halves_the_negative_f)
{
  const double plain = printed(closure(3 + 2 * _i, 0), "min_f", 0);
  ck_assert_double_lt(plain, -0.01);
  ck_assert_double_gt(printed(closure(3 + 2 * _i, 0.3), "min_f", 0), plain / 2);
}
END_TEST

START_TEST(the_filter_lowers_the_overshoot)
{
  const double exact = 1 / sqrt(2 * M_PI);
  const double overshoot = printed(closure(5, 0), "f_forward", 0) - exact;
  NEAR(printed(closure(5, 0.3), "f_forward", 0), exact, 0.7 * overshoot);
}
END_TEST

TEST_MAIN("the filter", {the_filter_halves_the_negative_f, 2}, {the_filter_lowers_the_overshoot, 1})
