#include "analysis/envelope.h"

#include "base/numeric.h"
#include "ode/sizes.h"

/* A power law up to this steep is judged against itself; a cut-off, against this power law. A
 * scaling says that the spectrum may be steeper. */
static double steepest_index(const sapphire_dg *dg) {
  return sph_max(10, 2 * dg->scaling + 2);
}

static void find_peaks(const sapphire_state *state, double *peaks) {
  const int64_t slabs = state->dg->grid.axes[SPH_P].cells;
  sph_vector_peaks(sph_state_extent(state), slabs, state->solution.values, peaks);
}

/* ln p from the middle of one cell to the middle of the next. */
static double log_step(const sph_axis *axis, int64_t cell) {
  return log(sph_axis_point(axis, cell + 1, 0.5) / sph_axis_point(axis, cell, 0.5));
}

sapphire_status sph_envelope_create(const sapphire_state *state, double index, double **envelope,
                                    bool *empty) {
  const sapphire_dg *const dg = state->dg;
  const sph_axis *const axis = &dg->mesh->axes[SPH_P];
  const int64_t slabs = dg->grid.axes[SPH_P].cells;
  SPH_TRY(SPH_ALLOCATE(*envelope, slabs));
  double *const size = *envelope;
  find_peaks(state, size);
  SPH_TRY(sph_team_status(dg->team));
  double largest = 0;
  for (int64_t j = 0; j < slabs; j++)
    largest = sph_max(largest, size[j]);
  *empty = largest == 0;
  index = sph_max(index, steepest_index(dg));
  for (int64_t j = 1; j < slabs; j++)
    size[j] = sph_max(size[j], size[j - 1] * exp((dg->scaling - index) * log_step(axis, j - 1)));
  for (int64_t j = slabs - 2; j >= 0; j--)
    size[j] = sph_max(size[j], size[j + 1] * exp(-dg->scaling * log_step(axis, j)));
  for (int64_t j = 0; j < slabs; j++)
    size[j] = sph_max(size[j], SPH_SMALLEST_SIZE);
  return SAPPHIRE_OK;
}
