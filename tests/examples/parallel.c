/* The examples under mpirun, against their serial runs. */
#include "support/files.h"
#include "support/program.h"

#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define BELL "mhd-coupling --case=bell --refine=0.25 --probe=0.7 --method=backward-euler --dt=0.04"
#define SHOCK "mhd-coupling --refine=0.25 --probe=0,2000 --method=backward-euler --dt=0.1"
#define GYRATION "gyro-advection --cells=7 --degree=2 --samples=6 --probe=1,2"

/* Numbers agree to `tolerance` times the largest on their line, or to round-off at 1. */
static void assert_same_numbers(const char *line, const char *wanted, double tolerance) {
  double largest = 0;
  double difference = 0;
  char *a = (char *)line;
  char *b = (char *)wanted;
  while (*b && *b != '\n') {
    const char *const before = b;
    const double ours = strtod(a + (*a == ','), &a);
    const double theirs = strtod(b + (*b == ','), &b);
    ck_assert_msg(b > before && isnan(ours) == isnan(theirs), "%.200s for %.200s", line, wanted);
    largest = fmax(largest, fabs(theirs));
    difference = fmax(difference, fabs(ours - theirs));
  }
  ck_assert_msg((*a == '\n' || !*a) &&
                    difference <= tolerance * largest + 1e-14 * (largest > 1e-18),
                "%.200s for %.200s", line, wanted);
}

/* Each serial line appears once. Those that count work may differ in value. */
static void assert_same_output(const program_run *run, program_run serial, double tolerance) {
  ck_assert_msg(run->status == 0 && serial.status == 0, "%.900s%.900s", run->text, serial.text);
  ck_assert_int_eq(occurrences(run->text, "\n") - occurrences(run->text, "\n["),
                   occurrences(serial.text, "\n") - occurrences(serial.text, "\n["));
  char *rest = NULL;
  for (char *line = strtok_r(serial.text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    if (*line == '[')
      continue;
    const bool warning = strstr(line, "warning");
    const int length = (int)(warning ? strcspn(line, "0123456789") : strcspn(line, "=") + 1);
    char start[256];
    (void)snprintf(start, sizeof start, "\n%.*s", length, line);
    ck_assert_msg(occurrences(run->text, start) == 1, "%s is not once in %.900s", line, run->text);
    const bool work = !strncmp(line, "seconds", 7) || !strncmp(line, "iterations", 10) ||
                      !strncmp(line, "steps", 5);
    if (!warning && !work)
      assert_same_numbers(strstr(run->text, start) + 1 + length, line + length, tolerance);
  }
}

/* The CSV files of the directory "serial", row by row. */
static void assert_same_tables(const char *directory, double tolerance) {
  glob_t tables;
  ck_assert_int_eq(glob("serial/*.csv", 0, NULL, &tables), 0);
  for (size_t i = 0; i < tables.gl_pathc; i++) {
    char path[256];
    (void)snprintf(path, sizeof path, "%s%s", directory, strchr(tables.gl_pathv[i], '/'));
    char *const ours = read_whole(path, NULL);
    char *const theirs = read_whole(tables.gl_pathv[i], NULL);
    ck_assert_msg(occurrences(ours, "\n") == occurrences(theirs, "\n"), "rows of %s", path);
    for (const char *a = strchr(ours, '\n'), *b = strchr(theirs, '\n'); b[1];
         a = strchr(a + 1, '\n'), b = strchr(b + 1, '\n'))
      assert_same_numbers(a + 1, b + 1, tolerance);
    free(ours);
    free(theirs);
  }
  globfree(&tables);
}

typedef struct short_run {
  const char *command;
  double tolerance;
} short_run;

/* Results are printed to ten digits, and those of linear solves depend on the split. The finest
 * errors of convergence are close to round-off, which shows in its orders. */
static const short_run short_runs[] = {
    {GYRATION " --t-end=0.2", 1e-9},
    {"closure --lmax=3 --t-end=0.1 --probe=1", 1e-9},
    {"blast-wave --cells=2 --degree=1 --p-cells=3 --radius=17 --probe=9,9,9,1", 1e-9},
    {"parallel-shock --steady --probe=-20,10", 1e-6},
    {"parallel-shock --mesh=uniform --method=backward-euler --dt=1e5 --probe=20,3", 1e-6},
    {"parallel-shock --steady --adapt=0.03", 1e-6},
    {"oblique-shock --lmax=1 --p-cells=24 --lnp-max=3 --x-max=10 --nu0=1 --probe=0,5", 1e-6},
    {"convergence --t-end=0.1", 1e-2},
#ifdef WITH_MHD
    {BELL " --t-end=0.4", 1e-6},
    {SHOCK " --t-end=0.2", 1e-6},
    {SHOCK " --t-end=0.2 --case=modified-shock", 1e-6},
#endif
};

START_TEST(ranks_share_the_work_and_report_like_one)
{
  enter_scratch_directory();
  const short_run *const r = &short_runs[_i];
  const program_run serial = *run_program("%s --output=serial", r->command);
  for (int ranks = 2; ranks <= 3; ranks++) {
    char path[128];
    (void)snprintf(path, sizeof path, "on%d", ranks);
    assert_same_output(run_on_ranks(ranks, "%s --output=%s", r->command, path), serial,
                       r->tolerance);
    assert_same_tables(path, r->tolerance);
    (void)snprintf(path, sizeof path, "on%d/%.*s_0000_%d.vtu", ranks, (int)strcspn(r->command, " "),
                   r->command, ranks - 1);
    ck_assert_msg(file_exists(path), "the last rank wrote no %s", path);
  }
}
END_TEST

START_TEST(momentum_alone_is_left_to_the_first_rank)
{
  enter_scratch_directory();
  const program_run serial = *run_program("synchrotron-cooling --cells=32 --output=serial");
  for (int ranks = 2; ranks <= 3; ranks++) {
    assert_same_output(run_on_ranks(ranks, "synchrotron-cooling --cells=32 --output=."), serial, 0);
    assert_same_tables(".", 0);
  }
}
END_TEST

START_TEST(plain_text_is_printed_once)
{
  const char *const runs[][2] = {{"quickstart", "quickstart"},
                                 {"quickstart-mpi", "quickstart"},
                                 {"closure --help", "closure --help"}};
  const program_run serial = *run_program("%s", runs[_i][1]);
  for (int ranks = 2; ranks <= 3; ranks++) {
    const program_run *const run = run_on_ranks(ranks, "%s", runs[_i][0]);
    ck_assert_int_eq(run->status, 0);
    ck_assert_str_eq(run->text, serial.text);
  }
}
END_TEST

typedef struct failure {
  const char *command, *words;
  int status;
} failure;

/* Only the first rank meets the last two. */
static const failure failures[] = {
    {"closure --lmax=many", "--lmax=many is not a whole number", 2},
    {"synchrotron-cooling --wind", "--wind is not an option", 2},
    {"convergence --cells=2", "3 ranks cannot each get a box", 2},
    {"closure --output=file/results", "cannot create file/results", 1},
    {"closure --lmax=1 --t-end=0.01 --output=.", "directions.csv", 1}};

START_TEST(a_failure_is_reported_once_and_ends_all_ranks)
{
  enter_scratch_directory();
  write_whole("file", "x", 1);
  ck_assert_int_eq(mkdir("directions.csv", 0777), 0);
  const failure *const f = &failures[_i];
  const program_run *const run = run_on_ranks(3, "%s", f->command);
  ck_assert_msg(run->status == f->status && occurrences(run->text, f->words) == 1, "%d: %.900s",
                run->status, run->text);
}
END_TEST

#ifdef WITH_HDF5
typedef struct broken_run {
  short_run run;
  double pause, end;
} broken_run;

static const broken_run broken_runs[] = {
    {{GYRATION " --output-interval=0.1", 1e-9}, 0.1, 0.2},
    {{"parallel-shock --adapt=0.1 --output-interval=8", 1e-4}, 2, 4},
#ifdef WITH_MHD
    {{BELL, 1e-6}, 0.2, 0.4},
    {{SHOCK " --case=modified-shock --refine=1 --dt=0.5", 1e-6}, 0.5, 1},
#endif
};

START_TEST(a_checkpoint_of_two_ranks_resumes_on_three_and_on_one)
{
  enter_scratch_directory();
  const broken_run *const b = &broken_runs[_i];
  char command[256];
  (void)snprintf(command, sizeof command, "%s --output= --checkpoint=a.h5", b->run.command);
  const program_run whole = *run_program("%s --t-end=%g", command, b->end);
  ck_assert_int_eq(run_on_ranks(2, "%s --t-end=%g", command, b->pause)->status, 0);
  ck_assert_int_eq(system("cp a.h5 b.h5"), 0);
  const program_run *run = run_on_ranks(3, "%s --t-end=%g --resume", command, b->end);
  assert_same_output(run, whole, b->run.tolerance);
  ck_assert_double_lt(printed(run, "steps", 0), printed(&whole, "steps", 0));
  run = run_program("%s --t-end=%g --resume --checkpoint=b.h5", command, b->end);
  assert_same_output(run, whole, b->run.tolerance);
  ck_assert_double_lt(printed(run, "steps", 0), printed(&whole, "steps", 0));
}
END_TEST

static const char *const endless_runs[] = {
    GYRATION,
#ifdef WITH_MHD
    BELL,
#endif
};

/* The last rank leaves its process number in a file, and it alone gets the signal. */
START_TEST(a_signal_to_one_rank_saves_and_stops_all)
{
  enter_scratch_directory();
  char command[1024];
  (void)snprintf(command, sizeof command,
                 "'%s'/%s --t-end=1e9 --output-interval=0.04 --output=. --checkpoint=a.h5 "
                 "--checkpoint-interval=1e9",
                 EXAMPLES, endless_runs[_i]);
  const pid_t child = start_command(
      "log", "\"${LAUNCHER:-mpiexec}\" -n 2 %s : -n 1 sh -c 'echo $$ > pid; exec \"$@\"' sh %s",
      command, command);
  await_words(child, _i ? "mhd-coupling.pvd" : "gyro-advection.pvd", "_0002.pvtu");
  char *const pid = read_whole("pid", NULL);
  int status = 0;
  ck_assert_int_eq(kill((pid_t)strtol(pid, NULL, 10), SIGTERM), 0);
  ck_assert(waitpid(child, &status, 0) == child && WIFEXITED(status));
  ck_assert_int_eq(WEXITSTATUS(status), 128 + SIGTERM);
  char *const log = read_whole("log", NULL);
  ck_assert_int_eq(occurrences(log, "stopped; go on with --checkpoint=a.h5 --resume"), 1);
  sapphire_state *state = NULL;
  double t = 0;
  OK(sapphire_state_open("a.h5", &state));
  OK(sapphire_state_get_time(state, &t));
  ck_assert_double_gt(t, 0.07);
  sapphire_state_destroy(state);
  free(log);
  free(pid);
}
END_TEST
#endif

int main(void) {
  const test_entry tests[] = {
      {ranks_share_the_work_and_report_like_one, COUNT(short_runs)},
      {momentum_alone_is_left_to_the_first_rank, 1},
      {plain_text_is_printed_once, 3},
      {a_failure_is_reported_once_and_ends_all_ranks, COUNT(failures)},
#ifdef WITH_HDF5
      {a_checkpoint_of_two_ranks_resumes_on_three_and_on_one, COUNT(broken_runs)},
      {a_signal_to_one_rank_saves_and_stops_all, COUNT(endless_runs)},
#endif
  };
  return run_tests("examples on several ranks", tests, COUNT(tests));
}
