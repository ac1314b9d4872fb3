/* An open HDF5 file that remembers its first failure, so that a run of calls needs one check, and
 * the table through which the library reaches HDF5. */
#pragma once

#include "base/memory.h"
#include "base/module.h"

enum { SPH_VALUES_RANK = 5, SPH_TEXT_SIZE = 64 };

typedef enum sph_datum { SPH_INT, SPH_DOUBLE, SPH_TEXT } sph_datum;

/* A part of /values. */
typedef struct sph_block {
  int64_t start[SPH_VALUES_RANK], shape[SPH_VALUES_RANK];
} sph_block;

typedef struct sph_hdf5_module sph_hdf5_module;

/* Zero-initialise it. */
typedef struct sph_archive {
  const sph_hdf5_module *hdf5;
  int64_t file, values; /* HDF5's identifiers, which are positive while open */
  char failure[256];    /* empty while all is well */
} sph_archive;

/* Threads take turns call by call. No lock is held in between, where ranks wait for each other. */
struct sph_hdf5_module {
  unsigned release[2]; /* the major and minor number of the headers */
  void (*get_release)(unsigned release[2]);

  void (*open)(sph_archive *archive, const char *path, bool creates);
  void (*close)(sph_archive *archive);

  /* Whether an object exists, or an attribute of it if one is named. */
  bool (*has)(sph_archive *archive, const char *path, const char *attribute);

  /* A scalar attribute of a group. Text is read into SPH_TEXT_SIZE characters. */
  void (*put)(sph_archive *archive, const char *group, const char *name, sph_datum datum,
              const void *value);
  void (*get)(sph_archive *archive, const char *group, const char *name, sph_datum datum,
              void *value);

  /* A whole dataset with `width` columns, or a flat one for a width of 1. */
  void (*put_array)(sph_archive *archive, const char *name, sph_datum datum, int64_t rows,
                    int width, const void *values);
  int64_t (*count_rows)(sph_archive *archive, const char *name, int width);
  void (*get_array)(sph_archive *archive, const char *name, sph_datum datum, void *values);

  /* Creates /values, or opens it and checks its shape. It stays open until the file is closed. */
  void (*open_values)(sph_archive *archive, const int64_t shape[SPH_VALUES_RANK], bool creates);
  void (*move_values)(sph_archive *archive, const sph_block *block, double *values, bool writing);
};

extern SPH_MODULE_TABLE const sph_hdf5_module sph_hdf5_table;

static inline bool sph_archive_is_good(const sph_archive *archive) {
  return !archive->failure[0];
}

/* Chunks hold at most one mode and half a megabyte, and divide their axis about evenly. */
static inline void sph_choose_chunk(int rank, const int64_t *shape, int64_t *chunk) {
  int64_t room = 65536;
  for (int d = rank - 1; d >= 0; d--) {
    const int64_t pieces = (shape[d] + room - 1) / room;
    chunk[d] = d == 0 && rank == SPH_VALUES_RANK ? 1 : (shape[d] + pieces - 1) / pieces;
    room = pieces > 1 ? 1 : room / chunk[d];
  }
}
