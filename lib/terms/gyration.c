/* Gyration about B: R = -omega_a Omega^a, with omega = q B / (gamma m). */
#include "forms/reaction.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_ROTATION] && sph_given_field(dg, SAPPHIRE_FIELD_MAGNETIC);
}

static double factor(const sapphire_model *model, double p) {
  return -model->charge / sph_energy(model, p);
}

static sapphire_status list(sph_listing *listing) {
  const sph_samples *field = NULL;
  SPH_TRY(
      sph_background_sample(listing->background, SAPPHIRE_FIELD_MAGNETIC, SPH_AT_NODES, &field));
  if (!sph_samples_are_zero(field))
    sph_list(listing, sph_rotation(field, factor));
  return SAPPHIRE_OK;
}

const sph_term sph_gyration_term = {is_on, list, NULL};
