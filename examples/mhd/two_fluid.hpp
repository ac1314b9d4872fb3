/* The steady shock of Drury and Voelk's two-fluid model, with a field across the flow. It is exact
 * for relativistic particles whose diffusion does not depend on momentum. */
#pragma once

#include "gas.hpp"

struct TwoFluidShock {
  Cell upstream;
  double upstream_pressure; /* of the cosmic rays, like every pressure here */

  /* The gas in the precursor, where it has slowed to u. */
  Cell precursor(double u) const;
  double pressure(double u) const;

  /* The speed at which the precursor ends in a shock of the gas. */
  double subshock_speed() const;

  /* The speed a distance further upstream than where it is u. */
  double speed_ahead(double u, double distance) const;

private:
  double energy_flux(double u) const;
};
