#include "io/table/text.h"

#include "base/numeric.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { PROBE_BYTES = 4096, REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, DOS_END = 0x1A };

static sapphire_status refuse_unreadable(const char *path) {
  char reason[128] = "";
  (void)strerror_r(errno, reason, sizeof reason);
  return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                  "%s cannot be read: %s; check the path, the working folder and the permissions",
                  path, reason);
}

static sapphire_status refuse_size(const char *path) {
  return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                  "%s takes the table beyond its limit of 2 GiB; save fewer points or columns",
                  path);
}

static sapphire_status refuse_binary(const char *path, int64_t line) {
  return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                  "%s, line %" PRId64 ": a zero byte shows that the file is binary, compressed or "
                  "damaged; unpack it, or save it as text or CSV",
                  path, line);
}

/* No encoding of text has eight zero bytes in a row, so a binary file need not be read in full. */
static bool starts_binary(const sph_text *text) {
  const char *const bytes = text->storage.data;
  int zeros = 0;
  for (int64_t i = 0; i < sph_imin(text->length, PROBE_BYTES) && zeros < 8; i++)
    zeros = bytes[i] ? 0 : zeros + 1;
  return zeros == 8;
}

static sapphire_status read_stream(FILE *file, const char *path, int64_t room, sph_text *text) {
  struct stat facts;
  const int64_t size =
      fstat(fileno(file), &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : 0;
  if (size > room)
    return refuse_size(path);
  /* A pipe has no size, so it is asked for twice as much each time. */
  for (int64_t wanted = PROBE_BYTES;; wanted = sph_imax(size + 1, 2 * wanted)) {
    wanted = sph_imin(wanted, room + 1);
    SPH_TRY(sph_buffer_reserve(&text->storage, wanted, 1));
    text->length += (int64_t)fread((char *)text->storage.data + text->length, 1,
                                   (size_t)(wanted - text->length), file);
    if (ferror(file))
      return refuse_unreadable(path);
    if (text->length > room)
      return refuse_size(path);
    if (text->length < wanted || starts_binary(text))
      return SAPPHIRE_OK;
  }
}

sapphire_status sph_text_load(const char *path, int64_t room, sph_text *text) {
  FILE *const file = fopen(path, "rbe");
  if (!file)
    return refuse_unreadable(path);
  const sapphire_status status = read_stream(file, path, room, text);
  (void)fclose(file);
  return status;
}

typedef struct decoder {
  const unsigned char *next, *end;
  int width; /* bytes per code unit */
  bool big_endian;
} decoder;

/* Without a byte-order mark, the zero halves of ASCII's characters give UTF-16 away. */
static decoder start_decoding(const unsigned char *bytes, int64_t length) {
  decoder d = {bytes, bytes + length, 1, false};
  int64_t zeros[2] = {0};
  const int64_t probed = sph_imin(length, PROBE_BYTES);
  for (int64_t i = 0; i < probed; i++)
    zeros[i % 2] += bytes[i] == 0;
  if (length >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4))) {
    d.width = 4;
    d.big_endian = bytes[0] == 0;
  } else if (length >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
    d.width = 2;
    d.big_endian = bytes[0] == 0xFE;
  } else if (4 * imaxabs(zeros[0] - zeros[1]) > probed) {
    d.width = 2;
    d.big_endian = zeros[0] > zeros[1];
  }
  return d;
}

static uint32_t take_unit(decoder *d) {
  if (d->end - d->next < d->width) {
    d->next = d->end;
    return REPLACEMENT;
  }
  uint32_t unit = 0;
  for (int i = 0; i < d->width; i++)
    unit = unit << 8 | d->next[d->big_endian ? i : d->width - 1 - i];
  d->next += d->width;
  return unit;
}

static uint32_t take_wide(decoder *d) {
  const uint32_t first = take_unit(d);
  if (first < 0xD800 || first > 0xDFFF)
    return first <= 0x10FFFF ? first : REPLACEMENT;
  decoder ahead = *d;
  const uint32_t second = take_unit(&ahead);
  if (first > 0xDBFF || second < 0xDC00 || second > 0xDFFF)
    return REPLACEMENT;
  *d = ahead;
  return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

/* A byte that is not UTF-8 is taken as Latin-1. A wrong guess can change names, but no digit. */
static uint32_t take_narrow(decoder *d) {
  const uint32_t first = *d->next++;
  const int more = first < 0xC2 || first > 0xF4 ? 0 : 1 + (first >= 0xE0) + (first >= 0xF0);
  if (more == 0 || d->end - d->next < more)
    return first;
  uint32_t code = first & (0x3FU >> more);
  for (int i = 0; i < more; i++) {
    if ((d->next[i] & 0xC0) != 0x80)
      return first;
    code = code << 6 | (d->next[i] & 0x3FU);
  }
  d->next += more;
  return code;
}

static uint32_t plain_form(uint32_t code) {
  if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000 ||
      code == '\f' || code == DOS_END)
    return ' ';
  if (code == 0x2212 || code == 0x2013)
    return '-';
  if (code == 0x201C || code == 0x201D)
    return '"';
  if (code >= 0xFF01 && code <= 0xFF5E) /* ASCII at full width */
    return code - 0xFF01 + '!';
  if (code == 0x2019)
    return '\'';
  return code == '\r' ? '\n' : code;
}

/* Returns the number of bytes that the character takes; writes them unless `out` is NULL. */
static int put_utf8(uint32_t code, char *out) {
  static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  for (int i = 0; out && i <= more; i++) {
    const uint32_t bits = code >> 6 * (more - i);
    out[i] = (char)(i == 0 ? lead[more] | bits : 0x80 | (bits & 0x3F));
  }
  return more + 1;
}

/* With `out` NULL this only measures. */
static sapphire_status transcode(const char *path, decoder d, char *out, int64_t *length) {
  int64_t line = 1;
  uint32_t previous = 0;
  *length = 0;
  while (d.next < d.end) {
    const uint32_t code = d.width == 1 ? take_narrow(&d) : take_wide(&d);
    if (code == 0)
      return refuse_binary(path, line);
    const bool invisible = code == BYTE_ORDER_MARK || (code >= 0x200B && code <= 0x200F);
    if (!invisible && !(code == '\n' && previous == '\r')) {
      const uint32_t plain = plain_form(code);
      line += plain == '\n';
      *length += put_utf8(plain, out ? out + *length : NULL);
    }
    previous = code;
  }
  return SAPPHIRE_OK;
}

static bool is_plain_ascii(const unsigned char *bytes, int64_t length) {
  for (int64_t i = 0; i < length; i++)
    if ((bytes[i] < ' ' || bytes[i] > '~') && bytes[i] != '\n' && bytes[i] != '\t')
      return false;
  return true;
}

sapphire_status sph_text_decode(const char *path, sph_text *text) {
  if (is_plain_ascii(text->storage.data, text->length))
    return SAPPHIRE_OK;
  const decoder start = start_decoding(text->storage.data, text->length);
  sph_text decoded = {0};
  SPH_TRY(transcode(path, start, NULL, &decoded.length));
  SPH_TRY(sph_buffer_reserve(&decoded.storage, decoded.length, 1));
  const sapphire_status status = transcode(path, start, decoded.storage.data, &decoded.length);
  sph_buffer_free(&text->storage);
  *text = decoded;
  return status;
}

bool sph_lines_next(sph_lines *lines) {
  sph_span *const rest = &lines->rest;
  if (rest->begin == rest->end)
    return false;
  const char *const newline = memchr(rest->begin, '\n', (size_t)sph_span_length(*rest));
  lines->line = (sph_span){rest->begin, newline ? newline : rest->end};
  rest->begin = newline ? newline + 1 : rest->end;
  lines->number += 1 + lines->joined;
  lines->joined = 0;
  return true;
}

sph_span sph_span_of(const char *string) {
  return (sph_span){string, string + strlen(string)};
}

sph_span sph_span_trim(sph_span span) {
  while (span.begin < span.end && sph_is_blank(*span.begin))
    span.begin++;
  while (span.begin < span.end && sph_is_blank(span.end[-1]))
    span.end--;
  return span;
}

bool sph_span_has(sph_span span, char c) {
  return memchr(span.begin, c, (size_t)sph_span_length(span)) != NULL;
}

int64_t sph_span_count(sph_span span, const char *set) {
  int64_t count = 0;
  for (const char *at = span.begin; at < span.end; at++)
    count += sph_span_has(sph_span_of(set), *at);
  return count;
}

static int lower_case(char c) {
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool sph_span_starts_with(sph_span span, sph_span start) {
  if (sph_span_length(span) < sph_span_length(start))
    return false;
  for (int64_t i = 0; i < sph_span_length(start); i++)
    if (lower_case(span.begin[i]) != lower_case(start.begin[i]))
      return false;
  return true;
}

bool sph_span_equals(sph_span a, sph_span b) {
  return sph_span_length(a) == sph_span_length(b) && sph_span_starts_with(a, b);
}

sph_excerpt sph_excerpt_of(sph_span span) {
  sph_excerpt excerpt = {{0}};
  const int64_t room = (int64_t)(sizeof excerpt.text - sizeof "...");
  int64_t length = sph_imin(sph_span_length(span), room);
  const bool cut = length < sph_span_length(span);
  while (cut && length > 0 && (span.begin[length] & 0xC0) == 0x80)
    length--;
  memcpy(excerpt.text, span.begin, (size_t)sph_imax(length, 0));
  for (int64_t i = 0; i < length; i++)
    if ((unsigned char)excerpt.text[i] < ' ')
      excerpt.text[i] = ' ';
  if (cut)
    memcpy(excerpt.text + length, "...", sizeof "...");
  return excerpt;
}
