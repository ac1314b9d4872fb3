/* What becomes of whatever already has a file's name: other writers, modes, links and pipes. */
#include "io/draft.h"
#include "support/files.h"
#include "support/sample_state.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const column[] = {"t"};

static mode_t mode_of(const char *path) {
  struct stat file;
  ck_assert_int_eq(lstat(path, &file), 0);
  return file.st_mode;
}

static void write_csv(const char *path, double t) {
  sapphire_csv *csv = NULL;
  OK(sapphire_csv_create(path, 1, column, t, &csv));
  OK(sapphire_csv_write(csv, &t));
  OK(sapphire_csv_flush(csv));
  sapphire_csv_destroy(csv);
}

START_TEST(two_writers_never_mix)
{
  enter_scratch_directory();
  sph_draft drafts[3] = {{0}};
  for (int i = 0; i < 3; i++) {
    OK(sph_draft_open("a", &drafts[i]));
    ck_assert(fputs(i ? "short" : "the longer one", drafts[i].stream) >= 0);
  }
  sph_draft_close(&drafts[2]);
  for (int i = 0; i < 2; i++) {
    OK(sph_draft_publish(&drafts[i], i));
    sph_draft_close(&drafts[i]);
    assert_contents("a", i ? "short" : "the longer one");
  }
  sapphire_csv *first = NULL;
  OK(sapphire_csv_create("a.csv", 1, column, 0, &first));
  write_csv("a.csv", 2);
  OK(sapphire_csv_write(first, (double[]){1}));
  sapphire_csv_destroy(first);
  assert_contents("a.csv", "t\n2\n");
  ck_assert_int_eq(count_files("*.partial"), 0);
}
END_TEST

START_TEST(a_file_keeps_its_mode_and_owner)
{
  enter_scratch_directory();
  (void)umask(027);
  write_csv("a.csv", 1);
  ck_assert_int_eq(mode_of("a.csv") & 0777, 0640);
  const mode_t mode = (mode_t[]){0600, 0664, 0444}[_i];
  const uid_t owner = geteuid() == 0 ? 12345 : geteuid();
  ck_assert(chown("a.csv", owner, (gid_t)-1) == 0 && chmod("a.csv", mode) == 0);
  write_csv("a.csv", 2);
  assert_contents("a.csv", "t\n1\n2\n");
  struct stat file;
  ck_assert(stat("a.csv", &file) == 0 && file.st_uid == owner);
  ck_assert_int_eq(file.st_mode & 0777, mode);
}
END_TEST

START_TEST(links_are_followed_and_stay)
{
  enter_scratch_directory();
  ck_assert(mkdir("scratch", 0777) == 0 && symlink("scratch/b.csv", "a.csv") == 0 &&
            symlink("c.csv", "scratch/b.csv") == 0 && symlink("loop", "loop") == 0);
  write_csv("a.csv", 1); /* the last link leads nowhere yet */
  write_csv("a.csv", 2);
  assert_contents("scratch/c.csv", "t\n1\n2\n");
  ck_assert(S_ISLNK(mode_of("a.csv")) && S_ISLNK(mode_of("scratch/b.csv")));
  sapphire_csv *csv = NULL;
  FAILS(sapphire_csv_create("loop", 1, column, 0, &csv), SAPPHIRE_ERROR_FILE, "follow loop");
  FAILS(sapphire_csv_create("scratch", 1, column, 0, &csv), SAPPHIRE_ERROR_FILE, "Is a directory");
  char longest[256] = "";
  memset(longest, 'n', sizeof longest - 1);
  write_csv(longest, 3);
  assert_contents(longest, "t\n3\n");
}
END_TEST

START_TEST(a_fifo_is_written_through_and_may_lose_its_reader)
{
  enter_scratch_directory();
  ck_assert(signal(SIGPIPE, SIG_DFL) != SIG_ERR && mkfifo("pipe", 0600) == 0);
  const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
  write_csv("pipe", 1);
  char text[16] = "";
  ck_assert(read(reader, text, sizeof text - 1) > 0 && S_ISFIFO(mode_of("pipe")));
  ck_assert_str_eq(text, "t\n1\n");
  sapphire_csv *csv = NULL;
  OK(sapphire_csv_create("pipe", 1, column, 0, &csv));
  ck_assert_int_eq(close(reader), 0);
  OK(sapphire_csv_write(csv, (double[]){2}));
  FAILS(sapphire_csv_flush(csv), SAPPHIRE_ERROR_FILE, "Broken pipe");
  sapphire_csv_destroy(csv);
  sigset_t blocked;
  ck_assert(pthread_sigmask(SIG_BLOCK, NULL, &blocked) == 0 && !sigismember(&blocked, SIGPIPE));
}
END_TEST

/* As when a shell has sent the output to a file. */
START_TEST(an_open_descriptor_keeps_what_others_write)
{
  enter_scratch_directory();
  const int log = open("log", O_WRONLY | O_CREAT, 0600);
  char path[32];
  (void)snprintf(path, sizeof path, "/dev/fd/%d", log);
  ck_assert(symlink(path, "stdout") == 0 && write(log, "before\n", 7) == 7);
  write_csv("stdout", 1);
  ck_assert(write(log, "after\n", 6) == 6 && close(log) == 0);
  assert_contents("log", "before\nt\n1\nafter\n");
}
END_TEST

/* This suite is also built with a draft.c that lacks posix_fallocate. */
START_TEST(a_lack_of_space_is_found_beforehand)
{
  enter_scratch_directory();
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  OK(sph_draft_open_named("a", &draft));
  OK(sph_draft_try_space(&draft, 40000));
  struct rlimit limit;
  ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &limit) == 0);
  ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){50000, limit.rlim_max}), 0);
  const sapphire_status status = sph_draft_try_space(&draft, 60000);
  ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
  FAILS(status, SAPPHIRE_ERROR_FILE, "cannot write a");
#ifdef WITHOUT_FALLOCATE
  FAILS(sph_draft_try_space(&draft, INT64_MAX), SAPPHIRE_ERROR_FILE, "No space left");
#endif
}
END_TEST

START_TEST(a_checkpoint_passes_through_a_fifo)
{
  enter_scratch_directory();
  ck_assert(mkfifo("pipe", 0600) == 0 && setenv("TMPDIR", ".", 1) == 0);
  rig pair[2] = {sample_rig(3, true), sample_rig(3, true)};
#ifdef WITH_HDF5
  FILE *const reader = popen("cat pipe >copy.h5", "r");
  OK(sapphire_state_save(pair[0].state, "pipe", 0, NULL));
  ck_assert(pclose(reader) == 0 && S_ISFIFO(mode_of("pipe")));
  OK(sapphire_state_set_time(pair[1].state, 9));
  OK(sapphire_state_load(pair[1].state, "copy.h5", 0, NULL));
  assert_same_bits(&pair[0], &pair[1]);
  FAILS(sapphire_state_load(pair[1].state, "pipe", 0, NULL), SAPPHIRE_ERROR_FILE, "is a pipe");
#else
  FAILS(sapphire_state_save(pair[0].state, "pipe", 0, NULL), SAPPHIRE_ERROR_UNSUPPORTED, "HDF5");
#endif
  ck_assert_int_eq(count_files("*.partial"), 0);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

TEST_MAIN("replacing files", {two_writers_never_mix, 1}, {a_file_keeps_its_mode_and_owner, 3},
          {links_are_followed_and_stay, 1}, {a_fifo_is_written_through_and_may_lose_its_reader, 1},
          {an_open_descriptor_keeps_what_others_write, 1}, {a_lack_of_space_is_found_beforehand, 1},
          {a_checkpoint_passes_through_a_fifo, 1})
