#include "io/table/cells.h"

#include "io/table/number.h"

#include <string.h>

enum { ANY_SEPARATOR = '\0', MOST_JOINED_LINES = 8 };

/* #DIV/0!, #NAME?, #N/A and their translations stand where a number should, so they must not hide
 * their row as a comment. */
static bool starts_with_spreadsheet_error(sph_span text) {
  enum { LONGEST_ERROR = 24 };
  sph_span word = {text.begin + 1, text.begin + 1};
  while (word.end < text.end && sph_span_length(word) < LONGEST_ERROR &&
         ((*word.end >= 'A' && *word.end <= 'Z') || (unsigned char)*word.end > 0x7F ||
          *word.end == '/' || *word.end == '0'))
    word.end++;
  const bool exclaims = word.end < text.end && (*word.end == '!' || *word.end == '?');
  if (word.begin == word.end || !(exclaims || sph_span_equals(word, sph_span_of("NV")) ||
                                  sph_span_starts_with(word, sph_span_of("N/"))))
    return false;
  const char *const next = word.end + exclaims;
  return next == text.end || *next < 'A';
}

static bool starts_comment(sph_span text) {
  if (text.begin == text.end)
    return false;
  const char first = *text.begin;
  if (first == '/')
    return sph_span_length(text) > 1 && text.begin[1] == '/';
  return first == '%' || first == '`' || first == '!' ||
         (first == '#' && !starts_with_spreadsheet_error(text));
}

bool sph_is_comment(sph_span line, sph_span *text) {
  line = sph_span_trim(line);
  /* A spreadsheet quotes a comment that holds its separator. */
  line.begin += line.begin < line.end && *line.begin == '"';
  if (!starts_comment(line))
    return false;
  const char mark = *line.begin;
  while (line.begin < line.end && *line.begin == mark)
    line.begin++;
  if (text)
    *text = sph_span_trim(line);
  return true;
}

static bool separates(char c, char separator) {
  if (separator == ANY_SEPARATOR)
    return sph_is_blank(c) || c == ',' || c == ';';
  return c == separator || (separator == ' ' && c == '\t');
}

/* Only a quote that starts a cell with text in it counts, so inches and ditto marks do not. */
static bool leaves_quote_open(sph_span line, bool open) {
  for (const char *at = line.begin; at < line.end; at++) {
    if (*at != '"')
      continue;
    const bool starts_cell = at == line.begin || separates(at[-1], ANY_SEPARATOR);
    const bool ends_cell = at + 1 == line.end || separates(at[1], ANY_SEPARATOR);
    if (open && !ends_cell && at[1] == '"')
      at++;
    else
      open = !open && starts_cell && !ends_cell;
  }
  return open;
}

static bool starts_with_number(sph_span line) {
  line = sph_span_trim(line);
  sph_span word = {line.begin, line.begin};
  while (word.end < line.end && !separates(*word.end, ANY_SEPARATOR))
    word.end++;
  return sph_is_number(word);
}

bool sph_next_record(sph_lines *lines) {
  if (!sph_lines_next(lines))
    return false;
  if (!sph_span_has(lines->line, '"') || !leaves_quote_open(lines->line, false) ||
      sph_is_comment(lines->line, NULL))
    return true;
  sph_lines ahead = *lines;
  while (ahead.number - lines->number < MOST_JOINED_LINES && sph_lines_next(&ahead)) {
    /* A stray quote must not swallow rows, which begin with a number. */
    if (starts_with_number(ahead.line))
      break;
    if (!leaves_quote_open(ahead.line, true)) {
      *lines = (sph_lines){ahead.rest,
                           {lines->line.begin, ahead.line.end},
                           lines->number,
                           ahead.number - lines->number};
      break;
    }
  }
  return true;
}

static bool has_empty_cells(char separator) {
  return separator != ' ' && separator != ANY_SEPARATOR;
}

/* Skips what may stand before a cell without ending it. */
static const char *skip_padding(const char *at, const char *end, char separator) {
  while (at < end && (separates(*at, separator) ? !has_empty_cells(separator) : sph_is_blank(*at)))
    at++;
  return at;
}

/* The end of the quotation that opens the text, in which a doubled quote stands for itself. */
static const char *skip_quotation(sph_span text) {
  const char quote = *text.begin;
  if (quote != '"' && quote != '\'')
    return text.begin;
  for (const char *at = text.begin + 1; at < text.end; at++)
    if (*at == quote && (++at == text.end || *at != quote))
      return at;
  return text.begin;
}

static sph_span without_quotes(sph_span cell) {
  cell = sph_span_trim(cell);
  if (sph_span_length(cell) >= 2 && skip_quotation(cell) == cell.end)
    return sph_span_trim((sph_span){cell.begin + 1, cell.end - 1});
  return cell;
}

/* A comment cuts `rest` short. */
static sph_span take_cell(sph_span *rest, char separator) {
  const char *const begin = rest->begin;
  const char *at = begin < rest->end ? skip_quotation(*rest) : begin;
  for (; at < rest->end && !separates(*at, separator); at++)
    if ((at == begin || sph_is_blank(at[-1])) && (*at == '#' || *at == '!') &&
        starts_comment((sph_span){at, rest->end})) {
      rest->end = at;
      break;
    }
  rest->begin = at;
  return (sph_span){begin, at};
}

static bool opens_unit(char c) {
  return c == '[' || c == '(';
}

/* Extends a name over the unit that follows it, if there is one. */
static void take_unit(sph_span *rest, sph_span *name) {
  const char *at = skip_padding(rest->begin, rest->end, ' ');
  if (at == rest->end || !opens_unit(*at) || name->begin == name->end || opens_unit(*name->begin) ||
      sph_is_number(*name))
    return;
  const char closing = *at == '[' ? ']' : ')';
  const char *const found = memchr(at, closing, (size_t)(rest->end - at));
  name->end = rest->begin = found ? found + 1 : rest->end;
}

void sph_split(sph_span line, char separator, sph_cells *cells) {
  cells->count = cells->filled = 0;
  while (cells->count <= SPH_MOST_COLUMNS) {
    line.begin = skip_padding(line.begin, line.end, separator);
    sph_span cell = take_cell(&line, separator);
    if (cell.begin == cell.end && !has_empty_cells(separator))
      return;
    if (separator == ' ')
      take_unit(&line, &cell);
    cell = without_quotes(cell);
    cells->at[cells->count++] = cell;
    if (cell.begin < cell.end)
      cells->filled = cells->count;
    if (line.begin == line.end)
      return;
    line.begin += has_empty_cells(separator);
  }
}

void sph_split_loosely(sph_span line, sph_cells *cells) {
  sph_split(line, ANY_SEPARATOR, cells);
}

int sph_count_numbers(const sph_cells *cells) {
  int numbers = 0;
  for (int i = 0; i < cells->filled; i++)
    numbers += sph_is_number(cells->at[i]);
  return numbers;
}
