/* The split step, against closed forms and against the implicit method. */
#include "support/allocations.h"
#include "support/stirred.h"

static int64_t counted(const sapphire_integrator *integrator, sapphire_count which) {
  int64_t count = 0;
  OK(sapphire_integrator_get_count(integrator, which, &count));
  return count;
}

/* Only the split step takes two solves to a step. */
static void assert_split(const sapphire_integrator *integrator) {
  ck_assert_int_eq(counted(integrator, SAPPHIRE_COUNT_SOLVES),
                   2 * (counted(integrator, SAPPHIRE_COUNT_STEPS) +
                        counted(integrator, SAPPHIRE_COUNT_REJECTED_STEPS)));
}

typedef struct wave {
  double k[3], u[3], decay, frequency;
} wave;

static int wave_at(double t, const double x[3], double p, double *f, void *user) {
  const wave *const w = user;
  double phase = 0;
  for (int a = 0; a < 3; a++)
    phase += w->k[a] * (x[a] - w->u[a] * t);
  *f = 2 + exp(-w->decay * t) * cos(w->frequency * t) * sin(phase);
  return 0;
}

static rig wave_rig(wave *w, int dimensions, int cells, double length, double nu) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++) {
    rig_axis(&r, a, cells, 0, length, SAPPHIRE_BOUNDARY_PERIODIC);
    w->k[a] = 2 * M_PI / length;
  }
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, w->u[0], w->u[1], w->u[2]);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  return r;
}

/* Returns the error over the wave's first amplitude. */
static double follow_wave(rig *r, wave *w, int dimensions, double light_speed, double t_end) {
  rig_discretise(r, 1, 2);
  rig_start(r, wave_at, w, SAPPHIRE_ISOTROPIC);
  host_grid g = host_grid_create(r, dimensions, 2, 0, 2 * M_PI / w->k[0], 0, 1);
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(g.host, &integrator));
  OK(sapphire_integrator_set_tolerances(integrator, 1e-4, 0));
  OK(sapphire_host_set_light_speed(g.host, light_speed));
  OK(sapphire_host_start(g.host, 0));
  for (int step = 1; step <= 20; step++)
    OK(sapphire_host_advance(g.host, t_end * step / 20));
  assert_split(integrator);
  double error = 0;
  for (int i = 0; i < 12; i++) {
    const double x[3] = {0.5 * i / w->k[0], 0.2 * i / w->k[0], 0.1 * i / w->k[0]};
    double values[4];
    double exact = 0;
    wave_at(t_end, x, 0, &exact, w);
    OK(sapphire_state_get_coefficients(r->state, x, 0, values));
    error = fmax(error, fabs(values[0] / sqrt(4 * M_PI) - exact));
  }
  host_grid_free(&g);
  rig_end(r);
  return error;
}

/* The rig's particles have gamma = 2. */
START_TEST(a_wave_diffuses_along_the_field_as_the_flow_carries_it)
{
  generator g = {(uint64_t)_i + 11};
  const int dimensions = 1 + _i % 3;
  const double length = pow(10, random_real(&g, -3, 12));
  const double nu = pow(10, random_real(&g, 4, 7)) / length;
  const double turns = pow(10, random_real(&g, -1, 6));
  const double b[3] = {0.8, 0.36, 0.48};
  const double along = (double[]){0.8, 1.16, 1.64}[dimensions - 1];
  wave w = {.decay = pow(2 * M_PI / length, 2) * 0.25 / nu * (dimensions + pow(turns * along, 2)) /
                     (1 + turns * turns)};
  for (int a = 0; a < dimensions; a++)
    w.u[a] = random_real(&g, 0.02, 0.1) * length * w.decay;
  rig r = wave_rig(&w, dimensions, 12, length, nu);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 2 * nu * turns * b[0], 2 * nu * turns * b[1],
             2 * nu * turns * b[2]);
  NEAR(follow_wave(&r, &w, dimensions, _i < 6 ? 1 : 0.1, 1 / w.decay), 0, 3e-3);
}
END_TEST

/* Particles stream along the field through a thousand cells, and none should cross it. */
START_TEST(thin_cells_leak_little_across_a_strong_field)
{
  wave w = {0};
  rig r = wave_rig(&w, 2, 12, 12, 0.1);
  w.k[1] *= 2;
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 2e6, -1e6, 0);
  NEAR(follow_wave(&r, &w, 2, 1, 1000), 0, 0.04);
}
END_TEST

/* Without scattering, lmax = 1 carries waves at V / sqrt(3). */
START_TEST(a_reduced_speed_of_light_slows_free_waves)
{
  const double fraction = _i ? 1e-3 : 0.1;
  wave w = {.frequency = fraction * 0.5 * 2 * M_PI * sqrt(2)};
  rig r = wave_rig(&w, 2, 16, 1, 0);
  NEAR(follow_wave(&r, &w, 2, fraction, 2 / w.frequency), 0, 1e-2);
}
END_TEST

static stirring small_box(int dimensions, double thickness, sapphire_boundary boundary) {
  return (stirring){dimensions, dimensions == 3 ? 4 : 12, 3, 1, 1e6, 1e-3, thickness, 3, boundary};
}

/* The two have different fluxes in thin cells and at open faces, and the mesh is coarse. They
 * differ most in thin cells with an inflow, where either is some 12 % from the result at degree 3.
 */
START_TEST(it_agrees_with_the_implicit_method_at_every_kind_of_face)
{
  const sapphire_boundary faces[] = {SAPPHIRE_BOUNDARY_PERIODIC, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                     SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_INFLOW,
                                     SAPPHIRE_BOUNDARY_ZERO_INFLOW};
  const double thickness = (double[]){1e4, 100, 1}[_i / 5];
  stirred pair[2];
  for (int i = 0; i < 2; i++) {
    stirred_create(&pair[i], small_box(_i == 6 ? 3 : 2, _i == 14 ? 20 : thickness, faces[_i % 5]));
    if (i) {
      OK(sapphire_integrator_set_method(pair[i].integrator, SAPPHIRE_METHOD_IMPLICIT));
      OK(sapphire_integrator_set_tolerances(pair[i].integrator, 1e-3, 0));
    }
    OK(sapphire_host_set_limiter(pair[i].g.host, false));
    stirred_run(&pair[i], 3, 3);
  }
  assert_split(pair[0].integrator);
  NEAR(stirred_distance(&pair[0], &pair[1]), 0, _i < 9 ? 6e-3 : _i == 13 ? 4.5e-2 : 2.5e-2);
  stirred_free(&pair[0]);
  stirred_free(&pair[1]);
}
END_TEST

START_TEST(it_is_of_second_order)
{
  stirred runs[3];
  for (int i = 0; i < 3; i++) {
    stirred_create(&runs[i], small_box(2, _i ? 300 : 1e5, SAPPHIRE_BOUNDARY_PERIODIC));
    OK(sapphire_host_set_limiter(runs[i].g.host, false));
    OK(sapphire_integrator_set_tolerances(runs[i].integrator, 0.03, 0));
    stirred_run(&runs[i], 4 << i, 4);
    ck_assert_int_eq(counted(runs[i].integrator, SAPPHIRE_COUNT_STEPS), 4 << i);
  }
  NEAR(log2(stirred_distance(&runs[0], &runs[1]) / stirred_distance(&runs[1], &runs[2])), 2, 0.25);
  for (int i = 0; i < 3; i++)
    stirred_free(&runs[i]);
}
END_TEST

START_TEST(it_allocates_nothing)
{
  stirred s;
  stirred_create(&s, small_box(2 + _i, 10, SAPPHIRE_BOUNDARY_PERIODIC));
  OK(sapphire_host_bind_exchange(s.g.host, s.g.data + STIRRED_EXCHANGE, s.g.strides));
  stirred_run(&s, 2, 2);
  const int64_t before = allocations_so_far();
  for (int step = 0; step < 10; step++) {
    stirred_move(&s, stirred_step(&s) * (1 + step % 3));
    OK(sapphire_host_advance(s.g.host, s.t));
  }
  NEAR((double)(allocations_so_far() - before), 0, 0);
  assert_split(s.integrator);
  stirred_free(&s);
}
END_TEST

static int flare(double t, const double x[3], double p, double *source, void *user) {
  const double step = *(const double *)user;
  *source = t > 1.3 * step && t < 1.5 * step ? 5 / step : 0;
  return 0;
}

START_TEST(it_finds_a_flare_within_a_step)
{
  wave w = {.u = {1e-3}};
  double step = 100;
  rig r = wave_rig(&w, 2, 4, 1, 1e4);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, flare, &step, SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1, 1);
  rig_start(&r, wave_at, &w, SAPPHIRE_ISOTROPIC);
  host_grid g = host_grid_create(&r, 2, 2, 0, 1, 0, 1);
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(g.host, &integrator));
  const double before = rig_particles(&r);
  OK(sapphire_host_start(g.host, 0));
  for (int i = 1; i <= 3; i++)
    OK(sapphire_host_advance(g.host, i * step));
  assert_split(integrator);
  RELATIVE(rig_particles(&r), 1.5 * before, 2e-3);
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

START_TEST(a_reduced_speed_of_light_names_what_it_needs)
{
  stirred s;
  stirred_create(&s, small_box(1, 1, SAPPHIRE_BOUNDARY_PERIODIC));
  OK(sapphire_host_set_light_speed(s.g.host, 0.1));
  OK(sapphire_integrator_set_method(s.integrator, SAPPHIRE_METHOD_RK4));
  stirred_run(&s, 0, 0);
  REFUSED(sapphire_host_advance(s.g.host, 1), "needs the automatic method");
  stirred_free(&s);
}
END_TEST

TEST_MAIN("the split step", {a_wave_diffuses_along_the_field_as_the_flow_carries_it, 8},
          {thin_cells_leak_little_across_a_strong_field, 1},
          {a_reduced_speed_of_light_slows_free_waves, 2},
          {it_agrees_with_the_implicit_method_at_every_kind_of_face, 15},
          {it_is_of_second_order, 2}, {it_allocates_nothing, 2},
          {it_finds_a_flare_within_a_step, 1}, {a_reduced_speed_of_light_names_what_it_needs, 1})
