/* Contexts and messages under SUNDIALS 6 and 7. */
#include "integrator/versions.h"

#include <stdio.h>
#include <sundials/sundials_version.h>

sapphire_status sph_sundials_check_version(void) {
  int major = 0;
  int minor = 0;
  int patch = 0;
  char label[128];
  (void)SUNDIALSGetVersionNumber(&major, &minor, &patch, label, sizeof label);
  if (major != SUNDIALS_VERSION_MAJOR || minor < SUNDIALS_VERSION_MINOR)
    return SPH_FAIL(SAPPHIRE_ERROR_UNSUPPORTED,
                    "this program has loaded SUNDIALS %d.%d.%d, but the library was built for %s; "
                    "link the program to that one, or rebuild the library with -Dsundials_prefix "
                    "set to the program's",
                    major, minor, patch, SUNDIALS_VERSION);
  return SAPPHIRE_OK;
}

static void keep(char *buffer, const char *message) {
  (void)snprintf(buffer, SPH_SUNDIALS_MESSAGE_SIZE, "%s", message ? message : "");
}

#if SUNDIALS_VERSION_MAJOR >= 7
static void on_error(int line, const char *function, const char *file, const char *message,
                     SUNErrCode code, void *user, SUNContext context) {
  (void)line, (void)function, (void)file, (void)code, (void)context;
  keep(user, message);
}

bool sph_sundials_create_context(char *message, SUNContext *context) {
  return SUNContext_Create(SUN_COMM_NULL, context) == 0 &&
         SUNContext_ClearErrHandlers(*context) == 0 &&
         SUNContext_PushErrHandler(*context, on_error, message) == 0;
}

bool sph_sundials_route_messages(char *message, void *memory, bool solves) {
  (void)message;
  return SPH_ARKODE(solves, SetMaxHnilWarns, memory, -1) == 0; /* these bypass on_error */
}
#else
/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is SUNDIALS' */
static void on_error(int code, const char *module, const char *function, char *message,
                     void *user) {
  (void)code, (void)module, (void)function;
  keep(user, message);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): version 7 writes to it */
bool sph_sundials_create_context(char *message, SUNContext *context) {
  (void)message;
  return SUNContext_Create(NULL, context) == 0;
}

bool sph_sundials_route_messages(char *message, void *memory, bool solves) {
  return SPH_ARKODE(solves, SetErrHandlerFn, memory, on_error, message) == 0;
}
#endif
