#include "dg/reach.h"

uint32_t sph_active_matrices(const sph_background *background, const sapphire_dg *dg) {
  const bool *const uses = background->drive.uses;
  uint32_t active = 0;
  for (int a = 0; a < 3; a++) {
    if ((background->advects && a < dg->grid.dimensions) ||
        (background->corrects_time && sph_samples_has(&background->velocity, a)))
      active |= 1U << (SPH_DIRECTION + a);
    if (background->gyrates && sph_samples_has(&background->magnetic, a))
      active |= 1U << (SPH_ROTATION + a);
    if (uses[SPH_ACCELERATION + a])
      active |= 1U << (SPH_DIRECTION + a) | 1U << (SPH_TURN + a);
  }
  for (int ab = 0; ab < 9; ab++)
    if (uses[SPH_GRADIENT + ab] ||
        (background->losses.radiates && sph_samples_has(&background->magnetic, ab / 3) &&
         sph_samples_has(&background->magnetic, ab % 3)))
      active |= 1U << (SPH_STRESS + ab) | 1U << (SPH_SHEAR + ab);
  return active;
}

uint32_t sph_active_on_any_rank(sph_team *team, uint32_t active) {
  bool bits[SPH_ANGULAR_MATRICES];
  for (int i = 0; i < SPH_ANGULAR_MATRICES; i++)
    bits[i] = active >> i & 1;
  (void)sph_team_any_each(team, SPH_ANGULAR_MATRICES, bits);
  for (int i = 0; i < SPH_ANGULAR_MATRICES; i++)
    active |= (uint32_t)bits[i] << i;
  return active;
}

enum { FORCINGS = 1 + 2 * SPH_AXES };

static const sph_samples *forcing(const sph_background *background, int i) {
  return i == 0 ? &background->source : &background->inflow[(i - 1) / 2][(i - 1) % 2];
}

bool sph_forcing_is_within(const sph_background *background, const sph_selection *selection) {
  for (int i = 0; i < FORCINGS; i++) {
    const sph_samples *const samples = forcing(background, i);
    for (int mode = 0; mode < samples->width; mode++)
      if (samples->planes[mode] && selection->slots[mode] < 0)
        return false;
  }
  return true;
}

static bool is_fed(const sph_sparse *matrix, int row, int modes, const bool *reached) {
  for (int64_t e = matrix->start[row]; e < matrix->start[row + 1]; e++)
    if (matrix->entries[e].column < modes && reached[matrix->entries[e].column])
      return true;
  return false;
}

/* Upwinding also couples back along every entry, so both directions count. */
static bool spread(const sph_sparse *matrix, int modes, bool *reached) {
  bool grew = false;
  for (int row = 0; row < modes; row++) {
    if (!reached[row] && is_fed(matrix, row, modes, reached))
      grew = reached[row] = true;
    for (int64_t e = matrix->start[row]; reached[row] && e < matrix->start[row + 1]; e++) {
      const int64_t column = matrix->entries[e].column;
      if (column < modes && !reached[column])
        grew = reached[column] = true;
    }
  }
  return grew;
}

sapphire_status sph_reachable_modes(const sph_background *background, const sapphire_dg *dg,
                                    uint32_t active, const sph_selection *const given[2],
                                    sph_selection *reached) {
  SPH_SCOPED bool *marks = NULL;
  SPH_TRY(SPH_ALLOCATE(marks, dg->modes));
  marks[0] = true;
  for (int i = 0; i < 2; i++)
    for (int slot = 0; slot < given[i]->count; slot++)
      marks[given[i]->modes[slot]] = true;
  for (int i = 0; i < FORCINGS; i++)
    for (int mode = 0; mode < dg->modes; mode++)
      marks[mode] |= sph_samples_has(forcing(background, i), mode);
  SPH_TRY(sph_team_any_each(dg->team, dg->modes, marks));
  for (bool grew = true; grew;) {
    grew = false;
    for (int i = 0; i < dg->angular.count; i++)
      if (active >> i & 1)
        grew |= spread(&dg->angular.matrices[i], dg->modes, marks);
  }
  return sph_selection_create(dg->lmax, marks, reached);
}
