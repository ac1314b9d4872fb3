/* Thread-local messages, and the macros that pass a status up. */
#pragma once

#include <sapphire/base.h>
#include <stddef.h>

enum { SPH_MESSAGE_SIZE = 768 };

/* Records "<public call>: <text>" as this thread's message. */
void sph_set_message(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define SPH_FAIL(status, ...) (sph_set_message(__VA_ARGS__), (sapphire_status)(status))

#define SPH_TRY(call)                                                                              \
  do {                                                                                             \
    const sapphire_status tried_ = (call);                                                         \
    if (tried_ != SAPPHIRE_OK)                                                                     \
      return tried_;                                                                               \
  } while (0)

#define SPH_REQUIRE(condition, ...)                                                                \
  do {                                                                                             \
    if (!(condition))                                                                              \
      return SPH_FAIL(SAPPHIRE_ERROR_ARGUMENT, __VA_ARGS__);                                       \
  } while (0)

#define SPH_REQUIRE_POINTER(pointer)                                                               \
  SPH_REQUIRE((pointer) != NULL, "%s is NULL; pass a valid pointer", #pointer)

#define SPH_REQUIRE_HANDLE(handle)                                                                 \
  SPH_REQUIRE((handle) != NULL, "%s is NULL; check that its creation succeeded", #handle)

const char *sph_enter_call(const char *name);
void sph_leave_call(const char *const *outer);

/* Opens every public function: until it returns, messages carry its name. */
#define SPH_ENTER()                                                                                \
  const char *const outer_call_ __attribute__((cleanup(sph_leave_call), unused)) =                 \
      sph_enter_call(__func__)

/* A failure carried out of a parallel loop or through another library's frames. Zero-initialise
 * it; the position and the text mean something only once the status is not SAPPHIRE_OK. */
typedef struct sph_failure {
  sapphire_status status;
  int64_t position;
  char text[SPH_MESSAGE_SIZE];
} sph_failure;

/* Keeps this thread's message unless a failure at an earlier position is held, so that the report
 * does not depend on the thread count. Ignores SAPPHIRE_OK. Safe to call from several threads. */
void sph_failure_keep(sph_failure *failure, sapphire_status status, int64_t position);

/* Whether work at `position` comes after a failure and can be skipped. */
bool sph_failure_precedes(const sph_failure *failure, int64_t position);

/* Makes the held failure, if any, the calling thread's, and returns its status. */
sapphire_status sph_failure_raise(const sph_failure *failure);
