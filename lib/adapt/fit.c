/* Fields can be sampled anew on any mesh, so they are refined for until they pass. A state is only
 * known on its own mesh, so the widths that it wants are found once. */
#include "adapt/fit.h"

#include "adapt/defects.h"
#include "adapt/widths.h"
#include "base/numeric.h"
#include "dg/dense.h"
#include "expansion/modes.h"

#include <inttypes.h>

enum { FREE_ROUNDS = 8, MOST_ROUNDS = 12 };

static const double most_growth = 4;

typedef struct wishes {
  const sapphire_dg *dg;
  double *widths[SPH_AXES]; /* NULL for an axis that stays as it is */
} wishes;

static void free_wishes(wishes *w) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(w->widths[a]);
}

static void drop_mesh(sapphire_mesh **mesh) {
  sapphire_mesh_destroy(*mesh);
  *mesh = NULL;
}

static sapphire_status make_wishes(const sph_estimate *estimate, const sapphire_adapter *rules,
                                   double growth, wishes *w) {
  w->dg = estimate->dg;
  for (int a = 0; a < SPH_AXES; a++) {
    if (rules->fixed[a])
      continue;
    const sph_axis *const axis = &w->dg->mesh->axes[a];
    SPH_TRY(SPH_ALLOCATE(w->widths[a], axis->cells));
    sph_widths_from_errors(axis, estimate->resolution.errors[a], SPH_CELL_TARGET * rules->tolerance,
                           w->dg->basis.count, growth, rules->finest[a], w->widths[a]);
  }
  return SAPPHIRE_OK;
}

/* `*cells` receives the number of cells, and `*free_cells` that along the axes that adapt. */
static sapphire_status make_mesh(const wishes *w, double stretch, sapphire_mesh **mesh,
                                 double *cells, double *free_cells) {
  drop_mesh(mesh);
  SPH_TRY(sph_mesh_copy(w->dg->mesh, mesh));
  *cells = *free_cells = 1;
  for (int a = 0; a < SPH_AXES; a++) {
    sph_axis *const axis = &(*mesh)->axes[a];
    if (w->widths[a]) {
      sph_axis made = {0};
      SPH_TRY(sph_widths_make_axis(&w->dg->mesh->axes[a], w->widths[a], stretch, &made));
      sph_free(axis->edges);
      *axis = made;
      *free_cells *= (double)made.cells;
    }
    *cells *= (double)sph_imax(axis->cells, 1);
  }
  return SAPPHIRE_OK;
}

static sapphire_status grant(const wishes *w, const sapphire_adapter *rules, int lmax, sph_fit *fit,
                             sapphire_dg **dg) {
  __attribute__((cleanup(drop_mesh))) sapphire_mesh *mesh = NULL;
  const double room = (double)rules->max_unknowns / w->dg->grid.nodes / sph_mode_count(lmax);
  double stretch = 1;
  double cells = 0;
  double free_cells = 0;
  SPH_TRY(make_mesh(w, stretch, &mesh, &cells, &free_cells));
  fit->crowded = cells > room;
  while (cells > room) {
    SPH_REQUIRE(free_cells > 1,
                "the coarsest mesh with lmax = %d has more than the %" PRId64
                " unknowns allowed; allow more",
                lmax, rules->max_unknowns);
    stretch *= sph_max(1.01, pow(cells / room, 1.0 / SPH_AXES));
    SPH_TRY(make_mesh(w, stretch, &mesh, &cells, &free_cells));
  }
  sph_drop_dg(dg);
  return sph_dg_create_like(w->dg, mesh, lmax, dg);
}

/* Replaces `*dg` by one that suits the state's wishes and the defects found on it. */
static sapphire_status refit(const wishes *state, const sph_estimate *fields,
                             const sapphire_adapter *rules, double growth, sph_fit *fit,
                             sapphire_dg **dg) {
  __attribute__((cleanup(free_wishes))) wishes w = {0};
  SPH_TRY(make_wishes(fields, rules, growth, &w));
  for (int a = 0; a < SPH_AXES; a++)
    if (w.widths[a])
      sph_widths_limit(&w.dg->mesh->axes[a], w.widths[a], &state->dg->mesh->axes[a],
                       state->widths[a]);
  return grant(&w, rules, w.dg->lmax, fit, dg);
}

sapphire_status sph_fit_dg(const sph_estimate *estimate, const sapphire_adapter *rules,
                           sph_fit *fit, sapphire_dg **dg) {
  const double margin = 0.7; /* so that the fields still pass between the times sampled */
  __attribute__((cleanup(free_wishes))) wishes state = {0};
  SPH_SCOPED_ESTIMATE sph_estimate fields = {0};
  const bool may_coarsen = estimate->has_values && !fit->refine_only;
  SPH_TRY(make_wishes(estimate, rules, may_coarsen ? most_growth : 1, &state));
  int lmax = sph_estimate_choose_lmax(estimate, rules);
  if (fit->refine_only)
    lmax = (int)sph_imax(lmax, estimate->dg->lmax);
  SPH_TRY(grant(&state, rules, lmax, fit, dg));
  for (int round = 0; round < MOST_ROUNDS; round++) {
    SPH_TRY(sph_estimate_begin(&fields, *dg));
    SPH_TRY(sph_defects_add(*dg, fit->time, fit->span, false, fields.resolution.errors));
    if (sph_estimate_judge(&fields, rules).excess <= margin || (fit->crowded && round > 0))
      break;
    SPH_TRY(refit(&state, &fields, rules, round < FREE_ROUNDS ? most_growth : 1, fit, dg));
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_carry_state(const sapphire_state *source, sapphire_dg *dg,
                                sapphire_state **state) {
  sph_drop_state(state);
  SPH_TRY(sph_state_create(dg, state));
  return dg == source->dg ? sph_state_copy(*state, source) : sph_state_transfer(*state, source);
}

sapphire_status sapphire_adapter_adapt(const sapphire_adapter *adapter, const sapphire_state *state,
                                       sapphire_state **adapted) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(adapted);
  *adapted = NULL;
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE_HANDLE(state);
  const sapphire_adapter rules = sph_adapter_for(adapter, state->dg, NULL);
  sph_fit fit = {.time = state->solution.time, .span = rules.look_ahead};
  SPH_SCOPED_ESTIMATE sph_estimate estimate = {0};
  SPH_SCOPED_DG sapphire_dg *dg = NULL;
  SPH_SCOPED_STATE sapphire_state *carried = NULL;
  SPH_TRY(sph_estimate_of(&estimate, state, fit.span));
  SPH_TRY(sph_fit_dg(&estimate, &rules, &fit, &dg));
  SPH_TRY(sph_carry_state(state, dg, &carried));
  sph_move_state(adapted, &carried);
  return SAPPHIRE_OK;
}
