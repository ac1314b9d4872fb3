/* Motion in space: (U_a + V A^a) df/dx_a. */
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_ADVECTION] && dg->grid.dimensions > 0;
}

static sapphire_status list(sph_listing *listing) {
  sph_background *const background = listing->background;
  const sph_samples *velocity = NULL;
  SPH_TRY(sph_background_flow(background, &velocity));
  for (int a = 0; a < background->dg->grid.dimensions; a++)
    sph_list(listing, sph_streaming(a, velocity, &background->flow.faces[a], sph_speed));
  return SAPPHIRE_OK;
}

const sph_term sph_advection_term = {is_on, list, NULL};
