#include "io/table/number.h"

#include "io/decimal.h"

#include <string.h>

/* The largest double has 309 digits when it is written without an exponent. */
enum { LONGEST_NUMBER = 500 };
_Static_assert(LONGEST_NUMBER + 1 <= SPH_LONGEST_DECIMAL, "a respelt number must be readable");

/* Copies a number into the form that strtod() takes, which is at most one character longer. */
typedef struct respelling {
  sph_span rest;
  char *out;
} respelling;

static char peek(const respelling *r) {
  if (r->rest.begin == r->rest.end)
    return '\0';
  return *r->rest.begin;
}

static bool next_is_one_of(const respelling *r, const char *characters) {
  return peek(r) != '\0' && strchr(characters, peek(r));
}

static bool copy_sign(respelling *r) {
  const bool has_sign = peek(r) == '-' || peek(r) == '+';
  if (has_sign)
    *r->out++ = *r->rest.begin++;
  return has_sign;
}

static int copy_digits(respelling *r) {
  int count = 0;
  for (; sph_is_digit(peek(r)); count++)
    *r->out++ = *r->rest.begin++;
  return count;
}

/* Returns the number of digits, or -1 if they are grouped other than in thousands. */
static int copy_whole_part(respelling *r, char mark) {
  const bool leading_zero = peek(r) == '0';
  int count = copy_digits(r);
  const char grouping = peek(r);
  if (grouping == mark || !next_is_one_of(r, ".,' "))
    return count;
  if (leading_zero || count < 1 || count > 3)
    return -1;
  for (; peek(r) == grouping; count += 3) {
    r->rest.begin++;
    if (copy_digits(r) != 3)
      return -1;
  }
  return count;
}

/* Fortran writes D or Q for E, and drops the letter from an exponent of three digits. */
static bool copy_exponent(respelling *r, bool has_fraction) {
  const bool has_letter = next_is_one_of(r, "eEdDqQ");
  r->rest.begin += has_letter;
  *r->out++ = 'e';
  const bool has_sign = copy_sign(r);
  const int digits = copy_digits(r);
  return has_letter ? digits > 0 : has_fraction && has_sign && digits == 3;
}

static bool copy_word(respelling *r) {
  static const char *const words[] = {"nan", "inf", "infinity"};
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (sph_span_equals(r->rest, sph_span_of(words[i]))) {
      memcpy(r->out, words[i], strlen(words[i]) + 1);
      return true;
    }
  return false;
}

static bool respell(sph_span text, char mark, char out[LONGEST_NUMBER + 2]) {
  if (sph_span_length(text) > LONGEST_NUMBER)
    return false;
  respelling r = {text, out};
  copy_sign(&r);
  if (peek(&r) > '9')
    return copy_word(&r);
  const int whole = copy_whole_part(&r, mark);
  int fraction = 0;
  if (whole >= 0 && peek(&r) == mark) {
    r.rest.begin++;
    *r.out++ = '.';
    fraction = copy_digits(&r);
  }
  if (whole + fraction <= 0 || (peek(&r) != '\0' && !copy_exponent(&r, fraction > 0)))
    return false;
  *r.out = '\0';
  return r.rest.begin == r.rest.end;
}

bool sph_is_number(sph_span text) {
  char spelt[LONGEST_NUMBER + 2];
  return respell(text, '.', spelt) || respell(text, ',', spelt);
}

bool sph_read_number(sph_span text, sapphire_decimal_mark mark, sph_number *number) {
  char with_point[LONGEST_NUMBER + 2], with_comma[LONGEST_NUMBER + 2];
  const bool point_fits = mark != SAPPHIRE_DECIMAL_COMMA && respell(text, '.', with_point);
  const bool comma_fits = mark != SAPPHIRE_DECIMAL_POINT && respell(text, ',', with_comma);
  if (!point_fits && !comma_fits)
    return false;
  const bool both_fit = point_fits && comma_fits;
  const bool by_comma = both_fit ? sph_span_has(text, ',') : comma_fits;
  number->value = sph_decimal_read(by_comma ? with_comma : with_point);
  number->doubtful = both_fit && (by_comma || sph_span_has(text, '.'));
  number->grouped = sph_span_has(text, by_comma ? '.' : ',');
  number->mark = by_comma ? SAPPHIRE_DECIMAL_COMMA : SAPPHIRE_DECIMAL_POINT;
  if (both_fit && !number->doubtful)
    number->mark = SAPPHIRE_DECIMAL_AUTO;
  return true;
}
