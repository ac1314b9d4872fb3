/* The shifted solves against the operator that they invert. */
#include "ode/ode.h"
#include "space/dg.h"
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

/* Whether some cell in momentum sends particles up, and some cell sends them down. This asks the
 * operator, and not the solver, by changing one cell's values at a time. */
static bool momentum_flows_both_ways(const rig *r) {
  int64_t size = 0;
  OK(sapphire_ode_get_size(r->ode, &size));
  const int64_t slabs = r->ode->groups, length = size / slabs;
  double *const y = new_array(3 * size), *const forcing = y + size, *const rate = forcing + size;
  bool sends[2] = {false, false};
  OK(sapphire_ode_evaluate(r->ode, SAPPHIRE_PART_WHOLE, 0.3, y, forcing));
  for (int64_t slab = 0; slab < slabs; slab++) {
    const int64_t begin = slab * length, end = begin + length;
    OK(sapphire_ode_get_values(r->ode, NULL, y));
    for (int64_t i = 0; i < size; i++)
      y[i] = i >= begin && i < end && y[i] != 0 ? y[i] + 2 : 0;
    OK(sapphire_ode_evaluate(r->ode, SAPPHIRE_PART_WHOLE, 0.3, y, rate));
    sends[0] |= largest_difference(begin, rate, forcing) > 0;
    sends[1] |= largest_difference(size - end, rate + end, forcing + end) > 0;
  }
  free(y);
  return sends[0] && sends[1];
}

/* A uniform compression or expansion with some shear, and a gain of the same sign. */
static void make_momentum_flow_one_way(const rig *r, double sign) {
  double gradient[9] = {1, 0.2, -0.1, 0.1, 0.8, 0.3, -0.2, 0.1, 1.2};
  for (int ab = 0; ab < 9; ab++)
    gradient[ab] *= -0.2 * sign;
  OK(sapphire_model_set_constant(r->model, SAPPHIRE_FIELD_VELOCITY_GRADIENT, gradient));
  OK(sapphire_model_set_constant(r->model, SAPPHIRE_FIELD_ACCELERATION, (double[3]){0.005}));
  OK(sapphire_model_set_constant(r->model, SAPPHIRE_FIELD_MOMENTUM_GAIN, (double[]){0.1 * sign}));
  if (sign > 0)
    OK(sapphire_model_set_term(r->model, SAPPHIRE_TERM_RADIATION, false));
  if (r->dg->momentum_flux == SAPPHIRE_FLUX_LAX_FRIEDRICHS)
    OK(sapphire_dg_set_fluxes(r->dg, r->dg->space_flux, SAPPHIRE_FLUX_HLL));
}

/* GMRES would hide a fault in the direct solve, so one sweep must do wherever it can. It cannot if
 * particles cross the faces in momentum both ways: no order of the cells then makes the matrix
 * triangular. Two problems in three are made to flow one way. */
START_TEST(solves_invert_the_operator)
{
  random_problem problem;
  rig r = _i % 2 ? random_harsh_rig(&problem, 3000 + _i) : random_rig(&problem, 3000 + _i);
  if (_i % 5 < 2 &&
      sapphire_dg_set_kernel(r.dg, (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + _i % 5)))
    OK(sapphire_dg_set_kernel(r.dg, SAPPHIRE_KERNEL_PORTABLE));
  if (problem.momentum_axis && _i % 3)
    make_momentum_flow_one_way(&r, _i % 3 == 1 ? 1 : -1);
  random_start(&r, &problem);
  /* The residual itself has a round-off of gamma times the fastest rate. */
  const double stiffness = fmax(problem.scattering_scale, problem.field_scale);
  NEAR(relative_residual(&r, SAPPHIRE_PART_IMPLICIT, 20), 0, 1e-11 + 1e-13 * 20 * stiffness);
  const double residual = relative_residual(&r, SAPPHIRE_PART_WHOLE, 0.4);
  if (momentum_flows_both_ways(&r)) {
    ck_assert(problem.momentum_axis && _i % 3 == 0);
    NEAR(residual, 0, 1e-8 + 1e-13 * stiffness);
  } else {
    ck_assert_int_eq(r.ode->iterations, 1);
    NEAR(residual, 0, 1e-11 + 1e-13 * stiffness);
  }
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
