#include "base/memory.h"
#include "base/polynomial.h"
#include "base/vector.h"
#include "support/testing.h"

#include <stdio.h>

static double convert(const sapphire_units *units, sapphire_quantity quantity,
                      sapphire_unit_system to) {
  double value = 0;
  OK(sapphire_units_convert(units, quantity, 1, SAPPHIRE_UNITS_REFERENCE, to, &value));
  return value;
}

START_TEST(default_units_are_the_papers)
{
  sapphire_units *units = NULL;
  OK(sapphire_units_create(&units));
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_RATE, SAPPHIRE_UNITS_SI), 9.578833160e-3, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_TIME, SAPPHIRE_UNITS_CGS), 1 / 9.578833160e-3, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_LENGTH, SAPPHIRE_UNITS_CGS), 3.129738800e12, 2e-8);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MOMENTUM, SAPPHIRE_UNITS_SI), 5.014394376e-19, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MOMENTUM, SAPPHIRE_UNITS_CGS), 5.014394376e-14, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MASS, SAPPHIRE_UNITS_CGS), 1.672621923e-24, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_CHARGE, SAPPHIRE_UNITS_CGS), 4.803204713e-10, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_VELOCITY, SAPPHIRE_UNITS_CGS), 2.99792458e10, 1e-15);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_ENERGY, SAPPHIRE_UNITS_CGS), 1.503277616e-3, 1e-9);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, SAPPHIRE_UNITS_CGS), 1e-6, 1e-15);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_NUMBER_DENSITY, SAPPHIRE_UNITS_CGS),
           pow(3.1297388e12, -3), 1e-7);
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_PRESSURE, SAPPHIRE_UNITS_CGS),
           1.503277616e-3 * pow(3.1297388e12, -3), 1e-7);
  sapphire_units_destroy(units);
}
END_TEST

START_TEST(reference_values_can_change)
{
  sapphire_units *units = NULL;
  OK(sapphire_units_create(&units));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MASS, 9.1093837015e-28,
                                  SAPPHIRE_UNITS_CGS));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, 1, SAPPHIRE_UNITS_SI));
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_RATE, SAPPHIRE_UNITS_SI), 1.75882001076e11, 1e-10);
  REFUSED(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_LENGTH, 1, SAPPHIRE_UNITS_SI),
          "follows from");
  REFUSED(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MASS, -1, SAPPHIRE_UNITS_SI),
          "sapphire_units_set_reference: value = -1");
  RELATIVE(convert(units, SAPPHIRE_QUANTITY_MASS, SAPPHIRE_UNITS_SI), 9.1093837015e-31, 1e-14);
  sapphire_units_destroy(units);
}
END_TEST

START_TEST(gauss_rules_are_exact)
{
  const int count = 1 + 9 * _i;
  double nodes[100];
  double weights[100];
  sph_gauss_rule(count, nodes, weights);
  for (int power = 0; power < 2 * count; power++) {
    double sum = 0;
    for (int i = 0; i < count; i++)
      sum += weights[i] * pow(nodes[i], power);
    RELATIVE(sum, 1.0 / (power + 1), 1e-13);
  }
}
END_TEST

START_TEST(vector_passes_cover_every_length)
{
  const sph_extent extent = {(const int[]){1, 31, 33, 20011}[_i], 3, NULL};
  double *const x = new_array(extent.size);
  double *const y = new_array(extent.size);
  const double n = (double)extent.size;
  for (int i = 0; i < extent.size; i++) {
    x[i] = i + 1;
    y[i] = 1;
  }
  ck_assert(sph_vector_dot(extent, x, y) == n * (n + 1) / 2);
  ck_assert(sph_vector_add(extent, -2, x, 3, y, y));
  double peak = 0;
  sph_vector_peaks(extent, 1, y, &peak);
  ck_assert(peak == fabs(3 - 2 * n) && y[0] == 1 && y[extent.size] == 0);
  x[extent.size - 1] = NAN;
  ck_assert(!sph_vector_copy(extent, x, y));
  sph_vector_peaks(extent, 1, y, &peak);
  ck_assert(isinf(peak));
  free(x);
  free(y);
}
END_TEST

START_TEST(oversized_allocations_are_refused)
{
  double *array = NULL;
  FAILS(SPH_ALLOCATE(array, INT64_MAX / 4), SAPPHIRE_ERROR_MEMORY, "out of memory");
  ck_assert_str_eq(sapphire_version(), PROJECT_VERSION);
  char declared[32];
  (void)snprintf(declared, sizeof declared, "%d.%d.%d", SAPPHIRE_VERSION_MAJOR,
                 SAPPHIRE_VERSION_MINOR, SAPPHIRE_VERSION_PATCH);
  ck_assert_str_eq(declared, PROJECT_VERSION);
}
END_TEST

TEST_MAIN("base", {default_units_are_the_papers, 1}, {reference_values_can_change, 1},
          {gauss_rules_are_exact, 10}, {vector_passes_cover_every_length, 4},
          {oversized_allocations_are_refused, 1})
