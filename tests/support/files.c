#include "files.h"

#include <glob.h>
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

static char directory[] = "/tmp/sapphire-test-XXXXXX";

static void remove_scratch_directory(void) {
  char command[64];
  (void)snprintf(command, sizeof command, "rm -rf %s", directory);
  if (system(command) != 0)
    perror(directory);
}

void enter_scratch_directory(void) {
  ck_assert(mkdtemp(directory) && chdir(directory) == 0 && atexit(remove_scratch_directory) == 0);
}

char *read_whole(const char *path, long *size) {
  FILE *const file = fopen(path, "rb");
  ck_assert_msg(file && fseek(file, 0, SEEK_END) == 0, "cannot read %s", path);
  const long length = ftell(file);
  char *const bytes = (char *)new_array(length / 8 + 1);
  rewind(file);
  ck_assert(fread(bytes, 1, (size_t)length, file) == (size_t)length && fclose(file) == 0);
  if (size)
    *size = length;
  return bytes;
}

void write_whole(const char *path, const char *bytes, long size) {
  FILE *const file = fopen(path, "wb");
  ck_assert(file && fwrite(bytes, 1, (size_t)size, file) == (size_t)size && fclose(file) == 0);
}

bool file_exists(const char *path) {
  return access(path, F_OK) == 0;
}

int count_files(const char *pattern) {
  glob_t found;
  const int count = glob(pattern, 0, NULL, &found) == 0 ? (int)found.gl_pathc : 0;
  globfree(&found);
  return count;
}

void assert_contents(const char *path, const char *wanted) {
  char *const text = read_whole(path, NULL);
  ck_assert_str_eq(text, wanted);
  free(text);
}

void use_decimal_commas(void) {

  ck_assert_int_eq(system("localedef -i de_DE -f ISO-8859-1 ./de_DE"), 0);
  ck_assert(setenv("LOCPATH", directory, 1) == 0 && setlocale(LC_NUMERIC, "de_DE"));
}
