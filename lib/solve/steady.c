#include "dg/state.h"
#include "solve/linear.h"

#include <sapphire/solve.h>

static bool is_open(sapphire_boundary boundary) {
  return boundary == SAPPHIRE_BOUNDARY_ZERO_INFLOW || boundary == SAPPHIRE_BOUNDARY_INFLOW;
}

/* Losses that only carry particles out leave no freedom either. */
static bool losses_only_drain(const sph_operator *op) {
  const sph_losses *const losses = &op->background.losses;
  return sph_losses_act(losses) && !losses->flows[SPH_LOWER][0] &&
         !losses->flows[SPH_UPPER][op->dg->grid.axes[SPH_P].cells];
}

/* Unless some face fixes what enters, or particles escape, a multiple of one solution without a
 * source can be added to any other. */
static sapphire_status check_anchored(const sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  const sph_grid_axis *const momentum = &grid->axes[SPH_P];
  bool anchored = losses_only_drain(op) || !sph_samples_are_zero(&op->background.escape);
  for (int side = 0; side < 2; side++) {
    for (int a = 0; a < grid->dimensions; a++)
      anchored |= op->background.advects && is_open(grid->axes[a].boundary[side]);
    anchored |=
        is_open(momentum->boundary[side]) && sph_momentum_flows(op, side, side * momentum->cells);
  }
  if (!anchored)
    return SPH_FAIL(SAPPHIRE_ERROR_SINGULAR,
                    "the steady problem has no unique solution, since no boundary fixes what "
                    "enters; make a face zero inflow or given inflow, or advance in time instead");
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_solve_steady(sapphire_state *state, double tolerance,
                                            int64_t *iterations) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_TRY(sph_solution_check_idle(&state->solution));
  SPH_REQUIRE(tolerance == 0 || (tolerance >= 1e-14 && tolerance < 1),
              "tolerance = %g must lie between 1e-14 and 1, or be 0 for the default", tolerance);
  __attribute__((cleanup(sph_operator_free)))
  sph_operator op = {.dg = state->dg, .background.frozen = true};
  __attribute__((cleanup(sph_linear_free))) sph_linear linear = {0};
  sph_demand demand = {1, SPH_STEADY_VECTORS, true};
  SPH_TRY(sph_linear_budget(&linear, &op, demand));
  SPH_TRY(sph_operator_fit(&op, state->solution.time, &(sph_selection){0}));
  demand.modes = op.plan.selection.count;
  SPH_TRY(sph_linear_budget(&linear, &op, demand));
  SPH_TRY(sph_operator_update(&op, state->solution.time));
  SPH_TRY(check_anchored(&op));
  SPH_SCOPED double *forcing = NULL;
  SPH_SCOPED double *solution = NULL;
  SPH_TRY(SPH_ALLOCATE(forcing, sph_operator_extent(&op).size));
  SPH_TRY(SPH_ALLOCATE(solution, sph_operator_extent(&op).size));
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
  return sph_state_adopt(state, &op.plan.selection, &solution);
}
