/* Every schedule, steady states and the split itself. */
#include "ranks.h"
#include "space/state.h"
#include "support/corrugated.h"
#include "support/random_problem.h"

/* The first problem from this seed on that has the same kind of mesh and room for all ranks. */
static void random_pair(rig (*draw)(random_problem *, int), int seed, random_problem problems[2],
                        rig pair[2]) {
  seed += seed % 7 == 0 ? 703 : 0; /* momentum alone cannot be split */
  for (pair[0] = draw(&problems[0], seed); rig_spread(&pair[0]) != SAPPHIRE_OK;
       pair[0] = draw(&problems[0], seed += 7000))
    rig_end(&pair[0]);
  pair[1] = draw(&problems[1], seed);
}

START_TEST(explicit_steps_match_one_rank)
{
  const sapphire_method methods[] = {SAPPHIRE_METHOD_RK4, SAPPHIRE_METHOD_EXPLICIT,
                                     SAPPHIRE_METHOD_IMEX, SAPPHIRE_METHOD_FORWARD_EULER};
  random_problem problems[2];
  rig pair[2];
  random_pair(random_rig, 5000 + _i, problems, pair);
  if (_i % 9 < 2)
    OK(sapphire_dg_set_kernel(pair[0].dg,
                              _i % 9 ? SAPPHIRE_KERNEL_PORTABLE : SAPPHIRE_KERNEL_REFERENCE));
  double steps[2];
  for (int i = 0; i < 2; i++) {
    random_start(&pair[i], &problems[i]);
    OK(sapphire_ode_get_stable_step(pair[i].ode, SAPPHIRE_PART_WHOLE, 0, &steps[i]));
    rig_advance(&pair[i], methods[_i % 4], 1e-4, fmin((_i % 9 ? 2.5 : 0.1) * steps[0], 1));
  }
  ck_assert(steps[0] == steps[1]);
  ck_assert_int_eq(rig_count(&pair[0], SAPPHIRE_COUNT_STEPS),
                   rig_count(&pair[1], SAPPHIRE_COUNT_STEPS));
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-13);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(implicit_steps_match_one_rank)
{
  const sapphire_method methods[] = {SAPPHIRE_METHOD_BACKWARD_EULER, SAPPHIRE_METHOD_CRANK_NICOLSON,
                                     SAPPHIRE_METHOD_IMPLICIT};
  random_problem problems[2];
  rig pair[2];
  random_pair(random_rig, 6000 + _i, problems, pair);
  for (int i = 0; i < 2; i++) {
    random_start(&pair[i], &problems[i]);
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.2));
    rig_advance(&pair[i], methods[_i % 3], 1e-5, 0.2);
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-8);
  NEAR((double)rig_count(&pair[0], SAPPHIRE_COUNT_ITERATIONS),
       (double)rig_count(&pair[1], SAPPHIRE_COUNT_ITERATIONS), problems[0].momentum_axis ? 1 : 0);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

/* Thick cells, shocks and injection. The rate shows the operator, and an implicit step its blocks.
 */
START_TEST(harsh_problems_match_one_rank)
{
  random_problem problems[2];
  rig pair[2];
  random_pair(random_harsh_rig, 7000 + _i, problems, pair);
  for (int i = 0; i < 2; i++) {
    int64_t size = 0;
    random_start(&pair[i], &problems[i]);
    OK(sapphire_ode_get_size(pair[i].ode, &size));
    double *const y = new_array(2 * size);
    OK(sapphire_ode_get_values(pair[i].ode, NULL, y));
    OK(sapphire_ode_evaluate(pair[i].ode, SAPPHIRE_PART_EXPLICIT, 0.3, y, y + size));
    for (int64_t j = 0; j < size; j++) /* the rate alone may vanish */
      y[j] += y[size + j];
    OK(sapphire_ode_set_values(pair[i].ode, 0, y));
    free(y);
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-13);
  for (int i = 0; i < 2 && _i % 3 == 0; i++) {
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.1));
    rig_advance(&pair[i], SAPPHIRE_METHOD_BACKWARD_EULER, 1e-5, 0.1);
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-8);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

/* On twelve cells, 2, 3 and 4 ranks meet at x = 6, 4 and 3. Every face is a shock. */
static int staircase(double t, const double x[3], double p, double *u, void *sign) {
  u[0] = *(const double *)sign * 0.01 * (1 + 0.1 * floor(x[0]) + 0.05 * floor(x[1]));
  u[1] = 0.002 * floor(x[1]) - 0.001 * floor(x[0]) + 0.0005;
  return 0;
}

/* Neighbours are thin, thick and in between. */
static int patchy_scattering(double t, const double x[3], double p, double *nu, void *user) {
  *nu = pow(8, fmod(floor(x[0]) + floor(x[1]), 5)) / p;
  return 0;
}

static rig stairs_rig(int round, double *sign) {
  rig r = rig_begin();
  for (int a = 0; a <= round % 2; a++)
    rig_axis(&r, a, a ? 6 : 12, 0, a ? 6 : 12,
             round / 2 % 2 ? SAPPHIRE_BOUNDARY_PERIODIC : SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 3, 1, 8, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, staircase, sign, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, patchy_scattering, NULL, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_INJECTION, 1, 0, 0);
  const double meeting =
      round / 2 % 2 && round / 4 ? 0 : 12.0 / fmax(2, round % 2 ? 2 : rank_count());
  OK(sapphire_model_pin_injection(r.model, SAPPHIRE_AXIS_X, meeting));
  OK(sapphire_model_pin_injection(r.model, SAPPHIRE_AXIS_LOG_P, 1.5));
  rig_discretise(&r, 1, 1);
  return r;
}

START_TEST(shocks_and_injection_between_ranks_match_one_rank)
{
  double sign = _i % 3 ? 1 : -1;
  rig pair[2] = {stairs_rig(_i, &sign), stairs_rig(_i, &sign)};
  OK(rig_spread(&pair[0]));
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], NULL, NULL, 0);
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.01));
    rig_advance(&pair[i], SAPPHIRE_METHOD_IMEX, 1e-5, 0.01);
    RELATIVE(rig_particles(&pair[i]), 0.01 * (_i % 2 ? 6 : 1), 1e-3);
    OK(sapphire_integrator_set_step(pair[i].integrator, 50));
    rig_advance(&pair[i], SAPPHIRE_METHOD_BACKWARD_EULER, 1e-5, 50);
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-8);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(a_corrugated_shock_matches_one_rank)
{
  corrugated shock = {.amplitude = 2, .cells = {18, _i ? 6 : 0, 8}, .lmax = 1, .degree = 1};
  rig pair[2] = {corrugated_rig(&shock), corrugated_rig(&shock)};
  int64_t iterations[2];
  OK(rig_spread(&pair[0]));
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], NULL, NULL, 0);
    OK(sapphire_state_solve_steady(pair[i].state, 1e-9, &iterations[i]));
  }
  ck_assert_int_eq(iterations[0], iterations[1]);
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-8);
  for (int i = 0; i < 2; i++) {
    OK(sapphire_model_set_term(pair[i].model, SAPPHIRE_TERM_SOURCE, false));
    rig_advance(&pair[i], SAPPHIRE_METHOD_IMPLICIT, 1e-3, 20);
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-6);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

static int late_field(double t, const double x[3], double p, double *b, void *user) {
  b[1] = x[0] > 0.9 && t > 0.05 ? 3 : 0;
  return 0;
}

static int bump(double t, const double x[3], double p, double *f, void *user) {
  *f = 1 + sin(2 * M_PI * x[0]) * cos(2 * M_PI * x[1]);
  return 0;
}

static rig periodic_rig(int dimensions) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, a ? 5 : 21, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, late_field, NULL, 0);
  rig_discretise(&r, 2, 1);
  return r;
}

/* The last rank gets the lowest cells, and boxes differ in size. */
static void give_uneven_boxes(const rig *r, int dimensions) {
  const int rows = dimensions == 2 && rank_count() % 2 == 0 ? 2 : 1;
  const int columns = rank_count() / rows;
  const int place = rank_count() - 1 - own_rank();
  const int first = place / rows * (place / rows + 1) / 2;
  OK(sapphire_mesh_set_box(r->mesh, SAPPHIRE_AXIS_X, first,
                           place / rows == columns - 1 ? 21 - first : place / rows + 1));
  if (rows == 2)
    OK(sapphire_mesh_set_box(r->mesh, SAPPHIRE_AXIS_Y, place % 2, place % 2 ? 4 : 1));
}

START_TEST(given_boxes_work_and_one_rank_wakes_modes_on_all)
{
  const int dimensions = 1 + _i % 2;
  rig pair[2] = {periodic_rig(dimensions), periodic_rig(dimensions)};
  give_uneven_boxes(&pair[0], dimensions);
  OK(rig_spread(&pair[0]));
  int64_t first = -1, cells = -1;
  OK(sapphire_dg_get_box(pair[0].dg, SAPPHIRE_AXIS_X, &first, &cells));
  ck_assert(first == pair[0].mesh->box.begin[0] && first + cells == pair[0].mesh->box.end[0]);
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], bump, NULL, SAPPHIRE_ISOTROPIC);
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.01));
    rig_advance(&pair[i], _i / 2 ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_RK4, 1e-5, 0.04);
    const int64_t modes = rig_active_modes(&pair[i]);
    OK(sapphire_integrator_advance(pair[i].integrator, 0.08));
    ck_assert_int_gt(rig_active_modes(&pair[i]), modes);
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 1e-13);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(impossible_splits_are_refused)
{

  rig r = rig_begin();
  REFUSED(sapphire_mesh_set_communicator(r.mesh, MPI_COMM_NULL), "MPI_COMM_NULL");
  OK(sapphire_mesh_set_communicator(r.mesh, MPI_COMM_WORLD));
  rig_axis(&r, SAPPHIRE_AXIS_X, _i == 0 && rank_count() > 1 ? rank_count() - 1 : 8, 0, 1,
           SAPPHIRE_BOUNDARY_PERIODIC);
  REFUSED(sapphire_mesh_set_box(r.mesh, SAPPHIRE_AXIS_X, 4, 5), "must pick");
  if (_i == 1 || _i == 2)
    OK(sapphire_mesh_set_box(r.mesh, SAPPHIRE_AXIS_X, 0, _i == 1 ? 7 : 8));
  const sapphire_status status =
      sapphire_dg_create(r.mesh, r.model, _i == 3 ? own_rank() : 1, 1, &r.dg);
  const char *const causes[] = {"ranks cannot each get a box", "no box starts at cell 7",
                                "one part of a grid", "differ"};
  if (rank_count() > 1 || _i == 1)
    REFUSED(status, causes[_i]);
  else
    OK(status);
  rig_end(&r);
}
END_TEST

RANKS_MAIN({explicit_steps_match_one_rank, 56}, {implicit_steps_match_one_rank, 21},
           {harsh_problems_match_one_rank, 42},
           {shocks_and_injection_between_ranks_match_one_rank, 8},
           {a_corrugated_shock_matches_one_rank, 2},
           {given_boxes_work_and_one_rank_wakes_modes_on_all, 4},
           {impossible_splits_are_refused, 4})
