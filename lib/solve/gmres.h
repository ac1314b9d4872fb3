/* One cycle of flexible GMRES (Saad 1993) for A x = r, on callbacks alone.
 *
 * The preconditioner acts from the right and its results are stored, so it may differ from call to
 * call. The cycle minimises the residual, but stops on the error: a small residual can hide a large
 * error in the modes that A hardly changes. The preconditioned residual is close to the error where
 * the preconditioner is good, and follows from the stored vectors at no further application. Where
 * it is poor, the correction found so far outgrows the first preconditioned residual, and the same
 * factor, the gain, is taken to hold for what is left.
 *
 * Vectors are allocated as the basis grows, because most solves need few. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

enum { SPH_LONGEST_CYCLE = 40 };

/* Zero-initialise it. */
typedef struct sph_gmres {
  sph_extent extent;
  double *basis[SPH_LONGEST_CYCLE + 1];          /* orthonormal, of residuals */
  double *preconditioned[SPH_LONGEST_CYCLE + 1]; /* what the preconditioner made of each */
} sph_gmres;

/* `in` and `out` never overlap. */
typedef sapphire_status (*sph_linear_map)(void *context, const double *in, double *out);

typedef struct sph_cycle {
  sph_linear_map apply, precondition;
  void *context;
  int length;   /* the most applications of each */
  double goal;  /* for the norm of the error */
  double gain;  /* the largest seen so far; start it at 1 */
  double error; /* on return: the preconditioned residual's norm times the gain */
} sph_cycle;

/* Allocates the first `pairs` vectors of both kinds. */
sapphire_status sph_gmres_reserve(sph_gmres *gmres, sph_extent extent, int pairs);

/* Finds the residual in basis[0] and its preconditioned form in preconditioned[0], and leaves the
 * correction in the latter. */
sapphire_status sph_gmres_cycle(sph_gmres *gmres, sph_cycle *cycle);

void sph_gmres_free(sph_gmres *gmres);
