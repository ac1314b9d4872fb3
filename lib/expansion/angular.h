/* The matrices of the equation. With a = dU/dt and G[a][b] = dU_b/dx_a,
 *
 *   beta^p / p = -a_a direction[a] / V - G[a][b] stress[a][b]
 *   R          =  a_a turn[a] / V + G[a][b] shear[a][b] - omega_a rotation[a] + nu C
 */
#pragma once

#include "expansion/sparse.h"

/* Positions in sph_angular.matrices; a tensor's element (a, b) lies 3 a + b further on. */
enum {
  SPH_DIRECTION = 0, /* A^a */
  SPH_ROTATION = 3,  /* Omega^a */
  SPH_TURN = 6,      /* eps_abc A^b Omega^c */
  SPH_STRESS = 9,    /* A^a A^b */
  SPH_SHEAR = 18,    /* eps_bcd A^a A^c Omega^d */
  SPH_ANGULAR_MATRICES = 27
};

/* The first `count` matrices exist, and have one size. A zeroed struct can be freed. */
typedef struct sph_angular {
  int count; /* of matrices: the products are built only for meshes with momentum */
  sph_sparse matrices[SPH_ANGULAR_MATRICES];
} sph_angular;

/* Builds the matrices at lmax + 1, so that cutting them at lmax leaves exact products. */
sapphire_status sph_angular_create(int lmax, bool with_products, sph_angular *angular);

/* Cuts every matrix down to `count` modes. `slots` maps each mode of `whole` to its place or -1. */
sapphire_status sph_angular_select(const sph_angular *whole, int count, const int *modes,
                                   const int *slots, sph_angular *selected);

void sph_angular_free(sph_angular *angular);
