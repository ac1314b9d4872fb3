/* Runs an example as its users do, and reads what it prints. */
#pragma once

#include "testing.h"

#include <sys/types.h>

typedef struct program_run {
  int status;
  char text[65536]; /* standard output and standard error */
} program_run;

/* Runs "NAME options" from the examples' directory. The result lasts until the next run. */
const program_run *run_program(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same on several ranks, through the program that the environment's LAUNCHER names. */
const program_run *run_on_ranks(int ranks, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Starts a shell command, with all its output in the file `log`, and does not wait for it. */
pid_t start_command(const char *log, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Waits until a file holds `words`. The child must not end before. */
void await_words(pid_t child, const char *path, const char *words);

int occurrences(const char *text, const char *words);

/* Value number `position` on the line "name = values" of a run that succeeded. */
double printed(const program_run *run, const char *name, int position);
