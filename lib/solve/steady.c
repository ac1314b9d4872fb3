#include "base/pages.h"
#include "operator/apply.h"
#include "operator/blocks.h"
#include "solve/linear.h"
#include "space/limiter.h"

#include <sapphire/solve.h>

/* Whether a stiff reaction removes particles. */
static bool particles_escape(const sph_reactions *reactions) {
  for (int i = 0; i < reactions->decay_count; i++)
    if (reactions->decays[i]->part == SPH_STIFF &&
        *(const double *)reactions->decays[i]->tables[SPH_L_WEIGHTS].data > 0)
      return true;
  return false;
}

/* Unless some face fixes what enters, or particles escape, a solution without a source can be added
 * to any other. A flow along p that only carries particles out leaves no such freedom either. */
static sapphire_status check_anchored(const sph_operator *op) {
  const sph_axis *const axes = op->dg->mesh->axes;
  const int64_t slabs = op->dg->grid.axes[SPH_P].cells;
  SPH_SCOPED bool *crossings = NULL;
  SPH_TRY(SPH_ALLOCATE(crossings, 2 * (slabs + 1)));
  bool *const ways[2] = {crossings, crossings + slabs + 1};
  sph_operator_find_crossings(op, ways);
  bool facts[3] = {particles_escape(&op->reactions), ways[SPH_UPPER][0] || ways[SPH_LOWER][slabs],
                   ways[SPH_LOWER][0] || ways[SPH_UPPER][slabs]};
  for (int side = 0; side < 2; side++) {
    for (int a = 0; a < op->dg->grid.dimensions; a++)
      facts[0] |= sph_operator_has(op, SPH_STREAMING) && sph_is_given(axes[a].boundary[side]);
    facts[0] |= sph_is_given(axes[SPH_P].boundary[side]) && ways[side][side * slabs];
  }
  SPH_TRY(sph_team_any_each(op->dg->team, 3, facts));
  const bool anchored = facts[0] || (facts[1] && !facts[2]);
  if (!anchored)
    return SPH_FAIL(SAPPHIRE_ERROR_SINGULAR,
                    "the steady problem has no unique solution, since no boundary fixes what "
                    "enters; make a face zero inflow or given inflow, or advance in time instead");
  return SAPPHIRE_OK;
}

static sapphire_status solve_steady(sapphire_state *state, double tolerance, int64_t *iterations) {
  SPH_TRY(sph_solution_check_idle(&state->solution));
  SPH_REQUIRE(tolerance == 0 || (tolerance >= 1e-14 && tolerance < 1),
              "tolerance = %g must lie between 1e-14 and 1, or be 0 for the default", tolerance);
  __attribute__((cleanup(sph_operator_free)))
  sph_operator op = {.dg = state->dg, .background.frozen = true};
  __attribute__((cleanup(sph_linear_free))) sph_linear linear = {0};
  sph_demand demand = {{1, false, true}, SPH_STEADY_VECTORS, true};
  SPH_TRY(sph_linear_budget(&linear, &op, demand));
  SPH_TRY(sph_operator_fit(&op, state->solution.time, &(sph_selection){0}));
  demand.shape = sph_shape_of(&op);
  SPH_TRY(sph_linear_budget(&linear, &op, demand));
  SPH_TRY(sph_operator_update(&op, state->solution.time));
  SPH_TRY(check_anchored(&op));
  SPH_SCOPED double *forcing = NULL;
  SPH_SCOPED double *solution = NULL;
  SPH_TRY(SPH_ALLOCATE(forcing, sph_operator_extent(&op).size));
  SPH_TRY(SPH_ALLOCATE(solution, sph_operator_extent(&op).size));
  sph_map_pages(forcing, sph_operator_extent(&op).size);
  sph_map_pages(solution, sph_operator_extent(&op).size);
  SPH_TRY(
      sph_operator_apply(&op, &(sph_request){SPH_TRANSPORT | SPH_FORCING, 0, solution, forcing}));
  SPH_TRY(
      sph_linear_solve(&linear, &(sph_linear_system){.op = &op,
                                                     .factor = 1,
                                                     .b = forcing,
                                                     .tolerance = tolerance > 0 ? tolerance : 1e-8,
                                                     .x = solution}));
  if (iterations)
    *iterations = linear.sweeps;
  if (state->dg->limits)
    SPH_TRY(sph_limit_values(state->dg, sph_operator_modes(&op), solution));
  return sph_state_adopt(state, &op.system.plan.selection, &solution);
}

sapphire_status sapphire_state_solve_steady(sapphire_state *state, double tolerance,
                                            int64_t *iterations) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, solve_steady(state, tolerance, iterations));
}
