/* From a file's bytes to UTF-8 text, and from the text to its lines. */
#pragma once

#include "base/memory.h"

/* For all the files of a table together. */
#define SPH_MOST_TABLE_BYTES (INT64_C(2) << 30)

typedef struct sph_span {
  const char *begin, *end;
} sph_span;

typedef struct sph_text {
  sph_buffer storage;
  int64_t length;
} sph_text;

/* Reads a file of at most `room` bytes. The caller frees the storage, also after a failure. */
sapphire_status sph_text_load(const char *path, int64_t room, sph_text *text);

/* Leaves UTF-8 with no byte-order mark and no NUL, whose lines end in '\n' and whose spaces and
 * minus signs are ASCII's. */
sapphire_status sph_text_decode(const char *path, sph_text *text);

/* A place in the text, and the line before it. */
typedef struct sph_lines {
  sph_span rest, line;
  int64_t number; /* of `line`, from 1 */
  int64_t joined; /* further lines that `line` runs over */
} sph_lines;

bool sph_lines_next(sph_lines *lines);

static inline int64_t sph_span_length(sph_span span) {
  return span.end - span.begin;
}

static inline bool sph_is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\n';
}

static inline bool sph_is_digit(char c) {
  return c >= '0' && c <= '9';
}

sph_span sph_span_of(const char *string);
sph_span sph_span_trim(sph_span span);
bool sph_span_has(sph_span span, char c);

/* The number of the span's characters that are in `set`. */
int64_t sph_span_count(sph_span span, const char *set);

/* These two ignore the case of ASCII's letters, under any locale. */
bool sph_span_starts_with(sph_span span, sph_span start);
bool sph_span_equals(sph_span a, sph_span b);

/* A piece of a file that is short enough for a message, and safe to print on a terminal. */
typedef struct sph_excerpt {
  char text[40];
} sph_excerpt;

sph_excerpt sph_excerpt_of(sph_span span);
