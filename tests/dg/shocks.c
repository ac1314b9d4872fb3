/* Shocks of no width and injection at a point, against the theory of diffusive acceleration. */
#include "shock.h"

/* Thirty cells span the precursor up to `top`. The finest is `thickness` diffusion lengths at
 * injection, or with 0 all are equal. */
static rig shock_rig(shock *s, double top, double thickness, int slabs) {
  const double length = 15 * shock_length(s, top);
  rig r = rig_begin();
  if (s->axis == SAPPHIRE_AXIS_Y)
    rig_axis(&r, SAPPHIRE_AXIS_X, 1, 0, length, SAPPHIRE_BOUNDARY_PERIODIC);
  if (thickness > 0)
    OK(sapphire_mesh_add_graded_axis(r.mesh, (sapphire_axis)s->axis, 30, s->position - length,
                                     s->position + length, s->position,
                                     thickness * shock_length(s, s->momentum)));
  else
    rig_axis(&r, s->axis, 30, s->position - length, s->position + length,
             SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, slabs, s->momentum / 2, top, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  shock_install(&r, s);
  return r;
}

static void start(rig *r, const shock *s, int lmax, int degree) {
  rig_discretise(r, lmax, degree);
  OK(sapphire_dg_set_scaling(r->dg, -shock_index(s)));
  rig_start(r, NULL, NULL, 0);
}

static void assert_power_law(const rig *r, const shock *s, double top, double index_error,
                             double amplitude_error) {
  const double p[2] = {4 * s->momentum, 0.9 * top};
  const double behind = 1e-6 * shock_length(s, s->momentum);
  const double f[2] = {shock_value(s, r->state, behind, p[0]),
                       shock_value(s, r->state, behind, p[1])};
  NEAR(log(f[1] / f[0]) / log(p[1] / p[0]), shock_index(s), index_error);
  for (int i = 0; i < 2; i++)
    RELATIVE(f[i], shock_theory(s, 0, p[i]), amplitude_error);
}

START_TEST(the_spectrum_and_the_precursor_are_the_textbook_ones)
{
  generator g = {(uint64_t)_i + 600};
  shock s = {.speed = _i % 2 ? -0.003 : 0.003,
             .compression = random_real(&g, 2.5, 7),
             .axis = _i / 2 % 2,
             .momentum = pow(10, random_real(&g, 0, 6)),
             .rate = pow(10, random_real(&g, -30, 30)),
             .nu = pow(10, random_real(&g, -10, 3))};
  s.position = random_real(&g, -100, 100) * shock_length(&s, s.momentum);
  const double top = 100 * s.momentum;
  rig r = shock_rig(&s, top, 0.3, 24);
  start(&r, &s, 1 + _i % 3, 2 + _i / 6);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  assert_power_law(&r, &s, top, 5e-5, 5e-4);
  const double ahead = -shock_length(&s, top / 2);
  RELATIVE(shock_value(&s, r.state, ahead, top / 2), shock_theory(&s, ahead, top / 2), 1e-3);
  OK(sapphire_state_check(r.state, 0));
  rig_end(&r);
}
END_TEST

/* At injection each cell is a million diffusion lengths thick. */
START_TEST(bohm_diffusion_needs_no_cells_in_the_precursor)
{
  shock s = {.speed = _i % 2 ? -0.003 : 0.003,
             .compression = 4,
             .momentum = 10,
             .rate = 1,
             .nu = 1,
             .power = -1};
  rig r = shock_rig(&s, 1e7, 0, _i < 3 ? 30 : 90);
  start(&r, &s, 1 + _i % 3, _i < 3 ? 2 : 1);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  assert_power_law(&r, &s, 1e7, 1e-5, _i < 3 ? 5e-4 : 3e-3);
  rig_end(&r);
}
END_TEST

/* Theory holds while U omega / nu is small. */
START_TEST(an_oblique_field_changes_only_the_precursor)
{
  static const double turns[] = {1, 10, 1e3};
  static const double degrees[] = {45, 85, 30};
  shock s = {.speed = 1e-5,
             .compression = 4,
             .momentum = 10,
             .rate = 1,
             .nu = 1,
             .power = -1,
             .turns = turns[_i % 3],
             .angle = degrees[_i % 3] * SPH_PI / 180};
  rig r = shock_rig(&s, 300, 0.5, 10);
  start(&r, &s, 1 + _i / 3, 2);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  assert_power_law(&r, &s, 300, 2e-4, 1e-3);
  const double ahead = -shock_length(&s, 100);
  RELATIVE(shock_value(&s, r.state, ahead, 100), shock_theory(&s, ahead, 100), 2e-3);
  rig_end(&r);
}
END_TEST

/* If kappa / U^2 is one constant on both sides, the time to reach a momentum has the inverse
 * Gaussian distribution. `age` is the time over its mean. */
static double share_arrived(double shape, double age) {
  const double root = sqrt(shape / (2 * age));
  return (erfc(root * (1 - age)) + exp(2 * shape) * erfc(root * (1 + age))) / 2;
}

START_TEST(acceleration_takes_the_time_of_theory)
{
  shock s = {.speed = _i ? -0.003 : 0.003,
             .compression = 4,
             .momentum = 1e3,
             .rate = 1,
             .nu = 1,
             .boost = 15};
  const double p = 8 * s.momentum;
  const double shape = 1.5 * (s.compression + 1) / (s.compression - 1) * log(p / s.momentum);
  const double mean = 2 * shape * shock_length(&s, p) / fabs(s.speed);
  rig r = shock_rig(&s, 16 * s.momentum, 0.05, 15);
  start(&r, &s, 1, 2);
  for (int i = 1; i <= 4; i++) {
    rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-4, 0.5 * i * mean);
    NEAR(shock_value(&s, r.state, 0, p) / shock_theory(&s, 0, p), share_arrived(shape, 0.5 * i),
         1e-3);
  }
  rig_end(&r);
}
END_TEST

/* With lmax = 1 and escape, f is exactly exp(-|x| / length), in cells of any thickness. */
START_TEST(a_plane_of_injection_leaves_a_sharp_cusp)
{
  const double nu = pow(10, 3 * _i - 3);
  const double escape = 0.5 / (1 + nu);
  const double length = sqrt(0.25 / ((nu + escape) * escape));
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 80, -20 * length, 20 * length, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, escape, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_INJECTION, 1, 0, 0);
  OK(sapphire_model_pin_injection(r.model, SAPPHIRE_AXIS_X, 0));
  rig_discretise(&r, 1, 3);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  for (int i = -10; i <= 10; i++)
    RELATIVE(rig_coefficient(&r, 0.11 * i * length, 0, 0, 0),
             exp(-0.11 * abs(i)) / (2 * length * escape * SPH_SQRT_4PI), 2e-4);
  rig_end(&r);
}
END_TEST

static int proportional_gain(double t, const double x[3], double p, double *gain, void *user) {
  *gain = *(const double *)user * p;
  return 0;
}

START_TEST(a_pin_on_an_edge_along_p_leaves_a_sharp_step)
{
  double rate = _i ? -0.3 : 0.3;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 8, 1, 256, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, proportional_gain, &rate, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_INJECTION, 1, 0, 0);
  OK(sapphire_model_pin_injection(r.model, SAPPHIRE_AXIS_P, 8));
  rig_discretise(&r, 0, 2);
  OK(sapphire_dg_set_scaling(r.dg, 3));
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  for (int i = 3; i < 20; i++) {
    const double p = i + 0.1;
    NEAR(SPH_SQRT_4PI * pow(p, 3) * fabs(rate) * rig_coefficient(&r, 0, 0, p, 0),
         (p > 8) == (rate > 0), 1e-10);
  }
  rig_end(&r);
}
END_TEST

TEST_MAIN("shocks", {the_spectrum_and_the_precursor_are_the_textbook_ones, 12},
          {bohm_diffusion_needs_no_cells_in_the_precursor, 6},
          {an_oblique_field_changes_only_the_precursor, 9},
          {acceleration_takes_the_time_of_theory, 2}, {a_plane_of_injection_leaves_a_sharp_cusp, 4},
          {a_pin_on_an_edge_along_p_leaves_a_sharp_step, 2})
