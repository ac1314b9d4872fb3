/* Finding columns, and copying them out. */
#include "io/table/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static sph_span without_unit(const char *name) {
  return sph_span_trim((sph_span){name, name + strcspn(name, "[(")});
}

/* From strict to lenient, so that "B" and "b" can be two columns. */
typedef enum likeness { IDENTICAL, BUT_FOR_UNIT, BUT_FOR_CASE, BUT_FOR_BOTH, LIKENESSES } likeness;

static bool is_called(const char *name, sph_span wanted, likeness how) {
  const sph_span own =
      how == BUT_FOR_UNIT || how == BUT_FOR_BOTH ? without_unit(name) : sph_span_of(name);
  return wanted.begin < wanted.end && sph_span_equals(own, wanted) &&
         (how >= BUT_FOR_CASE || !memcmp(own.begin, wanted.begin, (size_t)sph_span_length(own)));
}

/* Leaves `found` at -1 if no column has the name. */
static sapphire_status find_name(const sph_sheet *sheet, sph_span name, int *found) {
  *found = -1;
  for (int how = IDENTICAL; how < LIKENESSES && *found < 0; how++)
    for (int c = 0; c < sheet->columns; c++) {
      bool matches = false;
      for (int header = 0; header < SPH_HEADERS; header++)
        matches |= is_called(sheet->names[header * sheet->columns + c], name, (likeness)how);
      if (!matches)
        continue;
      SPH_REQUIRE(*found < 0, "columns %d and %d of %s are both called \"%s\"; choose by number",
                  *found + 1, c + 1, sheet->path, sph_excerpt_of(name).text);
      *found = c;
    }
  return SAPPHIRE_OK;
}

static int find_number(const sph_sheet *sheet, sph_span digits) {
  int number = 0;
  for (const char *at = digits.begin; at < digits.end; at++) {
    if (!sph_is_digit(*at) || number > sheet->columns)
      return -1;
    number = 10 * number + (*at - '0');
  }
  return number <= sheet->columns ? number - 1 : -1;
}

static sapphire_status refuse_column(const sph_sheet *sheet, sph_span column) {
  char list[320] = "";
  size_t length = 0;
  for (int c = 0; c < sheet->columns && length + sizeof(sph_excerpt) + 4 < sizeof list; c++)
    if (*sheet->names[c])
      length +=
          (size_t)snprintf(list + length, sizeof list - length, "%s\"%s\"", length ? ", " : "",
                           sph_excerpt_of(sph_span_of(sheet->names[c])).text);
  return SPH_FAIL(SAPPHIRE_ERROR_ARGUMENT,
                  "%s has no column \"%s\"; give a number from 1 to %d%s%s", sheet->path,
                  sph_excerpt_of(column).text, sheet->columns,
                  length ? ", or a name such as " : ", as no header names them all", list);
}

static sapphire_status check_read(const sapphire_table *table) {
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE(table->files > 0, "the table is empty; call sapphire_table_read first");
  return SAPPHIRE_OK;
}

sapphire_status sph_table_choose(const sapphire_table *table, const char *column, double factor,
                                 sph_choice *choice) {
  if (!column) {
    *choice = (sph_choice){0};
    return SAPPHIRE_OK;
  }
  SPH_TRY(check_read(table));
  SPH_REQUIRE(isfinite(factor), "factor = %g must be finite", factor);
  const sph_sheet *const sheet = sph_table_sheet(table, 0);
  const sph_span wanted = sph_span_trim(sph_span_of(column));
  int found = -1;
  SPH_TRY(find_name(sheet, wanted, &found));
  if (found < 0)
    found = find_number(sheet, wanted);
  if (found < 0)
    return refuse_column(sheet, wanted);
  *choice = (sph_choice){true, found, factor};
  return SAPPHIRE_OK;
}

static sapphire_status check_numeric(const sph_sheet *sheet, int column) {
  const sph_witness *const text = &sheet->first_text[column];
  if (!text->line)
    return SAPPHIRE_OK;
  if (!*text->cell.text)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line %" PRId64 ": column %d is empty; fill in the value", sheet->path,
                    text->line, column + 1);
  return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                  "%s, line %" PRId64 ": \"%s\" in column %d is not a number; correct it, or start "
                  "a remark with #",
                  sheet->path, text->line, text->cell.text, column + 1);
}

sapphire_status sph_table_extract(const sapphire_table *table, sph_choice choice, double *values) {
  for (int64_t file = 0; file < table->files; file++)
    SPH_TRY(check_numeric(sph_table_sheet(table, file), choice.column));
  for (int64_t file = 0; file < table->files; file++) {
    const sph_sheet *const sheet = sph_table_sheet(table, file);
    const double *const cells = sheet->values.data;
    for (int64_t row = 0; row < sheet->rows; row++)
      *values++ = choice.factor * cells[row * sheet->columns + choice.column];
  }
  return SAPPHIRE_OK;
}

sph_place sph_table_place(const sapphire_table *table, int64_t row) {
  enum { LONGEST_PATH = 160 };
  const sph_sheet *sheet = sph_table_sheet(table, 0);
  for (; row >= sheet->rows; sheet++)
    row -= sheet->rows;
  const size_t length = strlen(sheet->path);
  const size_t cut = length > LONGEST_PATH ? length - LONGEST_PATH : 0;
  sph_place place;
  (void)snprintf(place.text, sizeof place.text, "%s%s, line %" PRId64, cut ? "..." : "",
                 sheet->path + cut, ((const int64_t *)sheet->lines.data)[row]);
  return place;
}

sapphire_status sapphire_table_get_name(const sapphire_table *table, int64_t number,
                                        const char **name) {
  SPH_ENTER();
  SPH_TRY(check_read(table));
  SPH_REQUIRE_POINTER(name);
  const sph_sheet *const sheet = sph_table_sheet(table, 0);
  SPH_REQUIRE(number >= 1 && number <= sheet->columns, "number = %" PRId64 " must be from 1 to %d",
              number, sheet->columns);
  *name = sheet->names[number - 1];
  return SAPPHIRE_OK;
}

sapphire_status sapphire_table_get_column(const sapphire_table *table, const char *column,
                                          double *values) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE_POINTER(column);
  SPH_REQUIRE_POINTER(values);
  sph_choice choice = {0};
  SPH_TRY(sph_table_choose(table, column, 1, &choice));
  return sph_table_extract(table, choice, values);
}
