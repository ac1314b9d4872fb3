/* Threaded passes over long arrays. No result depends on the thread count. */
#pragma once

#include "base/team.h"

typedef struct sph_extent {
  int64_t size;
  int threads;    /* a limit, or 0 for none */
  sph_team *team; /* over which dot products and peaks are taken */
} sph_extent;

/* result = sum of factors[i] terms[i], and zero if there are none. The result may be one of the
 * terms. Returns whether all of it is finite. */
bool sph_vector_combine(sph_extent extent, int count, const double *factors,
                        const double *const *terms, double *result);

/* result = a x + b y. */
bool sph_vector_add(sph_extent extent, double a, const double *x, double b, const double *y,
                    double *result);

/* Returns whether all values are finite. */
bool sph_vector_copy(sph_extent extent, const double *from, double *to);

void sph_vector_zero(sph_extent extent, double *values);

double sph_vector_dot(sph_extent extent, const double *x, const double *y);

/* The largest magnitude in each of `groups` equal runs, which must divide the size; infinite if a
 * value is not finite. */
void sph_vector_peaks(sph_extent extent, int64_t groups, const double *values, double *peaks);
