#include "runs.h"

static int flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.2 - 0.1 * x[0] * (1 + t);
  u[1] = 0.05 * x[0];
  return callback_code(__func__, t);
}

/* It wakes further modes in mid-run. */
static int late_field(double t, const double x[3], double p, double *b, void *user) {
  b[1] = t > 0.015 ? 1 : 0;
  return callback_code(__func__, t);
}

static int rate(double t, const double x[3], double p, double *value, void *user) {
  *value = 0.3 + 0.1 * x[0];
  return callback_code(user, t);
}

static int beam(double t, const double x[3], double p, const double n[3], double *f, void *user) {
  *f = 1 + n[0];
  return callback_code(__func__, t);
}

static int spectrum(double p, double *value, void *user) {
  *value = 1 / p;
  return callback_code(user, 0);
}

static rig begin(const fault_ranks *ranks, int dimensions) {
  rig r = {0};
  OWN_STEP(sapphire_mesh_create(&r.mesh));
  OWN_STEP(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 4, 0, 1, 0.5, 0.2));
  if (dimensions == 2)
    OWN_STEP(sapphire_mesh_add_axis(r.mesh, SAPPHIRE_AXIS_Y, 2, (double[]){0, 1, 2}));
  OWN_STEP(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_LOG_P, 2, 1, 2));
  if (ranks->spread)
    STEP(ranks->spread(r.mesh));
  OWN_STEP(sapphire_model_create(&r.model));
  OWN_STEP(sapphire_model_set_scattering_weights(r.model, 2, (double[]){0, 1}));
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, rate, "scattering", SAPPHIRE_STEADY);
  return r;
}

static void start(rig *r, int degree) {
  STEP(sapphire_dg_create(r->mesh, r->model, 1, degree, &r->dg));
  OK(sapphire_dg_set_threads(r->dg, 1));
  STEP(sapphire_state_create(r->dg, &r->state));
  STEP(sapphire_state_project(r->state, rate, "initial data", SAPPHIRE_ISOTROPIC));
}

static void advance(rig *r, sapphire_method method, double step, double t_end) {
  if (!r->ode) {
    STEP(sapphire_state_create_ode(r->state, &r->ode));
    STEP(sapphire_integrator_create(r->ode, &r->integrator));
  }
  OK(sapphire_integrator_set_method(r->integrator, method));
  OK(sapphire_integrator_set_step(r->integrator, step));
  STEP(sapphire_integrator_advance(r->integrator, t_end));
}

static double finish(rig *r) {
  double norm = 0;
  STEP(sapphire_state_get_norm(r->state, SAPPHIRE_NORM_L2, &norm));
  rig_end(r);
  return norm;
}

static double step_explicitly(const fault_ranks *ranks) {
  rig r = begin(ranks, 1);
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  OK(sapphire_model_set_directional_field(r.model, SAPPHIRE_FIELD_INFLOW, beam, NULL,
                                          SAPPHIRE_STEADY));
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, flow, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, late_field, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_ESCAPE, rate, "escape", 0);
  start(&r, 1);
  advance(&r, SAPPHIRE_METHOD_RK4, 0.01, 0.02);
  advance(&r, SAPPHIRE_METHOD_IMEX, 0.01, 0.03);
  advance(&r, SAPPHIRE_METHOD_AUTO, 0, 0.031);
  advance(&r, SAPPHIRE_METHOD_RK4, 0.1, 0.131); /* beyond the bound, so the radius is measured */
  return finish(&r);
}

static double solve(const fault_ranks *ranks) {
  rig r = begin(ranks, 2);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, true));
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, flow, NULL, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, rate, "gain", SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, rate, "source", SAPPHIRE_ISOTROPIC);
  start(&r, 0);
  STEP(sapphire_state_solve_steady(r.state, 0, NULL));
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, NULL, NULL, 0);
  advance(&r, SAPPHIRE_METHOD_IMPLICIT, 0.5, 0.5);
  return finish(&r);
}

static double analyse(const fault_ranks *ranks) {
  rig r = begin(ranks, 1);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, flow, NULL, 0);
  start(&r, 1);
  const double x[3] = {0.9};
  double results[6] = {0};
  sapphire_state *copy = NULL;
  sapphire_indicators *indicators = NULL;
  STEP(sapphire_state_create(r.dg, &copy));
  STEP(sapphire_state_project_directional(copy, beam, NULL, SAPPHIRE_INDEPENDENT_OF_P));
  STEP(sapphire_state_copy(r.state, copy));
  STEP(sapphire_state_transfer(r.state, copy));
  STEP(sapphire_state_reconstruct(r.state, x, 1.5, x, results));
  STEP(sapphire_state_get_moment(r.state, SAPPHIRE_MOMENT_FORCE, x, 0, INFINITY, results + 1));
  STEP(sapphire_state_get_error(r.state, rate, "exact", SAPPHIRE_COEFFICIENTS, SAPPHIRE_NORM_MAX,
                                results + 4));
  STEP(sapphire_indicators_create(r.state, &indicators));
  OK(sapphire_indicators_get(indicators, SAPPHIRE_INDICATOR_TOP_L, results + 5, NULL));
  sapphire_indicators_destroy(indicators);
  sapphire_state_destroy(copy);
  return finish(&r) + results[0] + results[1] + results[4] + results[5];
}

static double write_files(const fault_ranks *ranks) {
  rig r = begin(ranks, 1);
  start(&r, 1);
  const double x[3] = {0.9};
  sapphire_series *series = NULL;
  sapphire_probes *probes = NULL;
  OWN_STEP(sapphire_series_create("series", &series));
  OK(sapphire_series_add_moment(series, SAPPHIRE_MOMENT_FORCE));
  STEP(sapphire_series_write(series, r.state));
  OWN_STEP(sapphire_probes_create("probes.csv", &probes));
  OWN_STEP(sapphire_probes_add(probes, "here", x, 1.5));
  STEP(sapphire_probes_write(probes, r.state));
  STEP(sapphire_state_write_line(r.state, "line.csv", SAPPHIRE_AXIS_X, x, 1.5));
  STEP(sapphire_state_write_directions(r.state, "sphere.csv", x, 1.5, 2));
  sapphire_series_destroy(series);
  sapphire_probes_destroy(probes);
  double extra = 3;
#ifdef WITH_HDF5
  sapphire_state *opened = NULL;
  STEP(sapphire_state_save(r.state, "state.h5", 1, (double[]){2}));
  STEP(sapphire_state_load(r.state, "state.h5", 1, &extra));
  OWN_STEP(sapphire_state_open("state.h5", &opened));
  STEP(sapphire_state_transfer(r.state, opened));
  sapphire_state_destroy(opened);
#endif
  return finish(&r) + extra;
}

static void describe_host(const rig *r, sapphire_host *host, double *cells) {
  double edges[7] = {-0.3, [6] = 1.3};
  int64_t first = 0, count = 0;
  const int64_t stride = 1;
  OK(sapphire_mesh_get_edges(r->mesh, SAPPHIRE_AXIS_X, edges + 1));
  OK(sapphire_dg_get_box(r->dg, SAPPHIRE_AXIS_X, &first, &count));
  OWN_STEP(sapphire_host_set_axis(host, SAPPHIRE_AXIS_X, count, 1, edges + first));
  for (int field = SAPPHIRE_FIELD_VELOCITY; field <= SAPPHIRE_FIELD_SOURCE; field++)
    OK(sapphire_host_bind_field(host, (sapphire_field)field, 0, cells + first, &stride));
  OK(sapphire_host_set_spectrum(host, SAPPHIRE_FIELD_SCATTERING, spectrum, "of nu"));
  OK(sapphire_host_set_spectrum(host, SAPPHIRE_FIELD_SOURCE, spectrum, "of the source"));
  OK(sapphire_host_bind_moment(host, SAPPHIRE_MOMENT_PRESSURE, 0, cells + 6, &stride));
}

static double couple(const fault_ranks *ranks) {
  rig r = begin(ranks, 1);
  start(&r, 1);
  double cells[12] = {0.3, 0.3, 0.25, 0.15, 0.1, 0.1};
  sapphire_host *host = NULL;
  sapphire_integrator *integrator = NULL;
  STEP(sapphire_host_create(r.state, &host));
  describe_host(&r, host, cells);
  OK(sapphire_host_get_integrator(host, &integrator));
  OK(sapphire_integrator_set_method(integrator, SAPPHIRE_METHOD_BACKWARD_EULER));
  OK(sapphire_integrator_set_step(integrator, 1));
  STEP(sapphire_host_start(host, 0));
  STEP(sapphire_host_advance(host, 2));
  STEP(sapphire_host_reject(host));
  STEP(sapphire_host_advance(host, 1));
  STEP(sapphire_host_write_moments(host));
  sapphire_host_destroy(host);
  return finish(&r) + cells[7];
}

static int choose_steps(sapphire_integrator *integrator, void *user) {
  OK(sapphire_integrator_set_method(integrator, SAPPHIRE_METHOD_RK4));
  return callback_code(__func__, 0);
}

static double adapt(const fault_ranks *ranks) {
  rig r = begin(ranks, 1);
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_CONTINUOUS,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, rate, "source", SAPPHIRE_ISOTROPIC);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 1, 0, 0);
  start(&r, 1);
  sapphire_adapter *adapter = NULL;
  OWN_STEP(sapphire_adapter_create(&adapter));
  OK(sapphire_adapter_set_tolerance(adapter, 0.1));
  OK(sapphire_adapter_set_lmax_range(adapter, 1, 1));
  OK(sapphire_adapter_set_axis(adapter, SAPPHIRE_AXIS_X, false));
  OK(sapphire_adapter_set_stepping(adapter, choose_steps, NULL));
  STEP(sapphire_adapter_project(adapter, &r.state, rate, "initial data", SAPPHIRE_ISOTROPIC));
  STEP(sapphire_adapter_advance(adapter, &r.state, 0.01, NULL));
  STEP(sapphire_adapter_solve_steady(adapter, &r.state, NULL));
  sapphire_adapter_destroy(adapter);
  return finish(&r);
}

const faulty_run shared_runs[SHARED_RUNS] = {step_explicitly, solve,  analyse,
                                             write_files,     couple, adapt};
