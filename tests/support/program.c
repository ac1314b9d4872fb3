#include "program.h"

#include "files.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static const program_run *run_behind(const char *launcher, const char *format, va_list list) {
  static program_run run;
  char arguments[1024];
  char command[2048];
  (void)vsnprintf(arguments, sizeof arguments, format, list);
  (void)snprintf(command, sizeof command, "%s '%s'/%s 2>&1", launcher, EXAMPLES, arguments);
  FILE *const pipe = popen(command, "r");
  ck_assert_ptr_nonnull(pipe);
  run.text[0] = '\n';
  run.text[1 + fread(run.text + 1, 1, sizeof run.text - 2, pipe)] = '\0';
  const int status = pclose(pipe);
  run.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return &run;
}

const program_run *run_program(const char *format, ...) {
  va_list list;
  va_start(list, format);
  const program_run *const run = run_behind("", format, list);
  va_end(list);
  return run;
}

const program_run *run_on_ranks(int ranks, const char *format, ...) {
  char launcher[64];
  (void)snprintf(launcher, sizeof launcher, "\"${LAUNCHER:-mpiexec}\" -n %d", ranks);
  va_list list;
  va_start(list, format);
  const program_run *const run = run_behind(launcher, format, list);
  va_end(list);
  return run;
}

pid_t start_command(const char *log, const char *format, ...) {
  char words[2048];
  char command[4096];
  va_list list;
  va_start(list, format);
  (void)vsnprintf(words, sizeof words, format, list);
  va_end(list);
  (void)snprintf(command, sizeof command, "exec %s > '%s' 2>&1", words, log);
  const pid_t child = fork();
  ck_assert_int_ge(child, 0);
  if (child == 0) {
    alarm(300); /* ends a run that the test has lost */
    execl("/bin/sh", "sh", "-c", command, NULL);
    _exit(127);
  }
  return child;
}

void await_words(pid_t child, const char *path, const char *words) {
  for (bool found = false; !found; usleep(10000)) {
    ck_assert_msg(waitpid(child, NULL, WNOHANG) == 0, "the run ended without %s in %s", words,
                  path);
    char *const text = file_exists(path) ? read_whole(path, NULL) : NULL;
    found = text && strstr(text, words);
    free(text);
  }
}

int occurrences(const char *text, const char *words) {
  int count = 0;
  for (const char *next = strstr(text, words); next; next = strstr(next + 1, words))
    count++;
  return count;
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
