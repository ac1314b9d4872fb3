/* The MHD example's three cases, against theory that is worked out here. */
#include "support/program.h"

static const double adiabatic_index = 5.0 / 3;

START_TEST(a_captured_shock_gives_the_index_of_its_compression)
{
  const char *const options[] = {"", "--mach=3 --refine=0.5"};
  const double mach = (double[]){10, 3}[_i];
  const double compression = (adiabatic_index + 1) / (adiabatic_index - 1 + 2 / (mach * mach));
  const double index = -3 * compression / (compression - 1);
  const program_run *const run = run_program("mhd-coupling --output= %s", options[_i]);
  RELATIVE(printed(run, "compression", 0), compression, 1e-4);
  /* The shock's width can only steepen the spectrum, and in proportion. */
  const double steepening = printed(run, "spectral_index", 0) / index - 1;
  ck_assert_double_gt(steepening, 0);
  ck_assert_double_lt(steepening, 1e-3 * (1 + _i));
  RELATIVE(printed(run, "expected_spectral_index", 0), index, 1e-4);
}
END_TEST

/* Upstream, the density and the speed are 1. */
static const double gas_pressure = 0.08, magnetic_pressure = 0.02, ray_pressure = 0.05;

/* Downstream, where momentum conservation gives the gas's pressure. */
static double energy_flux_behind(double compression, double rays) {
  const double u = 1 / compression;
  const double magnetic = magnetic_pressure * compression * compression;
  const double gas = 1 + gas_pressure + magnetic_pressure + ray_pressure - u - magnetic - rays;
  return u * (u / 2 + adiabatic_index / (adiabatic_index - 1) * gas + 2 * magnetic + 4 * rays);
}

START_TEST(a_modified_shock_conserves_momentum_and_energy)
{
  const char *const options[] = {"", "--refine=0.5"};
  const program_run *const run =
      run_program("mhd-coupling --output= --case=modified-shock %s", options[_i]);
  const double rays = printed(run, "cosmic_ray_pressure", 0);
  ck_assert_double_lt(printed(run, "momentum_flux_error", 0), 1.5e-3);
  /* The two-fluid model's values, which a captured shock approaches as its cells shrink. */
  RELATIVE(rays, 0.21600, 0.011 * (1 + _i));
  RELATIVE(printed(run, "compression", 0), 2.4798, 1.6e-3 * (1 + _i));
  RELATIVE(printed(run, "precursor_slowing", 0), 0.08598, _i ? 0.07 : 0.05);
  RELATIVE(energy_flux_behind(printed(run, "compression", 0), rays),
           energy_flux_behind(1, ray_pressure), 6e-4);
}
END_TEST

START_TEST(the_bell_mode_grows_at_the_linear_rate)
{
  const char *const options[] = {"", "--drift=0.25 --refine=0.5"};
  const double drift = (double[]){0.1, 0.25}[_i];
  /* In SI units. */
  const double length = 1e13, speed = 3e6, density = 1e4 * 1.67262192e-27;
  const double alfven_speed = 0.1 * speed;
  const double field = alfven_speed * sqrt(4e-7 * M_PI * density);
  const double current = 3e-4 * 1.602176634e-19 * drift * 299792458;
  const double k = 2 * M_PI / length;
  const double rate =
      sqrt(k * current * field / density - pow(k * alfven_speed, 2)) * length / speed;
  const program_run *const run = run_program("mhd-coupling --output= --case=bell %s", options[_i]);
  RELATIVE(printed(run, "growth_rate", 0), rate, _i ? 0.014 : 0.006);
  RELATIVE(printed(run, "expected_growth_rate", 0), rate, 1e-6);
  RELATIVE(printed(run, "current", 0), printed(run, "expected_current", 0), 1e-6);
}
END_TEST

START_TEST(bad_options_are_refused)
{
  const char *const options[] = {"--case=wind", "--drift=0.2", "--case=bell --mach=3",
                                 "--probe=100,1000"};
  ck_assert_int_eq(run_program("mhd-coupling --output= %s", options[_i])->status, 2);
}
END_TEST

TEST_MAIN("MHD coupling", {a_captured_shock_gives_the_index_of_its_compression, 2},
          {a_modified_shock_conserves_momentum_and_energy, 2},
          {the_bell_mode_grows_at_the_linear_rate, 2}, {bad_options_are_refused, 4})
