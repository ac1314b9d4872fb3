/* Reads the rows of one file, and settles its decimal mark. */
#include "io/table/sheet.h"

#include "io/table/number.h"
#include "io/table/sizes.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct parser {
  sph_sheet *sheet;
  sph_layout layout;
  sph_cells *cells;
  sapphire_decimal_mark mark;
  /* By decimal mark, the first number that proves it and the first that merely allows it. */
  sph_witness proof[SAPPHIRE_DECIMAL_COMMA + 1], doubt[SAPPHIRE_DECIMAL_COMMA + 1];
  sapphire_decimal_mark grouped_mark; /* that a number such as 1,234.5 shows beside its thousands */
} parser;

void sph_sheet_free(sph_sheet *sheet) {
  sph_free(sheet->path);
  sph_free(sheet->names);
  sph_free(sheet->name_text);
  sph_buffer_free(&sheet->values);
  sph_buffer_free(&sheet->lines);
  sph_free(sheet->first_text);
}

/* Returns the end of the copied text. */
static char *copy_header(const parser *p, sph_header header, char **names, char *next) {
  sph_split(header.text.begin ? header.text : sph_span_of(""), header.separator, p->cells);
  for (int c = 0; c < p->sheet->columns; c++) {
    sph_span name = c < p->cells->filled ? p->cells->at[c] : sph_span_of("");
    name.end -= name.begin < name.end && name.end[-1] == ','; /* as in "x, u" above spaces */
    names[c] = memcpy(next, name.begin, (size_t)sph_span_length(name));
    next += sph_span_length(name) + 1;
  }
  return next;
}

static sapphire_status copy_names(const parser *p) {
  sph_sheet *const sheet = p->sheet;
  const int64_t columns = sheet->columns;
  int64_t length = SPH_HEADERS * columns;
  for (int h = 0; h < SPH_HEADERS; h++)
    if (p->layout.headers[h].text.begin)
      length += sph_span_length(p->layout.headers[h].text);
  SPH_TRY(SPH_ALLOCATE(sheet->names, SPH_HEADERS * columns));
  SPH_TRY(SPH_ALLOCATE(sheet->name_text, length));
  char *next = sheet->name_text;
  for (int h = 0; h < SPH_HEADERS; h++)
    next = copy_header(p, p->layout.headers[h], sheet->names + h * columns, next);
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
    if (number.grouped)
      p->grouped_mark = number.mark;
    values[c] = number.value;
  }
  ((int64_t *)sheet->lines.data)[sheet->rows++] = line;
  return SAPPHIRE_OK;
}

/* Files that were joined end to end repeat their header. */
static bool repeats_header(const sph_span headers[SPH_HEADERS], sph_span line) {
  for (int h = 0; h < SPH_HEADERS; h++)
    if (sph_span_equals(sph_span_trim(line), headers[h]))
      return true;
  return false;
}

/* A spreadsheet's empty row may have a remark at its side. */
static bool is_empty_row(const sph_cells *cells, sph_span line) {
  return cells->filled == 0 ||
         (cells->at[0].begin == cells->at[0].end && sph_span_count(line, "0123456789#") == 0);
}

/* Athena++ ends every line and pads its numbers. A number that is cut short would still read. */
static bool is_cut_off(const parser *p, const sph_lines *lines, int64_t length_before) {
  return p->sheet->from_athena && lines->line.end == lines->rest.end &&
         sph_span_length(lines->line) < length_before;
}

static sapphire_status read_rows(parser *p) {
  sph_span headers[SPH_HEADERS];
  for (int h = 0; h < SPH_HEADERS; h++)
    headers[h] = p->layout.headers[h].text.begin ? sph_span_trim(p->layout.headers[h].text)
                                                 : sph_span_of("");
  int64_t length_before = 0;
  for (sph_lines lines = p->layout.rows; sph_next_record(&lines);) {
    if (sph_is_comment(lines.line, NULL) || repeats_header(headers, lines.line))
      continue;
    const bool fits = sph_layout_split(&p->layout, lines.line, p->cells);
    if (is_empty_row(p->cells, lines.line))
      continue;
    if (is_cut_off(p, &lines, length_before))
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s, line %" PRId64 ": the row is cut off; copy or write the file again",
                      p->sheet->path, lines.number);
    if (!fits)
      return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                      "%s, line %" PRId64 ": the number of cells in \"%s\" is %d, but line %" PRId64
                      " has %d; give each row every column, or start a remark with #",
                      p->sheet->path, lines.number, sph_excerpt_of(lines.line).text,
                      p->cells->filled, p->layout.model_line, p->layout.columns);
    SPH_TRY(add_row(p, lines.number));
    length_before = sph_span_length(lines.line);
  }
  return SAPPHIRE_OK;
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

/* Beside 1,234.5, a 3,000 that was read as a decimal turns out to be thousands. */
static sapphire_status reread_thousands(parser *p) {
  if (p->grouped_mark == SAPPHIRE_DECIMAL_AUTO || p->mark != SAPPHIRE_DECIMAL_AUTO)
    return SAPPHIRE_OK;
  const sapphire_decimal_mark other =
      p->grouped_mark == SAPPHIRE_DECIMAL_POINT ? SAPPHIRE_DECIMAL_COMMA : SAPPHIRE_DECIMAL_POINT;
  if (!p->doubt[other].line || p->proof[other].line)
    return SAPPHIRE_OK;
  p->mark = p->grouped_mark;
  p->doubt[other].line = 0;
  p->sheet->rows = 0;
  return read_rows(p);
}

sapphire_status sph_sheet_parse(const char *path, sph_span text, sph_dialect dialect,
                                sph_sheet *sheet) {
  SPH_SCOPED sph_cells *cells = NULL;
  SPH_TRY(SPH_ALLOCATE(cells, 1));
  SPH_TRY(SPH_ALLOCATE(sheet->path, (int64_t)strlen(path) + 1));
  memcpy(sheet->path, path, strlen(path) + 1);
  parser p = {.sheet = sheet, .cells = cells, .mark = dialect.mark};
  int64_t size_line = 0;
  SPH_TRY(sph_layout_find(path, text, dialect.separator, 0, cells, &p.layout));
  SPH_TRY(sph_find_size_line(path, &p.layout, cells, &size_line));
  if (size_line)
    SPH_TRY(sph_layout_find(path, text, dialect.separator, size_line, cells, &p.layout));
  sheet->columns = p.layout.columns;
  note_athena_time(text, sheet);
  SPH_TRY(copy_names(&p));
  SPH_TRY(SPH_ALLOCATE(sheet->first_text, sheet->columns));
  SPH_TRY(read_rows(&p));
  SPH_TRY(reread_thousands(&p));
  if (sheet->rows == 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE, "%s has no row below its header; write one row per point",
                    path);
  return check_marks(&p);
}
