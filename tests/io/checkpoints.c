/* Checkpoints: resuming, damage, full disks, kills, threads, and a host that uses HDF5 too. */
#include "support/files.h"
#include "support/random_problem.h"
#include "support/sample_state.h"

#include <hdf5.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static rig start_random(random_problem *problem, int seed, double step) {
  rig r = random_rig(problem, seed);
  random_start(&r, problem);
  OK(sapphire_integrator_set_step(r.integrator, step));
  return r;
}

START_TEST(a_resumed_run_equals_the_unbroken_one)
{
  enter_scratch_directory();
  const sapphire_method methods[] = {SAPPHIRE_METHOD_RK4, SAPPHIRE_METHOD_IMEX,
                                     SAPPHIRE_METHOD_CRANK_NICOLSON, SAPPHIRE_METHOD_EXPLICIT};
  const sapphire_method method = methods[_i % 4];
  const double step = _i % 4 == 3 ? 0 : 0.003;
  random_problem problems[3];
  rig rigs[3];
  for (int i = 0; i < 3; i++) {
    rigs[i] = start_random(&problems[i], 4000 + _i, step);
    OK(sapphire_dg_set_threads(rigs[i].dg, 1 + i));
  }
  rig_advance(&rigs[0], method, 1e-8, 0.015);
  rig_advance(&rigs[1], method, 1e-8, 0.006);
  OK(sapphire_state_save(rigs[1].state, "run.h5", 0, NULL));
  OK(sapphire_state_load(rigs[2].state, "run.h5", 0, NULL));
  rig_advance(&rigs[2], method, 1e-8, 0.015);
  if (step == 0) {
    NEAR(rig_distance(&rigs[0], &rigs[2]), 0, 1e-6);
  } else {
    OK(sapphire_state_save(rigs[0].state, "a.h5", 0, NULL));
    OK(sapphire_state_load(rigs[1].state, "a.h5", 0, NULL));
    assert_same_bits(&rigs[1], &rigs[2]);
  }
  for (int i = 0; i < 3; i++)
    rig_end(&rigs[i]);
}
END_TEST

START_TEST(the_version_1_file_opens)
{
  rig r = sample_rig(2, true);
  rig opened = {0};
  double extra[2] = {0};
  OK(sapphire_state_set_time(r.state, 9));
  OK(sapphire_state_load(r.state, TEST_DATA "/checkpoint-version-1.h5", 2, extra));
  OK(sapphire_state_open(TEST_DATA "/checkpoint-version-1.h5", &opened.state));
  NEAR(rig_error(&opened, sample_distribution, &r, 0), 0, 1e-13);
  NEAR(rig_distance(&r, &opened), 0, 1e-13);
  NEAR(extra[0] * extra[1], -7, 0);
  double t = 0;
  int lmax = 0, degree = 0;
  sapphire_dg *dg = NULL;
  OK(sapphire_state_get_time(r.state, &t));
  OK(sapphire_state_get_dg(opened.state, &dg));
  OK(sapphire_dg_describe(dg, NULL, NULL, &lmax, &degree));
  ck_assert(t == 0.25 && lmax == 2 && degree == 2);
  rig_end(&opened);
  rig_end(&r);
}
END_TEST

START_TEST(the_file_does_not_depend_on_the_kernel)
{
  enter_scratch_directory();
  random_problem problems[2];
  rig pair[2] = {random_rig(&problems[0], 4004), random_rig(&problems[1], 4004)};
  OK(sapphire_dg_set_kernel(pair[1].dg, SAPPHIRE_KERNEL_PORTABLE));
  random_start(&pair[0], &problems[0]);
  rig_start(&pair[1], NULL, NULL, 0);
  OK(sapphire_state_save(pair[0].state, "a.h5", 0, NULL));
  OK(sapphire_state_load(pair[1].state, "a.h5", 0, NULL));
  assert_same_bits(&pair[0], &pair[1]);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

/* HDF5 1.10 loses its own memory for an object header that fails its checksum. The test below
 * checks instead that we leave nothing of HDF5's open. */
const char *__lsan_default_suppressions(void) { /* NOLINT(bugprone-reserved-identifier) */
  return "leak:libhdf5";
}

/* Whatever byte is hit, the file is refused, or else still gives the same state. */
START_TEST(damage_never_passes)
{
  enter_scratch_directory();
  rig pair[2] = {sample_rig(1, true), sample_rig(1, true)};
  long size = 0;
  OK(sapphire_state_save(pair[0].state, "good.h5", 0, NULL));
  char *const bytes = read_whole("good.h5", &size);
  int refusals = 0;
  for (long i = _i; i < size; i += 37) {
    bytes[i] ^= 0x10;
    write_whole("bad.h5", bytes, size);
    bytes[i] ^= 0x10;
    const sapphire_status status = sapphire_state_load(pair[1].state, "bad.h5", 0, NULL);
    if (status != SAPPHIRE_OK)
      FAILS(status, SAPPHIRE_ERROR_FILE, i < 8 ? "not an HDF5 file" : "bad.h5 is ");
    refusals += status != SAPPHIRE_OK;
    assert_same_bits(&pair[0], &pair[1]);
  }
  ck_assert_int_gt(refusals, 50);
  for (long length = _i; length < size; length = 2 * length + 1) {
    write_whole("short.h5", bytes, length);
    FAILS(sapphire_state_load(pair[1].state, "short.h5", 0, NULL), SAPPHIRE_ERROR_FILE,
          "short.h5 is truncated");
  }
  ck_assert_int_eq(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
  free(bytes);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(other_files_are_refused_with_the_reason)
{
  enter_scratch_directory();
  rig r = sample_rig(1, true);
  rig other = sample_rig(2, true);
  sapphire_state *opened = NULL;
  double extra = 0;
  FAILS(sapphire_state_open("missing.h5", &opened), SAPPHIRE_ERROR_FILE, "No such file");
  write_whole("text.h5", "x,y\n1,2\n", 8);
  FAILS(sapphire_state_open("text.h5", &opened), SAPPHIRE_ERROR_FILE, "not an HDF5 file");
  H5Fclose(H5Fcreate("foreign.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
  FAILS(sapphire_state_open("foreign.h5", &opened), SAPPHIRE_ERROR_FILE,
        "but not a libsapphire checkpoint");
  OK(sapphire_state_save(r.state, "a.h5", 0, NULL));
  REFUSED(sapphire_state_load(other.state, "a.h5", 0, NULL),
          "cells along y = 0, but the state has 2");
  REFUSED(sapphire_state_load(r.state, "a.h5", 1, &extra), "holds 0 extra values, not 1");
  const hid_t file = H5Fopen("a.h5", H5F_ACC_RDWR, H5P_DEFAULT);
  const hid_t version = H5Aopen(file, "version", H5P_DEFAULT);
  ck_assert(H5Awrite(version, H5T_NATIVE_INT, &(int){2}) >= 0 && H5Aclose(version) >= 0 &&
            H5Fclose(file) >= 0);
  FAILS(sapphire_state_open("a.h5", &opened), SAPPHIRE_ERROR_FILE, "newer format version 2");
  rig_end(&r);
  rig_end(&other);
}
END_TEST

static double time_in(const char *path) {
  sapphire_state *state = NULL;
  double t = NAN;
  OK(sapphire_state_open(path, &state));
  OK(sapphire_state_get_time(state, &t));
  sapphire_state_destroy(state);
  return t;
}

/* A limit on the size of files stands in for a full disk. */
START_TEST(a_full_disk_leaves_the_previous_checkpoint)
{
  enter_scratch_directory();
  rig r = sample_rig(3, true);
  OK(sapphire_state_save(r.state, "a.h5", 0, NULL));
  OK(sapphire_state_set_time(r.state, 1));
  struct rlimit limit;
  ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &limit) == 0);
  const int lowered = setrlimit(RLIMIT_FSIZE, &(struct rlimit){50000, limit.rlim_max});
  const sapphire_status status = sapphire_state_save(r.state, "a.h5", 0, NULL);
  ck_assert(setrlimit(RLIMIT_FSIZE, &limit) == 0 && lowered == 0);
  FAILS(status, SAPPHIRE_ERROR_FILE, "cannot write a.h5");
  ck_assert(time_in("a.h5") == 0.25 && count_files("*") == 1);
  rig_end(&r);
}
END_TEST

START_TEST(a_kill_leaves_a_whole_checkpoint)
{
  enter_scratch_directory();
  rig r = sample_rig(2, true);
  OK(sapphire_state_save(r.state, "a.h5", 0, NULL));
  for (unsigned round = 0; round < 20; round++) {
    const pid_t child = fork();
    while (child == 0)
      if (sapphire_state_save(r.state, "a.h5", 0, NULL) != SAPPHIRE_OK)
        _exit(1);
    int status = 0;
    usleep(500 + 311 * round);
    ck_assert(kill(child, SIGKILL) == 0 && waitpid(child, &status, 0) == child &&
              WIFSIGNALED(status));
    NEAR(time_in("a.h5"), 0.25, 0);
  }
  rig_end(&r);
}
END_TEST

static void *save_and_load(void *user) {
  const rig *const r = user;
  for (int round = 0; round < 15; round++)
    if (sapphire_state_save(r->state, "a.h5", 0, NULL) ||
        sapphire_state_load(r->state, "a.h5", 0, NULL))
      return strdup(sapphire_last_error());
  return NULL;
}

/* tests/io/meson.build also runs this with an HDF5 that is not thread-safe, where there is one. */
START_TEST(threads_share_hdf5_and_a_path)
{
  enter_scratch_directory();
  rig rigs[4];
  pthread_t threads[3];
  for (int i = 0; i < 4; i++)
    rigs[i] = sample_rig(2, true);
  for (int i = 0; i < 3; i++)
    ck_assert_int_eq(pthread_create(&threads[i], NULL, save_and_load, &rigs[i]), 0);
  for (int i = 0; i < 3; i++) {
    void *failure = NULL;
    ck_assert_int_eq(pthread_join(threads[i], &failure), 0);
    ck_assert_msg(!failure, "%s", (char *)failure);
    assert_same_bits(&rigs[i], &rigs[3]);
  }
  ck_assert_int_eq(count_files("*"), 1);
  for (int i = 0; i < 4; i++)
    rig_end(&rigs[i]);
}
END_TEST

static herr_t count_error(void *count) {
  return ++*(int *)count;
}

static herr_t count_error_of(hid_t stack, void *count) {
  return count_error(count);
}

START_TEST(the_hosts_error_handler_stays_and_hears_nothing_of_ours)
{
  enter_scratch_directory();
  rig r = sample_rig(1, true);
  static int errors; /* HDF5 keeps the handler until the process ends */
  ck_assert(H5Eset_auto2(H5E_DEFAULT, count_error_of, &errors) >= 0);
#ifndef H5_NO_DEPRECATED_SYMBOLS
  ck_assert(_i == 0 || H5Eset_auto1(count_error, &errors) >= 0);
#endif
  OK(sapphire_state_save(r.state, "a.h5", 0, NULL));
  ck_assert_int_eq(truncate("a.h5", 1000), 0);
  FAILS(sapphire_state_load(r.state, "a.h5", 0, NULL), SAPPHIRE_ERROR_FILE, "truncated");
  ck_assert_int_eq(errors, 0);
  ck_assert(H5Fopen("missing.h5", H5F_ACC_RDONLY, H5P_DEFAULT) < 0);
  ck_assert_int_eq(errors, 1);
  rig_end(&r);
}
END_TEST

static unsigned releases_ahead;

/* This answers the library, as a host's own HDF5 would. */
herr_t H5get_libversion(unsigned *majnum, unsigned *minnum, unsigned *relnum) {
  *majnum = H5_VERS_MAJOR + releases_ahead;
  *minnum = H5_VERS_MINOR;
  *relnum = H5_VERS_RELEASE;
  return 0;
}

START_TEST(another_release_of_hdf5_is_named)
{
  enter_scratch_directory();
  rig r = sample_rig(1, true);
  releases_ahead = 1;
  const sapphire_status status = sapphire_state_save(r.state, "a.h5", 0, NULL);
  releases_ahead = 0;
  FAILS(status, SAPPHIRE_ERROR_UNSUPPORTED, "build both with the same HDF5");
  ck_assert_int_eq(count_files("*"), 0);
  rig_end(&r);
}
END_TEST

TEST_MAIN("checkpoints", {a_resumed_run_equals_the_unbroken_one, 28}, {the_version_1_file_opens, 1},
          {the_file_does_not_depend_on_the_kernel, 1}, {damage_never_passes, 3},
          {other_files_are_refused_with_the_reason, 1},
          {a_full_disk_leaves_the_previous_checkpoint, 1}, {a_kill_leaves_a_whole_checkpoint, 1},
          {threads_share_hdf5_and_a_path, 1}, {another_release_of_hdf5_is_named, 1},
          {the_hosts_error_handler_stays_and_hears_nothing_of_ours, 2})
