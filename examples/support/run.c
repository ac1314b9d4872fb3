/* Time stepping with snapshots, probes, checkpoints and signals. */
#include "example.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>

static volatile sig_atomic_t caught_signal;

static void note_signal(int number) {
  caught_signal = number;
}

/* The handler acts once, so a second Ctrl-C ends the program at once. */
static void catch_signals(void) {
  struct sigaction action = {.sa_handler = note_signal,
                             .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

static void create_probes(example *e) {
  char path[PATH_SIZE];
  check(sapphire_probes_create(output_path(e, "probes.csv", path), &e->probe_file));
  for (int i = 0; i < e->probes.count; i++) {
    char name[32];
    snprintf(name, sizeof name, "probe_%d", i);
    check(sapphire_probes_add(e->probe_file, name, e->probes.coordinates[i],
                              e->probes.coordinates[i][e->dimensions]));
  }
}

double example_begin_run(example *e, int64_t count, double *extra) {
  if (e->resume)
    check(sapphire_state_load(e->state, e->checkpoint, count, extra));
  if (*e->checkpoint)
    catch_signals();
  if (*e->output && e->probes.count > 0)
    create_probes(e);
  e->saved_at = wall_clock();
  check(sapphire_state_get_time(e->state, &e->t_start));
  return e->t_start;
}

void example_snapshot(example *e) {
  if (e->series)
    check(sapphire_series_write(e->series, e->state));
}

void example_record(example *e) {
  if (e->probe_file)
    check(sapphire_probes_write(e->probe_file, e->state));
}

/* By this rank's clock and signals. Once true, it stays so until the checkpoint is written. */
static bool checkpoint_is_due(const example *e) {
  return *e->checkpoint && (caught_signal || wall_clock() - e->saved_at >= e->checkpoint_interval);
}

bool example_should_save(const example *e, bool at_end) {
  return *e->checkpoint && (at_end || ranks_max(checkpoint_is_due(e)) > 0);
}

void example_save(example *e, int64_t count, const double *extra) {
  const int interruption = (int)ranks_max(caught_signal);
  table_flush(e->history);
  check(sapphire_state_save(e->state, e->checkpoint, count, extra));
  e->saved_at = wall_clock();
  if (interruption) {
    progress_close(&e->bar);
    ranks_fail(128 + interruption, "%s: stopped; go on with --checkpoint=%s --resume", e->name,
               e->checkpoint);
  }
}

static void observe(example *e, double t) {
  example_record(e);
  if (*e->output && e->write_history)
    e->write_history(e, t);
}

/* The library stops all ranks if any asks it to. */
static int after_step(double t, double step, void *user) {
  example *const e = user;
  observe(e, t);
  progress_show(&e->bar, t, e->t_end);
  return checkpoint_is_due(e);
}

static void create_integrator(example *e) {
  sapphire_ode *ode = NULL;
  check(sapphire_state_create_ode(e->state, &ode));
  check(sapphire_integrator_create(ode, &e->integrator));
  sapphire_ode_destroy(ode);
  check(sapphire_integrator_set_method(e->integrator, (sapphire_method)e->method));
  check(sapphire_integrator_set_step(e->integrator, e->dt));
  check(sapphire_integrator_set_tolerances(e->integrator, e->tolerance, 0));
  check(sapphire_integrator_set_progress(e->integrator, after_step, e));
}

/* A step that ends on the target gets its snapshot before any checkpoint stops the run. */
static void advance_to(example *e, double target) {
  for (double t = -INFINITY; t < target;) {
    const double started = wall_clock();
    const sapphire_status status = sapphire_integrator_advance(e->integrator, target);
    e->stepping_seconds += wall_clock() - started;
    if (status != SAPPHIRE_CANCELLED && status != SAPPHIRE_OK) {
      progress_close(&e->bar);
      check(status);
    }
    check(sapphire_state_get_time(e->state, &t));
    if (t == target)
      example_snapshot(e);
    if (example_should_save(e, t == e->t_end))
      example_save(e, 0, NULL);
  }
}

/* Snapshots fall on whole fixed steps, so that they do not change the result. */
static double snapshot_time(const example *e, double number) {
  if (e->dt > 0)
    return number * fmax(1, round(e->output_interval / e->dt)) * e->dt;
  return number * e->output_interval;
}

void example_evolve(example *e, const char *history_header) {
  const double t_start = example_begin_run(e, 0, NULL);
  create_integrator(e);
  if (history_header)
    e->history = table_continue(e, "history.csv", history_header, t_start);
  if (!e->resume)
    example_snapshot(e);
  observe(e, t_start);
  double number = floor(t_start / snapshot_time(e, 1) + 1e-9) + 1;
  for (; e->series && snapshot_time(e, number) < e->t_end * (1 - 1e-9); number++)
    advance_to(e, snapshot_time(e, number));
  advance_to(e, e->t_end);
  progress_close(&e->bar);
  table_close(e->history);
  e->history = NULL;
}

void example_solve_steady(example *e) {
  if (*e->checkpoint)
    options_refuse(e->name, "a steady solve takes no --checkpoint");
  int64_t iterations = 0;
  check(sapphire_state_solve_steady(e->state, 0, &iterations));
  print_result("iterations", (double)iterations);
  example_snapshot(e);
}
