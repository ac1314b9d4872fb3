#include "integrator/tables.h"

#include "base/numeric.h"

#include <arkode/arkode_butcher_dirk.h>
#include <arkode/arkode_butcher_erk.h>
#include <complex.h>

/* Forward Euler for a weight of 0, backward Euler for 1. */
static ARKodeButcherTable euler_table(double weight) {
  return ARKodeButcherTable_Create(1, 1, 0, &weight, &weight, (double[]){1}, NULL);
}

static ARKodeButcherTable theta_table(double theta) {
  return ARKodeButcherTable_Create(2, theta == 0.5 ? 2 : 1, 0, (double[]){0, 1},
                                   (double[]){0, 0, 1 - theta, theta}, (double[]){1 - theta, theta},
                                   NULL);
}

static ARKodeButcherTable rk4_table(void) {
  double a[16] = {[4] = 0.5, [9] = 0.5, [14] = 1};
  return ARKodeButcherTable_Create(4, 4, 0, (double[]){0, 0.5, 0.5, 1}, a,
                                   (double[]){1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0}, NULL);
}

static ARKodeButcherTable explicit_table(sph_scheme scheme) {
  static const ARKODE_ERKTableID plain[] = {ARKODE_BOGACKI_SHAMPINE_4_2_3, ARKODE_ZONNEVELD_5_3_4,
                                            ARKODE_CASH_KARP_6_4_5};
  static const ARKODE_ERKTableID paired[] = {
      ARKODE_ARK324L2SA_ERK_4_2_3, ARKODE_ARK436L2SA_ERK_6_3_4, ARKODE_ARK548L2SA_ERK_8_4_5};
  switch (scheme.method) {
  case SAPPHIRE_METHOD_FORWARD_EULER:
    return euler_table(0);
  case SAPPHIRE_METHOD_RK4:
    return rk4_table();
  case SAPPHIRE_METHOD_IMEX:
    return ARKodeButcherTable_LoadERK(paired[scheme.order - 3]);
  default:
    return ARKodeButcherTable_LoadERK(plain[scheme.order - 3]);
  }
}

/* All stages of a table share one diagonal value, so one factorisation serves a whole step. */
static ARKodeButcherTable implicit_table(sph_scheme scheme) {
  static const ARKODE_DIRKTableID l_stable[] = {
      ARKODE_ARK324L2SA_DIRK_4_2_3, ARKODE_ARK436L2SA_DIRK_6_3_4, ARKODE_ARK548L2SA_DIRK_8_4_5};
  switch (scheme.method) {
  case SAPPHIRE_METHOD_BACKWARD_EULER:
    return euler_table(1);
  case SAPPHIRE_METHOD_THETA:
    return theta_table(scheme.theta);
  default:
    return ARKodeButcherTable_LoadDIRK(l_stable[scheme.order - 3]);
  }
}

sapphire_status sph_tables_create(sph_scheme scheme, sph_tables *tables) {
  const bool solves = sph_scheme_solves(scheme);
  const bool evaluates = !solves || scheme.method == SAPPHIRE_METHOD_IMEX;
  *tables = (sph_tables){evaluates ? explicit_table(scheme) : NULL,
                         solves ? implicit_table(scheme) : NULL};
  if ((evaluates && !tables->explicit_table) || (solves && !tables->implicit_table))
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY, "out of memory for a Butcher table; free some");
  return SAPPHIRE_OK;
}

void sph_tables_free(sph_tables *tables) {
  ARKodeButcherTable_Free(tables->explicit_table);
  ARKodeButcherTable_Free(tables->implicit_table);
}

/* What one step does to y' = lambda y, for z = step * lambda. */
static double amplification(ARKodeButcherTable table, double complex z) {
  double complex stages[table->stages];
  double complex result = 1;
  for (int i = 0; i < table->stages; i++) {
    stages[i] = 1;
    for (int j = 0; j < i; j++)
      stages[i] += z * table->A[i][j] * stages[j];
    result += z * table->b[i] * stages[i];
  }
  return cabs(result);
}

/* The radius of the largest left half disc on which the table is stable. Fifth-order tables miss
 * the imaginary axis by about their own truncation error, which `slack` lets pass. */
static double half_disc_radius(ARKodeButcherTable table) {
  const double slack = table->q < 5 ? 1e-12 : 1e-3;
  const int angles = 18;
  double stable = 0;
  double unstable = 4;
  for (int halving = 0; halving < 12; halving++) {
    const double radius = (stable + unstable) / 2;
    double largest = 0;
    for (int i = 0; i <= angles; i++)
      largest =
          sph_max(largest,
                  amplification(table, radius * cexp(I * (SPH_PI / 2 * (1 + (double)i / angles)))));
    *(largest <= 1 + slack ? &stable : &unstable) = radius;
  }
  return stable;
}

double sph_tables_reach(sph_scheme scheme, const sph_tables *tables) {
  if (sph_scheme_amplifies(scheme))
    return 2 / (1 - 2 * scheme.theta); /* along the real axis */
  if (scheme.method == SAPPHIRE_METHOD_RK4)
    return SPH_RK4_REACH;
  return tables->explicit_table ? half_disc_radius(tables->explicit_table) : INFINITY;
}
