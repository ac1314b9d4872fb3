/* What the tests of adaptivity share. */
#pragma once

#include "adapt/adapter.h"
#include "support/testing.h"

static inline sapphire_adapter *new_adapter(double tolerance, int lowest, int highest) {
  sapphire_adapter *adapter = NULL;
  OK(sapphire_adapter_create(&adapter));
  OK(sapphire_adapter_set_tolerance(adapter, tolerance));
  OK(sapphire_adapter_set_lmax_range(adapter, lowest, highest));
  return adapter;
}

static inline const sph_axis *axis_of(const sapphire_state *state, int axis) {
  return &state->dg->mesh->axes[axis];
}

static inline double width_at(const sapphire_state *state, int axis, double position) {
  int64_t cell = 0;
  double fraction = 0;
  OK(sph_mesh_locate(state->dg->mesh, axis, position, &cell, &fraction));
  return sph_axis_width(axis_of(state, axis), cell);
}

static inline double mean_at(const sapphire_state *state, double x, double p) {
  double f = NAN;
  OK(sapphire_state_reconstruct(state, (double[3]){x}, p, NULL, &f));
  return f;
}
