/* An open HDF5 file that remembers its first failure, so that a run of calls needs one check. */
#pragma once

#include "base/error.h"

#include <hdf5.h>

enum { SPH_FORMAT_VERSION = 1, SPH_VALUES_RANK = 5, SPH_MOST_OPEN = 8 };

#define SPH_FORMAT_NAME "libsapphire checkpoint"

typedef struct sph_archive {
  hid_t file;
  hid_t open[SPH_MOST_OPEN]; /* what has to be closed */
  int open_count;
  char failure[256]; /* empty while all is well */
  H5E_auto2_t host_handler;
  void *host_data;
} sph_archive;

/* Silences HDF5 on this thread until sph_archive_end(). */
sph_archive sph_archive_begin(void);
void sph_archive_end(sph_archive *archive);

#define SPH_SCOPED_ARCHIVE __attribute__((cleanup(sph_archive_end)))

static inline bool sph_archive_is_good(const sph_archive *archive) {
  return !archive->failure[0];
}

/* Notes HDF5's reason if `result` is negative, and passes it on. */
hid_t sph_archive_check(sph_archive *archive, hid_t result);

/* The same for an identifier, which is closed when the archive is released to a lower count. */
hid_t sph_archive_hold(sph_archive *archive, hid_t id);
void sph_archive_release(sph_archive *archive, int open_count);

void sph_archive_create(sph_archive *archive, const char *path);
void sph_archive_open(sph_archive *archive, const char *path);
void sph_archive_close(sph_archive *archive);

/* A scalar attribute of a group. */
void sph_archive_put(sph_archive *archive, const char *group, const char *name, hid_t type,
                     const void *value);
void sph_archive_get(sph_archive *archive, const char *group, const char *name, hid_t type,
                     void *value);

enum { SPH_TEXT_SIZE = 64 };

void sph_archive_put_text(sph_archive *archive, const char *group, const char *name,
                          const char *text);
void sph_archive_get_text(sph_archive *archive, const char *group, const char *name,
                          char text[SPH_TEXT_SIZE]);

/* A dataset whose chunks carry checksums. It stays open until the archive is released. */
hid_t sph_archive_add_dataset(sph_archive *archive, const char *name, hid_t type, int rank,
                              const hsize_t *shape);
hid_t sph_archive_find_dataset(sph_archive *archive, const char *name, int rank, hsize_t *shape);

/* Writes or reads a box of a dataset of doubles of rank SPH_VALUES_RANK. */
void sph_archive_move_box(sph_archive *archive, hid_t dataset, const hsize_t *start,
                          const hsize_t *shape, double *values, bool writing);

/* A whole dataset with `width` columns, or a flat one for a width of 1. */
void sph_archive_put_array(sph_archive *archive, const char *name, hid_t type, int64_t rows,
                           int width, const void *values);

/* Allocates `*values` for the caller to free. */
sapphire_status sph_archive_get_array(sph_archive *archive, const char *name, hid_t type, int width,
                                      int64_t *rows, void **values);
