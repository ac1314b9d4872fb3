/* The handle: it runs every survey once, and keeps the results. */
#include "analysis/budget.h"
#include "analysis/envelope.h"
#include "analysis/negative.h"
#include "analysis/resolution.h"
#include "analysis/shock.h"

#include <sapphire/analysis.h>

enum { INDICATORS = SAPPHIRE_INDICATOR_SHOCK_PECLET + 1 };

struct sapphire_indicators {
  sapphire_mesh *mesh;
  sph_worst worst[INDICATORS];
  sph_budget budget;
  double particles;
};

static sapphire_status examine_values(const sapphire_state *state, sph_worst worst[INDICATORS]) {
  SPH_SCOPED double *envelope = NULL;
  __attribute__((cleanup(sph_resolution_free))) sph_resolution resolution = {0};
  sph_negative negative = {0};
  bool empty = false;
  SPH_TRY(sph_envelope_create(state, &envelope, &empty));
  SPH_TRY(sph_resolution_create(state->dg, &resolution));
  SPH_TRY(sph_resolution_add(&resolution, state, envelope, 1));
  SPH_TRY(sph_resolution_locate(&resolution, state->dg));
  SPH_TRY(sph_negative_find(state, envelope, &negative));
  for (int a = 0; a < SPH_AXES; a++)
    worst[SAPPHIRE_INDICATOR_CELLS_X + a] = resolution.axes[a];
  worst[SAPPHIRE_INDICATOR_TOP_L] = resolution.top_l;
  worst[SAPPHIRE_INDICATOR_NEGATIVE_MEAN] = negative.mean;
  worst[SAPPHIRE_INDICATOR_NEGATIVE_F] = negative.any_direction;
  return SAPPHIRE_OK;
}

static sapphire_status examine(const sapphire_state *state, sapphire_indicators **created) {
  SPH_TRY(SPH_ALLOCATE(*created, 1));
  sapphire_indicators *const indicators = *created;
  __attribute__((cleanup(sph_operator_free))) sph_operator op = {.dg = state->dg};
  SPH_TRY(sph_mesh_copy(state->dg->mesh, &indicators->mesh));
  SPH_TRY(examine_values(state, indicators->worst));
  SPH_TRY(sph_operator_fit(&op, state->solution.time, &state->selection));
  SPH_TRY(sph_operator_update(&op, state->solution.time));
  SPH_TRY(sph_shock_peclet(state, &op, &indicators->worst[SAPPHIRE_INDICATOR_SHOCK_PECLET]));
  SPH_TRY(sph_budget_find(state, &op, &indicators->budget));
  return sapphire_state_count_particles(state, &indicators->particles);
}

sapphire_status sapphire_indicators_create(const sapphire_state *state,
                                           sapphire_indicators **indicators) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(indicators);
  *indicators = NULL;
  SPH_REQUIRE_HANDLE(state);
  const sapphire_status status = SPH_TOGETHER(state->dg->team, examine(state, indicators));
  if (status != SAPPHIRE_OK) {
    sapphire_indicators_destroy(*indicators);
    *indicators = NULL;
  }
  return status;
}

void sapphire_indicators_destroy(sapphire_indicators *indicators) {
  if (indicators)
    sapphire_mesh_destroy(indicators->mesh);
  sph_free(indicators);
}

static void locate(const sapphire_mesh *mesh, int64_t number, double where[SPH_AXES]) {
  for (int a = 0; where && a < SPH_AXES; a++) {
    const sph_axis *const axis = &mesh->axes[a];
    where[a] = axis->cells ? sph_axis_point(axis, number % axis->cells, 0.5) : 0;
    number /= axis->cells ? axis->cells : 1;
  }
}

sapphire_status sapphire_indicators_get(const sapphire_indicators *indicators,
                                        sapphire_indicator which, double *value, double where[4]) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(indicators);
  SPH_REQUIRE_POINTER(value);
  SPH_REQUIRE((unsigned)which < INDICATORS, "which = %d is not a sapphire_indicator", (int)which);
  *value = indicators->worst[which].value;
  locate(indicators->mesh, indicators->worst[which].cell, where);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_indicators_get_outflow(const sapphire_indicators *indicators,
                                                sapphire_axis axis, sapphire_side side,
                                                double *rate, double where[4]) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(indicators);
  SPH_REQUIRE_POINTER(rate);
  SPH_REQUIRE((unsigned)axis <= SAPPHIRE_AXIS_LOG_P, "axis = %d is not a sapphire_axis", (int)axis);
  SPH_REQUIRE((unsigned)side <= SAPPHIRE_SIDE_UPPER, "side = %d is not a sapphire_side", (int)side);
  const int a = axis == SAPPHIRE_AXIS_LOG_P ? SPH_P : (int)axis;
  *rate = indicators->budget.outflow[a][side];
  locate(indicators->mesh, indicators->budget.leakiest[a][side].cell, where);
  return SAPPHIRE_OK;
}

static double absorbed_rate(const sapphire_indicators *indicators) {
  double sum = 0;
  for (int a = 0; a < SPH_P; a++)
    for (int side = 0; side < 2; side++)
      if (indicators->mesh->axes[a].boundary[side] == SAPPHIRE_BOUNDARY_ZERO_INFLOW)
        sum += indicators->budget.outflow[a][side];
  return sum;
}

sapphire_status sapphire_indicators_get_budget(const sapphire_indicators *indicators,
                                               sapphire_budget which, double *value) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(indicators);
  SPH_REQUIRE_POINTER(value);
  const double entries[] = {[SAPPHIRE_BUDGET_PARTICLES] = indicators->particles,
                            [SAPPHIRE_BUDGET_INJECTION] = indicators->budget.injection,
                            [SAPPHIRE_BUDGET_ESCAPE] = indicators->budget.escape,
                            [SAPPHIRE_BUDGET_ABSORPTION] = absorbed_rate(indicators)};
  SPH_REQUIRE((unsigned)which < sizeof entries / sizeof *entries,
              "which = %d is not a sapphire_budget", (int)which);
  *value = entries[which];
  return SAPPHIRE_OK;
}
