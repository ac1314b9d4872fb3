/* The user's gain of momentum g = dp/dt: (1 / p^2) d(p^2 g f)/dp. */
#include "forms/drift.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return sph_given_field(dg, SAPPHIRE_FIELD_MOMENTUM_GAIN);
}

static sapphire_status list(sph_listing *listing) {
  SPH_TRY(sph_dg_require_momentum(listing->background->dg, "the momentum gain"));
  const sph_samples *gain[SPH_LOCATIONS];
  for (sph_location at = 0; at < SPH_LOCATIONS; at++)
    SPH_TRY(
        sph_background_sample(listing->background, SAPPHIRE_FIELD_MOMENTUM_GAIN, at, &gain[at]));
  if (!sph_samples_are_zero(gain[SPH_AT_NODES]) ||
      !sph_samples_are_zero(gain[SPH_ON_MOMENTUM_FACES]))
    sph_list(listing, sph_drift(gain[SPH_AT_NODES], gain[SPH_ON_MOMENTUM_FACES]));
  return SAPPHIRE_OK;
}

static bool moves_momentum(const sapphire_dg *dg, double *numbers) {
  const bool per_face = sph_field_has_momentum(&dg->model->fields[SAPPHIRE_FIELD_MOMENTUM_GAIN]);
  *numbers = per_face ? 2 * (double)dg->grid.axes[SPH_P].cells : 1;
  return true;
}

const sph_term sph_momentum_gain_term = {is_on, list, moves_momentum};
