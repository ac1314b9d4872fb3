/* Each indicator against a known value, and against a case that must raise no alarm. */
#include "model/model.h"
#include "reading.h"

static int diagonal_wave(double t, const double x[3], double p, double *f, void *user) {
  *f = 2 + sin(x[0] + *(const double *)user * x[1]);
  return 0;
}

/* A wave of phase z per cell has the Legendre coefficients z^n n! / (2 n)!. */
START_TEST(cells_show_the_next_legendre_coefficient)
{
  const int degree = _i / 2;
  double slant = _i % 2;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 14, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_Y, 21, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 1, degree);
  rig_start(&r, diagonal_wave, &slant, SAPPHIRE_ISOTROPIC);
  for (int axis = 0; axis < 2; axis++) {
    const double z = axis ? slant * 2 * M_PI / 21 : 2 * M_PI / 14;
    const double wanted = pow(z, degree + 1) * tgamma(degree + 2) / tgamma(2 * degree + 3) / 3;
    NEAR(read_indicator(&r, (sapphire_indicator)axis).value, wanted, 0.25 * wanted + 1e-14);
  }
  NEAR(read_indicator(&r, SAPPHIRE_INDICATOR_CELLS_P).value, 0, 0);
  rig_end(&r);
}
END_TEST

static int cosine(double t, const double x[3], double p, double *f, void *user) {
  *f = cos(x[0]);
  return 0;
}

/* Its highest coefficient vanishes at odd degrees. */
START_TEST(a_peak_in_the_middle_of_a_cell_is_seen)
{
  const int degree = 3 + 2 * _i;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 1, -0.5, 0.5, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_discretise(&r, 0, degree);
  rig_start(&r, cosine, NULL, SAPPHIRE_ISOTROPIC);
  RELATIVE(read_indicator(&r, SAPPHIRE_INDICATOR_CELLS_X).value,
           tgamma(degree + 2) / tgamma(2 * degree + 3), 0.15);
  rig_end(&r);
}
END_TEST

/* p^-4, with a bump of width 0.03 in ln p at p = 250, and a cut-off at the given momentum. */
static int spectrum(double t, const double x[3], double p, double *f, void *user) {
  const double offset = log(p / 250) / 0.03;
  *f = pow(p, -4) * (1 + exp(-offset * offset / 2)) * exp(-pow(p / *(const double *)user, 2));
  return 0;
}

START_TEST(a_power_law_is_judged_and_a_far_tail_is_not)
{
  double cut_off = _i % 2 ? 10 : 1e9;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 40, 1, 1000, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, 3);
  OK(sapphire_dg_set_scaling(r.dg, _i < 2 ? 0 : 4));
  rig_start(&r, spectrum, &cut_off, SAPPHIRE_ISOTROPIC);
  const reading cells = read_indicator(&r, SAPPHIRE_INDICATOR_CELLS_P);
  if (_i % 2) {
    ck_assert_double_lt(cells.value, 0.01);
  } else {
    ck_assert_double_gt(cells.value, 0.03);
    RELATIVE(cells.where[3], 250.0, 0.2);
  }
  rig_end(&r);
}
END_TEST

/* f = 1 + 3^(1/2) a n_x, or n_y, in the cell around x = 2.5; elsewhere 1, or `mean` near 0.5. */
typedef struct lopsided {
  int mode;
  double amplitude, mean;
} lopsided;

static int dipole(double t, const double x[3], double p, double *f, void *user) {
  const lopsided *const d = user;
  f[0] = x[0] < 1 ? d->mean : 1;
  f[d->mode] = floor(x[0]) == 2 ? d->amplitude : 0;
  return 0;
}

START_TEST(anisotropy_and_negative_values_are_found)
{
  static const lopsided cases[] = {{2, 0.9, 1}, {1, 0.9, 1}, {3, 0.5, 1}, {2, 0.1, -0.25}};
  lopsided d = cases[_i / 2];
  const int lmax = 1 + _i % 2;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 5, 0, 5, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, lmax, 1);
  rig_start(&r, dipole, &d, 0);
  const reading top = read_indicator(&r, SAPPHIRE_INDICATOR_TOP_L);
  const reading mean = read_indicator(&r, SAPPHIRE_INDICATOR_NEGATIVE_MEAN);
  const reading any = read_indicator(&r, SAPPHIRE_INDICATOR_NEGATIVE_F);
  NEAR(top.value, lmax == 1 ? d.amplitude : 0, 1e-14);
  NEAR(mean.value, fmax(0, -d.mean), 1e-14);
  NEAR(any.value, fmax(mean.value, sqrt(3) * d.amplitude - 1), 1e-14);
  if (lmax == 1)
    NEAR(top.where[0], 2.5, 1e-14);
  if (any.value > 0)
    NEAR(any.where[0], d.mean < 0 ? 0.5 : 2.5, 1e-14);
  rig_end(&r);
}
END_TEST

static int shock(double t, const double x[3], double p, double *u, void *user) {
  u[0] = *(const double *)user * (5 - 3 * tanh(x[0] - 1)) / 8;
  return 0;
}

static int inverse_momentum(double t, const double x[3], double p, double *nu, void *user) {
  *nu = 100 / p;
  return 0;
}

static int above_hundred(double t, const double x[3], double p, double *f, void *user) {
  *f = p > 100 ? pow(p, -4) : 1e-20;
  return 0;
}

/* The jump is 0.075, the thickness 2, and kappa = 1 / (3 nu w_1) along B. */
START_TEST(the_peclet_number_is_that_of_the_slowest_particles_present)
{
  double speed = _i == 2 ? -0.1 : 0.1; /* that flow expands */
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 41, -9, 11, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 40, 1, 1e4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, &speed, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, inverse_momentum, NULL, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, _i % 2 ? 0 : 200, _i % 2 ? 200 : 0, 0);
  if (_i > 2)
    OK(sapphire_model_set_scattering_weights(r.model, 3, (double[]){0, 2, 7}));
  rig_discretise(&r, 1, 2);
  rig_start(&r, above_hundred, NULL, SAPPHIRE_ISOTROPIC);
  const reading peclet = read_indicator(&r, SAPPHIRE_INDICATOR_SHOCK_PECLET);
  const double p = 100 * pow(10, 0.05);
  const double along_field = 0.075 * 2 * 3 * 100 / p;
  RELATIVE(peclet.value, ((double[]){1, 5, 0, 4, 2})[_i] * along_field, 0.01);
  if (_i != 2) {
    NEAR(peclet.where[0], 1, 1e-12);
    RELATIVE(peclet.where[3], p, 1e-12);
  }
  rig_end(&r);
}
END_TEST

static int blob(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-pow(x[0] - 0.3, 2) - pow(x[1] + 0.2, 2) - x[2] * x[2] - pow(log(p / 2), 2));
  return 0;
}

static double budget_entry(const sapphire_indicators *indicators, sapphire_budget which) {
  double value = NAN;
  OK(sapphire_indicators_get_budget(indicators, which, &value));
  return value;
}

/* The injection minus the escape and all outflows. */
static double net_gain(const rig *r) {
  sapphire_indicators *indicators = NULL;
  OK(sapphire_indicators_create(r->state, &indicators));
  double gain = budget_entry(indicators, SAPPHIRE_BUDGET_INJECTION) -
                budget_entry(indicators, SAPPHIRE_BUDGET_ESCAPE);
  NEAR(budget_entry(indicators, SAPPHIRE_BUDGET_PARTICLES), rig_particles(r), 0);
  for (int face = 0; face < 8; face++) {
    double rate = 0;
    OK(sapphire_indicators_get_outflow(indicators, (sapphire_axis)(face / 2),
                                       (sapphire_side)(face % 2), &rate, NULL));
    gain -= rate;
  }
  sapphire_indicators_destroy(indicators);
  return gain;
}

/* Simpson's rule over two short steps. */
static void assert_budget_closes(rig *r, double tolerance) {
  const double step = 1e-3;
  const double before = rig_particles(r);
  double gained = net_gain(r) * step / 3;
  for (int i = 1; i <= 2; i++) {
    rig_advance(r, SAPPHIRE_METHOD_EXPLICIT, 1e-12, i * step);
    gained += (i == 1 ? 4 : 1) * net_gain(r) * step / 3;
  }
  RELATIVE(gained, rig_particles(r) - before, tolerance);
}

START_TEST(the_budget_closes_for_every_boundary_and_flux)
{
  const int dimensions = 1 + _i % 3;
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, 5 - a, -1, 1, (sapphire_boundary)((_i + a) % 5));
  if (_i % 2)
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 2, 1, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.2, -0.1, 0.05);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1, 2, 3);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, blob, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  rig_field(&r, SAPPHIRE_FIELD_INFLOW, blob, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 2, 1);
  OK(sapphire_dg_set_fluxes(r.dg, (sapphire_flux)(1 + _i / 5), SAPPHIRE_FLUX_AUTO));
  OK(sapphire_dg_set_scaling(r.dg, 2 * (_i % 2)));
  rig_start(&r, blob, NULL, SAPPHIRE_ISOTROPIC);
  assert_budget_closes(&r, 1e-8);
  rig_end(&r);
}
END_TEST

/* Without a spatial axis only a flow free of divergence keeps the number of particles. */
START_TEST(the_budget_closes_in_momentum)
{
  rig r = rig_begin();
  rig_axis(&r, _i % 2 ? SAPPHIRE_AXIS_P : SAPPHIRE_AXIS_LOG_P, 12, 1, 4,
           _i < 2 ? SAPPHIRE_BOUNDARY_ZERO_INFLOW : SAPPHIRE_BOUNDARY_INFLOW);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY_GRADIENT,
                                 (double[9]){0.2, 0.3, 0, 0, -0.2}));
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_INFLOW, &(double){3}));
  rig_discretise(&r, 3, 4);
  rig_start(&r, blob, NULL, SAPPHIRE_ISOTROPIC);
  assert_budget_closes(&r, 1e-6);
  rig_end(&r);
}
END_TEST

static int gain(double t, const double x[3], double p, double *rate, void *user) {
  *rate = (0.3 + x[0]) * (1 + p * p) / 4; /* of either sign */
  return 0;
}

static int escape(double t, const double x[3], double p, double *rate, void *user) {
  *rate = (2 + x[0]) * (1 + t) / p;
  return 0;
}

static int beam(double t, const double x[3], double p, const double n[3], double *f, void *user) {
  *f = exp(n[0] + 2 * n[1] * n[1] - x[0]) / (p * p * p);
  return 0;
}

/* Six rounds pair each kind of boundary along p with both kinds of axis. */
static rig further_rig(int round, int cells, int degree) {
  const sapphire_boundary kinds[] = {SAPPHIRE_BOUNDARY_ZERO_INFLOW, SAPPHIRE_BOUNDARY_INFLOW,
                                     SAPPHIRE_BOUNDARY_CONTINUOUS};
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 3, -1, 1, SAPPHIRE_BOUNDARY_INFLOW);
  rig_axis(&r, round % 2 ? SAPPHIRE_AXIS_P : SAPPHIRE_AXIS_LOG_P, cells, 1, 4, kinds[round % 3]);
  OK(sapphire_model_set_directional_field(r.model, SAPPHIRE_FIELD_INFLOW, beam, NULL,
                                          SAPPHIRE_STEADY));
  rig_discretise(&r, 2, degree);
  OK(sapphire_dg_set_scaling(r.dg, round < 3 ? 0 : 2));
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_project_directional(r.state, beam, NULL, 0));
  return r;
}

START_TEST(the_budget_closes_with_gain_escape_and_directional_fields)
{
  rig r = further_rig(_i % 6, 3, 2);
  if (_i / 6 != 1)
    rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, gain, NULL, SAPPHIRE_STEADY);
  if (_i / 6 != 0)
    rig_field(&r, SAPPHIRE_FIELD_ESCAPE, escape, NULL, 0);
  if (_i / 6 == 2)
    OK(sapphire_model_set_directional_field(r.model, SAPPHIRE_FIELD_SOURCE, beam, NULL,
                                            SAPPHIRE_STEADY));
  assert_budget_closes(&r, 1e-8);
  rig_end(&r);
}
END_TEST

/* Radiation reaction keeps the particles only to the scheme's order. */
START_TEST(the_budget_closes_with_radiation_reaction)
{
  rig r = further_rig(_i, 12, 5);
  r.model->radiation_constant = 0.05;
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_ADVECTION, false));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_RADIATION, true));
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0.6, -0.4, 0.9);
  assert_budget_closes(&r, 1e-6);
  rig_end(&r);
}
END_TEST

static int narrow_source(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-pow(x[0] - 1, 2) - 16 * pow(log(p / 2), 2));
  return 0;
}

/* A spectrum p^-4 carries the share <p> / p_max of the particles out through the top. The flow's
 * acceleration leaves a gap of order U^2. */
START_TEST(a_steady_shock_loses_what_it_is_given)
{
  double speed = 0.002;
  rig r = rig_begin();
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 50, _i ? -300 : -3000, 100, 1, 0.4));
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 24, 0.5, 20, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, &speed, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, narrow_source, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, &(double){1}));
  rig_discretise(&r, 1, 3);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  sapphire_indicators *indicators = NULL;
  double top = 0;
  double where[4];
  OK(sapphire_indicators_create(r.state, &indicators));
  const double injection = budget_entry(indicators, SAPPHIRE_BUDGET_INJECTION);
  const double absorbed = budget_entry(indicators, SAPPHIRE_BUDGET_ABSORPTION);
  OK(sapphire_indicators_get_outflow(indicators, SAPPHIRE_AXIS_LOG_P, SAPPHIRE_SIDE_UPPER, &top,
                                     where));
  RELATIVE(injection, 8 * M_PI * M_PI * exp(9.0 / 64), 1e-6);
  NEAR(net_gain(&r), 0, 1e-4 * injection);
  NEAR(where[0], 1, 0.4);
  if (_i) {
    ck_assert_double_gt(absorbed, 0.3 * injection);
  } else {
    NEAR(absorbed, 0, 1e-6 * injection);
    RELATIVE(top, injection * 0.1 * exp(7.0 / 64), 0.03);
  }
  sapphire_indicators_destroy(indicators);
  rig_end(&r);
}
END_TEST

START_TEST(an_empty_state_is_quiet_and_bad_calls_are_refused)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 1, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_P, 3, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 0, 0);
  rig_start(&r, NULL, NULL, 0);
  for (int which = 0; which <= SAPPHIRE_INDICATOR_ESCAPE; which++)
    NEAR(read_indicator(&r, (sapphire_indicator)which).value, 0, 0);
  sapphire_indicators *indicators = NULL;
  double value = 0;
  REFUSED(sapphire_indicators_create(NULL, &indicators), "state is NULL");
  REFUSED(sapphire_indicators_get_budget(indicators, SAPPHIRE_BUDGET_PARTICLES, &value),
          "indicators is NULL");
  OK(sapphire_indicators_create(r.state, &indicators));
  rig_end(&r);
  REFUSED(sapphire_indicators_get(indicators, (sapphire_indicator)99, &value, NULL), "which = 99");
  REFUSED(sapphire_indicators_get_budget(indicators, (sapphire_budget)5, &value), "which = 5");
  REFUSED(
      sapphire_indicators_get_outflow(indicators, SAPPHIRE_AXIS_X, (sapphire_side)2, &value, NULL),
      "side = 2");
  sapphire_indicators_destroy(indicators);
  sapphire_indicators_destroy(NULL);
}
END_TEST

TEST_MAIN("indicators", {cells_show_the_next_legendre_coefficient, 16},
          {a_peak_in_the_middle_of_a_cell_is_seen, 3},
          {a_power_law_is_judged_and_a_far_tail_is_not, 4},
          {anisotropy_and_negative_values_are_found, 8},
          {the_peclet_number_is_that_of_the_slowest_particles_present, 5},
          {the_budget_closes_for_every_boundary_and_flux, 15}, {the_budget_closes_in_momentum, 4},
          {the_budget_closes_with_gain_escape_and_directional_fields, 18},
          {the_budget_closes_with_radiation_reaction, 6},
          {a_steady_shock_loses_what_it_is_given, 2},
          {an_empty_state_is_quiet_and_bad_calls_are_refused, 1})
