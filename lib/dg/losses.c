/* Which way radiation reaction and the user's gain carry particles through each face along p. */
#include "dg/background.h"

static void scan_face(const sph_samples *gain, const sph_grid *grid, int64_t face, bool flows[2]) {
  const int side = face == grid->axes[SPH_P].cells;
  const int64_t batches = gain->batch_stride ? grid->slab_batches : 1;
  for (int64_t batch = 0; batch < batches; batch++) {
    const double *const rates = sph_samples_level(gain, 0, batch, face - side, side);
    for (int i = 0; rates && i < grid->level_nodes * grid->lanes; i++) {
      flows[0] |= rates[i] > 0;
      flows[1] |= rates[i] < 0;
    }
  }
}

sapphire_status sph_losses_update(sph_background *background, const sapphire_dg *dg) {
  sph_losses *const losses = &background->losses;
  const int64_t faces = dg->grid.axes[SPH_P].cells + 1;
  if (losses->version == background->versions.matrix)
    return SAPPHIRE_OK;
  for (int way = 0; way < 2; way++)
    if (!losses->flows[way])
      SPH_TRY(SPH_ALLOCATE(losses->flows[way], faces));
  losses->radiates =
      dg->model->terms[SAPPHIRE_TERM_RADIATION] && !sph_samples_are_zero(&background->magnetic);
  losses->gains =
      !sph_samples_are_zero(&background->gain) || !sph_samples_are_zero(&background->face_gain);
  for (int64_t face = 0; face < faces; face++) {
    bool flows[2] = {false, losses->radiates};
    if (losses->gains)
      scan_face(&background->face_gain, &dg->grid, face, flows);
    for (int way = 0; way < 2; way++)
      losses->flows[way][face] = flows[way];
  }
  losses->version = background->versions.matrix;
  return SAPPHIRE_OK;
}
