#include "program.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/wait.h>

const program_run *run_program(const char *format, ...) {
  static program_run run;
  char arguments[1024];
  char command[2048];
  va_list list;
  va_start(list, format);
  (void)vsnprintf(arguments, sizeof arguments, format, list);
  va_end(list);
  (void)snprintf(command, sizeof command, "'%s'/%s 2>&1", EXAMPLES, arguments);
  FILE *const pipe = popen(command, "r");
  ck_assert_ptr_nonnull(pipe);
  run.text[0] = '\n';
  run.text[1 + fread(run.text + 1, 1, sizeof run.text - 2, pipe)] = '\0';
  const int status = pclose(pipe);
  run.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return &run;
}

double printed(const program_run *run, const char *name, int position) {
  char start[128];
  (void)snprintf(start, sizeof start, "\n%s =", name);
  char *next = strstr(run->text, start);
  if (run->status != 0 || !next) {
    ck_abort_msg("exit status %d, looking for %s in: %.900s", run->status, name, run->text);
    return NAN;
  }
  next += strlen(start);
  double value = NAN;
  for (int i = 0; i <= position; i++)
    value = strtod(next, &next);
  return value;
}
