#include "testing.h"

#include <stdio.h>

void assert_status(sapphire_status status, sapphire_status wanted, const char *words,
                   const char *file, int line) {
  if (status != wanted || !strstr(sapphire_last_error(), words))
    ck_abort_msg("%s:%d: status %d, wanted %d with \"%s\"; the message is \"%s\"", file, line,
                 status, wanted, words, sapphire_last_error());
}

void assert_near(double value, double wanted, double tolerance, const char *name, const char *file,
                 int line) {
  if (!(fabs(value - wanted) <= tolerance))
    ck_abort_msg("%s:%d: %s = %.12g, wanted %.12g within %.3g", file, line, name, value, wanted,
                 tolerance);
}

void add_rounds(Suite *suite, const TTest *test, int first, int end) {
  TCase *const one = tcase_create(test->name);
  tcase_set_timeout(one, 0);
  tcase_add_loop_test(one, test, first, end);
  suite_add_tcase(suite, one);
}

int run_tests(const char *name, const test_entry *tests, int count) {
  Suite *const suite = suite_create(name);
  for (int i = 0; i < count; i++)
    add_rounds(suite, tests[i].test, 0, tests[i].rounds);
  SRunner *const runner = srunner_create(suite);
  srunner_run_all(runner, CK_ENV);
  const int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* SplitMix64. */
double random_real(generator *g, double low, double high) {
  uint64_t bits = g->state += 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return low + (high - low) * (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

int random_integer(generator *g, int low, int high) {
  return (int)floor(random_real(g, low, high + 1));
}

double *new_array(int64_t size) {
  double *const array = calloc((size_t)size + 1, sizeof *array);
  if (!array)
    abort();
  return array;
}

double largest_difference(int64_t size, const double *a, const double *b) {
  double largest = 0;
  for (int64_t i = 0; i < size; i++) {
    const double difference = fabs(a[i] - (b ? b[i] : 0));
    largest = isnan(difference) ? INFINITY : fmax(largest, difference);
  }
  return largest;
}

double largest_magnitude(int64_t size, const double *values) {
  return largest_difference(size, values, NULL);
}

void load_reference_matrix(const char *name, double matrix[256]) {
  FILE *const file = fopen(TEST_DATA "/angular-lmax3.txt", "r");
  ck_assert_ptr_nonnull(file);
  memset(matrix, 0, 256 * sizeof *matrix);
  char line[256];
  const size_t length = strlen(name);
  while (fgets(line, sizeof line, file))
    if (strncmp(line, name, length) == 0 && line[length] == ' ') {
      char *next = line + length;
      const long row = strtol(next, &next, 10);
      const long column = strtol(next, &next, 10);
      matrix[16 * row + column] = strtod(next, NULL);
    }
  ck_assert_int_eq(fclose(file), 0);
  ck_assert(largest_magnitude(256, matrix) > 0);
}
