#include "coupling.hpp"

#include "units.hpp"

#include <stdexcept>
#include <utility>

/* Strides are counted in doubles. */
static constexpr int64_t dense[] = {1};
static constexpr int64_t per_cell[] = {sizeof(Cell) / sizeof(double)};
static constexpr int64_t per_push[] = {sizeof(Push) / sizeof(double)};

static void require(sapphire_status status) {
  if (status != SAPPHIRE_OK)
    throw std::runtime_error(sapphire_last_error());
}

double from_cgs(sapphire_quantity quantity, double value) {
  sapphire_units *units = nullptr;
  require(sapphire_units_create(&units));
  const sapphire_status status = sapphire_units_convert(units, quantity, value, SAPPHIRE_UNITS_CGS,
                                                        SAPPHIRE_UNITS_REFERENCE, &value);
  sapphire_units_destroy(units);
  require(status);
  return value;
}

CosmicRays::CosmicRays(sapphire_state *state, const Gas &gas, sapphire_spectrum_fn injected)
    : scattering(gas.cells.size()), injection(scattering), pressure(scattering),
      current(scattering) {
  sapphire_host *host = nullptr;
  require(sapphire_host_create(state, &host));
  handle.reset(host);
  for (const auto &[quantity, size] : {std::pair{SAPPHIRE_QUANTITY_LENGTH, cgs::length},
                                       {SAPPHIRE_QUANTITY_TIME, cgs::time},
                                       {SAPPHIRE_QUANTITY_MASS, cgs::mass},
                                       {SAPPHIRE_QUANTITY_MAGNETIC_FIELD, cgs::field()}})
    require(sapphire_host_set_unit(host, quantity, from_cgs(quantity, size)));
  require(sapphire_host_set_axis(host, SAPPHIRE_AXIS_X, int64_t(gas.end() - Gas::ghosts),
                                 Gas::ghosts, gas.edges.data()));
  const double *const first = gas.cells[0].data();
  for (int a = 0; a < 3; a++) {
    require(sapphire_host_bind_field(host, SAPPHIRE_FIELD_VELOCITY, a, first + UX + a, per_cell));
    require(sapphire_host_bind_field(host, SAPPHIRE_FIELD_MAGNETIC, a, first + BX + a, per_cell));
  }
  require(sapphire_host_bind_field(host, SAPPHIRE_FIELD_SCATTERING, 0, scattering.data(), dense));
  if (injected) {
    require(sapphire_host_bind_field(host, SAPPHIRE_FIELD_SOURCE, 0, injection.data(), dense));
    require(sapphire_host_set_spectrum(host, SAPPHIRE_FIELD_SOURCE, injected, nullptr));
  }
  require(sapphire_host_bind_moment(host, SAPPHIRE_MOMENT_PRESSURE, 0, pressure.data(), dense));
  require(sapphire_host_bind_moment(host, SAPPHIRE_MOMENT_CURRENT, 0, current.data(), dense));
}

void CosmicRays::act_on(Gas &gas) {
  sapphire_host *const host = handle.get();
  Push &first = gas.pushes[0];
  for (int a = 0; a < 3; a++)
    require(sapphire_host_bind_moment(host, SAPPHIRE_MOMENT_FORCE, a, first.force.data() + a,
                                      per_push));
  require(sapphire_host_bind_moment(host, SAPPHIRE_MOMENT_WORK, 0, &first.work, per_push));
}

sapphire_integrator *CosmicRays::integrator() const {
  sapphire_integrator *result = nullptr;
  require(sapphire_host_get_integrator(handle.get(), &result));
  return result;
}

void CosmicRays::start(double t) {
  require(sapphire_host_start(handle.get(), t));
}

void CosmicRays::advance(double t) {
  require(sapphire_host_advance(handle.get(), t));
}
