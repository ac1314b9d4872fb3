/* Adaptation in time. */
#include "adapting.h"

/* A shock that lies at x = -drift t, in a flow that is slower by `drift`. */
static const double shock_speed = 0.01, shock_time = 600;

static int velocity(double t, const double x[3], double p, double *u, void *user) {
  const double drift = *(const double *)user;
  u[0] = shock_speed * (5 - 3 * tanh(x[0] + drift * t)) / 8 - drift;
  return 0;
}

static int source(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-pow(x[0] + *(const double *)user * t, 2) / 2 - 8 * pow(log(p / 3), 2));
  return 0;
}

static rig shock_rig(double *drift) {
  rig r = rig_begin();
  const unsigned steady = *drift == 0 ? SAPPHIRE_STEADY : 0;
  if (steady)
    OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 40, -60, 60, 0, 0.3));
  else
    OK(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_X, 8, -60, 60));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, steady ? 16 : 4, 1, 20, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, velocity, drift, steady);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, source, drift, steady | SAPPHIRE_ISOTROPIC);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, &(double){20}));
  rig_discretise(&r, 1, 3);
  rig_start(&r, NULL, NULL, 0);
  return r;
}

/* The equation is Galilean invariant, so the shock that runs into gas at rest must give the same
 * particles, six widths further on. */
START_TEST(a_moving_shock_agrees_with_one_at_rest)
{
  const double tolerance = 3e-3;
  double drifts[2] = {0, shock_speed};
  rig rest = shock_rig(&drifts[0]);
  rig moving = shock_rig(&drifts[1]);
  rig_advance(&rest, SAPPHIRE_METHOD_IMPLICIT, 1e-4, shock_time);
  sapphire_adapter *const adapter = new_adapter(tolerance, 1, 1);
  OK(sapphire_adapter_set_look_ahead(adapter, _i * shock_time / 4));
  OK(sapphire_adapter_advance(adapter, &moving.state, shock_time, NULL));
  const double position = -shock_speed * shock_time;
  NEAR(moving.state->solution.time, shock_time, 0);
  for (int i = 0; i < 4; i++) {
    const double p = ((double[]){2, 3, 5, 8})[i];
    for (int x = -8; x <= 8; x++)
      NEAR(mean_at(moving.state, position + x, p), mean_at(rest.state, x, p),
           tolerance * mean_at(rest.state, 0, p));
  }
  RELATIVE(rig_particles(&moving), rig_particles(&rest), 1e-4);
  ck_assert_double_lt(width_at(moving.state, SPH_X, position), 0.7);
  ck_assert_int_lt(axis_of(moving.state, SPH_X)->cells, 60);
  sapphire_adapter_destroy(adapter);
  rig_end(&rest);
  rig_end(&moving);
}
END_TEST

static int pulse(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(*(const double *)user * (cos(x[0] - 0.5 * t) - 1));
  return 0;
}

static rig pulse_rig(double *sharpness, int cells, int lmax) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, cells, -M_PI, M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.5, 0, 0);
  rig_discretise(&r, lmax, 3);
  rig_start(&r, pulse, sharpness, SAPPHIRE_ISOTROPIC);
  return r;
}

START_TEST(a_pulse_is_followed_across_a_periodic_face)
{
  double sharpness = 100;
  rig r = pulse_rig(&sharpness, 8, 0);
  sapphire_adapter *const adapter = new_adapter(1e-3, 0, 0);
  FAILS(sapphire_adapter_advance(adapter, &r.state, 10, NULL), SAPPHIRE_ERROR_CONVERGENCE,
        "already misses");
  OK(sapphire_adapter_project(adapter, &r.state, pulse, &sharpness, SAPPHIRE_ISOTROPIC));
  const double particles = rig_particles(&r);
  OK(sapphire_adapter_advance(adapter, &r.state, 10, NULL));
  NEAR(rig_error(&r, pulse, &sharpness, SAPPHIRE_ISOTROPIC), 0, 1e-3 * sqrt(4 * M_PI));
  RELATIVE(rig_particles(&r), particles, 1e-12);
  ck_assert_double_lt(4 * width_at(r.state, SPH_X, 5 - 2 * M_PI), width_at(r.state, SPH_X, 1.5));
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int spot(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-4 * (x[0] * x[0] + x[1] * x[1]));
  return 0;
}

START_TEST(a_spot_spreads_in_two_dimensions)
{
  rig rigs[2];
  for (int i = 0; i < 2; i++) {
    rigs[i] = rig_begin();
    for (int a = 0; a < 2; a++)
      rig_axis(&rigs[i], a, i ? 16 : 2, 0, 4, SAPPHIRE_BOUNDARY_REFLECTIVE);
    OK(sapphire_model_set_constant(rigs[i].model, SAPPHIRE_FIELD_SCATTERING, &(double){5}));
    rig_discretise(&rigs[i], i ? 5 : 1, 3);
    rig_start(&rigs[i], spot, NULL, SAPPHIRE_ISOTROPIC);
  }
  sapphire_adapter *const adapter = new_adapter(3e-3, 1, 9);
  OK(sapphire_adapter_project(adapter, &rigs[0].state, spot, NULL, SAPPHIRE_ISOTROPIC));
  OK(sapphire_adapter_advance(adapter, &rigs[0].state, 1, NULL));
  rig_advance(&rigs[1], SAPPHIRE_METHOD_EXPLICIT, 1e-5, 1);
  NEAR(rig_distance(&rigs[1], &rigs[0]), 0, 3e-3 * rig_coefficient(&rigs[1], 0, 0, 0, 0));
  sapphire_adapter_destroy(adapter);
  rig_end(&rigs[0]);
  rig_end(&rigs[1]);
}
END_TEST

/* Streaming makes the pulse anisotropic, and scattering then wipes that out. */
START_TEST(lmax_rises_and_falls)
{
  double sharpness = 4;
  rig fine = pulse_rig(&sharpness, 40, 15);
  rig r = pulse_rig(&sharpness, 40, 1);
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 15);
  for (int phase = 0; phase < 3; phase++) {
    const double t = 2 + 2 * phase;
    const double nu = phase ? 10 : 0;
    OK(sapphire_model_set_constant(fine.model, SAPPHIRE_FIELD_SCATTERING, &nu));
    OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, &nu));
    rig_advance(&fine, SAPPHIRE_METHOD_AUTO, 1e-6, t);
    OK(sapphire_adapter_advance(adapter, &r.state, t, NULL));
    if (phase != 1)
      ck_assert(phase ? r.state->dg->lmax <= 3 : r.state->dg->lmax >= 9);
    NEAR(rig_distance(&fine, &r), 0, 1e-3 * sqrt(4 * M_PI) * mean_at(fine.state, 0.5 * t, 0));
  }
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
  rig_end(&fine);
}
END_TEST

static int fix_step(sapphire_integrator *integrator, void *user) {
  return sapphire_integrator_set_method(integrator, SAPPHIRE_METHOD_CRANK_NICOLSON) ||
         sapphire_integrator_set_step(integrator, *(const double *)user);
}

START_TEST(stepping_can_be_set_and_failures_change_nothing)
{
  double sharpness = 4;
  double step = -1;
  int64_t steps = 0;
  rig r = pulse_rig(&sharpness, 40, 1);
  const sapphire_state *const before = r.state;
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 2);
  REFUSED(sapphire_adapter_advance(adapter, &r.state, -1, NULL), "t_end = -1");
  FAILS(sapphire_adapter_advance(adapter, &r.state, 2, NULL), SAPPHIRE_ERROR_CONVERGENCE,
        "lmax = 2 misses");
  OK(sapphire_adapter_set_lmax_range(adapter, 1, 1));
  OK(sapphire_adapter_set_stepping(adapter, fix_step, &step));
  FAILS(sapphire_adapter_advance(adapter, &r.state, 2, NULL), SAPPHIRE_ERROR_CALLBACK,
        "returned 1");
  ck_assert_ptr_eq(r.state, before);
  NEAR(r.state->solution.time, 0, 0);
  step = 0.02;
  OK(sapphire_adapter_advance(adapter, &r.state, 2, &steps));
  ck_assert_int_eq(steps, 100);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

TEST_MAIN("adaptive evolution", {a_moving_shock_agrees_with_one_at_rest, 2},
          {a_pulse_is_followed_across_a_periodic_face, 1}, {a_spot_spreads_in_two_dimensions, 1},
          {lmax_rises_and_falls, 1}, {stepping_can_be_set_and_failures_change_nothing, 1})
