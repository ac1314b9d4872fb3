/* Scratch files for tests. */
#pragma once

#include "testing.h"

/* Moves this test's process into a new directory, which goes when the process exits. */
void enter_scratch_directory(void);

/* The whole file, with a zero after it, for the caller to free. `size` may be NULL. */
char *read_whole(const char *path, long *size);

void write_whole(const char *path, const char *bytes, long size);

bool file_exists(const char *path);

/* The number of files that match a shell's pattern. */
int count_files(const char *pattern);

void assert_contents(const char *path, const char *wanted);

/* Builds a German locale in the scratch directory, and gives this process its numbers. */
void use_decimal_commas(void);
