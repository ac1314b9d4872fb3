/* The check of a state, and the handle that runs every survey once and keeps the results. */
#include "analysis/budget.h"
#include "analysis/envelope.h"
#include "analysis/negative.h"
#include "analysis/resolution.h"
#include "analysis/shock.h"
#include "analysis/verdict.h"

struct sapphire_indicators {
  sapphire_mesh *mesh;
  sph_findings findings;
  sph_budget budget;
  double particles;
};

static sapphire_status examine_values(const sapphire_state *state, const sph_breaks *breaks,
                                      sph_misfit *found, bool *empty) {
  SPH_SCOPED double *envelope = NULL;
  __attribute__((cleanup(sph_resolution_free))) sph_resolution resolution = {0};
  sph_negative negative = {0};
  SPH_TRY(sph_envelope_create(state, 0, &envelope, empty));
  SPH_TRY(sph_resolution_create(state->dg, &resolution));
  SPH_TRY(sph_resolution_add(&resolution, state, breaks, envelope, 1));
  SPH_TRY(sph_resolution_locate(&resolution, state->dg));
  SPH_TRY(sph_negative_find(state, breaks, envelope, &negative));
  for (int a = 0; a < SPH_AXES; a++)
    found[SAPPHIRE_INDICATOR_CELLS_X + a].worst = resolution.axes[a];
  found[SAPPHIRE_INDICATOR_TOP_L].worst = resolution.top_l;
  found[SAPPHIRE_INDICATOR_NEGATIVE_MEAN].worst = negative.mean;
  found[SAPPHIRE_INDICATOR_NEGATIVE_F].worst = negative.any_direction;
  return SAPPHIRE_OK;
}

/* All that needs no operator, which leaves out the Peclet number. */
static sapphire_status survey(const sapphire_state *state, sph_findings *findings) {
  static const struct {
    sapphire_indicator indicator;
    sapphire_field field;
  } integrals[] = {{SAPPHIRE_INDICATOR_SOURCE, SAPPHIRE_FIELD_SOURCE},
                   {SAPPHIRE_INDICATOR_SOURCE, SAPPHIRE_FIELD_INJECTION},
                   {SAPPHIRE_INDICATOR_SCATTERING, SAPPHIRE_FIELD_SCATTERING},
                   {SAPPHIRE_INDICATOR_MAGNETIC, SAPPHIRE_FIELD_MAGNETIC},
                   {SAPPHIRE_INDICATOR_MOMENTUM_GAIN, SAPPHIRE_FIELD_MOMENTUM_GAIN},
                   {SAPPHIRE_INDICATOR_ESCAPE, SAPPHIRE_FIELD_ESCAPE}};
  bool empty = false;
  findings->needs_harmonics = state->dg->lmax > 0 || state->dg->grid.dimensions > 0;
  SPH_SCOPED_BREAKS sph_breaks breaks = {0};
  SPH_TRY(sph_breaks_find(state->dg, state->solution.time, &breaks));
  SPH_TRY(examine_values(state, &breaks, findings->of, &empty));
  SPH_TRY(sph_misfit_of_flow(state, &breaks, &findings->of[SAPPHIRE_INDICATOR_FLOW]));
  for (size_t i = 0; i < sizeof integrals / sizeof *integrals; i++) {
    sph_misfit misfit = {0};
    SPH_TRY(sph_misfit_of_integral(state, integrals[i].field, empty, &misfit));
    if (misfit.worst.value > findings->of[integrals[i].indicator].worst.value)
      findings->of[integrals[i].indicator] = misfit;
  }
  return SAPPHIRE_OK;
}

static sapphire_status judge(const sapphire_state *state, double tolerance) {
  sph_findings findings = {0};
  SPH_TRY(sph_check_error_tolerance(tolerance));
  SPH_TRY(sph_dg_check_energy(state->dg));
  SPH_TRY(survey(state, &findings));
  return sph_verdict_on(&findings, state->dg->mesh, sph_worst_finding(&findings, tolerance),
                        tolerance);
}

sapphire_status sapphire_state_check(const sapphire_state *state, double tolerance) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, judge(state, tolerance));
}

static sapphire_status examine(const sapphire_state *state, sapphire_indicators **created) {
  SPH_TRY(SPH_ALLOCATE(*created, 1));
  sapphire_indicators *const indicators = *created;
  __attribute__((cleanup(sph_operator_free))) sph_operator op = {.dg = state->dg};
  SPH_TRY(sph_mesh_copy(state->dg->mesh, &indicators->mesh));
  SPH_TRY(sph_dg_check_energy(state->dg));
  SPH_TRY(survey(state, &indicators->findings));
  SPH_TRY(sph_operator_fit(&op, state->solution.time, &state->selection));
  SPH_TRY(sph_operator_update(&op, state->solution.time));
  SPH_TRY(sph_shock_peclet(state, &op,
                           &indicators->findings.of[SAPPHIRE_INDICATOR_SHOCK_PECLET].worst));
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

sapphire_status sapphire_indicators_get(const sapphire_indicators *indicators,
                                        sapphire_indicator which, double *value, double where[4]) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(indicators);
  SPH_REQUIRE_POINTER(value);
  SPH_TRY(sph_check_indicator(which));
  *value = indicators->findings.of[which].worst.value;
  sph_locate_cell(indicators->mesh, indicators->findings.of[which].worst.cell, where);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_indicators_check(const sapphire_indicators *indicators,
                                          sapphire_indicator which, double tolerance) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(indicators);
  SPH_TRY(sph_check_indicator(which));
  SPH_TRY(sph_check_error_tolerance(tolerance));
  return sph_verdict_on(&indicators->findings, indicators->mesh, which, tolerance);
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
  sph_locate_cell(indicators->mesh, indicators->budget.leakiest[a][side].cell, where);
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
                            [SAPPHIRE_BUDGET_ABSORPTION] = absorbed_rate(indicators),
                            [SAPPHIRE_BUDGET_CREATION] = indicators->budget.creation};
  SPH_REQUIRE((unsigned)which < sizeof entries / sizeof *entries,
              "which = %d is not a sapphire_budget", (int)which);
  *value = entries[which];
  return SAPPHIRE_OK;
}
