#include "io/table/sheet.h"

#include "io/table/layout.h"
#include "io/table/number.h"

#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <string.h>

typedef struct parser {
  sph_sheet *sheet;
  sph_layout layout;
  sph_cells *cells;
  sapphire_decimal_mark mark;
  /* By decimal mark, the first number that proves it and the first that merely allows it. */
  sph_witness proof[SAPPHIRE_DECIMAL_COMMA + 1], doubt[SAPPHIRE_DECIMAL_COMMA + 1];
} parser;

void sph_sheet_free(sph_sheet *sheet) {
  sph_free(sheet->path);
  sph_free(sheet->names);
  sph_free(sheet->name_text);
  sph_buffer_free(&sheet->values);
  sph_buffer_free(&sheet->lines);
  sph_free(sheet->first_text);
}

static sapphire_status copy_names(const parser *p) {
  sph_sheet *const sheet = p->sheet;
  const sph_span header = p->layout.header.begin ? p->layout.header : sph_span_of("");
  SPH_TRY(SPH_ALLOCATE(sheet->names, sheet->columns));
  SPH_TRY(SPH_ALLOCATE(sheet->name_text, sph_span_length(header) + sheet->columns));
  sph_split(header, p->layout.header_separator, p->cells);
  char *next = sheet->name_text;
  for (int c = 0; c < sheet->columns; c++) {
    sheet->names[c] = next;
    if (c < p->cells->filled) {
      memcpy(next, p->cells->at[c].begin, (size_t)sph_span_length(p->cells->at[c]));
      next += sph_span_length(p->cells->at[c]);
    }
    next++;
  }
  return SAPPHIRE_OK;
}

static void note_athena_time(sph_span text, sph_sheet *sheet) {
  const sph_span opening = sph_span_of("# Athena++ data at time=");
  sheet->from_athena = sph_span_starts_with(text, opening);
  if (!sheet->from_athena)
    return;
  sph_span time = {text.begin + sph_span_length(opening), text.begin + sph_span_length(opening)};
  while (time.end < text.end && !sph_is_blank(*time.end) && *time.end != '\n')
    time.end++;
  sheet->athena_time = sph_excerpt_of(time);
}

static void keep_first(sph_witness *witness, int64_t line, sph_span cell) {
  if (!witness->line)
    *witness = (sph_witness){line, sph_excerpt_of(cell)};
}

static sapphire_status add_row(parser *p, int64_t line) {
  sph_sheet *const sheet = p->sheet;
  SPH_TRY(sph_buffer_reserve(&sheet->values, (sheet->rows + 1) * sheet->columns, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&sheet->lines, sheet->rows + 1, sizeof(int64_t)));
  double *const values = (double *)sheet->values.data + sheet->rows * sheet->columns;
  for (int c = 0; c < sheet->columns; c++) {
    const sph_span cell = p->cells->at[c];
    sph_number number = {.value = NAN};
    if (sph_read_number(cell, p->mark, &number))
      keep_first(&(number.doubtful ? p->doubt : p->proof)[number.mark], line, cell);
    else
      keep_first(&sheet->first_text[c], line, cell);
    values[c] = number.value;
  }
  ((int64_t *)sheet->lines.data)[sheet->rows++] = line;
  return SAPPHIRE_OK;
}

/* Files that were joined end to end repeat their header. */
static bool repeats_header(const parser *p, sph_span line) {
  return p->layout.header.begin &&
         sph_span_equals(sph_span_trim(line), sph_span_trim(p->layout.header));
}

static sapphire_status read_rows(parser *p) {
  for (sph_lines lines = p->layout.rows; sph_next_record(&lines);) {
    if (sph_is_comment(lines.line, NULL) || repeats_header(p, lines.line))
      continue;
    const bool fits = sph_layout_split(&p->layout, lines.line, p->cells);
    if (p->cells->filled == 0)
      continue;
    if (!fits)
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s, line %" PRId64 ": the number of cells in \"%s\" is %d, but line %" PRId64
                      " has %d; give each row every column, or start a remark with #",
                      p->sheet->path, lines.number, sph_excerpt_of(lines.line).text,
                      p->cells->filled, p->layout.model_line, p->layout.columns);
    SPH_TRY(add_row(p, lines.number));
  }
  return SAPPHIRE_OK;
}

/* The private locale holds for this thread alone, and only until the rows are read. */
static sapphire_status read_rows_in_c_locale(parser *p) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY, "out of memory to read %s; free some", p->sheet->path);
  const locale_t callers = uselocale(plain);
  const sapphire_status status = read_rows(p);
  uselocale(callers);
  freelocale(plain);
  return status;
}

static sapphire_status refuse_doubt(const parser *p, const sph_witness *doubt) {
  return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                  "%s, line %" PRId64 ": \"%s\" is ambiguous, as its mark may begin decimals or "
                  "group thousands; settle it with sapphire_table_set_decimal_mark",
                  p->sheet->path, doubt->line, doubt->cell.text);
}

/* A number like 1,234 was read as a decimal, which another number must bear out. 1.234 needs no
 * proof unless semicolons or decimal commas suggest a country where points group thousands. */
static sapphire_status check_marks(const parser *p) {
  const sph_witness *const point = &p->proof[SAPPHIRE_DECIMAL_POINT];
  const sph_witness *const comma = &p->proof[SAPPHIRE_DECIMAL_COMMA];
  if (point->line && comma->line)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line %" PRId64
                    ": \"%s\" needs a decimal comma, but \"%s\" in line %" PRId64
                    " needs a decimal point; write all numbers with one mark",
                    p->sheet->path, comma->line, comma->cell.text, point->cell.text, point->line);
  if (p->doubt[SAPPHIRE_DECIMAL_COMMA].line && !comma->line)
    return refuse_doubt(p, &p->doubt[SAPPHIRE_DECIMAL_COMMA]);
  if (p->doubt[SAPPHIRE_DECIMAL_POINT].line && !point->line &&
      (comma->line || p->layout.separator == ';'))
    return refuse_doubt(p, &p->doubt[SAPPHIRE_DECIMAL_POINT]);
  return SAPPHIRE_OK;
}

sapphire_status sph_sheet_parse(const char *path, sph_span text, sph_dialect dialect,
                                sph_sheet *sheet) {
  SPH_SCOPED sph_cells *cells = NULL;
  SPH_TRY(SPH_ALLOCATE(cells, 1));
  SPH_TRY(SPH_ALLOCATE(sheet->path, (int64_t)strlen(path) + 1));
  memcpy(sheet->path, path, strlen(path) + 1);
  parser p = {.sheet = sheet, .cells = cells, .mark = dialect.mark};
  SPH_TRY(sph_layout_find(path, text, dialect.separator, cells, &p.layout));
  sheet->columns = p.layout.columns;
  note_athena_time(text, sheet);
  SPH_TRY(copy_names(&p));
  SPH_TRY(SPH_ALLOCATE(sheet->first_text, sheet->columns));
  SPH_TRY(read_rows_in_c_locale(&p));
  if (sheet->rows == 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE, "%s has no row below its header; write one row per point",
                    path);
  return check_marks(&p);
}
