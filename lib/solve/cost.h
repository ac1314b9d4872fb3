/* What a problem will take, worked out from its shape before anything large is allocated. */
#pragma once

#include "operator/operator.h"

/* What the cost depends on, beyond the discretisation. */
typedef struct sph_shape {
  int modes;
  bool thick;  /* some faces are not upwinded, so twice as many waves pass them */
  bool steady; /* factors serve few solves */
} sph_shape;

static inline sph_shape sph_shape_of(const sph_operator *op) {
  return (sph_shape){sph_operator_modes(op), op->system.thinness != NULL, op->background.frozen};
}

/* Whether any term may couple a cell's levels. */
bool sph_may_join_levels(const sapphire_dg *dg);

/* Whether the operator's slabs are solved directly, and not by multigrid. It is collective, and the
 * operator must be up to date. */
bool sph_prefers_direct(const sph_operator *op);

/* Whether the direct solver has room. Without a budget it may take what a laptop has. */
bool sph_affords_direct(const sapphire_dg *dg, sph_shape shape);

/* The least budget with which it has; infinite if it would take too long. */
double sph_direct_budget(const sapphire_dg *dg, sph_shape shape);

/* The nanoseconds per unknown of an implicit step, with the solver that is preferred. */
double sph_implicit_step_time(const sapphire_dg *dg, sph_shape shape);

/* What a run holds beside its state and its fields. */
typedef struct sph_demand {
  sph_shape shape;
  int vectors; /* of the state's size */
  bool solves; /* with the whole operator */
} sph_demand;

/* Refuses a run that needs more than the budget. `*spare` receives the bytes that it may use beyond
 * its needs, to keep factors and Krylov vectors. */
sapphire_status sph_check_budget(const sapphire_dg *dg, sph_demand demand, double *spare);

/* A steady solve's right-hand side, solution and residual. */
enum { SPH_STEADY_VECTORS = 3 };
