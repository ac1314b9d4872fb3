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

/* Written as a correction to the first value, so that equal values give exactly that value. */
static inline double blend(double first, double second, double weight) {
  return first + weight * (second - first);
}

typedef struct reading {
  const sph_gridded *gridded;
  const sph_stencil *const *stencils;
  const double *newer; /* NULL with one snapshot */
  double time_weight;
} reading;

static inline double along_x(const reading *r, int64_t row, int component) {
  const sph_gridded *const g = r->gridded;
  double ends[2];
  for (int side = 0; side < 2; side++) {
    const int64_t i = (row * g->count[0] + r->stencils[0]->index[side]) * g->components + component;
    ends[side] = r->newer ? blend(g->values[0][i], r->newer[i], r->time_weight) : g->values[0][i];
  }
  return blend(ends[0], ends[1], r->stencils[0]->weight);
}

static inline double along_y(const reading *r, int64_t plane, int component) {
  const sph_stencil *const y = r->stencils[1];
  const double first = along_x(r, plane * r->gridded->count[1] + y->index[0], component);
  if (y->weight == 0)
    return first;
  return blend(first, along_x(r, plane * r->gridded->count[1] + y->index[1], component), y->weight);
}

void sph_gridded_interpolate(const sph_gridded *gridded, const sph_stencil *const stencils[3],
                             double t, double *values) {
  reading r = {gridded, stencils, NULL, 0};
  if (gridded->snapshots == 2) {
    r.newer = gridded->values[1];
    r.time_weight = (t - gridded->times[0]) / (gridded->times[1] - gridded->times[0]);
  }
  const sph_stencil *const z = stencils[2];
  for (int c = 0; c < gridded->components; c++) {
    values[c] = along_y(&r, z->index[0], c);
    if (z->weight != 0)
      values[c] = blend(values[c], along_y(&r, z->index[1], c), z->weight);
  }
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
