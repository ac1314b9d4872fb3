/* The source s on the right of the equation. */
#include "forms/reaction.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_SOURCE] && sph_given_field(dg, SAPPHIRE_FIELD_SOURCE);
}

static sapphire_status list(sph_listing *listing) {
  const sph_samples *source = NULL;
  SPH_TRY(sph_background_sample(listing->background, SAPPHIRE_FIELD_SOURCE, SPH_AT_NODES, &source));
  if (!sph_samples_are_zero(source))
    sph_list(listing, sph_source(source));
  return SAPPHIRE_OK;
}

const sph_term sph_source_term = {is_on, list, NULL};
