/* What the sweep asks of a solver for one slab, which is all of space for one momentum cell. */
#pragma once

#include "operator/operator.h"

typedef struct sph_slab_solver sph_slab_solver;

/* A solver's own record of one slab's shift M - J. */
typedef struct sph_slab_factors sph_slab_factors;

/* `factor`, `rehearse` and the solves are collective. */
typedef struct sph_slab_operations {
  sapphire_status (*create_factors)(sph_slab_solver *solver, sph_slab_factors **factors);
  void (*destroy_factors)(sph_slab_solver *solver, sph_slab_factors *factors); /* or NULL */
  sapphire_status (*factor)(sph_slab_solver *solver, int64_t slab, double shift,
                            sph_slab_factors *factors);
  /* Grows the factors and the solver's buffers to the largest that any slab could need. */
  sapphire_status (*rehearse)(sph_slab_solver *solver, double shift, sph_slab_factors *factors);
  /* Grows the factors to the size of others. */
  sapphire_status (*reserve_like)(sph_slab_solver *solver, sph_slab_factors *factors,
                                  const sph_slab_factors *model);
  /* The doubles that the factors hold. */
  int64_t (*count_numbers)(const sph_slab_solver *solver, const sph_slab_factors *factors);
  /* Replaces the right-hand side in `vector` by the solution, or by an approximation to it. */
  sapphire_status (*solve)(sph_slab_solver *solver, const sph_slab_factors *factors);
  /* Optional: `factor` and `solve` in one, for less. The factors in `room` then count as none. */
  sapphire_status (*solve_once)(sph_slab_solver *solver, int64_t slab, double shift,
                                sph_slab_factors *room);
  void (*destroy)(sph_slab_solver *solver);
} sph_slab_operations;

/* Each solver's struct begins with this. */
struct sph_slab_solver {
  const sph_slab_operations *operations;
  const sph_operator *op;
  bool is_exact;
  double reduction;   /* of the error, that an inexact solve must reach; the caller's to set */
  int64_t iterations; /* that its latest solve took */
  int64_t unplanned;  /* the doubles that it holds beyond what solve/cost.h reckons with */
  int threads;
  int64_t slab_size;
  double *vector; /* one slab in the grid's order */
};

static inline int64_t sph_slab_size(const sph_operator *op) {
  return sph_operator_extent(op).size / op->dg->grid.axes[SPH_P].cells;
}
