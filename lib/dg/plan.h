/* The angular tables that the kernels read, cut down to the modes that are stored. */
#pragma once

#include "dg/background.h"
#include "expansion/eigen.h"

enum { SPH_BAND = 3 }; /* gyration couples slots at most this far apart */

/* The momentum term in factors. The gradient in momentum takes F(p) Y_l to the parts of n_b Y_l
 * with l + 1 and l - 1, times (p d/dp - l) F and (p d/dp + l + 1) F. Contracting that with G and
 * multiplying by n_a takes a third of the work of the products A A and A A Omega. */
typedef struct sph_factors {
  int directions;         /* 1 if only a_x and G_xx act, else 3 */
  int wide;               /* modes in between: the stored ones first, then those they lead to */
  sph_sparse gradient[3]; /* by wide mode; column 2 slot goes up in l, and 2 slot + 1 down */
  sph_sparse gather;      /* by slot; the column is directions * wide mode + a */
} sph_factors;

typedef struct sph_plan {
  sph_selection selection;
  uint32_t active;            /* the matrices for which it was made, as bits */
  sph_angular angular;        /* by slot */
  sph_eigensystem waves[3];   /* of A^a, for each spatial axis */
  sph_blocks momentum_blocks; /* that beta^p does not couple */
  sph_factors factors;
  double *l, *collision, *filter; /* by slot */
  double *mirror[SPH_AXES];       /* by slot; for momentum it is (-1)^l */
  double *ones;
  double *band[3]; /* Omega^a as [slot][2 SPH_BAND + 1] */
} sph_plan;

sapphire_status sph_plan_create(const sapphire_dg *dg, const sph_selection *selection,
                                uint32_t active, sph_plan *plan);
void sph_plan_free(sph_plan *plan);

/* Fills in the model's scattering weights. */
void sph_plan_follow_scattering(sph_plan *plan, const sapphire_model *model);

static inline bool sph_plan_uses(const sph_plan *plan, int matrix) {
  return plan->active >> matrix & 1;
}

/* The matrices that a drive term multiplies in beta^p and in R. */
static inline int sph_speed_matrix(int term) {
  return term < SPH_GRADIENT ? SPH_DIRECTION + term : SPH_STRESS + term - SPH_GRADIENT;
}

static inline int sph_reaction_matrix(int term) {
  return term < SPH_GRADIENT ? SPH_TURN + term : SPH_SHEAR + term - SPH_GRADIENT;
}

/* The factor of a drive term's matrix in the advection matrix along momentum. */
static inline double sph_speed_factor(const sph_particle *particle, int term, double drive) {
  return -drive * (term < SPH_GRADIENT ? particle->inertia : particle->stretch);
}
