/* Adapting to a given state or distribution. */
#include "adapting.h"

/* Peaked across the ends of a periodic x axis from -1 to 1, and nearly flat in y and z. */
static int ridge(double t, const double x[3], double p, double *f, void *user) {
  const double in_momentum = *(const bool *)user ? exp(-pow(p - 2, 2) / 2) : 1;
  *f = exp(-4 * (1 + cos(M_PI * x[0]))) * (1 + 0.1 * sin(x[1] + x[2])) * in_momentum;
  return 0;
}

static rig ridge_rig(int dimensions, int momentum_axis, int degree) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, a ? 2 : 5, -1, 1,
             a ? SAPPHIRE_BOUNDARY_REFLECTIVE : SAPPHIRE_BOUNDARY_PERIODIC);
  if (momentum_axis)
    rig_axis(&r, momentum_axis, 3, momentum_axis == SAPPHIRE_AXIS_P ? 0 : 1, 5,
             SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, degree);
  return r;
}

START_TEST(projection_meets_the_tolerance_on_every_mesh_and_degree)
{
  static const struct {
    int dimensions, momentum_axis, degree;
    double tolerance;
  } cases[] = {{1, 0, 0, 3e-2}, {1, 0, 1, 1e-3}, {1, 0, 7, 1e-9}, {0, 3, 6, 1e-7}, {0, 4, 5, 1e-6},
               {1, 4, 4, 1e-4}, {2, 0, 2, 1e-3}, {2, 3, 3, 1e-2}, {3, 0, 3, 1e-3}, {3, 4, 3, 0.1}};
  bool has_momentum = cases[_i].momentum_axis;
  rig r = ridge_rig(cases[_i].dimensions, cases[_i].momentum_axis, cases[_i].degree);
  rig_start(&r, NULL, NULL, 0);
  sapphire_adapter *const adapter = new_adapter(cases[_i].tolerance, 0, 0);
  OK(sapphire_adapter_project(adapter, &r.state, ridge, &has_momentum, SAPPHIRE_ISOTROPIC));
  const double peak = sqrt(4 * M_PI) * (cases[_i].dimensions ? 1 : exp(-8));
  const double error = rig_error(&r, ridge, &has_momentum, SAPPHIRE_ISOTROPIC) / peak;
  ck_assert_double_lt(error, cases[_i].tolerance);
  ck_assert_double_gt(error, cases[_i].tolerance / 1000);

  const double particles = rig_particles(&r);
  sapphire_state *adapted = NULL;
  OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
  sph_move_state(&r.state, &adapted);
  RELATIVE(rig_particles(&r), particles, 1e-12);
  if (cases[_i].momentum_axis != SAPPHIRE_AXIS_P) /* a transfer carries p^2 f, so not f at p = 0 */
    NEAR(rig_error(&r, ridge, &has_momentum, SAPPHIRE_ISOTROPIC) / peak, 0, cases[_i].tolerance);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

START_TEST(a_mesh_that_is_too_fine_is_coarsened)
{
  bool has_momentum = false;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 500, -1, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 6, 3);
  rig_start(&r, ridge, &has_momentum, SAPPHIRE_ISOTROPIC);
  sapphire_adapter *adapter = NULL;
  OK(sapphire_adapter_create(&adapter));
  for (int round = 0; round < 4; round++) {
    sapphire_state *adapted = NULL;
    OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
    sph_move_state(&r.state, &adapted);
  }
  ck_assert_int_lt(axis_of(r.state, SPH_X)->cells, 30);
  ck_assert_int_eq(r.state->dg->lmax, 2);
  ck_assert_double_lt(width_at(r.state, SPH_X, 1), width_at(r.state, SPH_X, 0) / 2);
  NEAR(rig_error(&r, ridge, &has_momentum, SAPPHIRE_ISOTROPIC), 0, 1e-3);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

START_TEST(settings_and_limits_hold)
{
  bool has_momentum = true;
  rig r = ridge_rig(1, SAPPHIRE_AXIS_LOG_P, 2);
  OK(sapphire_dg_set_scaling(r.dg, 2.5));
  OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_HLL, SAPPHIRE_FLUX_LAX_FRIEDRICHS));
  OK(sapphire_dg_set_kernel(r.dg, _i ? SAPPHIRE_KERNEL_REFERENCE : SAPPHIRE_KERNEL_PORTABLE));
  OK(sapphire_dg_set_threads(r.dg, 3));
  OK(sapphire_dg_set_drop_idle_modes(r.dg, false));
  OK(sapphire_dg_set_memory_budget(r.dg, 123456789));
  rig_start(&r, ridge, &has_momentum, SAPPHIRE_ISOTROPIC);
  OK(sapphire_state_set_time(r.state, 7));
  sapphire_adapter *const adapter = new_adapter(1e-6, 1, 1);
  OK(sapphire_adapter_set_axis(adapter, SAPPHIRE_AXIS_LOG_P, false));
  OK(sapphire_adapter_set_max_unknowns(adapter, 20 * 3 * 9 * 4));
  sapphire_state *adapted = NULL;
  OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
  const sapphire_dg *const dg = adapted->dg;
  ck_assert(dg->scaling == 2.5 && dg->threads == 3 && dg->memory_budget == 123456789);
  ck_assert(dg->space_flux == SAPPHIRE_FLUX_HLL && dg->keep_idle_modes);
  ck_assert(dg->momentum_flux == SAPPHIRE_FLUX_LAX_FRIEDRICHS);
  ck_assert(_i ? dg->kernel == SAPPHIRE_KERNEL_REFERENCE : dg->isa == SPH_ISA_PORTABLE);
  ck_assert(axis_of(adapted, SPH_X)->boundary[SPH_UPPER] == SAPPHIRE_BOUNDARY_PERIODIC);
  ck_assert_int_eq(axis_of(adapted, SPH_X)->cells, 20);
  NEAR(largest_difference(4, axis_of(adapted, SPH_P)->edges, axis_of(r.state, SPH_P)->edges), 0, 0);
  NEAR(adapted->solution.time, 7, 0);
  sapphire_state_destroy(adapted);
  OK(sapphire_adapter_set_max_unknowns(adapter, 100));
  REFUSED(sapphire_adapter_adapt(adapter, r.state, &adapted), "100 unknowns allowed");
  ck_assert_ptr_null(adapted);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int front(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.1 * tanh((x[0] - 0.1 * t) / 0.01);
  return 0;
}

START_TEST(looking_ahead_refines_the_path_of_a_front)
{
  rig r = ridge_rig(1, 0, 3);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, front, NULL, 0);
  rig_start(&r, NULL, NULL, 0);
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 1);
  OK(sapphire_adapter_set_look_ahead(adapter, 5 * _i));
  sapphire_state *adapted = NULL;
  OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
  for (int i = 0; i <= 50 * _i; i++)
    ck_assert_double_lt(width_at(adapted, SPH_X, 0.01 * i), 0.01);
  ck_assert_double_gt(width_at(adapted, SPH_X, _i ? -0.4 : 0.4), 0.1);
  sapphire_state_destroy(adapted);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int step(double t, const double x[3], double p, double *f, void *user) {
  *f = x[0] > 0.123;
  return 0;
}

START_TEST(a_jump_needs_a_finest_width)
{
  rig r = ridge_rig(1, 0, 3);
  rig_start(&r, NULL, NULL, 0);
  const sapphire_state *const before = r.state;
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 1);
  FAILS(sapphire_adapter_project(adapter, &r.state, step, NULL, SAPPHIRE_ISOTROPIC),
        SAPPHIRE_ERROR_CONVERGENCE, "near x = 0.123");
  ck_assert_ptr_eq(r.state, before);
  OK(sapphire_adapter_set_finest_width(adapter, SAPPHIRE_AXIS_X, 1e-3));
  OK(sapphire_adapter_project(adapter, &r.state, step, NULL, SAPPHIRE_ISOTROPIC));
  RELATIVE(width_at(r.state, SPH_X, 0.123), 1e-3, 0.5);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int sixteen_coefficients(double t, const double x[3], double p, double *f, void *user) {
  for (int mode = 0; mode < 16; mode++)
    f[mode] = mode == 0;
  return 0;
}

START_TEST(lmax_stays_as_high_as_a_callback_writes)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 4, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 3, 1);
  rig_start(&r, NULL, NULL, 0);
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 5);
  OK(sapphire_adapter_project(adapter, &r.state, sixteen_coefficients, NULL,
                              SAPPHIRE_COEFFICIENTS));
  ck_assert_int_eq(r.state->dg->lmax, 3);
  if (_i)
    rig_field(&r, SAPPHIRE_FIELD_SOURCE, sixteen_coefficients, NULL, 0);
  sapphire_state *adapted = NULL;
  OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
  ck_assert_int_eq(adapted->dg->lmax, _i ? 3 : 1);
  sapphire_state_destroy(adapted);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int beam(double t, const double x[3], double p, const double n[3], double *f, void *user) {
  *f = exp(-20 * x[0] * x[0] + 2 * (n[0] - 1));
  return 0;
}

START_TEST(a_function_of_direction_finds_its_lmax_from_below_and_from_above)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 4, -1, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, _i ? 14 : 1, 3);
  rig_start(&r, NULL, NULL, 0);
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 14);
  REFUSED(sapphire_adapter_project_directional(adapter, &r.state, NULL, NULL, 0),
          "function is NULL");
  OK(sapphire_adapter_project_directional(adapter, &r.state, beam, NULL, 0));
  ck_assert_int_ge(r.state->dg->lmax, 6);
  ck_assert_int_le(r.state->dg->lmax, 9);
  for (int i = 0; i < 40; i++) {
    const double x[3] = {0.013 * i};
    const double n[3] = {cos(i), sin(i)};
    double f[2];
    OK(sapphire_state_reconstruct(r.state, x, 0, n, f));
    beam(0, x, 0, n, f + 1, NULL);
    NEAR(f[0], f[1], 1e-3);
  }
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

START_TEST(bad_calls_are_refused)
{
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 1);
  sapphire_state *state = NULL;
  REFUSED(sapphire_adapter_create(NULL), "adapter is NULL");
  REFUSED(sapphire_adapter_set_tolerance(adapter, NAN), "tolerance = nan");
  REFUSED(sapphire_adapter_set_lmax_range(adapter, 3, 2), "lowest = 3");
  REFUSED(sapphire_adapter_set_max_unknowns(adapter, -1), "unknowns = -1");
  REFUSED(sapphire_adapter_set_axis(adapter, (sapphire_axis)5, true), "axis = 5");
  REFUSED(sapphire_adapter_set_finest_width(adapter, SAPPHIRE_AXIS_X, -1), "width = -1");
  REFUSED(sapphire_adapter_set_look_ahead(adapter, INFINITY), "time = inf");
  REFUSED(sapphire_adapter_set_stepping(NULL, NULL, NULL), "adapter is NULL");
  REFUSED(sapphire_adapter_adapt(adapter, NULL, &state), "state is NULL");
  REFUSED(sapphire_adapter_solve_steady(adapter, &state, NULL), "state is NULL");
  REFUSED(sapphire_adapter_advance(adapter, NULL, 1, NULL), "state is NULL");
  sapphire_adapter_destroy(adapter);
  sapphire_adapter_destroy(NULL);
}
END_TEST

TEST_MAIN("adapted states", {projection_meets_the_tolerance_on_every_mesh_and_degree, 10},
          {a_mesh_that_is_too_fine_is_coarsened, 1}, {settings_and_limits_hold, 2},
          {looking_ahead_refines_the_path_of_a_front, 2}, {a_jump_needs_a_finest_width, 1},
          {lmax_stays_as_high_as_a_callback_writes, 2},
          {a_function_of_direction_finds_its_lmax_from_below_and_from_above, 2},
          {bad_calls_are_refused, 1})
