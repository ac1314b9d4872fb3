/* CSV files and the PVD index. */
#include "io/decimal.h"
#include "support/files.h"
#include "support/sample_state.h"

#include <limits.h>
#include <locale.h>
#include <stdio.h>

START_TEST(numbers_and_names_survive_any_locale)
{
  enter_scratch_directory();
  if (_i)
    use_decimal_commas();
  const char *const names[] = {"t", "=1+1", "a \"b\", c", "1/2", "Größe"};
  const char *const header = "t,'=1+1,\"a \"\"b\"\", c\",'1/2,Größe\n";
  sapphire_csv *csv = NULL;
  for (int round = 0; round < 2; round++) { /* the second goes on from t = 0.7 */
    OK(sapphire_csv_create("a.csv", 5, names, round ? 0.7 : -INFINITY, &csv));
    if (round == 0)
      OK(sapphire_csv_write(csv, (double[]){0.5, 0.1, -1e-300, 1 / 3.0, 123456789012}));
    OK(sapphire_csv_write(csv, (double[]){0.75, round, 0, 0, 0}));
    OK(sapphire_csv_flush(csv));
    sapphire_csv_destroy(csv);
  }
  char wanted[256];
  (void)snprintf(
      wanted, sizeof wanted, "%s%s", header,
      "0.5,0.10000000000000001,-1e-300,0.33333333333333331,123456789012\n0.75,1,0,0,0\n");
  assert_contents("a.csv", wanted);
  ck_assert_str_eq(localeconv()->decimal_point, _i ? "," : ".");
  REFUSED(sapphire_csv_create("a.csv", 1, (const char *[]){"two\nlines"}, 0, &csv),
          "control character");
  FAILS(sapphire_csv_create("missing/a.csv", 1, names, 0, &csv), SAPPHIRE_ERROR_FILE,
        "missing/a.csv");
  assert_contents("a.csv", wanted);
}
END_TEST

/* The number in a row and column of a CSV file; row 0 is the header. */
static double cell_of(const char *path, int row, int column) {
  char *const text = read_whole(path, NULL);
  const char *next = text;
  for (int i = 0; next && i < row + column; i++)
    next = (next = strchr(next, i < row ? '\n' : ',')) ? next + 1 : NULL;
  const double value = next && *next ? strtod(next, NULL) : NAN;
  free(text);
  return value;
}

START_TEST(lines_and_maps_hold_the_state)
{
  enter_scratch_directory();
  rig r = sample_rig(2, true);
  OK(sapphire_state_write_line(r.state, "spectrum.csv", SAPPHIRE_AXIS_P, (double[3]){2, 0.5}, 0));
  OK(sapphire_state_write_line(r.state, "profile.csv", SAPPHIRE_AXIS_Y, (double[3]){2}, 2));
  OK(sapphire_state_write_directions(r.state, "map.csv", (double[3]){2, 0.5}, 2, 2));
  NEAR(cell_of("spectrum.csv", 8, 0), 3.5, 1e-15);
  NEAR(cell_of("spectrum.csv", 8, 1), 1, 1e-14);
  ck_assert(isnan(cell_of("spectrum.csv", 10, 0)));
  NEAR(cell_of("profile.csv", 5, 6), 2 * 0.75 / 4, 1e-14);
  NEAR(cell_of("map.csv", 5, 0), 0.5, 0);
  NEAR(cell_of("map.csv", 5, 2), 1.75 / sqrt(4 * M_PI) - 0.25 * sqrt(15 / M_PI) / 2 * sqrt(3) / 4,
       1e-14);
  REFUSED(sapphire_state_write_line(r.state, "profile.csv", SAPPHIRE_AXIS_Y, (double[3]){9}, 2),
          "outside");
  REFUSED(sapphire_state_write_line(r.state, "profile.csv", SAPPHIRE_AXIS_Z, (double[3]){1}, 2),
          "axis = 2");
  NEAR(cell_of("profile.csv", 5, 0), 0.75, 1e-15);
  rig_end(&r);
}
END_TEST

/* The first run reaches t = 2.5 and is killed in mid-row; the second goes on from 1.5. */
START_TEST(a_resumed_run_lists_each_time_once)
{
  enter_scratch_directory();
  if (_i)
    use_decimal_commas();
  rig r = sample_rig(1, false);
  for (int run = 0; run < 2; run++) {
    sapphire_series *series = NULL;
    sapphire_probes *probes = NULL;
    OK(sapphire_series_create("a&b", &series));
    OK(sapphire_probes_create("probes.csv", &probes));
    OK(sapphire_probes_add(probes, "@here", (double[3]){2}, 0));
    for (int i = run; i < 3 + run; i++) {
      OK(sapphire_state_set_time(r.state, i + 0.5));
      OK(sapphire_series_write(series, r.state));
      OK(sapphire_probes_write(probes, r.state));
    }
    REFUSED(sapphire_probes_add(probes, "late", NULL, 0), "add all probes before");
    sapphire_series_destroy(series);
    sapphire_probes_destroy(probes);
    ck_assert(run == 1 || system("printf 0 >> probes.csv") == 0);
  }
  char *const index = read_whole("a&b.pvd", NULL);
  ck_assert_ptr_nonnull(
      strstr(index, "<Collection>\n<DataSet timestep=\"0.5\" file=\"a&#38;b_0000.vtu\"/>\n"
                    "<DataSet timestep=\"1.5\" file=\"a&#38;b_0001.vtu\"/>\n"
                    "<DataSet timestep=\"2.5\" file=\"a&#38;b_0002.vtu\"/>\n"
                    "<DataSet timestep=\"3.5\" file=\"a&#38;b_0003.vtu\"/>\n</Collection>"));
  ck_assert(setlocale(LC_NUMERIC, "C") && isnan(cell_of("probes.csv", 5, 0)));
  for (int row = 1; row <= 4; row++)
    NEAR(cell_of("probes.csv", row, 0), row - 0.5, 0);
  NEAR(cell_of("probes.csv", 4, 1), 3, 1e-14);
  free(index);
  rig_end(&r);
}
END_TEST

START_TEST(every_number_reads_back_under_any_locale)
{
  enter_scratch_directory();
  if (_i)
    use_decimal_commas();
  generator g = {71};
  for (int i = 0; i < 1000; i++) {
    const double value = random_real(&g, -1, 1) * pow(10, random_integer(&g, -320, 308));
    const sph_decimal decimal = sph_decimal_of(value);
    ck_assert(!strchr(decimal.text, ',') && sph_decimal_read(decimal.text) == value);
  }
  NEAR(sph_decimal_read("3,5.5"), 3, 0);
  NEAR(sph_decimal_read("3.25,5"), 3.25, 0);
  ck_assert(sph_decimal_read("-inf,1") == -INFINITY);
}
END_TEST

static sapphire_status probe_at(const rig *r, const char *name, double t) {
  sapphire_probes *probes = NULL;
  OK(sapphire_state_set_time(r->state, t));
  OK(sapphire_probes_create("probes.csv", &probes));
  OK(sapphire_probes_add(probes, name, (double[3]){2}, 0));
  const sapphire_status status = sapphire_probes_write(probes, r->state);
  sapphire_probes_destroy(probes);
  return status;
}

START_TEST(other_probes_do_not_erase_earlier_rows)
{
  enter_scratch_directory();
  rig r = sample_rig(1, false);
  OK(probe_at(&r, "a", 1));
  char *const before = read_whole("probes.csv", NULL);
  FAILS(probe_at(&r, "b", 2), SAPPHIRE_ERROR_FILE, "probes.csv has rows from before 2");
  assert_contents("probes.csv", before);
  OK(probe_at(&r, "b", 1)); /* a run that starts over has nothing to keep */
  OK(probe_at(&r, "b", 2));
  ck_assert(cell_of("probes.csv", 1, 0) == 1 && cell_of("probes.csv", 2, 0) == 2);
  ck_assert_int_eq(count_files("*"), 1);
  free(before);
  rig_end(&r);
}
END_TEST

static void write_series(const rig *r, int first, int last) {
  sapphire_series *series = NULL;
  OK(sapphire_series_create("s", &series));
  for (int t = first; t <= last; t++) {
    OK(sapphire_state_set_time(r->state, t));
    OK(sapphire_series_write(series, r->state));
  }
  sapphire_series_destroy(series);
}

START_TEST(a_shorter_rerun_leaves_no_stale_snapshots)
{
  enter_scratch_directory();
  rig r = sample_rig(1, false);
  write_series(&r, 0, 5);
  write_whole("s_0009.vtu", "", 0);
  write_whole("s_0004.png", "", 0);
  ck_assert_int_eq(remove("s_0003.vtu"), 0);
  write_series(&r, 2, 2);
  ck_assert_int_eq(count_files("s_000[012].vtu"), 3);
  ck_assert(count_files("s_*") == 5 && file_exists("s_0009.vtu") && file_exists("s_0004.png"));
  ck_assert_int_eq(remove("s.pvd"), 0);
  write_series(&r, 0, 0);
  ck_assert(count_files("s_*") == 3 && file_exists("s_0000.vtu"));
  rig_end(&r);
}
END_TEST

START_TEST(a_series_says_what_it_cannot_show)
{
  enter_scratch_directory();
  rig r = sample_rig(3, true);
  sapphire_series *series = NULL;
  REFUSED(sapphire_series_create("bad\xff", &series), "not UTF-8");
  OK(sapphire_series_create("missing/s", &series));
  REFUSED(sapphire_series_write(series, r.state), "sapphire_series_set_momentum");
  OK(sapphire_series_set_momentum(series, 9));
  REFUSED(sapphire_series_write(series, r.state), "p = 9 lies outside");
  OK(sapphire_series_set_momentum(series, 2));
  FAILS(sapphire_series_write(series, r.state), SAPPHIRE_ERROR_FILE, "No such file");
  sapphire_series_destroy(series);
  rig_end(&r);
}
END_TEST

TEST_MAIN("text files", {numbers_and_names_survive_any_locale, 2},
          {lines_and_maps_hold_the_state, 1}, {a_resumed_run_lists_each_time_once, 2},
          {every_number_reads_back_under_any_locale, 2},
          {other_probes_do_not_erase_earlier_rows, 1},
          {a_shorter_rerun_leaves_no_stale_snapshots, 1}, {a_series_says_what_it_cannot_show, 1})
