#include "dg/samples.h"

#include "base/numeric.h"
#include "base/threads.h"

#include <omp.h>

static void free_planes(sph_samples *samples) {
  for (int c = 0; c < samples->width; c++)
    sph_free(samples->planes[c]);
  sph_free(samples->planes);
  samples->planes = NULL;
  samples->width = 0;
}

void sph_samples_free(sph_samples *samples) {
  free_planes(samples);
  sph_buffer_free(&samples->scratch);
  *samples = (sph_samples){0};
}

/* A constant distribution is still stored for every cell, so that unused lanes stay empty. */
static bool is_uniform(const sph_field *field) {
  return field->origin == SPH_CONSTANT && field->kind->components > 0;
}

static sapphire_status shape_for(sph_samples *samples, const sph_field *field, int width,
                                 const sph_points *points, bool *changed) {
  const int64_t level = (int64_t)sph_points_level_nodes(points) * points->lanes;
  const int64_t batch = level * points->nodes[SPH_P];
  const int64_t slab = is_uniform(field) ? batch : batch * sph_points_slab_batches(points);
  const int64_t size = slab * points->cells[SPH_P];
  if (samples->width == width && samples->size == size)
    return SAPPHIRE_OK;
  *changed = true;
  free_planes(samples);
  SPH_TRY(SPH_ALLOCATE(samples->planes, width));
  samples->width = width;
  samples->size = size;
  samples->level_stride = points->nodes[SPH_P] > 1 ? level : 0;
  samples->batch_stride = size > batch ? batch : 0;
  samples->slab_stride = points->cells[SPH_P] > 1 ? slab : 0;
  return SAPPHIRE_OK;
}

static double *add_plane(sph_samples *samples, int component) {
  double *plane = NULL;
#pragma omp critical(sapphire_planes)
  {
    plane = samples->planes[component];
    if (!plane)
      plane = sph_allocate(samples->size, sizeof *plane);
    __atomic_store_n(&samples->planes[component], plane, __ATOMIC_RELEASE);
  }
  return plane;
}

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE sapphire_status store(sph_samples *samples, int width, int64_t index,
                                    const double *values, bool *changed) {
  for (int c = 0; c < width; c++) {
    double *plane = __atomic_load_n(&samples->planes[c], __ATOMIC_ACQUIRE);
    if (values[c] == (plane ? plane[index] : 0))
      continue;
    if (!plane && !(plane = add_plane(samples, c)))
      return SAPPHIRE_ERROR_MEMORY;
    plane[index] = values[c];
    *changed = true;
  }
  return SAPPHIRE_OK;
}

ALWAYS_INLINE sapphire_status sample_with_width(sph_samples *samples, int width,
                                                const sph_field *field,
                                                const sph_sampling *sampling, int64_t batch,
                                                double *values, bool *changed) {
  const sph_points *const points = &sampling->points;
  const int nodes = sph_points_level_nodes(points) * points->nodes[SPH_P];
  const int64_t first_cell = batch % sph_points_row_batches(points) * points->lanes;
  const int64_t lanes = sph_imin(points->lanes, points->cells[SPH_X] - first_cell);
  const double *position[SPH_AXES] = {points->position[SPH_X] + first_cell * points->nodes[SPH_X]};
  int64_t rest = batch / sph_points_row_batches(points);
  for (int a = 1; a < SPH_AXES; rest /= points->cells[a++])
    position[a] = points->position[a] + rest % points->cells[a] * points->nodes[a];
  int q[SPH_AXES] = {0};
  for (int node = 0; node < nodes; node++) {
    sph_event at = {sampling->time, {0, position[1][q[1]], position[2][q[2]], position[3][q[3]]}};
    for (int64_t lane = 0; lane < lanes; lane++) {
      at.position[SPH_X] = position[SPH_X][lane * points->nodes[SPH_X] + q[SPH_X]];
      SPH_TRY(sph_field_evaluate(field, &at, width, values));
      SPH_TRY(
          store(samples, width, (batch * nodes + node) * points->lanes + lane, values, changed));
    }
    for (int a = 0; a < SPH_AXES && ++q[a] == points->nodes[a]; a++)
      q[a] = 0;
  }
  return SAPPHIRE_OK;
}

static sapphire_status sample_batch(sph_samples *samples, const sph_field *field,
                                    const sph_sampling *sampling, int64_t batch, double *values,
                                    bool *changed) {
  if (samples->width == 1)
    return sample_with_width(samples, 1, field, sampling, batch, values, changed);
  if (samples->width == 3)
    return sample_with_width(samples, 3, field, sampling, batch, values, changed);
  return sample_with_width(samples, samples->width, field, sampling, batch, values, changed);
}

static sapphire_status sample_all(sph_samples *samples, const sph_field *field,
                                  const sph_sampling *sampling, bool *changed) {
  const int64_t batches =
      sph_points_slab_batches(&sampling->points) * sampling->points.cells[SPH_P];
  const int callback_weight = 32; /* a call costs about as much as this many values elsewhere */
  const int threads = field->flags & SAPPHIRE_THREAD_SAFE
                          ? sph_threads_for(sampling->threads, callback_weight * samples->size)
                          : 1;
  const int64_t room = samples->width + 16; /* apart, so that threads share no cache line */
  SPH_TRY(sph_buffer_reserve(&samples->scratch, threads * room, sizeof(double)));
  double *const scratch = samples->scratch.data;
  sph_failure failure = {0};
  bool any = false;
#pragma omp parallel for num_threads(threads) reduction(|| : any)
  for (int64_t batch = 0; batch < batches; batch++)
    if (!sph_failure_precedes(&failure, batch))
      sph_failure_keep(&failure,
                       sample_batch(samples, field, sampling, batch,
                                    scratch + omp_get_thread_num() * room, &any),
                       batch);
  *changed |= any;
  return sph_failure_raise(&failure);
}

static sapphire_status fill_uniform(sph_samples *samples, const sph_field *field, bool *changed) {
  for (int64_t i = 0; i < samples->size; i++)
    SPH_TRY(store(samples, samples->width, i, field->constant, changed));
  return SAPPHIRE_OK;
}

sapphire_status sph_samples_update(sph_samples *samples, const sph_field *field,
                                   const sph_sampling *sampling, bool *changed) {
  if (!field || !sph_field_is_given(field)) {
    *changed |= samples->width > 0;
    free_planes(samples);
    samples->current = false;
    return SAPPHIRE_OK;
  }
  if (samples->current && samples->revision == field->revision &&
      (sph_field_is_steady(field) || samples->time == sampling->time))
    return SAPPHIRE_OK;
  samples->current = false;
  sph_sampling needed = *sampling;
  if (!sph_field_has_momentum(field))
    needed.points.cells[SPH_P] = needed.points.nodes[SPH_P] = 1;
  SPH_TRY(shape_for(samples, field, sph_field_width(field, needed.modes), &needed.points, changed));
  SPH_TRY(is_uniform(field) ? fill_uniform(samples, field, changed)
                            : sample_all(samples, field, &needed, changed));
  samples->current = true;
  samples->revision = field->revision;
  samples->time = sampling->time;
  return SAPPHIRE_OK;
}

bool sph_samples_equal(const sph_samples *a, const sph_samples *b) {
  for (int c = 0; c < a->width; c++)
    for (int64_t i = 0; (a->planes[c] || b->planes[c]) && i < a->size; i++)
      if ((a->planes[c] ? a->planes[c][i] : 0) != (b->planes[c] ? b->planes[c][i] : 0))
        return false;
  return true;
}

static void interleave_level(const double *plane, double scale, const sph_points *points,
                             int64_t node_size, double *values) {
  for (int64_t node = 0; node < sph_points_level_nodes(points); node++)
    for (int lane = 0; lane < points->lanes; lane++)
      values[node * node_size + lane] = plane ? scale * plane[node * points->lanes + lane] : 0;
}

void sph_samples_interleave(const sph_samples *samples, const sph_points *points,
                            const sph_selection *selection, double sigma, double *values) {
  const int levels = points->nodes[SPH_P];
  const int64_t node_size = (int64_t)selection->count * points->lanes;
  for (int64_t slab = 0; slab < points->cells[SPH_P]; slab++) {
    double scales[SPH_MOST_NODES];
    for (int level = 0; level < levels; level++)
      scales[level] = pow(points->position[SPH_P][slab * levels + level], sigma);
    for (int64_t batch = 0; batch < sph_points_slab_batches(points); batch++)
      for (int level = 0; level < levels; level++) {
        for (int64_t slot = 0; slot < selection->count; slot++)
          interleave_level(sph_samples_level(samples, selection->modes[slot], batch, slab, level),
                           scales[level], points, node_size, values + slot * points->lanes);
        values += sph_points_level_nodes(points) * node_size;
      }
  }
}
