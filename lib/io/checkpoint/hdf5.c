/* Every HDF5 call of the library. As a module it can use nothing else of the library's. */
#include "io/checkpoint/hdf5.h"

#include <hdf5.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* Most builds of HDF5, and all parallel ones, allow one thread at a time in the whole process. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

enum { MOST_HELD = 8 };

/* One thread's turn in HDF5, during which the host's error handler is set aside. */
typedef struct turn {
  sph_archive *archive;
  hid_t held[MOST_HELD]; /* to be closed at its end */
  int count;
  H5E_auto2_t handler;
#ifndef H5_NO_DEPRECATED_SYMBOLS
  H5E_auto1_t old_handler;
#endif
  unsigned has_new_handler;
  void *handler_data;
} turn;

/* HDF5 tells of a handler only through the generation of calls that set it. */
static turn begin_turn(sph_archive *archive) {
  turn t = {.archive = archive, .has_new_handler = 1};
  (void)pthread_mutex_lock(&lock);
#ifndef H5_NO_DEPRECATED_SYMBOLS
  (void)H5Eauto_is_v2(H5E_DEFAULT, &t.has_new_handler);
  if (!t.has_new_handler) {
    (void)H5Eget_auto1(&t.old_handler, &t.handler_data);
    (void)H5Eset_auto1(NULL, NULL);
    return t;
  }
#endif
  (void)H5Eget_auto2(H5E_DEFAULT, &t.handler, &t.handler_data);
  (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  return t;
}

static herr_t keep_deepest(unsigned depth, const H5E_error2_t *error, void *user) {
  sph_archive *const archive = user;
  if (depth == 0 && error->desc && error->desc[0])
    (void)snprintf(archive->failure, sizeof archive->failure, "%s", error->desc);
  return 0;
}

/* Notes HDF5's reason if `result` is negative, and passes it on. */
static hid_t check(const turn *t, hid_t result) {
  if (result < 0 && sph_archive_is_good(t->archive)) {
    (void)snprintf(t->archive->failure, sizeof t->archive->failure, "unexpected contents");
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_deepest, t->archive);
  }
  return result;
}

static hid_t hold(turn *t, hid_t id) {
  if (check(t, id) >= 0)
    t->held[t->count++] = id;
  return id;
}

static void end_turn(turn *t) {
  while (t->count > 0)
    (void)check(t, H5Idec_ref(t->held[--t->count]));
  if (t->has_new_handler)
    (void)H5Eset_auto2(H5E_DEFAULT, t->handler, t->handler_data);
#ifndef H5_NO_DEPRECATED_SYMBOLS
  else
    (void)H5Eset_auto1(t->old_handler, t->handler_data);
#endif
  (void)pthread_mutex_unlock(&lock);
}

/* Opens each function of the table, since even HDF5's constants hide calls. */
#define TAKE_TURN(t, archive) turn t __attribute__((cleanup(end_turn))) = begin_turn(archive)

static void get_release(unsigned release[2]) {
  unsigned patch = 0;
  (void)pthread_mutex_lock(&lock);
  (void)H5get_libversion(&release[0], &release[1], &patch);
  (void)pthread_mutex_unlock(&lock);
}

/* The format of HDF5 1.10 has checksums on all metadata. A published file never changes, so it
 * needs no locks, which many cluster file systems lack. */
static void open_file(sph_archive *archive, const char *path, bool creates) {
  TAKE_TURN(t, archive);
  const hid_t access = hold(&t, H5Pcreate(H5P_FILE_ACCESS));
  (void)check(&t, H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  (void)check(&t, H5Pset_file_locking(access, false, true));
  archive->file = check(&t, creates ? H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, access)
                                    : H5Fopen(path, H5F_ACC_RDONLY, access));
}

static void close_file(sph_archive *archive) {
  TAKE_TURN(t, archive);
  if (archive->values > 0)
    (void)check(&t, H5Dclose(archive->values));
  if (archive->file > 0)
    (void)check(&t, H5Fclose(archive->file));
  archive->file = archive->values = 0;
}

static bool has(sph_archive *archive, const char *path, const char *attribute) {
  TAKE_TURN(t, archive);
  return check(&t, attribute ? H5Aexists_by_name(archive->file, path, attribute, H5P_DEFAULT)
                             : H5Lexists(archive->file, path, H5P_DEFAULT)) > 0;
}

static hid_t number_type(sph_datum datum) {
  return datum == SPH_INT ? H5T_NATIVE_INT : H5T_NATIVE_DOUBLE;
}

/* Text has a fixed length, because HDF5 keeps the other kind in a heap without checksums. */
static hid_t text_type(turn *t, size_t size) {
  const hid_t type = hold(t, H5Tcopy(H5T_C_S1));
  (void)check(t, H5Tset_size(type, size));
  return type;
}

static void put(sph_archive *archive, const char *group, const char *name, sph_datum datum,
                const void *value) {
  TAKE_TURN(t, archive);
  const hid_t type = datum == SPH_TEXT ? text_type(&t, strlen(value) + 1) : number_type(datum);
  const hid_t space = hold(&t, H5Screate(H5S_SCALAR));
  const hid_t attribute = hold(&t, H5Acreate_by_name(archive->file, group, name, type, space,
                                                     H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  (void)check(&t, H5Awrite(attribute, type, value));
}

static void get(sph_archive *archive, const char *group, const char *name, sph_datum datum,
                void *value) {
  TAKE_TURN(t, archive);
  const hid_t type = datum == SPH_TEXT ? text_type(&t, SPH_TEXT_SIZE) : number_type(datum);
  const hid_t attribute =
      hold(&t, H5Aopen_by_name(archive->file, group, name, H5P_DEFAULT, H5P_DEFAULT));
  const hid_t space = hold(&t, H5Aget_space(attribute));
  (void)check(&t, H5Sget_simple_extent_npoints(space) == 1 ? H5Aread(attribute, type, value) : -1);
}

typedef struct sizes {
  hsize_t along[SPH_VALUES_RANK];
} sizes;

static sizes sizes_of(int rank, const int64_t *numbers) {
  sizes s = {{0}};
  for (int d = 0; d < rank; d++)
    s.along[d] = (hsize_t)numbers[d];
  return s;
}

/* Its chunks carry checksums. The caller closes it. */
static hid_t add_dataset(turn *t, const char *name, sph_datum datum, int rank,
                         const int64_t *shape) {
  int64_t chunk[SPH_VALUES_RANK];
  sph_choose_chunk(rank, shape, chunk);
  const hid_t space = hold(t, H5Screate_simple(rank, sizes_of(rank, shape).along, NULL));
  const hid_t links = hold(t, H5Pcreate(H5P_LINK_CREATE));
  const hid_t layout = hold(t, H5Pcreate(H5P_DATASET_CREATE));
  (void)check(t, H5Pset_create_intermediate_group(links, 1));
  (void)check(t, H5Pset_chunk(layout, rank, sizes_of(rank, chunk).along));
  (void)check(t, H5Pset_fletcher32(layout));
  return check(
      t, H5Dcreate2(t->archive->file, name, number_type(datum), space, links, layout, H5P_DEFAULT));
}

static sizes shape_of(turn *t, hid_t dataset, int rank) {
  sizes shape = {{0, 1}};
  const hid_t space = hold(t, H5Dget_space(dataset));
  (void)check(t, H5Sget_simple_extent_ndims(space) == rank
                     ? H5Sget_simple_extent_dims(space, shape.along, NULL)
                     : -1);
  return shape;
}

static void put_array(sph_archive *archive, const char *name, sph_datum datum, int64_t rows,
                      int width, const void *values) {
  TAKE_TURN(t, archive);
  const hid_t dataset =
      hold(&t, add_dataset(&t, name, datum, width > 1 ? 2 : 1, (const int64_t[]){rows, width}));
  (void)check(&t, H5Dwrite(dataset, number_type(datum), H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

static int64_t count_rows(sph_archive *archive, const char *name, int width) {
  TAKE_TURN(t, archive);
  const hid_t dataset = hold(&t, H5Dopen2(archive->file, name, H5P_DEFAULT));
  const sizes shape = shape_of(&t, dataset, width > 1 ? 2 : 1);
  hsize_t file_size = 0;
  (void)check(&t, H5Fget_filesize(archive->file, &file_size));
  (void)check(&t, shape.along[1] == (hsize_t)width && shape.along[0] <= file_size ? 0 : -1);
  return sph_archive_is_good(archive) ? (int64_t)shape.along[0] : 0;
}

static void get_array(sph_archive *archive, const char *name, sph_datum datum, void *values) {
  TAKE_TURN(t, archive);
  const hid_t dataset = hold(&t, H5Dopen2(archive->file, name, H5P_DEFAULT));
  (void)check(&t, H5Dread(dataset, number_type(datum), H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

static void open_values(sph_archive *archive, const int64_t shape[SPH_VALUES_RANK], bool creates) {
  TAKE_TURN(t, archive);
  archive->values = creates ? add_dataset(&t, "/values", SPH_DOUBLE, SPH_VALUES_RANK, shape)
                            : check(&t, H5Dopen2(archive->file, "/values", H5P_DEFAULT));
  const sizes found = shape_of(&t, archive->values, SPH_VALUES_RANK);
  const sizes wanted = sizes_of(SPH_VALUES_RANK, shape);
  (void)check(&t, memcmp(&found, &wanted, sizeof found) == 0 ? 0 : -1);
}

static void move_values(sph_archive *archive, const sph_block *block, double *values,
                        bool writing) {
  TAKE_TURN(t, archive);
  const sizes start = sizes_of(SPH_VALUES_RANK, block->start);
  const sizes shape = sizes_of(SPH_VALUES_RANK, block->shape);
  const hid_t dataset = archive->values;
  const hid_t memory = hold(&t, H5Screate_simple(SPH_VALUES_RANK, shape.along, NULL));
  const hid_t file = hold(&t, H5Dget_space(dataset));
  (void)check(&t, H5Sselect_hyperslab(file, H5S_SELECT_SET, start.along, NULL, shape.along, NULL));
  if (sph_archive_is_good(archive))
    (void)check(&t, writing
                        ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, file, H5P_DEFAULT, values)
                        : H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, file, H5P_DEFAULT, values));
}

SPH_MODULE_TABLE const sph_hdf5_module sph_hdf5_table = {
    .release = {H5_VERS_MAJOR, H5_VERS_MINOR},
    .get_release = get_release,
    .open = open_file,
    .close = close_file,
    .has = has,
    .put = put,
    .get = get,
    .put_array = put_array,
    .count_rows = count_rows,
    .get_array = get_array,
    .open_values = open_values,
    .move_values = move_values,
};
