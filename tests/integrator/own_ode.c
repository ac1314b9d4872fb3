/* A user's own ODE under our integrator. */
#include "support/testing.h"

/* y' = -stiffness (y^3 - g^3) + g' has the solution g = 2 + sin t. */
static int pull(double t, const double *y, double *rate, void *user) {
  rate[0] = -*(const double *)user * (pow(y[0], 3) - pow(2 + sin(t), 3));
  return 0;
}

static int drift(double t, const double *y, double *rate, void *user) {
  rate[0] = cos(t);
  return 0;
}

static int whole(double t, const double *y, double *rate, void *user) {
  pull(t, y, rate, user);
  rate[0] += cos(t);
  return 0;
}

static int newton_step(double t, double gamma, const double *y, const double *b, double tolerance,
                       double *x, void *user) {
  x[0] = b[0] / (1 + gamma * *(const double *)user * 3 * y[0] * y[0]);
  return 0;
}

static rig scalar_rig(sapphire_rate_fn rate, void *user, double start) {
  rig r = {0};
  OK(sapphire_ode_create(1, rate, user, &r.ode));
  OK(sapphire_ode_set_values(r.ode, 0, &start));
  OK(sapphire_integrator_create(r.ode, &r.integrator));
  return r;
}

static rig tracking_rig(double *stiffness) {
  rig r = scalar_rig(whole, stiffness, 2);
  OK(sapphire_ode_set_split(r.ode, drift, pull));
  OK(sapphire_ode_set_solve(r.ode, SAPPHIRE_PART_WHOLE, newton_step));
  OK(sapphire_ode_set_solve(r.ode, SAPPHIRE_PART_IMPLICIT, newton_step));
  return r;
}

static double value_of(const rig *r) {
  double y = NAN;
  OK(sapphire_ode_get_values(r->ode, NULL, &y));
  return y;
}

static double time_of(const rig *r) {
  double t = NAN;
  OK(sapphire_ode_get_values(r->ode, &t, NULL));
  return t;
}

static const struct {
  sapphire_method method;
  int order;
} schemes[] = {{SAPPHIRE_METHOD_FORWARD_EULER, 1}, {SAPPHIRE_METHOD_BACKWARD_EULER, 1},
               {SAPPHIRE_METHOD_THETA, 1},         {SAPPHIRE_METHOD_CRANK_NICOLSON, 2},
               {SAPPHIRE_METHOD_RK4, 4},           {SAPPHIRE_METHOD_EXPLICIT, 3},
               {SAPPHIRE_METHOD_EXPLICIT, 4},      {SAPPHIRE_METHOD_EXPLICIT, 5},
               {SAPPHIRE_METHOD_IMPLICIT, 3},      {SAPPHIRE_METHOD_IMPLICIT, 4},
               {SAPPHIRE_METHOD_IMPLICIT, 5},      {SAPPHIRE_METHOD_IMEX, 3},
               {SAPPHIRE_METHOD_IMEX, 4},          {SAPPHIRE_METHOD_IMEX, 5}};

START_TEST(every_method_has_its_order)
{
  double stiffness = 0.05;
  double errors[2];
  for (int i = 0; i < 2; i++) {
    rig r = tracking_rig(&stiffness);
    OK(sapphire_integrator_set_theta(r.integrator, 0.7));
    OK(sapphire_integrator_set_order(r.integrator, schemes[_i].order < 3 ? 3 : schemes[_i].order));
    OK(sapphire_integrator_set_step(r.integrator, 0.05 / (i + 1)));
    rig_advance(&r, schemes[_i].method, 1e-10, 2);
    errors[i] = value_of(&r) - 2 - sin(2);
    ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_STEPS), 40 << i);
    rig_end(&r);
  }
  NEAR(log2(errors[0] / errors[1]), schemes[_i].order, 0.2);
}
END_TEST

START_TEST(adaptive_methods_follow_the_tolerance)
{
  const int scheme = 5 + _i;
  double stiffness = schemes[scheme].method == SAPPHIRE_METHOD_IMPLICIT ? 1e6 : 0.5;
  int64_t steps[2];
  for (int i = 0; i < 2; i++) {
    const double tolerance = i ? 1e-8 : 1e-4;
    rig r = tracking_rig(&stiffness);
    OK(sapphire_integrator_set_order(r.integrator, schemes[scheme].order));
    rig_advance(&r, schemes[scheme].method, tolerance, 7);
    NEAR(value_of(&r), 2 + sin(7), 10 * tolerance * (2 + sin(7)));
    NEAR(time_of(&r), 7, 0);
    steps[i] = rig_count(&r, SAPPHIRE_COUNT_STEPS);
    rig_end(&r);
  }
  ck_assert(steps[0] < 150 && steps[1] > steps[0]);
}
END_TEST

static int grow(double t, const double *y, double *rate, void *user) {
  rate[0] = *(const double *)user * y[0];
  return 0;
}

static int solve_growth(double t, double gamma, const double *y, const double *b, double tolerance,
                        double *x, void *user) {
  x[0] = b[0] / (1 - gamma * *(const double *)user);
  return 0;
}

START_TEST(implicit_methods_are_l_stable)
{
  double lambda = -1e9;
  rig r = scalar_rig(grow, &lambda, 1);
  OK(sapphire_ode_set_solve(r.ode, SAPPHIRE_PART_WHOLE, solve_growth));
  OK(sapphire_ode_set_linear(r.ode, true));
  OK(sapphire_integrator_set_order(r.integrator, 3 + _i));
  OK(sapphire_integrator_set_step(r.integrator, 1));
  OK(sapphire_integrator_advance(r.integrator, 1));
  NEAR(value_of(&r), 0, 1e-6);
  ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_SOLVES), 3 + 2 * _i);
  rig_end(&r);
}
END_TEST

START_TEST(rk4_costs_four_evaluations_and_lands_exactly)
{
  double lambda = -1;
  rig r = scalar_rig(grow, &lambda, 1);
  OK(sapphire_integrator_set_step(r.integrator, 0.1));
  rig_advance(&r, SAPPHIRE_METHOD_RK4, 1e-6, 0.3);
  OK(sapphire_integrator_advance(r.integrator, 0.3));
  OK(sapphire_integrator_advance(r.integrator, 0.55));
  NEAR(time_of(&r), 0.55, 0);
  NEAR(value_of(&r), exp(-0.55), 3e-7);
  ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_STEPS), 6);
  ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_EVALUATIONS), 24);
  REFUSED(sapphire_integrator_advance(r.integrator, 0.5), "before the current time");
  rig_end(&r);
}
END_TEST

static int stop_after_one(double t, double step, void *user) {
  const rig *const r = user;
  NEAR(value_of(r), 2 + sin(t), 1e-4);
  REFUSED(sapphire_integrator_advance(r->integrator, 9), "an integrator is advancing");
  return t > 1;
}

START_TEST(a_cancelled_run_goes_on_bit_for_bit)
{
  double stiffness = 0.05;
  rig pair[2] = {tracking_rig(&stiffness), tracking_rig(&stiffness)};
  for (int i = 0; i < 2; i++)
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.07));
  OK(sapphire_integrator_set_progress(pair[0].integrator, stop_after_one, &pair[0]));
  FAILS(sapphire_integrator_advance(pair[0].integrator, 3), SAPPHIRE_CANCELLED, "t = 1.05");
  OK(sapphire_integrator_set_progress(pair[0].integrator, NULL, NULL));
  for (int i = 0; i < 2; i++)
    OK(sapphire_integrator_advance(pair[i].integrator, 3));
  NEAR(value_of(&pair[0]), value_of(&pair[1]), 0);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(an_unstable_step_is_refused_without_a_radius)
{
  double lambda = -100;
  rig r = scalar_rig(grow, &lambda, 1);
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_RK4));
  REFUSED(sapphire_integrator_advance(r.integrator, 1), "sapphire_integrator_set_step");
  OK(sapphire_integrator_set_step(r.integrator, 0.03));
  FAILS(sapphire_integrator_advance(r.integrator, 1), SAPPHIRE_ERROR_UNSTABLE, "use at most 0.025");
  NEAR(value_of(&r), 1, 0);
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_IMPLICIT));
  REFUSED(sapphire_integrator_advance(r.integrator, 1), "sapphire_ode_set_solve");
  rig_end(&r);
}
END_TEST

static int explode(double t, const double *y, double *rate, void *user) {
  rate[0] = y[0] * y[0];
  return 0;
}

START_TEST(a_blow_up_is_reported)
{
  rig r = scalar_rig(explode, NULL, 1);
  OK(sapphire_integrator_set_step(r.integrator, _i ? 0.01 : 0));
  ck_assert_int_ne(sapphire_integrator_advance(r.integrator, 2), SAPPHIRE_OK);
  NEAR(time_of(&r), 1, _i ? 0.03 : 1e-4);
  ck_assert(isfinite(value_of(&r)));
  rig_end(&r);
}
END_TEST

static int switch_on(double t, const double *y, double *rate, void *user) {
  rate[0] = (t > 0.3 && t < 0.35 ? 1e-20 : 0) - y[0];
  return 0;
}

START_TEST(a_brief_pulse_on_nothing_is_resolved)
{
  rig r = scalar_rig(switch_on, NULL, 0);
  OK(sapphire_integrator_set_max_step(r.integrator, 0.04));
  rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-8, 1);
  RELATIVE(value_of(&r), 1e-20 * (exp(-0.65) - exp(-0.7)), 1e-6);
  ck_assert_int_gt(rig_count(&r, SAPPHIRE_COUNT_REJECTED_STEPS), 0);
  rig_end(&r);
}
END_TEST

TEST_MAIN("own ODE", {every_method_has_its_order, COUNT(schemes)},
          {adaptive_methods_follow_the_tolerance, 9}, {implicit_methods_are_l_stable, 3},
          {rk4_costs_four_evaluations_and_lands_exactly, 1},
          {a_cancelled_run_goes_on_bit_for_bit, 1},
          {an_unstable_step_is_refused_without_a_radius, 1}, {a_blow_up_is_reported, 2},
          {a_brief_pulse_on_nothing_is_resolved, 1})
