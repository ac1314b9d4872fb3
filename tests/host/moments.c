/* What a host gets back. */
#include "support/host_grid.h"

static const int widths[] = {1, 1, 1, 9, 3, 3, 3, 1};
static const double dipole[3] = {0.3, -0.2, 0.1};
static const double quadrupole[9] = {0.2, 0.1, -0.3, 0.1, -0.5, 0.4, -0.3, 0.4, 0.3};

static int pattern(const double n[3], double *value, void *user) {
  *value = 1;
  for (int a = 0; a < 3; a++) {
    *value += dipole[a] * n[a];
    for (int b = 0; b < 3; b++)
      *value += quadrupole[3 * a + b] * n[a] * n[b];
  }
  return 0;
}

/* f = (1 + x^2) pattern(n) / p */
static int distribution(double t, const double x[3], double p, double *f, void *coefficients) {
  for (int mode = 0; mode < 9; mode++)
    f[mode] = (1 + x[0] * x[0]) * ((const double *)coefficients)[mode] / p;
  return 0;
}

/* All moments at x = 0 between p = 1.5 and sqrt(12), for m = 2, q = -3, nu = 0.7, B = (1, 2, 3) and
 * U = (0.1, 0.2, -0.3). There the energies are 2.5 and 4, and p dp = E dE. */
static void closed_forms(double *m) {
  const double energy = 4 * M_PI * ((64 - 15.625) / 3 - (16 - 6.25));
  const double pressure = 4 * M_PI / 3 * ((64 - 15.625) / 3 - 4 * 1.5);
  const double cubes = (pow(12, 1.5) - 3.375) / 3;
  const double speeds = (sqrt(12) * 4 - 3.75) / 2 - 2 * (asinh(sqrt(3)) - asinh(0.75));
  m[0] = 4 * M_PI * (12 - 2.25) / 2;
  m[1] = energy;
  m[2] = pressure;
  for (int ab = 0; ab < 9; ab++)
    m[3 + ab] = pressure * ((ab % 4 == 0) + 0.4 * quadrupole[ab]);
  for (int a = 0; a < 3; a++) {
    m[12 + a] = -3 * 4 * M_PI / 3 * dipole[a] * speeds;
    m[15 + a] = 4 * M_PI / 3 * dipole[a] * (cubes - 2 * speeds);
  }
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3, c = (a + 2) % 3;
    m[18 + a] =
        0.7 * 4 * M_PI / 3 * dipole[a] * cubes - (m[12 + b] * (c + 1) - m[12 + c] * (b + 1));
  }
  m[21] = 0.1 * m[18] + 0.2 * m[19] - 0.3 * m[20];
}

static rig patterned_rig(int momentum_axis) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 9, 0, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, momentum_axis, 6, 1, 5, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_species(r.model, 2, -3));
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.7, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1, 2, 3);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.1, 0.2, -0.3);
  rig_discretise(&r, 2, 6);
  OK(sapphire_dg_set_scaling(r.dg, 2));
  sapphire_expansion *expansion = NULL;
  double coefficients[9];
  OK(sapphire_expansion_create(2, &expansion));
  OK(sapphire_expansion_project(expansion, pattern, NULL, coefficients));
  sapphire_expansion_destroy(expansion);
  rig_start(&r, distribution, coefficients, 0);
  return r;
}

START_TEST(moments_at_a_point_have_their_closed_forms)
{
  rig r = patterned_rig(SAPPHIRE_AXIS_P + _i);
  double wanted[22], values[9];
  closed_forms(wanted);
  for (int moment = 0, first = 0; moment < COUNT(widths); first += widths[moment++]) {
    OK(sapphire_state_get_moment(r.state, (sapphire_moment)moment, (double[3]){1}, 1.5, sqrt(12),
                                 values));
    for (int c = 0; c < widths[moment]; c++)
      RELATIVE(values[c], 2 * wanted[first + c], 1e-8);
  }
  REFUSED(sapphire_state_get_moment(r.state, SAPPHIRE_MOMENT_WORK, (double[3]){1}, 2, 1, values),
          "no range");
  rig_end(&r);
}
END_TEST

/* The host's units of length, time, mass and field are 2, 3, 5 and 7. */
START_TEST(cell_averages_arrive_in_the_hosts_units)
{
  const double pressure = 2 * 9 / 5.0;
  const double units[] = {
      8, pressure, pressure, pressure, 14 * pressure, 1.5 * pressure, 2 * pressure, 3 * pressure};
  rig r = patterned_rig(SAPPHIRE_AXIS_LOG_P);
  host_grid g = host_grid_create(&r, 1, _i ? 40 : 4, 2, 2, 0.6, 2);
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_TIME, 3));
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_MASS, 5));
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, 7));
  OK(sapphire_host_start(g.host, 0));
  for (int moment = 0, first = HOST_RESULTS; moment < COUNT(widths); first += widths[moment++])
    host_bind_moment(&g, (sapphire_moment)moment, widths[moment], first);
  OK(sapphire_host_set_momentum_range(g.host, 1.5, sqrt(12)));
  OK(sapphire_host_write_moments(g.host));
  double wanted[22];
  closed_forms(wanted);
  for (int i = 2; i < 2 + g.cells; i++) {
    const double low = 2 * g.edges[i], high = 2 * g.edges[i + 1];
    const double mean = 1 + (low * low + low * high + high * high) / 3;
    for (int moment = 0, c = 0; moment < COUNT(widths); moment++)
      for (const int end = c + widths[moment]; c < end; c++)
        RELATIVE(host_cell(&g, i, 0, 0)[HOST_RESULTS + c], units[moment] * mean * wanted[c], 1e-8);
  }
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

static int lumpy(double t, const double x[3], double p, double *f, void *user) {
  *f = 2 + sin(x[0] + 2 * x[1]);
  return 0;
}

/* Scattering and gyration are equally strong, so both halves of the force matter. */
START_TEST(the_force_is_minus_the_pressure_gradient)
{
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, 10, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1e4, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1e4, -2e4, 3e4);
  OK(sapphire_model_set_species(r.model, 1, _i ? -1 : 1));
  rig_discretise(&r, 2, 5);
  rig_start(&r, lumpy, NULL, SAPPHIRE_ISOTROPIC);
  host_grid g = host_grid_create(&r, 2, 8, 0, 2 * M_PI, 0, 1);
  host_bind_moment(&g, SAPPHIRE_MOMENT_FORCE, 3, HOST_RESULTS);
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(g.host, &integrator));
  OK(sapphire_integrator_set_tolerances(integrator, 1e-9, 0)); /* the anisotropy is only 1e-5 */
  OK(sapphire_host_start(g.host, 0));
  OK(sapphire_host_advance(g.host, 0.01));
  const double half = M_PI / 8;
  const double slope = 4 * M_PI * 1.5 / 3 * sin(half) / half * sin(2 * half) / (2 * half);
  for (int n = 0; n < 64; n++) {
    const int i = n % 8, j = n / 8;
    for (int a = 0; a < 3; a++)
      NEAR(host_cell(&g, i, j, 0)[HOST_RESULTS + a],
           -(a + 1) % 3 * slope * cos(half * (2 * i + 4 * j + 3)), 1e-4);
  }
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

static int squeeze(double t, const double x[3], double p, double *u, void *user) {
  u[0] = -0.01 * (x[0] - 0.5) / (1 - 0.01 * t);
  return 0;
}

static int relativistic(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-2 * pow(log(p / 1000), 2)) / pow(p, 4);
  return 0;
}

START_TEST(pressure_follows_the_adiabat)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 2, 0, 1, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 12, 30, 5e4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1e4, 0, 0);
  rig_discretise(&r, 2, 3);
  OK(sapphire_dg_set_scaling(r.dg, 4));
  rig_start(&r, relativistic, NULL, SAPPHIRE_ISOTROPIC);
  host_grid g = host_grid_create(&r, 1, 4, 1, 1, 0, 1);
  host_bind_field(&g, SAPPHIRE_FIELD_VELOCITY);
  host_bind_moment(&g, SAPPHIRE_MOMENT_PRESSURE, 1, HOST_RESULTS);
  host_bind_moment(&g, SAPPHIRE_MOMENT_NUMBER_DENSITY, 1, HOST_RESULTS + 1);
  const double *const results = host_cell(&g, 2, 0, 0) + HOST_RESULTS;
  double first[2];
  for (int t = 0; t <= 50; t++) {
    host_fill(&g, SAPPHIRE_FIELD_VELOCITY, squeeze, NULL, t, 1);
    OK((t ? sapphire_host_advance : sapphire_host_start)(g.host, t));
    if (t == 0)
      memcpy(first, results, sizeof first);
  }
  RELATIVE(results[1] / first[1], 2.0, 1e-4);
  RELATIVE(results[0] / first[0], pow(2, 4 / 3.0), 1e-4);
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

TEST_MAIN("moments", {moments_at_a_point_have_their_closed_forms, 2},
          {cell_averages_arrive_in_the_hosts_units, 2},
          {the_force_is_minus_the_pressure_gradient, 2}, {pressure_follows_the_adiabat, 1})
