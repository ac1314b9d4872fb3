/* A perpendicular shock accelerates the cosmic rays that the flow brings, until their pressure
 * slows the gas ahead of it. Pressures are in units of the ram pressure. */
#include "standing_shock.hpp"
#include "two_fluid.hpp"

#include <algorithm>

static constexpr TwoFluidShock theory = {{1, 1, 0, 0, 0, 0.2, 0, 0.08}, 0.05};

/* P is 4 pi / 3 times the integral of p^4 f over ln p, for V = c. */
static int upstream_distribution(double, const double *, double p, double *f, void *) {
  static const double pressure_unit =
      from_cgs(SAPPHIRE_QUANTITY_ENERGY, cgs::pressure * std::pow(cgs::length, 3)) /
      std::pow(length_unit(), 3);
  *f = 3 / (4 * M_PI) * theory.upstream_pressure * pressure_unit * seed_shape(p) / std::pow(p, 4);
  return 0;
}

/* The gas's share is the solver's own flux, which unlike cell values also holds in the subshock. */
static void report_momentum_flux(const example &e, const Gas &gas,
                                 const std::vector<double> &pressure) {
  const Cell &in = theory.upstream;
  const double inflow =
      in[DENSITY] * in[UX] * in[UX] + in[PRESSURE] + in[BY] * in[BY] / 2 + theory.upstream_pressure;
  sapphire_csv *const table =
      table_open(&e, "modified-shock-flux.csv", "x,gas_and_field,cosmic_rays,total,theory");
  double error = 0;
  for (size_t i = Gas::ghosts + 1; i < gas.end(); i++) {
    const double of_gas = gas.flux(i)[MOMENTUM];
    const double of_rays = (pressure[i - 1] + pressure[i]) / 2;
    error = std::max(error, std::abs((of_gas + of_rays) / inflow - 1));
    write_row(table, {gas.edges[i], of_gas, of_rays, of_gas + of_rays, inflow});
  }
  table_close(table);
  print_beside_expected("momentum_flux_error", error, 0);
}

static void write_profile(const example &e, const Gas &gas, const std::vector<double> &pressure) {
  std::vector<double> speeds(gas.cells.size(), theory.subshock_speed());
  const size_t face = shock_face(gas);
  for (size_t i = face - 1; i >= Gas::ghosts; i--)
    speeds[i] = theory.speed_ahead(speeds[i + 1],
                                   std::min(gas.centre(i + 1), gas.edges[face]) - gas.centre(i));
  sapphire_csv *const table =
      table_open(&e, "modified-shock-profile.csv",
                 "x,density,velocity,gas_pressure,cosmic_ray_pressure,theory");
  for (size_t i = Gas::ghosts; i < gas.end(); i++) {
    const Cell &w = gas.cells[i];
    write_row(table, {gas.centre(i), w[DENSITY], w[UX], w[PRESSURE], pressure[i],
                      theory.pressure(speeds[i])});
  }
  table_close(table);
}

/* One diffusion length ahead of the subshock, where its numerical width does not matter. */
static void report_precursor(const Gas &gas) {
  const double distance = diffusion_coefficient;
  const double x = gas.edges[shock_face(gas)] - distance;
  size_t i = Gas::ghosts;
  while (gas.centre(i + 1) < x)
    i++;
  const double weight = (x - gas.centre(i)) / (gas.centre(i + 1) - gas.centre(i));
  const double u = (1 - weight) * gas.cells[i][UX] + weight * gas.cells[i + 1][UX];
  print_beside_expected("precursor_slowing", 1 - u,
                        1 - theory.speed_ahead(theory.subshock_speed(), distance));
}

void run_modified_shock(example &e, const Settings &settings) {
  const unsigned flags = SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC;
  Gas gas = standing_shock(theory.upstream, 0.03 / settings.refinement, 0.6);
  check(sapphire_model_set_field(e.model, SAPPHIRE_FIELD_INFLOW, upstream_distribution, nullptr,
                                 flags));
  discretise_shock(e, gas, SAPPHIRE_BOUNDARY_INFLOW, 10, int(std::ceil(settings.refinement)));
  check(sapphire_state_project(e.state, upstream_distribution, nullptr, flags));
  CosmicRays rays(e.state, gas);
  rays.act_on(gas);
  evolve(e, gas, rays, 0.5 / settings.refinement, [&](double) { set_scattering(gas, rays); });
  const double u = theory.subshock_speed();
  const Gas all = gas.whole();
  const std::vector<double> pressure = gas.whole(rays.pressure);
  const size_t last = all.end() - 1;
  print_beside_expected("cosmic_ray_pressure", pressure[last], theory.pressure(u));
  print_beside_expected("compression", all.cells[last][DENSITY],
                        behind_shock(theory.precursor(u))[DENSITY]);
  report_precursor(all);
  report_momentum_flux(e, all, pressure);
  write_profile(e, all, pressure);
}
