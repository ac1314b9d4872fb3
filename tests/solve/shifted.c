/* The shifted solves against the operator that they invert. */
#include "ode/ode.h"
#include "support/random_problem.h"

/* x - gamma (F(x) - F(0)) must give back b. */
static double relative_residual(const rig *r, sapphire_part part, double gamma) {
  int64_t size = 0;
  OK(sapphire_ode_get_size(r->ode, &size));
  double *const b = new_array(5 * size), *const x = b + size, *const zero = x + size;
  double *const rate = zero + size, *const forcing = rate + size;
  OK(sapphire_ode_get_values(r->ode, NULL, b));
  OK(sapphire_ode_solve(r->ode, part, 0.3, gamma, zero, b, 1e-11, x));
  OK(sapphire_ode_evaluate(r->ode, part, 0.3, x, rate));
  OK(sapphire_ode_evaluate(r->ode, part, 0.3, zero, forcing));
  for (int64_t i = 0; i < size; i++)
    rate[i] = x[i] - gamma * (rate[i] - forcing[i]);
  const double residual = largest_difference(size, rate, b) /
                          fmax(largest_magnitude(size, b), largest_magnitude(size, x));
  free(b);
  return residual;
}

START_TEST(solves_invert_the_operator)
{
  random_problem problem;
  rig r = random_rig(&problem, 3000 + _i);
  if (_i % 4 < 2 &&
      sapphire_dg_set_kernel(r.dg, (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + _i % 4)))
    OK(sapphire_dg_set_kernel(r.dg, SAPPHIRE_KERNEL_PORTABLE));
  OK(sapphire_dg_set_threads(r.dg, 1 + _i % 3));
  random_start(&r, &problem);
  NEAR(relative_residual(&r, SAPPHIRE_PART_IMPLICIT, 20), 0, 1e-11);
  NEAR(relative_residual(&r, SAPPHIRE_PART_WHOLE, 0.4), 0, 1e-8);
  if (!problem.momentum_axis) /* or GMRES would be hiding a fault in the direct solve */
    ck_assert_int_eq(r.ode->iterations, 1);
  rig_end(&r);
}
END_TEST

typedef struct squeeze {
  double rate;
} squeeze;

static int linear_flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = ((const squeeze *)user)->rate * x[0];
  return 0;
}

static int bump(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-x[0] * x[0] - pow(log(p / 5), 2));
  return 0;
}

/* In compression and in expansion alike, the solver's own matrices must be the operator's: the
 * sweep then needs no iteration. */
START_TEST(one_sweep_is_exact_when_momentum_flows_one_way)
{
  squeeze s = {_i % 2 ? 0.05 : -0.05};
  rig r = rig_begin();
  for (int a = 0; a < 3 && a <= _i / 2; a++)
    rig_axis(&r, a, a ? 2 : 11, -1, 1,
             (const sapphire_boundary[]){SAPPHIRE_BOUNDARY_ZERO_INFLOW, SAPPHIRE_BOUNDARY_PERIODIC,
                                         SAPPHIRE_BOUNDARY_REFLECTIVE}[a]);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 5, 2, 20, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, linear_flow, &s, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 1, 2, 3);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.3, 0, 0);
  rig_discretise(&r, 2, 1);
  OK(sapphire_dg_set_scaling(r.dg, 2));
  rig_start(&r, bump, NULL, 0);
  OK(sapphire_integrator_set_step(r.integrator, 3));
  rig_advance(&r, SAPPHIRE_METHOD_BACKWARD_EULER, 1e-6, 6);
  ck_assert_int_eq(rig_count(&r, SAPPHIRE_COUNT_ITERATIONS), 2);
  NEAR(relative_residual(&r, SAPPHIRE_PART_WHOLE, 3), 0, 1e-12);
  rig_end(&r);
}
END_TEST

TEST_MAIN("shifted solves", {solves_invert_the_operator, 105},
          {one_sweep_is_exact_when_momentum_flows_one_way, 6})
