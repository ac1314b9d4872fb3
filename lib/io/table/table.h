#pragma once

#include "io/table/sheet.h"

enum { SPH_TABLE_FIELDS = SAPPHIRE_FIELD_SOURCE + 1 };

typedef struct sph_choice {
  bool made;
  int column; /* from 0 */
  double factor;
} sph_choice;

typedef struct sph_table_field {
  sph_choice components[3];
  sapphire_spectrum_fn spectrum;
  void *user;
} sph_table_field;

struct sapphire_table {
  sph_dialect dialect;
  sph_buffer sheets; /* sph_sheet [file]; all have the columns of the first */
  int64_t files, rows, bytes;
  sph_choice axes[3];
  sph_table_field fields[SPH_TABLE_FIELDS];
};

static inline const sph_sheet *sph_table_sheet(const sapphire_table *table, int64_t file) {
  return (const sph_sheet *)table->sheets.data + file;
}

/* Adds a file that is in memory. Its bytes may be replaced, and stay the caller's to free. */
sapphire_status sph_table_add(sapphire_table *table, const char *path, sph_text *bytes);

/* Finds a column by name or number. */
sapphire_status sph_table_choose(const sapphire_table *table, const char *column, double factor,
                                 sph_choice *choice);

/* Writes a column times its factor, one value per row, unless one of its cells is no number. */
sapphire_status sph_table_extract(const sapphire_table *table, sph_choice choice, double *values);

/* "<path>, line <number>". A long path loses its start, so that two places fit in a message. */
typedef struct sph_place {
  char text[200];
} sph_place;

sph_place sph_table_place(const sapphire_table *table, int64_t row);
