/* Text, streams and signals, as the writers of files need them. */
#include "io/file.h"

#include "expansion/modes.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

char *sph_format(const char *format, ...) {
  va_list arguments[2];
  va_start(arguments[0], format);
  va_copy(arguments[1], arguments[0]);
  const int size = vsnprintf(NULL, 0, format, arguments[0]) + 1;
  char *const text = sph_allocate(size, 1);
  if (text)
    (void)vsnprintf(text, (size_t)size, format, arguments[1]);
  va_end(arguments[0]);
  va_end(arguments[1]);
  return text;
}

sapphire_status sph_file_failure(const char *action, const char *path) {
  char reason[128] = "";
  (void)strerror_r(errno, reason, sizeof reason);
  return SPH_FAIL(SAPPHIRE_ERROR_FILE,
                  "cannot %s %s: %s; check the directory, the permissions and the free space",
                  action, path, reason);
}

/* The bytes of the printable UTF-8 character that starts here, or 0. */
static int character_length(const unsigned char *text) {
  if (text[0] < 0x80)
    return text[0] >= 0x20 && text[0] != 0x7f;
  const int length =
      text[0] < 0xc2 || text[0] > 0xf4 ? 0 : 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
  for (int i = 1; i < length; i++)
    if ((text[i] & 0xc0) != 0x80)
      return 0;
  return length;
}

sapphire_status sph_check_text(const char *name, const char *text) {
  SPH_REQUIRE(text && *text, "%s is NULL or empty; pass some text", name);
  for (size_t i = 0; text[i];) {
    const int length = character_length((const unsigned char *)text + i);
    SPH_REQUIRE(length > 0,
                "%s has a control character or is not UTF-8, at byte %zu; use plain text", name, i);
    i += (size_t)length;
  }
  return SAPPHIRE_OK;
}

const char *sph_base_name(const char *path) {
  const char *const slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

sapphire_status sph_open_stream(int file, const char *mode, const char *path, FILE **stream) {
  *stream = file >= 0 ? fdopen(file, mode) : NULL;
  if (*stream)
    return SAPPHIRE_OK;
  const sapphire_status status = sph_file_failure(mode[0] == 'r' ? "read" : "write", path);
  if (file >= 0)
    (void)close(file);
  return status;
}

void sph_close_stream(FILE **stream) {
  if (*stream)
    (void)fclose(*stream);
  *stream = NULL;
}

sapphire_status sph_read_line(FILE *stream, const char *path, sph_buffer *line, bool *whole) {
  int64_t length = 0;
  for (int c = 0; c != '\n' && c != EOF;) {
    SPH_TRY(sph_buffer_reserve(line, length + 2, 1));
    c = getc(stream);
    if (c == EOF && ferror(stream))
      return sph_file_failure("read", path);
    ((char *)line->data)[length++] = (char)(c == EOF ? 0 : c);
    ((char *)line->data)[length] = '\0';
    *whole = c == '\n';
  }
  return SAPPHIRE_OK;
}

static sigset_t pipe_signal(void) {
  sigset_t set;
  (void)sigemptyset(&set);
  (void)sigaddset(&set, SIGPIPE);
  return set;
}

/* A host that blocks the signal itself is left to deal with it. */
sph_pipe_guard sph_guard_pipes(bool wanted) {
  const sigset_t set = pipe_signal();
  sigset_t before;
  return (sph_pipe_guard){wanted && pthread_sigmask(SIG_BLOCK, &set, &before) == 0 &&
                          !sigismember(&before, SIGPIPE)};
}

void sph_unguard_pipes(sph_pipe_guard *guard) {
  if (!guard->active)
    return;
  const sigset_t set = pipe_signal();
  sigset_t pending;
  int taken = 0;
  if (sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE))
    (void)sigwait(&set, &taken);
  (void)pthread_sigmask(SIG_UNBLOCK, &set, NULL);
  guard->active = false;
}

void sph_mode_name(int mode, char name[SPH_MODE_NAME]) {
  const sph_mode m = sph_mode_of(mode);
  (void)snprintf(name, SPH_MODE_NAME, m.l < 10 ? "f_%d%d%d" : "f_%d_%d_%d", m.l, m.m, m.s);
}
