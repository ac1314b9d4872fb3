/* Finds a file's separator, its header and its first row. */
#pragma once

#include "io/table/cells.h"

#include <sapphire/table.h>

typedef struct sph_header {
  sph_span text; /* NULL if there is none */
  char separator;
} sph_header;

/* Nothing tells for certain whether two lines of words are a title and the names, or the names and
 * their units. Both are kept, the likelier names first. */
enum { SPH_HEADERS = 2 };

typedef struct sph_layout {
  char separator;
  int columns;
  int64_t model_line; /* the line that shows how many columns there are */
  sph_header headers[SPH_HEADERS];
  bool has_plain_header; /* that is no comment */
  sph_lines rows;        /* stands before the first row */
} sph_layout;

/* `cells` is scratch space. The line numbered `size_line`, which may be 0, is passed over. */
sapphire_status sph_layout_find(const char *path, sph_span text, sapphire_separator separator,
                                int64_t size_line, sph_cells *cells, sph_layout *layout);

/* Splits a row, and returns whether it has as many cells as the table has columns. */
bool sph_layout_split(const sph_layout *layout, sph_span line, sph_cells *cells);
