#include "example.h"

#include "launcher.h"
#include "warnings.h"

#include <math.h>
#include <stdlib.h>

void check(sapphire_status status) {
  if (status == SAPPHIRE_OK)
    return;
  /* Arguments come from the command line. */
  ranks_fail(status == SAPPHIRE_ERROR_ARGUMENT ? 2 : 1, "%s", sapphire_last_error());
}

void example_parse(example *e, int argc, char **argv, const option *own) {
  if (e->unsplit)
    launcher_keep_first();
  else
    ranks_start();
  snprintf(e->default_output, sizeof e->default_output, "results/%s", e->name);
  e->output = e->default_output;
  e->checkpoint = "";
  e->checkpoint_interval = 60;
  const option timing[] = {
      {"t-end", OPTION_REAL, &e->t_end, "the final time", 0, INFINITY, NULL},
      {"dt", OPTION_REAL, &e->dt, "a fixed step; 0 leaves it to the method", 0, INFINITY, NULL},
      {"method", OPTION_CHOICE, &e->method, "the time stepping", 0, 0,
       "auto|forward-euler|backward-euler|crank-nicolson|theta|rk4|explicit|implicit|imex"},
      {"tolerance", OPTION_REAL, &e->tolerance, "of adaptive steps", 1e-14, 0.5, NULL},
      {"output-interval", OPTION_REAL, &e->output_interval, "the time between snapshots", 1e-300,
       INFINITY, NULL},
      {"checkpoint", OPTION_TEXT, &e->checkpoint,
       "a file to write now and then, at the end, and on Ctrl-C or SIGTERM", 0, 0, NULL},
      {"checkpoint-interval", OPTION_REAL, &e->checkpoint_interval, "in seconds of the wall clock",
       0, INFINITY, NULL},
      {"resume", OPTION_FLAG, &e->resume, "go on from the checkpoint", 0, 0, NULL},
      {0}};
  const option common[] = {
      {"probe", OPTION_POINTS, &e->probes, "print the coefficients there; may be repeated", 0, 0,
       NULL},
      {"output", OPTION_TEXT, &e->output, "the directory for files; empty for none", 0, 0, NULL},
      {0}};
  options_parse(e->name, e->summary, argc, argv,
                (const option *[]){own, common, e->t_end > 0 ? timing : NULL, NULL});
  const bool adaptive = e->method == SAPPHIRE_METHOD_AUTO || e->method >= SAPPHIRE_METHOD_EXPLICIT;
  if (adaptive && !option_is_given("dt", argc, argv))
    e->dt = 0;
  if (e->resume && !*e->checkpoint)
    options_refuse(e->name, "--resume needs --checkpoint=FILE");
  if (*e->output)
    make_output_directory(e);
  progress_start(&e->bar);
  check(sapphire_mesh_create(&e->mesh));
  check(ranks_share_mesh(e->mesh));
  check(sapphire_model_create(&e->model));
}

void example_discretise(example *e, int degree) {
  check(sapphire_dg_create(e->mesh, e->model, e->lmax, degree, &e->dg));
  for (int axis = SAPPHIRE_AXIS_X; axis <= SAPPHIRE_AXIS_P; axis++) {
    int64_t cells = 0;
    check(sapphire_mesh_get_cells(e->mesh, (sapphire_axis)axis, &cells));
    e->dimensions += cells > 0 && axis != SAPPHIRE_AXIS_P;
    e->has_momentum = cells > 0;
  }
}

static double *evaluate_probe(const example *e, int probe) {
  const double *const point = e->probes.coordinates[probe];
  const int needed = e->dimensions + e->has_momentum;
  if (e->probes.length[probe] != needed)
    options_refuse(e->name, "--probe needs %d coordinates here, not %d", needed,
                   e->probes.length[probe]);
  double *const coefficients =
      calloc((size_t)(e->lmax + 1) * (size_t)(e->lmax + 1), sizeof(double));
  check(sapphire_state_get_coefficients(e->state, point, point[e->dimensions], coefficients));
  return coefficients;
}

void example_create_state(example *e) {
  char path[PATH_SIZE];
  check(sapphire_state_create(e->dg, &e->state));
  if (*e->output)
    check(sapphire_series_create(output_path(e, e->name, path), &e->series));
  for (int probe = 0; probe < e->probes.count; probe++)
    free(evaluate_probe(e, probe)); /* a bad probe should not have to wait for the run */
}

static void print_statistics(const example *e) {
  int64_t count = 0;
  check(sapphire_dg_get_unknowns(e->dg, &count));
  print_result("unknowns", (double)count);
  check(sapphire_state_get_active_modes(e->state, &count));
  print_result("active_modes", (double)count);
  if (e->integrator) {
    check(sapphire_integrator_get_count(e->integrator, SAPPHIRE_COUNT_STEPS, &count));
    print_result("steps", (double)count);
    printf("seconds_per_step = %.3g\n", count ? e->stepping_seconds / (double)count : 0);
  }
  printf("seconds = %.3g\n", wall_clock() - e->bar.started);
}

void example_finish(example *e) {
  for (int probe = 0; probe < e->probes.count; probe++) {
    double *const coefficients = evaluate_probe(e, probe);
    printf("probe_%d =", probe);
    for (int mode = 0; mode < (e->lmax + 1) * (e->lmax + 1); mode++)
      printf(" %.12g", coefficients[mode]);
    printf("\n");
    free(coefficients);
  }
  print_statistics(e);
  fflush(stdout); /* so that warnings follow the results in a log */
  example_warn(e);
  sapphire_probes_destroy(e->probe_file);
  sapphire_series_destroy(e->series);
  sapphire_integrator_destroy(e->integrator);
  sapphire_state_destroy(e->state);
  sapphire_dg_destroy(e->dg);
  sapphire_model_destroy(e->model);
  sapphire_mesh_destroy(e->mesh);
  ranks_stop();
}

void print_result(const char *name, double value) {
  printf("%s = %.10g\n", name, value);
}

void print_beside_expected(const char *name, double value, double expected) {
  printf("%s = %.10g\nexpected_%s = %.10g\n", name, value, name, expected);
}
