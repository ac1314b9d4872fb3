/* Temporary names, symbolic links, modes and renaming. */
#include "io/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { MOST_LINKS = 40, LONGEST_LINK = 4096, LONGEST_STEM = 200 };

/* With its last slash. */
static int folder_length(const char *path) {
  return (int)(sph_base_name(path) - path);
}

/* The open descriptor that a path such as /dev/fd/1 stands for, or -1. */
static int descriptor_of(const char *path) {
  static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
  for (size_t i = 0; i < sizeof folders / sizeof *folders; i++)
    if (strncmp(path, folders[i], strlen(folders[i])) == 0) {
      const char *const number = path + strlen(folders[i]);
      const size_t digits = strspn(number, "0123456789");
      return digits > 0 && digits < 10 && !number[digits] ? (int)strtol(number, NULL, 10) : -1;
    }
  return -1;
}

/* The end of the chain need not exist, which realpath() would require. */
static sapphire_status follow_links(const char *path, char **end) {
  *end = sph_format("%s", path);
  for (int links = 0; *end; links++) {
    char link[LONGEST_LINK];
    const ssize_t length = descriptor_of(*end) < 0 ? readlink(*end, link, sizeof link) : -1;
    if (length <= 0)
      return SAPPHIRE_OK;
    if (links == MOST_LINKS || length == LONGEST_LINK) {
      errno = links == MOST_LINKS ? ELOOP : ENAMETOOLONG;
      return sph_file_failure("follow", path);
    }
    char *const next =
        sph_format("%.*s%.*s", link[0] == '/' ? 0 : folder_length(*end), *end, (int)length, link);
    sph_free(*end);
    *end = next;
  }
  return SAPPHIRE_ERROR_MEMORY;
}

static bool is_replaceable(const char *end) {
  struct stat file;
  return descriptor_of(end) < 0 && (stat(end, &file) != 0 || S_ISREG(file.st_mode));
}

/* O_EXCL settles who gets a name, also between threads and between machines. */
static sapphire_status create_temporary(sph_draft *draft, const char *beside, mode_t mode) {
  const size_t kept =
      strlen(sph_base_name(beside)) > LONGEST_STEM ? (size_t)folder_length(beside) : strlen(beside);
  for (unsigned attempt = 0;; attempt++) {
    char *const name =
        sph_format("%.*s.%ld-%u.partial", (int)kept, beside, (long)getpid(), attempt);
    if (!name)
      return SAPPHIRE_ERROR_MEMORY;
    const int file = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file >= 0) {
      draft->temporary = name;
      return sph_open_stream(file, "w+b", draft->path, &draft->stream);
    }
    const bool taken = errno == EEXIST;
    const sapphire_status status =
        taken ? SAPPHIRE_OK : sph_file_failure("write", draft->target ? draft->path : name);
    sph_free(name);
    SPH_TRY(status);
  }
}

sapphire_status sph_draft_open(const char *path, sph_draft *draft) {
  SPH_REQUIRE(path && *path, "path is NULL or empty; pass a file name");
  *draft = (sph_draft){.path = path};
  SPH_SCOPED char *end = NULL;
  SPH_TRY(follow_links(path, &end));
  if (is_replaceable(end)) {
    draft->target = end;
    end = NULL;
    /* What replaces a file stays private until it gets that file's mode. */
    return create_temporary(draft, draft->target, access(path, F_OK) == 0 ? 0600 : 0666);
  }
  draft->guard = sph_guard_pipes(true);
  const int given = descriptor_of(end);
  return sph_open_stream(given >= 0 ? fcntl(given, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC),
                         "wb", path, &draft->stream);
}

sapphire_status sph_draft_open_named(const char *path, sph_draft *draft) {
  SPH_TRY(sph_draft_open(path, draft));
  if (draft->target)
    return SAPPHIRE_OK;
  draft->outlet = draft->stream;
  draft->stream = NULL;
  const char *const folder = getenv("TMPDIR");
  SPH_SCOPED char *beside = sph_format("%s/sapphire", folder && *folder ? folder : "/tmp");
  return beside ? create_temporary(draft, beside, 0600) : SAPPHIRE_ERROR_MEMORY;
}

sapphire_status sph_open_replaced(const char *path, FILE **stream) {
  SPH_SCOPED char *end = NULL;
  *stream = NULL;
  SPH_TRY(follow_links(path, &end));
  if (!is_replaceable(end))
    return SAPPHIRE_OK;
  const int file = open(end, O_RDONLY | O_CLOEXEC);
  return file < 0 && errno == ENOENT ? SAPPHIRE_OK : sph_open_stream(file, "rb", path, stream);
}

/* Returns an error number. Unlike an allocation, this knows nothing of quotas. */
static int estimate_space(int file, int64_t bytes) {
  struct statvfs disk;
  if (fstatvfs(file, &disk) == 0 && disk.f_blocks > 0 &&
      (double)disk.f_bavail * (double)disk.f_frsize < (double)bytes)
    return ENOSPC;
  return ftruncate(file, (off_t)bytes) == 0 ? 0 : errno;
}

sapphire_status sph_draft_try_space(const sph_draft *draft, int64_t bytes) {
  int error = EOPNOTSUPP;
#ifdef SPH_HAS_POSIX_FALLOCATE
  do
    error = posix_fallocate(fileno(draft->stream), 0, (off_t)bytes);
  while (error == EINTR);
#endif
  if (error == EOPNOTSUPP || error == EINVAL || error == ENOSYS)
    error = estimate_space(fileno(draft->stream), bytes);
  errno = error;
  return error ? sph_file_failure("write", draft->path) : SAPPHIRE_OK;
}

/* Only root may give a file away, and some file systems have no modes; neither is a failure. If the
 * group cannot be kept, the writer's own gets no more rights than everyone has. */
static void inherit_permissions(const sph_draft *draft) {
  const int file = fileno(draft->stream);
  struct stat old;
  if (stat(draft->target, &old) != 0)
    return;
  mode_t mode = old.st_mode & 0777;
  if (fchown(file, old.st_uid, old.st_gid) != 0 && fchown(file, (uid_t)-1, old.st_gid) != 0)
    mode &= (mode_t)(0707 | (mode & 07) << 3);
  (void)fchmod(file, mode);
}

/* Makes a rename last. Not every file system can; the file is whole either way. */
static void sync_folder(char *path) {
  path[folder_length(path)] = '\0';
  const int folder = open(*path ? path : ".", O_RDONLY | O_CLOEXEC);
  if (folder >= 0) {
    (void)fsync(folder);
    (void)close(folder);
  }
}

static bool close_fully(FILE **stream) {
  const bool written = !ferror(*stream);
  const bool closed = fclose(*stream) == 0;
  *stream = NULL;
  return written && closed;
}

static bool copy_to_outlet(sph_draft *draft) {
  char block[16384];
  if (fseek(draft->stream, 0, SEEK_SET) != 0)
    return false;
  while (!feof(draft->stream)) {
    const size_t length = fread(block, 1, sizeof block, draft->stream);
    if (ferror(draft->stream) || fwrite(block, 1, length, draft->outlet) != length)
      return false;
  }
  return close_fully(&draft->outlet);
}

static bool replace_target(sph_draft *draft, bool durable) {
  inherit_permissions(draft);
  if (fflush(draft->stream) != 0 || (durable && fsync(fileno(draft->stream)) != 0) ||
      !close_fully(&draft->stream) || rename(draft->temporary, draft->target) != 0)
    return false;
  if (durable)
    sync_folder(draft->temporary);
  sph_free(draft->temporary);
  draft->temporary = NULL;
  return true;
}

sapphire_status sph_draft_publish(sph_draft *draft, bool durable) {
  const bool done = draft->target   ? replace_target(draft, durable)
                    : draft->outlet ? copy_to_outlet(draft)
                                    : close_fully(&draft->stream);
  return done ? SAPPHIRE_OK : sph_file_failure("write", draft->path);
}

void sph_draft_close(sph_draft *draft) {
  sph_close_stream(&draft->stream);
  sph_close_stream(&draft->outlet);
  sph_unguard_pipes(&draft->guard);
  if (draft->temporary)
    (void)unlink(draft->temporary);
  sph_free(draft->temporary);
  sph_free(draft->target);
  *draft = (sph_draft){0};
}
