/* Each allocation and each callback fails in turn. */
#include "runs.h"
#include "support/files.h"

static int on_sphere(const double direction[3], double *value, void *user) {
  *value = direction[0];
  return callback_code(__func__, 0);
}

static double use_an_expansion(const fault_ranks *ranks) {
  sapphire_units *units = NULL;
  sapphire_expansion *expansion = NULL;
  double matrices[4][16], values[2][4];
  OWN_STEP(sapphire_units_create(&units));
  OWN_STEP(sapphire_expansion_create(1, &expansion));
  OWN_STEP(sapphire_expansion_get_matrix(expansion, SAPPHIRE_MATRIX_OMEGA_Y, matrices[0]));
  OWN_STEP(sapphire_expansion_get_product(
      expansion, 2, (sapphire_matrix[]){SAPPHIRE_MATRIX_A_X, SAPPHIRE_MATRIX_A_X}, matrices[1]));
  OWN_STEP(sapphire_expansion_get_rotation(expansion, (double[3]){1, 2, 3}, 0.5, matrices[2]));
  OWN_STEP(
      sapphire_expansion_get_eigensystem(expansion, SAPPHIRE_MATRIX_A_Y, values[0], matrices[3]));
  OWN_STEP(sapphire_expansion_project(expansion, on_sphere, NULL, values[1]));
  sapphire_expansion_destroy(expansion);
  sapphire_units_destroy(units);
  return matrices[0][11] + matrices[1][0] + matrices[2][5] + values[0][3] + values[1][2];
}

static int decay(double t, const double *y, double *rate, void *user) {
  *rate = -*y * *y;
  return callback_code(__func__, t);
}

static int solve_decay(double t, double gamma, const double *y, const double *b, double tolerance,
                       double *x, void *user) {
  *x = *b / (1 + 2 * gamma * *y);
  return callback_code(__func__, t);
}

static int bound_decay(double t, double *radius, void *user) {
  *radius = 2;
  return callback_code(__func__, t);
}

static double step_an_own_ode(const fault_ranks *ranks) {
  rig r = {0};
  double y = 1;
  OWN_STEP(sapphire_ode_create(1, decay, NULL, &r.ode));
  OK(sapphire_ode_set_solve(r.ode, SAPPHIRE_PART_WHOLE, solve_decay));
  OK(sapphire_ode_set_radius(r.ode, SAPPHIRE_PART_WHOLE, bound_decay));
  OK(sapphire_ode_set_values(r.ode, 0, &y));
  OWN_STEP(sapphire_integrator_create(r.ode, &r.integrator));
  OK(sapphire_integrator_set_tolerances(r.integrator, 1e-8, 0));
  for (int i = 0; i < 2; i++) {
    OK(sapphire_integrator_set_method(r.integrator,
                                      i ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_EXPLICIT));
    OWN_STEP(sapphire_integrator_advance(r.integrator, 0.1 * (i + 1)));
  }
  OK(sapphire_ode_get_values(r.ode, NULL, &y));
  rig_end(&r);
  return y;
}

static int steep(double p, double *value, void *user) {
  *value = p * p;
  return callback_code(__func__, 0);
}

static double read_a_table(const fault_ranks *ranks) {
  sapphire_csv *csv = NULL;
  OWN_STEP(sapphire_csv_create("table.csv", 2, (const char *[]){"x", "s"}, -1, &csv));
  for (int i = 0; i < 3; i++)
    OK(sapphire_csv_write(csv, (double[]){2 - i, 1.5 + i * i}));
  sapphire_csv_destroy(csv);
  rig r = {0};
  sapphire_table *table = NULL;
  double edges[3];
  OWN_STEP(sapphire_table_create(&table));
  OWN_STEP(sapphire_table_read(table, "table.csv"));
  OWN_STEP(sapphire_table_set_axis(table, SAPPHIRE_AXIS_X, "x", 1));
  OWN_STEP(sapphire_table_set_field(table, SAPPHIRE_FIELD_SOURCE, 0, "s", 1));
  OK(sapphire_table_set_spectrum(table, SAPPHIRE_FIELD_SOURCE, steep, NULL));
  OWN_STEP(sapphire_table_get_points(table, SAPPHIRE_AXIS_X, edges));
  OWN_STEP(sapphire_mesh_create(&r.mesh));
  OWN_STEP(sapphire_mesh_add_axis(r.mesh, SAPPHIRE_AXIS_X, 2, edges));
  OWN_STEP(sapphire_model_create(&r.model));
  OK(sapphire_model_set_lorentz_factor(r.model, 2));
  OWN_STEP(sapphire_model_set_table(r.model, SAPPHIRE_FIELD_SOURCE, table));
  sapphire_table_destroy(table);
  OWN_STEP(sapphire_dg_create(r.mesh, r.model, 1, 1, &r.dg));
  OWN_STEP(sapphire_dg_set_kernel(r.dg, SAPPHIRE_KERNEL_REFERENCE));
  OWN_STEP(sapphire_state_create(r.dg, &r.state));
  OWN_STEP(sapphire_state_solve_steady(r.state, 0, NULL));
  const double particles = rig_particles(&r);
  rig_end(&r);
  return particles;
}

static faulty_run run_number(int i) {
  const faulty_run own_runs[] = {use_an_expansion, step_an_own_ode, read_a_table};
  return i < SHARED_RUNS ? shared_runs[i] : own_runs[i - SHARED_RUNS];
}

START_TEST(each_allocation_can_fail)
{
  enter_scratch_directory();
  ck_assert_int_ge(fail_in_turn(run_number(_i), &(fault_ranks){0}, SAPPHIRE_ERROR_MEMORY, 1), 20);
}
END_TEST

START_TEST(each_callback_can_fail)
{
  enter_scratch_directory();
  ck_assert_int_ge(fail_in_turn(run_number(_i), &(fault_ranks){0}, SAPPHIRE_ERROR_CALLBACK, 1), 1);
}
END_TEST

TEST_MAIN("faults", {each_allocation_can_fail, SHARED_RUNS + 3},
          {each_callback_can_fail, SHARED_RUNS + 3})
