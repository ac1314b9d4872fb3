/* Every public function, with each of its arguments spoilt in turn. */
#include "fixture.h"
#include "support/files.h"

#include <stdio.h>

int good_field(double t, const double x[3], double p, double *values, void *user) {
  values[0] = 0.5;
  return 0;
}

int good_directional(double t, const double x[3], double p, const double n[3], double *f,
                     void *user) {
  return good_field(t, x, p, f, user);
}

int good_spectrum(double p, double *value, void *user) {
  return good_field(0, NULL, p, value, user);
}

int good_sphere(const double direction[3], double *value, void *user) {
  return good_field(0, direction, 0, value, user);
}

int good_rate(double t, const double *y, double *rate, void *user) {
  return good_field(t, y, 0, rate, user);
}

int good_solve(double t, double gamma, const double *y, const double *b, double tolerance,
               double *x, void *user) {
  return good_field(t, y, 0, x, user);
}

int good_radius(double t, double *radius, void *user) {
  return good_field(t, NULL, 0, radius, user);
}

static void destroy_all(created *c) {
  sapphire_units_destroy(c->units);
  sapphire_expansion_destroy(c->expansion);
  rig_end(&(rig){c->mesh, c->model, c->dg, c->state, c->ode, c->integrator});
  sapphire_indicators_destroy(c->indicators);
  sapphire_adapter_destroy(c->adapter);
  sapphire_host_destroy(c->host);
  sapphire_series_destroy(c->series);
  sapphire_csv_destroy(c->csv);
  sapphire_probes_destroy(c->probes);
  sapphire_table_destroy(c->table);
}

static sapphire_host *described_host(const fixture *f) {
  sapphire_host *host = NULL;
  OK(sapphire_host_create(f->host_state, &host));
  OK(sapphire_host_set_axis(host, SAPPHIRE_AXIS_X, 2, 0, f->rising));
  return host;
}

static void create_files(created *c) {
  write_whole("table.csv", "x,nu\n0,1\n1,2\n", 13);
  OK(sapphire_table_create(&c->table));
  OK(sapphire_table_read(c->table, "table.csv"));
  OK(sapphire_table_set_axis(c->table, SAPPHIRE_AXIS_X, "x", 1));
  OK(sapphire_table_set_field(c->table, SAPPHIRE_FIELD_SCATTERING, 0, "nu", 1));
  OK(sapphire_series_create("series", &c->series));
  OK(sapphire_csv_create("rows.csv", 1, (const char *[]){"t"}, 0, &c->csv));
  OK(sapphire_probes_create("probes.csv", &c->probes));
}

static void set_up(fixture *f) {
  for (int i = 0; i < FIXTURE_NUMBERS; i++) {
    f->ones[i] = 1;
    f->rising[i] = i;
    f->nans[i] = NAN;
  }
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 2, 0, 2, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 1, 0.5, 2, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 1, 0, 0);
  rig_discretise(&r, 1, 1);
  rig_start(&r, good_field, NULL, SAPPHIRE_ISOTROPIC);
  created *const c = &f->good;
  *c = (created){.mesh = r.mesh,
                 .model = r.model,
                 .dg = r.dg,
                 .state = r.state,
                 .ode = r.ode,
                 .integrator = r.integrator};
  OK(sapphire_units_create(&c->units));
  OK(sapphire_expansion_create(1, &c->expansion));
  OK(sapphire_indicators_create(r.state, &c->indicators));
  OK(sapphire_adapter_create(&c->adapter));
  OK(sapphire_dg_create(r.mesh, r.model, 1, 1, &f->unused_dg));
  OK(sapphire_state_create(r.dg, &f->source));
  OK(sapphire_state_create(r.dg, &f->host_state));
  OK(sapphire_ode_create(1, good_rate, NULL, &f->own_ode));
  c->host = described_host(f);
  f->started_host = described_host(f);
  OK(sapphire_host_start(f->started_host, 0));
  create_files(c);
}

static void tear_down(fixture *f) {
  destroy_all(&f->good);
  destroy_all(&f->made);
  destroy_all(&(created){
      .dg = f->unused_dg, .state = f->source, .ode = f->own_ode, .host = f->started_host});
  sapphire_state_destroy(f->host_state);
}

/* After a refusal nothing has been created, and the state is as it was and can be advanced. */
static bool behaves_well(const call_case *c) {
  fixture f = {0};
  set_up(&f);
  const sapphire_status status = c->call(&f);
  const char *const message = sapphire_last_error();
  const bool explains =
      strstr(message, c->function) == message && strlen(message) > strlen(c->function) + 12;
  const bool behaves = c->is_good ? status == SAPPHIRE_OK : status != SAPPHIRE_OK && explains;
  if (!behaves)
    printf("%s with %s gave status %d. %s\n", c->function, c->change, status,
           status ? message : "");
  if (behaves && !c->is_good) {
    static const created nothing;
    ck_assert_mem_eq(&f.made, &nothing, sizeof f.made);
    const double particles = 2 * 0.5 * 4 * M_PI * (8 - 0.125) / 3;
    const rig r = {.state = f.good.state};
    const double before = rig_particles(&r);
    RELATIVE(before, particles, 0.05);
    OK(sapphire_integrator_advance(f.good.integrator, 1e-3));
    RELATIVE(rig_particles(&r), before * exp(-1e-3), 1e-9);
  }
  tear_down(&f);
  return behaves;
}

START_TEST(each_argument_is_checked)
{
  enter_scratch_directory();
  ck_assert_int_gt(call_case_count, 500);
  int misbehaving = 0;
  for (int i = 0; i < call_case_count; i++)
    misbehaving += !behaves_well(&call_cases[i]);
  (void)fflush(stdout);
  ck_assert_int_eq(misbehaving, 0);
}
END_TEST

START_TEST(mismatched_handles_are_refused)
{
  enter_scratch_directory();
  fixture f = {0};
  set_up(&f);
  const created *const c = &f.good;
  rig other = rig_begin();
  rig_axis(&other, SAPPHIRE_AXIS_X, 2, 5, 6, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&other, 2, 1);
  rig_start(&other, NULL, NULL, 0);
  REFUSED(sapphire_state_copy(c->state, other.state), "same sapphire_dg");
  REFUSED(sapphire_state_transfer(c->state, other.state), "same axes");
  REFUSED(sapphire_ode_set_split(c->ode, good_rate, good_rate), "state");
  OK(sapphire_probes_add(c->probes, "here", f.ones, 1));
  REFUSED(sapphire_probes_write(c->probes, other.state), "outside the mesh");
  OK(sapphire_probes_write(c->probes, c->state));
  REFUSED(sapphire_probes_write(c->probes, other.state), "lmax");
  OK(sapphire_series_set_momentum(c->series, 1));
  REFUSED(sapphire_series_write(c->series, other.state), "lacks space or momentum");
  REFUSED(sapphire_model_set_table(other.model, SAPPHIRE_FIELD_MAGNETIC, c->table), "column");
  OK(sapphire_host_create(other.state, &f.made.host));
  OK(sapphire_host_set_axis(f.made.host, SAPPHIRE_AXIS_X, 2, 0, f.rising));
  REFUSED(sapphire_host_start(f.made.host, 0), "does not cover");
#ifdef WITH_HDF5
  OK(sapphire_state_save(other.state, "other.h5", 0, NULL));
  REFUSED(sapphire_state_load(c->state, "other.h5", 0, NULL), "lmax = 2");
#endif
  rig_end(&other);
  tear_down(&f);
}
END_TEST

TEST_MAIN("arguments", {each_argument_is_checked, 1}, {mismatched_handles_are_refused, 1})
