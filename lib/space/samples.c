#include "space/samples.h"

#include "base/numeric.h"
#include "base/pages.h"
#include "base/processor.h"
#include "base/threads.h"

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
  sph_sphere_rule_free(&samples->rule);
  *samples = (sph_samples){0};
}

/* A constant distribution is still stored for every cell, so that unused lanes stay empty. */
static bool is_uniform(const sph_field *field) {
  return field->origin == SPH_CONSTANT && field->kind->components > 0;
}

static sapphire_status shape_for(sph_samples *samples, bool uniform, int width,
                                 const sph_points *points, bool *changed) {
  const int64_t level = (int64_t)sph_points_level_nodes(points) * points->lanes;
  const int64_t batch = level * points->nodes[SPH_P];
  const int64_t slab = uniform ? batch : batch * sph_points_slab_batches(points);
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
    if (!plane) {
      plane = sph_allocate(samples->size, sizeof *plane);
      sph_map_pages(plane, samples->size);
    }
    __atomic_store_n(&samples->planes[component], plane, __ATOMIC_RELEASE);
  }
  return plane;
}

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Stores one component for neighbouring lanes: a factor times values that lie `width` apart. */
ALWAYS_INLINE sapphire_status store_component(sph_samples *samples, int component, int64_t width,
                                              int64_t index, int64_t lanes, double factor,
                                              const double *restrict values, bool *changed) {
  double *plane = __atomic_load_n(&samples->planes[component], __ATOMIC_ACQUIRE);
  int64_t lane = 0;
  while (lane < lanes && factor * values[lane * width] == (plane ? plane[index + lane] : 0))
    lane++;
  if (lane == lanes)
    return SAPPHIRE_OK;
  if (!plane && !(plane = add_plane(samples, component)))
    return SAPPHIRE_ERROR_MEMORY;
  for (; lane < lanes; lane++)
    plane[index + lane] = factor * values[lane * width];
  *changed = true;
  return SAPPHIRE_OK;
}

/* The values lie as [lane][component]. */
ALWAYS_INLINE sapphire_status store(sph_samples *samples, int width, int64_t index, int lanes,
                                    const double *values, bool *changed) {
  for (int c = 0; c < width; c++)
    SPH_TRY(store_component(samples, c, width, index, lanes, 1, values + c, changed));
  return SAPPHIRE_OK;
}

/* Finds the positions of a batch's first cell, and returns the number of lanes in use. */
static int locate_batch(const sph_points *points, int64_t batch, const double *position[SPH_AXES]) {
  const int64_t first_cell = batch % sph_points_row_batches(points) * points->lanes;
  position[SPH_X] = points->position[SPH_X] + first_cell * points->nodes[SPH_X];
  int64_t rest = batch / sph_points_row_batches(points);
  for (int a = 1; a < SPH_AXES; rest /= points->cells[a++])
    position[a] = points->position[a] + rest % points->cells[a] * points->nodes[a];
  return (int)sph_imin(points->lanes, points->cells[SPH_X] - first_cell);
}

ALWAYS_INLINE sapphire_status sample_with_width(sph_samples *samples, int width,
                                                const sph_field *field,
                                                const sph_sampling *sampling, int64_t batch,
                                                double *values, bool *changed) {
  const sph_points *const points = &sampling->points;
  const int nodes = sph_points_level_nodes(points) * points->nodes[SPH_P];
  const double *position[SPH_AXES];
  const int lanes = locate_batch(points, batch, position);
  int q[SPH_AXES] = {0};
  for (int node = 0; node < nodes; node++) {
    sph_event at = {sampling->time, {0, position[1][q[1]], position[2][q[2]], position[3][q[3]]}};
    for (int64_t lane = 0; lane < lanes; lane++) {
      at.position[SPH_X] = position[SPH_X][lane * points->nodes[SPH_X] + q[SPH_X]];
      SPH_TRY(sph_field_evaluate(field, &at, width, values + lane * width));
    }
    SPH_TRY(store(samples, width, (batch * nodes + node) * points->lanes, lanes, values, changed));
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

typedef struct job {
  sph_samples *samples;
  const sph_field *field;
  const sph_sampling *sampling;
  const struct interpolation *interpolation; /* of a gridded field */
  bool changed;
  sph_failure failure;
} job;

static void report(job *j, sapphire_status status, int64_t batch, bool changed) {
  sph_failure_keep(&j->failure, status, batch);
  if (changed && !__atomic_load_n(&j->changed, __ATOMIC_RELAXED))
    __atomic_store_n(&j->changed, true, __ATOMIC_RELAXED);
}

/* A thread's room for one node's values in all lanes. It shares no cache line with the next. */
static int64_t scratch_room(const sph_samples *samples) {
  return (int64_t)SPH_MOST_LANES * samples->width + 16;
}

static void call_batches(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  double *const values = (double *)j->samples->scratch.data + thread * scratch_room(j->samples);
  for (int64_t batch = begin; batch < end && !sph_failure_precedes(&j->failure, batch); batch++) {
    bool changed = false;
    const sapphire_status status =
        sample_batch(j->samples, j->field, j->sampling, batch, values, &changed);
    report(j, status, batch, changed);
  }
}

static sapphire_status call_everywhere(job *j) {
  const sph_points *const points = &j->sampling->points;
  /* A point's calls cost about as much as this many values elsewhere. */
  const int callback_weight = j->field->origin == SPH_DIRECTIONAL ? 8192 : 32;
  const int threads =
      j->field->flags & SAPPHIRE_THREAD_SAFE
          ? sph_threads_for(j->sampling->threads, callback_weight * j->samples->size)
          : 1;
  SPH_TRY(
      sph_buffer_reserve(&j->samples->scratch, threads * scratch_room(j->samples), sizeof(double)));
  sph_share_callbacks(threads, sph_points_slab_batches(points) * points->cells[SPH_P], call_batches,
                      j);
  return SAPPHIRE_OK;
}

/* Neighbouring points along x of a field's grid. */
typedef struct stretch {
  int64_t first, count;
} stretch;

/* A gridded field is a function of space times one of momentum, and its interpolation is a product
 * over the axes. These tables, in the scratch space, hold each factor once. */
typedef struct interpolation {
  double *factors;      /* by node along p */
  sph_stencil *along_x; /* [cell][node] */
  stretch *stretches;   /* they cover the points of those stencils */
  double *rooms; /* by thread: a row of the field's grid, then the planes of a row of batches */
  int64_t stretch_count, room, plane_size;
} interpolation;

/* Writes one line of nodes of each cell, as [component][batch][node][lane]. */
ALWAYS_INLINE void blend_row(const job *j, int width, const double *restrict row,
                             double *restrict planes) {
  const sph_points *const points = &j->sampling->points;
  const int64_t plane_size = j->interpolation->plane_size;
  const int nodes = points->nodes[SPH_X];
  const int lanes = points->lanes;
  for (int64_t first = 0; first < points->cells[SPH_X]; first += lanes) {
    const int64_t used = sph_imin(lanes, points->cells[SPH_X] - first);
    double *const batch = planes + first * sph_points_level_nodes(points);
    for (int q = 0; q < nodes; q++)
      for (int64_t lane = 0; lane < used; lane++) {
        const sph_stencil x = j->interpolation->along_x[(first + lane) * nodes + q];
        for (int c = 0; c < width; c++)
          batch[c * plane_size + q * lanes + lane] =
              sph_blend(row[x.index[0] * width + c], row[x.index[1] * width + c], x.weight);
      }
  }
}

/* Only a field with one component depends on momentum. */
static sapphire_status store_row(const job *j, int64_t number, const double *planes,
                                 bool *changed) {
  const sph_points *const points = &j->sampling->points;
  const int64_t level = (int64_t)sph_points_level_nodes(points) * points->lanes;
  const int64_t batches = sph_points_row_batches(points);
  const int levels = points->nodes[SPH_P];
  for (int c = 0; c < j->field->gridded->components; c++)
    for (int64_t slab = 0; slab < points->cells[SPH_P]; slab++)
      for (int64_t batch = 0; batch < batches; batch++)
        for (int q = 0; q < levels; q++)
          SPH_TRY(store_component(j->samples, c, 1,
                                  slab * j->samples->slab_stride +
                                      ((number * batches + batch) * levels + q) * level,
                                  level, c ? 1 : j->interpolation->factors[slab * levels + q],
                                  planes + (c * batches + batch) * level, changed));
  return SAPPHIRE_OK;
}

/* Rows of batches are numbered through y and z. */
static void interpolate_rows(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  const sph_points *const points = &j->sampling->points;
  const sph_gridded *const gridded = j->field->gridded;
  const interpolation *const tables = j->interpolation;
  double *const row = tables->rooms + thread * tables->room;
  double *const planes = row + gridded->components * gridded->count[SPH_X];
  memset(planes, 0, (size_t)(gridded->components * tables->plane_size) * sizeof *planes);
  for (int64_t number = begin; number < end; number++) {
    const double *const y = points->position[1] + number % points->cells[1] * points->nodes[1];
    const double *const z = points->position[2] + number / points->cells[1] * points->nodes[2];
    for (int line = 0; line < points->nodes[1] * points->nodes[2]; line++) {
      const sph_stencil across[2] = {sph_gridded_stencil(gridded, 1, y[line % points->nodes[1]]),
                                     sph_gridded_stencil(gridded, 2, z[line / points->nodes[1]])};
      for (const stretch *s = tables->stretches; s < tables->stretches + tables->stretch_count; s++)
        sph_gridded_row(gridded, across, j->sampling->time, s->first, s->count,
                        row + s->first * gridded->components);
      double *const first = planes + line * points->nodes[SPH_X] * points->lanes;
      if (gridded->components == 3)
        blend_row(j, 3, row, first);
      else
        blend_row(j, gridded->components, row, first);
    }
    bool changed = false;
    const sapphire_status status = store_row(j, number, planes, &changed);
    report(j, status, number, changed);
  }
}

/* Adds a point of the field's grid to the last stretch, or begins a new one. */
static void cover(interpolation *tables, int64_t point) {
  stretch *const next = tables->stretches + tables->stretch_count;
  if (tables->stretch_count > 0 && point >= next[-1].first &&
      point <= next[-1].first + next[-1].count + 2)
    next[-1].count = sph_imax(next[-1].count, point + 1 - next[-1].first);
  else
    tables->stretches[tables->stretch_count++] = (stretch){point, 1};
}

static sapphire_status tabulate(const job *j, int threads, interpolation *tables) {
  const sph_points *const points = &j->sampling->points;
  const sph_gridded *const gridded = j->field->gridded;
  const int64_t momenta = points->cells[SPH_P] * points->nodes[SPH_P];
  const int64_t count = points->cells[SPH_X] * points->nodes[SPH_X];
  tables->plane_size =
      sph_points_row_batches(points) * sph_points_level_nodes(points) * points->lanes;
  tables->room = gridded->components * (gridded->count[SPH_X] + tables->plane_size) + 16;
  const int64_t numbers = momenta + threads * tables->room;
  const int64_t per_point = sizeof(sph_stencil) + 2 * sizeof(stretch);
  SPH_TRY(sph_buffer_reserve(&j->samples->scratch,
                             numbers * (int64_t)sizeof(double) + count * per_point, 1));
  tables->factors = j->samples->scratch.data;
  tables->rooms = tables->factors + momenta;
  tables->along_x = (sph_stencil *)(tables->factors + numbers);
  tables->stretches = (stretch *)(tables->along_x + count);
  for (int64_t i = 0; i < count; i++) {
    tables->along_x[i] = sph_gridded_stencil(gridded, SPH_X, points->position[SPH_X][i]);
    cover(tables, tables->along_x[i].index[0]);
    cover(tables, tables->along_x[i].index[1]);
  }
  for (int64_t i = 0; i < momenta; i++) {
    SPH_TRY(sph_gridded_factor(gridded, j->field->kind->name, points->position[SPH_P][i],
                               &tables->factors[i]));
    tables->factors[i] *= j->field->kind->components ? 1 : SPH_SQRT_4PI;
  }
  return SAPPHIRE_OK;
}

static sapphire_status interpolate_everywhere(job *j) {
  const sph_points *const points = &j->sampling->points;
  const int threads =
      sph_threads_for(j->sampling->threads, 2 * j->samples->width * j->samples->size);
  interpolation tables = {0};
  SPH_TRY(tabulate(j, threads, &tables));
  j->interpolation = &tables;
  sph_share(threads, points->cells[1] * points->cells[2], interpolate_rows, j);
  j->interpolation = NULL;
  return SAPPHIRE_OK;
}

static sapphire_status sample_all(sph_samples *samples, const sph_field *field,
                                  const sph_sampling *sampling, bool *changed) {
  sph_field prepared = *field;
  if (field->origin == SPH_DIRECTIONAL && !samples->rule.waves) {
    sph_sphere_rule_free(&samples->rule);
    SPH_TRY(sph_directional_rule(sampling->modes, &samples->rule));
  }
  prepared.rule = &samples->rule;
  job j = {.samples = samples, .field = &prepared, .sampling = sampling};
  SPH_TRY(field->origin == SPH_GRIDDED ? interpolate_everywhere(&j) : call_everywhere(&j));
  *changed |= j.changed;
  return sph_failure_raise(&j.failure);
}

static sapphire_status fill_uniform(sph_samples *samples, const sph_field *field, bool *changed) {
  for (int64_t i = 0; i < samples->size; i++)
    SPH_TRY(store(samples, samples->width, i, 1, field->constant, changed));
  return SAPPHIRE_OK;
}

static sapphire_status update(sph_samples *samples, const sph_field *field,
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
    needed.points = sph_points_in_space(needed.points);
  SPH_TRY(shape_for(samples, is_uniform(field), sph_field_width(field, needed.modes),
                    &needed.points, changed));
  SPH_TRY(is_uniform(field) ? fill_uniform(samples, field, changed)
                            : sample_all(samples, field, &needed, changed));
  samples->current = true;
  samples->revision = field->revision;
  samples->time = sampling->time;
  return SAPPHIRE_OK;
}

/* A change counts also when sampling fails half way. */
sapphire_status sph_samples_update(sph_samples *samples, const sph_field *field,
                                   const sph_sampling *sampling, bool *changed) {
  bool differs = false;
  const sapphire_status status = update(samples, field, sampling, &differs);
  samples->version += differs;
  if (changed)
    *changed |= differs;
  return status;
}

sapphire_status sph_samples_shape(sph_samples *samples, int width, const sph_points *points) {
  bool changed = false;
  return shape_for(samples, false, width, points, &changed);
}

sapphire_status sph_samples_put(sph_samples *samples, int component, int64_t index, int count,
                                const double *values) {
  bool changed = false;
  return store_component(samples, component, 1, index, count, 1, values, &changed);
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
