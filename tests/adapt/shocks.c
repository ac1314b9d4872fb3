/* Adaptive steady states of shocks of no width with injection at a point, and their indicators. */
#include "adapting.h"
#include "dg/shock.h"

/* Equal cells, with the pin along p inside one of them. */
static rig coarse_rig(shock *s, double top, int cells, double scaling) {
  const double length = 15 * shock_length(s, top);
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, cells, s->position - length, s->position + length,
           SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 16, s->momentum / 2, top, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  shock_install(&r, s);
  rig_discretise(&r, 1, 3);
  OK(sapphire_dg_set_scaling(r.dg, scaling));
  rig_start(&r, NULL, NULL, 0);
  return r;
}

static void adapt(rig *r, double tolerance) {
  sapphire_adapter *const adapter = new_adapter(tolerance, 1, 1);
  OK(sapphire_adapter_set_max_unknowns(adapter, 1000000));
  OK(sapphire_adapter_solve_steady(adapter, &r->state, NULL));
  sapphire_adapter_destroy(adapter);
}

static bool has_edge(const sapphire_state *state, int axis, double position) {
  const sph_axis *const along = axis_of(state, axis);
  return along->edges[sph_bracket(along->edges, along->cells, position)] == position;
}

/* Bohm diffusion over six decades; then a compression of 1.1 without and with a fitting scaling. */
START_TEST(the_adapter_meets_theory)
{
  shock s = {.speed = _i ? 0.003 : -0.003,
             .compression = _i ? 1.1 : 4,
             .position = 7,
             .momentum = 10,
             .rate = 1,
             .nu = 1,
             .power = _i ? 0 : -1};
  const double top = _i ? 300 : 1e7;
  rig r = coarse_rig(&s, top, _i == 2 ? 15 : 16, _i == 2 ? 33 : 4);
  adapt(&r, 1e-3);
  ck_assert(has_edge(r.state, SPH_X, s.position) && has_edge(r.state, SPH_P, s.momentum));
  for (int i = 0; i < 20; i++) {
    const double p = 1.5 * s.momentum * pow(top / 2 / s.momentum, i / 19.0);
    const double distance = (1.5 - i % 4) * shock_length(&s, p);
    RELATIVE(shock_value(&s, r.state, distance, p), shock_theory(&s, distance, p), 1e-3);
  }
  OK(sapphire_state_check(r.state, 0));
  rig_end(&r);
}
END_TEST

/* Theory fails at this speed, so a tighter tolerance stands in for it. */
START_TEST(a_fast_shock_converges)
{
  shock s = {.speed = 0.3, .compression = 4, .momentum = 10, .rate = 1, .nu = 1};
  rig rigs[2] = {coarse_rig(&s, 1e3, 16, 4), coarse_rig(&s, 1e3, 16, 4)};
  adapt(&rigs[0], 1e-3);
  adapt(&rigs[1], 1e-5);
  for (int i = 0; i < 12; i++) {
    const double p = 40 * pow(1.3, i);
    const double distance = (const double[]){-2, -0.5, 0, 5}[i % 4] * shock_length(&s, p);
    RELATIVE(shock_value(&s, rigs[0].state, distance, p),
             shock_value(&s, rigs[1].state, distance, p), 1e-3);
  }
  for (int i = 0; i < 2; i++)
    rig_end(&rigs[i]);
}
END_TEST

static int slipping(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.003;
  u[1] = 0.001 * (x[0] > 0);
  return 0;
}

static int narrow(double t, const double x[3], double p, double *rate, void *user) {
  *rate = exp(-x[0] * x[0] / 4);
  return 0;
}

START_TEST(the_check_names_what_the_mesh_cannot_hold)
{
  static const char *const words[] = {"put an edge on a shock", "along a face is no shock",
                                      "the source is too narrow", "the cells along p"};
  shock s = {.speed = 0.003, .compression = _i == 3 ? 1.5 : 4, .momentum = 10, .rate = 1, .nu = 1};
  rig r = coarse_rig(&s, 1e3, _i == 0 ? 31 : 30, -shock_index(&s));
  if (_i == 1)
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY, slipping, NULL, SAPPHIRE_STEADY);
  if (_i == 2) {
    OK(sapphire_model_unpin_injection(r.model, SAPPHIRE_AXIS_X));
    rig_field(&r, SAPPHIRE_FIELD_INJECTION, narrow, NULL, SAPPHIRE_STEADY);
  }
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  FAILS(sapphire_state_check(r.state, _i == 3 ? 1e-3 : 0), SAPPHIRE_ERROR_CONVERGENCE, words[_i]);
  rig_end(&r);
}
END_TEST

TEST_MAIN("adaptive shocks", {the_adapter_meets_theory, 3}, {a_fast_shock_converges, 1},
          {the_check_names_what_the_mesh_cannot_hold, 4})
