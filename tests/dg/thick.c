/* Diffusion and drift in cells that are far thicker than a mean free path, against closed forms. */
#include "ring.h"

/* V^2 / 3, with gamma = 2. */
static const double third_of_square = 0.25;

static int stays_non_negative(double t, double step, void *user) {
  const rig *const r = user;
  double least = 0;
  for (int i = 0; i <= 96; i++)
    for (int j = 0; j <= 96; j++) {
      double f = NAN;
      (void)sapphire_state_reconstruct(r->state, (double[3]){i / 48.0 - 1, j / 48.0 - 1}, 0, NULL,
                                       &f);
      least = fmin(least, f);
    }
  return least < 0;
}

static ring_result limited_ring(int cells, int degree) {
  rig r = ring_rig(cells, degree, 1, true);
  OK(sapphire_integrator_set_progress(r.integrator, stays_non_negative, &r));
  const ring_result result = ring_run(&r, cells, 4);
  rig_end(&r);
  return result;
}

START_TEST(a_patch_follows_circular_field_lines)
{
  static const int cells[] = {32, 12, 12};
  static const double most_leakage[] = {1e-3, 1e-4, 1e-6};
  const int degree = _i + 1;
  const ring_result coarse = limited_ring(cells[_i], degree);
  const ring_result fine = limited_ring(2 * cells[_i], degree);
  ck_assert_double_gt(log2(coarse.error / fine.error), degree + 0.75);
  rig r = ring_rig(2 * cells[_i], degree, 1, false);
  NEAR(ring_run(&r, 2 * cells[_i], 4).leakage, 0, most_leakage[_i]);
  NEAR(fine.leakage, 0, 1.2 * most_leakage[_i]); /* the limiter adds some */
  rig_end(&r);
}
END_TEST

typedef struct gradient {
  double size, omega; /* half of the box, and the gyrofrequency in its middle */
  int axis;           /* along which 1 / B rises, by its own value in three sizes */
} gradient;

static int graded_field(double t, const double x[3], double p, double *b, void *user) {
  const gradient *const g = user;
  b[2] = 2 * g->omega / (1 + x[g->axis] / (3 * g->size));
  return 0;
}

static int blob(double t, const double x[3], double p, double *f, void *user) {
  const gradient *const g = user;
  *f = exp(-(x[0] * x[0] + x[1] * x[1]) / (2 * pow(0.15 * g->size, 2)));
  return 0;
}

/* The mean over pitch angle of (V_perp^2 / 2 omega) b x grad ln B, along the other axis. */
static double guiding_centre_speed(const gradient *g, double charge) {
  return (g->axis ? 1 : -1) * third_of_square / (charge * g->omega * 3 * g->size);
}

static rig gradient_rig(gradient *g, double charge, double nu, sapphire_boundary ends) {
  rig r = rig_begin();
  OK(sapphire_model_set_species(r.model, 1, charge));
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, 16, -g->size, g->size, a == g->axis ? SAPPHIRE_BOUNDARY_REFLECTIVE : ends);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, graded_field, g, SAPPHIRE_STEADY);
  return r;
}

START_TEST(a_blob_drifts_with_its_guiding_centres)
{
  generator random = {(uint64_t)_i + 40};
  const double charge = _i % 2 ? -1 : 1;
  gradient g = {.size = pow(10, random_real(&random, -3, 12)), .axis = _i / 2 % 2};
  const double nu = pow(10, random_real(&random, 1, 5)) / g.size;
  g.omega = nu * pow(10, random_real(&random, 4, 8));
  rig r = gradient_rig(&g, charge, nu, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 1 + _i / 6, 1 + _i % 3);
  rig_start(&r, blob, &g, SAPPHIRE_ISOTROPIC);
  const double speed = guiding_centre_speed(&g, charge);
  const double t = 0.3 * g.size / fabs(speed);
  OK(sapphire_integrator_set_step(r.integrator, t / 8));
  rig_advance(&r, SAPPHIRE_METHOD_IMPLICIT, 1e-6, t);
  double sums[3] = {0};
  for (int i = 0; i < 96; i++)
    for (int j = 0; j < 96; j++) {
      const double x[2] = {g.size * ((i + 0.5) / 48 - 1), g.size * ((j + 0.5) / 48 - 1)};
      const double f = rig_coefficient(&r, x[0], x[1], 0, 0);
      for (int a = 0; a < 3; a++)
        sums[a] += a < 2 ? f * x[a] : f;
    }
  RELATIVE(sums[1 - g.axis] / sums[2] / t, speed, 2e-3);
  NEAR(sums[g.axis] / sums[2] / t, 0, 2e-3 * fabs(speed));
  rig_end(&r);
}
END_TEST

/* A central flux would let the layer on the absorbing face ring all the way back to the source. */
START_TEST(a_steady_drift_does_not_ring)
{
  gradient g = {1, 1e8, 0};
  rig r = gradient_rig(&g, -1, 1e2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, blob, &g, SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1, 2);
  rig_start(&r, NULL, NULL, 0);
  OK(sapphire_state_solve_steady(r.state, 0, NULL));
  const double plateau = SPH_SQRT_4PI * 0.15 * sqrt(2 * SPH_PI) / guiding_centre_speed(&g, -1);
  const double middle = rig_coefficient(&r, 0.01, 0.7, 0, 0);
  RELATIVE(middle, plateau, 0.02);
  for (int i = 0; i < 20; i++)
    RELATIVE(rig_coefficient(&r, 0.01, 0.6 + 0.012 * i, 0, 0), middle, 3e-3);
  rig_end(&r);
}
END_TEST

enum { MOST_L = 3, WAVES = 24 };

static const double pulse_width = 0.06;

/* What is left of an isotropic wave after a time: the first entry of the exponential of the
 * truncated system, by scaling and squaring. Over very many scatterings it diffuses. */
static double wave_share(int lmax, double k, double nu, double t) {
  if (nu > 1e4 * k)
    return exp(-third_of_square * k * k * t / nu);
  const int squarings = 30 + (int)log2(1 + (k + 6 * nu) * t);
  const double step = ldexp(t, -squarings);
  double change[MOST_L + 1][MOST_L + 1] = {{0}}; /* the exponential less 1 */
  for (int l = 1; l <= lmax; l++) {
    change[l][l] = -step * nu * l * (l + 1) / 2;
    change[l][l - 1] = step * k * l * sqrt(3 * third_of_square / (4 * l * l - 1));
    change[l - 1][l] = -change[l][l - 1];
  }
  for (int round = 0; round < squarings; round++) {
    double before[MOST_L + 1][MOST_L + 1];
    memcpy(before, change, sizeof before);
    for (int i = 0; i <= lmax; i++)
      for (int j = 0; j <= lmax; j++) {
        change[i][j] *= 2;
        for (int l = 0; l <= lmax; l++)
          change[i][j] += before[i][l] * before[l][j];
      }
  }
  return 1 + change[0][0];
}

/* A Gaussian of period 1, with each wave multiplied by its share. */
static int pulse(double t, const double x[3], double p, double *f, void *user) {
  const double *const shares = user;
  for (int n = 0; n < WAVES; n++)
    *f += (n ? 2 : 1) * sqrt(2 * SPH_PI) * pulse_width * (shares ? shares[n] : 1) *
          exp(-pow(2 * SPH_PI * n * pulse_width, 2) / 2) * cos(2 * SPH_PI * n * (x[0] - 0.47));
  return 0;
}

/* The largest error in f, whose peak starts at 1, once the pulse has spread or split. */
static double pulse_error(int lmax, int degree, double thickness) {
  enum { CELLS = 32 };
  const double nu = thickness * sqrt(3 * third_of_square) * CELLS;
  const double t = pulse_width * (3 + pulse_width * nu / third_of_square);
  double shares[WAVES] = {1};
  for (int n = 1; n < WAVES; n++)
    shares[n] = wave_share(lmax, 2 * SPH_PI * n, nu, t);
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, CELLS, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_discretise(&r, lmax, degree);
  rig_start(&r, pulse, NULL, SAPPHIRE_ISOTROPIC);
  rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-7, t);
  double error = 0;
  for (int i = 0; i < 7 * CELLS; i++) {
    const double x[3] = {i / (7.0 * CELLS)};
    double exact = 0;
    (void)pulse(t, x, 0, &exact, shares);
    error = fmax(error, fabs(rig_coefficient(&r, x[0], 0, 0, 0) / SPH_SQRT_4PI - exact));
  }
  rig_end(&r);
  return error;
}

START_TEST(a_pulse_is_as_accurate_at_every_thickness)
{
  static const double bounds[] = {2e-2, 2e-3, 2e-4};
  const int degree = 1 + _i % 3;
  for (int decade = -2; decade <= 8; decade++)
    NEAR(pulse_error(1 + _i / 3, degree, pow(10, decade)), 0, bounds[degree - 1]);
}
END_TEST

TEST_MAIN("thick cells", {a_patch_follows_circular_field_lines, 3},
          {a_blob_drifts_with_its_guiding_centres, 8}, {a_steady_drift_does_not_ring, 1},
          {a_pulse_is_as_accurate_at_every_thickness, 9})
