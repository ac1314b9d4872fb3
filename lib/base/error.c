/* Holds each thread's message, and carries failures out of parallel loops. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local const char *current_call;
static _Thread_local char message[SPH_MESSAGE_SIZE];
static _Thread_local size_t text_start; /* where the message goes on after the call's name */

const char *sapphire_last_error(void) {
  return message;
}

const char *sph_enter_call(const char *name) {
  const char *const outer = current_call;
  current_call = name;
  return outer;
}

void sph_leave_call(const char *const *outer) {
  current_call = *outer;
}

void sph_set_message(const char *format, ...) {
  text_start = 0;
  if (current_call)
    text_start = (size_t)snprintf(message, sizeof message, "%s: ", current_call);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message + text_start, sizeof message - text_start, format, arguments);
  va_end(arguments);
}

void sph_failure_keep(sph_failure *failure, sapphire_status status, int64_t position) {
  if (status == SAPPHIRE_OK)
    return;
#pragma omp critical(sapphire_failure)
  if (failure->status == SAPPHIRE_OK || position < failure->position) {
    memcpy(failure->text, message + text_start, sizeof message - text_start);
    __atomic_store_n(&failure->position, position, __ATOMIC_RELAXED);
    __atomic_store_n(&failure->status, status, __ATOMIC_RELEASE);
  }
}

bool sph_failure_precedes(const sph_failure *failure, int64_t position) {
  return __atomic_load_n(&failure->status, __ATOMIC_ACQUIRE) != SAPPHIRE_OK &&
         __atomic_load_n(&failure->position, __ATOMIC_RELAXED) <= position;
}

sapphire_status sph_failure_raise(const sph_failure *failure) {
  if (failure->status != SAPPHIRE_OK)
    sph_set_message("%s", failure->text);
  return failure->status;
}
