/* What every example does around its physics: common options, the run, probes and files. */
#pragma once

#include "options.h"
#include "progress.h"

#include <sapphire/sapphire.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Set the members up to `lmax` and call example_parse(); the rest is filled in later. */
typedef struct example {
  const char *name, *summary;
  double t_end; /* 0 for an example that has no time options */
  double dt;    /* the adaptive methods use it only if it is on the command line */
  int method;
  double tolerance;
  int lmax;

  const char *output;
  char default_output[64];
  point_list probes;
  int dimensions;
  bool has_momentum;
  sapphire_mesh *mesh;
  sapphire_model *model;
  sapphire_dg *dg;
  sapphire_state *state;
  sapphire_integrator *integrator;
  progress_bar bar;
  double stepping_seconds;
} example;

/* Ends the program with the library's message if a call failed. */
void check(sapphire_status status);

/* Reads the command line, and creates an empty mesh and model. */
void example_parse(example *e, int argc, char **argv, const option *own);

/* Creates the discretisation, for the example to adjust. */
void example_discretise(example *e, int degree);

/* Creates the state, at zero. */
void example_create_state(example *e);

void example_advance(example *e, double t);

/* Prints the probes and the run's statistics, and frees everything. */
void example_finish(example *e);

void print_result(const char *name, double value);
void print_beside_expected(const char *name, double value, double expected);

/* Opens a CSV file in the output directory, or returns NULL if there is to be no output. */
FILE *table_open(const example *e, const char *name, const char *header);
void table_row(FILE *table, int count, const double *values);
void table_close(FILE *table);

#ifdef __cplusplus
}
#endif
