/* Bell's non-resonant instability: protons of one energy drift along B through a periodic box of
 * length 1, without scattering. */
#include "run.hpp"
#include "samples.hpp"

#include <complex>
#include <utility>

static constexpr double mean_field = 0.1, gas_pressure = 0.01, wavenumber = 2 * M_PI;
static constexpr double seed_field = 1e-9;
static constexpr double lorentz_factor = 1e6; /* the gyroradius is 230 wavelengths */
static constexpr double protons_per_cm3 = 3e-10;

/* f = n (1 + 3 drift cos(theta)) / (4 pi). */
static int drifting_distribution(double, const double *, double, double *f, void *drift) {
  const double number = protons_per_cm3 / std::pow(from_cgs(SAPPHIRE_QUANTITY_LENGTH, 1), 3);
  f[0] = number / std::sqrt(4 * M_PI);
  f[2] = std::sqrt(3) * *static_cast<const double *>(drift) * f[0];
  return 0;
}

/* In the host's units, where j x B is a force per volume. */
static double theory_current(double drift) {
  return cgs::proton_charge * protons_per_cm3 * drift * cgs::field() * cgs::length / cgs::pressure;
}

/* For a gas of density 1. It leaves out terms of order 1 / (k r_g) and (v_A / drift)^2, each of
 * which is below 0.1 % here. */
static double theory_growth_rate(double drift) {
  const double alfven_frequency = wavenumber * mean_field;
  return std::sqrt(alfven_frequency * (theory_current(drift) - alfven_frequency));
}

/* A linearly polarised seed, at rest: half of it has the handedness that grows. */
static Gas seeded_gas(int cells) {
  std::vector<double> edges;
  for (int i = 0; i <= cells; i++)
    edges.push_back(double(i) / cells);
  return {edges, 4, Ends::periodic, [](double x) {
            const double ripple = seed_field * std::cos(wavenumber * x);
            return Cell{1, 0, 0, 0, mean_field, ripple, 0, gas_pressure};
          }};
}

static double growing_amplitude(const Gas &gas) {
  std::complex<double> sum = 0;
  for (size_t i = Gas::ghosts; i < gas.end(); i++)
    sum += std::complex(gas.cells[i][BY], gas.cells[i][BZ]) *
           std::polar(gas.width(i), -wavenumber * gas.centre(i));
  double parts[] = {sum.real(), sum.imag()};
  ranks_sum(2, parts);
  return std::hypot(parts[0], parts[1]);
}

void run_bell(example &e, const Settings &settings) {
  double drift = settings.drift;
  Gas gas = seeded_gas(4 * int(std::ceil(16 * settings.refinement)));
  add_x_axis(e, gas, SAPPHIRE_BOUNDARY_PERIODIC, SAPPHIRE_BOUNDARY_PERIODIC);
  check(sapphire_model_set_lorentz_factor(e.model, lorentz_factor));
  /* An odd lmax has a transverse mode that does not stream, and so resonates with the wave:
   * lmax = 1 and 3 miss the growth rate by 7 %. */
  e.lmax = 2;
  example_discretise(&e, 2);
  example_create_state(&e);
  check(sapphire_state_project(e.state, drifting_distribution, &drift, SAPPHIRE_COEFFICIENTS));
  CosmicRays rays(e.state, gas);
  rays.act_on(gas);

  const double rate = theory_growth_rate(drift);
  const double interval = 0.01 / settings.refinement;
  Samples log_amplitudes(interval);
  const auto observe = [&](double t) {
    const double amplitude = growing_amplitude(gas);
    log_amplitudes.offer(t, std::log(amplitude));
    if (!e.history)
      e.history = table_continue(&e, "bell-growth.csv", "t,amplitude,theory", t);
    write_row(e.history, {t, amplitude, seed_field / 2 * std::cosh(rate * t)});
  };
  evolve(e, gas, rays, interval, observe, &log_amplitudes.memory);
  table_close(std::exchange(e.history, nullptr));
  print_beside_expected("current", rays.current[Gas::ghosts], theory_current(drift));
  print_beside_expected("growth_rate", fit_line(log_amplitudes.since(e.t_end / 2)).slope, rate);
}
