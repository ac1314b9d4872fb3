/* What the examples say on standard error. */
#include "support/files.h"
#include "support/program.h"

#include <signal.h>
#include <sys/wait.h>

START_TEST(a_coarse_run_says_what_to_change)
{
  const char *const runs[][3] = {
      {"closure --lmax=3", "closure: warning: the harmonics with l = lmax", "; raise lmax\n"},
      {"gyro-advection --cells=4 --degree=1 --t-end=0.1 --samples=4",
       "gyro-advection: warning: the cells along y",
       "; use more cells there, or a higher degree\n"},
      {"parallel-shock --steady --mesh=uniform", "parallel-shock: warning: the cells along p",
       "; use more cells there"}};
  const program_run *const run = run_program("%s --output=", runs[_i][0]);
  ck_assert_int_eq(run->status, 0);
  ck_assert_msg(occurrences(run->text, runs[_i][1]) == 1, "%.900s", run->text);
  const char *const warning = strstr(run->text, runs[_i][1]);
  const char *const mend = strstr(warning, runs[_i][2]);
  ck_assert(mend && mend < strchr(warning, '\n'));
}
END_TEST

START_TEST(a_resolved_run_has_no_warning)
{
  const char *const runs[] = {"closure --nu=0.1",
                              "gyro-advection --cells=24 --t-end=0.1 --samples=4",
                              "parallel-shock --steady", "synchrotron-cooling"};
  const program_run *const run = run_program("%s --output=", runs[_i]);
  ck_assert_msg(run->status == 0 && !strstr(run->text, "warning"), "%.900s", run->text);
}
END_TEST

START_TEST(the_progress_of_cooling_is_in_years)
{
  enter_scratch_directory();
  const pid_t child =
      start_command("log", "'%s'/synchrotron-cooling --output= --dt=1e-4", EXAMPLES);
  await_words(child, "log", " s\n");
  ck_assert(kill(child, SIGKILL) == 0 && waitpid(child, NULL, 0) == child);
  char *const text = read_whole("log", NULL);
  const double percent = strtod(strchr(text, ']') + 1, NULL);
  const double t = strtod(strchr(text, '=') + 1, NULL);
  ck_assert_double_gt(t, 0);
  NEAR(100 * t / 1000, percent, 0.51);
  free(text);
}
END_TEST

START_TEST(only_whole_names_with_their_values_attached_are_options)
{
  const char *const runs[][2] = {
      {"--lm=3", "--lm=3 is not an option"},       {"--out=", "--out= is not an option"},
      {"--lmax 3", "--lmax needs =value"},         {"--lmax=", "--lmax= is not a whole number"},
      {"--resume=", "--resume takes no value"},    {"-lmax=3", "-lmax=3 is not an option"},
      {"stray --bogus", "stray is not an option"}, {"--lmax=3 --", "-- is not an option"}};
  const program_run *const run = run_program("closure %s", runs[_i][0]);
  ck_assert_int_eq(run->status, 2);
  ck_assert_msg(strstr(run->text, runs[_i][1]) && occurrences(run->text, "closure: ") == 1,
                "%.900s", run->text);
}
END_TEST

TEST_MAIN("messages of examples", {a_coarse_run_says_what_to_change, 3},
          {a_resolved_run_has_no_warning, 4}, {the_progress_of_cooling_is_in_years, 1},
          {only_whole_names_with_their_values_attached_are_options, 8})
