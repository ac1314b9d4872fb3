/* The angular tables that the kernels read, cut down to the modes that are stored. */
#pragma once

#include "expansion/eigen.h"
#include "space/boundary.h"
#include "space/selection.h"

enum { SPH_BAND = 3 }; /* gyration couples slots at most this far apart */

/* A force in factors. The gradient in momentum takes F(p) Y_l to the parts of n_b Y_l
 * with l + 1 and l - 1, times (p d/dp - l) F and (p d/dp + l + 1) F. Contracting that with a tensor
 * and multiplying by n_a takes a third of the work of the products A A and A A Omega. */
typedef struct sph_factors {
  int directions;         /* 1 if only the x and xx components act, else 3 */
  int wide;               /* modes in between: the stored ones first, then those they lead to */
  sph_sparse gradient[3]; /* by wide mode; column 2 slot goes up in l, and 2 slot + 1 down */
  sph_sparse gather;      /* by slot; the column is directions * wide mode + a */
} sph_factors;

/* Slot 0 is the isotropic mode, and no active matrix leads out of the selection. */
typedef struct sph_plan {
  sph_selection selection;
  uint32_t active;            /* the matrices for which it was made, as bits */
  sph_angular angular;        /* by slot */
  sph_eigensystem waves[3];   /* of A^a, for each spatial axis */
  sph_blocks momentum_blocks; /* that beta^p does not couple */
  sph_factors factors;
  int *l;                  /* by slot */
  double *kept[SPH_KEEPS]; /* by slot, what an outer state keeps; the mirror in p is (-1)^l */
  double *band[3];         /* Omega^a as [slot][2 SPH_BAND + 1] */
} sph_plan;

sapphire_status sph_plan_create(const sapphire_dg *dg, const sph_selection *selection,
                                uint32_t active, sph_plan *plan);
void sph_plan_free(sph_plan *plan);

static inline bool sph_plan_uses(const sph_plan *plan, int matrix) {
  return plan->active >> matrix & 1;
}

/* The vectors of scratch space that a thread's kernels need. A force needs the most. */
static inline int64_t sph_kernel_scratch(const sph_plan *plan, int nodes) {
  return (7 * (int64_t)plan->selection.count + 3 * (int64_t)plan->factors.wide) * (nodes + 2) + 64;
}
