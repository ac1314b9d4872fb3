/* Interpolates a field between the points of its grid and between its snapshots. */
#include "model/gridded.h"

#include "base/numeric.h"

bool sph_gridded_is_valid(const sph_gridded *gridded) {
  bool valid = gridded->snapshots == 1 || (gridded->snapshots == 2 && !gridded->steady &&
                                           gridded->times[0] != gridded->times[1]);
  for (int a = 0; valid && a < 3; a++) {
    valid = gridded->count[a] > 0 && gridded->period[a] >= 0;
    for (int64_t i = 1; valid && i < gridded->count[a]; i++)
      valid = gridded->points[a][i - 1] <= gridded->points[a][i];
  }
  return valid;
}

static sapphire_status allocate_arrays(sph_gridded *gridded) {
  int64_t size = gridded->components;
  for (int a = 0; a < 3; a++) {
    SPH_TRY(SPH_ALLOCATE(gridded->points[a], gridded->count[a]));
    if (__builtin_mul_overflow(size, gridded->count[a], &size))
      return SPH_FAIL(SAPPHIRE_ERROR_MEMORY, "the grid's size overflows; use fewer cells");
  }
  for (int i = 0; i < (gridded->steady ? 1 : 2); i++)
    SPH_TRY(SPH_ALLOCATE(gridded->values[i], size));
  return SAPPHIRE_OK;
}

sapphire_status sph_gridded_create(int components, const int64_t count[3], bool steady,
                                   sph_gridded **gridded) {
  SPH_TRY(SPH_ALLOCATE(*gridded, 1));
  **gridded = (sph_gridded){.components = components,
                            .count = {count[0], count[1], count[2]},
                            .steady = steady,
                            .snapshots = 1,
                            .spectrum_scale = 1};
  const sapphire_status status = allocate_arrays(*gridded);
  if (status != SAPPHIRE_OK) {
    sph_gridded_release(*gridded);
    *gridded = NULL;
  }
  return status;
}

void sph_gridded_release(sph_gridded *gridded) {
  if (!gridded || !sph_release(&gridded->references))
    return;
  for (int a = 0; a < 3; a++)
    sph_free(gridded->points[a]);
  sph_free(gridded->values[0]);
  sph_free(gridded->values[1]);
  sph_free(gridded);
}

sph_stencil sph_gridded_stencil(const sph_gridded *gridded, int axis, double position) {
  const double *const points = gridded->points[axis];
  const int64_t last = gridded->count[axis] - 1;
  const double period = gridded->period[axis];
  if (position > points[0] && position < points[last]) {
    const int64_t low = sph_bracket(points, last, position);
    return (sph_stencil){{low, low + 1},
                         (position - points[low]) / (points[low + 1] - points[low])};
  }
  const bool below = position <= points[0];
  if (period == 0)
    return (sph_stencil){{below ? 0 : last, below ? 0 : last}, 0};
  return (sph_stencil){{last, 0},
                       (position + (below ? period : 0) - points[last]) /
                           (points[0] + period - points[last])};
}

/* One value of a row, whose ends along y lie at these offsets. */
static inline double along_y(const double *values, const int64_t rows[2], double weight) {
  return sph_blend(values[rows[0]], values[rows[1]], weight);
}

static inline double in_plane(const double *values, int64_t rows[2][2], const sph_stencil across[2],
                              bool along_z) {
  const double first = along_y(values, rows[0], across[0].weight);
  return along_z ? sph_blend(first, along_y(values, rows[1], across[0].weight), across[1].weight)
                 : first;
}

void sph_gridded_row(const sph_gridded *gridded, const sph_stencil across[2], double t,
                     int64_t first, int64_t count, double *restrict values) {
  const sph_stencil around[2] = {across[0], across[1]};
  const bool along_z = around[1].weight != 0;
  const int64_t size = count * gridded->components;
  int64_t rows[2][2];
  for (int z = 0; z < 2; z++)
    for (int y = 0; y < 2; y++)
      rows[z][y] =
          gridded->components *
          ((around[1].index[z] * gridded->count[1] + around[0].index[y]) * gridded->count[0] +
           first);
  const double *const older = gridded->values[0];
  for (int64_t i = 0; i < size; i++)
    values[i] = in_plane(older + i, rows, around, along_z);
  if (gridded->snapshots < 2)
    return;
  const double *const newer = gridded->values[1];
  const double weight = (t - gridded->times[0]) / (gridded->times[1] - gridded->times[0]);
  for (int64_t i = 0; i < size; i++)
    values[i] = sph_blend(values[i], in_plane(newer + i, rows, around, along_z), weight);
}

void sph_gridded_interpolate(const sph_gridded *gridded, const sph_stencil *const stencils[3],
                             double t, double *values) {
  double ends[2][9];
  SPH_ASSERT(gridded->components <= 9);
  for (int side = 0; side < 2; side++)
    sph_gridded_row(gridded, (const sph_stencil[]){*stencils[1], *stencils[2]}, t,
                    stencils[0]->index[side], 1, ends[side]);
  for (int c = 0; c < gridded->components; c++)
    values[c] = sph_blend(ends[0][c], ends[1][c], stencils[0]->weight);
}

sapphire_status sph_gridded_factor(const sph_gridded *gridded, const char *name, double p,
                                   double *factor) {
  *factor = gridded->spectrum ? 0 : 1;
  const int code = gridded->spectrum ? gridded->spectrum(p, factor, gridded->user) : 0;
  if (code != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_CALLBACK,
                    "the spectrum of %s returned %d at p = %g; 0 means success", name, code, p);
  if (!isfinite(*factor) || *factor < 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FIELD,
                    "the spectrum of %s is %g at p = %g; it must be finite and not negative", name,
                    *factor, p);
  *factor *= gridded->spectrum_scale;
  return SAPPHIRE_OK;
}
