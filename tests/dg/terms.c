/* The time correction, scattering weights, escape, the filter, and functions of direction. */
#include "support/testing.h"

static const sapphire_method schedules[] = {SAPPHIRE_METHOD_EXPLICIT, SAPPHIRE_METHOD_IMEX,
                                            SAPPHIRE_METHOD_IMPLICIT};

typedef struct wave {
  int axis;
  double speed, vector[16];
} wave;

static int travelling_wave(double t, const double x[3], double p, double *f, void *user) {
  const wave *const w = user;
  for (int mode = 0; mode < 16; mode++)
    f[mode] = w->vector[mode] * sin(x[w->axis] - w->speed * t);
  return 0;
}

START_TEST(wave_speeds_add_relativistically)
{
  const double flow = _i % 2 ? 0.6 : -0.3;
  wave w = {.axis = _i / 6};
  sapphire_expansion *expansion = NULL;
  double cosines[16], vectors[256];
  OK(sapphire_expansion_create(3, &expansion));
  OK(sapphire_expansion_get_eigensystem(expansion, (sapphire_matrix)w.axis, cosines, vectors));
  sapphire_expansion_destroy(expansion);
  const int which = (5 * _i) % 16;
  const double own = sqrt(0.75) * cosines[which];
  w.speed = (flow + own) / (1 + flow * own);
  memcpy(w.vector, vectors + 16 * which, sizeof w.vector);
  rig r = rig_begin();
  for (int a = 0; a <= w.axis; a++)
    rig_axis(&r, a, a == w.axis ? 5 : 1, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, w.axis ? 0 : flow, w.axis ? flow : 0, 0);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, true));
  rig_discretise(&r, 3, 5);
  rig_start(&r, travelling_wave, &w, 0);
  rig_advance(&r, schedules[_i % 3], 1e-6, 1);
  NEAR(rig_error(&r, travelling_wave, &w, 0), 0, 2e-5);
  rig_end(&r);
}
END_TEST

static int all_modes(double t, const double x[3], double p, double *f, void *user) {
  for (int mode = 0; mode < *(const int *)user; mode++)
    f[mode] = 1;
  return 0;
}

/* (1 + d A) f' = -nu C f with d = U V / sqrt(3): the dipole decays at nu / (1 - d^2), and f_000 + d
 * f_100, the density in the mesh's frame, stays. */
START_TEST(the_time_correction_acts_on_scattering)
{
  int modes = 4;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 1, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.8, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1.5, 0, 0);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, true));
  rig_discretise(&r, 1, 0);
  rig_start(&r, all_modes, &modes, 0);
  rig_advance(&r, schedules[_i], 1e-9, 1);
  const double d = 0.4;
  const double dipole = exp(-1.5 / (1 - d * d));
  NEAR(rig_coefficient(&r, 0.5, 0, 0, 2), dipole, 1e-7);
  NEAR(rig_coefficient(&r, 0.5, 0, 0, 0), 1 + d * (1 - dipole), 1e-7);
  rig_end(&r);
}
END_TEST

static int escape_rate(double t, const double x[3], double p, double *rate, void *user) {
  *rate = 2 * t * (1 + x[0]) * p;
  return 0;
}

static int decayed_modes(double t, const double x[3], double p, double *f, void *user) {
  const double weights[4] = {0, 3, 0.5, 0.5};
  for (int mode = 0; mode < 16; mode++) {
    const int l = (int)sqrt(mode);
    f[mode] = exp(-t * t * (1 + x[0]) * p - t * (0.7 * weights[l] + 2 * pow(l / 3.0, 4)));
  }
  return 0;
}

START_TEST(escape_weights_and_the_filter_damp_each_order)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 2, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_P, 2, 1, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_ADVECTION, false));
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.7, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_ESCAPE, escape_rate, NULL, 0);
  OK(sapphire_model_set_scattering_weights(r.model, 3, (double[]){0, 3, 0.5}));
  rig_discretise(&r, 3, 5);
  OK(sapphire_dg_set_filter(r.dg, 2));
  rig_start(&r, decayed_modes, NULL, 0);
  rig_advance(&r, schedules[_i], 1e-8, 0.8);
  NEAR(rig_error(&r, decayed_modes, NULL, 0), 0, 2e-7);
  rig_end(&r);
}
END_TEST

START_TEST(weights_can_change_in_a_run_and_set_the_drag)
{
  int modes = 9;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 1, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 1, 0, 0);
  rig_discretise(&r, 2, 0);
  rig_start(&r, all_modes, &modes, 0);
  rig_advance(&r, SAPPHIRE_METHOD_IMPLICIT, 1e-9, 0.5);
  double forces[2][3];
  for (int i = 0; i < 2; i++) {
    OK(sapphire_model_set_scattering_weights(r.model, 2 * i, (double[]){0, 0.25}));
    OK(sapphire_state_get_moment(r.state, SAPPHIRE_MOMENT_FORCE, (double[3]){0.5}, 0, INFINITY,
                                 forces[i]));
  }
  RELATIVE(forces[1][0], 0.25 * forces[0][0], 1e-14);
  rig_advance(&r, SAPPHIRE_METHOD_IMPLICIT, 1e-9, 1);
  RELATIVE(rig_coefficient(&r, 0.5, 0, 0, 6), exp(-0.5 * (3 + 0.25)), 1e-6);
  rig_end(&r);
}
END_TEST

START_TEST(escape_anchors_a_closed_steady_state)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 3, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 3, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 0.25, 0, 0);
  rig_discretise(&r, 2, 1);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  RELATIVE(rig_coefficient(&r, 0.3, 0, 0, 0), 12 * sqrt(4 * M_PI), 1e-12);
  rig_end(&r);
}
END_TEST

static int pulse(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-4 * x[0] * x[0]);
  return 0;
}

START_TEST(the_filter_keeps_the_particles)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 16, -4, 4, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 5, 2);
  OK(sapphire_dg_set_filter(r.dg, 3));
  rig_start(&r, pulse, NULL, SAPPHIRE_ISOTROPIC);
  const double particles = rig_particles(&r);
  rig_advance(&r, schedules[_i], 1e-4, 3);
  RELATIVE(rig_particles(&r), particles, 1e-13);
  rig_end(&r);
}
END_TEST

static int beam(double t, const double x[3], double p, const double n[3], double *f, void *user) {
  *f = (1 + t) * (2 + x[0]) * p * exp(2 * n[0]);
  return user ? *(const int *)user : 0;
}

/* exp(k mu) has the coefficients sqrt(4 pi (2 l + 1)) i_l(k). */
static int beam_coefficients(double t, const double x[3], double p, double *f, void *user) {
  const double bessel[3] = {sinh(2) / 2, (2 * cosh(2) - sinh(2)) / 4,
                            (7 * sinh(2) - 6 * cosh(2)) / 8};
  for (int l = 0; l < 3; l++)
    f[l * (l + 1)] = (1 + t) * (2 + x[0]) * p * sqrt(4 * M_PI * (2 * l + 1)) * bessel[l];
  return 0;
}

static rig beam_rig(void) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 3, 0, 1, SAPPHIRE_BOUNDARY_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_P, 2, 1, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 2, 1);
  rig_start(&r, NULL, NULL, 0);
  return r;
}

START_TEST(functions_of_direction_are_projected)
{
  rig given = beam_rig(), projected = beam_rig();
  OK(sapphire_state_project(given.state, beam_coefficients, NULL, SAPPHIRE_COEFFICIENTS));
  OK(sapphire_state_project_directional(projected.state, beam, NULL, SAPPHIRE_THREAD_SAFE));
  NEAR(rig_error(&projected, beam_coefficients, NULL, 0), 0, 1e-12);
  for (int field = SAPPHIRE_FIELD_SOURCE; field <= SAPPHIRE_FIELD_INFLOW; field++) {
    rig_field(&given, (sapphire_field)field, beam_coefficients, NULL, 0);
    OK(sapphire_model_set_directional_field(projected.model, (sapphire_field)field, beam, NULL, 0));
  }
  rig_advance(&given, schedules[_i], 1e-5, 0.5);
  rig_advance(&projected, schedules[_i], 1e-5, 0.5);
  NEAR(rig_distance(&given, &projected), 0, 1e-10);
  ck_assert_int_eq(rig_active_modes(&projected), 3);
  rig_end(&given);
  rig_end(&projected);
}
END_TEST

static int not_a_number(double t, const double x[3], double p, const double n[3], double *f,
                        void *user) {
  *f = n[2] > 0.9 ? NAN : 1;
  return 0;
}

START_TEST(bad_settings_are_refused)
{
  rig r = beam_rig();
  int code = 7;
  FAILS(sapphire_state_project_directional(r.state, beam, &code, 0), SAPPHIRE_ERROR_CALLBACK,
        "returned 7");
  FAILS(sapphire_state_project_directional(r.state, not_a_number, NULL, 0), SAPPHIRE_ERROR_FIELD,
        "NaN");
  REFUSED(sapphire_state_project_directional(r.state, beam, NULL, SAPPHIRE_ISOTROPIC),
          "leave those flags out");
  REFUSED(sapphire_model_set_directional_field(r.model, SAPPHIRE_FIELD_MAGNETIC, beam, NULL, 0),
          "no direction");
  REFUSED(sapphire_model_set_scattering_weights(r.model, 2, (double[]){1, 1}), "weights[0] = 1");
  REFUSED(sapphire_model_set_scattering_weights(r.model, 2, (double[]){0, -1}), "weights[1] = -1");
  REFUSED(sapphire_model_set_scattering_weights(r.model, 1, (double[]){0}), "count = 1");
  FAILS(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_ESCAPE, (double[]){-1}),
        SAPPHIRE_ERROR_FIELD, "escape");
  REFUSED(sapphire_dg_set_filter(r.dg, 1), "already has states");
  rig_end(&r);
}
END_TEST

TEST_MAIN("further terms", {wave_speeds_add_relativistically, 12},
          {the_time_correction_acts_on_scattering, 3},
          {escape_weights_and_the_filter_damp_each_order, 3},
          {weights_can_change_in_a_run_and_set_the_drag, 1},
          {escape_anchors_a_closed_steady_state, 1}, {the_filter_keeps_the_particles, 3},
          {functions_of_direction_are_projected, 3}, {bad_settings_are_refused, 1})
