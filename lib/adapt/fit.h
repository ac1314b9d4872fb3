/* The discretisation that an estimate calls for. */
#pragma once

#include "adapt/estimate.h"

typedef struct sph_fit {
  double time, span; /* over which the fields must be resolved */
  bool refine_only;  /* which ends any cycle of coarsening and refining */
  bool crowded;      /* receives whether the limit on unknowns made the cells wider */
} sph_fit;

/* On failure `*dg` is for the caller to destroy. */
sapphire_status sph_fit_dg(const sph_estimate *estimate, const sapphire_adapter *rules,
                           sph_fit *fit, sapphire_dg **dg);

/* Creates a state on `dg` with the source's particles; likewise for the caller to destroy. */
sapphire_status sph_carry_state(const sapphire_state *source, sapphire_dg *dg,
                                sapphire_state **state);
