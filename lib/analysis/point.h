/* A state's polynomials at points within its cells. */
#pragma once

#include "space/state.h"

/* A point of a cell, as the value there of each axis's Lagrange polynomials. */
typedef struct sph_cell_point {
  int64_t cell[SPH_AXES];
  const double *weights[SPH_AXES]; /* NULL along an axis that the mesh lacks */
  double p;
} sph_cell_point;

/* All (lmax + 1)^2 coefficients of f. */
void sph_point_coefficients(const sapphire_state *state, const sph_cell_point *point,
                            double *coefficients);

/* A point with room for its own weights. */
typedef struct sph_located {
  sph_cell_point point;
  double weights[SPH_AXES][SPH_MOST_NODES];
  bool elsewhere; /* on another rank */
} sph_located;

sapphire_status sph_locate_in_space(const sapphire_dg *dg, const double x[3], sph_located *located);

/* Collective. */
sapphire_status sph_state_evaluate(const sapphire_state *state, const double x[3], double p,
                                   double *coefficients);
