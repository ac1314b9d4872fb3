#include "analysis/budget.h"

#include "forms/block.h"

static sapphire_status share(sph_team *team, sph_budget *budget) {
  budget->injection = sph_team_sum(team, budget->injection);
  budget->escape = sph_team_sum(team, budget->escape);
  budget->creation = sph_team_sum(team, budget->creation);
  for (int a = 0; a < SPH_AXES; a++) {
    sph_team_sum_each(team, 2, budget->outflow[a]);
    for (int side = 0; side < 2; side++)
      sph_worst_share(team, &budget->leakiest[a][side]);
  }
  return sph_team_status(team);
}

static void add_cell(const sph_operator *op, const sph_visit *at, const double *values,
                     double *squares, sph_budget *budget) {
  const sph_cell cell = sph_cell_at(&op->system, at->cell, squares);
  sph_tally tally = {0};
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (p->form->tally)
      p->form->tally(p, &cell, values, &tally);
  budget->injection += SPH_SQRT_4PI * tally.injection;
  budget->escape += SPH_SQRT_4PI * tally.escape;
  budget->creation += SPH_SQRT_4PI * tally.creation;
  for (int face = 0; face < 2 * SPH_AXES; face++) {
    const double rate = SPH_SQRT_4PI * tally.outflow[face / 2][face % 2];
    budget->outflow[face / 2][face % 2] += rate;
    if (rate != 0)
      sph_worst_keep(&budget->leakiest[face / 2][face % 2], rate, at->number);
  }
}

sapphire_status sph_budget_find(const sapphire_state *state, const sph_operator *op,
                                sph_budget *budget) {
  const int64_t modes = sph_operator_modes(op);
  SPH_SCOPED double *squares = NULL;
  SPH_SCOPED double *widened = NULL;
  SPH_TRY(SPH_ALLOCATE(squares, 2 * modes * modes));
  if (modes > state->selection.count) {
    SPH_TRY(SPH_ALLOCATE(widened, sph_operator_extent(op).size));
    sph_state_spread(state, &op->system.plan.selection, widened);
  }
  for (int64_t number = 0; number < state->dg->grid.cells; number++) {
    const sph_visit at = sph_visit_cell(state->dg, number);
    add_cell(op, &at, widened ? widened : state->solution.values, squares, budget);
  }
  return share(state->dg->team, budget);
}
