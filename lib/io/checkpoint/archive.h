/* The library's side of the HDF5 module. */
#pragma once

#include "io/checkpoint/hdf5.h"

/* Finds HDF5. */
sapphire_status sph_archive_begin(sph_archive *archive);
void sph_archive_end(sph_archive *archive);

#define SPH_SCOPED_ARCHIVE __attribute__((cleanup(sph_archive_end)))

/* Allocates `*values` for the caller to free. */
sapphire_status sph_archive_get_array(sph_archive *archive, const char *name, sph_datum datum,
                                      int width, int64_t *rows, void **values);
