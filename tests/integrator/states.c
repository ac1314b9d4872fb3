/* Step control on our own operator. */
#include "support/testing.h"

/* Ten decades down, the anisotropy also decays a hundred times faster. */
static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = p < 100 ? 0.05 : 5;
  return 0;
}

static int steep_spectrum(double t, const double x[3], double p, double *f, void *user) {
  f[2] = p < 100 ? 1 : 1e-10;
  return 0;
}

START_TEST(error_control_spans_ten_decades)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 4, 1, 1e4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, scattering, NULL, 0);
  rig_discretise(&r, 1, 1);
  rig_start(&r, steep_spectrum, NULL, 0);
  rig_advance(&r, (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + _i), 1e-6, 0.8);
  RELATIVE(rig_coefficient(&r, 0, 0, 3, 2), exp(-0.04), 1e-6);
  RELATIVE(rig_coefficient(&r, 0, 0, 3000, 2), 1e-10 * exp(-4), 2e-5);
  rig_end(&r);
}
END_TEST

static int step_profile(double t, const double x[3], double p, double *f, void *user) {
  *f = x[0] < 0.4 && x[1] < 0.6;
  return 0;
}

static rig box_rig(void) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 8, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_Y, 8, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 3, 2);
  rig_start(&r, step_profile, NULL, SAPPHIRE_ISOTROPIC);
  return r;
}

static double norm_of(const rig *r) {
  double norm = NAN;
  OK(sapphire_state_get_norm(r->state, SAPPHIRE_NORM_L2, &norm));
  return norm;
}

/* Each step is either refused at once, or really is stable. */
START_TEST(no_unstable_step_gets_through)
{
  rig r = box_rig();
  double stable = 0;
  OK(sapphire_ode_get_stable_step(r.ode, SAPPHIRE_PART_WHOLE, 0, &stable));
  const double start = norm_of(&r);
  const double step = stable * (1 + 0.1 * _i);
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_RK4));
  OK(sapphire_integrator_set_step(r.integrator, step));
  const sapphire_status status = sapphire_integrator_advance(r.integrator, 500 * step);
  if (_i <= 1)
    OK(status);
  if (_i >= 7 || status != SAPPHIRE_OK) {
    FAILS(status, SAPPHIRE_ERROR_UNSTABLE, "use at most");
    ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_STEPS), 0);
  }
  ck_assert(norm_of(&r) <= start);
  rig_end(&r);
}
END_TEST

START_TEST(forward_euler_is_stopped_when_it_amplifies)
{
  rig r = box_rig();
  const double start = norm_of(&r);
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_FORWARD_EULER));
  FAILS(sapphire_integrator_advance(r.integrator, 1000), SAPPHIRE_ERROR_UNSTABLE, "amplified");
  ck_assert(norm_of(&r) < 10 * start);
  rig_end(&r);
}
END_TEST

static int ripple(double t, const double x[3], double p, double *f, void *user) {
  *f = cos(x[0]);
  return 0;
}

/* The slow root of the telegraph equation, whichever method is chosen for the stiffness. */
START_TEST(the_default_method_copes_with_stiffness)
{
  const double nu = (const double[]){3, 1e3, 1e6}[_i];
  const double t_end = (const double[]){6, 6, 4e6}[_i];
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 8, -M_PI, M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_discretise(&r, 1, 4);
  rig_start(&r, ripple, NULL, 0);
  OK(sapphire_integrator_advance(r.integrator, t_end));
  const double fast = (nu + sqrt(nu * nu - 1)) / 2, slow = 0.25 / fast;
  NEAR(rig_coefficient(&r, 0.3, 0, 0, 0), cos(0.3) * fast / (fast - slow) * exp(-slow * t_end),
       3e-5);
  ck_assert_int_lt(rig_count(&r, SAPPHIRE_COUNT_STEPS), 200);
  ck_assert((rig_count(&r, SAPPHIRE_COUNT_SOLVES) > 0) == (_i > 0));
  rig_end(&r);
}
END_TEST

TEST_MAIN("step control", {error_control_spans_ten_decades, 3}, {no_unstable_step_gets_through, 9},
          {forward_euler_is_stopped_when_it_amplifies, 1},
          {the_default_method_copes_with_stiffness, 3})
