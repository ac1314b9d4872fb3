/* What all writers share: names, streams, and the messages of their failures. */
#pragma once

#include "base/memory.h"

#include <stdio.h>

/* A new string, or NULL with the message set. */
char *sph_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Reports errno for an action such as "write". */
sapphire_status sph_file_failure(const char *action, const char *path);

/* Refuses NULL, empty text, control characters and broken UTF-8. */
sapphire_status sph_check_text(const char *name, const char *text);

/* What follows the last slash. */
const char *sph_base_name(const char *path);

/* Takes over a descriptor, or reports errno if that is negative. `mode` is fdopen()'s. */
sapphire_status sph_open_stream(int file, const char *mode, const char *path, FILE **stream);

void sph_close_stream(FILE **stream);

#define SPH_SCOPED_STREAM __attribute__((cleanup(sph_close_stream)))

/* Reads a line with its newline into a buffer. `*whole` is false at the end of the file, and for a
 * last line that was cut short. */
sapphire_status sph_read_line(FILE *stream, const char *path, sph_buffer *line, bool *whole);

/* Writing to a pipe that has lost its reader raises SIGPIPE, which would end the host. Under a
 * guard, which holds for one thread, the write only fails. */
typedef struct sph_pipe_guard {
  bool active;
} sph_pipe_guard;

sph_pipe_guard sph_guard_pipes(bool wanted);
void sph_unguard_pipes(sph_pipe_guard *guard);

/* Guards the rest of the enclosing block. */
#define SPH_GUARD_PIPES(wanted)                                                                    \
  sph_pipe_guard guard_ __attribute__((cleanup(sph_unguard_pipes), unused)) =                      \
      sph_guard_pipes(wanted)

enum { SPH_MODE_NAME = 24 };

/* "f_210", or from l = 10 on "f_12_3_1". */
void sph_mode_name(int mode, char name[SPH_MODE_NAME]);
