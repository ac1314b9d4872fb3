/* Runs an example as its users do, and reads what it prints. */
#pragma once

#include "testing.h"

typedef struct program_run {
  int status;
  char text[65536]; /* standard output and standard error */
} program_run;

/* Runs "NAME options" from the examples' directory. The result lasts until the next run. */
const program_run *run_program(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Value number `position` on the line "name = values" of a run that succeeded. */
double printed(const program_run *run, const char *name, int position);
