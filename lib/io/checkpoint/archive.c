#include "io/checkpoint/archive.h"

/* A host's own HDF5 answers the module's calls, and would abort on meeting another release's. */
sapphire_status sph_archive_begin(sph_archive *archive) {
  const sph_hdf5_module *const hdf5 = SPH_MODULE("hdf5", sph_hdf5_table);
  if (!hdf5)
    return SAPPHIRE_ERROR_UNSUPPORTED;
  unsigned used[2] = {0};
  hdf5->get_release(used);
  if (used[0] != hdf5->release[0] || (used[0] == 1 && used[1] != hdf5->release[1]))
    return SPH_FAIL(SAPPHIRE_ERROR_UNSUPPORTED,
                    "the program uses HDF5 %u.%u, but libsapphire was built with %u.%u; build both "
                    "with the same HDF5",
                    used[0], used[1], hdf5->release[0], hdf5->release[1]);
  archive->hdf5 = hdf5;
  return SAPPHIRE_OK;
}

void sph_archive_end(sph_archive *archive) {
  if (archive->hdf5)
    archive->hdf5->close(archive);
}

sapphire_status sph_archive_get_array(sph_archive *archive, const char *name, sph_datum datum,
                                      int width, int64_t *rows, void **values) {
  *rows = archive->hdf5->count_rows(archive, name, width);
  *values = sph_allocate(*rows * width, datum == SPH_INT ? sizeof(int) : sizeof(double));
  if (*values && *rows > 0)
    archive->hdf5->get_array(archive, name, datum, *values);
  return *values ? SAPPHIRE_OK : SAPPHIRE_ERROR_MEMORY;
}
