/* What the library makes of a host's arrays. */
#include "support/host_grid.h"

/* Fields that interpolation holds exactly: linear along each axis and in time. */
static int flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = (0.1 + 0.05 * t) * (0.5 - x[0]) + 0.05 * x[1] * x[2];
  u[1] = 0.1 * x[0] * x[1] - 0.03 * t;
  u[2] = 0.04 * x[0] - 0.02 * x[2];
  return 0;
}

static int field(double t, const double x[3], double p, double *b, void *user) {
  b[0] = 1 + x[1];
  b[1] = t * x[0];
  b[2] = -2 * x[0] * x[2] - 1;
  return 0;
}

static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = (1 + t + x[0] * x[1]) / p;
  return 0;
}

static int inverse(double p, double *value, void *user) {
  *value = 1 / p;
  return 0;
}

static int blob(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-4 * pow(x[0] - 0.4, 2) - x[1] + x[2] - pow(log(p / 2), 2));
  return 0;
}

START_TEST(arrays_match_callbacks)
{
  const int dimensions = 1 + _i;
  const double length = 0.25, time = 5, magnetic = 7;
  rig pair[2] = {rig_begin(), rig_begin()};
  for (int i = 0; i < 2; i++) {
    for (int a = 0; a < dimensions; a++)
      rig_axis(&pair[i], a, 3, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    rig_axis(&pair[i], SAPPHIRE_AXIS_LOG_P, 3, 1, 5, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    rig_discretise(&pair[i], 2, 1);
    rig_start(&pair[i], blob, NULL, SAPPHIRE_ISOTROPIC);
  }
  host_grid g = host_grid_create(&pair[1], dimensions, 7, 2, 1, 0.5, length);
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_TIME, time));
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, magnetic));
  OK(sapphire_host_set_spectrum(g.host, SAPPHIRE_FIELD_SCATTERING, inverse, NULL));
  sapphire_integrator *inner = NULL;
  OK(sapphire_host_get_integrator(g.host, &inner));
  OK(sapphire_integrator_set_tolerances(inner, 1e-9, 0));
  const sapphire_field_fn functions[] = {flow, field, scattering};
  const double units[] = {length / time, magnetic, 1 / time};
  for (int step = 0; step <= 3; step++) {
    for (int id = 0; id < 3; id++) {
      rig_field(&pair[0], (sapphire_field)id, functions[id], NULL, 0);
      host_fill(&g, (sapphire_field)id, functions[id], NULL, 0.1 * step, units[id]);
      host_bind_field(&g, (sapphire_field)id);
    }
    OK((step ? sapphire_host_advance : sapphire_host_start)(g.host, 0.1 * step / time));
  }
  rig_advance(&pair[0], SAPPHIRE_METHOD_AUTO, 1e-9, 0.3);
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-7);
  host_grid_free(&g);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

static int ripple(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.2 * sin(2 * M_PI * x[0] + 1);
  return 0;
}

START_TEST(a_periodic_grid_needs_no_ghosts)
{
  rig pair[2] = {rig_begin(), rig_begin()};
  for (int i = 0; i < 2; i++) {
    rig_axis(&pair[i], SAPPHIRE_AXIS_X, 5, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
    rig_discretise(&pair[i], 1, 3);
    rig_start(&pair[i], blob, NULL, SAPPHIRE_ISOTROPIC);
    host_grid g = host_grid_create(&pair[i], 1, 6, i, 1, 0.3, 1);
    host_fill(&g, SAPPHIRE_FIELD_VELOCITY, ripple, NULL, 0, 1);
    host_bind_field(&g, SAPPHIRE_FIELD_VELOCITY);
    OK(sapphire_host_start(g.host, 0));
    host_grid_free(&g); /* the model keeps the snapshot */
    rig_advance(&pair[i], SAPPHIRE_METHOD_RK4, 1e-6, 1);
  }
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-13);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

static int around_two(double p, double *value, void *user) {
  *value = exp(-8 * pow(log(p / 2), 2));
  return 0;
}

/* The source fills one host cell, far narrower than ours. */
START_TEST(every_injected_particle_arrives)
{
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, 2, 0, 3, SAPPHIRE_BOUNDARY_REFLECTIVE);
  if (_i)
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 4, 0.5, 8, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, 1);
  OK(sapphire_dg_set_scaling(r.dg, 3 * _i));
  rig_start(&r, NULL, NULL, 0);
  host_grid g = host_grid_create(&r, 2, 31, 1, 3, 0.4, 2);
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_TIME, 0.5));
  host_bind_field(&g, SAPPHIRE_FIELD_SOURCE);
  host_bind_moment(&g, SAPPHIRE_MOMENT_NUMBER_DENSITY, 1, HOST_RESULTS);
  host_cell(&g, 16, 5, 0)[HOST_SOURCE] = 10;
  host_cell(&g, 0, 0, 0)[HOST_SOURCE] = NAN;
  if (_i)
    REFUSED(sapphire_host_start(g.host, 0), "sapphire_host_set_spectrum");
  OK(sapphire_host_set_spectrum(g.host, SAPPHIRE_FIELD_SOURCE, around_two, NULL));
  OK(sapphire_host_start(g.host, 0));
  OK(sapphire_host_advance(g.host, 3));
  double particles = 0;
  for (int i = 1; i <= 31; i++)
    for (int j = 1; j <= 31; j++)
      particles += host_cell(&g, i, j, 0)[HOST_RESULTS] * (g.edges[i + 1] - g.edges[i]) *
                   (g.edges[j + 1] - g.edges[j]);
  RELATIVE(particles, 30 * (g.edges[17] - g.edges[16]) * (g.edges[6] - g.edges[5]), 1e-12);
  NEAR(host_cell(&g, 0, 7, 0)[HOST_RESULTS], 0, 0);
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

START_TEST(a_captured_shock_has_its_spectral_index)
{
  rig r = rig_begin();
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 50, 0, 400, 200, _i ? 0.3 : 0.03));
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 24, 0.5, 100, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1, 0, 0);
  rig_discretise(&r, 1, 2);
  OK(sapphire_dg_set_scaling(r.dg, 4));
  rig_start(&r, NULL, NULL, 0);
  host_grid g = host_grid_create(&r, 1, 8000, 0, 400, 0, 1);
  for (int i = 0; i < 8000; i++)
    host_cell(&g, i, 0, 0)[0] = i < 4000 ? 0.03 : (i < 4002 ? 0.024 - 0.01 * (i - 4000) : 0.01);
  host_cell(&g, 4001, 0, 0)[HOST_SOURCE] = 1;
  host_bind_field(&g, SAPPHIRE_FIELD_VELOCITY);
  host_bind_field(&g, SAPPHIRE_FIELD_SOURCE);
  OK(sapphire_host_set_spectrum(g.host, SAPPHIRE_FIELD_SOURCE, around_two, NULL));
  OK(sapphire_host_start(g.host, 0));
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  NEAR(log(rig_coefficient(&r, 201, 0, 80, 0) / rig_coefficient(&r, 201, 0, 20, 0)) / log(4), -4.5,
       _i ? 0.02 : 0.01); /* the width steepens it */
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

START_TEST(bad_arrays_are_named_and_the_host_goes_on)
{
  const struct {
    int variable;
    double value;
    const char *words;
  } faults[] = {
      {1, 0.6, "the velocity U has |U| = 1.2 in the host's cell (3, 5, 0)"},
      {5, NAN, "magnetic field B has values[2] = NaN in the host's cell (3, 5, 0)"},
      {HOST_NU, -1, "nu is -1 in the host's cell (3, 5, 0)"},
      {HOST_SOURCE, INFINITY, "the source has values[0] = infinity in the host's cell (3, 5, 0)"}};
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, 2, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, 1);
  rig_start(&r, blob, NULL, SAPPHIRE_ISOTROPIC);
  host_grid g = host_grid_create(&r, 2, 6, 1, 1, 0, 2);
  for (int id = 0; id <= SAPPHIRE_FIELD_SOURCE; id++)
    host_bind_field(&g, (sapphire_field)id);
  OK(sapphire_host_start(g.host, 0));
  const double first = rig_particles(&r);
  OK(sapphire_host_advance(g.host, 0.1));
  const double second = rig_particles(&r);
  host_cell(&g, 3, 5, 0)[faults[_i].variable] = faults[_i].value;
  FAILS(sapphire_host_advance(g.host, 0.2), SAPPHIRE_ERROR_FIELD, faults[_i].words);
  host_cell(&g, 3, 5, 0)[faults[_i].variable] = 0;
  REFUSED(sapphire_host_advance(g.host, 0.05), "not after the latest snapshot");
  NEAR(rig_particles(&r), second, 0);
  OK(sapphire_host_reject(g.host));
  NEAR(rig_particles(&r), first, 0);
  REFUSED(sapphire_host_reject(g.host), "no step to take back");
  OK(sapphire_host_advance(g.host, 0.1));
  RELATIVE(rig_particles(&r), second, 1e-6);
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

START_TEST(a_bad_description_is_refused)
{
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, 2, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, 1);
  rig_start(&r, NULL, NULL, 0);
  host_grid g = host_grid_create(&r, 1, 4, 1, 1, 0, 1);
  REFUSED(sapphire_host_advance(g.host, 1), "sapphire_host_start");
  REFUSED(sapphire_host_start(g.host, 0), "y axis is not described");
  REFUSED(sapphire_host_set_axis(g.host, SAPPHIRE_AXIS_Z, 4, 1, g.edges), "2 spatial axes");
  REFUSED(sapphire_host_set_axis(g.host, SAPPHIRE_AXIS_Y, 2, 0, (double[]){0, 1, 1}), "edges[2]");
  OK(sapphire_host_set_axis(g.host, SAPPHIRE_AXIS_Y, 3, 1, g.edges));
  REFUSED(sapphire_host_start(g.host, 0), "does not cover the mesh: along y it spans 0 to 0.75");
  OK(sapphire_host_set_axis(g.host, SAPPHIRE_AXIS_Y, 4, 1, g.edges));
  REFUSED(sapphire_host_bind_field(g.host, SAPPHIRE_FIELD_SCATTERING, 1, g.data, g.strides),
          "component = 1");
  OK(sapphire_host_start(g.host, 0));
  REFUSED(sapphire_host_bind_field(g.host, SAPPHIRE_FIELD_SCATTERING, 0, g.data, g.strides),
          "fixed by");
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

TEST_MAIN("host fields", {arrays_match_callbacks, 3}, {a_periodic_grid_needs_no_ghosts, 1},
          {every_injected_particle_arrives, 2}, {a_captured_shock_has_its_spectral_index, 2},
          {bad_arrays_are_named_and_the_host_goes_on, 4}, {a_bad_description_is_refused, 1})
