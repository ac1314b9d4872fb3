#include "operator/idle.h"

bool sph_forcing_is_within(const sph_forcing *forcing, const sph_selection *selection) {
  for (int i = 0; i < forcing->count; i++)
    for (int mode = 0; mode < forcing->samples[i]->width; mode++)
      if (forcing->samples[i]->planes[mode] && selection->slots[mode] < 0)
        return false;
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

sapphire_status sph_reachable_modes(const sph_forcing *forcing, const sapphire_dg *dg,
                                    uint32_t active, const sph_selection *const given[2],
                                    sph_selection *reached) {
  SPH_SCOPED bool *marks = NULL;
  SPH_TRY(SPH_ALLOCATE(marks, dg->modes));
  marks[0] = true;
  for (int i = 0; i < 2; i++)
    for (int slot = 0; slot < given[i]->count; slot++)
      marks[given[i]->modes[slot]] = true;
  for (int i = 0; i < forcing->count; i++)
    for (int mode = 0; mode < dg->modes; mode++)
      marks[mode] |= sph_samples_has(forcing->samples[i], mode);
  SPH_TRY(sph_team_any_each(dg->team, dg->modes, marks));
  for (bool grew = true; grew;) {
    grew = false;
    for (int i = 0; i < dg->angular.count; i++)
      if (active >> i & 1)
        grew |= spread(&dg->angular.matrices[i], dg->modes, marks);
  }
  return sph_selection_create(dg->lmax, marks, reached);
}
