#include "two_fluid.hpp"

#include "standing_shock.hpp"

static double gas_momentum_flux(const Cell &w) {
  return w[DENSITY] * w[UX] * w[UX] + w[PRESSURE] + w[BY] * w[BY] / 2;
}

static double gas_energy_flux(const Cell &w) {
  return w[UX] * (w[DENSITY] * w[UX] * w[UX] / 2 +
                  adiabatic_index / (adiabatic_index - 1) * w[PRESSURE] + w[BY] * w[BY]);
}

Cell TwoFluidShock::precursor(double u) const {
  const double compression = upstream[UX] / u;
  Cell w = upstream;
  w[DENSITY] *= compression;
  w[UX] = u;
  w[BY] *= compression;
  w[PRESSURE] *= std::pow(compression, adiabatic_index);
  return w;
}

double TwoFluidShock::pressure(double u) const {
  return upstream_pressure + gas_momentum_flux(upstream) - gas_momentum_flux(precursor(u));
}

/* It also equals 4 u P - 3 kappa dP/dx. */
double TwoFluidShock::energy_flux(double u) const {
  return 4 * upstream[UX] * upstream_pressure + gas_energy_flux(upstream) -
         gas_energy_flux(precursor(u));
}

/* P and the energy flux are continuous at the subshock, and dP/dx is zero behind it. */
double TwoFluidShock::subshock_speed() const {
  const double step = 1e-6 * upstream[UX];
  double u = upstream[UX];
  while (energy_flux(u) > 4 * behind_shock(precursor(u))[UX] * pressure(u))
    u -= step;
  return u;
}

double TwoFluidShock::speed_ahead(double u, double distance) const {
  const int steps = 100;
  const double du = 1e-6 * upstream[UX];
  for (int i = 0; i < steps; i++) {
    const double kappa = diffusion_coefficient / precursor(u)[DENSITY];
    const double dp_dx = (4 * u * pressure(u) - energy_flux(u)) / (3 * kappa);
    const double dp_du = (pressure(u + du) - pressure(u - du)) / (2 * du);
    u -= distance / steps * dp_dx / dp_du;
  }
  return u;
}
