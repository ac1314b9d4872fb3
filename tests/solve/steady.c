#include "support/corrugated.h"

typedef struct slab {
  int axis;
  double nu;
} slab;

/* A unit source between two open faces at -1 and 1, for lmax = 1 and a wave speed of 1/2. */
static int lit_slab(double t, const double x[3], double p, double *f, void *user) {
  const slab *const s = user;
  const double depth = x[s->axis];
  f[0] = 2 + 2 * s->nu * (1 - depth * depth);
  f[(const int[]){2, 1, 3}[s->axis]] = (s->axis ? -2 : 2) * depth;
  return 0;
}

START_TEST(a_lit_slab_has_its_parabola)
{
  slab s = {_i % 3, (const double[]){0.01, 1, 1e4}[_i / 3]};
  rig r = rig_begin();
  for (int a = 0; a <= s.axis; a++)
    rig_axis(&r, a, a == s.axis ? 5 : 1 + a, -1, 1,
             a == s.axis ? SAPPHIRE_BOUNDARY_ZERO_INFLOW : SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, s.nu, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 1 / sqrt(4 * M_PI), 0, 0);
  rig_discretise(&r, 1, 2);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  NEAR(rig_error(&r, lit_slab, &s, 0), 0, 1e-9 * (1 + s.nu));
  rig_end(&r);
}
END_TEST

static int inverse_square(double t, const double x[3], double p, double *s, void *user) {
  *s = 1 / (p * p);
  return 0;
}

/* Under isotropic expansion at unit rate, -p df/dp = s. */
static int cooled_spectrum(double t, const double x[3], double p, double *f, void *user) {
  *f = (1 / (p * p) - 1 / 16.0) / 2;
  return 0;
}

START_TEST(momentum_alone_has_its_cooled_spectrum)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_P + _i, 12, 1, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY_GRADIENT,
                                 (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1}));
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, inverse_square, NULL, 0);
  rig_discretise(&r, 2, 5);
  rig_start(&r, NULL, NULL, 0);
  int64_t iterations = 0;
  OK(sapphire_state_solve_steady(r.state, 0, &iterations));
  NEAR(rig_error(&r, cooled_spectrum, NULL, 0), 0, 1e-6);
  ck_assert_int_eq(iterations, 1);
  rig_end(&r);
}
END_TEST

static int stirring(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.2 * sin(3 * x[0] + x[1]);
  u[1] = 0.1 * cos(2 * x[0]);
  return 0;
}

static int narrow_source(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-x[0] * x[0] - 4 * pow(log(p), 2));
  return 0;
}

/* Particles gain and lose momentum here, so GMRES has work to do. */
START_TEST(a_steady_state_is_where_time_leads)
{
  rig pair[2] = {rig_begin(), rig_begin()};
  for (int i = 0; i < 2; i++) {
    for (int a = 0; a <= _i; a++)
      rig_axis(&pair[i], a, 4, -1, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    rig_axis(&pair[i], SAPPHIRE_AXIS_LOG_P, 6, 0.5, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    rig_field(&pair[i], SAPPHIRE_FIELD_VELOCITY, stirring, NULL, SAPPHIRE_STEADY);
    rig_field(&pair[i], SAPPHIRE_FIELD_SOURCE, narrow_source, NULL, SAPPHIRE_STEADY);
    rig_vector(&pair[i], SAPPHIRE_FIELD_SCATTERING, 1, 0, 0);
    rig_discretise(&pair[i], 1, 1);
    rig_start(&pair[i], NULL, NULL, 0);
  }
  int64_t iterations = 0;
  OK(sapphire_state_solve_steady(pair[0].state, 1e-10, &iterations));
  rig_advance(&pair[1], SAPPHIRE_METHOD_RK4, 1e-6, 400);
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-8);
  ck_assert(iterations > 1 && iterations < 30);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(a_flat_corrugated_shock_is_the_planar_one)
{
  corrugated flat = {0, {24, 3, 6}, 1, 2};
  corrugated planar = {0, {24, 0, 6}, 1, 2};
  corrugated wavy = {2, {24, 3, 6}, 1, 2};
  rig rigs[3] = {corrugated_rig(&flat), corrugated_rig(&planar), corrugated_rig(&wavy)};
  for (int i = 0; i < 3; i++) {
    rig_start(&rigs[i], NULL, NULL, 0);
    OK(sapphire_state_solve_steady(rigs[i].state, 0, NULL));
  }
  const double size = rig_coefficient(&rigs[1], 0, 0, 2, 0);
  NEAR(rig_distance(&rigs[0], &rigs[1]), 0, 1e-10 * size);
  ck_assert_double_gt(rig_distance(&rigs[2], &rigs[1]), 1e-2 * size);
  for (int i = 0; i < 3; i++)
    rig_end(&rigs[i]);
}
END_TEST

/* An even source between two open faces, across a field of any strength. In two dimensions the
 * field also has a part along the periodic axis. Degrees above 1 hold the parabola exactly. */
START_TEST(diffusion_across_a_strong_field_has_its_parabola)
{
  generator g = {700 + (uint64_t)_i};
  const double nu = 0.5 * pow(10, -random_real(&g, 2, 8));
  const double height = pow(10, random_real(&g, 9, 13));
  const double turn = random_real(&g, 0, 2 * M_PI);
  const double diffusion = 0.75 * nu / (3 * (nu * nu + 0.25));
  const int degree = 1 + _i % 3;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 2 * random_integer(&g, 2, 12), -height, height,
           SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  if (_i >= 12)
    rig_axis(&r, SAPPHIRE_AXIS_Y, 1 + _i % 2, 0, height, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0, sin(turn), cos(turn));
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 2 * diffusion / (height * height), 0, 0);
  rig_discretise(&r, 1 + _i / 3 % 4, degree);
  rig_start(&r, NULL, NULL, 0);
  const sapphire_status status = sapphire_state_solve_steady(r.state, 0, NULL);
  int64_t cells = 0;
  OK(sapphire_mesh_get_cells(r.mesh, SAPPHIRE_AXIS_X, &cells));
  if (status != SAPPHIRE_OK && _i >= 12 && nu < 2e-8) /* D along y is 1 / DBL_EPSILON times that */
    FAILS(status, SAPPHIRE_ERROR_CONVERGENCE, "round-off");
  else
    RELATIVE(rig_coefficient(&r, 0, 0, 0, 0), sqrt(4 * M_PI),
             1e-5 + (degree == 1 ? 2.0 / (double)(cells * cells) : 0));
  rig_end(&r);
}
END_TEST

/* Closed boxes, and an open one in which the particles that move sideways are never scattered. */
START_TEST(no_unique_solution_is_reported)
{
  const sapphire_boundary kinds[] = {SAPPHIRE_BOUNDARY_PERIODIC, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                     SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_ZERO_INFLOW};
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 6, -1, 1, kinds[_i % 4]);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 2, 0.5, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, _i % 4 < 3, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, _i >= 4, 0, 0);
  rig_discretise(&r, 2, 2);
  rig_start(&r, narrow_source, NULL, 0);
  const double before = rig_particles(&r);
  FAILS(sapphire_state_solve_steady(r.state, 0, NULL), SAPPHIRE_ERROR_SINGULAR,
        "no unique solution");
  NEAR(rig_particles(&r), before, 0);
  rig_end(&r);
}
END_TEST

TEST_MAIN("steady states", {a_lit_slab_has_its_parabola, 9},
          {momentum_alone_has_its_cooled_spectrum, 2}, {a_steady_state_is_where_time_leads, 2},
          {a_flat_corrugated_shock_is_the_planar_one, 1},
          {diffusion_across_a_strong_field_has_its_parabola, 24},
          {no_unique_solution_is_reported, 8})
