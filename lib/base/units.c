/* The reference values, and conversions between them, SI and CGS. */
#include "base/units.h"

#include "base/memory.h"
#include "base/numeric.h"

/* In SI. */
struct sapphire_units {
  double mass, charge, magnetic_field;
};

static const double speed_of_light = 299792458.0;
static const double vacuum_permeability = 1.25663706212e-6;
static const sapphire_units default_units = {1.67262192369e-27, 1.602176634e-19, 1e-10};

/* mu0 q^4 B^2 / (6 pi m^3 c omega), ordered so that nothing underflows. */
double sph_radiation_constant(const sapphire_units *units) {
  const sapphire_units *const u = units ? units : &default_units;
  const double charge_per_mass = u->charge / u->mass;
  return vacuum_permeability * charge_per_mass * charge_per_mass * u->charge * u->magnetic_field /
         (6 * SPH_PI * speed_of_light);
}

sapphire_status sapphire_units_create(sapphire_units **units) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(units);
  SPH_TRY(SPH_ALLOCATE(*units, 1));
  **units = default_units;
  return SAPPHIRE_OK;
}

void sapphire_units_destroy(sapphire_units *units) {
  sph_free(units);
}

/* The size in SI of one unit of `quantity` in `system`. */
static sapphire_status unit_size(const sapphire_units *units, sapphire_quantity quantity,
                                 sapphire_unit_system system, double *size) {
  SPH_REQUIRE((unsigned)quantity <= SAPPHIRE_QUANTITY_PRESSURE,
              "quantity = %d is not a sapphire_quantity", (int)quantity);
  SPH_REQUIRE((unsigned)system <= SAPPHIRE_UNITS_CGS, "%d is not a sapphire_unit_system",
              (int)system);
  const double c = speed_of_light;
  const double gyrofrequency = units->charge * units->magnetic_field / units->mass;
  const double density = pow(gyrofrequency / c, 3);
  const double reference_si_cgs[][3] = {
      [SAPPHIRE_QUANTITY_TIME] = {1 / gyrofrequency, 1, 1},
      [SAPPHIRE_QUANTITY_LENGTH] = {c / gyrofrequency, 1, 1e-2},
      [SAPPHIRE_QUANTITY_MASS] = {units->mass, 1, 1e-3},
      [SAPPHIRE_QUANTITY_CHARGE] = {units->charge, 1, 0.1 / c},
      [SAPPHIRE_QUANTITY_VELOCITY] = {c, 1, 1e-2},
      [SAPPHIRE_QUANTITY_MOMENTUM] = {units->mass * c, 1, 1e-5},
      [SAPPHIRE_QUANTITY_ENERGY] = {units->mass * c * c, 1, 1e-7},
      [SAPPHIRE_QUANTITY_MAGNETIC_FIELD] = {units->magnetic_field, 1, 1e-4},
      [SAPPHIRE_QUANTITY_RATE] = {gyrofrequency, 1, 1},
      [SAPPHIRE_QUANTITY_NUMBER_DENSITY] = {density, 1, 1e6},
      [SAPPHIRE_QUANTITY_PRESSURE] = {density * units->mass * c * c, 1, 0.1}};
  *size = reference_si_cgs[quantity][system];
  return SAPPHIRE_OK;
}

sapphire_status sapphire_units_set_reference(sapphire_units *units, sapphire_quantity quantity,
                                             double value, sapphire_unit_system system) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(units);
  SPH_REQUIRE(isfinite(value) && value > 0, "value = %g must be positive and finite", value);
  double size = 0;
  SPH_TRY(unit_size(units, quantity, system, &size));
  double *const reference = quantity == SAPPHIRE_QUANTITY_MASS             ? &units->mass
                            : quantity == SAPPHIRE_QUANTITY_CHARGE         ? &units->charge
                            : quantity == SAPPHIRE_QUANTITY_MAGNETIC_FIELD ? &units->magnetic_field
                                                                           : NULL;
  SPH_REQUIRE(reference,
              "quantity = %d follows from the mass, the charge and the magnetic field; set those",
              (int)quantity);
  *reference = value * size;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_units_convert(const sapphire_units *units, sapphire_quantity quantity,
                                       double value, sapphire_unit_system from,
                                       sapphire_unit_system to, double *result) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(units);
  SPH_REQUIRE_POINTER(result);
  SPH_REQUIRE(isfinite(value), "value = %g must be finite", value);
  double from_size = 0;
  double to_size = 0;
  SPH_TRY(unit_size(units, quantity, from, &from_size));
  SPH_TRY(unit_size(units, quantity, to, &to_size));
  *result = value * (from_size / to_size);
  return SAPPHIRE_OK;
}
