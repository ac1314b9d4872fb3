#include "adaptive.h"

#include <math.h>
#include <sapphire/adapt.h>
#include <stdlib.h>

enum { ROWS_PER_SNAPSHOT = 4 };

static void copy_axis(const sapphire_mesh *from, sapphire_axis axis, sapphire_mesh *to) {
  int64_t cells = 0;
  check(sapphire_mesh_get_cells(from, axis, &cells));
  if (cells == 0)
    return;
  double *const edges = calloc((size_t)cells + 1, sizeof *edges);
  check(sapphire_mesh_get_edges(from, axis, edges));
  check(sapphire_mesh_add_axis(to, axis, cells, edges));
  free(edges);
}

int example_take_saved_axes(example *e, sapphire_axis momentum) {
  sapphire_state *saved = NULL;
  sapphire_dg *dg = NULL;
  const sapphire_mesh *mesh = NULL;
  int degree = 0;
  check(ranks_open_state(e->checkpoint, &saved));
  check(sapphire_state_get_dg(saved, &dg));
  check(sapphire_dg_describe(dg, &mesh, NULL, &e->lmax, &degree));
  for (int axis = SAPPHIRE_AXIS_X; axis <= SAPPHIRE_AXIS_Z; axis++)
    copy_axis(mesh, (sapphire_axis)axis, e->mesh);
  copy_axis(mesh, momentum, e->mesh);
  sapphire_state_destroy(saved);
  return degree;
}

static sapphire_adapter *create_adapter(adaptivity adapt) {
  sapphire_adapter *adapter = NULL;
  check(sapphire_adapter_create(&adapter));
  check(sapphire_adapter_set_tolerance(adapter, adapt.tolerance));
  check(sapphire_adapter_set_lmax_range(adapter, adapt.lowest_lmax, adapt.highest_lmax));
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
  if (*e->checkpoint)
    options_refuse(e->name, "a steady solve takes no --checkpoint");
  sapphire_adapter *const adapter = create_adapter(adapt);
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

/* The adapter cannot be interrupted, so rows of the history are also the chances to save. */
void example_evolve_adaptively(example *e, adaptivity adapt, const char *history_header) {
  sapphire_adapter *const adapter = create_adapter(adapt);
  const bool fixed_lmax = adapt.highest_lmax == adapt.lowest_lmax;
  e->tolerance = fmin(e->tolerance, adapt.tolerance);
  check(sapphire_adapter_set_stepping(adapter, set_stepping, e));
  double t = example_begin_run(e, 0, NULL);
  if (t > e->t_end)
    options_refuse(e->name, "the checkpoint is at t = %g, after --t-end=%g", t, e->t_end);
  e->history = table_continue(e, "history.csv", history_header, t);
  if (!e->resume)
    example_snapshot(e);
  observe(e, fixed_lmax, t);
  int64_t all_steps = 0;
  const double spacing = e->output_interval / ROWS_PER_SNAPSHOT;
  for (int64_t row = (int64_t)(t / spacing + 1e-9) + 1; t < e->t_end; row++) {
    t = (double)row * spacing;
    t = (*e->output || *e->checkpoint) && t < e->t_end * (1 - 1e-9) ? t : e->t_end;
    int64_t steps = 0;
    check(sapphire_adapter_advance(adapter, &e->state, t, &steps));
    all_steps += steps;
    observe(e, fixed_lmax, t);
    if (row % ROWS_PER_SNAPSHOT == 0 || t == e->t_end)
      example_snapshot(e);
    progress_show(&e->bar, t, e->t_end);
    if (example_should_save(e, t == e->t_end))
      example_save(e, 0, NULL);
  }
  progress_close(&e->bar);
  table_close(e->history);
  e->history = NULL;
  sapphire_adapter_destroy(adapter);
  print_result("steps", (double)all_steps);
  print_choice(e);
}
