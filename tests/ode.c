/* Our operator under a user's own stepper. */
#include "support/testing.h"

/* A standing wave of lmax = 1 at gamma = 2, whose speed is 1/2. */
static int standing_wave(double t, const double x[3], double p, double *f, void *user) {
  f[0] = cos(x[0]) * cos(t / 2);
  f[2] = sin(x[0]) * sin(t / 2);
  return 0;
}

static rig wave_rig(int64_t *size) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 13, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 1, 5);
  rig_start(&r, standing_wave, NULL, 0);
  OK(sapphire_ode_get_size(r.ode, size));
  return r;
}

START_TEST(a_users_explicit_stepper_drives_the_operator)
{
  int64_t size = 0;
  rig r = wave_rig(&size);
  double *const y = new_array(3 * size + 1) + 1; /* deliberately not aligned to a vector */
  double *const stage = y + size, *const rate = stage + size;
  double stable = 0;
  OK(sapphire_ode_get_stable_step(r.ode, SAPPHIRE_PART_WHOLE, 0, &stable));
  const int steps = (int)ceil(2 / stable);
  OK(sapphire_ode_get_values(r.ode, NULL, y));
  for (int step = 0; step < steps; step++) { /* for a linear problem, RK4 is Horner's rule */
    memcpy(stage, y, (size_t)size * sizeof *y);
    for (int divisor = 4; divisor > 0; divisor--) {
      OK(sapphire_ode_evaluate(r.ode, SAPPHIRE_PART_WHOLE, 0, stage, rate));
      for (int64_t i = 0; i < size; i++)
        stage[i] = y[i] + 2.0 / steps / divisor * rate[i];
    }
    memcpy(y, stage, (size_t)size * sizeof *y);
  }
  OK(sapphire_ode_set_values(r.ode, 2, y));
  NEAR(rig_error(&r, standing_wave, NULL, 0), 0, 1e-7);
  free(y - 1);
  rig_end(&r);
}
END_TEST

START_TEST(a_users_implicit_stepper_drives_the_solve)
{
  int64_t size = 0;
  rig r = wave_rig(&size);
  double *const y = new_array(2 * size), *const middle = y + size;
  OK(sapphire_ode_get_values(r.ode, NULL, y));
  for (int step = 0; step < 200; step++) { /* the implicit midpoint rule */
    OK(sapphire_ode_solve(r.ode, SAPPHIRE_PART_WHOLE, 0, 0.005, y, y, 1e-12, middle));
    for (int64_t i = 0; i < size; i++)
      y[i] = 2 * middle[i] - y[i];
  }
  OK(sapphire_ode_set_values(r.ode, 2, y));
  NEAR(rig_error(&r, standing_wave, NULL, 0), 1.75e-6, 1e-7); /* its phase error, times sin 1 */
  free(y);
  rig_end(&r);
}
END_TEST

static int decay(double t, const double *y, double *rate, void *user) {
  rate[0] = -y[0];
  return 0;
}

START_TEST(what_an_ode_lacks_is_named)
{
  sapphire_ode *ode = NULL;
  double y = 1, x = 0;
  REFUSED(sapphire_ode_create(0, decay, NULL, &ode), "size = 0");
  OK(sapphire_ode_create(1, decay, NULL, &ode));
  REFUSED(sapphire_ode_evaluate(ode, SAPPHIRE_PART_IMPLICIT, 0, &y, &x), "sapphire_ode_set_split");
  REFUSED(sapphire_ode_solve(ode, SAPPHIRE_PART_WHOLE, 0, 1, &y, &y, 1e-6, &x),
          "sapphire_ode_set_solve");
  REFUSED(sapphire_ode_get_stable_step(ode, SAPPHIRE_PART_WHOLE, 0, &x), "sapphire_ode_set_radius");
  REFUSED(sapphire_ode_set_values(ode, 0, (double[]){NAN}), "finite");
  OK(sapphire_ode_evaluate(ode, SAPPHIRE_PART_WHOLE, 0, &y, &x));
  NEAR(x, -1, 0);
  sapphire_ode_destroy(ode);
  int64_t size = 0;
  rig r = wave_rig(&size);
  REFUSED(sapphire_ode_set_linear(r.ode, false), "change the model");
  rig_end(&r);
}
END_TEST

TEST_MAIN("ode", {a_users_explicit_stepper_drives_the_operator, 1},
          {a_users_implicit_stepper_drives_the_solve, 1}, {what_an_ode_lacks_is_named, 1})
