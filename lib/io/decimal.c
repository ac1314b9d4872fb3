/* Swaps the decimal mark around the C library's conversions. */
#include "io/decimal.h"

#include <langinfo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MARK = 16 }; /* in bytes; the Arabic one has two */

sph_decimal sph_decimal_of(double value) {
  sph_decimal decimal;
  (void)snprintf(decimal.text, sizeof decimal.text, "%.17g", value);
  const char *const mark = nl_langinfo(RADIXCHAR);
  char *const found = strstr(decimal.text, mark);
  if (found) {
    const char *const fraction = found + strlen(mark);
    *found = '.';
    memmove(found + 1, fraction, strlen(fraction) + 1);
  }
  return decimal;
}

double sph_decimal_read(const char *text) {
  const char *const mark = nl_langinfo(RADIXCHAR);
  if (strcmp(mark, ".") == 0)
    return strtod(text, NULL);
  const size_t length = strspn(text, "0123456789+-.eEinfaty");
  const size_t whole = strcspn(text, ".");
  char local[SPH_LONGEST_DECIMAL + LONGEST_MARK + 1];
  if (whole < length)
    (void)snprintf(local, sizeof local, "%.*s%s%.*s", (int)whole, text, mark,
                   (int)(length - whole - 1), text + whole + 1);
  else
    (void)snprintf(local, sizeof local, "%.*s", (int)length, text);
  return strtod(local, NULL);
}
