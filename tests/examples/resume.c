/* Checkpoints, signals and resuming, as a user meets them. */
#include "support/files.h"
#include "support/program.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_same_files(const char *first, const char *second) {
  long sizes[2];
  char *const bytes[2] = {read_whole(first, &sizes[0]), read_whole(second, &sizes[1])};
  ck_assert_msg(sizes[0] == sizes[1] && memcmp(bytes[0], bytes[1], (size_t)sizes[0]) == 0,
                "%s and %s differ", first, second);
  free(bytes[0]);
  free(bytes[1]);
}

#define SMALL_RUN                                                                                  \
  "gyro-advection", "--cells=12", "--degree=2", "--probe=1,2", "--t-end=400", "--output-interval=50"

static const char small_run[] =
    "gyro-advection --cells=12 --degree=2 --probe=1,2 --t-end=400 --output-interval=50";

/* Sends the signal once the first periodic checkpoint shows that the run is under way. */
static int interrupt_run(int number) {
  const pid_t child = fork();
  if (child == 0) {
    execl(EXAMPLES "/gyro-advection", SMALL_RUN, "--output=broken", "--checkpoint=run.h5",
          "--checkpoint-interval=0", NULL);
    _exit(127);
  }
  for (int waited = 0; waited < 60000 && !file_exists("run.h5"); waited++)
    usleep(1000);
  usleep(50000);
  int status = 0;
  ck_assert(kill(child, number) == 0 && waitpid(child, &status, 0) == child);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

START_TEST(an_interrupted_run_ends_like_an_unbroken_one)
{
  enter_scratch_directory();
  const int number = (const int[]){SIGINT, SIGTERM, SIGKILL}[_i];
  ck_assert_int_eq(interrupt_run(number), number == SIGKILL ? -number : 128 + number);
  const double steps = printed(
      run_program("%s --output=broken --checkpoint=run.h5 --resume", small_run), "steps", 0);
  ck_assert(steps > 0 && steps < printed(run_program("%s --output=whole", small_run), "steps", 0));
  assert_same_files("broken/gyro-advection.pvd", "whole/gyro-advection.pvd");
  assert_same_files("broken/gyro-advection_0008.vtu", "whole/gyro-advection_0008.vtu");
  assert_same_files("broken/probes.csv", "whole/probes.csv");
}
END_TEST

START_TEST(a_finished_run_can_be_taken_further)
{
  enter_scratch_directory();
  const char *const runs[] = {"closure --probe=3", "parallel-shock --probe=0,5",
                              "mhd-coupling --case=bell --probe=0.3"};
  const double times[][2] = {{2 / sqrt(3), 3}, {2e3, 5e3}, {1, 2}};
  const double whole =
      printed(run_program("%s --output= --t-end=%.17g", runs[_i], times[_i][1]), "probe_0", 2);
  ck_assert_int_eq(
      run_program("%s --checkpoint=a.h5 --t-end=%.17g", runs[_i], times[_i][0])->status, 0);
  const program_run *const run =
      run_program("%s --checkpoint=a.h5 --resume --t-end=%.17g", runs[_i], times[_i][1]);
  RELATIVE(printed(run, "probe_0", 2), whole, _i ? 1e-3 : 0);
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
  assert_same_files("a.h5", "b.h5");
}
END_TEST

TEST_MAIN("resuming", {an_interrupted_run_ends_like_an_unbroken_one, 3},
          {a_finished_run_can_be_taken_further, 3}, {a_wrong_checkpoint_is_refused_and_kept, 1})
