/* Escape: R is the rate at which particles vanish. */
#include "forms/reaction.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return sph_given_field(dg, SAPPHIRE_FIELD_ESCAPE);
}

static sapphire_status list(sph_listing *listing) {
  const sph_samples *rate = NULL;
  SPH_TRY(sph_background_sample(listing->background, SAPPHIRE_FIELD_ESCAPE, SPH_AT_NODES, &rate));
  if (!sph_samples_are_zero(rate))
    sph_list(listing, sph_decay(SPH_STIFF, rate, NULL, NULL));
  return SAPPHIRE_OK;
}

const sph_term sph_escape_term = {is_on, list, NULL};
