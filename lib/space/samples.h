/* A field's values on a set of points, kept until the field or the time makes them stale. */
#pragma once

#include "model/field.h"
#include "space/grid.h"
#include "space/selection.h"

/* One plane per component or mode, in the grid's order. A plane exists only once a value in it has
 * been other than zero, which is how idle modes are proved idle. Along axes that the field does not
 * depend on, the strides are zero. Zero-initialise it. */
typedef struct sph_samples {
  int width;
  double **planes;
  int64_t size, slab_stride, batch_stride, level_stride;
  bool current;
  int64_t revision; /* the field's */
  int64_t version;  /* rises whenever a value changes */
  double time;
  sph_buffer scratch;
  sph_sphere_rule rule; /* for a function of direction */
} sph_samples;

typedef struct sph_sampling {
  sph_points points;
  double time;
  int modes, threads;
} sph_sampling;

/* Sets `*changed`, unless that is NULL, if any value differs from before. A NULL field is an absent
 * one. */
sapphire_status sph_samples_update(sph_samples *samples, const sph_field *field,
                                   const sph_sampling *sampling, bool *changed);
void sph_samples_free(sph_samples *samples);

/* Gives values that are derived from others their shape. They keep their planes if it is the same.
 */
sapphire_status sph_samples_shape(sph_samples *samples, int width, const sph_points *points);

/* Stores `count` derived values of a component. Threads may store apart from each other; whoever
 * stores raises the version. */
sapphire_status sph_samples_put(sph_samples *samples, int component, int64_t index, int count,
                                const double *values);

/* Whether two samplings of one field on the same points agree. */
bool sph_samples_equal(const sph_samples *a, const sph_samples *b);

static inline bool sph_samples_has(const sph_samples *samples, int component) {
  return samples && component < samples->width && samples->planes[component];
}

static inline bool sph_samples_are_zero(const sph_samples *samples) {
  for (int component = 0; samples && component < samples->width; component++)
    if (samples->planes[component])
      return false;
  return true;
}

/* The [node][lane] values of one level of a batch, or NULL if the component is zero. */
static inline const double *sph_samples_level(const sph_samples *samples, int component,
                                              int64_t space_batch, int64_t slab, int level) {
  if (!sph_samples_has(samples, component))
    return NULL;
  return samples->planes[component] + slab * samples->slab_stride +
         space_batch * samples->batch_stride + level * samples->level_stride;
}

/* One cell's value at a point of a level. Here and above, NULL stands for samples of zero. */
static inline double sph_samples_at(const sph_samples *samples, int component, const sph_grid *grid,
                                    sph_place place, int point, int level) {
  const double *const values =
      sph_samples_level(samples, component, place.space_batch, place.slab, level);
  return values ? values[point * grid->lanes + place.lane] : 0;
}

/* Writes a sampled distribution, times p^sigma, as [batch][node][slot][lane]. */
void sph_samples_interleave(const sph_samples *samples, const sph_points *points,
                            const sph_selection *selection, double sigma, double *values);
