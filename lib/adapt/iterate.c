/* States that can be made anew on any discretisation: make one, adapt to it, and repeat. */
#include "adapt/defects.h"
#include "adapt/fit.h"

#include <sapphire/solve.h>

/* Once a state passes, a few more rounds may find a smaller one that does. */
enum { FREE_ROUNDS = 10, MOST_ROUNDS = 20, MOST_CROWDED_ROUNDS = 4, THRIFTY_ROUNDS = 3 };

static const double worthwhile_shrinking = 0.9;

typedef struct iteration {
  sapphire_adapter rules;
  const sph_field *data; /* to project, or NULL for the steady state */
  sph_fit fit;
  sapphire_dg *dg; /* to try next */
  sph_estimate estimate;
  sapphire_state *best;
  int64_t rounds;
} iteration;

static void free_iteration(iteration *it) {
  sph_drop_dg(&it->dg);
  sph_estimate_free(&it->estimate);
  sph_drop_state(&it->best);
}

static sapphire_status fill(const iteration *it, sapphire_state *state) {
  state->solution.time = it->fit.time;
  if (it->data)
    return sapphire_state_project(state, it->data->function, it->data->user, it->data->flags);
  return sapphire_state_solve_steady(state, fmin(1e-8, 1e-3 * it->rules.tolerance), NULL);
}

static sapphire_status try_dg(iteration *it) {
  SPH_SCOPED_STATE sapphire_state *state = NULL;
  SPH_TRY(sph_state_create(it->dg, &state));
  SPH_TRY(fill(it, state));
  SPH_TRY(sph_estimate_of(&it->estimate, state, it->fit.span));
  if (!it->data)
    SPH_TRY(sph_estimate_check_source(&it->estimate));
  it->rounds++;
  if (sph_estimate_judge(&it->estimate, &it->rules).excess <= 1)
    sph_move_state(&it->best, &state);
  return SAPPHIRE_OK;
}

static sapphire_status find_best(iteration *it, sapphire_dg *first) {
  SPH_TRY(sph_estimate_begin(&it->estimate, first));
  SPH_TRY(
      sph_defects_add(first, it->fit.time, it->fit.span, false, it->estimate.resolution.errors));
  for (int crowded = 0, thrifty = 0; thrifty <= THRIFTY_ROUNDS; thrifty += it->best != NULL) {
    it->fit.refine_only = it->rounds >= FREE_ROUNDS;
    SPH_TRY(sph_fit_dg(&it->estimate, &it->rules, &it->fit, &it->dg));
    if (it->best &&
        (double)sph_unknowns(it->dg) > worthwhile_shrinking * (double)sph_unknowns(it->best->dg))
      break;
    SPH_TRY(try_dg(it));
    crowded += it->fit.crowded;
    if (!it->best && (it->rounds >= MOST_ROUNDS || crowded >= MOST_CROWDED_ROUNDS ||
                      sph_estimate_is_hopeless(&it->estimate, &it->rules)))
      return sph_estimate_give_up(&it->estimate, &it->rules, it->fit.time, it->fit.crowded);
  }
  return SAPPHIRE_OK;
}

static sapphire_status iterate(iteration *it, sapphire_state **state) {
  sapphire_dg *const first = (*state)->dg;
  SPH_TRY(SPH_TOGETHER(first->team, find_best(it, first)));
  sph_move_state(state, &it->best);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_project(const sapphire_adapter *adapter, sapphire_state **state,
                                         sapphire_field_fn function, void *user, unsigned flags) {
  SPH_ENTER();
  SPH_TRY(sph_adapter_check_call(adapter, state));
  SPH_REQUIRE_POINTER(function);
  sph_field data;
  SPH_TRY(sph_field_from_function(sph_distribution_kind(), function, user, flags, &data));
  __attribute__((cleanup(free_iteration)))
  iteration it = {.rules = sph_adapter_for(adapter, (*state)->dg, &data),
                  .data = &data,
                  .fit = {.time = (*state)->solution.time, .span = adapter->look_ahead}};
  return iterate(&it, state);
}

sapphire_status sapphire_adapter_solve_steady(const sapphire_adapter *adapter,
                                              sapphire_state **state, int64_t *solves) {
  SPH_ENTER();
  SPH_TRY(sph_adapter_check_call(adapter, state));
  __attribute__((cleanup(free_iteration)))
  iteration it = {.rules = sph_adapter_for(adapter, (*state)->dg, NULL),
                  .fit.time = (*state)->solution.time,
                  .estimate.is_steady = true};
  SPH_TRY(iterate(&it, state));
  if (solves)
    *solves = it.rounds;
  return SAPPHIRE_OK;
}
