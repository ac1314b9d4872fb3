/* The handle of an adapter, which the files of this layer share. */
#pragma once

#include "space/state.h"

#include <sapphire/adapt.h>

struct sapphire_adapter {
  double tolerance;
  bool has_lmax_range, fixed_lmax; /* the latter is set by sph_adapter_for() */
  int lowest_lmax, highest_lmax;
  int64_t max_unknowns; /* or 0 for the default */
  bool fixed[SPH_AXES];
  double finest[SPH_AXES];
  double look_ahead;
  sapphire_stepping_fn stepping;
  void *stepping_user;
};

/* The settings for one call that starts from `dg`, with the defaults filled in. `data` is a
 * distribution that the call samples beside the model's, or NULL. */
sapphire_adapter sph_adapter_for(const sapphire_adapter *adapter, const sapphire_dg *dg,
                                 const sph_field *data);

/* Checks the arguments of a call that replaces a state. */
sapphire_status sph_adapter_check_call(const sapphire_adapter *adapter, sapphire_state **state);

/* On all ranks together. */
static inline int64_t sph_unknowns(const sapphire_dg *dg) {
  return (int64_t)sph_dg_cells(dg) * dg->grid.nodes * dg->modes;
}

static inline void sph_drop_state(sapphire_state **state) {
  sapphire_state_destroy(*state);
  *state = NULL;
}

static inline void sph_drop_dg(sapphire_dg **dg) {
  sapphire_dg_destroy(*dg);
  *dg = NULL;
}

/* Destroys `*target` and gives it what `*source` owned. */
static inline void sph_move_state(sapphire_state **target, sapphire_state **source) {
  sapphire_state_destroy(*target);
  *target = *source;
  *source = NULL;
}

#define SPH_SCOPED_STATE __attribute__((cleanup(sph_drop_state)))
#define SPH_SCOPED_DG __attribute__((cleanup(sph_drop_dg)))
