/* Error control over many decades: of f, of time, and of stiffness. */
#include "support/testing.h"

typedef struct cooling {
  double slope, top, amplitude, rate, onset;
} cooling;

static int power_law(double t, const double x[3], double p, double *value, void *user) {
  const cooling *const c = user;
  *value = t >= c->onset ? c->amplitude * pow(p, -c->slope) : 0;
  return 0;
}

static int loss(double t, const double x[3], double p, double *value, void *user) {
  *value = -((const cooling *)user)->rate * p * p;
  return 0;
}

static rig cooling_rig(cooling *c) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, (int)(c->slope * log(c->top) / 1.5), 1, c->top,
           SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, power_law, c,
            SAPPHIRE_ISOTROPIC | (c->onset > 0 ? 0 : SAPPHIRE_STEADY));
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, loss, c, SAPPHIRE_STEADY);
  rig_discretise(&r, 0, 5);
  rig_start(&r, NULL, NULL, 0);
  return r;
}

/* Above the break, what flows down through p is what is injected above it. */
static void assert_cooled(const rig *r, const cooling *c) {
  for (int i = 0; 100 * pow(3, i) < c->top / 2; i++) {
    const double p = 100 * pow(3, i);
    const double exact = c->amplitude * (pow(p, 3 - c->slope) - pow(c->top, 3 - c->slope)) /
                         ((c->slope - 3) * c->rate * pow(p, 4));
    double f = NAN;
    OK(sapphire_state_reconstruct(r->state, (double[3]){0}, p, NULL, &f));
    RELATIVE(f, exact, 2e-4);
  }
}

START_TEST(a_cooled_tail_holds_in_any_units)
{
  generator g = {77 + (uint64_t)_i};
  cooling c = {random_real(&g, 4, 8), 1e12, pow(10, random_real(&g, -120, 60)),
               pow(10, random_real(&g, -20, 10)), 0};
  rig r = cooling_rig(&c);
  if (_i % 3 == 2)
    OK(sapphire_state_solve_steady(r.state, 0, NULL));
  else
    rig_advance(&r, _i % 3 ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_AUTO, 1e-4, 0.1 / c.rate);
  assert_cooled(&r, &c);
  rig_end(&r);
}
END_TEST

/* In the last round the cooling times are far below the spacing of the numbers at the onset. */
START_TEST(a_steady_spectrum_does_not_drift)
{
  const double t_end = (const double[]){1e12, 1e20, 1e40, 1e15}[_i];
  cooling c = {4.4, 1e8, 1, 1e-3, _i == 3 ? 0.4 * t_end : 0};
  rig r = cooling_rig(&c);
  rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-4, t_end);
  assert_cooled(&r, &c);
  ck_assert_int_lt(rig_count(&r, SAPPHIRE_COUNT_STEPS), 600);
  rig_end(&r);
}
END_TEST

static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = p < 100 ? 0.05 : 5;
  return 0;
}

static int two_levels(double t, const double x[3], double p, double *f, void *user) {
  f[2] = p < 100 ? 1 : 1e-200;
  return 0;
}

START_TEST(a_faint_population_has_its_own_tolerance)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 4, 1, 1e4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, scattering, NULL, 0);
  rig_discretise(&r, 1, 1);
  rig_start(&r, two_levels, NULL, 0);
  rig_advance(&r, (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + _i), 1e-6, 0.8);
  RELATIVE(rig_coefficient(&r, 0, 0, 3000, 2), 1e-200 * exp(-4), 2e-5);
  rig_end(&r);
}
END_TEST

static int ripple(double t, const double x[3], double p, double *f, void *user) {
  *f = cos(x[0]);
  return 0;
}

/* The dipole carries a host's force. It is 1 / nu of f, so error control does not see it. */
START_TEST(imex_steps_leave_the_dipole_in_balance)
{
  const double nu = _i % 2 ? 1e8 : 1e4;
  rig pair[2];
  for (int i = 0; i < 2; i++) {
    rig *const r = &pair[i];
    *r = rig_begin();
    rig_axis(r, SAPPHIRE_AXIS_X, 8, -M_PI, M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
    rig_vector(r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
    rig_discretise(r, 1, 2);
    rig_start(r, ripple, NULL, 0);
    OK(sapphire_integrator_set_order(r->integrator, i ? 4 : 3 + _i / 2));
    for (int step = 0; step < 3; step++)
      rig_advance(r, i ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_IMEX, i ? 1e-10 : 1e-5,
                  1e-9 + 0.5 * step);
  }
  const double dipole = rig_coefficient(&pair[1], 1.2, 0, 0, 2);
  RELATIVE(fabs(dipole), 0.5 * sin(1.2) / nu, 0.05);
  RELATIVE(rig_coefficient(&pair[0], 1.2, 0, 0, 2), dipole, 1e-3);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

TEST_MAIN("scales", {a_cooled_tail_holds_in_any_units, 6}, {a_steady_spectrum_does_not_drift, 4},
          {a_faint_population_has_its_own_tolerance, 3},
          {imex_steps_leave_the_dipole_in_balance, 6})
