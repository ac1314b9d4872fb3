/* CSV files of numbers, which a resumed run continues. */
#include "io/csv.h"

#include "io/decimal.h"
#include "io/draft.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>

struct sapphire_csv {
  char *path;
  FILE *stream;
  int columns;
  bool may_be_pipe;
};

static void append(sph_header *header, char c) {
  ((char *)header->text.data)[header->length++] = c;
}

/* A spreadsheet runs what starts with = + - or @, and turns what starts with a digit into a number
 * or a date. An apostrophe in front stops both. */
sapphire_status sph_header_add(sph_header *header, const char *name, const char *suffix) {
  SPH_TRY(sph_check_text("a name", name));
  const size_t room = 2 * strlen(name) + (suffix ? strlen(suffix) : 0) + 8;
  SPH_TRY(sph_buffer_reserve(&header->text, header->length + (int64_t)room, 1));
  const bool quoted = strpbrk(name, ",;\"") != NULL;
  if (header->columns++ > 0)
    append(header, ',');
  if (quoted)
    append(header, '"');
  if (strchr("=+-@.0123456789 '", name[0]))
    append(header, '\'');
  for (; *name; append(header, *name++))
    if (*name == '"')
      append(header, '"');
  if (suffix)
    header->length += sprintf((char *)header->text.data + header->length, " %s", suffix);
  if (quoted)
    append(header, '"');
  memcpy((char *)header->text.data + header->length, "\n", 2);
  return SAPPHIRE_OK;
}

sapphire_status sph_header_add_modes(sph_header *header, const char *name, int modes) {
  for (int mode = 0; mode < modes; mode++) {
    char label[SPH_MODE_NAME];
    sph_mode_name(mode, label);
    SPH_TRY(sph_header_add(header, name ? name : label, name ? label : NULL));
  }
  return SAPPHIRE_OK;
}

void sph_header_free(sph_header *header) {
  sph_buffer_free(&header->text);
}

/* A last row that a kill has cut short is dropped. */
static sapphire_status keep_rows(const char *path, const char *header, double keep_below,
                                 FILE *target) {
  SPH_SCOPED_STREAM FILE *old = NULL;
  __attribute__((cleanup(sph_buffer_free))) sph_buffer line = {0};
  bool whole = false;
  if (keep_below > -INFINITY)
    SPH_TRY(sph_open_replaced(path, &old));
  if (old)
    SPH_TRY(sph_read_line(old, path, &line, &whole));
  const bool same_columns = whole && strcmp(line.data, header) == 0;
  while (whole) {
    SPH_TRY(sph_read_line(old, path, &line, &whole));
    if (!whole || !(sph_decimal_read(line.data) < keep_below))
      continue;
    if (!same_columns)
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s has rows from before %g under another header, which would be lost; use "
                      "the same columns, probes and lmax as before, or another file name",
                      path, keep_below);
    (void)fputs(line.data, target);
  }
  return SAPPHIRE_OK;
}

/* The rows go on through the draft's descriptor, as the path may soon be another writer's file. */
static sapphire_status start_file(sapphire_csv *csv, const char *path, const char *header,
                                  double keep_below) {
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_TRY(sph_draft_open(path, &draft));
  csv->may_be_pipe = !draft.target;
  csv->path = sph_format("%s", path);
  if (!csv->path)
    return SAPPHIRE_ERROR_MEMORY;
  (void)fputs(header, draft.stream);
  SPH_TRY(keep_rows(path, header, keep_below, draft.stream));
  SPH_TRY(
      sph_open_stream(fcntl(fileno(draft.stream), F_DUPFD_CLOEXEC, 0), "wb", path, &csv->stream));
  return sph_draft_publish(&draft, false);
}

sapphire_status sph_csv_create(const char *path, const sph_header *header, double keep_below,
                               sapphire_csv **csv) {
  SPH_TRY(SPH_ALLOCATE(*csv, 1));
  (*csv)->columns = header->columns;
  const sapphire_status status = start_file(*csv, path, header->text.data, keep_below);
  if (status != SAPPHIRE_OK) {
    sapphire_csv_destroy(*csv);
    *csv = NULL;
  }
  return status;
}

sapphire_status sph_csv_write(sapphire_csv *csv, const double *row) {
  SPH_GUARD_PIPES(csv->may_be_pipe);
  for (int i = 0; i < csv->columns; i++)
    if (fprintf(csv->stream, "%s%c", sph_decimal_of(row[i]).text,
                i + 1 < csv->columns ? ',' : '\n') < 0)
      return sph_file_failure("write", csv->path);
  return SAPPHIRE_OK;
}

sapphire_status sph_csv_flush(sapphire_csv *csv) {
  SPH_GUARD_PIPES(csv->may_be_pipe);
  return fflush(csv->stream) == 0 && !ferror(csv->stream) ? SAPPHIRE_OK
                                                          : sph_file_failure("write", csv->path);
}

sapphire_status sapphire_csv_create(const char *path, int columns, const char *const *names,
                                    double keep_below, sapphire_csv **csv) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(csv);
  *csv = NULL;
  SPH_REQUIRE_POINTER(names);
  SPH_REQUIRE(columns >= 1, "columns = %d must be at least 1", columns);
  SPH_REQUIRE(!isnan(keep_below), "keep_below is NaN; pass -INFINITY to keep no rows");
  __attribute__((cleanup(sph_header_free))) sph_header header = {0};
  for (int i = 0; i < columns; i++)
    SPH_TRY(sph_header_add(&header, names[i], NULL));
  return sph_csv_create(path, &header, keep_below, csv);
}

void sapphire_csv_destroy(sapphire_csv *csv) {
  if (!csv)
    return;
  SPH_GUARD_PIPES(csv->may_be_pipe);
  sph_close_stream(&csv->stream);
  sph_free(csv->path);
  sph_free(csv);
}

sapphire_status sapphire_csv_write(sapphire_csv *csv, const double *row) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(csv);
  SPH_REQUIRE_POINTER(row);
  return sph_csv_write(csv, row);
}

sapphire_status sapphire_csv_flush(sapphire_csv *csv) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(csv);
  return sph_csv_flush(csv);
}
