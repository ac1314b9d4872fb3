/* The synchrotron-cooling example, against closed forms. */
#include "support/program.h"

/* mc over the product of the age and the isotropic loss rate; in SI units, unlike the example. */
static double break_momentum(double microgauss, double years) {
  const double energy_density = pow(1e-10 * microgauss, 2) / (2 * 1.25663706212e-6);
  return 3 * 9.1093837015e-31 * 299792458 /
         (4 * 6.6524587321e-29 * energy_density * years * 365.25 * 86400);
}

/* f over its value without cooling, for p >> 1 and a source that ends at 1e10. */
static double surviving(double index, double p, double at_break) {
  const double power = -index - 3;
  return at_break / (power * p) * (1 - pow(fmax(1 - p / at_break, p / 1e10), power));
}

/* The example's estimate of the break, made on the exact spectrum. It is biased by up to 1e-3,
 * since the spectrum is not yet a pure power law where the slopes are taken. */
static double estimated_break(double index, double at_break) {
  const double p[2] = {100, 3 * at_break};
  double slope[2];
  double offset[2];
  for (int i = 0; i < 2; i++) {
    const double f = surviving(index, p[i], at_break);
    slope[i] = log2(surviving(index, 2 * p[i], at_break) / f);
    offset[i] = log(f) - slope[i] * log(p[i]);
  }
  return (-index - 3) * exp((offset[1] - offset[0]) / (slope[0] - slope[1]));
}

static double probed(const program_run *run, int probe, double index, double p) {
  const char *const names[] = {"probe_0", "probe_1", "probe_2"};
  return printed(run, names[probe], 0) / sqrt(4 * M_PI) / pow(p, index);
}

START_TEST(isotropic_electrons_follow_the_closed_form)
{
  const struct {
    double field, years, index;
    int lmax;
  } c[] = {{100, 1000, -4.5, 2}, {1000, 300, -4, 0}, {30, 2e4, -5, 4}};
  const double at_break = break_momentum(c[_i].field, c[_i].years);
  const double p[] = {0.02 * at_break, 0.5 * at_break, 20 * at_break};
  const program_run *const run = run_program(
      "synchrotron-cooling --output= --field=%g --t-end=%g --index=%g --lmax=%d --probe=%.17g "
      "--probe=%.17g --probe=%.17g",
      c[_i].field, c[_i].years, c[_i].index, c[_i].lmax, p[0], p[1], p[2]);
  for (int i = 0; i < 3; i++)
    RELATIVE(probed(run, i, c[_i].index, p[i]), surviving(c[_i].index, p[i], at_break), 1e-5);
  NEAR(printed(run, "index_below", 0), c[_i].index, 1e-4);
  NEAR(printed(run, "index_above", 0), c[_i].index - 1, 1e-4);
  RELATIVE(printed(run, "break_momentum", 0), estimated_break(c[_i].index, at_break), 2e-5);
  RELATIVE(printed(run, "expected_break_momentum", 0), at_break, 1e-8);
}
END_TEST

/* The largest error is at the break, where the exact spectrum is not smooth. */
START_TEST(the_whole_spectrum_converges)
{
  const double coarse =
      printed(run_program("synchrotron-cooling --output= --cells=32"), "max_relative_error", 0);
  const double fine =
      printed(run_program("synchrotron-cooling --output="), "max_relative_error", 0);
  ck_assert_double_lt(fine, 1e-3);
  ck_assert_double_lt(fine, coarse / 4);
}
END_TEST

/* Each pitch angle then cools by itself, at 3/2 sin^2 times the mean rate. */
START_TEST(unscattered_electrons_cool_by_their_pitch_angle)
{
  enum { ANGLES = 20000 };
  const double at_break = break_momentum(100, 1000);
  const double p[] = {0.3 * at_break, at_break, 3 * at_break};
  const program_run *const run = run_program("synchrotron-cooling --output= --scattering=0 "
                                             "--lmax=32 --probe=%.17g --probe=%.17g --probe=%.17g",
                                             p[0], p[1], p[2]);
  for (int i = 0; i < 3; i++) {
    double mean = 0;
    for (int j = 0; j < ANGLES; j++) {
      const double mu = (j + 0.5) / ANGLES;
      mean += surviving(-4.5, p[i], at_break / (1.5 * (1 - mu * mu))) / ANGLES;
    }
    RELATIVE(probed(run, i, -4.5, p[i]), mean, 1e-3);
  }
}
END_TEST

START_TEST(a_break_off_the_mesh_is_refused)
{
  const program_run *const run =
      run_program("synchrotron-cooling --output= %s",
                  (const char *[]){"--field=1", "--field=1e5", "--t-end=0"}[_i]);
  ck_assert_int_eq(run->status, 2);
  ck_assert_ptr_nonnull(strstr(run->text, "put the break at"));
}
END_TEST

TEST_MAIN("synchrotron cooling", {isotropic_electrons_follow_the_closed_form, 3},
          {the_whole_spectrum_converges, 1}, {unscattered_electrons_cool_by_their_pitch_angle, 1},
          {a_break_off_the_mesh_is_refused, 3})
