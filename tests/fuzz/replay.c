/* Runs the kept inputs through the harness, whole and cut off at every length. */
#include "harness.h"
#include "support/testing.h"

#include <glob.h>
#include <stdio.h>

START_TEST(kept_inputs_break_no_invariant)
{
  static const char *const patterns[] = {TEST_DATA "/tables/*", TEST_DATA "/../fuzz/inputs/*"};
  glob_t found;
  ck_assert_int_eq(glob(patterns[_i], 0, NULL, &found), 0);
  for (size_t i = 0; i < found.gl_pathc; i++) {
    uint8_t bytes[8192];
    FILE *const file = fopen(found.gl_pathv[i], "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    ck_assert_uint_lt(size, sizeof bytes);
    ck_assert_int_eq(fclose(file), 0);
    for (size_t length = 0; length <= size; length++)
      ck_assert_int_eq(LLVMFuzzerTestOneInput(bytes, length), 0);
  }
  globfree(&found);
}
END_TEST

TEST_MAIN("fuzz", {kept_inputs_break_no_invariant, 2})
