/* Writes a checkpoint. */
#include "expansion/modes.h"
#include "io/checkpoint/tiles.h"
#include "io/draft.h"

#include <inttypes.h>
#include <sapphire/io.h>

static void write_header(sph_archive *archive, const sapphire_state *state) {
  const sapphire_dg *const dg = state->dg;
  archive->hdf5->put(archive, "/", "format", SPH_TEXT, SPH_FORMAT_NAME);
  archive->hdf5->put(archive, "/", "version", SPH_INT, &(int){SPH_FORMAT_VERSION});
  archive->hdf5->put(archive, "/", "library", SPH_TEXT, sapphire_version());
  archive->hdf5->put(archive, "/", "time", SPH_DOUBLE, &state->solution.time);
  archive->hdf5->put(archive, "/", "lmax", SPH_INT, &dg->lmax);
  archive->hdf5->put(archive, "/", "degree", SPH_INT, &(int){dg->basis.count - 1});
  archive->hdf5->put(archive, "/", "scaling", SPH_DOUBLE, &dg->scaling);
  archive->hdf5->put(archive, "/", "mass", SPH_DOUBLE, &dg->model->mass);
  archive->hdf5->put(archive, "/", "charge", SPH_DOUBLE, &dg->model->charge);
  archive->hdf5->put(archive, "/", "lorentz_factor", SPH_DOUBLE, &dg->model->lorentz_factor);
}

static sapphire_status write_axis(sph_archive *archive, const sapphire_dg *dg, int a) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  const int nodes = dg->basis.count;
  SPH_SCOPED double *positions = NULL;
  SPH_TRY(SPH_ALLOCATE(positions, axis->cells * nodes));
  for (int64_t i = 0; i < axis->cells * nodes; i++)
    positions[i] = sph_axis_point(axis, i / nodes, dg->basis.node[i % nodes]);
  char path[32];
  archive->hdf5->put_array(archive, sph_axis_path(path, a, "/edges"), SPH_DOUBLE, axis->cells + 1,
                           1, axis->edges);
  archive->hdf5->put_array(archive, sph_axis_path(path, a, "/nodes"), SPH_DOUBLE,
                           axis->cells * nodes, 1, positions);
  archive->hdf5->put(archive, sph_axis_path(path, a, ""), "logarithmic", SPH_INT,
                     &(int){axis->logarithmic});
  for (int side = 0; side < 2; side++)
    archive->hdf5->put(archive, path, sph_side_attribute(side), SPH_TEXT,
                       sph_boundary_name((int)axis->boundary[side]));
  return SAPPHIRE_OK;
}

static sapphire_status write_description(sph_archive *archive, const sapphire_state *state) {
  const sph_selection *const stored = &state->selection;
  write_header(archive, state);
  for (int a = 0; a < SPH_AXES; a++)
    if (state->dg->mesh->axes[a].cells)
      SPH_TRY(write_axis(archive, state->dg, a));
  SPH_SCOPED sph_mode *modes = NULL;
  SPH_TRY(SPH_ALLOCATE(modes, stored->count));
  for (int slot = 0; slot < stored->count; slot++)
    modes[slot] = sph_mode_of(stored->modes[slot]);
  archive->hdf5->put_array(archive, "/modes", SPH_INT, stored->count, 3, modes);
  return SAPPHIRE_OK;
}

/* Collective. Only the first rank has an archive. */
static sapphire_status write_values(sph_archive *archive, const sapphire_state *state) {
  const sph_grid *const grid = &state->dg->grid;
  SPH_SCOPED double *dense = NULL;
  SPH_TRY(SPH_ALLOCATE(dense, sph_nodal_size(grid, sph_grid_box(grid))));
  for (int slot = 0; slot < state->selection.count; slot++) {
    sph_nodal_read((sph_window){grid, sph_grid_box(grid), state->selection.count, slot},
                   state->solution.values, dense);
    SPH_TRY(sph_move_mode(archive, state->dg, slot, dense, true));
  }
  return sph_team_meet(state->dg->team);
}

/* HDF5 1.10 cannot close a file after running out of space, and then crashes when the program ends,
 * so the space is tried beforehand. Chunks overhang their axis by less than a half. */
static sapphire_status try_space(const sph_draft *draft, const int64_t shape[SPH_VALUES_RANK],
                                 int64_t extra_count) {
  double numbers = 1;
  for (int d = 0; d < SPH_VALUES_RANK; d++)
    numbers *= (double)shape[d];
  numbers += (double)extra_count + 2 * (double)(shape[1] + shape[2] + shape[3] + shape[4]);
  return sph_draft_try_space(draft, (int64_t)(12 * numbers) + 65536);
}

static sapphire_status write_file(const sapphire_state *state, const char *path,
                                  int64_t extra_count, const double *extra) {
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_SCOPED_ARCHIVE sph_archive archive = {0};
  SPH_REQUIRE(extra_count == 0 || (extra_count > 0 && extra_count < INT64_MAX / 16 && extra),
              "extra_count = %" PRId64 " must be 0, or positive with extra not NULL", extra_count);
  int64_t shape[SPH_VALUES_RANK];
  sph_values_shape(state->dg, state->selection.count, shape);
  SPH_TRY(sph_archive_begin(&archive));
  SPH_TRY(sph_draft_open_named(path, &draft));
  SPH_TRY(try_space(&draft, shape, extra_count));
  archive.hdf5->open(&archive, draft.temporary, true);
  SPH_TRY(write_description(&archive, state));
  if (extra_count > 0)
    archive.hdf5->put_array(&archive, "/extra", SPH_DOUBLE, extra_count, 1, extra);
  archive.hdf5->open_values(&archive, shape, true);
  SPH_TRY(write_values(&archive, state));
  archive.hdf5->close(&archive);
  if (!sph_archive_is_good(&archive))
    return SPH_FAIL(
        SAPPHIRE_ERROR_FILE,
        "cannot write %s (%s); check the free space. Any earlier checkpoint is untouched", path,
        archive.failure);
  return sph_draft_publish(&draft, true);
}

sapphire_status sapphire_state_save(const sapphire_state *state, const char *path,
                                    int64_t extra_count, const double *extra) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  sph_team *const team = state->dg->team;
  return SPH_TOGETHER(team, sph_team_rank(team) == 0 ? write_file(state, path, extra_count, extra)
                                                     : write_values(NULL, state));
}
