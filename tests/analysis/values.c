#include "support/testing.h"

/* f = x y^2 p (1 + n_z), which degree 2 holds exactly. */
static int polynomial(double t, const double x[3], double p, double *f, void *user) {
  f[0] = sqrt(4 * M_PI) * x[0] * x[1] * x[1] * p;
  f[3] = -f[0] / sqrt(3);
  return 0;
}

static rig polynomial_rig(void) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 11, 0, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_Y, 2, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_P, 3, 1, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 2, 2);
  OK(sapphire_dg_set_scaling(r.dg, 1));
  rig_start(&r, polynomial, NULL, 0);
  return r;
}

START_TEST(points_and_directions_are_evaluated)
{
  rig r = polynomial_rig();
  double f = 0;
  OK(sapphire_state_reconstruct(r.state, (double[3]){1.7, 0.3, 99}, 1.1, (double[3]){0, 3, -4},
                                &f));
  NEAR(f, 1.7 * 0.09 * 1.1 * 0.2, 1e-14);
  OK(sapphire_state_reconstruct(r.state, (double[3]){2, 1}, 2, NULL, &f));
  NEAR(f, 4, 1e-13);
  NEAR(rig_coefficient(&r, 1, 0.5, 1, 3), -sqrt(4 * M_PI / 3) / 4, 1e-14);
  NEAR(rig_coefficient(&r, 1, 0.5, 1, 8), 0, 0);
  ck_assert_int_eq(rig_active_modes(&r), 2);
  rig_end(&r);
}
END_TEST

START_TEST(points_outside_are_refused)
{
  rig r = polynomial_rig();
  double f[9];
  REFUSED(sapphire_state_get_coefficients(r.state, (double[3]){1, 1.01}, 1.5, f),
          "y = 1.01 lies outside the mesh");
  REFUSED(sapphire_state_get_coefficients(r.state, (double[3]){1, 1}, 0.5, f),
          "use a value from 1 to 2");
  REFUSED(sapphire_state_get_coefficients(r.state, (double[3]){NAN, 1}, 1.5, f), "x = nan");
  REFUSED(sapphire_state_get_coefficients(r.state, NULL, 1.5, f), "x is NULL");
  rig_end(&r);
}
END_TEST

static int off_by_a_half(double t, const double x[3], double p, double *f, void *user) {
  f[7] = 0.5;
  return polynomial(t, x, p, f, user);
}

START_TEST(norms_and_counts_are_integrals)
{
  rig r = polynomial_rig();
  double value = 0;
  OK(sapphire_state_get_norm(r.state, SAPPHIRE_NORM_L2, &value));
  RELATIVE(value, sqrt(4 * M_PI * (4 / 3.0) * (8 / 3.0) * (1 / 5.0) * (7 / 3.0)), 1e-13);
  OK(sapphire_state_get_error(r.state, off_by_a_half, NULL, SAPPHIRE_COEFFICIENTS, SAPPHIRE_NORM_L2,
                              &value));
  RELATIVE(value, 0.5 * sqrt(2), 1e-13);
  RELATIVE(rig_error(&r, off_by_a_half, NULL, 0), 0.5, 1e-13);
  RELATIVE(rig_particles(&r), 4 * M_PI * 2 * (1 / 3.0) * (15 / 4.0), 1e-13);
  rig_end(&r);
}
END_TEST

TEST_MAIN("analysis", {points_and_directions_are_evaluated, 1}, {points_outside_are_refused, 1},
          {norms_and_counts_are_integrals, 1})
