/* Files that appear whole or not at all, and text that stays what it was. */
#pragma once

#include "base/memory.h"

#include <locale.h>
#include <stdio.h>

/* A new string, or NULL with the message set. */
char *sph_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Reports errno for an action such as "write". */
sapphire_status sph_file_failure(const char *action, const char *path);

/* Refuses NULL, empty text, control characters and broken UTF-8. */
sapphire_status sph_check_text(const char *name, const char *text);

/* A file that is written under a temporary name. Zero-initialise it. */
typedef struct sph_draft {
  const char *path;
  char *temporary;
  FILE *stream;
} sph_draft;

sapphire_status sph_draft_open(const char *path, sph_draft *draft);

/* Puts the file in place. If `durable`, it has reached the disk before it does. */
sapphire_status sph_draft_publish(sph_draft *draft, bool durable);

/* Removes the file unless it was published. */
void sph_draft_close(sph_draft *draft);

#define SPH_SCOPED_DRAFT __attribute__((cleanup(sph_draft_close)))

void sph_close_stream(FILE **stream);

#define SPH_SCOPED_STREAM __attribute__((cleanup(sph_close_stream)))

/* Reads a line with its newline into a buffer. `*whole` is false at the end of the file, and for a
 * last line that was cut short. */
sapphire_status sph_read_line(FILE *stream, sph_buffer *line, bool *whole);

locale_t sph_enter_c_locale(void);
void sph_leave_c_locale(const locale_t *previous);

/* Numbers use a decimal point on this thread until the enclosing block ends. */
#define SPH_C_LOCALE()                                                                             \
  const locale_t previous_locale_ __attribute__((cleanup(sph_leave_c_locale), unused)) =           \
      sph_enter_c_locale()

enum { SPH_MODE_NAME = 24 };

/* "f_210", or from l = 10 on "f_12_3_1". */
void sph_mode_name(int mode, char name[SPH_MODE_NAME]);
