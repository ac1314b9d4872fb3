/* What depends on momentum alone. */
#pragma once

#include "space/dg.h"

/* With Q = B_a B_b A^a A^b and T = -eps_bcd B_a B_b A^a A^c Omega^d, radiation reaction has
 * beta^p / p = cooling (Q - B^2) and R = turning T + along Q - total B^2. */
typedef struct sph_radiation {
  double cooling, turning, along, total;
} sph_radiation;

/* Along the momentum axis's own coordinate, the advection matrix is
 * -inertia a_a A^a - stretch G_ab A^a A^b. */
typedef struct sph_particle {
  double speed;        /* V */
  double gyration;     /* q / (gamma m), or 0 while that term is off */
  double stretch;      /* p times the coordinate's derivative by p: 1 for ln p, p for p */
  double inertia;      /* stretch / V, which is finite at p = 0 */
  double scale;        /* p^sigma */
  double shell;        /* see sph_dg_shell() */
  double per_momentum; /* the coordinate's derivative by p */
  sph_radiation radiation;
} sph_particle;

typedef struct sph_kinematics {
  double fixed_momentum;
  sph_particle *nodes; /* [slab][level] */
  sph_particle *faces; /* [slab], and one more; only with a momentum axis */
} sph_kinematics;

sapphire_status sph_kinematics_update(sph_kinematics *kinematics, const sapphire_dg *dg);
void sph_kinematics_free(sph_kinematics *kinematics);
