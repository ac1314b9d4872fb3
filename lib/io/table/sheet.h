/* The rows of one file. */
#pragma once

#include "io/table/layout.h"

typedef struct sph_dialect {
  sapphire_separator separator;
  sapphire_decimal_mark mark;
} sph_dialect;

/* A cell that a message may have to show. */
typedef struct sph_witness {
  int64_t line; /* 0 if there is none */
  sph_excerpt cell;
} sph_witness;

typedef struct sph_sheet {
  char *path;
  int columns;
  int64_t rows;
  char **names; /* [SPH_HEADERS][column], into name_text; empty without a header */
  char *name_text;
  sph_buffer values;       /* double [row][column] */
  sph_buffer lines;        /* int64_t [row] */
  sph_witness *first_text; /* per column; it does no harm until the column is used */
  bool from_athena;
  sph_excerpt athena_time;
} sph_sheet;

/* Takes decoded text. The caller frees the zero-initialised sheet, also after a failure. */
sapphire_status sph_sheet_parse(const char *path, sph_span text, sph_dialect dialect,
                                sph_sheet *sheet);
void sph_sheet_free(sph_sheet *sheet);
