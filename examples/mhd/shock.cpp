/* Test particles at a parallel shock that the host captures. */
#include "standing_shock.hpp"

#include <algorithm>

/* Of the gas's particles that cross the shock. */
static constexpr double injected_share = 1e-12;

static int injected_spectrum(double p, double *f, void *) {
  *f = seed_shape(p) / std::pow(p, 4);
  return 0;
}

/* Injects wherever the gas is compressed, so the source needs no knowledge of the shock's place. */
static void set_injection(const Gas &gas, CosmicRays &rays) {
  const double jump = gas.density_jump();
  for (size_t i = Gas::ghosts; i < gas.end(); i++) {
    const double rise = gas.cells[i + 1][DENSITY] - gas.cells[i - 1][DENSITY];
    rays.injection[i] = injected_share * cgs::mass / cgs::proton_mass * std::max(rise, 0.0) /
                        (2 * gas.width(i) * jump);
  }
}

static double isotropic_part(const example &e, double x, double p) {
  const double position[3] = {x * length_unit()};
  double f = 0;
  check(sapphire_state_reconstruct(e.state, position, p, nullptr, &f));
  return f;
}

/* Fits ln f against ln p over the decade from five times the seed's momentum. */
static Line fit_spectrum(const example &e, double x) {
  std::vector<std::array<double, 2>> points;
  for (int i = 0; i <= 50; i++) {
    const double p = 5 * seed_momentum * std::pow(10, i / 50.0);
    points.push_back({std::log(p), std::log(isotropic_part(e, x, p))});
  }
  return fit_line(points);
}

/* Theory's power law is drawn through the middle of the fit. */
static void write_spectrum(const example &e, double x, const Line &fit, double index) {
  sapphire_csv *const table = table_open(&e, "shock-spectrum.csv", "p,f,theory");
  for (int i = 0; i <= 100; i++) {
    const double p = seed_momentum * std::pow(100, i / 100.0);
    const double theory = std::exp(fit.mean_y + index * (std::log(p) - fit.mean_x));
    write_row(table, {p, isotropic_part(e, x, p), theory});
  }
  table_close(table);
}

static void write_profile(const example &e, const Gas &gas, double shock_x) {
  const double p = 10 * seed_momentum;
  const double at_shock = isotropic_part(e, shock_x, p);
  sapphire_csv *const table = table_open(&e, "shock-profile.csv", "x,density,velocity,f,theory");
  for (size_t i = Gas::ghosts; i < gas.end(); i++) {
    const double x = gas.centre(i);
    write_row(table, {x, gas.cells[i][DENSITY], gas.cells[i][UX], isotropic_part(e, x, p),
                      at_shock * std::exp(std::min(x - shock_x, 0.0) / diffusion_coefficient)});
  }
  table_close(table);
}

void run_shock(example &e, const Settings &settings) {
  const Cell upstream = {1,    1, 0, 0,
                         0.05, 0, 0, 1 / (adiabatic_index * std::pow(settings.mach, 2))};
  Gas gas = standing_shock(upstream, 0.003 / settings.refinement, 0.03);
  discretise_shock(e, gas, SAPPHIRE_BOUNDARY_ZERO_INFLOW, 5,
                   int(std::ceil(2 * settings.refinement)));
  CosmicRays rays(e.state, gas, injected_spectrum);
  evolve(e, gas, rays, 1 / settings.refinement, [&](double) {
    set_scattering(gas, rays);
    set_injection(gas, rays);
  });
  const Gas all = gas.whole();
  const double compression = all.cells[Gas::ghosts][UX] / all.cells[all.end() - 1][UX];
  const double index = -3 * compression / (compression - 1);
  const double shock_x = all.edges[shock_face(all)];
  const Line fit = fit_spectrum(e, shock_x);
  print_beside_expected("compression", compression, behind_shock(upstream)[DENSITY]);
  print_beside_expected("spectral_index", fit.slope, index);
  write_spectrum(e, shock_x, fit, index);
  write_profile(e, all, shock_x);
}
