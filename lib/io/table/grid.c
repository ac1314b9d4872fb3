/* Stable sorts by x, y and z in turn put the rows in the grid's order, where gaps and doubled
 * points show. Nothing of the grid's size is allocated: n scattered rows would make that n^3. */
#include "io/table/grid.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

/* Below this, the distance between two points is finite. */
static const double largest_coordinate = 1e300;

typedef struct keyed_row {
  uint64_t key;
  int64_t row;
} keyed_row;

/* An integer that rises with the value, and is the same for 0 and -0. */
static uint64_t key_of(double value) {
  const double unsigned_zero = value == 0 ? 0 : value;
  uint64_t bits = 0;
  memcpy(&bits, &unsigned_zero, sizeof bits);
  return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

static void sort_by_digit(int64_t rows, const keyed_row *from, int shift, keyed_row *to) {
  int64_t start[DIGITS + 1] = {0};
  for (int64_t i = 0; i < rows; i++)
    start[(from[i].key >> shift) % DIGITS + 1]++;
  for (int digit = 0; digit < DIGITS; digit++)
    start[digit + 1] += start[digit];
  for (int64_t i = 0; i < rows; i++)
    to[start[(from[i].key >> shift) % DIGITS]++] = from[i];
}

/* A radix sort, which is stable and takes linear time whatever the input. */
static sapphire_status sort_rows(int64_t rows, const double *coordinates, int64_t *order) {
  SPH_SCOPED keyed_row *items = NULL;
  SPH_TRY(SPH_ALLOCATE(items, 2 * rows));
  for (int64_t i = 0; i < rows; i++)
    items[i] = (keyed_row){key_of(coordinates[order[i]]), order[i]};
  for (int shift = 0; shift < 64; shift += 2 * DIGIT_BITS) {
    sort_by_digit(rows, items, shift, items + rows);
    sort_by_digit(rows, items + rows, shift + DIGIT_BITS, items);
  }
  for (int64_t i = 0; i < rows; i++)
    order[i] = items[i].row;
  return SAPPHIRE_OK;
}

/* Athena++'s cells at most double from one to the next, and a block has at least four. */
static sapphire_status check_blocks(const sapphire_table *table, int a,
                                    const sph_table_grid *grid) {
  const double *const x = grid->points[a], factor = table->axes[a].factor;
  for (int64_t i = 1; i + 2 < grid->count[a]; i++)
    if (x[i + 1] - x[i] > 2.5 * fmax(x[i] - x[i - 1], x[i + 2] - x[i + 1])) {
      int64_t row = 0;
      while (grid->coordinates[a][row] != x[i])
        row++;
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s: a gap follows, from %c = %.15g to %.15g; read the file of every mesh "
                      "block, from a run without mesh refinement",
                      sph_table_place(table, row).text, "xyz"[a], x[i] / factor, x[i + 1] / factor);
    }
  return SAPPHIRE_OK;
}

static sapphire_status sort_along(const sapphire_table *table, int a, sph_table_grid *grid) {
  const bool varies = table->axes[a].made;
  SPH_TRY(SPH_ALLOCATE(grid->coordinates[a], table->rows));
  SPH_TRY(SPH_ALLOCATE(grid->points[a], varies ? table->rows : 1));
  grid->count[a] = 1;
  if (!varies)
    return SAPPHIRE_OK;
  double *const coordinates = grid->coordinates[a], *const points = grid->points[a];
  SPH_TRY(sph_table_extract(table, table->axes[a], coordinates));
  for (int64_t row = 0; row < table->rows; row++)
    if (!(fabs(coordinates[row]) < largest_coordinate))
      return SPH_FAIL(SAPPHIRE_ERROR_FILE, "%s: %c = %g must be finite, and below %g in size",
                      sph_table_place(table, row).text, "xyz"[a], coordinates[row],
                      largest_coordinate);
  SPH_TRY(sort_rows(table->rows, coordinates, grid->order));
  points[0] = coordinates[grid->order[0]];
  for (int64_t i = 1; i < table->rows; i++)
    if (coordinates[grid->order[i]] != points[grid->count[a] - 1])
      points[grid->count[a]++] = coordinates[grid->order[i]];
  return SAPPHIRE_OK;
}

static sapphire_status start_order(const sapphire_table *table, sph_table_grid *grid) {
  SPH_TRY(SPH_ALLOCATE(grid->order, table->rows));
  for (int64_t row = 0; row < table->rows; row++)
    grid->order[row] = row;
  return SAPPHIRE_OK;
}

typedef struct point_text {
  char text[128];
} point_text;

static point_text describe(const sapphire_table *table, const sph_table_grid *grid,
                           const int64_t index[3]) {
  point_text point = {""};
  size_t length = 0;
  for (int a = 0; a < 3; a++)
    if (table->axes[a].made)
      length += (size_t)snprintf(point.text + length, sizeof point.text - length, "%s%c = %.15g",
                                 length ? ", " : "", 'x' + a,
                                 grid->points[a][index[a]] / table->axes[a].factor);
  return point;
}

static bool lies_at(const sph_table_grid *grid, int64_t row, const int64_t index[3]) {
  for (int a = 0; a < 3; a++)
    if (grid->coordinates[a][row] != grid->points[a][index[a]])
      return false;
  return true;
}

/* Returns false after the last point. */
static bool next_point(const sph_table_grid *grid, int64_t index[3]) {
  for (int a = 0; a < 3; a++) {
    if (++index[a] < grid->count[a])
      return true;
    index[a] = 0;
  }
  return false;
}

static sapphire_status check_points(const sapphire_table *table, const sph_table_grid *grid) {
  const bool from_athena = sph_table_sheet(table, 0)->from_athena;
  const int64_t *const order = grid->order;
  int64_t index[3] = {0}, i = 0;
  do {
    if (i == table->rows || !lies_at(grid, order[i], index))
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s: the grid of %" PRId64 " x %" PRId64 " x %" PRId64
                      " points has a gap next to this row, at %s; %s",
                      sph_table_place(table, order[i > 0 ? i - 1 : 0]).text, grid->count[0],
                      grid->count[1], grid->count[2], describe(table, grid, index).text,
                      from_athena
                          ? "read the file of every mesh block, from a run without mesh refinement"
                          : "add that row, and write equal coordinates with the same digits");
    if (++i < table->rows && lies_at(grid, order[i], index))
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s: the point %s is doubled, as it is also in %s; choose a column for every "
                      "axis, %s",
                      sph_table_place(table, order[i]).text, describe(table, grid, index).text,
                      sph_table_place(table, order[i - 1]).text,
                      from_athena ? "read each block once, and write it with ghost_zones = false "
                                    "and enough digits in data_format"
                                  : "remove one row, or move the two sides of a jump apart");
  } while (next_point(grid, index));
  return SAPPHIRE_OK;
}

sapphire_status sph_table_grid_find(const sapphire_table *table, sph_table_grid *grid) {
  SPH_REQUIRE(table->axes[0].made || table->axes[1].made || table->axes[2].made,
              "the table has no axis; choose its column with sapphire_table_set_axis");
  SPH_TRY(start_order(table, grid));
  for (int a = 0; a < 3; a++)
    SPH_TRY(sort_along(table, a, grid));
  SPH_TRY(check_points(table, grid));
  for (int a = 0; a < 3 && sph_table_sheet(table, 0)->from_athena; a++)
    SPH_TRY(check_blocks(table, a, grid));
  return SAPPHIRE_OK;
}

void sph_table_grid_free(sph_table_grid *grid) {
  for (int a = 0; a < 3; a++) {
    sph_free(grid->points[a]);
    sph_free(grid->coordinates[a]);
  }
  sph_free(grid->order);
}

static sapphire_status check_axis(const sapphire_table *table, sapphire_axis axis) {
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE((unsigned)axis <= SAPPHIRE_AXIS_Z,
              "axis = %d must be x, y or z; for momentum, use sapphire_table_set_spectrum",
              (int)axis);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_table_set_axis(sapphire_table *table, sapphire_axis axis,
                                        const char *column, double factor) {
  SPH_ENTER();
  SPH_TRY(check_axis(table, axis));
  SPH_REQUIRE(!column || factor != 0, "factor = 0 would join all points; 1 keeps the file's unit");
  return sph_table_choose(table, column, factor, &table->axes[axis]);
}

/* Either output may be NULL. */
static sapphire_status find_points(const sapphire_table *table, int a, int64_t *count,
                                   double *points) {
  sph_table_grid grid = {0};
  sapphire_status status = start_order(table, &grid);
  if (status == SAPPHIRE_OK)
    status = sort_along(table, a, &grid);
  if (status == SAPPHIRE_OK && count)
    *count = grid.count[a];
  if (status == SAPPHIRE_OK && points)
    memcpy(points, grid.points[a], (size_t)grid.count[a] * sizeof *points);
  sph_table_grid_free(&grid);
  return status;
}

sapphire_status sapphire_table_get_point_count(const sapphire_table *table, sapphire_axis axis,
                                               int64_t *count) {
  SPH_ENTER();
  SPH_TRY(check_axis(table, axis));
  SPH_REQUIRE_POINTER(count);
  if (table->axes[axis].made)
    return find_points(table, (int)axis, count, NULL);
  *count = 0;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_table_get_points(const sapphire_table *table, sapphire_axis axis,
                                          double *points) {
  SPH_ENTER();
  SPH_TRY(check_axis(table, axis));
  SPH_REQUIRE_POINTER(points);
  SPH_REQUIRE(table->axes[axis].made, "%c has no column; choose it with sapphire_table_set_axis",
              "xyz"[axis]);
  return find_points(table, (int)axis, NULL, points);
}
