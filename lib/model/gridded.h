/* A field given by its values on a tensor product of points, at one time or two. It is linear
 * between the points and in time, and constant beyond the outermost points. */
#pragma once

#include "base/memory.h"

#include <sapphire/model.h>

/* Once a model holds it, the points along each axis do not descend. It has one snapshot, or two at
 * different times. */
typedef struct sph_gridded {
  sph_references references;
  int components;
  int64_t count[3]; /* 1 along an axis on which the field does not depend */
  double *points[3];
  double period[3]; /* joins the last point to the first; 0 if the axis has none */
  bool steady;      /* there will never be a second snapshot */
  int snapshots;
  double times[2];
  double *values[2]; /* [z][y][x][component], oldest first; whoever fills them checks them */
  sapphire_spectrum_fn spectrum;
  void *user;
  double spectrum_scale;
} sph_gridded;

/* Whether the grid is as described above. */
bool sph_gridded_is_valid(const sph_gridded *gridded);

/* Allocates the points and the values, for the caller to fill. */
sapphire_status sph_gridded_create(int components, const int64_t count[3], bool steady,
                                   sph_gridded **gridded);
void sph_gridded_release(sph_gridded *gridded);

/* The two points around a position along one axis, and the weight of the second. */
typedef struct sph_stencil {
  int64_t index[2];
  double weight;
} sph_stencil;

sph_stencil sph_gridded_stencil(const sph_gridded *gridded, int axis, double position);

/* Written as a correction to the first value, so that equal values give exactly that value. */
static inline double sph_blend(double first, double second, double weight) {
  return first + weight * (second - first);
}

/* Interpolates in y, z and time at `count` of the grid's points along x, from number `first` on.
 * `across` holds the stencils in y and z, and the values lie as [point][component]. */
void sph_gridded_row(const sph_gridded *gridded, const sph_stencil across[2], double t,
                     int64_t first, int64_t count, double *values);

void sph_gridded_interpolate(const sph_gridded *gridded, const sph_stencil *const stencils[3],
                             double t, double *values);

/* The checked factor that a momentum contributes. `name` is the field's. */
sapphire_status sph_gridded_factor(const sph_gridded *gridded, const char *name, double p,
                                   double *factor);
