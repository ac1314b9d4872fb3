/* One multigrid cycle over all slabs at once. It takes the sweep's place as the preconditioner
 * where particles diffuse in momentum, since a sweep then carries them only a short way. */
#pragma once

#include "solve/multigrid.h"

/* Zero-initialise it. */
typedef struct sph_spanning {
  sph_multigrid multigrid;
  sph_equations equations[SPH_MOST_TIERS];
  int64_t matrix_version;
  double shift;
} sph_spanning;

/* What it would take on this rank. */
sapphire_status sph_spanning_bytes(const sph_operator *op, double *bytes);

/* Readies it for the operator as it is now. This and the next are collective. */
sapphire_status sph_spanning_prepare(sph_spanning *spanning, const sph_operator *op, double shift);

/* Replaces a right-hand side by a rough solution. Each slab counts relative to its size. */
sapphire_status sph_spanning_apply(sph_spanning *spanning, const double *sizes, double *values);

void sph_spanning_free(sph_spanning *spanning);
