/* A small blast wave, against its budget, its symmetry and random walks. */
#include "support/program.h"

static const double first_radius = 16, last_radius = 28, width = 4, speed = 0.15, eta = 2;

static double normal(generator *g) {
  const double radius = sqrt(-2 * log(1 - random_real(g, 0, 1)));
  return radius * cos(random_real(g, 0, 2 * M_PI));
}

/* Follows Parker's equation from the time at which the front is at `radius`, and returns p. */
static double walk(generator *g, double radius, double x[3], double p) {
  enum { STEPS = 40 };
  const double dt = (last_radius - radius) / speed / STEPS;
  for (int step = 0; step < STEPS; step++) {
    const double front = radius + speed * (step + 0.5) * dt;
    const double r = sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2]);
    const double edge = tanh((r - front) / width);
    const double u_over_r = 0.375 * speed * (1 - edge) / front;
    const double along = eta * p * p / (3 * hypot(1, p));
    for (int a = 0; a < 3; a++)
      x[a] += u_over_r * x[a] * dt + sqrt(2 * along * dt / (a ? 1 + eta * eta : 1)) * normal(g);
    p *= exp(-dt * u_over_r * (3 - r * (1 + edge) / width) / 3);
  }
  return p;
}

/* The mean kinetic energy over that at injection, in the diffusion limit. */
static double energy_gain_of_walkers(void) {
  generator g = {1};
  double before = 0;
  double after = 0;
  for (int i = 0; i < 40000; i++) {
    const double radius = random_real(&g, first_radius, last_radius);
    const double r = radius + width * (1 + normal(&g));
    const double mu = random_real(&g, 0, 1);
    const double p = exp(0.25 * normal(&g));
    double x[3] = {r * mu, r * sqrt(1 - mu * mu), 0};
    before += r * r * (hypot(1, p) - 1);
    after += r * r * (hypot(1, walk(&g, radius, x, p)) - 1);
  }
  return after / before;
}

/* A flow of the wrong sign would cool the particles, and a wrong gyration reverse hall_ratio. */
START_TEST(a_small_blast_wave_meets_its_checks)
{
  const program_run *const run = run_program(
      "blast-wave --output= --cells=4 --degree=3 --p-cells=3 --radius=%g --u-shock=%g --eta=%g",
      last_radius, speed, eta);
  const double injected = 2 * M_PI / speed *
                          ((pow(last_radius + width, 3) - pow(first_radius + width, 3)) / 3 +
                           width * width * (last_radius - first_radius));
  RELATIVE(printed(run, "expected_particles", 0), injected, 1e-9);
  RELATIVE(printed(run, "particles", 0), injected, 3e-3);
  /* The particles diffuse against the flow on the whole. */
  ck_assert_double_lt(printed(run, "particles", 0), printed(run, "particles_in_plasma_frame", 0));
  ck_assert_double_lt(printed(run, "asymmetry", 0), 0.05);
  ck_assert_double_gt(printed(run, "equator_over_pole", 0), 1.2);
  RELATIVE(printed(run, "hall_ratio", 0), -eta, 0.1);
  RELATIVE(printed(run, "energy_gain", 0) - 1, energy_gain_of_walkers() - 1, 0.1);
  ck_assert_double_gt(printed(run, "tail_share", 0), printed(run, "injected_tail_share", 0));
}
END_TEST

START_TEST(the_time_correction_changes_the_budget_by_less_than_u_squared)
{
  double particles[2];
  for (int i = 0; i < 2; i++)
    particles[i] = printed(run_program("blast-wave --output= --cells=3 --p-cells=2 --radius=20 %s",
                                       i ? "--time-correction" : ""),
                           "particles", 0);
  const double change = fabs(particles[1] / particles[0] - 1);
  ck_assert_double_gt(change, 1e-5);
  ck_assert_double_lt(change, 0.075 * 0.075);
}
END_TEST

START_TEST(the_front_must_stay_on_the_mesh)
{
  const program_run *const run = run_program("blast-wave --output= --t-end=%d", 321 * _i);
  ck_assert_int_eq(run->status, 2);
  ck_assert_ptr_nonnull(strstr(run->text, "at most 320"));
}
END_TEST

TEST_MAIN("the blast wave", {a_small_blast_wave_meets_its_checks, 1},
          {the_time_correction_changes_the_budget_by_less_than_u_squared, 1},
          {the_front_must_stay_on_the_mesh, 2})
