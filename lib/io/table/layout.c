/* The first lines of a file may be anything, so the layout is taken from a typical row further in.
 * The rows begin with the first line that is like it. */
#include "io/table/layout.h"

#include "io/table/number.h"

#include <inttypes.h>
#include <string.h>

enum { SAMPLED_ROWS = 255 };

/* Steps to the next line in which at least one word in `one_in` is a number. */
static bool next_numeric_line(sph_lines *lines, int one_in, sph_cells *cells) {
  while (sph_next_record(lines)) {
    if (sph_is_comment(lines->line, NULL))
      continue;
    sph_split_loosely(lines->line, cells);
    const int numbers = sph_count_numbers(cells);
    if (numbers > 0 && one_in * numbers >= cells->filled)
      return true;
  }
  return false;
}

/* The middle one of the first numeric lines is neither a title nor a last line that is cut off. */
static bool find_typical_row(sph_span text, int one_in, sph_cells *cells, sph_lines *typical) {
  sph_lines ahead = {.rest = text};
  *typical = ahead;
  for (int seen = 0; seen < SAMPLED_ROWS && next_numeric_line(&ahead, one_in, cells); seen++)
    if (seen % 2 == 0)
      next_numeric_line(typical, one_in, cells);
  return typical->number > 0;
}

/* Whether the row falls into several cells, and every comma in them belongs to a number. */
static bool splits_around_commas(sph_span row, char separator, sph_cells *cells) {
  sph_split(row, separator, cells);
  for (int i = 0; i < cells->filled; i++) {
    const sph_span cell = cells->at[i];
    const bool quoted = cell.begin > row.begin && cell.begin[-1] == '"';
    if (!quoted && sph_span_has(cell, ',') &&
        (!sph_is_number(cell) || (*cell.begin == ',' && separator == ' ') || cell.end[-1] == ','))
      return false;
  }
  return cells->count > 1;
}

static int count_empty(const sph_cells *cells) {
  int empty = 0;
  for (int i = 0; i < cells->count; i++)
    empty += cells->at[i].begin == cells->at[i].end;
  return empty;
}

/* Whether all lines have `count` cells between tabs, and differ in how many of them are empty. */
static bool tabs_mark_empty_cells(sph_span text, int count, int empty, sph_cells *cells) {
  bool differ = false;
  sph_lines lines = {.rest = text};
  for (int seen = 0; seen < SAMPLED_ROWS && sph_next_record(&lines);) {
    sph_split(lines.line, '\t', cells);
    if (cells->filled < 2 || sph_is_comment(lines.line, NULL))
      continue;
    if (cells->count != count)
      return false;
    differ |= count_empty(cells) != empty;
    seen++;
  }
  return differ;
}

/* Tabs may also just align columns, doubled or among spaces. */
static bool tabs_separate(sph_span text, sph_span row, sph_cells *cells) {
  if (!splits_around_commas(row, '\t', cells))
    return false;
  bool has_hole = cells->filled < 2;
  for (int i = 0; i < cells->filled; i++) {
    const sph_span cell = cells->at[i];
    const char *const space = memchr(cell.begin, ' ', (size_t)sph_span_length(cell));
    if (space && sph_is_number((sph_span){cell.begin, space}) && !sph_is_number(cell))
      return false;
    has_hole |= cell.begin == cell.end;
  }
  return !has_hole || tabs_mark_empty_cells(text, cells->count, count_empty(cells), cells);
}

static char detect_separator(sph_span text, sph_span row, sph_cells *cells) {
  sph_split(row, ';', cells);
  if (cells->filled > 1 && sph_count_numbers(cells) > 0)
    return ';';
  if (tabs_separate(text, row, cells))
    return '\t';
  if (splits_around_commas(row, ' ', cells))
    return ' ';
  sph_split(row, ',', cells);
  return cells->count > 1 ? ',' : ' ';
}

bool sph_layout_split(const sph_layout *layout, sph_span line, sph_cells *cells) {
  sph_split(line, layout->separator, cells);
  if (layout->separator == '\t' && cells->filled > layout->columns)
    sph_split(line, ' ', cells);
  return cells->filled <= layout->columns && cells->count >= layout->columns;
}

typedef struct search {
  sph_layout *layout;
  sph_cells *cells;
  int fewest, most; /* columns; they differ if the typical row ends in empty cells */
  int numbers;      /* in the typical row */
  int64_t size_line;
  int64_t header_line; /* the latest; 0 if there is none */
  bool header_is_comment;
  int64_t misfit_line; /* the latest line that is like a header but for its number of cells */
} search;

static bool is_one_of(sph_span cell, const char *const *words) {
  while (*words && !sph_span_equals(cell, sph_span_of(*words)))
    words++;
  return *words != NULL;
}

static bool looks_like_units(const sph_cells *cells) {
  static const char *const units[] = {"-", "cm", "km", "au", "pc", "kpc", NULL};
  for (int i = 0; i < cells->filled; i++) {
    const sph_span cell = cells->at[i];
    if (cell.begin < cell.end && (*cell.begin == '[' || *cell.begin == '(' ||
                                  sph_span_has(cell, '/') || is_one_of(cell, units)))
      return true;
  }
  return false;
}

/* A later header goes before an earlier one, unless it is a row of units below it. */
static void keep_header(search *s, sph_header header, int64_t line, bool is_comment) {
  sph_header *const headers = s->layout->headers;
  const bool follows = s->header_line && line == s->header_line + 1;
  s->header_line = line;
  if (follows && looks_like_units(s->cells)) {
    headers[1] = header;
    return;
  }
  headers[1] = follows && is_comment == s->header_is_comment ? headers[0] : (sph_header){0};
  headers[0] = header;
  s->layout->columns = s->cells->filled;
  s->header_is_comment = is_comment;
}

/* A comment does not replace a header that is no comment. */
static bool consider_header(search *s, sph_span text, int64_t line, bool is_comment) {
  if (is_comment && s->header_line && !s->header_is_comment)
    return false;
  const sph_span label = sph_span_of("columns:");
  if (sph_span_starts_with(text, label))
    text.begin += sph_span_length(label);
  const char separators[] = {s->layout->separator, '\t', ',', ' '};
  /* Comments are typed by hand, and names above tabs or spaces may stand between either. */
  const bool any_separator = is_comment || sph_is_blank(s->layout->separator);
  for (size_t i = 0; i < (any_separator ? sizeof separators : 1); i++) {
    sph_split(text, separators[i], s->cells);
    if (s->cells->filled >= s->fewest && s->cells->filled <= s->most &&
        sph_count_numbers(s->cells) == 0) {
      keep_header(s, (sph_header){text, separators[i]}, line, is_comment);
      return true;
    }
  }
  return false;
}

/* Such as "--- ---", but not a row of units that are all "-". */
static bool is_rule(sph_span line) {
  return sph_span_count(line, "-=_+,; \t") == sph_span_length(line) &&
         sph_span_count(line, "-=_") > sph_span_count(line, ",;\t") + 1;
}

/* A row may have no number left: Fortran runs numbers together or prints stars for them. */
static bool is_ruined_row(sph_span line, sph_span first_cell) {
  static const char *const missing[] = {"NA", "N/A", "null", NULL};
  if (is_one_of(first_cell, missing) || sph_span_starts_with(first_cell, sph_span_of("#")))
    return true;
  return sph_span_count(first_cell, ".*") > 0 &&
         sph_span_count(line, "0123456789*.+-eEdD,; \t") == sph_span_length(line);
}

/* A line below the header that is half numbers is a damaged row, which must not pass as a title. */
static void find_first_row(search *s, sph_span text) {
  bool has_begun = false;
  sph_lines lines = {.rest = text};
  for (sph_lines before = lines; sph_next_record(&lines); before = lines) {
    sph_span comment;
    if (sph_is_comment(lines.line, &comment)) {
      if (!has_begun && !is_rule(comment))
        consider_header(s, comment, lines.number, true);
      continue;
    }
    sph_split(lines.line, s->layout->separator, s->cells);
    const int numbers = sph_count_numbers(s->cells), filled = s->cells->filled;
    if (filled == 0 || is_rule(lines.line) || lines.number == s->size_line)
      continue;
    const bool is_row = numbers == 0 ? is_ruined_row(lines.line, s->cells->at[0])
                                     : 2 * numbers >= filled || numbers >= s->numbers ||
                                           (s->header_line && filled == s->layout->columns);
    if (is_row && !has_begun)
      s->layout->rows = before;
    has_begun |= is_row;
    if (numbers >= s->numbers && filled >= s->fewest)
      return;
    if (is_row)
      continue;
    if (consider_header(s, lines.line, lines.number, false))
      has_begun = false;
    else
      s->misfit_line = filled > 1 && s->layout->separator != ' ' ? lines.number : 0;
  }
}

static sapphire_status study_typical_row(const char *path, const sph_lines *typical, search *s) {
  sph_split(typical->line, s->layout->separator, s->cells);
  s->fewest = s->layout->columns = s->cells->filled;
  s->most = s->cells->count;
  s->numbers = sph_count_numbers(s->cells);
  s->layout->model_line = typical->number;
  if (s->most > SPH_MOST_COLUMNS)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line %" PRId64 ": the row is beyond the limit of %d columns; write one "
                    "row per point",
                    path, typical->number, SPH_MOST_COLUMNS);
  if (s->numbers == 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line %" PRId64 ": \"%s\" does not split into numbers; name its separator "
                    "with sapphire_table_set_separator",
                    path, typical->number, sph_excerpt_of(typical->line).text);
  return SAPPHIRE_OK;
}

sapphire_status sph_layout_find(const char *path, sph_span text, sapphire_separator separator,
                                int64_t size_line, sph_cells *cells, sph_layout *layout) {
  static const char characters[] = {[SAPPHIRE_SEPARATOR_BLANKS] = ' ',
                                    [SAPPHIRE_SEPARATOR_TAB] = '\t',
                                    [SAPPHIRE_SEPARATOR_COMMA] = ',',
                                    [SAPPHIRE_SEPARATOR_SEMICOLON] = ';'};
  sph_lines typical;
  if (!find_typical_row(text, 2, cells, &typical) &&
      !find_typical_row(text, SPH_MOST_COLUMNS, cells, &typical))
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s has no row of numbers; write one row per point, with commas, semicolons, "
                    "tabs or spaces between the columns",
                    path);
  *layout = (sph_layout){.separator = characters[separator]};
  if (separator == SAPPHIRE_SEPARATOR_AUTO)
    layout->separator = detect_separator(text, typical.line, cells);
  search s = {.layout = layout, .cells = cells, .size_line = size_line};
  SPH_TRY(study_typical_row(path, &typical, &s));
  find_first_row(&s, text);
  layout->has_plain_header = s.header_line && !s.header_is_comment;
  if (s.misfit_line && !s.header_line)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line %" PRId64 ": the header does not name the %d columns of line %" PRId64
                    "; name each, quote numbers that hold the separator, or start a title with #",
                    path, s.misfit_line, layout->columns, layout->model_line);
  return SAPPHIRE_OK;
}
