/* The limiter: its sign, what it keeps, its order, and where it is applied. */
#include "space/limiter.h"
#include "base/numeric.h"
#include "support/allocations.h"
#include "support/testing.h"

/* Noise that depends on the point alone, around a mean that may be small or negative. */
typedef struct noise {
  double scale, offset, slope, length;
} noise;

static int noisy(double t, const double x[3], double p, double *f, void *user) {
  const noise *const n = user;
  const double phase = (x[0] + 1.7 * x[1] + 2.3 * x[2]) / n->length + log(p);
  *f = n->scale * pow(p, n->slope) * (n->offset + sin(1e3 * sin(1e3 * phase)));
  return 0;
}

/* The least f on random points, many of which lie on the cells' faces and corners. */
static double least_value(const rig *r, generator *g) {
  double least = INFINITY;
  for (int i = 0; i < 4000; i++) {
    double point[SPH_AXES] = {0, 0, 0, 1};
    for (int a = 0; a < SPH_AXES; a++) {
      const sph_axis *const axis = &r->dg->mesh->axes[a];
      const double fraction = fmin(fmax(random_real(g, -0.3, 1.3), 1e-14), 1 - 1e-14);
      if (axis->cells)
        point[a] = sph_axis_point(axis, random_integer(g, 0, (int)axis->cells - 1), fraction);
    }
    double f = NAN;
    OK(sapphire_state_reconstruct(r->state, point, point[SPH_P], NULL, &f));
    least = fmin(least, f);
  }
  return least;
}

static rig noisy_rig(generator g, int threads) {
  noise n = {pow(10, random_real(&g, -60, 60)), pow(10, random_real(&g, -0.5, 0.3)),
             random_real(&g, -5, -2), pow(10, random_real(&g, -8, 12))};
  const int dimensions = random_integer(&g, 0, 3);
  const bool has_momentum = dimensions == 0 || random_integer(&g, 0, 2);
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    OK(sapphire_mesh_add_graded_axis(r.mesh, (sapphire_axis)a, a ? 4 : 11, -n.length, n.length, 0,
                                     0.1 * n.length));
  const double lowest = pow(10, random_real(&g, -3, 6));
  if (has_momentum)
    rig_axis(&r, random_integer(&g, SAPPHIRE_AXIS_P, SAPPHIRE_AXIS_LOG_P), dimensions ? 3 : 40,
             lowest, 5 * lowest, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, random_integer(&g, 0, (const int[]){7, 7, 3, 2}[dimensions]));
  OK(sapphire_dg_set_scaling(r.dg, has_momentum ? random_real(&g, 0, 4) : 0));
  OK(sapphire_dg_set_threads(r.dg, threads));
  rig_start(&r, noisy, &n, SAPPHIRE_ISOTROPIC);
  return r;
}

START_TEST(noise_becomes_non_negative_and_keeps_its_particles)
{
  generator g = {(uint64_t)_i + 1300};
  rig r = noisy_rig(g, 1);
  rig threaded = noisy_rig(g, 3);
  const double particles = rig_particles(&r);
  OK(sapphire_state_limit(r.state));
  OK(sapphire_state_limit(threaded.state));
  RELATIVE(rig_particles(&r), fmax(particles, 0), 1e-13);
  ck_assert_double_ge(least_value(&r, &g), 0);
  assert_same_bits(&r, &threaded);
  rig_end(&r);
  rig_end(&threaded);
}
END_TEST

/* It touches zero along curves that cross the cells at all places. */
static int touching(double t, const double x[3], double p, double *f, void *user) {
  *f = pow(sin(3 * x[0] + 0.4) + 0.5 * sin(2 * log(p)), 2) / (p * p);
  return 0;
}

/* The error in L2. The largest one may be a few times that of the polynomials themselves. */
static double limited_error(int degree, int cells) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, cells, 0, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, cells, 1, 5, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 0, degree);
  rig_start(&r, touching, NULL, SAPPHIRE_ISOTROPIC);
  const double unlimited = rig_error(&r, touching, NULL, SAPPHIRE_ISOTROPIC);
  OK(sapphire_state_limit(r.state));
  ck_assert_double_ge(least_value(&r, &(generator){5}), 0);
  ck_assert_double_lt(rig_error(&r, touching, NULL, SAPPHIRE_ISOTROPIC), 4 * unlimited);
  double error = NAN;
  OK(sapphire_state_get_error(r.state, touching, NULL, SAPPHIRE_ISOTROPIC, SAPPHIRE_NORM_L2,
                              &error));
  rig_end(&r);
  return error;
}

START_TEST(the_order_is_kept_where_f_touches_zero)
{
  const int degree = _i + 1;
  NEAR(log2(limited_error(degree, 16) / limited_error(degree, 32)), degree + 1, 0.1);
}
END_TEST

static int front(double t, const double x[3], double p, double *f, void *user) {
  f[0] = (0.03 + (x[0] > 0.49)) * pow(p, -4);
  f[2] = sin(9 * x[0]);
  return 0;
}

static rig front_rig(int degree) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 3, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 5, 1, 5, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, degree);
  rig_start(&r, front, NULL, 0);
  return r;
}

/* By Gauss's rule on each of the three cells. */
static double column(const rig *r, double p) {
  const sph_basis *const basis = &r->dg->basis;
  double sum = 0;
  for (int cell = 0; cell < 3; cell++)
    for (int q = 0; q < basis->count; q++)
      sum += basis->weight[q] * rig_coefficient(r, (cell + basis->node[q]) / 3, 0, p, 0);
  return sum;
}

START_TEST(a_front_in_space_keeps_its_spectrum_and_its_other_modes)
{
  rig r = front_rig(_i + 1);
  ck_assert_double_lt(least_value(&r, &(generator){7}), -1e-3);
  const double before[] = {column(&r, 1.03), column(&r, 2.9), rig_coefficient(&r, 0.4, 0, 2, 2)};
  sph_limiter *limiter = NULL;
  OK(sph_limiter_create(r.dg, &limiter));
  const int64_t allocations = allocations_so_far();
  const sapphire_status status = sph_limiter_apply(limiter, r.state);
  const int64_t made = allocations_so_far() - allocations;
  OK(status);
  ck_assert_int_eq(made, 0);
  sph_limiter_destroy(limiter);
  ck_assert_double_ge(least_value(&r, &(generator){7}), 0);
  RELATIVE(column(&r, 1.03), before[0], 1e-14);
  RELATIVE(column(&r, 2.9), before[1], 1e-14);
  NEAR(rig_coefficient(&r, 0.4, 0, 2, 2), before[2], 0);
  rig_end(&r);
}
END_TEST

/* Its Bernstein coefficients are negative, although it is not. */
static int valley(double t, const double x[3], double p, double *f, void *user) {
  *f = pow(x[0] - 0.45 - 0.01 * log(p), 2) + 1e-4;
  return 0;
}

START_TEST(a_positive_state_keeps_its_bits)
{
  rig rigs[2] = {front_rig(_i + 2), front_rig(_i + 2)};
  for (int i = 0; i < 2; i++)
    OK(sapphire_state_project(rigs[i].state, valley, NULL, SAPPHIRE_ISOTROPIC));
  OK(sapphire_state_limit(rigs[0].state));
  assert_same_bits(&rigs[0], &rigs[1]);
  for (int i = 0; i < 2; i++)
    rig_end(&rigs[i]);
}
END_TEST

/* Particles per cell, by momentum and then position. */
static int counted(double t, const double x[3], double p, double *f, void *user) {
  *f = ((const double *)user)[2 * (int)(p - 1) + (int)x[0]] / (p * p);
  return 0;
}

START_TEST(a_momentum_cell_pays_its_own_debt_first)
{
  static const double given[][6] = {
      {4, -1, 2, 2, 0, 8}, {1, -4, 2, 2, -2, 10}, {1, -4, 0, 1, 0, 0}};
  static const double wanted[][6] = {{3, 0, 2, 2, 0, 8}, {0, 0, 1.5, 1.5, 0, 6}, {0}};
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 2, 0, 2, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_P, 3, 1, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 0, 0);
  rig_start(&r, counted, (void *)given[_i], 0);
  OK(sapphire_state_limit(r.state));
  for (int slab = 0; slab < 3; slab++)
    for (int cell = 0; cell < 2; cell++)
      NEAR(pow(1.5 + slab, 2) * rig_coefficient(&r, 0.5 + cell, 0, 1.5 + slab, 0),
           wanted[_i][2 * slab + cell], 1e-14);
  rig_end(&r);
}
END_TEST

static int box(double t, const double x[3], double p, double *f, void *user) {
  *f = fabs(x[0] - 0.5) < 0.1;
  return 0;
}

typedef struct watch {
  const rig *r;
  double least;
} watch;

static int after_step(double t, double step, void *user) {
  watch *const w = user;
  w->least = fmin(w->least, least_value(w->r, &(generator){3}));
  return 0;
}

START_TEST(the_setting_limits_every_step_and_steady_solves)
{
  static const sapphire_method methods[] = {SAPPHIRE_METHOD_RK4, SAPPHIRE_METHOD_EXPLICIT,
                                            SAPPHIRE_METHOD_IMEX, SAPPHIRE_METHOD_IMPLICIT};
  const bool limits = _i % 2;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 10, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 100, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.05, 0, 0);
  rig_discretise(&r, 1, 2);
  rig_start(&r, box, NULL, SAPPHIRE_ISOTROPIC);
  OK(sapphire_dg_set_limiter(r.dg, limits));
  watch w = {&r, 0};
  OK(sapphire_integrator_set_progress(r.integrator, after_step, &w));
  rig_advance(&r, methods[_i / 2], 1e-3, 0.3);
  ck_assert(limits ? w.least == 0 : w.least < -1e-3);
  RELATIVE(rig_particles(&r), 0.2 * 4 * SPH_PI, 1e-10);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, box, NULL, SAPPHIRE_ISOTROPIC);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 50, 0, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  ck_assert((least_value(&r, &(generator){3}) >= 0) == limits);
  RELATIVE(rig_particles(&r), 0.2 * 4 * SPH_PI / 50, 1e-8);
  rig_end(&r);
}
END_TEST

TEST_MAIN("limiter", {noise_becomes_non_negative_and_keeps_its_particles, 60},
          {the_order_is_kept_where_f_touches_zero, 4},
          {a_front_in_space_keeps_its_spectrum_and_its_other_modes, 3},
          {a_positive_state_keeps_its_bits, 3}, {a_momentum_cell_pays_its_own_debt_first, 3},
          {the_setting_limits_every_step_and_steady_solves, 8})
