/* The correction of the time derivative: M = 1 + V U_a A^a. */
#include "forms/reaction.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_TIME_CORRECTION] &&
         sph_given_field(dg, SAPPHIRE_FIELD_VELOCITY);
}

static sapphire_status list(sph_listing *listing) {
  const sph_samples *velocity = NULL;
  SPH_TRY(
      sph_background_sample(listing->background, SAPPHIRE_FIELD_VELOCITY, SPH_AT_NODES, &velocity));
  if (!sph_samples_are_zero(velocity))
    sph_list(listing, sph_inertia(velocity, sph_speed));
  return SAPPHIRE_OK;
}

const sph_term sph_time_correction_term = {is_on, list, NULL};
