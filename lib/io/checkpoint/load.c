/* Reads a checkpoint, and refuses one that is damaged or does not fit. */
#include "expansion/modes.h"
#include "io/checkpoint/open.h"
#include "io/checkpoint/tiles.h"
#include "io/file.h"

#include <inttypes.h>
#include <sapphire/io.h>
#include <string.h>
#include <sys/stat.h>

/* All that a checkpoint says about itself. */
typedef struct reading {
  const char *path;
  sph_archive archive;
  int lmax, degree;
  double time, scaling, mass, charge, lorentz_factor;
  sapphire_mesh mesh;
} reading;

static void end_reading(reading *r) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(r->mesh.axes[a].edges);
  sph_archive_end(&r->archive);
}

#define SCOPED_READING __attribute__((cleanup(end_reading)))

static sapphire_status check_intact(const reading *r, bool plausible) {
  if (sph_archive_is_good(&r->archive) && plausible)
    return SAPPHIRE_OK;
  return SPH_FAIL(SAPPHIRE_ERROR_FILE, "%s is %s (%s); use another copy or an earlier checkpoint",
                  r->path, strstr(r->archive.failure, "truncated") ? "truncated" : "damaged",
                  sph_archive_is_good(&r->archive) ? "its contents are impossible"
                                                   : r->archive.failure);
}

static sapphire_status check_signature(const char *path) {
  SPH_REQUIRE(path && *path, "path is NULL or empty; pass a file name");
  struct stat file;
  if (stat(path, &file) == 0 && S_ISFIFO(file.st_mode))
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s is a pipe, in which HDF5 cannot seek; copy the checkpoint to a file", path);
  SPH_SCOPED_STREAM FILE *stream = fopen(path, "rbe");
  char signature[8];
  const size_t length = stream ? fread(signature, 1, sizeof signature, stream) : 0;
  if (!stream || ferror(stream))
    return sph_file_failure("read", path);
  if (memcmp(signature, "\211HDF\r\n\032\n", length) != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s is not an HDF5 file, so not a libsapphire checkpoint; check the name",
                    path);
  const long least_header = 48;
  if (fseek(stream, least_header - 1, SEEK_SET) != 0 || getc(stream) == EOF)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s is truncated; use another copy or an earlier checkpoint", path);
  return SAPPHIRE_OK;
}

static sapphire_status check_format(reading *r) {
  sph_archive *const archive = &r->archive;
  SPH_TRY(check_signature(r->path));
  SPH_TRY(sph_archive_begin(archive));
  archive->hdf5->open(archive, r->path, false);
  const bool named = archive->hdf5->has(archive, "/", "format");
  SPH_TRY(check_intact(r, true));
  char format[SPH_TEXT_SIZE] = "";
  if (named)
    archive->hdf5->get(archive, "/", "format", SPH_TEXT, format);
  if (strcmp(format, SPH_FORMAT_NAME) != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                    "%s is an HDF5 file, but not a libsapphire checkpoint; check the name",
                    r->path);
  int version = 0;
  archive->hdf5->get(archive, "/", "version", SPH_INT, &version);
  SPH_TRY(check_intact(r, version >= 1));
  if (version > SPH_FORMAT_VERSION)
    return SPH_FAIL(
        SAPPHIRE_ERROR_FILE,
        "%s has the newer format version %d, and this library reads up to %d; update libsapphire",
        r->path, version, SPH_FORMAT_VERSION);
  return SAPPHIRE_OK;
}

static sapphire_status read_axis(reading *r, int a) {
  sph_archive *const archive = &r->archive;
  sph_axis *const axis = &r->mesh.axes[a];
  char path[32];
  if (!archive->hdf5->has(archive, sph_axis_path(path, a, ""), NULL))
    return SAPPHIRE_OK;
  int logarithmic = 0;
  archive->hdf5->get(archive, path, "logarithmic", SPH_INT, &logarithmic);
  for (int side = 0; side < 2; side++) {
    char name[SPH_TEXT_SIZE] = "";
    archive->hdf5->get(archive, path, sph_side_attribute(side), SPH_TEXT, name);
    int kind = SAPPHIRE_BOUNDARY_REFLECTIVE;
    while (kind >= 0 && strcmp(name, sph_boundary_name(kind)) != 0)
      kind--;
    SPH_TRY(check_intact(r, kind >= 0));
    axis->boundary[side] = (sapphire_boundary)kind;
  }
  void *edges = NULL;
  SPH_TRY(sph_archive_get_array(archive, sph_axis_path(path, a, "/edges"), SPH_DOUBLE, 1,
                                &axis->cells, &edges));
  axis->edges = edges;
  axis->cells--;
  axis->logarithmic = logarithmic && a == SPH_P;
  const bool periodic = axis->boundary[0] == SAPPHIRE_BOUNDARY_PERIODIC;
  return check_intact(r, axis->cells >= 1 &&
                             sph_check_edges(axis, a == SPH_P, edges) == SAPPHIRE_OK &&
                             periodic == (axis->boundary[1] == SAPPHIRE_BOUNDARY_PERIODIC) &&
                             !(periodic && a == SPH_P));
}

static sapphire_status read_description(reading *r) {
  sph_archive *const archive = &r->archive;
  SPH_TRY(check_format(r));
  archive->hdf5->get(archive, "/", "time", SPH_DOUBLE, &r->time);
  archive->hdf5->get(archive, "/", "lmax", SPH_INT, &r->lmax);
  archive->hdf5->get(archive, "/", "degree", SPH_INT, &r->degree);
  archive->hdf5->get(archive, "/", "scaling", SPH_DOUBLE, &r->scaling);
  archive->hdf5->get(archive, "/", "mass", SPH_DOUBLE, &r->mass);
  archive->hdf5->get(archive, "/", "charge", SPH_DOUBLE, &r->charge);
  archive->hdf5->get(archive, "/", "lorentz_factor", SPH_DOUBLE, &r->lorentz_factor);
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(read_axis(r, a));
  return check_intact(r, isfinite(r->time + r->scaling + r->mass + r->charge + r->lorentz_factor) &&
                             r->mass > 0 && sph_mesh_check(&r->mesh) == SAPPHIRE_OK);
}

static sapphire_status require_same(const reading *r, const char *what, double stored, double own) {
  if (stored == own)
    return SAPPHIRE_OK;
  return SPH_FAIL(SAPPHIRE_ERROR_ARGUMENT,
                  "%s has %s = %.15g, but the state has %.15g; set up the run as it was, or use "
                  "sapphire_state_open and sapphire_state_transfer",
                  r->path, what, stored, own);
}

static sapphire_status require_same_axis(const reading *r, const sapphire_dg *dg, int a) {
  const sph_axis *const stored = &r->mesh.axes[a];
  const sph_axis *const own = &dg->mesh->axes[a];
  char what[64];
  (void)snprintf(what, sizeof what, "cells along %s", sph_axis_name(a));
  SPH_TRY(require_same(r, what, (double)stored->cells, (double)own->cells));
  SPH_TRY(require_same(r, "logarithmic", stored->logarithmic, own->logarithmic));
  for (int64_t i = 0; own->cells > 0 && i <= own->cells; i++) {
    const double width = fabs(own->edges[i] - own->edges[i > 0 ? i - 1 : 1]);
    if (fabs(stored->edges[i] - own->edges[i]) <=
        1e-9 * width) /* another machine rounds otherwise */
      continue;
    (void)snprintf(what, sizeof what, "edge %" PRId64 " along %s", i, sph_axis_name(a));
    SPH_TRY(require_same(r, what, stored->edges[i], own->edges[i]));
  }
  return SAPPHIRE_OK;
}

static sapphire_status require_same_problem(const reading *r, const sapphire_dg *dg) {
  SPH_TRY(require_same(r, "lmax", r->lmax, dg->lmax));
  SPH_TRY(require_same(r, "degree", r->degree, dg->basis.count - 1));
  SPH_TRY(require_same(r, "scaling", r->scaling, dg->scaling));
  SPH_TRY(require_same(r, "mass", r->mass, dg->model->mass));
  SPH_TRY(require_same(r, "charge", r->charge, dg->model->charge));
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(require_same_axis(r, dg, a));
  return dg->grid.axes[SPH_P].present
             ? SAPPHIRE_OK
             : require_same(r, "the Lorentz factor", r->lorentz_factor, dg->model->lorentz_factor);
}

/* `rows` receives the mode in each row of /values, as sph_mode. */
static sapphire_status read_modes(reading *r, void **rows, sph_selection *selection) {
  int64_t count = 0;
  SPH_SCOPED bool *present = NULL;
  SPH_TRY(sph_archive_get_array(&r->archive, "/modes", SPH_INT, 3, &count, rows));
  SPH_TRY(SPH_ALLOCATE(present, sph_mode_count(r->lmax)));
  for (int64_t row = 0; row < count; row++) {
    const sph_mode m = ((const sph_mode *)*rows)[row];
    SPH_TRY(check_intact(r, sph_mode_is_valid(m, r->lmax) && !present[sph_mode_index(m)]));
    present[sph_mode_index(m)] = true;
  }
  SPH_TRY(check_intact(r, present[0]));
  return sph_selection_create(r->lmax, present, selection);
}

static sapphire_status read_rows(reading *r, const sapphire_dg *dg, const sph_mode *rows,
                                 const sph_selection *selection, double *values) {
  int64_t shape[SPH_VALUES_RANK];
  sph_values_shape(dg, selection->count, shape);
  r->archive.hdf5->open_values(&r->archive, shape, false);
  SPH_TRY(check_intact(r, true));
  SPH_SCOPED double *dense = NULL;
  const sph_box box = sph_grid_box(&dg->grid);
  const sph_extent extent = {.size = sph_nodal_size(&dg->grid, box), .threads = 1};
  SPH_TRY(SPH_ALLOCATE(dense, extent.size));
  for (int row = 0; row < selection->count; row++) {
    SPH_TRY(sph_move_mode(&r->archive, dg, row, dense, false));
    double peak = 0;
    sph_vector_peaks(extent, 1, dense, &peak);
    SPH_TRY(check_intact(r, isfinite(peak)));
    const int slot = selection->slots[sph_mode_index(rows[row])];
    sph_nodal_add((sph_window){&dg->grid, box, selection->count, slot}, dense, values);
  }
  return sph_team_meet(dg->team);
}

static sapphire_status read_values(reading *r, sapphire_state *state) {
  __attribute__((cleanup(sph_selection_free))) sph_selection selection = {0};
  SPH_SCOPED void *rows = NULL;
  SPH_SCOPED double *values = NULL;
  SPH_TRY(read_modes(r, &rows, &selection));
  SPH_TRY(sph_dg_check_storage(state->dg, selection.count));
  SPH_TRY(SPH_ALLOCATE(values, sph_grid_plane_size(&state->dg->grid) * selection.count));
  SPH_TRY(read_rows(r, state->dg, rows, &selection, values));
  SPH_TRY(sph_state_adopt(state, &selection, &values));
  state->solution.time = r->time;
  return SAPPHIRE_OK;
}

/* They may be a host's whole grid, so one rank reads them for all. */
static sapphire_status read_extra(reading *r, sph_team *team, int64_t extra_count,
                                  double **values) {
  sph_archive *const archive = &r->archive;
  const int64_t stored = archive->hdf5->has(archive, "/extra", NULL)
                             ? archive->hdf5->count_rows(archive, "/extra", 1)
                             : 0;
  SPH_TRY(check_intact(r, true));
  SPH_REQUIRE(stored == extra_count,
              "%s holds %" PRId64 " extra values, not %" PRId64 "; set up the run as it was",
              r->path, stored, extra_count);
  SPH_TRY(SPH_ALLOCATE(*values, stored));
  if (sph_team_rank(team) == 0)
    archive->hdf5->get_array(archive, "/extra", SPH_DOUBLE, *values);
  SPH_TRY(check_intact(r, true));
  return sph_team_broadcast(team, stored, *values);
}

static sapphire_status load(sapphire_state *state, const char *path, int64_t extra_count,
                            double *extra) {
  SPH_REQUIRE(extra_count == 0 || (extra_count > 0 && extra),
              "extra_count = %" PRId64 " must be 0, or positive with extra not NULL", extra_count);
  SPH_TRY(sph_solution_check_idle(&state->solution));
  SCOPED_READING reading r = {.path = path};
  SPH_SCOPED double *stored = NULL;
  SPH_TRY(read_description(&r));
  SPH_TRY(require_same_problem(&r, state->dg));
  if (extra_count > 0)
    SPH_TRY(read_extra(&r, state->dg->team, extra_count, &stored));
  SPH_TRY(read_values(&r, state));
  if (stored && extra)
    memcpy(extra, stored, (size_t)extra_count * sizeof *extra);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_load(sapphire_state *state, const char *path, int64_t extra_count,
                                    double *extra) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, load(state, path, extra_count, extra));
}

static sapphire_status create_state(const reading *r, sapphire_state **state) {
  sapphire_model *model = NULL;
  sapphire_dg *dg = NULL;
  SPH_TRY(sapphire_model_create(&model));
  model->mass = r->mass;
  model->charge = r->charge;
  model->lorentz_factor = r->lorentz_factor;
  sapphire_status status = sph_dg_create(&r->mesh, model, r->lmax, r->degree, &dg);
  if (status == SAPPHIRE_OK)
    status = sapphire_dg_set_scaling(dg, r->scaling);
  if (status == SAPPHIRE_OK)
    status = sph_state_create(dg, state);
  sapphire_dg_destroy(dg);
  sapphire_model_destroy(model);
  return status == SAPPHIRE_ERROR_ARGUMENT ? check_intact(r, false) : status;
}

static sapphire_status read_state(const char *path, sph_team *team, sapphire_state **state) {
  SCOPED_READING reading r = {.path = path, .mesh.team = team};
  SPH_TRY(read_description(&r));
  SPH_TRY(create_state(&r, state));
  return read_values(&r, *state);
}

sapphire_status sph_state_open(const char *path, sph_team *team, sapphire_state **state) {
  const sapphire_status status = sph_team_conclude(team, read_state(path, team, state));
  if (status != SAPPHIRE_OK) {
    sapphire_state_destroy(*state);
    *state = NULL;
  }
  return status;
}

sapphire_status sapphire_state_open(const char *path, sapphire_state **state) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(state);
  *state = NULL;
  return sph_state_open(path, NULL, state);
}
