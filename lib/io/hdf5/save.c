#include "expansion/modes.h"
#include "io/file.h"
#include "io/hdf5/layout.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sapphire/io.h>

static void write_header(sph_archive *archive, const sapphire_state *state) {
  const sapphire_dg *const dg = state->dg;
  sph_archive_put_text(archive, "/", "format", SPH_FORMAT_NAME);
  sph_archive_put(archive, "/", "version", H5T_NATIVE_INT, &(int){SPH_FORMAT_VERSION});
  sph_archive_put_text(archive, "/", "library", sapphire_version());
  sph_archive_put(archive, "/", "time", H5T_NATIVE_DOUBLE, &state->solution.time);
  sph_archive_put(archive, "/", "lmax", H5T_NATIVE_INT, &dg->lmax);
  sph_archive_put(archive, "/", "degree", H5T_NATIVE_INT, &(int){dg->basis.count - 1});
  sph_archive_put(archive, "/", "scaling", H5T_NATIVE_DOUBLE, &dg->scaling);
  sph_archive_put(archive, "/", "mass", H5T_NATIVE_DOUBLE, &dg->model->mass);
  sph_archive_put(archive, "/", "charge", H5T_NATIVE_DOUBLE, &dg->model->charge);
  sph_archive_put(archive, "/", "lorentz_factor", H5T_NATIVE_DOUBLE, &dg->model->lorentz_factor);
}

static sapphire_status write_axis(sph_archive *archive, const sapphire_dg *dg, int a) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  const int nodes = dg->basis.count;
  SPH_SCOPED double *positions = NULL;
  SPH_TRY(SPH_ALLOCATE(positions, axis->cells * nodes));
  for (int64_t i = 0; i < axis->cells * nodes; i++)
    positions[i] = sph_axis_point(axis, i / nodes, dg->basis.node[i % nodes]);
  char path[32];
  sph_archive_put_array(archive, sph_axis_path(path, a, "/edges"), H5T_NATIVE_DOUBLE,
                        axis->cells + 1, 1, axis->edges);
  sph_archive_put_array(archive, sph_axis_path(path, a, "/nodes"), H5T_NATIVE_DOUBLE,
                        axis->cells * nodes, 1, positions);
  sph_archive_put(archive, sph_axis_path(path, a, ""), "logarithmic", H5T_NATIVE_INT,
                  &(int){axis->logarithmic});
  for (int side = 0; side < 2; side++)
    sph_archive_put_text(archive, path, sph_side_attribute(side),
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
  sph_archive_put_array(archive, "/modes", H5T_NATIVE_INT, stored->count, 3, modes);
  return SAPPHIRE_OK;
}

static void read_slot(const sapphire_state *state, int slot, double *dense) {
  const sph_grid *const grid = &state->dg->grid;
  sph_nodal_read((sph_window){grid, sph_grid_box(grid), state->selection.count, slot},
                 state->solution.values, dense);
}

/* The first rank writes for all, one box of one mode at a time. */
static sapphire_status write_values(sph_archive *archive, const sapphire_state *state) {
  const sapphire_dg *const dg = state->dg;
  hsize_t start[SPH_VALUES_RANK];
  hsize_t shape[SPH_VALUES_RANK];
  sph_values_shape(dg, state->selection.count, shape);
  const hid_t dataset =
      sph_archive_add_dataset(archive, "/values", H5T_NATIVE_DOUBLE, SPH_VALUES_RANK, shape);
  int64_t largest = 0;
  for (int rank = 0; rank < sph_team_size(dg->team); rank++)
    largest = sph_imax(largest, sph_nodal_size(&dg->grid, sph_partition_box(&dg->partition, rank)));
  SPH_SCOPED double *dense = NULL;
  SPH_TRY(SPH_ALLOCATE(dense, largest));
  for (int slot = 0; slot < state->selection.count; slot++) {
    SPH_TRY(sph_team_meet(dg->team));
    read_slot(state, slot, dense);
    for (int rank = 0; rank < sph_team_size(dg->team); rank++) {
      const sph_box box = sph_partition_box(&dg->partition, rank);
      if (rank > 0) {
        sph_team_receive(dg->team, rank, 0, sph_nodal_size(&dg->grid, box), dense);
        sph_team_wait(dg->team);
      }
      sph_values_box(&dg->grid, box, slot, start, shape);
      sph_archive_move_box(archive, dataset, start, shape, dense, true);
    }
  }
  return sph_team_meet(dg->team);
}

/* Meeting before each mode keeps unreceived messages from piling up on the first rank. */
static sapphire_status send_values(const sapphire_state *state) {
  const sapphire_dg *const dg = state->dg;
  const int64_t size = sph_nodal_size(&dg->grid, sph_grid_box(&dg->grid));
  SPH_SCOPED double *dense = NULL;
  SPH_TRY(SPH_ALLOCATE(dense, size));
  for (int slot = 0; slot < state->selection.count; slot++) {
    SPH_TRY(sph_team_meet(dg->team));
    read_slot(state, slot, dense);
    sph_team_send(dg->team, 0, 0, size, dense);
    sph_team_wait(dg->team);
  }
  return sph_team_meet(dg->team);
}

/* HDF5 1.10 cannot close a file after running out of space, and then crashes when the program ends,
 * so the space is tried beforehand. Chunks overhang their axis by less than a half. */
static sapphire_status try_space(const sph_draft *draft, const sapphire_state *state,
                                 int64_t extra_count) {
  hsize_t shape[SPH_VALUES_RANK];
  sph_values_shape(state->dg, state->selection.count, shape);
  double numbers = 1;
  for (int d = 0; d < SPH_VALUES_RANK; d++)
    numbers *= (double)shape[d];
  numbers += (double)extra_count + 2 * (double)(shape[1] + shape[2] + shape[3] + shape[4]);
  errno = posix_fallocate(fileno(draft->stream), 0, (off_t)(12 * numbers) + 65536);
  return errno == 0 || errno == EOPNOTSUPP || errno == EINVAL
             ? SAPPHIRE_OK
             : sph_file_failure("write", draft->path);
}

static sapphire_status write_file(const sapphire_state *state, const char *path,
                                  int64_t extra_count, const double *extra) {
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_SCOPED_ARCHIVE sph_archive archive = sph_archive_begin();
  SPH_REQUIRE(extra_count == 0 || (extra_count > 0 && extra_count < INT64_MAX / 16 && extra),
              "extra_count = %" PRId64 " must be 0, or positive with extra not NULL", extra_count);
  SPH_TRY(sph_draft_open(path, &draft));
  SPH_TRY(try_space(&draft, state, extra_count));
  sph_archive_create(&archive, draft.temporary);
  SPH_TRY(write_description(&archive, state));
  if (extra_count > 0)
    sph_archive_put_array(&archive, "/extra", H5T_NATIVE_DOUBLE, extra_count, 1, extra);
  SPH_TRY(write_values(&archive, state));
  sph_archive_close(&archive);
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
                                                     : send_values(state));
}
