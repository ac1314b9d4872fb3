#include "io/table/table.h"

sapphire_status sapphire_table_create(sapphire_table **table) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(table);
  return SPH_ALLOCATE(*table, 1);
}

void sapphire_table_destroy(sapphire_table *table) {
  if (!table)
    return;
  for (int64_t file = 0; file < table->files; file++)
    sph_sheet_free((sph_sheet *)table->sheets.data + file);
  sph_buffer_free(&table->sheets);
  sph_free(table);
}

sapphire_status sapphire_table_set_separator(sapphire_table *table, sapphire_separator separator) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE((unsigned)separator <= SAPPHIRE_SEPARATOR_SEMICOLON,
              "separator = %d is not a sapphire_separator", (int)separator);
  table->dialect.separator = separator;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_table_set_decimal_mark(sapphire_table *table, sapphire_decimal_mark mark) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE((unsigned)mark <= SAPPHIRE_DECIMAL_COMMA, "mark = %d is not a sapphire_decimal_mark",
              (int)mark);
  table->dialect.mark = mark;
  return SAPPHIRE_OK;
}

static sapphire_status check_match(const sph_sheet *first, const sph_sheet *sheet) {
  if (sheet->columns != first->columns)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE, "%s has %d columns, but %s has %d; give it its own table",
                    sheet->path, sheet->columns, first->path, first->columns);
  for (int c = 0; c < sheet->columns; c++) {
    const sph_span name = sph_span_of(sheet->names[c]), wanted = sph_span_of(first->names[c]);
    if (!sph_span_equals(name, wanted))
      return SPH_FAIL(
          SAPPHIRE_ERROR_FILE,
          "%s calls column %d \"%s\", but %s calls it \"%s\"; give the files one header",
          sheet->path, c + 1, sph_excerpt_of(name).text, first->path, sph_excerpt_of(wanted).text);
  }
  if (first->from_athena && sheet->from_athena &&
      !sph_span_equals(sph_span_of(first->athena_time.text), sph_span_of(sheet->athena_time.text)))
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line 1: the time is %s, but in %s it is %s; read the blocks of one output",
                    sheet->path, sheet->athena_time.text, first->path, first->athena_time.text);
  return SAPPHIRE_OK;
}

static sapphire_status prepare_sheet(sapphire_table *table, const char *path, sph_text *bytes,
                                     sph_sheet *sheet) {
  SPH_TRY(sph_text_decode(path, bytes));
  const char *const text = bytes->storage.data;
  SPH_TRY(sph_sheet_parse(path, (sph_span){text, text + bytes->length}, table->dialect, sheet));
  if (table->files > 0)
    SPH_TRY(check_match(sph_table_sheet(table, 0), sheet));
  return sph_buffer_reserve(&table->sheets, table->files + 1, sizeof *sheet);
}

sapphire_status sph_table_add(sapphire_table *table, const char *path, sph_text *bytes) {
  const int64_t size = bytes->length;
  sph_sheet sheet = {0};
  const sapphire_status status = prepare_sheet(table, path, bytes, &sheet);
  if (status != SAPPHIRE_OK) {
    sph_sheet_free(&sheet);
    return status;
  }
  ((sph_sheet *)table->sheets.data)[table->files++] = sheet;
  table->rows += sheet.rows;
  table->bytes += size;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_table_read(sapphire_table *table, const char *path) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE_POINTER(path);
  sph_text bytes = {0};
  sapphire_status status = sph_text_load(path, SPH_MOST_TABLE_BYTES - table->bytes, &bytes);
  if (status == SAPPHIRE_OK)
    status = sph_table_add(table, path, &bytes);
  sph_buffer_free(&bytes.storage);
  /* The allocator's own message would advise on meshes. */
  if (status == SAPPHIRE_ERROR_MEMORY)
    return SPH_FAIL(status, "out of memory to read %s; save fewer points or columns", path);
  return status;
}

sapphire_status sapphire_table_get_size(const sapphire_table *table, int64_t *rows,
                                        int64_t *columns) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(table);
  SPH_REQUIRE_POINTER(rows);
  SPH_REQUIRE_POINTER(columns);
  *rows = table->rows;
  *columns = table->files ? sph_table_sheet(table, 0)->columns : 0;
  return SAPPHIRE_OK;
}
