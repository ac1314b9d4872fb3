/* Fields can be sampled anew on any mesh, so they are refined for until they pass. A state is only
 * known on its own mesh, so the widths that it wants are found once. */
#include "adapt/fit.h"

#include "adapt/defects.h"
#include "adapt/widths.h"
#include "base/numeric.h"
#include "expansion/modes.h"
#include "space/nodal.h"

#include <inttypes.h>

enum { FREE_ROUNDS = 8, MOST_ROUNDS = 12 };

static const double most_growth = 4;

typedef struct wishes {
  const sapphire_dg *dg;
  sph_layout axes[SPH_AXES]; /* without widths for an axis that stays as it is */
} wishes;

static void free_wishes(wishes *w) {
  for (int a = 0; a < SPH_AXES; a++) {
    sph_free(w->axes[a].widths);
    sph_free(w->axes[a].anchors);
  }
}

static bool differs_among_ranks(sph_team *team, const sph_gridded *gridded) {
  double corner[6];
  for (int a = 0; a < 3; a++) {
    corner[a] = gridded->points[a][0];
    corner[3 + a] = -corner[a];
  }
  sph_team_max_each(team, 6, corner);
  return corner[0] != -corner[3] || corner[1] != -corner[4] || corner[2] != -corner[5];
}

/* Unlike a table, a host's arrays cover only the rank's present box. */
static sapphire_status check_boxes_may_move(const sapphire_dg *dg) {
  for (int id = 0; id < SPH_FIELDS; id++) {
    const sph_field *const field = &dg->model->fields[id];
    SPH_REQUIRE(field->origin != SPH_GRIDDED || !differs_among_ranks(dg->team, field->gridded),
                "%s comes from a host's arrays, which stay on their ranks; fix the spatial axes "
                "with sapphire_adapter_set_axis",
                field->kind->name);
  }
  return sph_team_status(dg->team);
}

/* A shock keeps its edge, and a pin of the injection gets one. */
static sapphire_status find_anchors(const sapphire_dg *dg, const sph_breaks *breaks, int a,
                                    sph_layout *layout) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  const sph_pin *const pin = &breaks->pins[a];
  SPH_TRY(SPH_ALLOCATE(layout->anchors, axis->cells));
  for (int64_t i = 0; i < axis->cells; i++) {
    if (i > 0 && sph_is_shock(breaks, a, i))
      layout->anchors[layout->anchor_count++] = axis->edges[i];
    else if (i > 0 && pin->edge == i)
      layout->anchors[layout->anchor_count++] = dg->model->injection_point[a];
    if (pin->pinned && pin->edge < 0 && pin->cell == i)
      layout->anchors[layout->anchor_count++] = dg->model->injection_point[a];
  }
  return SAPPHIRE_OK;
}

static sapphire_status make_wishes(const sph_estimate *estimate, const sapphire_adapter *rules,
                                   double t, double growth, wishes *w) {
  w->dg = estimate->dg;
  SPH_SCOPED_BREAKS sph_breaks breaks = {0};
  SPH_TRY(sph_breaks_find(w->dg, t, &breaks));
  for (int a = 0; a < SPH_AXES; a++) {
    if (rules->fixed[a])
      continue;
    if (a < SPH_P)
      SPH_TRY(check_boxes_may_move(w->dg));
    const sph_axis *const axis = &w->dg->mesh->axes[a];
    SPH_TRY(find_anchors(w->dg, &breaks, a, &w->axes[a]));
    SPH_TRY(SPH_ALLOCATE(w->axes[a].widths, axis->cells));
    sph_widths_from_errors(axis, estimate->resolution.errors[a], SPH_CELL_TARGET * rules->tolerance,
                           w->dg->basis.count, growth, rules->finest[a], w->axes[a].widths);
  }
  return SAPPHIRE_OK;
}

typedef struct draft {
  sapphire_mesh *mesh;
  double cells;
  bool can_shrink;
} draft;

static void free_draft(draft *d) {
  sapphire_mesh_destroy(d->mesh);
  *d = (draft){0};
}

/* The user's boxes are ranges of the old cells, so they go once those change. */
static sapphire_status make_axes(const wishes *w, double stretch, const int64_t fewest[3],
                                 draft *d) {
  free_draft(d);
  SPH_TRY(sph_mesh_copy(w->dg->mesh, &d->mesh));
  d->cells = 1;
  for (int a = 0; a < SPH_AXES; a++) {
    sph_axis *const axis = &d->mesh->axes[a];
    if (w->axes[a].widths) {
      const int64_t least = a < SPH_P ? fewest[a] : 1;
      sph_axis made = {0};
      SPH_TRY(sph_widths_make_axis(&w->dg->mesh->axes[a], &w->axes[a], stretch, least, &made));
      sph_free(axis->edges);
      *axis = made;
      d->can_shrink |= made.cells > least + w->axes[a].anchor_count;
      if (a < SPH_P)
        d->mesh->box = (sph_box){0};
    }
    d->cells *= (double)sph_imax(axis->cells, 1);
  }
  return SAPPHIRE_OK;
}

static bool has_a_box_for_each_rank(const sapphire_mesh *mesh) {
  const int ranks = sph_team_size(mesh->team);
  const sph_box space = sph_mesh_space(mesh);
  for (int x = 1; x <= ranks && x <= space.end[0]; x++)
    for (int y = 1; ranks % x == 0 && y <= ranks / x && y <= space.end[1]; y++)
      if (ranks / x % y == 0 && ranks / x / y <= space.end[2])
        return true;
  return false;
}

/* A mesh that is too coarse for the ranks gets enough cells for their present grid. */
static sapphire_status make_mesh(const wishes *w, double stretch, draft *d) {
  SPH_TRY(make_axes(w, stretch, (const int64_t[]){1, 1, 1}, d));
  return has_a_box_for_each_rank(d->mesh) ? SAPPHIRE_OK
                                          : make_axes(w, stretch, w->dg->partition.parts.end, d);
}

static sapphire_status grant(const wishes *w, const sapphire_adapter *rules, int lmax, sph_fit *fit,
                             sapphire_dg **dg) {
  __attribute__((cleanup(free_draft))) draft d = {0};
  const double room = (double)rules->max_unknowns / w->dg->grid.nodes / sph_mode_count(lmax);
  double stretch = 1;
  SPH_TRY(make_mesh(w, stretch, &d));
  fit->crowded = d.cells > room;
  while (d.cells > room) {
    SPH_REQUIRE(d.can_shrink,
                "the coarsest mesh with lmax = %d has more than the %" PRId64
                " unknowns allowed; allow more",
                lmax, rules->max_unknowns);
    stretch *= sph_max(1.01, pow(d.cells / room, 1.0 / SPH_AXES));
    SPH_TRY(make_mesh(w, stretch, &d));
  }
  sph_drop_dg(dg);
  return sph_dg_create_like(w->dg, d.mesh, lmax, dg);
}

/* Replaces `*dg` by one that suits the state's wishes and the defects found on it. */
static sapphire_status refit(const wishes *state, const sph_estimate *fields,
                             const sapphire_adapter *rules, double growth, sph_fit *fit,
                             sapphire_dg **dg) {
  __attribute__((cleanup(free_wishes))) wishes w = {0};
  SPH_TRY(make_wishes(fields, rules, fit->time, growth, &w));
  for (int a = 0; a < SPH_AXES; a++)
    if (w.axes[a].widths)
      sph_widths_limit(&w.dg->mesh->axes[a], w.axes[a].widths, &state->dg->mesh->axes[a],
                       state->axes[a].widths);
  return grant(&w, rules, w.dg->lmax, fit, dg);
}

sapphire_status sph_fit_dg(const sph_estimate *estimate, const sapphire_adapter *rules,
                           sph_fit *fit, sapphire_dg **dg) {
  const double margin = 0.7; /* so that the fields still pass between the times sampled */
  __attribute__((cleanup(free_wishes))) wishes state = {0};
  SPH_SCOPED_ESTIMATE sph_estimate fields = {0};
  const bool may_coarsen = estimate->has_values && !fit->refine_only;
  SPH_TRY(make_wishes(estimate, rules, fit->time, may_coarsen ? most_growth : 1, &state));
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

static sapphire_status adapt(const sapphire_adapter *adapter, const sapphire_state *state,
                             sapphire_state **carried) {
  const sapphire_adapter rules = sph_adapter_for(adapter, state->dg, NULL);
  sph_fit fit = {.time = state->solution.time, .span = rules.look_ahead};
  SPH_SCOPED_ESTIMATE sph_estimate estimate = {0};
  SPH_SCOPED_DG sapphire_dg *dg = NULL;
  SPH_TRY(sph_estimate_of(&estimate, state, fit.span));
  SPH_TRY(sph_fit_dg(&estimate, &rules, &fit, &dg));
  return sph_carry_state(state, dg, carried);
}

sapphire_status sapphire_adapter_adapt(const sapphire_adapter *adapter, const sapphire_state *state,
                                       sapphire_state **adapted) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(adapted);
  *adapted = NULL;
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE_HANDLE(state);
  SPH_SCOPED_STATE sapphire_state *carried = NULL;
  SPH_TRY(SPH_TOGETHER(state->dg->team, adapt(adapter, state, &carried)));
  sph_move_state(adapted, &carried);
  return SAPPHIRE_OK;
}
