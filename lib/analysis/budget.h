/* The rates at which particles enter and leave, by the scheme's own fluxes. */
#pragma once

#include "analysis/cell.h"
#include "operator/operator.h"

typedef struct sph_budget {
  double injection, escape, creation, outflow[SPH_AXES][2]; /* sums */
  sph_worst leakiest[SPH_AXES][2];
} sph_budget;

/* Collective. The operator must be up to date, and include the state's modes. */
sapphire_status sph_budget_find(const sapphire_state *state, const sph_operator *op,
                                sph_budget *budget);
