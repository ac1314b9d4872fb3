/* The handle and its settings. */
#include "adapt/adapter.h"

#include "base/numeric.h"
#include "expansion/expansion.h"

#include <inttypes.h>

enum { DEFAULT_LOWEST_LMAX = 2, DEFAULT_HIGHEST_LMAX = 15, DEFAULT_MAX_UNKNOWNS = 20000000 };

sapphire_status sapphire_adapter_create(sapphire_adapter **adapter) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(adapter);
  SPH_TRY(SPH_ALLOCATE(*adapter, 1));
  (*adapter)->tolerance = 1e-3;
  return SAPPHIRE_OK;
}

void sapphire_adapter_destroy(sapphire_adapter *adapter) {
  sph_free(adapter);
}

sapphire_status sapphire_adapter_set_tolerance(sapphire_adapter *adapter, double tolerance) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE(tolerance >= 1e-10 && tolerance <= 0.5,
              "tolerance = %g must lie between 1e-10 and 0.5", tolerance);
  adapter->tolerance = tolerance;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_set_lmax_range(sapphire_adapter *adapter, int lowest,
                                                int highest) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE(lowest >= 0 && lowest <= highest && highest <= SPH_HIGHEST_LMAX,
              "lowest = %d and highest = %d must ascend, and lie between 0 and %d", lowest, highest,
              SPH_HIGHEST_LMAX);
  adapter->has_lmax_range = true;
  adapter->lowest_lmax = lowest;
  adapter->highest_lmax = highest;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_set_max_unknowns(sapphire_adapter *adapter, int64_t unknowns) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE(unknowns >= 0, "unknowns = %" PRId64 " must be positive, or 0 for the default",
              unknowns);
  adapter->max_unknowns = unknowns;
  return SAPPHIRE_OK;
}

static sapphire_status find_slot(const sapphire_adapter *adapter, sapphire_axis axis, int *slot) {
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE((unsigned)axis <= SAPPHIRE_AXIS_LOG_P, "axis = %d is not a sapphire_axis", (int)axis);
  *slot = axis == SAPPHIRE_AXIS_LOG_P ? SPH_P : (int)axis;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_set_axis(sapphire_adapter *adapter, sapphire_axis axis,
                                          bool adapts) {
  SPH_ENTER();
  int slot = 0;
  SPH_TRY(find_slot(adapter, axis, &slot));
  adapter->fixed[slot] = !adapts;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_set_finest_width(sapphire_adapter *adapter, sapphire_axis axis,
                                                  double width) {
  SPH_ENTER();
  int slot = 0;
  SPH_TRY(find_slot(adapter, axis, &slot));
  SPH_REQUIRE(isfinite(width) && width >= 0,
              "width = %g must be positive and finite, or 0 for no limit", width);
  adapter->finest[slot] = width;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_set_look_ahead(sapphire_adapter *adapter, double time) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE(isfinite(time) && time >= 0, "time = %g must be positive and finite, or 0", time);
  adapter->look_ahead = time;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_adapter_set_stepping(sapphire_adapter *adapter,
                                              sapphire_stepping_fn stepping, void *user) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(adapter);
  adapter->stepping = stepping;
  adapter->stepping_user = user;
  return SAPPHIRE_OK;
}

static bool writes_all_modes(const sph_field *field) {
  return field && field->origin == SPH_FUNCTION &&
         sph_field_width(field, 1) != sph_field_width(field, 4);
}

sapphire_adapter sph_adapter_for(const sapphire_adapter *adapter, const sapphire_dg *dg,
                                 const sph_field *data) {
  sapphire_adapter rules = *adapter;
  if (!rules.has_lmax_range) {
    rules.lowest_lmax = DEFAULT_LOWEST_LMAX;
    rules.highest_lmax = (int)sph_imax(DEFAULT_HIGHEST_LMAX, dg->lmax);
  }
  rules.fixed_lmax = rules.lowest_lmax == rules.highest_lmax;
  bool keeps_modes = writes_all_modes(data);
  for (int field = 0; field < SPH_FIELDS; field++)
    keeps_modes |= writes_all_modes(&dg->model->fields[field]);
  if (keeps_modes) {
    rules.lowest_lmax = (int)sph_imax(rules.lowest_lmax, dg->lmax);
    rules.highest_lmax = (int)sph_imax(rules.highest_lmax, dg->lmax);
  }
  if (rules.max_unknowns == 0)
    rules.max_unknowns = sph_imax(DEFAULT_MAX_UNKNOWNS, sph_unknowns(dg));
  for (int a = 0; a < SPH_AXES; a++)
    rules.fixed[a] |= !dg->grid.axes[a].present;
  return rules;
}

sapphire_status sph_adapter_check_call(const sapphire_adapter *adapter, sapphire_state **state) {
  SPH_REQUIRE_HANDLE(adapter);
  SPH_REQUIRE_POINTER(state);
  SPH_REQUIRE_HANDLE(*state);
  return sph_solution_check_idle(&(*state)->solution);
}
