/* Tells a size line from a first row of whole numbers, by what the other rows make of it. */
#include "io/table/sizes.h"

#include "io/table/number.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_SIZES = 4 };

typedef struct candidate {
  int count;
  double sizes[MOST_SIZES], product;
} candidate;

/* What the rows below the candidate show. */
typedef struct survey {
  int64_t rows;
  bool header_follows;
  double first[MOST_SIZES];    /* row */
  int64_t repeats[MOST_SIZES]; /* how many rows share each of its values */
  int64_t kin[MOST_SIZES];     /* how many share each of the candidate's */
  int64_t rises, falls;        /* of the first column, from row to row */
} survey;

static double number_in(sph_span cell) {
  sph_number number = {.value = NAN};
  (void)sph_read_number(cell, SAPPHIRE_DECIMAL_AUTO, &number);
  return number.value;
}

/* Sizes are plain positive integers, between the file's separators or between blanks. */
static bool read_candidate(sph_span line, char separator, sph_cells *cells, candidate *c) {
  sph_split(line, separator, cells);
  if (cells->filled == 1)
    sph_split(cells->at[0], ' ', cells);
  *c = (candidate){.count = cells->filled, .product = 1};
  for (int i = 0; i < c->count; i++) {
    if (i == MOST_SIZES ||
        sph_span_count(cells->at[i], "0123456789") != sph_span_length(cells->at[i]))
      return false;
    c->product *= c->sizes[i] = number_in(cells->at[i]);
  }
  return c->product >= 2;
}

static survey survey_rows(const sph_layout *layout, const candidate *above, sph_lines lines,
                          sph_cells *cells) {
  survey s = {0};
  for (double before = NAN; sph_next_record(&lines);) {
    if (sph_is_comment(lines.line, NULL))
      continue;
    const bool fits = sph_layout_split(layout, lines.line, cells);
    if (sph_count_numbers(cells) == 0) {
      s.header_follows |= fits && s.rows == 0 && cells->filled > 0;
      continue;
    }
    for (int c = 0; fits && c < layout->columns && c < MOST_SIZES; c++) {
      const double value = number_in(cells->at[c]);
      s.first[c] = s.rows == 0 ? value : s.first[c];
      s.repeats[c] += value == s.first[c];
      s.kin[c] += value == above->sizes[c];
    }
    const double position = number_in(cells->at[0]);
    s.rises += position > before;
    s.falls += position < before;
    before = position;
    s.rows++;
  }
  return s;
}

static int count_long_axes(const candidate *c) {
  int axes = 0;
  for (int i = 0; i < c->count; i++)
    axes += c->sizes[i] > 1;
  return axes;
}

/* On a grid, each of the n coordinates along an axis is in one row of n. */
static bool forms_grid(const candidate *c, const survey *s) {
  for (int i = 0; i < c->count; i++) {
    bool found = c->sizes[i] == 1;
    for (int column = 0; column < c->count; column++)
      found |= (double)s->repeats[column] * c->sizes[i] == (double)s->rows;
    if (!found)
      return false;
  }
  return true;
}

/* Whether the candidate is the point that a grid over the first two columns lacks. */
static bool completes_grid(const survey *s) {
  return s->kin[0] > 0 && s->kin[1] > 0 &&
         (double)(s->kin[0] + 1) * (double)(s->kin[1] + 1) == (double)(s->rows + 1);
}

static bool breaks_order(const candidate *c, const survey *s) {
  return s->rows > 1 && ((s->rises == s->rows - 1 && c->sizes[0] >= s->first[0]) ||
                         (s->falls == s->rows - 1 && c->sizes[0] <= s->first[0]));
}

typedef enum verdict { ROW, SIZES, WRONG_SIZES, EITHER } verdict;

static verdict judge(const sph_layout *layout, const candidate *c, const survey *s) {
  const bool counts_points = c->product == (double)s->rows;
  const bool counts_cells =
      c->count == 2 && c->sizes[0] == (double)s->rows && c->sizes[1] == layout->columns;
  const bool fits = counts_points || counts_cells;
  const bool named = layout->has_plain_header;
  if (c->count != layout->columns)
    return fits ? SIZES : named ? ROW : WRONG_SIZES;
  if (s->header_follows && !named)
    return fits ? SIZES : WRONG_SIZES;
  if (!fits)
    return !named && c->product == c->sizes[0] && breaks_order(c, s) ? EITHER : ROW;
  if (counts_points && count_long_axes(c) > 1 && forms_grid(c, s))
    return SIZES;
  if ((count_long_axes(c) > 1 && !counts_cells) || completes_grid(s))
    return ROW;
  if (breaks_order(c, s))
    return named ? EITHER : SIZES;
  return named && c->sizes[0] == 1 ? ROW : EITHER;
}

sapphire_status sph_find_size_line(const char *path, const sph_layout *layout, sph_cells *cells,
                                   int64_t *line) {
  sph_lines lines = layout->rows;
  candidate c;
  *line = 0;
  if (layout->columns < 2 || !sph_next_record(&lines) ||
      !read_candidate(lines.line, layout->separator, cells, &c))
    return SAPPHIRE_OK;
  const survey s = survey_rows(layout, &c, lines, cells);
  const verdict v = judge(layout, &c, &s);
  *line = v == SIZES ? lines.number : 0;
  if (v == WRONG_SIZES)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s, line %" PRId64
                    ": \"%s\" is neither a row of the table nor the size of the %" PRId64
                    " rows below it; complete the file, or start the line with #",
                    path, lines.number, sph_excerpt_of(lines.line).text, s.rows);
  if (v == EITHER)
    return SPH_FAIL(
        SAPPHIRE_ERROR_FILE,
        "%s, line %" PRId64 ": \"%s\" may be a row or a size line, and %" PRId64
        " rows follow; start a size line with #, or give a row's first number a decimal mark",
        path, lines.number, sph_excerpt_of(lines.line).text, s.rows);
  return SAPPHIRE_OK;
}
