/* A host with one box on each rank. */
#include "ranks.h"
#include "space/state.h"

/* A host with two cells to each of the mesh's, and one layer of ghosts. */
enum { SIDE = 2 * 6 + 2 };

typedef struct gas {
  double u[SIDE][SIDE], source[SIDE][SIDE], pressure[SIDE][SIDE], exchange[SIDE][SIDE];
  int64_t first[2], cells[2];
  sapphire_host *host;
} gas;

static void move_gas(gas *g, double t) {
  for (int j = 0; j < SIDE; j++)
    for (int i = 0; i < SIDE; i++) {
      g->u[j][i] = 0.1 * (1 + t) * sin(M_PI * (i - 0.5) / 6) * cos(M_PI * (j - 0.5) / 6);
      g->source[j][i] = i + j * j;
    }
}

static int soft(double p, double *value, void *user) {
  *value = pow(p, -4);
  return 0;
}

/* Each rank describes its own part of the arrays. */
static void couple(gas *g, const rig *r, int ghosts) {
  OK(sapphire_host_create(r->state, &g->host));
  for (int a = 0; a < 2; a++) {
    double edges[SIDE + 1];
    OK(sapphire_dg_get_box(r->dg, (sapphire_axis)a, &g->first[a], &g->cells[a]));
    for (int i = 0; i <= SIDE; i++)
      edges[i] = (double)(2 * g->first[a] + i - ghosts) / 12;
    OK(sapphire_host_set_axis(g->host, (sapphire_axis)a, 2 * g->cells[a], ghosts, edges));
  }
  const int64_t strides[2] = {1, SIDE}, i = 2 * g->first[0], j = 2 * g->first[1];
  OK(sapphire_host_bind_field(g->host, SAPPHIRE_FIELD_VELOCITY, 0, &g->u[j][i], strides));
  OK(sapphire_host_bind_field(g->host, SAPPHIRE_FIELD_SOURCE, 0, &g->source[j][i], strides));
  OK(sapphire_host_set_spectrum(g->host, SAPPHIRE_FIELD_SOURCE, soft, NULL));
  OK(sapphire_host_bind_moment(g->host, SAPPHIRE_MOMENT_PRESSURE, 0, &g->pressure[j][i], strides));
  move_gas(g, 0);
}

static rig host_rig(bool spread, sapphire_boundary boundary, double nu) {
  rig r = rig_begin();
  for (int a = 0; a < 2; a++)
    rig_axis(&r, a, 6, 0, 1, boundary);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 3, 1, 8, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_discretise(&r, 1, 1);
  if (spread)
    OK(rig_spread(&r));
  rig_start(&r, NULL, NULL, 0);
  return r;
}

static void run_host(gas *g, const rig *r, sapphire_method method, bool spoils) {
  sapphire_integrator *integrator = NULL;
  couple(g, r, 1);
  OK(sapphire_host_get_integrator(g->host, &integrator));
  OK(sapphire_integrator_set_method(integrator, method));
  OK(sapphire_integrator_set_step(integrator, 0.02));
  OK(sapphire_host_start(g->host, 0));
  for (int step = 1; step <= 2; step++) {
    g->u[2 * g->first[1] + 1][2 * g->first[0] + 1] = spoils ? NAN : 0;
    if (r->dg->team)
      FAILS(sapphire_host_advance(g->host, 0.1), SAPPHIRE_ERROR_FIELD, "cell (1, 1, 0)");
    move_gas(g, 0.04 * step);
    OK(sapphire_host_advance(g->host, 0.05 * step));
    OK(sapphire_host_reject(g->host));
    OK(sapphire_host_advance(g->host, 0.04 * step));
  }
  sapphire_host_destroy(g->host);
}

START_TEST(host_arrays_stay_on_their_rank)
{
  rig pair[2] = {host_rig(true, SAPPHIRE_BOUNDARY_PERIODIC, 5),
                 host_rig(false, SAPPHIRE_BOUNDARY_PERIODIC, 5)};
  gas own = {0}, whole = {0};
  const sapphire_method method = _i ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_RK4;
  run_host(&own, &pair[0], method, own_rank() == 1);
  run_host(&whole, &pair[1], method, false);
  for (int j = 1; j < SIDE - 1; j++)
    for (int i = 1; i < SIDE - 1; i++) {
      const int64_t x = (i - 1) / 2 - own.first[0], y = (j - 1) / 2 - own.first[1];
      const bool mine = x >= 0 && x < own.cells[0] && y >= 0 && y < own.cells[1];
      ck_assert(whole.pressure[j][i] > 0);
      RELATIVE(own.pressure[j][i], mine ? whole.pressure[j][i] : 0, _i ? 1e-9 : 1e-13);
    }
  couple(&own, &pair[0], 0);
  if (rank_count() > 1)
    REFUSED(sapphire_host_start(own.host, 0), "ghost cells");
  sapphire_host_destroy(own.host);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

static int spiral(double t, const double x[3], double p, double *b, void *user) {
  b[0] = 2e3 * cos(2 * M_PI * x[1]);
  b[1] = 1e3 * sin(2 * M_PI * x[0]);
  b[2] = 5e2;
  return 0;
}

static int blob(double t, const double x[3], double p, double *f, void *user) {
  *f = hypot(x[0] - 0.45, x[1] - 0.6) < 0.3 ? 1e3 / pow(p, 4) : 0;
  return 0;
}

static void run_split(gas *g, bool spread, sapphire_boundary boundary) {
  rig r = host_rig(spread, boundary, 300);
  sapphire_integrator *integrator = NULL;
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, spiral, NULL, SAPPHIRE_STEADY);
  OK(sapphire_state_project(r.state, blob, NULL, SAPPHIRE_ISOTROPIC));
  couple(g, &r, 1);
  OK(sapphire_host_bind_exchange(g->host, &g->exchange[2 * g->first[1]][2 * g->first[0]],
                                 (int64_t[]){1, SIDE}));
  OK(sapphire_host_get_integrator(g->host, &integrator));
  OK(sapphire_host_start(g->host, 0));
  for (int step = 1; step <= 3; step++) {
    move_gas(g, 0.3 * step);
    OK(sapphire_host_advance(g->host, 0.3 * step));
  }
  int64_t counts[SAPPHIRE_COUNT_SOLVES + 1];
  for (int i = 0; i < COUNT(counts); i++)
    OK(sapphire_integrator_get_count(integrator, (sapphire_count)i, &counts[i]));
  ck_assert_int_eq(counts[SAPPHIRE_COUNT_SOLVES],
                   2 * (counts[SAPPHIRE_COUNT_STEPS] + counts[SAPPHIRE_COUNT_REJECTED_STEPS]));
  sapphire_host_destroy(g->host);
  rig_end(&r);
}

START_TEST(split_steps_and_their_exchange_are_the_serial_ones)
{
  const sapphire_boundary faces[] = {SAPPHIRE_BOUNDARY_PERIODIC, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                     SAPPHIRE_BOUNDARY_ZERO_INFLOW};
  gas own = {0}, whole = {0};
  run_split(&own, true, faces[_i]);
  run_split(&whole, false, faces[_i]);
  const double pressure = largest_magnitude((int64_t)SIDE * SIDE, whole.pressure[0]);
  const double exchange = largest_magnitude((int64_t)SIDE * SIDE, whole.exchange[0]);
  ck_assert(exchange > 1e-3 * pressure && pressure > 0);
  for (int64_t j = 2 * own.first[1] + 1; j <= 2 * (own.first[1] + own.cells[1]); j++)
    for (int64_t i = 2 * own.first[0] + 1; i <= 2 * (own.first[0] + own.cells[0]); i++) {
      NEAR(own.pressure[j][i], whole.pressure[j][i], 1e-9 * pressure);
      NEAR(own.exchange[j][i], whole.exchange[j][i], 1e-9 * exchange);
    }
}
END_TEST

RANKS_MAIN({host_arrays_stay_on_their_rank, 2},
           {split_steps_and_their_exchange_are_the_serial_ones, 3})
