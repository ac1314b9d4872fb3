/* What the gas gets back: the energy that the particles gain, and moments that are never negative.
 */
#include "support/stirred.h"

/* The energy of the particles and of the gas, where no particle reaches an end of the p axis. */
static int bump(double t, const double x[3], double p, double *f, void *user) {
  *f = pow(p, -4) * fmax(0, 1 - pow(log(p / 30) / 1.1, 2)) * (2 + sin(x[0] * *(double *)user));
  return 0;
}

static void bind_energies(stirred *s) {
  host_bind_moment(&s->g, SAPPHIRE_MOMENT_ENERGY_DENSITY, 1, STIRRED_ENERGY);
  OK(sapphire_host_bind_exchange(s->g.host, s->g.data + STIRRED_EXCHANGE, s->g.strides));
}

START_TEST(the_gas_loses_what_the_particles_gain)
{
  generator g = {(uint64_t)_i + 5};
  stirred s;
  stirred_create(
      &s, (stirring){1 + _i % 2, 12, 18, 1 + _i / 4, pow(10, random_real(&g, 0, 10)),
                     pow(10, random_real(&g, -5, -2)), 0, random_real(&g, 0, 10),
                     _i % 4 < 2 ? SAPPHIRE_BOUNDARY_PERIODIC : SAPPHIRE_BOUNDARY_REFLECTIVE});
  for (int64_t i = 0; i < s.g.strides[0] * 14; i += HOST_VARIABLES)
    s.g.data[i + HOST_NU] = pow(10, _i % 3) / (s.how.width * s.how.speed);
  double k = 2 * M_PI / (s.how.cells * s.how.width);
  OK(sapphire_state_project(s.r.state, bump, &k, SAPPHIRE_ISOTROPIC));
  if (_i == 4) /* which asks for ordinary steps */
    OK(sapphire_integrator_set_method(s.integrator, SAPPHIRE_METHOD_IMPLICIT));
  OK(sapphire_integrator_set_tolerances(s.integrator, 1e-3, 0));
  bind_energies(&s);
  stirred_run(&s, 0, 0);
  const double first = stirred_mean(&s, STIRRED_ENERGY, false);
  const double particles = rig_particles(&s.r);
  double given = 0;
  for (int step = 0; step < 8; step++) {
    stirred_move(&s, stirred_step(&s));
    OK(sapphire_host_advance(s.g.host, s.t));
    given += stirred_mean(&s, STIRRED_EXCHANGE, false);
  }
  const double gain = stirred_mean(&s, STIRRED_ENERGY, false) - first;
  ck_assert_double_gt(fabs(gain), 1e-3 * first);
  RELATIVE(given, -gain, 1e-6);
  RELATIVE(rig_particles(&s.r), particles, 1e-6);
  stirred_free(&s);
}
END_TEST

static int bell(double t, const double x[3], double p, double *f, void *user) {
  *f = pow(p, -4) * exp(-pow(log(p / 30) / 0.8, 2)) * (1.5 + sin(x[0] * 2 * M_PI / 128e3));
  return 0;
}

/* In a slow flow the exchange of each cell is the work of the force, if the momentum axis holds the
 * whole spectrum. */
START_TEST(the_exchange_is_the_work)
{
  stirred s;
  stirred_create(
      &s, (stirring){1, 128, 18, 2, 1e3, 1e-4, _i ? 1e3 : 1e6, 0, SAPPHIRE_BOUNDARY_PERIODIC});
  OK(sapphire_state_project(s.r.state, bell, NULL, SAPPHIRE_ISOTROPIC));
  bind_energies(&s);
  OK(sapphire_integrator_set_tolerances(s.integrator, 1e-4, 0));
  host_bind_moment(&s.g, SAPPHIRE_MOMENT_WORK, 1, HOST_VARIABLES - 1);
  stirred_run(&s, 3, 3);
  const double step = stirred_step(&s);
  double before[129];
  for (int i = 1; i <= 128; i++)
    before[i] = host_cell(&s.g, i, 0, 0)[HOST_VARIABLES - 1];
  stirred_move(&s, step);
  OK(sapphire_host_advance(s.g.host, s.t));
  const double size = stirred_mean(&s, STIRRED_EXCHANGE, true);
  for (int i = 1; i <= 128; i++) {
    const double *const cell = host_cell(&s.g, i, 0, 0);
    NEAR(cell[STIRRED_EXCHANGE], step * (before[i] + cell[HOST_VARIABLES - 1]) / 2, 5e-3 * size);
  }
  OK(sapphire_host_reject(s.g.host));
  NEAR(stirred_mean(&s, STIRRED_EXCHANGE, true), 0, 0);
  stirred_free(&s);
}
END_TEST

static int upstream(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-2 * pow(log(p / 20), 2));
  return 0;
}

static int standing_shock(double t, const double x[3], double p, double *u, void *user) {
  u[0] = x[0] < *(const double *)user ? 3e-3 : 1e-3;
  return 0;
}

/* It compresses the particles threefold, wherever in a cell it stands. */
START_TEST(a_thick_shock_keeps_the_density_between_its_two_values)
{
  double place = 12 + _i % 2;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 16, 0, 32, SAPPHIRE_BOUNDARY_CONTINUOUS);
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 12, 2, 2000, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, _i < 4 ? 1e4 : 1e7, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_INFLOW, upstream, NULL, SAPPHIRE_ISOTROPIC | SAPPHIRE_STEADY);
  rig_discretise(&r, 1, 1 + _i / 2 % 2);
  OK(sapphire_dg_set_scaling(r.dg, 4));
  rig_start(&r, upstream, NULL, SAPPHIRE_ISOTROPIC);
  host_grid g = host_grid_create(&r, 1, 32, 1, 32, 0, 1);
  host_bind_field(&g, SAPPHIRE_FIELD_VELOCITY);
  host_fill(&g, SAPPHIRE_FIELD_VELOCITY, standing_shock, &place, 0, 1);
  host_bind_moment(&g, SAPPHIRE_MOMENT_NUMBER_DENSITY, 1, HOST_RESULTS);
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(g.host, &integrator));
  if (_i % 3) /* which asks for split steps */
    OK(sapphire_integrator_set_tolerances(integrator, 1e-3, 0));
  OK(sapphire_host_start(g.host, 0));
  const double first = host_cell(&g, 1, 0, 0)[HOST_RESULTS];
  for (int step = 1; step <= 150; step++)
    OK(sapphire_host_advance(g.host, 160.0 * step));
  for (int i = 1; i <= 32; i++)
    NEAR(host_cell(&g, i, 0, 0)[HOST_RESULTS] / first, 2.125, 1.175);
  RELATIVE(host_cell(&g, 22, 0, 0)[HOST_RESULTS], 3 * first, 5e-3);
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

static int cloud(double t, const double x[3], double p, double *f, void *user) {
  *f = hypot(x[0] - 7e3, x[1] - 9e3) < 3e3 ? pow(p, -4) : 0;
  return 0;
}

START_TEST(a_sharp_cloud_never_has_a_negative_pressure)
{
  double lowest[2] = {0, 0};
  for (int limits = 0; limits < 2; limits++) {
    stirred s;
    stirred_create(&s,
                   (stirring){2, 16, 4, 1 + _i, 1e3, 1e-3, 1e4, 1e6, SAPPHIRE_BOUNDARY_PERIODIC});
    OK(sapphire_state_project(s.r.state, cloud, NULL, SAPPHIRE_ISOTROPIC));
    OK(sapphire_host_set_limiter(s.g.host, limits));
    stirred_run(&s, 10, 10);
    for (int n = 0; n < 16 * 16; n++)
      lowest[limits] =
          fmin(lowest[limits], host_cell(&s.g, 1 + n % 16, 1 + n / 16, 0)[STIRRED_PRESSURE]);
    stirred_free(&s);
  }
  ck_assert_double_lt(lowest[0], 0);
  NEAR(lowest[1], 0, 0);
}
END_TEST

TEST_MAIN("feedback on the gas", {the_gas_loses_what_the_particles_gain, 8},
          {the_exchange_is_the_work, 2},
          {a_thick_shock_keeps_the_density_between_its_two_values, 8},
          {a_sharp_cloud_never_has_a_negative_pressure, 2})
