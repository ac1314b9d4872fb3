/* The passes of host/diffusion.h over one level, as one table per instruction set. */
#pragma once

#include "base/threads.h"
#include "host/lattice.h"

/* Threads share out at most this many chunks of rows, so that sums do not depend on their number.
 */
enum { SPH_CHUNKS = 16 };

/* The products that one iteration needs, of the residual r and the search direction d. */
enum { SPH_R_R, SPH_R_AR, SPH_AR_AR, SPH_AR_AD, SPH_DOTS };

/* One level's system, with its arrays on a lattice. With u the dipole as a vector and c = V /
 * sqrt(3),
 *
 *   (shift + decay) f + c div u + penalty = shift b_0,
 *   (inertia shift + nu) u + u x w + c grad f = inertia shift b_1.
 */
typedef struct sph_level_system {
  const sph_operator *op;
  sph_lattice lattice;
  int64_t slab;
  int level;
  double shift, inertia, speed;
  int slots[3];    /* of the dipole's components, or -1 for one that is idle */
  double signs[3]; /* of those modes */
  double axial[3]; /* turns the rotation's vector into w */
  const double *b; /* in the state's order, as is the next */
  double *y;       /* the solution */
  double *f, *r, *d, *ar, *ad, *flux[3];
  double *diagonal, *tensor[9], *penalty[3]; /* the last is on each cell's lower face */
  double scale, alpha, beta;                 /* the first keeps the products within range */
  const double *widths[3]; /* of the cells, over the mesh's; zero in unused lanes */
  int chunks;
  double *dots; /* [chunk][SPH_DOTS] */
} sph_level_system;

/* Each takes a sph_level_system and a range of chunks. */
typedef struct sph_level_passes {
  sph_range_fn load;        /* f from y */
  sph_range_fn find_dipole; /* from f: the flux, the coefficients, and all of y */
  sph_range_fn find_residual;
  sph_range_fn find_flux; /* of r */
  sph_range_fn apply;     /* A r from that flux, with the products */
  sph_range_fn update;    /* d and A d by beta, and then f and r by alpha */
} sph_level_passes;

SPH_DECLARE_PER_ISA(sph_level_passes, sph_diffusion_passes);
