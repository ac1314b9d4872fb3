#include "adaptive.h"

#include <math.h>
#include <sapphire/adapt.h>

enum { ROWS_PER_SNAPSHOT = 4 };

static sapphire_adapter *create_adapter(const example *e, adaptivity adapt) {
  if (*e->checkpoint)
    options_refuse(e->name, "--adapt takes no --checkpoint");
  sapphire_adapter *adapter = NULL;
  check(sapphire_adapter_create(&adapter));
  check(sapphire_adapter_set_tolerance(adapter, adapt.tolerance));
  check(sapphire_adapter_set_lmax_range(adapter, e->lmax, adapt.highest_lmax));
  return adapter;
}

/* The example owns its discretisation, so it gets one of the state's shape to report from. */
static void print_choice(example *e) {
  sapphire_dg *dg = NULL;
  const sapphire_mesh *mesh = NULL;
  int degree = 0;
  check(sapphire_state_get_dg(e->state, &dg));
  check(sapphire_dg_describe(dg, &mesh, NULL, &e->lmax, &degree));
  sapphire_dg_destroy(e->dg);
  check(sapphire_dg_create(mesh, e->model, e->lmax, degree, &e->dg));
  printf("cells =");
  for (int axis = SAPPHIRE_AXIS_X; axis <= SAPPHIRE_AXIS_P; axis++) {
    int64_t cells = 0;
    check(sapphire_mesh_get_cells(mesh, (sapphire_axis)axis, &cells));
    if (cells > 0)
      printf(" %lld", (long long)cells);
  }
  printf("\n");
  print_result("lmax", e->lmax);
}

void example_solve_steady_adaptively(example *e, adaptivity adapt) {
  sapphire_adapter *const adapter = create_adapter(e, adapt);
  int64_t solves = 0;
  check(sapphire_adapter_solve_steady(adapter, &e->state, &solves));
  sapphire_adapter_destroy(adapter);
  print_result("solves", (double)solves);
  print_choice(e);
  example_snapshot(e);
}

static int set_stepping(sapphire_integrator *integrator, void *user) {
  const example *const e = user;
  check(sapphire_integrator_set_method(integrator, (sapphire_method)e->method));
  check(sapphire_integrator_set_step(integrator, e->dt));
  check(sapphire_integrator_set_tolerances(integrator, e->tolerance, 0));
  return 0;
}

/* A file of probes has fixed columns, so it is only written while lmax is fixed. */
static void observe(example *e, bool fixed_lmax, double t) {
  if (fixed_lmax)
    example_record(e);
  if (*e->output && e->write_history)
    e->write_history(e, t);
}

void example_evolve_adaptively(example *e, adaptivity adapt, const char *history_header) {
  sapphire_adapter *const adapter = create_adapter(e, adapt);
  const bool fixed_lmax = adapt.highest_lmax == e->lmax;
  e->tolerance = fmin(e->tolerance, adapt.tolerance);
  check(sapphire_adapter_set_stepping(adapter, set_stepping, e));
  double t = example_begin_run(e, 0, NULL);
  e->history = table_open(e, "history.csv", history_header);
  example_snapshot(e);
  observe(e, fixed_lmax, t);
  int64_t all_steps = 0;
  for (int64_t row = 1; t < e->t_end; row++) {
    t = (double)row * e->output_interval / ROWS_PER_SNAPSHOT;
    t = *e->output && t < e->t_end * (1 - 1e-9) ? t : e->t_end;
    int64_t steps = 0;
    check(sapphire_adapter_advance(adapter, &e->state, t, &steps));
    all_steps += steps;
    observe(e, fixed_lmax, t);
    if (row % ROWS_PER_SNAPSHOT == 0 || t == e->t_end)
      example_snapshot(e);
    progress_show(&e->bar, t, e->t_end);
  }
  progress_close(&e->bar);
  table_close(e->history);
  e->history = NULL;
  sapphire_adapter_destroy(adapter);
  print_result("steps", (double)all_steps);
  print_choice(e);
}
