/* Indicators and adaptivity. */
#include "adapt/adapting.h"
#include "ranks.h"
#include "support/random_problem.h"

static void assert_same_on_all_ranks(int64_t count, const double *values) {
  double *const first = new_array(count);
  memcpy(first, values, (size_t)count * sizeof *first);
  MPI_Bcast(first, (int)count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  NEAR(largest_difference(count, first, values), 0, 0);
  free(first);
}

/* Each row holds a value and its place. */
enum {
  INDICATORS = SAPPHIRE_INDICATOR_SHOCK_PECLET + 1,
  FACES = 8,
  TOTALS = SAPPHIRE_BUDGET_ABSORPTION + 1
};
enum { ROWS = INDICATORS + FACES + TOTALS };

static void read_all(const sapphire_state *state, double rows[ROWS][5]) {
  sapphire_indicators *indicators = NULL;
  OK(sapphire_indicators_create(state, &indicators));
  for (int i = 0; i < INDICATORS; i++, rows++)
    OK(sapphire_indicators_get(indicators, (sapphire_indicator)i, *rows, *rows + 1));
  for (int i = 0; i < FACES; i++, rows++)
    OK(sapphire_indicators_get_outflow(indicators, (sapphire_axis)(i / 2), (sapphire_side)(i % 2),
                                       *rows, *rows + 1));
  for (int i = 0; i < TOTALS; i++, rows++)
    OK(sapphire_indicators_get_budget(indicators, (sapphire_budget)i, *rows));
  sapphire_indicators_destroy(indicators);
}

static void assert_same_indicators(const rig pair[2]) {
  double rows[2][ROWS][5] = {0};
  for (int i = 0; i < 2; i++)
    read_all(pair[i].state, rows[i]);
  for (int row = 0; row < ROWS; row++) {
    assert_same_on_all_ranks(5, rows[0][row]);
    NEAR(rows[0][row][0], rows[1][row][0], 1e-12 * (1 + fabs(rows[1][row][0])));
    if (fabs(rows[1][row][0]) > 1e-12)
      NEAR(largest_difference(4, rows[0][row] + 1, rows[1][row] + 1), 0, 0);
  }
}

static void end_pair(rig pair[2]) {
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}

START_TEST(indicators_match_one_rank)
{
  random_problem problems[2];
  rig pair[2];
  int seed = 8000 + _i + ((8000 + _i) % 7 == 0 ? 703 : 0); /* momentum alone cannot be split */
  for (pair[0] = random_rig(&problems[0], seed); rig_spread(&pair[0]) != SAPPHIRE_OK;
       pair[0] = random_rig(&problems[0], seed += 7000))
    rig_end(&pair[0]);
  pair[1] = random_rig(&problems[1], seed);
  for (int i = 0; i < 2; i++)
    random_start(&pair[i], &problems[i]);
  assert_same_indicators(pair);
  end_pair(pair);
}
END_TEST

/* The first of the pair is on all ranks, and the second on each by itself. */
static void assert_same_discretisation(const rig pair[2], double tolerance) {
  ck_assert_ptr_eq(pair[0].state->dg->team, pair[0].mesh->team);
  ck_assert_int_eq(pair[0].state->dg->lmax, pair[1].state->dg->lmax);
  for (int a = 0; a < SPH_AXES; a++) {
    const sph_axis *const spread = axis_of(pair[0].state, a);
    const sph_axis *const serial = axis_of(pair[1].state, a);
    ck_assert_int_eq(spread->cells, serial->cells);
    if (serial->cells == 0)
      continue;
    assert_same_on_all_ranks(spread->cells + 1, spread->edges);
    NEAR(largest_difference(spread->cells + 1, spread->edges, serial->edges), 0,
         tolerance * largest_magnitude(serial->cells + 1, serial->edges));
  }
  NEAR(distance_from_serial(pair[0].state, pair[1].state), 0, 10 * tolerance);
}

static int spot(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(2 * cos(x[0] - 2.9) + 0.5 * sin(x[1] + 0.3) + 0.2 * x[2]);
  return 0;
}

static rig spot_rig(int dimensions, int degree, int lmax) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a, a ? 4 : 9, -M_PI, M_PI,
             a < 2 ? SAPPHIRE_BOUNDARY_PERIODIC : SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.5, 0, 0);
  rig_discretise(&r, lmax, degree);
  return r;
}

/* The last rank gets the lowest cell along x, and the first one all that are left over. */
static void give_boxes(const rig *r) {
  const int first = rank_count() - 1 - own_rank();
  OK(sapphire_mesh_set_box(r->mesh, SAPPHIRE_AXIS_X, first, own_rank() ? 1 : 9 - first));
}

START_TEST(projections_and_transfers_match_one_rank)
{
  const int dimensions = ((int[]){1, 1, 2, 2, 3, 3})[_i / 2];
  const int degree = ((int[]){0, 1, 2, 3, 2, 4})[_i / 2];
  rig pair[2] = {spot_rig(dimensions, degree, 1), spot_rig(dimensions, degree, 1)};
  if (_i % 2)
    give_boxes(&pair[0]);
  OK(rig_spread(&pair[0]));
  sapphire_adapter *const adapter = new_adapter(dimensions == 2 ? 1e-2 : 0.1, 0, 3);
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], spot, NULL, SAPPHIRE_ISOTROPIC);
    OK(sapphire_adapter_project(adapter, &pair[i].state, spot, NULL, SAPPHIRE_ISOTROPIC));
  }
  assert_same_discretisation(pair, 1e-13);
  OK(sapphire_adapter_set_max_unknowns(adapter, 2 * sph_unknowns(pair[1].state->dg) / 3));
  for (int i = 0; i < 2; i++) {
    sapphire_state *adapted = NULL;
    OK(sapphire_adapter_adapt(adapter, pair[i].state, &adapted));
    sph_move_state(&pair[i].state, &adapted);
  }
  assert_same_discretisation(pair, 1e-13);
  sapphire_adapter_destroy(adapter);
  end_pair(pair);
}
END_TEST

/* A shock that lies at x = 1 - drift t. */
static int shock(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.1 * (5 - 3 * tanh(x[0] - 1 + *(const double *)user * t)) / 8;
  return 0;
}

static int source(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-pow(x[0] - 1 + *(const double *)user * t, 2) / 2 - 4 * pow(log(p / 3), 2));
  return 0;
}

static rig shock_rig(double *drift) {
  const unsigned steady = *drift == 0 ? SAPPHIRE_STEADY : 0;
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 9, -30, 20, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 4, 1, 10, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, drift, steady);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, source, drift, steady | SAPPHIRE_ISOTROPIC);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, &(double){1}));
  rig_discretise(&r, 1, 3);
  return r;
}

static int step_implicitly(sapphire_integrator *integrator, void *user) {
  return sapphire_integrator_set_method(integrator, SAPPHIRE_METHOD_IMPLICIT);
}

/* Steady, and moving with explicit and with implicit steps. */
START_TEST(shocks_match_one_rank)
{
  double drift = _i ? 0.2 : 0;
  rig pair[2] = {shock_rig(&drift), shock_rig(&drift)};
  OK(rig_spread(&pair[0]));
  sapphire_adapter *const adapter = new_adapter(3e-2, 1, _i ? 1 : 5);
  OK(sapphire_adapter_set_look_ahead(adapter, _i ? 1 : 0));
  OK(sapphire_adapter_set_stepping(adapter, _i == 2 ? step_implicitly : NULL, NULL));
  int64_t counts[2];
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], NULL, NULL, 0);
    OK(_i ? sapphire_adapter_advance(adapter, &pair[i].state, 2, &counts[i])
          : sapphire_adapter_solve_steady(adapter, &pair[i].state, &counts[i]));
  }
  ck_assert_int_eq(counts[0], counts[1]);
  assert_same_discretisation(pair, 1e-8);
  sapphire_adapter_destroy(adapter);
  end_pair(pair);
}
END_TEST

START_TEST(lmax_rises_as_on_one_rank)
{
  rig pair[2] = {spot_rig(1, 2, 1), spot_rig(1, 2, 1)};
  OK(rig_spread(&pair[0]));
  sapphire_adapter *const adapter = new_adapter(1e-2, 1, 9);
  for (int i = 0; i < 2; i++) {
    rig_start(&pair[i], NULL, NULL, 0);
    OK(sapphire_adapter_project(adapter, &pair[i].state, spot, NULL, SAPPHIRE_ISOTROPIC));
    OK(sapphire_adapter_advance(adapter, &pair[i].state, 2, NULL));
  }
  ck_assert_int_ge(pair[0].state->dg->lmax, 4);
  assert_same_discretisation(pair, 1e-10);
  sapphire_adapter_destroy(adapter);
  end_pair(pair);
}
END_TEST

START_TEST(boxes_stay_with_their_edges)
{
  double drift = 0;
  rig r = shock_rig(&drift);
  give_boxes(&r);
  OK(rig_spread(&r));
  rig_start(&r, NULL, NULL, 0);
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 1);
  OK(sapphire_adapter_set_axis(adapter, SAPPHIRE_AXIS_X, false));
  OK(sapphire_adapter_project(adapter, &r.state, source, &drift, SAPPHIRE_ISOTROPIC));
  ck_assert_int_gt(axis_of(r.state, SPH_P)->cells, 4);
  ck_assert_int_eq(r.state->dg->grid.axes[SPH_X].first, r.dg->grid.axes[SPH_X].first);
  ck_assert_int_eq(r.state->dg->grid.axes[SPH_X].cells, r.dg->grid.axes[SPH_X].cells);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

START_TEST(fields_from_a_host_hold_the_boxes_in_place)
{
  rig r = spot_rig(1, 1, 1);
  OK(rig_spread(&r));
  rig_start(&r, spot, NULL, SAPPHIRE_ISOTROPIC);
  sph_gridded *gridded = NULL;
  OK(sph_gridded_create(3, (int64_t[3]){1, 1, 1}, true, &gridded));
  gridded->snapshots = 1;
  gridded->points[SPH_X][0] = _i * own_rank(); /* the first round is like a table */
  sph_model_set_gridded(r.model, SAPPHIRE_FIELD_MAGNETIC, gridded);
  sph_gridded_release(gridded);
  sapphire_adapter *const adapter = new_adapter(0.1, 2, 2);
  sapphire_state *adapted = NULL;
  if (_i && rank_count() > 1) {
    REFUSED(sapphire_adapter_adapt(adapter, r.state, &adapted), "a host's arrays");
    OK(sapphire_adapter_set_axis(adapter, SAPPHIRE_AXIS_X, false));
  }
  OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
  ck_assert_int_eq(adapted->dg->lmax, 2);
  sapphire_state_destroy(adapted);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int level(double t, const double x[3], double p, double *f, void *user) {
  *f = 1;
  return 0;
}

START_TEST(every_rank_keeps_a_cell)
{
  rig r = spot_rig(1, 1, 0);
  OK(rig_spread(&r));
  rig_start(&r, level, NULL, SAPPHIRE_ISOTROPIC);
  sapphire_adapter *const adapter = new_adapter(1e-3, 0, 0);
  OK(sapphire_adapter_set_finest_width(adapter, SAPPHIRE_AXIS_X, 10));
  sapphire_state *adapted = NULL;
  OK(sapphire_adapter_adapt(adapter, r.state, &adapted));
  ck_assert_int_eq(axis_of(adapted, SPH_X)->cells, rank_count());
  NEAR(mean_at(adapted, 1, 0), 1, 1e-14);
  sph_drop_state(&adapted);
  OK(sapphire_adapter_set_max_unknowns(adapter, 2 * rank_count() - 1));
  REFUSED(sapphire_adapter_adapt(adapter, r.state, &adapted), "unknowns allowed");
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

/* On the last rank, the chance with this number fails: a call of a callback, or an allocation. */
static int64_t chances, failing_chance = -1;
static enum { IN_ALLOCATIONS, IN_FIELDS, IN_STEPPING, PLACES } failing_place;

static bool fails_in(unsigned place) {
  return place == failing_place && chances++ == failing_chance && own_rank() == rank_count() - 1;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): these names are the linker's */
void *__real_sph_allocate(int64_t count, size_t size);
void *__wrap_sph_allocate(int64_t count, size_t size);

void *__wrap_sph_allocate(int64_t count, size_t size) {
  return __real_sph_allocate(fails_in(IN_ALLOCATIONS) ? -1 : count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static int fragile_source(double t, const double x[3], double p, double *f, void *user) {
  return spot(t, x, p, f, user) + 7 * fails_in(IN_FIELDS);
}

static int fragile_stepping(sapphire_integrator *integrator, void *user) {
  return 7 * fails_in(IN_STEPPING);
}

enum { EXAMINE, ADAPT, PROJECT, SOLVE, ADVANCE, CALLS };

/* Makes one call on a copy of the state, and checks that a failure leaves nothing behind. */
static sapphire_status try_call(int call, const sapphire_adapter *adapter, const rig *r,
                                int64_t chance) {
  sapphire_state *state = NULL;
  sapphire_state *adapted = NULL;
  sapphire_indicators *indicators = NULL;
  OK(sapphire_state_create(r->state->dg, &state));
  OK(sapphire_state_copy(state, r->state));
  const sapphire_state *const before = state;
  chances = 0;
  failing_chance = chance;
  const sapphire_status status =
      call == EXAMINE   ? sapphire_indicators_create(state, &indicators)
      : call == ADAPT   ? sapphire_adapter_adapt(adapter, state, &adapted)
      : call == PROJECT ? sapphire_adapter_project(adapter, &state, spot, NULL, SAPPHIRE_ISOTROPIC)
      : call == SOLVE   ? sapphire_adapter_solve_steady(adapter, &state, NULL)
                        : sapphire_adapter_advance(adapter, &state, 0.02, NULL);
  failing_chance = -1;
  if (status != SAPPHIRE_OK)
    ck_assert(state == before && state->solution.time == 0 && !adapted && !indicators);
  sapphire_indicators_destroy(indicators);
  sapphire_state_destroy(adapted);
  sapphire_state_destroy(state);
  return status;
}

START_TEST(a_failure_on_one_rank_reaches_all)
{
  const int call = _i < 2 * CALLS ? _i % CALLS : ADVANCE;
  rig r = spot_rig(1, 2, 1);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, fragile_source, NULL, SAPPHIRE_ISOTROPIC);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_ESCAPE, &(double){1}));
  OK(rig_spread(&r));
  rig_start(&r, NULL, NULL, 0);
  sapphire_adapter *const adapter = new_adapter(0.1, 1, 1);
  OK(sapphire_adapter_set_stepping(adapter, fragile_stepping, NULL));
  OK(sapphire_adapter_project(adapter, &r.state, spot, NULL, SAPPHIRE_ISOTROPIC));
  failing_place = _i / CALLS;
  OK(try_call(call, adapter, &r, -1));
  int64_t total = chances;
  MPI_Bcast(&total, 1, MPI_INT64_T, rank_count() - 1, MPI_COMM_WORLD);
  ck_assert_int_gt(total, 0);
  const bool allocates = failing_place == IN_ALLOCATIONS;
  for (int64_t chance = total - 1; chance >= 0; chance -= 1 + total / (allocates ? 150 : 30))
    FAILS(try_call(call, adapter, &r, chance),
          allocates ? SAPPHIRE_ERROR_MEMORY : SAPPHIRE_ERROR_CALLBACK,
          allocates ? "out of memory" : "returned 7");
  OK(try_call(call, adapter, &r, -1));
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

RANKS_MAIN({indicators_match_one_rank, 56}, {projections_and_transfers_match_one_rank, 12},
           {shocks_match_one_rank, 3}, {lmax_rises_as_on_one_rank, 1},
           {boxes_stay_with_their_edges, 1}, {fields_from_a_host_hold_the_boxes_in_place, 2},
           {every_rank_keeps_a_cell, 1}, {a_failure_on_one_rank_reaches_all, 2 * CALLS + 1})
