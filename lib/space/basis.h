/* The Lagrange basis on the Gauss points of the unit interval. */
#pragma once

#include "mesh/mesh.h"

enum { SPH_MOST_NODES = 8 };

typedef struct sph_basis {
  int count; /* of nodes: the degree plus one */
  double node[SPH_MOST_NODES], weight[SPH_MOST_NODES];
  double slope[SPH_MOST_NODES][SPH_MOST_NODES];    /* [q][r]: of polynomial r at node q */
  double integral[SPH_MOST_NODES][SPH_MOST_NODES]; /* the same from 0 to node q */
  double trace[2][SPH_MOST_NODES];                 /* the polynomials at the two ends */
  double lift[2][SPH_MOST_NODES];                  /* trace over weight */
} sph_basis;

void sph_basis_init(int degree, sph_basis *basis);

/* The integral of each polynomial, in the axis's coordinate, over the part of a cell that lies
 * between two positions. */
void sph_basis_integrate(const sph_basis *basis, const sph_axis *axis, int64_t cell, double lower,
                         double upper, double *integrals);
