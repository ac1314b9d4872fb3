#include "forms/plan.h"

#include "base/assert.h"
#include "expansion/modes.h"

static sapphire_status tabulate_modes(sph_plan *plan) {
  const int count = plan->selection.count;
  SPH_TRY(SPH_ALLOCATE(plan->l, count));
  for (int keeps = 0; keeps < SPH_KEEPS; keeps++)
    SPH_TRY(SPH_ALLOCATE(plan->kept[keeps], count));
  for (int slot = 0; slot < count; slot++) {
    const sph_mode mode = sph_mode_of(plan->selection.modes[slot]);
    plan->l[slot] = mode.l;
    plan->kept[SPH_KEEP_ALL][slot] = 1;
    plan->kept[SPH_KEEP_ISOTROPIC][slot] = mode.l == 0;
    for (int a = 0; a < SPH_AXES; a++)
      plan->kept[a][slot] = sph_mode_parity(mode, a);
  }
  SPH_ASSERT(plan->l[0] == 0);
  return SAPPHIRE_OK;
}

static sapphire_status tabulate_band(const sph_sparse *rotation, double **band) {
  const int64_t width = 2 * SPH_BAND + 1;
  SPH_TRY(SPH_ALLOCATE(*band, rotation->rows * width));
  for (int row = 0; row < rotation->rows; row++)
    for (int64_t e = rotation->start[row]; e < rotation->start[row + 1]; e++)
      (*band)[row * width + SPH_BAND + rotation->entries[e].column - row] =
          rotation->entries[e].value;
  return SAPPHIRE_OK;
}

/* Whether some tensor or vector component with this b acts. */
static bool differentiates_along(const sph_plan *plan, int b) {
  return sph_plan_uses(plan, SPH_TURN + b) || sph_plan_uses(plan, SPH_STRESS + b) ||
         sph_plan_uses(plan, SPH_STRESS + 3 + b) || sph_plan_uses(plan, SPH_STRESS + 6 + b);
}

/* Whether some tensor component with this a acts. */
static bool gathers_along(const sph_plan *plan, int a) {
  return (plan->active >> (SPH_STRESS + 3 * a) & 7) != 0;
}

/* `position` receives each mode's place among the wide ones, plus one; `modes` lists them. */
static void list_wide_modes(const sapphire_dg *dg, sph_plan *plan, int *modes, int *position) {
  int count = 0;
  for (; count < plan->selection.count; count++) {
    modes[count] = plan->selection.modes[count];
    position[modes[count]] = count + 1;
  }
  for (int b = 0; b < 3; b++) {
    const sph_sparse *const cosine = &dg->angular.matrices[SPH_DIRECTION + b];
    for (int slot = 0; differentiates_along(plan, b) && slot < plan->selection.count; slot++)
      for (int64_t e = cosine->start[modes[slot]]; e < cosine->start[modes[slot] + 1]; e++)
        if (!position[cosine->entries[e].column]) {
          modes[count] = (int)cosine->entries[e].column;
          position[cosine->entries[e].column] = ++count;
        }
  }
  plan->factors.wide = count;
}

static sapphire_status build_gradient(const sapphire_dg *dg, sph_plan *plan, const int *modes,
                                      int b) {
  sph_sparse *const gradient = &plan->factors.gradient[b];
  if (!differentiates_along(plan, b))
    return sph_sparse_create(plan->factors.wide, 0, gradient);
  SPH_TRY(sph_sparse_select(&dg->angular.matrices[SPH_DIRECTION + b], plan->factors.wide, modes,
                            plan->selection.slots, gradient));
  for (int row = 0; row < gradient->rows; row++)
    for (int64_t e = gradient->start[row]; e < gradient->start[row + 1]; e++) {
      const int64_t slot = gradient->entries[e].column;
      gradient->entries[e].column = 2 * slot + (sph_mode_of(modes[row]).l < plan->l[slot]);
    }
  return SAPPHIRE_OK;
}

static sapphire_status build_gather(const sapphire_dg *dg, sph_plan *plan, const int *position) {
  sph_factors *const factors = &plan->factors;
  const int64_t most_per_row = 10;
  SPH_TRY(sph_sparse_create(plan->selection.count, most_per_row * plan->selection.count,
                            &factors->gather));
  for (int slot = 0; slot < plan->selection.count; slot++) {
    const int mode = plan->selection.modes[slot];
    sph_sparse_begin_row(&factors->gather, slot);
    for (int a = 0; a < 3; a++) {
      const sph_sparse *const cosine = &dg->angular.matrices[SPH_DIRECTION + a];
      for (int64_t e = cosine->start[mode]; gathers_along(plan, a) && e < cosine->start[mode + 1];
           e++) {
        const int64_t wide = position[cosine->entries[e].column] - 1;
        if (wide >= 0)
          sph_sparse_append(&factors->gather, slot, factors->directions * wide + a,
                            cosine->entries[e].value);
      }
    }
  }
  return SAPPHIRE_OK;
}

static sapphire_status factor_forces(const sapphire_dg *dg, sph_plan *plan) {
  SPH_SCOPED int *modes = NULL;
  SPH_SCOPED int *position = NULL;
  SPH_TRY(SPH_ALLOCATE(modes, sph_mode_count(dg->lmax + 1)));
  SPH_TRY(SPH_ALLOCATE(position, sph_mode_count(dg->lmax + 1)));
  const bool sideways = differentiates_along(plan, 1) || differentiates_along(plan, 2) ||
                        gathers_along(plan, 1) || gathers_along(plan, 2);
  plan->factors.directions = sideways ? 3 : 1;
  list_wide_modes(dg, plan, modes, position);
  for (int b = 0; b < plan->factors.directions; b++)
    SPH_TRY(build_gradient(dg, plan, modes, b));
  return build_gather(dg, plan, position);
}

static sapphire_status find_momentum_blocks(sph_plan *plan) {
  const sph_sparse *matrices[SPH_ANGULAR_MATRICES];
  int count = 0;
  for (int a = 0; a < 3; a++)
    if (sph_plan_uses(plan, SPH_TURN + a))
      matrices[count++] = &plan->angular.matrices[SPH_DIRECTION + a];
  for (int ab = 0; ab < 9; ab++)
    if (sph_plan_uses(plan, SPH_STRESS + ab))
      matrices[count++] = &plan->angular.matrices[SPH_STRESS + ab];
  return sph_blocks_find(plan->selection.count, count, matrices, &plan->momentum_blocks);
}

sapphire_status sph_plan_create(const sapphire_dg *dg, const sph_selection *selection,
                                uint32_t active, sph_plan *plan) {
  *plan = (sph_plan){.active = active};
  SPH_TRY(sph_selection_copy(dg->lmax, selection, &plan->selection));
  SPH_TRY(sph_angular_select(&dg->angular, selection->count, selection->modes, selection->slots,
                             &plan->angular));
  SPH_TRY(tabulate_modes(plan));
  const sph_sparse *const matrices = plan->angular.matrices;
  for (int a = 0; a < 3; a++) {
    SPH_TRY(tabulate_band(&matrices[SPH_ROTATION + a], &plan->band[a]));
    if (a < dg->grid.dimensions)
      SPH_TRY(sph_eigensystem_create(&matrices[SPH_DIRECTION + a], &plan->waves[a]));
  }
  if (!dg->grid.axes[SPH_P].present)
    return SAPPHIRE_OK;
  SPH_TRY(factor_forces(dg, plan));
  return find_momentum_blocks(plan);
}

void sph_plan_free(sph_plan *plan) {
  sph_selection_free(&plan->selection);
  sph_angular_free(&plan->angular);
  sph_blocks_free(&plan->momentum_blocks);
  sph_sparse_free(&plan->factors.gather);
  for (int a = 0; a < 3; a++) {
    sph_eigensystem_free(&plan->waves[a]);
    sph_sparse_free(&plan->factors.gradient[a]);
    sph_free(plan->band[a]);
  }
  for (int keeps = 0; keeps < SPH_KEEPS; keeps++)
    sph_free(plan->kept[keeps]);
  sph_free(plan->l);
  *plan = (sph_plan){0};
}
