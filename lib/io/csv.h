/* CSV files with a header, for the library's own writers. */
#pragma once

#include "io/file.h"

#include <sapphire/io.h>

/* A header line, built name by name. Zero-initialise it. */
typedef struct sph_header {
  sph_buffer text;
  int64_t length;
  int columns;
} sph_header;

/* Adds a column called `name`, or "`name` `suffix`" if there is a suffix. */
sapphire_status sph_header_add(sph_header *header, const char *name, const char *suffix);

/* Adds a column for each coefficient, after `name` if there is one. */
sapphire_status sph_header_add_modes(sph_header *header, const char *name, int modes);

void sph_header_free(sph_header *header);

sapphire_status sph_csv_create(const char *path, const sph_header *header, double keep_below,
                               sapphire_csv **csv);
sapphire_status sph_csv_write(sapphire_csv *csv, const double *row);
sapphire_status sph_csv_flush(sapphire_csv *csv);
