/* Solves (shift M - J) x = b for the homogeneous operator J. Where momentum flows one way, that
 * takes one sweep, which is refined if it is not exact. Otherwise it takes flexible GMRES, with
 * each slab weighed by its own size. docs/solvers.md has the mathematics. */
#pragma once

#include "solve/cost.h"
#include "solve/gmres.h"
#include "solve/spanning.h"
#include "solve/sweep.h"

/* Zero-initialise it. */
typedef struct sph_linear {
  sph_sweep sweep;
  sph_spanning *spanning; /* set while it is the preconditioner */
  bool tried_spanning;
  sph_gmres gmres;
  sph_buffer residual, sizes;

  double spare_bytes;
  bool reserves;  /* the first solve allocates for all later ones; the owner's to set */
  int64_t sweeps; /* in all; a multigrid cycle counts as one */
} sph_linear;

typedef struct sph_linear_system {
  sph_operator *op;
  double shift;
  double factor; /* of b */
  const double *b;
  const double *reference; /* optional: errors need only be small against this */
  double tolerance;
  double *x;
} sph_linear_system;

/* Writes the `cliffs` of sph_floor_sizes() for the momentum cells. */
void sph_find_cliffs(const sapphire_dg *dg, double *cliffs);

/* Checks a run against the budget, and shares out what is left. Call it before solving. */
sapphire_status sph_linear_budget(sph_linear *linear, sph_operator *op, sph_demand demand);

sapphire_status sph_linear_solve(sph_linear *linear, const sph_linear_system *system);
void sph_linear_free(sph_linear *linear);
