#include "space/state.h"

#include "space/samples.h"

#include <string.h>

#define SCOPED_SELECTION __attribute__((cleanup(sph_selection_free)))

sapphire_status sph_state_adopt(sapphire_state *state, const sph_selection *selection,
                                double **values) {
  SCOPED_SELECTION sph_selection copy = {0};
  SPH_TRY(sph_selection_copy(state->dg->lmax, selection, &copy));
  SPH_TRY(sph_team_meet(state->dg->team));
  const sph_selection former_selection = state->selection;
  double *const former_values = state->solution.values;
  state->selection = copy;
  state->solution.values = *values;
  state->solution.size = sph_grid_plane_size(&state->dg->grid) * copy.count;
  copy = former_selection;
  *values = former_values;
  return SAPPHIRE_OK;
}

void sph_state_spread(const sapphire_state *source, const sph_selection *selection,
                      double *values) {
  const sph_grid *const grid = &source->dg->grid;
  const sph_selection *const own = &source->selection;
  if (selection->count == own->count) {
    (void)sph_vector_copy(sph_state_extent(source), source->solution.values, values);
    return;
  }
  sph_vector_zero(
      (sph_extent){sph_grid_plane_size(grid) * selection->count, source->dg->threads, NULL},
      values);
  for (int64_t node = 0; node < grid->batches * grid->nodes; node++)
    for (int slot = 0; slot < own->count; slot++)
      memcpy(values + (node * selection->count + selection->slots[own->modes[slot]]) * grid->lanes,
             source->solution.values + (node * own->count + slot) * grid->lanes,
             (size_t)grid->lanes * sizeof *values);
}

sapphire_status sph_state_widen(sapphire_state *state, const sph_selection *selection) {
  if (selection->count == state->selection.count)
    return SAPPHIRE_OK;
  SPH_SCOPED double *values = NULL;
  SPH_TRY(SPH_ALLOCATE(values, sph_grid_plane_size(&state->dg->grid) * selection->count));
  sph_state_spread(state, selection, values);
  return sph_state_adopt(state, selection, &values);
}

void sph_state_restore(sapphire_state *state, const sapphire_state *source) {
  sph_state_spread(source, &state->selection, state->solution.values);
  state->solution.time = source->solution.time;
}

sapphire_status sph_state_copy(sapphire_state *state, const sapphire_state *source) {
  if (state->selection.count != source->selection.count ||
      !sph_selection_includes(&state->selection, &source->selection)) {
    SPH_SCOPED double *values = NULL;
    SPH_TRY(SPH_ALLOCATE(values, source->solution.size));
    SPH_TRY(sph_state_adopt(state, &source->selection, &values));
  }
  sph_state_restore(state, source);
  return SAPPHIRE_OK;
}

/* An absent field gives f = 0. The isotropic mode is always stored. */
static sapphire_status project(sapphire_state *state, const sph_field *field) {
  const sapphire_dg *const dg = state->dg;
  SPH_TRY(sph_dg_check_storage(dg, 1));
  const double momentum = sph_fixed_momentum(dg->model);
  const sph_sampling sampling = {sph_grid_points(&dg->grid, &momentum), state->solution.time,
                                 dg->modes, dg->threads};
  __attribute__((cleanup(sph_samples_free))) sph_samples samples = {0};
  bool changed = false;
  SPH_TRY(sph_samples_update(&samples, field, &sampling, &changed));
  SPH_SCOPED bool *wanted = NULL;
  SPH_TRY(SPH_ALLOCATE(wanted, dg->modes));
  for (int mode = 0; mode < dg->modes; mode++)
    wanted[mode] = mode == 0 || sph_samples_has(&samples, mode);
  SPH_TRY(sph_team_any_each(dg->team, dg->modes, wanted));
  SCOPED_SELECTION sph_selection selection = {0};
  SPH_TRY(sph_selection_create(dg->lmax, wanted, &selection));
  SPH_TRY(sph_dg_check_storage(dg, selection.count));
  SPH_SCOPED double *values = NULL;
  SPH_TRY(SPH_ALLOCATE(values, sph_grid_plane_size(&dg->grid) * selection.count));
  if (changed)
    sph_samples_interleave(&samples, &sampling.points, &selection, dg->scaling, values);
  return sph_state_adopt(state, &selection, &values);
}

static sapphire_status create(sapphire_dg *dg, sapphire_state **state) {
  SPH_TRY(SPH_ALLOCATE(*state, 1));
  sph_retain(&dg->references);
  __atomic_add_fetch(&dg->states, 1, __ATOMIC_RELAXED);
  (*state)->dg = dg;
  return project(*state, NULL);
}

sapphire_status sph_state_create(sapphire_dg *dg, sapphire_state **state) {
  const sapphire_status status = sph_team_conclude(dg->team, create(dg, state));
  if (status != SAPPHIRE_OK) {
    sapphire_state_destroy(*state);
    *state = NULL;
  }
  return status;
}

sapphire_status sapphire_state_create(sapphire_dg *dg, sapphire_state **state) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(state);
  *state = NULL;
  SPH_REQUIRE_HANDLE(dg);
  sph_team_resume(dg->team);
  return sph_state_create(dg, state);
}

void sapphire_state_destroy(sapphire_state *state) {
  if (!state || !sph_release(&state->references))
    return;
  sph_selection_free(&state->selection);
  sph_free(state->solution.values);
  __atomic_sub_fetch(&state->dg->states, 1, __ATOMIC_RELAXED);
  sapphire_dg_destroy(state->dg);
  sph_free(state);
}

static sapphire_status check_changeable(const sapphire_state *state) {
  SPH_REQUIRE_HANDLE(state);
  return sph_solution_check_idle(&state->solution);
}

sapphire_status sapphire_state_project(sapphire_state *state, sapphire_field_fn function,
                                       void *user, unsigned flags) {
  SPH_ENTER();
  SPH_TRY(check_changeable(state));
  SPH_REQUIRE_POINTER(function);
  sph_field field;
  SPH_TRY(sph_field_from_function(sph_distribution_kind(), function, user, flags, &field));
  return SPH_TOGETHER(state->dg->team, project(state, &field));
}

sapphire_status sapphire_state_project_directional(sapphire_state *state,
                                                   sapphire_directional_fn function, void *user,
                                                   unsigned flags) {
  SPH_ENTER();
  SPH_TRY(check_changeable(state));
  SPH_REQUIRE_POINTER(function);
  sph_field field;
  SPH_TRY(sph_field_from_directional(sph_distribution_kind(), function, user, flags, &field));
  return SPH_TOGETHER(state->dg->team, project(state, &field));
}

sapphire_status sapphire_state_copy(sapphire_state *state, const sapphire_state *source) {
  SPH_ENTER();
  SPH_TRY(check_changeable(state));
  SPH_REQUIRE_HANDLE(source);
  SPH_REQUIRE(state->dg == source->dg, "the two states must come from the same sapphire_dg");
  return SPH_TOGETHER(state->dg->team, sph_state_copy(state, source));
}

sapphire_status sapphire_state_get_dg(const sapphire_state *state, sapphire_dg **dg) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(dg);
  *dg = state->dg;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_set_time(sapphire_state *state, double t) {
  SPH_ENTER();
  SPH_TRY(check_changeable(state));
  SPH_REQUIRE(isfinite(t), "t = %g must be finite", t);
  state->solution.time = t;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_get_time(const sapphire_state *state, double *t) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(t);
  *t = state->solution.time;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_get_active_modes(const sapphire_state *state, int64_t *modes) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(modes);
  *modes = state->selection.count;
  return SAPPHIRE_OK;
}
