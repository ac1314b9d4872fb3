#include "space/selection.h"

#include "expansion/modes.h"

sapphire_status sph_selection_create(int lmax, const bool *wanted, sph_selection *selection) {
  *selection = (sph_selection){0};
  SPH_TRY(SPH_ALLOCATE(selection->modes, sph_mode_count(lmax)));
  SPH_TRY(SPH_ALLOCATE(selection->slots, sph_mode_count(lmax + 1)));
  for (int mode = 0; mode < sph_mode_count(lmax + 1); mode++)
    selection->slots[mode] = -1;
  for (int l = 0; l <= lmax; l++)
    for (int i = 0; i <= 2 * l; i++) {
      const int mode = sph_mode_index((sph_mode){l, (i + 1) / 2, i > 0 && i % 2 == 0});
      if (wanted && !wanted[mode])
        continue;
      selection->slots[mode] = selection->count;
      selection->modes[selection->count++] = mode;
    }
  return SAPPHIRE_OK;
}

sapphire_status sph_selection_copy(int lmax, const sph_selection *source, sph_selection *copy) {
  SPH_SCOPED bool *wanted = NULL;
  SPH_TRY(SPH_ALLOCATE(wanted, sph_mode_count(lmax)));
  for (int slot = 0; slot < source->count; slot++)
    if (source->modes[slot] < sph_mode_count(lmax))
      wanted[source->modes[slot]] = true;
  return sph_selection_create(lmax, wanted, copy);
}

void sph_selection_free(sph_selection *selection) {
  sph_free(selection->modes);
  sph_free(selection->slots);
  *selection = (sph_selection){0};
}

bool sph_selection_includes(const sph_selection *selection, const sph_selection *part) {
  for (int slot = 0; slot < part->count; slot++)
    if (!selection->slots || selection->slots[part->modes[slot]] < 0)
      return false;
  return true;
}
