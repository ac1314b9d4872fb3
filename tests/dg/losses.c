/* Radiation reaction, and the user's own gain of momentum. */
#include "base/polynomial.h"
#include "model/model.h"
#include "support/testing.h"

static const sapphire_method schedules[] = {SAPPHIRE_METHOD_EXPLICIT, SAPPHIRE_METHOD_IMEX,
                                            SAPPHIRE_METHOD_IMPLICIT};

static void radiate_with(const rig *r, double constant) {
  r->model->radiation_constant = constant;
  OK(sapphire_model_set_term(r->model, SAPPHIRE_TERM_RADIATION, true));
}

START_TEST(radiation_matrices_match_quadrature)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_P, 1, 1.2, 2.2, SAPPHIRE_BOUNDARY_INFLOW);
  OK(sapphire_model_set_species(r.model, 1.3, -0.8));
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0.6, -0.4, 0.9);
  radiate_with(&r, 1.3 * 1.3 / pow(0.8, 4));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_ROTATION, false));
  assert_point_matrices(&r, "beta_rad", "R_rad");
  rig_end(&r);
}
END_TEST

static const double field_direction[3] = {0.6, 0, 0.8};

static double cloud(double p, double cosine) {
  return exp(-6 * pow(log(p / 2), 2)) * (1 + 0.8 * cosine);
}

static int cloud_field(double t, const double x[3], double p, const double n[3], double *f,
                       void *user) {
  *f = cloud(p, sph_dot3(n, field_direction));
  return 0;
}

/* On an orbit the velocity along B stays, and in the frame that moves with it gamma follows a
 * hyperbolic cotangent. */
static double gamma_on_orbit(double p, double cosine, double rate_times_t) {
  const double gamma = hypot(1, p);
  const double boost = 1 / sqrt(1 - pow(cosine * p / gamma, 2));
  return boost / tanh(rate_times_t / boost + atanh(boost / gamma));
}

static double energy_on_orbits(double rate_times_t) {
  double nodes[64], weights[64], energy = 0;
  sph_gauss_rule(64, nodes, weights);
  for (int i = 0; i < 64 * 64; i++) {
    const double p = 2 * exp(5 * nodes[i / 64] - 2.3), cosine = 2 * nodes[i % 64] - 1;
    energy += 20 * M_PI * weights[i / 64] * weights[i % 64] * pow(p, 3) * cloud(p, cosine) *
              (gamma_on_orbit(p, cosine, rate_times_t) - 1);
  }
  return energy;
}

static double moment_along_field(const rig *r, sapphire_moment moment) {
  double values[3] = {0};
  OK(sapphire_state_get_moment(r->state, moment, NULL, 0, INFINITY, values));
  return moment == SAPPHIRE_MOMENT_CURRENT ? sph_dot3(values, field_direction) : values[0];
}

START_TEST(a_cloud_follows_its_orbits)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 20, 0.15, 16, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 2 * field_direction[0], 0, 2 * field_direction[2]);
  radiate_with(&r, 0.05);
  rig_discretise(&r, 5, 3);
  OK(sapphire_dg_set_scaling(r.dg, _i));
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_project_directional(r.state, cloud_field, NULL, 0));
  const double particles = rig_particles(&r);
  const double current = moment_along_field(&r, SAPPHIRE_MOMENT_CURRENT);
  rig_advance(&r, schedules[_i], 1e-5, 1);
  ck_assert_double_lt(energy_on_orbits(0.2), 0.7 * energy_on_orbits(0));
  RELATIVE(moment_along_field(&r, SAPPHIRE_MOMENT_ENERGY_DENSITY), energy_on_orbits(0.2), 2e-5);
  RELATIVE(moment_along_field(&r, SAPPHIRE_MOMENT_CURRENT), current, 2e-5);
  RELATIVE(rig_particles(&r), particles, 2e-5);
  rig_end(&r);
}
END_TEST

static const double electron_mass = 9.1093837015e-31, elementary_charge = 1.602176634e-19,
                    light = 299792458;

static double from_si(const sapphire_units *units, sapphire_quantity quantity, double value) {
  OK(sapphire_units_convert(units, quantity, value, SAPPHIRE_UNITS_SI, SAPPHIRE_UNITS_REFERENCE,
                            &value));
  return value;
}

static int narrow_line(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-8 * pow(log(p / *(const double *)user), 2));
  return 0;
}

/* The mean Lorentz factor of isotropic electrons from around gamma = 1000, after `seconds` in a
 * millitesla. */
static double cooled_electrons(const sapphire_units *units, double seconds) {
  const double mass = from_si(units, SAPPHIRE_QUANTITY_MASS, electron_mass);
  double centre = 1000 * mass;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 24, centre / 8, centre * 8, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_species(r.model, mass,
                                from_si(units, SAPPHIRE_QUANTITY_CHARGE, -elementary_charge)));
  OK(sapphire_model_set_units(r.model, units));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_RADIATION, true));
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0, from_si(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, 1e-3),
             0);
  rig_discretise(&r, 0, 4);
  rig_start(&r, narrow_line, &centre, SAPPHIRE_ISOTROPIC);
  rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-9, from_si(units, SAPPHIRE_QUANTITY_TIME, seconds));
  const double gamma =
      1 + moment_along_field(&r, SAPPHIRE_MOMENT_ENERGY_DENSITY) / rig_particles(&r) / mass;
  rig_end(&r);
  return gamma;
}

START_TEST(an_electron_cools_alike_in_any_units)
{
  sapphire_units *units = NULL;
  OK(sapphire_units_create(&units));
  const double in_proton_units = cooled_electrons(units, 4000);
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MASS, electron_mass, SAPPHIRE_UNITS_SI));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_CHARGE, 3 * elementary_charge,
                                  SAPPHIRE_UNITS_SI));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, 0.02,
                                  SAPPHIRE_UNITS_SI));
  RELATIVE(cooled_electrons(units, 4000), in_proton_units, 1e-8);
  sapphire_units_destroy(units);
  /* The textbook's d gamma / dt = -4/3 sigma_T c U_B gamma^2 / (m c^2). */
  const double rate = 4.0 / 3 * 6.6524587321e-29 * (1e-6 / (8e-7 * M_PI)) / (electron_mass * light);
  double sums[2] = {0};
  for (int i = -200; i <= 200; i++) {
    const double gamma = 1000 * exp(0.01 * i), number = pow(gamma, 3) * exp(-8e-4 * i * i);
    sums[0] += number;
    sums[1] += number * gamma / (1 + rate * 4000 * gamma);
  }
  RELATIVE(in_proton_units, sums[1] / sums[0], 1e-5);
}
END_TEST

static int breathing(double t, const double x[3], double p, double *rate, void *user) {
  *rate = (x[0] - 0.4) * cos(t) * p;
  return 0;
}

static int breathed(double t, const double x[3], double p, double *f, void *user) {
  const double stretch = (x[0] - 0.4) * sin(t);
  f[0] = exp(-8 * pow(log(p) - stretch, 2) - 3 * stretch);
  f[3] = -0.5 * f[0];
  return 0;
}

START_TEST(a_gain_of_either_sign_moves_the_spectrum)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 3, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_mesh_add_graded_axis(r.mesh, _i % 2 ? SAPPHIRE_AXIS_P : SAPPHIRE_AXIS_LOG_P, 24, 0.1,
                                   16, 0.6, 0.12));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_ADVECTION, false));
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, breathing, NULL, 0);
  rig_discretise(&r, 1, 5);
  const int sigma = _i / 2;
  OK(sapphire_dg_set_scaling(r.dg, sigma));
  rig_start(&r, breathed, NULL, 0);
  rig_advance(&r, schedules[_i % 3], 1e-6, 0.7);
  NEAR(rig_error(&r, breathed, NULL, 0), 0, 1e-3);

  rig_end(&r);
}
END_TEST

static int confined_gain(double t, const double x[3], double p, double *rate, void *user) {
  *rate = (p - 0.5) * (2 - p) * (p - 1.1);
  return 0;
}

START_TEST(a_gain_keeps_the_particles_on_any_mesh)
{
  rig r = rig_begin();
  rig_axis(&r, _i % 2 ? SAPPHIRE_AXIS_P : SAPPHIRE_AXIS_LOG_P, 3, 0.5, 2,
           SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, confined_gain, NULL, SAPPHIRE_STEADY);
  rig_discretise(&r, 1, _i);
  OK(sapphire_dg_set_scaling(r.dg, _i));
  rig_start(&r, breathed, NULL, 0);
  const double particles = rig_particles(&r);
  rig_advance(&r, SAPPHIRE_METHOD_EXPLICIT, 1e-4, 2);
  ck_assert_double_lt(rig_coefficient(&r, 0, 0, 1.05, 0), 0.7);
  RELATIVE(rig_particles(&r), particles, 1e-13);
  rig_end(&r);
}
END_TEST

static int fermi_gain(double t, const double x[3], double p, double *rate, void *user) {
  *rate = *(const double *)user * p;
  return 0;
}

/* Steady gain or loss at a rate a p, against escape at a rate e, gives p^(-3 - e / a). */
START_TEST(gain_and_escape_make_a_power_law)
{
  double rate = _i ? 0.5 : -0.25;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 30, 1, 1e4, SAPPHIRE_BOUNDARY_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, fermi_gain, &rate, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 0.6, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_INFLOW, 1, 0, 0);
  rig_discretise(&r, 0, 5);
  rig_start(&r, NULL, NULL, 0);
  int64_t iterations = 0;
  OK(sapphire_state_solve_steady(r.state, 0, &iterations));
  ck_assert_int_eq(iterations, 1);
  RELATIVE(rig_coefficient(&r, 0, 0, 70, 0),
           sqrt(4 * M_PI) * pow(_i ? 70 : 70 / 1e4, -3 - 0.6 / rate), 1e-5);
  rig_end(&r);
}
END_TEST

static int shock_flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.05 * (0.625 - 0.375 * tanh(x[0] / 0.05));
  return 0;
}

static int injection(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-50 * (x[0] * x[0] + pow(log(p / 20), 2)));
  return 0;
}

static int cooling(double t, const double x[3], double p, double *rate, void *user) {
  *rate = -2.0 / 3 * 1e-6 * p * hypot(1, p);
  return 0;
}

/* Particles move both ways in momentum here. Under strong scattering, radiation reaction is the
 * user's loss at its mean rate. */
START_TEST(radiation_cuts_off_a_shock_as_its_mean_loss_does)
{
  double spectra[2][2];
  for (int i = 0; i < 2; i++) {
    rig r = rig_begin();
    OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 40, -100, 300, 0, 0.03));
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 36, 5, 5e3, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock_flow, NULL, SAPPHIRE_STEADY);
    rig_field(&r, SAPPHIRE_FIELD_SOURCE, injection, NULL, SAPPHIRE_STEADY);
    rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1, 0, 0);
    rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1, 0, 0);
    if (i == 0)
      radiate_with(&r, 1e-6);
    else
      rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, cooling, NULL, SAPPHIRE_STEADY);
    rig_discretise(&r, 1, 2);
    OK(sapphire_dg_set_scaling(r.dg, 4));
    rig_start(&r, NULL, NULL, 0);
    int64_t iterations = 0;
    OK(sapphire_state_solve_steady(r.state, 1e-6, &iterations));
    ck_assert_int_le(iterations, 60);
    for (int j = 0; j < 2; j++)
      spectra[i][j] = pow(j ? 1600 : 50, 4) * rig_coefficient(&r, 0, 0, j ? 1600 : 50, 0);
    rig_end(&r);
  }
  ck_assert_double_lt(spectra[0][1], 0.1 * spectra[0][0]);
  for (int j = 0; j < 2; j++)
    RELATIVE(spectra[0][j], spectra[1][j], 5e-3);
}
END_TEST

START_TEST(losses_need_momentum_and_a_unique_solution)
{
  rig r = rig_begin();
  rig_axis(&r, _i ? SAPPHIRE_AXIS_LOG_P : SAPPHIRE_AXIS_X, 4, 1, 2, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 1, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, cooling, NULL, SAPPHIRE_STEADY);
  rig_discretise(&r, 0, 2);
  rig_start(&r, NULL, NULL, 0);
  if (_i)
    FAILS(sapphire_state_solve_steady(r.state, 0, NULL), SAPPHIRE_ERROR_SINGULAR,
          "no unique solution");
  else
    REFUSED(sapphire_integrator_advance(r.integrator, 1), "needs a momentum axis");
  rig_end(&r);
}
END_TEST

TEST_MAIN("losses", {radiation_matrices_match_quadrature, 1}, {a_cloud_follows_its_orbits, 3},
          {an_electron_cools_alike_in_any_units, 1}, {a_gain_of_either_sign_moves_the_spectrum, 6},
          {a_gain_keeps_the_particles_on_any_mesh, 4}, {gain_and_escape_make_a_power_law, 2},
          {radiation_cuts_off_a_shock_as_its_mean_loss_does, 1},
          {losses_need_momentum_and_a_unique_solution, 2})
