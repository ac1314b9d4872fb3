/* The multigrid cycle, for one slab or for all of them at once. docs/solvers.md describes it.
 *
 * It solves the equations as they are stored, in single precision. Callers refine its result
 * against the operator. */
#pragma once

#include "solve/galerkin.h"

enum { SPH_MOST_DIRECTIONS = 8 };

/* One tier's vectors. Its Krylov method keeps the latest directions, and their products with the
 * matrix. */
typedef struct sph_tier_vectors {
  sph_extent extent;
  int kept; /* directions */
  double *x, *residual, *weighed;
  double *directions[SPH_MOST_DIRECTIONS], *products[SPH_MOST_DIRECTIONS];
  double *ghosts[6], *sent[6]; /* by face, where there is a neighbour outside the box */
  sph_buffer memory;
} sph_tier_vectors;

typedef struct sph_multigrid {
  const sph_operator *op;
  sph_hierarchy hierarchy;
  int64_t slabs, layers;
  sph_galerkin room;
  sph_tier_vectors vectors[SPH_MOST_TIERS];
  sph_buffer work;
  int64_t cycles; /* in all */
} sph_multigrid;

/* For `slabs` slabs at a time. Free it
 * after a failure too. */
sapphire_status sph_multigrid_create(const sph_operator *op, int64_t slabs, sph_tier_plan plan,
                                     sph_multigrid *multigrid);
void sph_multigrid_free(sph_multigrid *multigrid);

/* The bytes that it takes beside the equations. */
double sph_multigrid_bytes(const sph_hierarchy *hierarchy, int64_t slabs);

typedef struct sph_multigrid_task {
  const sph_equations *equations;
  const double *sizes; /* optional, by slab: residuals count relative to these */
  double reduction;    /* of the error; 1 asks for a single cycle */
  double *values;      /* the right-hand side and then the solution, in the grid's order */
} sph_multigrid_task;

/* Collective. It fails if the residual stops falling. */
sapphire_status sph_multigrid_solve(sph_multigrid *multigrid, const sph_multigrid_task *task);
