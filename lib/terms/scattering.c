/* Scattering in direction: R = nu C, where C is diagonal in l. */
#include "forms/reaction.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_COLLISION] &&
         sph_given_field(dg, SAPPHIRE_FIELD_SCATTERING);
}

static double weight(const sapphire_dg *dg, int l) {
  return sph_scattering_weight(dg->model, l);
}

static sapphire_status list(sph_listing *listing) {
  const sph_samples *nu = NULL;
  SPH_TRY(sph_background_sample(listing->background, SAPPHIRE_FIELD_SCATTERING, SPH_AT_NODES, &nu));
  if (!sph_samples_are_zero(nu))
    sph_list(listing, sph_decay(SPH_STIFF, nu, NULL, weight));
  return SAPPHIRE_OK;
}

const sph_term sph_scattering_term = {is_on, list, NULL};
