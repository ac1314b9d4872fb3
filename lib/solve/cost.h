/* What a problem will take, worked out from its shape before anything large is allocated. */
#pragma once

#include "operator/operator.h"

/* What the cost depends on, beyond the discretisation. */
typedef struct sph_shape {
  int modes;
  bool thick; /* some faces are not upwinded, so twice as many waves pass them */
} sph_shape;

static inline sph_shape sph_shape_of(const sph_operator *op) {
  return (sph_shape){sph_operator_modes(op), op->system.thinness != NULL};
}

/* The direct solve of one slab, on all ranks together. */
typedef struct sph_slab_cost {
  int64_t box_cells; /* the largest box that is solved whole */
  double stored;     /* bytes of factors */
  double work;       /* bytes needed beside them while factoring */
  double flops;
} sph_slab_cost;

/* The whole slab is one box unless that would take far more time or memory than a laptop has. */
sph_slab_cost sph_slab_cost_of(const sapphire_dg *dg, sph_shape shape);

/* The least budget with which the whole slab is one box; infinite if it would take too long. */
double sph_direct_budget(const sapphire_dg *dg, sph_shape shape);

/* What a run holds beside its state and its fields. */
typedef struct sph_demand {
  sph_shape shape;
  int vectors; /* of the state's size */
  bool solves; /* with the whole operator */
} sph_demand;

/* The bytes without which the run cannot go on. */
double sph_least_memory(const sapphire_dg *dg, sph_demand demand);

/* Refuses a run that needs more than the budget. `*spare` receives the bytes that it may use beyond
 * its needs, to keep factors and Krylov vectors. */
sapphire_status sph_check_budget(const sapphire_dg *dg, sph_demand demand, double *spare);

/* A steady solve's right-hand side, solution and residual. */
enum { SPH_STEADY_VECTORS = 3 };
