/* Files that appear whole or not at all.
 *
 * A draft is written under a temporary name that no other writer has, beside the file at the end of
 * the path's symbolic links, and takes that file's place, owner and mode when it is published.
 * What cannot be replaced (a FIFO, a device or an open descriptor) is written through instead. */
#pragma once

#include "io/file.h"

/* Zero-initialise it. One thread opens and closes it. */
typedef struct sph_draft {
  const char *path; /* as the caller gave it, for messages */
  char *target;     /* the file to replace; NULL if the draft is written through */
  char *temporary;  /* the name of `stream`, if it has one */
  FILE *stream;
  FILE *outlet; /* that gets a copy of the temporary file, if there is no target */
  sph_pipe_guard guard;
} sph_draft;

sapphire_status sph_draft_open(const char *path, sph_draft *draft);

/* For a library that opens the file itself, and seeks in it: `temporary` is always set. */
sapphire_status sph_draft_open_named(const char *path, sph_draft *draft);

/* Opens the file that a draft of this path would replace. `*stream` is NULL if there is none. */
sapphire_status sph_open_replaced(const char *path, FILE **stream);

/* Fails if the draft cannot grow to this size. Call it before writing; it may lengthen the file. */
sapphire_status sph_draft_try_space(const sph_draft *draft, int64_t bytes);

/* Puts the file in place. If `durable`, it has reached the disk before it does. */
sapphire_status sph_draft_publish(sph_draft *draft, bool durable);

/* Removes the file unless it was published. */
void sph_draft_close(sph_draft *draft);

#define SPH_SCOPED_DRAFT __attribute__((cleanup(sph_draft_close)))
