/* Closed-form solutions on every kind of mesh, with every kind of boundary. */
#include "support/testing.h"

static const double speed = 0.86602540378443865; /* at gamma = 2 */

typedef struct sound {
  int dimensions;
  double expansion_rate; /* 0 without a momentum axis */
} sound;

static const double drift[3] = {0.1, -0.2, 0.15};

/* A sound wave of lmax = 1 along the diagonal, carried by a uniform flow. Isotropic expansion
 * slides the spectrum down, and slows the wave on its way. */
static int sound_wave(double t, const double x[3], double p, double *f, void *user) {
  const sound *const s = user;
  const double earlier = p * exp(s->expansion_rate * t);
  const double path =
      s->expansion_rate > 0 ? (asinh(earlier) - asinh(p)) / s->expansion_rate : speed * t;
  const double turn = sqrt(s->dimensions / 3.0) * path;
  double phase = 0;
  for (int a = 0; a < 3; a++)
    phase += a < s->dimensions ? x[a] - drift[a] * t : 0;
  f[0] = cos(phase) * cos(turn) / earlier;
  for (int a = 0; a < 3 && a < s->dimensions; a++)
    f[(const int[]){2, 1, 3}[a]] =
        (a ? -1 : 1) * sin(phase) * sin(turn) / earlier / sqrt(s->dimensions);
  return 0;
}

START_TEST(every_mesh_carries_a_sound_wave)
{
  const int kind = _i % 11 + 1;
  const int momentum = kind % 3;
  const bool implicit = _i >= 11;
  sound s = {kind / 3, momentum ? 0.2 : 0};
  const bool coarse = implicit && s.dimensions == 3;
  rig r = rig_begin();
  for (int a = 0; a < s.dimensions; a++)
    rig_axis(&r, a, s.dimensions == 3 ? 3 : 5, 0, coarse ? 1 : 2 * M_PI,
             coarse ? SAPPHIRE_BOUNDARY_INFLOW : SAPPHIRE_BOUNDARY_PERIODIC);
  if (momentum) {
    const double h = s.expansion_rate;
    rig_axis(&r, SAPPHIRE_AXIS_P + momentum - 1, 2, 1.2, coarse ? 1.4 : 2,
             SAPPHIRE_BOUNDARY_INFLOW);
    OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY_GRADIENT,
                                   (double[]){h, 0, 0, 0, h, 0, 0, 0, h}));
    rig_vector(&r, SAPPHIRE_FIELD_ACCELERATION, 0, 0, 0);
  }
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, drift[0], drift[1], drift[2]);
  rig_field(&r, SAPPHIRE_FIELD_INFLOW, sound_wave, &s, 0);
  rig_discretise(&r, 1, coarse ? 2 : 4);
  rig_start(&r, sound_wave, &s, 0);
  OK(sapphire_integrator_set_step(r.integrator, implicit ? 0.125 : 0));
  rig_advance(&r, implicit ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_EXPLICIT, 1e-6, 1);
  NEAR(rig_error(&r, sound_wave, &s, 0), 0, s.dimensions == 3 ? 2e-3 : 1e-4);
  rig_end(&r);
}
END_TEST

static int speeding_up(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.2 * t;
  return 0;
}

/* Equilibrium in a uniformly accelerated flow: any function of ln(energy) + a x. */
static int atmosphere(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-hypot(1, p) * exp(0.2 * (x[0] - 0.1 * t * t)));
  return 0;
}

/* The linear axis starts at p = 0, where a reflective face is the regularity condition. */
START_TEST(an_accelerating_flow_holds_an_atmosphere)
{
  const bool linear = _i % 2;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 3, -1, 1, SAPPHIRE_BOUNDARY_INFLOW);
  rig_axis(&r, linear ? SAPPHIRE_AXIS_P : SAPPHIRE_AXIS_LOG_P, 5, linear ? 0 : 0.5, 2,
           SAPPHIRE_BOUNDARY_INFLOW);
  if (linear)
    OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_P, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                    SAPPHIRE_BOUNDARY_INFLOW));
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, speeding_up, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_INFLOW, atmosphere, NULL, SAPPHIRE_ISOTROPIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.5, 0, 0);
  rig_discretise(&r, 2, 4);
  OK(sapphire_dg_set_scaling(r.dg, linear ? 0 : 1.5));
  rig_start(&r, atmosphere, NULL, SAPPHIRE_ISOTROPIC);
  rig_advance(&r, (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + _i / 2), 1e-6, 1);
  NEAR(rig_error(&r, atmosphere, NULL, SAPPHIRE_ISOTROPIC), 0, 3e-5);
  rig_end(&r);
}
END_TEST

static int changing_field(double t, const double x[3], double p, double *b, void *user) {
  b[2] = t > 0.5 ? 8 * pow(t - 0.5, 3) : 0;
  return 0;
}

static int changing_scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = t;
  return 0;
}

static int changing_source(double t, const double x[3], double p, double *s, void *user) {
  s[0] = cos(t);
  s[8] = t > 1 ? pow(t - 1, 3) * exp(-1.5 * t * t) : 0;
  return 0;
}

static int forward_dipole(double t, const double x[3], double p, double *f, void *user) {
  f[2] = 1;
  return 0;
}

/* Modes that were idle must come back when the field, and later the source, reaches them. */
START_TEST(time_dependent_fields_wake_idle_modes)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 1, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, changing_field, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, changing_scattering, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, changing_source, NULL, 0);
  rig_discretise(&r, 2, 0);
  rig_start(&r, forward_dipole, NULL, 0);
  const sapphire_method method = (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + _i);
  rig_advance(&r, method, 1e-10, 0.4);
  ck_assert_int_eq(rig_active_modes(&r), 3);
  rig_advance(&r, method, 1e-10, 0.9);
  ck_assert_int_eq(rig_active_modes(&r), 6);
  rig_advance(&r, method, 1e-10, 1.5);
  ck_assert_int_eq(rig_active_modes(&r), 9);
  NEAR(rig_coefficient(&r, 0, 0, 0, 0), sin(1.5), 1e-8);
  NEAR(rig_coefficient(&r, 0, 0, 0, 1), exp(-1.125) * sin(1), 1e-8);
  NEAR(rig_coefficient(&r, 0, 0, 0, 2), exp(-1.125) * cos(1), 1e-8);
  ck_assert_double_gt(rig_coefficient(&r, 0, 0, 0, 8), 1e-4);
  rig_end(&r);
}
END_TEST

static int pulse(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-8 * pow(x[0] - t / 2, 2)) + exp(-8 * pow(x[0] + t / 2, 2));
  f[2] = exp(-8 * pow(x[0] - t / 2, 2)) - exp(-8 * pow(x[0] + t / 2, 2));
  return 0;
}

START_TEST(zero_inflow_lets_a_pulse_leave)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 20, -2, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, 5);
  rig_start(&r, pulse, NULL, 0);
  const double particles = rig_particles(&r);
  rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-8, 4);
  NEAR(rig_error(&r, pulse, NULL, 0), 0, 1e-5);
  RELATIVE(rig_particles(&r), particles / 2, 1e-6);
  rig_end(&r);
}
END_TEST

static int centred_blob(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-4 * (x[0] * x[0] + 2 * x[1] * x[1] + 3 * x[2] * x[2]));
  return 0;
}

/* A box with mirrors is one octant of a periodic box twice its size. */
START_TEST(reflective_faces_mirror_the_domain)
{
  rig pair[2] = {rig_begin(), rig_begin()};
  for (int i = 0; i < 2; i++) {
    for (int a = 0; a < 3; a++)
      rig_axis(&pair[i], a, 2 + 2 * i, -i, 1,
               i ? SAPPHIRE_BOUNDARY_PERIODIC : SAPPHIRE_BOUNDARY_REFLECTIVE);
    rig_discretise(&pair[i], 3, 1);
    rig_start(&pair[i], centred_blob, NULL, 0);
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.05));
    rig_advance(&pair[i], _i ? SAPPHIRE_METHOD_CRANK_NICOLSON : SAPPHIRE_METHOD_RK4, 1e-8, 1.5);
  }
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-13);
  RELATIVE(8 * rig_particles(&pair[0]), rig_particles(&pair[1]), 1e-13);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

static int shifted_sine(double t, const double x[3], double p, double *f, void *user) {
  *f = sin(x[0] - 0.5 * t);
  return 0;
}

/* With lmax = 0 only the flow carries f. */
START_TEST(every_degree_and_flux_has_its_order)
{
  const int degree = _i % 8;
  double errors[2];
  for (int i = 0; i < 2; i++) {
    rig r = rig_begin();
    rig_axis(&r, SAPPHIRE_AXIS_X,
             (degree == 0  ? 64
              : degree < 5 ? 12
                           : 5)
                 << i,
             0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
    rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.5, 0, 0);
    rig_discretise(&r, 0, degree);
    OK(sapphire_dg_set_fluxes(r.dg, (sapphire_flux)(1 + _i / 8), SAPPHIRE_FLUX_UPWIND));
    rig_start(&r, shifted_sine, NULL, 0);
    rig_advance(&r, SAPPHIRE_METHOD_EXPLICIT, 1e-13, 6);
    OK(sapphire_state_get_error(r.state, shifted_sine, NULL, SAPPHIRE_COEFFICIENTS,
                                SAPPHIRE_NORM_L2, &errors[i]));
    rig_end(&r);
  }
  NEAR(log2(errors[0] / errors[1]), degree + 1, 0.15);
}
END_TEST

TEST_MAIN("exact solutions", {every_mesh_carries_a_sound_wave, 22},
          {an_accelerating_flow_holds_an_atmosphere, 6}, {time_dependent_fields_wake_idle_modes, 3},
          {zero_inflow_lets_a_pulse_leave, 1}, {reflective_faces_mirror_the_domain, 2},
          {every_degree_and_flux_has_its_order, 24})
