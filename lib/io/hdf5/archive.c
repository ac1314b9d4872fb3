#include "io/hdf5/archive.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

sph_archive sph_archive_begin(void) {
  sph_archive archive = {.file = H5I_INVALID_HID};
  (void)H5Eget_auto2(H5E_DEFAULT, &archive.host_handler, &archive.host_data);
  (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  return archive;
}

void sph_archive_end(sph_archive *archive) {
  sph_archive_close(archive);
  (void)H5Eset_auto2(H5E_DEFAULT, archive->host_handler, archive->host_data);
}

static herr_t keep_deepest(unsigned depth, const H5E_error2_t *error, void *user) {
  sph_archive *const archive = user;
  if (depth == 0 && error->desc && error->desc[0])
    (void)snprintf(archive->failure, sizeof archive->failure, "%s", error->desc);
  return 0;
}

hid_t sph_archive_check(sph_archive *archive, hid_t result) {
  if (result < 0 && sph_archive_is_good(archive)) {
    (void)snprintf(archive->failure, sizeof archive->failure, "unexpected contents");
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_deepest, archive);
  }
  return result;
}

hid_t sph_archive_hold(sph_archive *archive, hid_t id) {
  if (sph_archive_check(archive, id) >= 0)
    archive->open[archive->open_count++] = id;
  return id;
}

void sph_archive_release(sph_archive *archive, int open_count) {
  while (archive->open_count > open_count)
    (void)sph_archive_check(archive, H5Idec_ref(archive->open[--archive->open_count]));
}

/* The format of HDF5 1.10 has checksums on all metadata. A published file never changes, so it
 * needs no locks, which many cluster file systems lack. */
static hid_t access_properties(sph_archive *archive) {
  const hid_t access = sph_archive_hold(archive, H5Pcreate(H5P_FILE_ACCESS));
  (void)sph_archive_check(archive, H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  (void)sph_archive_check(archive, H5Pset_file_locking(access, false, true));
  return access;
}

void sph_archive_create(sph_archive *archive, const char *path) {
  archive->file = sph_archive_check(
      archive, H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, access_properties(archive)));
  sph_archive_release(archive, 0);
}

void sph_archive_open(sph_archive *archive, const char *path) {
  archive->file =
      sph_archive_check(archive, H5Fopen(path, H5F_ACC_RDONLY, access_properties(archive)));
  sph_archive_release(archive, 0);
}

void sph_archive_close(sph_archive *archive) {
  sph_archive_release(archive, 0);
  if (archive->file >= 0)
    (void)sph_archive_check(archive, H5Fclose(archive->file));
  archive->file = H5I_INVALID_HID;
}

void sph_archive_put(sph_archive *archive, const char *group, const char *name, hid_t type,
                     const void *value) {
  const int mark = archive->open_count;
  const hid_t space = sph_archive_hold(archive, H5Screate(H5S_SCALAR));
  const hid_t attribute =
      sph_archive_hold(archive, H5Acreate_by_name(archive->file, group, name, type, space,
                                                  H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  (void)sph_archive_check(archive, H5Awrite(attribute, type, value));
  sph_archive_release(archive, mark);
}

void sph_archive_get(sph_archive *archive, const char *group, const char *name, hid_t type,
                     void *value) {
  const int mark = archive->open_count;
  const hid_t attribute = sph_archive_hold(
      archive, H5Aopen_by_name(archive->file, group, name, H5P_DEFAULT, H5P_DEFAULT));
  const hid_t space = sph_archive_hold(archive, H5Aget_space(attribute));
  (void)sph_archive_check(
      archive, H5Sget_simple_extent_npoints(space) == 1 ? H5Aread(attribute, type, value) : -1);
  sph_archive_release(archive, mark);
}

/* Text has a fixed length, because HDF5 keeps the other kind in a heap without checksums. */
static hid_t text_type(sph_archive *archive, size_t size) {
  const hid_t type = sph_archive_hold(archive, H5Tcopy(H5T_C_S1));
  (void)sph_archive_check(archive, H5Tset_size(type, size));
  return type;
}

void sph_archive_put_text(sph_archive *archive, const char *group, const char *name,
                          const char *text) {
  const int mark = archive->open_count;
  sph_archive_put(archive, group, name, text_type(archive, strlen(text) + 1), text);
  sph_archive_release(archive, mark);
}

void sph_archive_get_text(sph_archive *archive, const char *group, const char *name,
                          char text[SPH_TEXT_SIZE]) {
  const int mark = archive->open_count;
  text[0] = '\0';
  sph_archive_get(archive, group, name, text_type(archive, SPH_TEXT_SIZE), text);
  sph_archive_release(archive, mark);
}

/* Chunks hold at most one mode and half a megabyte, and divide their axis about evenly. */
static void choose_chunk(int rank, const hsize_t *shape, hsize_t *chunk) {
  hsize_t room = 65536;
  for (int d = rank - 1; d >= 0; d--) {
    const hsize_t pieces = (shape[d] + room - 1) / room;
    chunk[d] = d == 0 && rank == SPH_VALUES_RANK ? 1 : (shape[d] + pieces - 1) / pieces;
    room = pieces > 1 ? 1 : room / chunk[d];
  }
}

hid_t sph_archive_add_dataset(sph_archive *archive, const char *name, hid_t type, int rank,
                              const hsize_t *shape) {
  hsize_t chunk[SPH_VALUES_RANK];
  choose_chunk(rank, shape, chunk);
  const hid_t space = sph_archive_hold(archive, H5Screate_simple(rank, shape, NULL));
  const hid_t links = sph_archive_hold(archive, H5Pcreate(H5P_LINK_CREATE));
  const hid_t layout = sph_archive_hold(archive, H5Pcreate(H5P_DATASET_CREATE));
  (void)sph_archive_check(archive, H5Pset_create_intermediate_group(links, 1));
  (void)sph_archive_check(archive, H5Pset_chunk(layout, rank, chunk));
  (void)sph_archive_check(archive, H5Pset_fletcher32(layout));
  return sph_archive_hold(archive,
                          H5Dcreate2(archive->file, name, type, space, links, layout, H5P_DEFAULT));
}

hid_t sph_archive_find_dataset(sph_archive *archive, const char *name, int rank, hsize_t *shape) {
  const hid_t dataset = sph_archive_hold(archive, H5Dopen2(archive->file, name, H5P_DEFAULT));
  const hid_t space = sph_archive_hold(archive, H5Dget_space(dataset));
  (void)sph_archive_check(archive, H5Sget_simple_extent_ndims(space) == rank
                                       ? H5Sget_simple_extent_dims(space, shape, NULL)
                                       : -1);
  return dataset;
}

void sph_archive_move_box(sph_archive *archive, hid_t dataset, const hsize_t *start,
                          const hsize_t *shape, double *values, bool writing) {
  const int mark = archive->open_count;
  const hid_t memory = sph_archive_hold(archive, H5Screate_simple(SPH_VALUES_RANK, shape, NULL));
  const hid_t file = sph_archive_hold(archive, H5Dget_space(dataset));
  (void)sph_archive_check(archive,
                          H5Sselect_hyperslab(file, H5S_SELECT_SET, start, NULL, shape, NULL));
  if (sph_archive_is_good(archive))
    (void)sph_archive_check(
        archive, writing ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, file, H5P_DEFAULT, values)
                         : H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, file, H5P_DEFAULT, values));
  sph_archive_release(archive, mark);
}

void sph_archive_put_array(sph_archive *archive, const char *name, hid_t type, int64_t rows,
                           int width, const void *values) {
  const int mark = archive->open_count;
  const hid_t dataset = sph_archive_add_dataset(archive, name, type, width > 1 ? 2 : 1,
                                                (const hsize_t[]){(hsize_t)rows, (hsize_t)width});
  (void)sph_archive_check(archive, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  sph_archive_release(archive, mark);
}

sapphire_status sph_archive_get_array(sph_archive *archive, const char *name, hid_t type, int width,
                                      int64_t *rows, void **values) {
  const int mark = archive->open_count;
  hsize_t shape[2] = {0, 1};
  hsize_t file_size = 0;
  const hid_t dataset = sph_archive_find_dataset(archive, name, width > 1 ? 2 : 1, shape);
  (void)sph_archive_check(archive, H5Fget_filesize(archive->file, &file_size));
  (void)sph_archive_check(archive, shape[1] == (hsize_t)width && shape[0] <= file_size ? 0 : -1);
  *rows = sph_archive_is_good(archive) ? (int64_t)shape[0] : 0;
  *values = sph_allocate(*rows * width, H5Tget_size(type));
  if (*values && *rows > 0)
    (void)sph_archive_check(archive,
                            H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, *values));
  sph_archive_release(archive, mark);
  return *values ? SAPPHIRE_OK : SAPPHIRE_ERROR_MEMORY;
}
