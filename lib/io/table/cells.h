/* From a line to its cells. */
#pragma once

#include "io/table/text.h"

enum { SPH_MOST_COLUMNS = 4096 };

typedef struct sph_cells {
  int count;  /* SPH_MOST_COLUMNS + 1 stands for any more */
  int filled; /* the count without the empty cells at the end */
  sph_span at[SPH_MOST_COLUMNS + 1];
} sph_cells;

/* If the whole line is a comment, gives the text behind its mark. `text` may be NULL. */
bool sph_is_comment(sph_span line, sph_span *text);

/* Steps to the next line, and over the line breaks within its quoted cells. */
bool sph_next_record(sph_lines *lines);

/* Cells lose the blanks and quotes around them, and a comment ends the line. The separator ' '
 * stands for any run of blanks, across which a name keeps its unit in brackets. */
void sph_split(sph_span line, char separator, sph_cells *cells);

/* Splits at every kind of separator, for a first look at a line. */
void sph_split_loosely(sph_span line, sph_cells *cells);

int sph_count_numbers(const sph_cells *cells);
