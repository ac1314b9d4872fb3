/* Checkpoints, signals and resuming, as a user meets them. */
#include "support/files.h"
#include "support/program.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define BELL "mhd-coupling --case=bell --refine=0.25 --probe=0.3"
#define SHOCK "mhd-coupling --case=shock --refine=0.25 --probe=0,2000"
#define MODIFIED_SHOCK "mhd-coupling --case=modified-shock --refine=0.25 --probe=0,2000"

/* Two files, or two directories. */
static void assert_same(const char *first, const char *second) {
  char command[128];
  (void)snprintf(command, sizeof command, "diff -rq %s %s", first, second);
  ck_assert_msg(system(command) == 0, "%s and %s differ", first, second);
}

/* Every printed result to its last digit, but for the work done. */
static void assert_same_results(const program_run *resumed, const program_run *whole) {
  const double steps = printed(resumed, "steps", 0);
  ck_assert(steps > 0 && steps < printed(whole, "steps", 0));
  program_run copy = *whole;
  char *rest = NULL;
  for (char *line = strtok_r(copy.text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    char wanted[1024];
    (void)snprintf(wanted, sizeof wanted, "\n%s\n", line);
    if (*line != '[' && strncmp(line, "steps", 5) != 0 && strncmp(line, "seconds", 7) != 0)
      ck_assert_msg(strstr(resumed->text, wanted), "no %s in: %.900s", line, resumed->text);
  }
}

typedef struct interruption {
  const char *command;
  double output_interval;
  int signal;
} interruption;

/* The run has no end, so the signal cannot come too late. It comes after the third interval. */
static int interrupt_run(const interruption *run) {
  char command[1024];
  char snapshot[64];
  (void)snprintf(command, sizeof command,
                 "exec '%s'/%s --t-end=1e9 --output-interval=%g --output=broken "
                 "--checkpoint=run.h5 --checkpoint-interval=0",
                 EXAMPLES, run->command, run->output_interval);
  (void)snprintf(snapshot, sizeof snapshot, "broken/%.*s_0003.vtu", (int)strcspn(run->command, " "),
                 run->command);
  const pid_t child = fork();
  ck_assert_int_ge(child, 0);
  if (child == 0) {
    alarm(120); /* ends a run that ignores the signal */
    execl("/bin/sh", "sh", "-c", command, NULL);
    _exit(127);
  }
  int status = 0;
  while (!file_exists(snapshot)) {
    ck_assert_msg(waitpid(child, &status, WNOHANG) == 0, "the run ended without %s", snapshot);
    usleep(1000);
  }
  usleep(5000); /* so that it usually falls between snapshots */
  ck_assert(kill(child, run->signal) == 0 && waitpid(child, &status, 0) == child);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* The checkpoint's time, in the units of the example's options. */
static double saved_time(const char *command) {
  sapphire_state *state = NULL;
  sapphire_units *units = NULL;
  double t = 0;
  ck_assert(!sapphire_state_open("run.h5", &state) && !sapphire_state_get_time(state, &t));
  sapphire_state_destroy(state);
  if (!strstr(command, "mhd-coupling"))
    return t;
  ck_assert(!sapphire_units_create(&units) &&
            !sapphire_units_convert(units, SAPPHIRE_QUANTITY_TIME, t, SAPPHIRE_UNITS_REFERENCE,
                                    SAPPHIRE_UNITS_CGS, &t));
  sapphire_units_destroy(units);
  return t / (1e15 / 3e8);
}

static const char gyration[] = "gyro-advection --cells=12 --degree=2 --probe=1,2";

static const interruption interruptions[] = {
    {gyration, 0.2, SIGINT},
    {gyration, 0.2, SIGTERM},
    {gyration, 0.2, SIGKILL},
    {BELL " --method=implicit --dt=0.02", 0.2, SIGINT},
    {BELL " --method=implicit --dt=0.02", 0.2, SIGKILL},
    {SHOCK " --method=backward-euler --dt=2", 8, SIGTERM},
    {MODIFIED_SHOCK " --method=backward-euler --dt=1", 4, SIGINT}};

START_TEST(an_interrupted_run_ends_like_an_unbroken_one)
{
  enter_scratch_directory();
  const interruption *const run = &interruptions[_i];
  ck_assert_int_eq(interrupt_run(run), run->signal == SIGKILL ? -SIGKILL : 128 + run->signal);
  const double interval = run->output_interval;
  const double t = saved_time(run->command);
  ck_assert_double_gt(t, 2 * interval);
  char command[256];
  (void)snprintf(command, sizeof command, "%s --output-interval=%g --t-end=%g", run->command,
                 interval, (round(t / interval) + 2) * interval);
  const program_run whole = *run_program("%s --output=whole", command);
  assert_same_results(run_program("%s --output=broken --checkpoint=run.h5 --resume", command),
                      &whole);
  ck_assert(file_exists("whole/probes.csv"));
  assert_same("broken", "whole");
}
END_TEST

typedef struct extension {
  const char *command;
  double times[2];
  double tolerance; /* that of the adaptive steps; 0 for fixed ones */
  const char *result;
  int mode; /* of the probe; one that changes */
} extension;

/* The long Bell run breaks after its samples have been thinned, and within the span of the fit. */
static const extension extensions[] = {
    {"closure --probe=3", {1.1547005383792517, 1.5}, 0, "f_forward", 2},
    {"closure --probe=3 --lmax=3 --method=implicit --tolerance=1e-3", {2, 4}, 1e-3, "probe_0", 2},
    {"parallel-shock --probe=0,5 --dt=1000", {2e3, 5e3}, 0, "probe_0", 2},
    {BELL " --method=backward-euler --dt=0.04", {11, 12}, 0, "growth_rate", 1},
    {BELL, {1.2, 2}, 1e-3, "growth_rate", 1},
    {SHOCK, {16, 24}, 1e-3, "compression", 0},
    {MODIFIED_SHOCK, {8, 12}, 1e-3, "cosmic_ray_pressure", 0}};

START_TEST(a_finished_run_can_be_taken_further)
{
  enter_scratch_directory();
  const extension *const x = &extensions[_i];
  const program_run whole = *run_program("%s --output= --t-end=%.17g", x->command, x->times[1]);
  const program_run first =
      *run_program("%s --output= --checkpoint=a.h5 --t-end=%.17g", x->command, x->times[0]);
  const program_run *const run =
      run_program("%s --output= --checkpoint=a.h5 --resume --t-end=%.17g", x->command, x->times[1]);
  const double wanted = printed(&whole, "probe_0", x->mode);
  ck_assert_double_gt(fabs(printed(&first, "probe_0", x->mode) - wanted),
                      x->tolerance * fabs(wanted));
  ck_assert_double_lt(printed(run, "steps", 0), printed(&whole, "steps", 0));
  RELATIVE(printed(run, "probe_0", x->mode), wanted, x->tolerance);
  RELATIVE(printed(run, x->result, 0), printed(&whole, x->result, 0), x->tolerance);
}
END_TEST

START_TEST(a_wrong_checkpoint_is_refused_and_kept)
{
  enter_scratch_directory();
  ck_assert_int_eq(run_program("closure --output= --lmax=3 --t-end=0.1 --checkpoint=a.h5")->status,
                   0);
  ck_assert_int_eq(system("cp a.h5 b.h5"), 0);
  const program_run *run = run_program("closure --output= --checkpoint=a.h5 --resume");
  ck_assert(run->status == 2 && strstr(run->text, "lmax = 3, but the state has 11"));
  run = run_program("closure --output= --checkpoint=none.h5 --resume");
  ck_assert(run->status == 1 && strstr(run->text, "cannot read none.h5"));
  ck_assert_int_eq(run_program("closure --output= --resume")->status, 2);
  assert_same("a.h5", "b.h5");
}
END_TEST

START_TEST(the_host_refuses_another_case_or_an_earlier_end)
{
  enter_scratch_directory();
  ck_assert_int_eq(run_program(BELL " --output= --checkpoint=a.h5 --t-end=0.2")->status, 0);
  ck_assert_int_eq(system("cp a.h5 b.h5"), 0);
  const program_run *const run =
      run_program(BELL " --output= --checkpoint=a.h5 --resume --t-end=0.1");
  ck_assert(run->status == 2 && strstr(run->text, "at t = 0.2, after --t-end=0.1"));
  ck_assert_int_eq(run_program(SHOCK " --output= --checkpoint=a.h5 --resume")->status, 2);
  assert_same("a.h5", "b.h5");
}
END_TEST

TEST_MAIN("resuming", {an_interrupted_run_ends_like_an_unbroken_one, 7},
          {a_finished_run_can_be_taken_further, 7}, {a_wrong_checkpoint_is_refused_and_kept, 1},
          {the_host_refuses_another_case_or_an_earlier_end, 1})
