/* What every example does around its physics: common options, the run, probes and files. */
#pragma once

#include "options.h"
#include "progress.h"
#include "ranks.h"

#include <sapphire/sapphire.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { PATH_SIZE = 4096 };

/* Set the members up to `user` and call example_parse(); the rest is filled in later. */
typedef struct example {
  const char *name, *summary;
  double t_end; /* 0 for an example that has no time options */
  double dt;    /* the adaptive methods use it only if it is on the command line */
  int method;
  double tolerance;
  double output_interval;
  int lmax;
  bool unsplit; /* it has no space to split, so under mpirun the first rank runs it alone */
  void (*write_history)(struct example *e, double t); /* adds a row to `history` */
  void *user;

  const char *output, *checkpoint;
  char default_output[64];
  bool resume;
  double checkpoint_interval, saved_at, t_start;
  point_list probes;
  int dimensions;
  bool has_momentum;
  sapphire_mesh *mesh;
  sapphire_model *model;
  sapphire_dg *dg;
  sapphire_state *state;
  sapphire_integrator *integrator;
  sapphire_series *series; /* NULL without output */
  sapphire_probes *probe_file;
  sapphire_csv *history;
  progress_bar bar;
  double stepping_seconds;
} example;

/* Ends the program with the library's message if a call failed. */
void check(sapphire_status status);

/* Joins the other ranks, reads the command line, and creates an empty mesh and model. */
void example_parse(example *e, int argc, char **argv, const option *own);

/* Creates the discretisation, for the example to adjust. */
void example_discretise(example *e, int degree);

/* Creates the state, at zero. */
void example_create_state(example *e);

void example_solve_steady(example *e);

/* Runs to the final time. With a header, each step adds a row to history.csv. */
void example_evolve(example *e, const char *history_header);

/* For an example with its own time loop. example_begin_run() resumes if it should, and returns the
 * time. After each step, call example_record(), and then example_save() if example_should_save(),
 * on which all ranks agree. Saving ends the program if a signal has asked for that. The first
 * rank's extra values travel with the checkpoint. */
double example_begin_run(example *e, int64_t count, double *extra);
void example_record(example *e);
bool example_should_save(const example *e, bool at_end);
void example_save(example *e, int64_t count, const double *extra);

void example_snapshot(example *e);

/* Prints the probes, the run's statistics and any warnings, and frees everything. */
void example_finish(example *e);

void print_result(const char *name, double value);
void print_beside_expected(const char *name, double value, double expected);

void make_output_directory(const example *e);
const char *output_path(const example *e, const char *name, char path[PATH_SIZE]);

/* Opens a CSV file in the output directory, or returns NULL if there is to be no output, and on all
 * ranks but the first. The other calls do nothing with NULL. Every rank must still compute the
 * rows, since reading a state is collective. table_continue() keeps the rows before time t. */
sapphire_csv *table_open(const example *e, const char *name, const char *header);
sapphire_csv *table_continue(const example *e, const char *name, const char *header, double t);
void table_row(sapphire_csv *table, const double *values);
void table_flush(sapphire_csv *table);
void table_close(sapphire_csv *table);

#ifdef __cplusplus
}
#endif
