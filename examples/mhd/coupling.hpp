/* All that joins the gas to the library. Copy this file and coupling.cpp into your own code. */
#pragma once

#include "gas.hpp"

#include <memory>
#include <sapphire/sapphire.h>

/* A value in cgs, in the library's units. */
double from_cgs(sapphire_quantity quantity, double value);

class CosmicRays {
public:
  /* One value per cell of the gas, ghosts included, in its units. */
  std::vector<double> scattering, injection; /* for the host to fill */
  std::vector<double> pressure, current;     /* filled by the library; the current is along x */

  /* Nothing is injected without a spectrum. The gas's arrays must stay where they are. */
  CosmicRays(sapphire_state *state, const Gas &gas, sapphire_spectrum_fn injected = nullptr);

  /* Without this they are test particles. */
  void act_on(Gas &gas);

  sapphire_integrator *integrator() const;
  void start(double t);
  void advance(double t);

private:
  std::unique_ptr<sapphire_host, void (*)(sapphire_host *)> handle{nullptr, sapphire_host_destroy};
};
