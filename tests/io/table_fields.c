/* Fields from a table against the same fields from callbacks. */
#include "support/files.h"

#include <limits.h>
#include <locale.h>
#include <stdio.h>

enum { FIELDS = 4, COLUMNS = 8, POINTS = 5 };

/* Stretched, and apart from the mesh's edges. */
static const double points[POINTS] = {-0.25, 0.125, 0.3, 0.7, 1.5};

static const char *const names[COLUMNS] = {"Ux", "Uy", "Uz", "Bx", "By", "Bz", "nu", "s"};
static const int first_column[FIELDS + 1] = {0, 3, 6, 7, 8};
static const sapphire_field fields[FIELDS] = {SAPPHIRE_FIELD_VELOCITY, SAPPHIRE_FIELD_MAGNETIC,
                                              SAPPHIRE_FIELD_SCATTERING, SAPPHIRE_FIELD_SOURCE};

/* Linear along each axis but for a kink at a point, so that the table holds it exactly. */
static double profile(int column, const double x[3]) {
  const double shape = (1 + 0.1 * column + fabs(x[0] - 0.3)) * (1 - 0.05 * (column + 1) * x[1]) *
                       (1 + 0.2 * fabs(x[2] - 0.7));
  return column < 3 ? 0.05 * shape : shape;
}

static int spectrum(double p, double *value, void *user) {
  *value = 1 / p;
  return 0;
}

static int callback(double t, const double x[3], double p, double *values, void *user) {
  const int *const first = user;
  for (int column = first[0]; column < first[1]; column++)
    values[column - first[0]] = profile(column, x) / (column >= 6 ? p : 1);
  return 0;
}

static int initial(double t, const double x[3], double p, double *f, void *user) {
  for (int mode = 0; mode < 4; mode++)
    f[mode] = cos(mode + 2 * x[0] + 3 * x[1] - x[2]) / p;
  return 0;
}

/* The numbers have the locale's decimal mark, and the rows run backwards. */
static void write_table(int dimensions) {
  FILE *const file = fopen("fields.csv", "w");
  ck_assert_ptr_nonnull(file);
  ck_assert_int_ge(fputs("x;y;z;Ux;Uy;Uz;Bx;By;Bz;nu;s\n", file), 0);
  for (int row = (int)pow(POINTS, dimensions) - 1; row >= 0; row--) {
    double x[3] = {0};
    for (int a = 0, rest = row; a < dimensions; a++, rest /= POINTS)
      x[a] = points[rest % POINTS];
    for (int c = 0; c < 3 + COLUMNS; c++)
      ck_assert_int_gt(
          fprintf(file, "%.17g%c", c < 3 ? x[c] : profile(c - 3, x), c < 2 + COLUMNS ? ';' : '\n'),
          0);
  }
  ck_assert_int_eq(fclose(file), 0);
}

static void give_table(sapphire_model *model, int dimensions) {
  const char *const axes[] = {"x", "y", "z"};
  sapphire_table *table = NULL;
  OK(sapphire_table_create(&table));
  OK(sapphire_table_read(table, "fields.csv"));
  for (int a = 0; a < COUNT(axes); a++)
    OK(sapphire_table_set_axis(table, (sapphire_axis)a, a < dimensions ? axes[a] : NULL, 1));
  OK(sapphire_table_set_spectrum(table, SAPPHIRE_FIELD_SCATTERING, spectrum, NULL));
  OK(sapphire_table_set_spectrum(table, SAPPHIRE_FIELD_SOURCE, spectrum, NULL));
  for (int f = 0; f < FIELDS; f++) {
    for (int c = first_column[f]; c < first_column[f + 1]; c++)
      OK(sapphire_table_set_field(table, fields[f], c - first_column[f], names[c], 1));
    OK(sapphire_model_set_table(model, fields[f], table));
  }
  sapphire_table_destroy(table);
}

static rig start(int dimensions, bool from_table) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, 4 - a, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 2, 1, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  if (from_table)
    give_table(r.model, dimensions);
  for (int f = 0; f < FIELDS && !from_table; f++)
    rig_field(&r, fields[f], callback, (void *)&first_column[f],
              SAPPHIRE_STEADY | (fields[f] == SAPPHIRE_FIELD_SOURCE ? SAPPHIRE_ISOTROPIC : 0));
  rig_discretise(&r, 1, 1);
  rig_start(&r, initial, NULL, 0);
  return r;
}

static void assert_same_operator(const rig *a, const rig *b) {
  int64_t size = 0;
  OK(sapphire_ode_get_size(a->ode, &size));
  double *const y = new_array(size), *const rate = new_array(size), *const wanted = new_array(size);
  OK(sapphire_ode_get_values(a->ode, NULL, y));
  OK(sapphire_ode_evaluate(a->ode, SAPPHIRE_PART_WHOLE, 0, y, rate));
  OK(sapphire_ode_evaluate(b->ode, SAPPHIRE_PART_WHOLE, 0, y, wanted));
  ck_assert_double_gt(largest_magnitude(size, wanted), 1);
  NEAR(largest_difference(size, rate, wanted), 0, 1e-13 * largest_magnitude(size, wanted));
  free(y);
  free(rate);
  free(wanted);
}

/* Rounds 0 to 2 are in the C locale. The others are read under decimal commas, and 4 to 6 are also
 * written with them. */
START_TEST(a_table_gives_the_operator_and_solution_of_its_callbacks)
{
  const int dimensions = 1 + _i % 3;
  enter_scratch_directory();
  if (_i > 3)
    use_decimal_commas();
  write_table(dimensions);
  if (_i == 3)
    use_decimal_commas();
  rig table = start(dimensions, true), callbacks = start(dimensions, false);
  ck_assert_str_eq(localeconv()->decimal_point, _i >= 3 ? "," : ".");
  assert_same_operator(&table, &callbacks);
  rig_advance(&table, SAPPHIRE_METHOD_AUTO, 1e-6, 0.1);
  rig_advance(&callbacks, SAPPHIRE_METHOD_AUTO, 1e-6, 0.1);
  NEAR(rig_distance(&table, &callbacks), 0, 1e-12);
  ck_assert_double_gt(rig_error(&table, initial, NULL, 0), 0.1);
  rig_end(&table);
  rig_end(&callbacks);
}
END_TEST

TEST_MAIN("table fields", {a_table_gives_the_operator_and_solution_of_its_callbacks, 7})
