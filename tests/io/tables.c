#include "model/model.h"
#include "support/testing.h"

#include <locale.h>
#include <stdio.h>
#include <unistd.h>

#define TABLES TEST_DATA "/tables/"
#define BAD_FILE(call, words) FAILS(call, SAPPHIRE_ERROR_FILE, words)

static const sapphire_axis x_axis = SAPPHIRE_AXIS_X, y_axis = SAPPHIRE_AXIS_Y;
static const sapphire_field velocity = SAPPHIRE_FIELD_VELOCITY, magnetic = SAPPHIRE_FIELD_MAGNETIC;

typedef struct bench {
  sapphire_table *table;
  sapphire_model *model;
} bench;

static bench bench_begin(void) {
  bench b = {0};
  OK(sapphire_table_create(&b.table));
  OK(sapphire_model_create(&b.model));
  return b;
}

static void bench_end(bench b) {
  sapphire_table_destroy(b.table);
  sapphire_model_destroy(b.model);
}

/* Zero bytes follow the text up to `size`, and take no room on disk. */
static sapphire_status read_padded(bench b, const char *text, int64_t size) {
  char path[] = "table-XXXXXX";
  const int file = mkstemp(path);
  ck_assert_int_ge(file, 0);
  ck_assert_int_eq(write(file, text, strlen(text)), (ssize_t)strlen(text));
  ck_assert_int_eq(ftruncate(file, size), 0);
  ck_assert_int_eq(close(file), 0);
  const sapphire_status status = sapphire_table_read(b.table, path);
  ck_assert_int_eq(unlink(path), 0);
  return status;
}

static sapphire_status read_text(bench b, const char *text) {
  return read_padded(b, text, (int64_t)strlen(text));
}

/* Columns x and u, and y if there is one, become the first component of a field. */
static sapphire_status give(bench b, sapphire_field field) {
  SPH_TRY(sapphire_table_set_axis(b.table, x_axis, "x", 1));
  (void)sapphire_table_set_axis(b.table, y_axis, "y", 1);
  SPH_TRY(sapphire_table_set_field(b.table, field, 0, "u", 1));
  return sapphire_model_set_table(b.model, field, b.table);
}

static double value_at(bench b, sapphire_field field, int component, sph_event at) {
  double values[3] = {0};
  OK(sph_field_interpolate(&b.model->fields[field], &at, values));
  return values[component];
}

static double along_x(bench b, sapphire_field field, double x) {
  return value_at(b, field, 0, (sph_event){.position = {x}});
}

static void assert_clean_profile(bench b) {
  const double x[] = {-1.5, 0, 2.5}, u[] = {0.25, 0.125, -0.001};
  double points[3];
  int64_t count = 0;
  OK(give(b, velocity));
  OK(sapphire_table_get_point_count(b.table, x_axis, &count));
  ck_assert_int_eq(count, 3);
  OK(sapphire_table_get_points(b.table, x_axis, points));
  for (int i = 0; i < 3; i++) {
    NEAR(points[i], x[i], 0);
    NEAR(along_x(b, velocity, x[i]), u[i], 0);
  }
}

static const char *const dialects[] = {
    "x;u\r\n-1,5;0,25\r\n0;0,125\r\n2,5;-0,001\r\n",
    "sep=;\nx;u\n-1.5;0.25\n0;0.125\n2.5;-0.001",
    "\xEF\xBB\xBFX\tU\r-1,5\t,25\r0\t,125\r2,5\t-1E-3\r",
    "x u\n-1,5 0,25\n0 0,125\n2,5 -0,001\n",
    "\"x\",\"u\"\n\"-1,5\",\"0,25\"\n0,\"0,125\"\n\"2,5\",\"-0,001\"\n",
    "Run 5\n\nx u\n\n2.5 -1d-3 # last\n% between\n-1.5 +.25\n-0 0.125\n\n",
    "# made for run 5\n# x [pc] u [km / s]\n  -1.5  0.25\n   0    0.125\n   2.5 -0.001\n",
    "Shock, run 5,\nx,u,\npc,km/s,\n-1.5,0.25,\n,,\n0,0.125,\n2.5,-0.001,\n",
    "x,\tu\n-1.5,\t0.25\n0,\t0.125\n2.5,\t-0.001\n",
    "x\tu\n-1.5\t0.25\n0\t\t0.125\n2.5 \t-0.001\n",
    "x\ta\tb\tu\n-1.5\t\t1\t0.25\n0\t1\t\t0.125\n2.5\t\t1\t-0.001\n",
    ",x,r\xE9gion,u\n0,-1.5,far up,0.25\n1,0,\"a, b\",0.125\n2,2.5,,-0.001\n",
    "\"x\n(pc)\",u,note\n-1.5,0.25,\"two\nlines\"\n0,0.125,\"\n2.5,-0.001,\"\n",
    "x,u\n-,-\n-1.5,0.25\n0,0.125\n2.5,-0.001\n",
    "x u\nAU c\n--- ---\n-1.5 0.25\nx u\nAU c\n0 0.125\n2.5 -0.001\n",
    "x u\nRsun c\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "Shock profile\nx u[km/s]\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "# x, u\n# made today\n# - --\n-1.5 0.25\n#NOTE see below\n0 0.125\n2.5 -0.001\n",
    "*******\n# Columns: x u\n* Shock\nx u\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "# Columns: x u\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "x;u;note\n-1,5;0,25;a\n;;checked\n0;0,125;b\n2,5;-0,001;c\n",
    "x,u\n-1.5,0.25\nx,u\n0,0.125\n2.5,-0.001\n",
    "3\nx u\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "3 1\nx u\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "3 2\n# x u\n-1.5 0.25\n0 0.125\n2.5 -0.001\n",
    "# x u nu\n3 1 1\n-1.5 0.25 1\n0 0.125 1\n2.5 -0.001 1\n",
    "x,u\n3 1 1\n-1.5,0.25\n0,0.125\n2.5,-0.001\n",
    "```\nx u\n\u22121.5\u00A00.25\n\uFF10 0.125\n2.5 -1.0-003\n```\n"};

START_TEST(every_dialect_gives_the_clean_result)
{
  const bench b = bench_begin();
  OK(read_text(b, dialects[_i]));
  assert_clean_profile(b);
  bench_end(b);
}
END_TEST

START_TEST(saved_files_give_the_clean_result_and_leave_the_locale)
{
  const char *const paths[] = {TABLES "clean.csv", TABLES "fortran.dat",
                               TABLES "spreadsheet-utf16.txt"};
  const bench b = bench_begin();
  OK(sapphire_table_read(b.table, paths[_i]));
  ck_assert(uselocale((locale_t)0) == LC_GLOBAL_LOCALE);
  assert_clean_profile(b);
  bench_end(b);
}
END_TEST

static const struct {
  const char *text, *words;
} faults[] = {
    {"", "no row of numbers"},
    {"x,u\n", "no row of numbers"},
    {"x\tu\n0\t1\n1\t1,234\n", "line 3: \"1,234\" is ambiguous"},
    {"x;u\n0;1.234\n1;2\n", "line 2: \"1.234\" is ambiguous"},
    {"x\tu\n0,5\t1\n1\t1.234\n", "line 3: \"1.234\" is ambiguous"},
    {"x;u\n0,5;1\n1.5;2\n", "line 2: \"0,5\" needs a decimal comma"},
    {"x,u\n0,5,1,5\n1,5,2,5\n", "line 1: the header does not name the 4 columns"},
    {"x u\n0 1\n1 2\n2\n", "line 4: the number of cells in \"2\" is 1"},
    {"x u\n0\n1 2\n2 3\n", "line 2: the number of cells"},
    {"x u\nO.5 1\n1 2\n2 3\n", "line 2: \"O.5\" in column 1 is not a number"},
    {"x,u\n#N/A,1\n1,2\n2,3\n", "line 2: \"#N/A\""},
    {"x;u\n0;1\n#WERT!;2\n2;3\n", "line 3: \"#WERT!\""},
    {"x;u\n0;1\n1;2\n#NV;3\n", "line 4: \"#NV\""},
    {"x,u\n#REF!,#REF!\n1,2\n2,3\n", "line 2: \"#REF!\""},
    {"x n u\n0 a 1\n#N/A b 2\n2 c 3\n", "line 3: \"#N/A\""},
    {"x,u\nNA,NA\n1,2\n2,3\n", "line 2: \"NA\""},
    {"x u\n***** *****\n1 2\n2 3\n", "line 2: \"*****\""},
    {"x u\n0.0-1.0\n1.0-2.0\n2.0 3.0\n", "line 2: the number of cells in \"0.0-1.0\""},
    {"# Athena++ data at time=0\n# x u\n1 1.0e-05\n2 1.0e-0", "line 4: the row is cut off"},
    {"x,u,n\n0,1,\"a\nb\"\n1,2,c\n2,,d\n", "line 5: column 2 is empty"},
    {"x,u\n0,1\n1,0x10\n2,3\n", "line 3: \"0x10\""},
    {"x,u\n0,1\nNaN,2\n", "line 3: x = nan must be finite"},
    {"x,u\n0,1\n1,2\n-0,3\n", "line 4: the point x = 0 is doubled"},
    {"x,y,u\n0,0,1\n1,0,1\n1,1,1\n", "line 3: the grid of 2 x 2 x 1 points has a gap"},
    {"x,y,u\n0,0,1\n1,0,1\n0,1,1\n", "at x = 1, y = 1"},
    {"# Athena++ data at time=0\n# x u\n1 0\n2 0\n7 0\n8 0\n", "line 4: a gap follows"}};

START_TEST(faults_are_named_with_their_line)
{
  const bench b = bench_begin();
  OK(sapphire_model_set_constant(b.model, magnetic, (double[]){1, 2, 3}));
  const sapphire_status status = read_text(b, faults[_i].text);
  BAD_FILE(status == SAPPHIRE_OK ? give(b, magnetic) : status, faults[_i].words);
  ck_assert_ptr_nonnull(strstr(sapphire_last_error(), "table-"));
  ck_assert_int_eq(b.model->fields[magnetic].origin, SPH_CONSTANT);
  bench_end(b);
}
END_TEST

START_TEST(settings_settle_what_is_ambiguous)
{
  const bench b = bench_begin();
  OK(sapphire_table_set_decimal_mark(b.table, SAPPHIRE_DECIMAL_POINT));
  OK(read_text(b, "x;u\n0;1,234\n1;1.234\n"));
  OK(sapphire_table_set_decimal_mark(b.table, SAPPHIRE_DECIMAL_COMMA));
  OK(read_text(b, "x;u\n2;1,234\n3;1.234\n"));
  OK(sapphire_table_set_separator(b.table, SAPPHIRE_SEPARATOR_TAB));
  OK(read_text(b, "x\tu\n4\t1 234,5\n"));
  double u[5];
  OK(sapphire_table_get_column(b.table, "2", u));
  NEAR(largest_difference(5, u, (double[]){1234, 1.234, 1.234, 1234, 1234.5}), 0, 0);
  bench_end(b);
}
END_TEST

START_TEST(a_grouped_number_settles_the_others)
{
  const char *const texts[] = {"x,u\n0,\"-3,000\"\n1,\"1,234.5\"\n2,2.125\n",
                               "x;u\n0;-3.000\n1;1.234,5\n2;2,125\n"};
  const bench b = bench_begin();
  double u[3];
  OK(read_text(b, texts[_i]));
  OK(sapphire_table_get_column(b.table, "u", u));
  NEAR(largest_difference(3, u, (double[]){-3000, 1234.5, 2.125}), 0, 0);
  bench_end(b);
}
END_TEST

START_TEST(a_unit_is_not_mistaken_for_a_name)
{
  const bench b = bench_begin();
  double value = 0;
  OK(read_text(b, "x,B,T\nm,T,K\n1,2,3\n"));
  OK(sapphire_table_get_column(b.table, "B", &value));
  NEAR(value, 2, 0);
  REFUSED(sapphire_table_get_column(b.table, "T", &value), "columns 2 and 3");
  bench_end(b);
}
END_TEST

START_TEST(unphysical_values_are_named_with_their_line)
{
  const bench b = bench_begin();
  OK(read_text(b, "x u v\n1 -2 0\n0 0.5 1e999\n"));
  FAILS(give(b, velocity), SAPPHIRE_ERROR_FIELD, "line 2, with its factor; it must be below 1");
  FAILS(give(b, SAPPHIRE_FIELD_SCATTERING), SAPPHIRE_ERROR_FIELD, "nu is -2 in table-");
  OK(sapphire_table_set_field(b.table, magnetic, 1, "v", 1));
  FAILS(give(b, magnetic), SAPPHIRE_ERROR_FIELD, "line 3");
  OK(sapphire_table_set_field(b.table, magnetic, 1, NULL, 0));
  OK(give(b, magnetic));
  bench_end(b);
}
END_TEST

/* Multiplying by 7 modulo 60 shuffles the rows, and the field is trilinear. */
START_TEST(shuffled_rows_form_a_stretched_grid)
{
  char text[2048] = "";
  for (int row = 0; row < 60; row++) {
    const int n = 7 * row % 60, x = 1 << n % 3, y = -(n / 3 % 4) * (n / 3 % 4), z = n / 12;
    const size_t length = strlen(text);
    (void)snprintf(text + length, sizeof text - length, "%d %d %d %d\n", z, x, y, x * y * z + x);
  }
  bench b = bench_begin();
  OK(read_text(b, text));
  OK(sapphire_table_set_axis(b.table, x_axis, "2", 10));
  OK(sapphire_table_set_axis(b.table, y_axis, "3", -1));
  OK(sapphire_table_set_axis(b.table, SAPPHIRE_AXIS_Z, "1", 1));
  OK(sapphire_table_set_field(b.table, magnetic, 2, "4", 0.5));
  OK(sapphire_model_set_table(b.model, magnetic, b.table));
  sapphire_table_destroy(b.table);
  b.table = NULL;
  const sph_event at = {.position = {30, 5, 2.5}};
  NEAR(value_at(b, magnetic, 2, at), 0.5 * (3 * -5 * 2.5 + 3), 1e-13);
  NEAR(value_at(b, magnetic, 0, at), 0, 0);
  ck_assert(sph_field_is_steady(&b.model->fields[magnetic]));
  bench_end(b);
}
END_TEST

START_TEST(athena_blocks_form_one_table)
{
  const bench b = bench_begin();
  OK(sapphire_table_read(b.table, TABLES "flow.block2.out1.00001.tab"));
  OK(sapphire_table_read(b.table, TABLES "flow.block0.out1.00001.tab"));
  OK(sapphire_table_set_axis(b.table, x_axis, "x1v", 1));
  OK(sapphire_table_set_axis(b.table, y_axis, "x2v", 1));
  OK(sapphire_table_set_field(b.table, velocity, 0, "vel1", 1));
  BAD_FILE(sapphire_model_set_table(b.model, velocity, b.table), "every mesh block");
  BAD_FILE(sapphire_table_read(b.table, TABLES "clean.csv"), "has 2 columns");
  BAD_FILE(read_text(b, "i x1v k x3v a b c d\n1 2 3 4 5 6 7 8\n"), "calls column 3 \"k\"");
  BAD_FILE(read_text(b, "# Athena++ data at time=2.000000e-01\n"
                        "# i x1v j x2v rho vel1 vel2 vel3\n1 2 3 4 5 6 7 8\n"),
           "the time is 2.000000e-01");
  OK(sapphire_table_read(b.table, TABLES "flow.block1.out1.00001.tab"));
  OK(sapphire_model_set_table(b.model, velocity, b.table));
  NEAR(along_x(b, velocity, 8), 0.08, 1e-16);
  OK(sapphire_table_read(b.table, TABLES "flow.block1.out1.00001.tab"));
  BAD_FILE(sapphire_model_set_table(b.model, velocity, b.table), "read each block once");
  bench_end(b);
}
END_TEST

/* A block of 4 cells per axis, which is number `block` along x. Bcc1 is x + 10 y + 100 z. */
static void read_athena_block(bench b, int dimensions, int block, int ghosts) {
  char *text = NULL;
  size_t size = 0;
  FILE *const file = open_memstream(&text, &size);
  ck_assert_ptr_nonnull(file);
  (void)fputs("# Athena++ data at time=5.000000e-02  cycle=3  variables=prim \n#", file);
  for (int a = 0; a < dimensions; a++)
    (void)fprintf(file, " %c       x%dv     ", 'i' + a, a + 1);
  (void)fputs("    rho          Bcc1     \n", file);
  const int side = 4 + 2 * ghosts;
  for (int cell = 0; cell < (int)pow(side, dimensions); cell++) {
    double field = 0;
    for (int a = 0, rest = cell; a < dimensions; a++, rest /= side) {
      const int i = rest % side - ghosts;
      const double x = i + 0.5 + (a == 0 ? 4 * block - 4 : 0);
      (void)fprintf(file, "%s%04d %12.5e", a ? " " : "", i + 2, x);
      field += x * pow(10, a);
    }
    (void)fprintf(file, " %12.5e %12.5e\n", 1.0, field);
  }
  ck_assert_int_eq(fclose(file), 0);
  OK(read_text(b, text));
  free(text);
}

START_TEST(athena_ghost_zones_are_refused_only_where_blocks_overlap)
{
  const int dimensions = 1 + _i % 3, ghosts = 2 * (_i / 3);
  const char *const axes[] = {"x1v", "x2v", "x3v"};
  const sph_event at = {.position = {1, dimensions > 1 ? 2 : 0, dimensions > 2 ? 3 : 0}};
  const double wanted = 1 + 10 * at.position[1] + 100 * at.position[2];
  const bench b = bench_begin();
  read_athena_block(b, dimensions, 1, ghosts);
  for (int a = 0; a < COUNT(axes); a++)
    OK(sapphire_table_set_axis(b.table, (sapphire_axis)a, a < dimensions ? axes[a] : NULL, 1));
  OK(sapphire_table_set_field(b.table, magnetic, 0, "Bcc1", 1));
  OK(sapphire_model_set_table(b.model, magnetic, b.table));
  NEAR(value_at(b, magnetic, 0, at), wanted, 0);
  read_athena_block(b, dimensions, 0, ghosts);
  if (ghosts) {
    BAD_FILE(sapphire_model_set_table(b.model, magnetic, b.table), "ghost_zones = false");
  } else {
    OK(sapphire_model_set_table(b.model, magnetic, b.table));
    NEAR(along_x(b, magnetic, -3) - along_x(b, magnetic, 3), -6, 0);
  }
  bench_end(b);
}
END_TEST

static int power_law(double p, double *value, void *user) {
  *value = pow(p, *(const double *)user);
  return 0;
}

START_TEST(a_spectrum_multiplies_the_column)
{
  const bench b = bench_begin();
  double index = -1;
  OK(read_text(b, "x u\n0 2\n1 4\n"));
  OK(sapphire_table_set_spectrum(b.table, SAPPHIRE_FIELD_SCATTERING, power_law, &index));
  OK(give(b, SAPPHIRE_FIELD_SCATTERING));
  NEAR(value_at(b, SAPPHIRE_FIELD_SCATTERING, 0, (sph_event){.position = {0.5, 0, 0, 4}}), 0.75, 0);
  ck_assert(sph_field_has_momentum(&b.model->fields[SAPPHIRE_FIELD_SCATTERING]));
  bench_end(b);
}
END_TEST

START_TEST(a_source_fills_a_mesh_made_from_its_table)
{
  rig r = rig_begin();
  bench b = {.model = r.model};
  double edges[3];
  OK(sapphire_table_create(&b.table));
  OK(read_text(b, "x s u\n3 0 1\n0 0 2\n1 0 4\n"));
  OK(give(b, SAPPHIRE_FIELD_SOURCE));
  OK(sapphire_table_get_points(b.table, x_axis, edges));
  OK(sapphire_mesh_add_axis(r.mesh, x_axis, 2, edges));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_ADVECTION, false));
  rig_discretise(&r, 1, 1);
  rig_start(&r, NULL, NULL, 0);
  rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-10, 2);
  NEAR(rig_coefficient(&r, 2, 0, 0, 0), 2 * 2.5 * sqrt(4 * M_PI), 1e-9);
  sapphire_table_destroy(b.table);
  rig_end(&r);
}
END_TEST

START_TEST(columns_are_found_by_name_or_number)
{
  const bench b = bench_begin();
  double value = 0;
  const char *name = NULL;
  OK(read_text(b, "B [uG],b,Nu (1/s),a,a\n1,2,3,4,5\n"));
  const char *const columns[] = {"B", "b", " NU ", "4", "5"};
  for (int i = 0; i < COUNT(columns); i++) {
    OK(sapphire_table_get_column(b.table, columns[i], &value));
    NEAR(value, i + 1, 0);
  }
  OK(sapphire_table_get_name(b.table, 3, &name));
  ck_assert_str_eq(name, "Nu (1/s)");
  REFUSED(sapphire_table_get_column(b.table, "a", &value), "columns 4 and 5");
  const char *const absent[] = {"", "0", "6", "-1", "99999999999999999999", "c"};
  for (int i = 0; i < COUNT(absent); i++)
    REFUSED(sapphire_table_get_column(b.table, absent[i], &value), "from 1 to 5, or a name");
  bench_end(b);
}
END_TEST

START_TEST(unreadable_and_oversized_files_are_refused)
{
  const bench b = bench_begin();
  char wide[2 * 4097 + 1] = "";
  for (size_t i = 0; i + 1 < sizeof wide; i++)
    wide[i] = i % 2 ? ' ' : '1';
  BAD_FILE(read_text(b, wide), "limit of 4096 columns");
  BAD_FILE(read_padded(b, "0 1\n", (INT64_C(2) << 30) + 1), "limit of 2 GiB");
  BAD_FILE(read_padded(b, "0 1\n", 1 << 30), "line 2: a zero byte");
  BAD_FILE(sapphire_table_read(b.table, TABLES "absent.csv"), "absent.csv cannot be read");
  BAD_FILE(sapphire_table_read(b.table, TABLES), "cannot be read");
  int64_t rows = -1, columns = -1;
  OK(sapphire_table_get_size(b.table, &rows, &columns));
  ck_assert(rows == 0 && columns == 0);
  OK(read_text(b, wide + 2));
  OK(sapphire_table_get_size(b.table, &rows, &columns));
  ck_assert(rows == 1 && columns == 4096);
  bench_end(b);
}
END_TEST

START_TEST(null_pointers_are_refused)
{
  const bench b = bench_begin();
  int64_t count = 0;
  double values[1];
  const char *name = NULL;
  OK(read_text(b, "x u\n0 0\n"));
  OK(give(b, velocity));
  sapphire_table_destroy(NULL);
  const sapphire_status statuses[] = {sapphire_table_create(NULL),
                                      sapphire_table_set_separator(NULL, SAPPHIRE_SEPARATOR_TAB),
                                      sapphire_table_set_decimal_mark(NULL, SAPPHIRE_DECIMAL_AUTO),
                                      sapphire_table_read(NULL, "a"),
                                      sapphire_table_read(b.table, NULL),
                                      sapphire_table_set_axis(NULL, x_axis, "x", 1),
                                      sapphire_table_set_field(NULL, velocity, 0, "u", 1),
                                      sapphire_table_set_spectrum(NULL, velocity, NULL, NULL),
                                      sapphire_model_set_table(NULL, velocity, b.table),
                                      sapphire_model_set_table(b.model, velocity, NULL),
                                      sapphire_table_get_size(NULL, &count, &count),
                                      sapphire_table_get_size(b.table, NULL, &count),
                                      sapphire_table_get_size(b.table, &count, NULL),
                                      sapphire_table_get_name(NULL, 1, &name),
                                      sapphire_table_get_name(b.table, 1, NULL),
                                      sapphire_table_get_column(NULL, "x", values),
                                      sapphire_table_get_column(b.table, NULL, values),
                                      sapphire_table_get_column(b.table, "x", NULL),
                                      sapphire_table_get_point_count(NULL, x_axis, &count),
                                      sapphire_table_get_point_count(b.table, x_axis, NULL),
                                      sapphire_table_get_points(NULL, x_axis, values),
                                      sapphire_table_get_points(b.table, x_axis, NULL)};
  for (int i = 0; i < COUNT(statuses); i++)
    REFUSED(statuses[i], "is NULL");
  bench_end(b);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
  const bench b = bench_begin();
  int64_t count = -1;
  double points[3];
  const char *name = NULL;
  REFUSED(sapphire_table_set_axis(b.table, x_axis, "x", 1), "sapphire_table_read");
  REFUSED(sapphire_table_get_name(b.table, 1, &name), "sapphire_table_read");
  OK(sapphire_table_read(b.table, TABLES "clean.csv"));
  REFUSED(sapphire_model_set_table(b.model, velocity, b.table), "sapphire_table_set_field");
  OK(sapphire_table_set_field(b.table, velocity, 0, "u", 1));
  REFUSED(sapphire_model_set_table(b.model, velocity, b.table), "sapphire_table_set_axis");
  REFUSED(sapphire_table_get_points(b.table, x_axis, points), "sapphire_table_set_axis");
  OK(sapphire_table_get_point_count(b.table, x_axis, &count));
  ck_assert_int_eq(count, 0);
  REFUSED(sapphire_table_set_separator(b.table, (sapphire_separator)5), "separator = 5");
  REFUSED(sapphire_table_set_decimal_mark(b.table, (sapphire_decimal_mark)-1), "mark = -1");
  REFUSED(sapphire_table_set_axis(b.table, SAPPHIRE_AXIS_P, "x", 1), "axis = 3");
  REFUSED(sapphire_table_set_axis(b.table, x_axis, "x", 0), "factor = 0");
  REFUSED(sapphire_table_set_axis(b.table, x_axis, "x", NAN), "finite");
  REFUSED(sapphire_table_set_field(b.table, velocity, 0, "x", INFINITY), "finite");
  REFUSED(sapphire_table_set_field(b.table, velocity, -1, "u", 1), "component = -1");
  REFUSED(sapphire_table_set_field(b.table, SAPPHIRE_FIELD_SOURCE, 1, "u", 1), "component = 1");
  REFUSED(sapphire_table_set_field(b.table, SAPPHIRE_FIELD_INFLOW, 0, "u", 1), "field = 4");
  REFUSED(sapphire_table_set_spectrum(b.table, velocity, power_law, NULL), "momentum");
  REFUSED(sapphire_table_set_spectrum(b.table, (sapphire_field)99, NULL, NULL), "field = 99");
  REFUSED(sapphire_model_set_table(b.model, (sapphire_field)-1, b.table), "field = -1");
  REFUSED(sapphire_table_get_name(b.table, 0, &name), "number = 0");
  REFUSED(sapphire_table_get_name(b.table, INT64_MAX, &name), "from 1 to 2");
  REFUSED(sapphire_table_get_point_count(b.table, (sapphire_axis)-1, &count), "axis = -1");
  REFUSED(sapphire_table_get_points(b.table, (sapphire_axis)9, points), "axis = 9");
  assert_clean_profile(b);
  bench_end(b);
}
END_TEST

/* A grid of any shape and scale, with or without a size line, where the first row may look like
 * one. */
START_TEST(a_size_line_is_told_from_a_row)
{
  generator g = {900 + (uint64_t)_i};
  const int nx = random_integer(&g, 2, 6), ny = random_integer(&g, 2, 6);
  const bool sized = _i % 2, whole = _i % 4 < 2;
  const double step = whole ? 1 : pow(10, random_real(&g, -9, 18));
  const double x0 = step * random_integer(&g, 1, 6), y0 = step * random_integer(&g, 1, 6);
  char text[4096] = "# x y u\n";
  if (sized)
    (void)sprintf(text + strlen(text), "%d %d 1\n", nx, ny);
  for (int j = 0; j < ny; j++)
    for (int i = 0; i < nx; i++)
      (void)sprintf(text + strlen(text), "%.17g %.17g %d\n", x0 + i * step, y0 + j * step,
                    1 + i * j);
  const bench b = bench_begin();
  int64_t rows = 0, columns = 0;
  OK(read_text(b, text));
  OK(sapphire_table_get_size(b.table, &rows, &columns));
  ck_assert_int_eq(rows, nx * ny);
  OK(give(b, magnetic));
  NEAR(value_at(b, magnetic, 0, (sph_event){.position = {x0 + step, y0 + step / 2}}), 1.5, 1e-14);
  bench_end(b);
}
END_TEST

static const struct {
  const char *text;
  int rows; /* or 0, and the words of the refusal */
  const char *words;
} first_lines[] = {
    {"2 1 2\n0 0 0 5\n1 0 0 5\n0 0 1 5\n1 0 1 5\n", 4, NULL},
    {"x u\n1 2\n2 2\n3 2\n", 3, NULL},
    {"1 5\n2 4\n3 3\n", 3, NULL},
    {"3.0 1\n4 1\n5 1\n6 1\n", 4, NULL},
    {"3 1\n4 1\n5 1\n6 1\n", 0, "line 1: \"3 1\" may be a row or a size line"},
    {"5 1 1\n0.5 2 2\n1.5 2 2\n2.5 2 2\n", 0, "may be a row or a size line, and 3 rows follow"},
    {"2 2 2\n0 0 0 5\n1 0 0 5\n0 0 1 5\n1 0 1 5\n", 0, "nor the size of the 4 rows below it"},
};

START_TEST(a_doubtful_size_line_is_refused)
{
  const bench b = bench_begin();
  int64_t rows = 0, columns = 0;
  if (first_lines[_i].words)
    BAD_FILE(read_text(b, first_lines[_i].text), first_lines[_i].words);
  else
    OK(read_text(b, first_lines[_i].text));
  OK(sapphire_table_get_size(b.table, &rows, &columns));
  ck_assert_int_eq(rows, first_lines[_i].rows);
  bench_end(b);
}
END_TEST

TEST_MAIN("tables", {every_dialect_gives_the_clean_result, COUNT(dialects)},
          {saved_files_give_the_clean_result_and_leave_the_locale, 3},
          {faults_are_named_with_their_line, COUNT(faults)}, {settings_settle_what_is_ambiguous, 1},
          {a_grouped_number_settles_the_others, 2}, {a_unit_is_not_mistaken_for_a_name, 1},
          {unphysical_values_are_named_with_their_line, 1},
          {shuffled_rows_form_a_stretched_grid, 1}, {athena_blocks_form_one_table, 1},
          {athena_ghost_zones_are_refused_only_where_blocks_overlap, 6},
          {a_spectrum_multiplies_the_column, 1}, {a_source_fills_a_mesh_made_from_its_table, 1},
          {columns_are_found_by_name_or_number, 1}, {unreadable_and_oversized_files_are_refused, 1},
          {a_size_line_is_told_from_a_row, 60},
          {a_doubtful_size_line_is_refused, COUNT(first_lines)}, {null_pointers_are_refused, 1},
          {bad_arguments_are_refused, 1})
