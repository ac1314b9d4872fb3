/* Flows with gradients: the shear case, conservation, and coarsely resolved shocks. */
#include "support/testing.h"

static int shear_flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.1 * sin(x[0]) + 0.15 * sin(x[1]);
  u[1] = 0.12 * cos(x[0]) + 0.05 * cos(x[1]);
  u[2] = 0.08 * sin(x[0] + x[1]);
  return 0;
}

static int shear_gradient(double t, const double x[3], double p, double *g, void *user) {
  g[0] = 0.1 * cos(x[0]);
  g[1] = -0.12 * sin(x[0]);
  g[3] = 0.15 * cos(x[1]);
  g[4] = -0.05 * sin(x[1]);
  g[2] = g[5] = 0.08 * cos(x[0] + x[1]);
  return 0;
}

static int shear_acceleration(double t, const double x[3], double p, double *a, void *user) {
  double u[3], g[9] = {0};
  shear_flow(t, x, p, u, user);
  shear_gradient(t, x, p, g, user);
  for (int b = 0; b < 3; b++)
    a[b] = u[0] * g[b] + u[1] * g[3 + b];
  return 0;
}

static int shear_field(double t, const double x[3], double p, double *b, void *user) {
  b[0] = 0.6;
  b[1] = -0.4 + 0.2 * sin(x[0]);
  b[2] = 0.9;
  return 0;
}

static int shear_scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = 0.5 / sqrt(p);
  return 0;
}

static int shear_start(double t, const double x[3], double p, double *f, void *user) {
  f[0] = exp(-2 * pow(log(p) - 0.5, 2)) * (1 + 0.3 * cos(x[0]) * sin(x[1]));
  return 0;
}

static rig shear_rig(int cells, int p_cells) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, cells, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_Y, cells, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, p_cells, exp(-2.3), exp(3.7), SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shear_flow, NULL, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, shear_field, NULL, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, shear_scattering, NULL, SAPPHIRE_STEADY);
  return r;
}

/* The values come from an independent Fourier solver, converged to 1e-8. */
START_TEST(the_shear_case_is_met)
{
  const double points[3][3] = {{1, 2, 0.3}, {4, 5.5, 1.1}, {2.5, 0.7, -0.2}};
  const double wanted[3][9] = {{1.04409545, 0.02631650, 0.07809089, 0.01687415, -0.02206760,
                                0.01540786, -0.00417146, 0.00352892, 0.00515672},
                               {0.48985803, 0.00205422, 0.08861386, 0.02238601, -0.00564600,
                                0.02253596, 0.01115719, -0.02198792, 0.01513486},
                               {0.29976047, 0.01207414, 0.02158313, 0.01044391, -0.00231263,
                                0.00197908, -0.01124375, 0.00917276, -0.00618771}};
  rig r = shear_rig(8, 14);
  if (_i == 0) {
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY_GRADIENT, shear_gradient, NULL, SAPPHIRE_STEADY);
    rig_field(&r, SAPPHIRE_FIELD_ACCELERATION, shear_acceleration, NULL, SAPPHIRE_STEADY);
  }
  rig_discretise(&r, 2, 5);
  OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_UPWIND,
                            _i == 2 ? SAPPHIRE_FLUX_HLL : SAPPHIRE_FLUX_UPWIND));
  rig_start(&r, shear_start, NULL, 0);
  rig_advance(&r, SAPPHIRE_METHOD_RK4, 1e-6, 2);
  for (int i = 0; i < 3; i++)
    for (int mode = 0; mode < 9; mode++)
      NEAR(rig_coefficient(&r, points[i][0], points[i][1], exp(points[i][2]), mode),
           wanted[i][mode], 1e-5);
  rig_end(&r);
}
END_TEST

/* Without acceleration, particles are conserved: exactly in a uniform flow, and else as the mesh is
 * refined. */
START_TEST(particles_are_conserved)
{
  rig r = shear_rig(_i == 2 ? 8 : 4, _i == 2 ? 16 : 8);
  if (_i == 0)
    rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.3, -0.1, 0.2);
  rig_vector(&r, SAPPHIRE_FIELD_ACCELERATION, 0, 0, 0);
  rig_discretise(&r, 1, 2);
  OK(sapphire_dg_set_scaling(r.dg, 3));
  rig_start(&r, shear_start, NULL, 0);
  const double before = rig_particles(&r);
  rig_advance(&r, SAPPHIRE_METHOD_RK4, 1e-6, 0.5);
  RELATIVE(rig_particles(&r), before, ((const double[]){1e-13, 2e-5, 2e-6})[_i]);
  rig_end(&r);
}
END_TEST

static int thin_shock(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.0125 - 0.0075 * tanh((x[0] - 0.013) / 1e-4);
  return 0;
}

static int injection(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-x[0] * x[0] - 8 * (p - 2) * (p - 2));
  return 0;
}

/* No node lies within this shock, yet the derived gradient must hold its whole jump. */
START_TEST(an_unresolved_shock_keeps_its_spectral_index)
{
  rig r = rig_begin();
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 60, -300, 300, 0, 0.05));
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 40, 1, 100, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, thin_shock, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, injection, NULL, 0);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1, 0, 0);
  rig_discretise(&r, 1, 1 + _i);
  OK(sapphire_dg_set_scaling(r.dg, 4));
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  NEAR(log(rig_coefficient(&r, 0, 0, 50, 0) / rig_coefficient(&r, 0, 0, 10, 0)) / log(5), -4, 0.01);
  rig_end(&r);
}
END_TEST

TEST_MAIN("flows", {the_shear_case_is_met, 3}, {particles_are_conserved, 3},
          {an_unresolved_shock_keeps_its_spectral_index, 3})
