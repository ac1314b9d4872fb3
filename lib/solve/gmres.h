/* One cycle of GMRES. Its basis is allocated as it grows, because most solves need few vectors. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

enum { SPH_LONGEST_CYCLE = 40 };

/* Zero-initialise it. */
typedef struct sph_gmres {
  sph_extent extent;
  double *basis[SPH_LONGEST_CYCLE + 1];
} sph_gmres;

typedef struct sph_cycle {
  sapphire_status (*apply)(void *context, const double *in, double *out);
  void *context;
  int length;
  double goal;  /* for the norm of the error */
  double gain;  /* the largest ratio of correction to residual seen so far; start it at 1 */
  double error; /* on return: the residual's norm times the gain */
} sph_cycle;

/* Allocates the first vectors of the basis. */
sapphire_status sph_gmres_reserve(sph_gmres *gmres, sph_extent extent, int vectors);

/* Finds the residual in basis[0], and leaves the correction there. */
sapphire_status sph_gmres_cycle(sph_gmres *gmres, sph_cycle *cycle);

void sph_gmres_free(sph_gmres *gmres);
