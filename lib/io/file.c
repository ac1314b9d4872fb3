#include "io/file.h"

#include "expansion/modes.h"

#include <errno.h>
#include <fcntl.h>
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

sapphire_status sph_draft_open(const char *path, sph_draft *draft) {
  SPH_REQUIRE(path && *path, "path is NULL or empty; pass a file name");
  *draft = (sph_draft){.path = path, .temporary = sph_format("%s.partial", path)};
  if (!draft->temporary)
    return SAPPHIRE_ERROR_MEMORY;
  draft->stream = fopen(draft->temporary, "wbe");
  return draft->stream ? SAPPHIRE_OK : sph_file_failure("write", path);
}

/* Makes a rename last. Not every file system can; the file is whole either way. */
static void sync_directory(char *path) {
  char *const slash = strrchr(path, '/');
  if (slash)
    slash[1] = '\0';
  const int directory = open(slash ? path : ".", O_RDONLY | O_CLOEXEC);
  if (directory >= 0) {
    (void)fsync(directory);
    (void)close(directory);
  }
}

sapphire_status sph_draft_publish(sph_draft *draft, bool durable) {
  if (fflush(draft->stream) != 0 || ferror(draft->stream) ||
      (durable && fsync(fileno(draft->stream)) != 0))
    return sph_file_failure("write", draft->path);
  const int closed = fclose(draft->stream);
  draft->stream = NULL;
  if (closed != 0 || rename(draft->temporary, draft->path) != 0)
    return sph_file_failure("write", draft->path);
  if (durable)
    sync_directory(draft->temporary);
  sph_free(draft->temporary);
  draft->temporary = NULL;
  return SAPPHIRE_OK;
}

void sph_draft_close(sph_draft *draft) {
  sph_close_stream(&draft->stream);
  if (draft->temporary)
    (void)unlink(draft->temporary);
  sph_free(draft->temporary);
  draft->temporary = NULL;
}

void sph_close_stream(FILE **stream) {
  if (*stream)
    (void)fclose(*stream);
  *stream = NULL;
}

sapphire_status sph_read_line(FILE *stream, sph_buffer *line, bool *whole) {
  int64_t length = 0;
  for (int c = 0; c != '\n' && c != EOF;) {
    SPH_TRY(sph_buffer_reserve(line, length + 2, 1));
    c = getc(stream);
    ((char *)line->data)[length++] = (char)(c == EOF ? 0 : c);
    ((char *)line->data)[length] = '\0';
    *whole = c == '\n';
  }
  return SAPPHIRE_OK;
}

locale_t sph_enter_c_locale(void) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  return plain ? uselocale(plain) : (locale_t)0;
}

void sph_leave_c_locale(const locale_t *previous) {
  if (*previous)
    freelocale(uselocale(*previous));
}

void sph_mode_name(int mode, char name[SPH_MODE_NAME]) {
  const sph_mode m = sph_mode_of(mode);
  (void)snprintf(name, SPH_MODE_NAME, m.l < 10 ? "f_%d%d%d" : "f_%d_%d_%d", m.l, m.m, m.s);
}
