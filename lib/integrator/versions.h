/* The differences between releases of SUNDIALS, and the check that the right one is loaded. */
#pragma once

#include "base/error.h"

#include <arkode/arkode_arkstep.h>
#include <arkode/arkode_erkstep.h>

/* Calls the function of that name on ARKStep's memory if the method solves, else on ERKStep's. */
#if SUNDIALS_VERSION_MAJOR > 7 || (SUNDIALS_VERSION_MAJOR == 7 && SUNDIALS_VERSION_MINOR >= 1)
#define SPH_ARKODE(solves, name, ...) ((void)(solves), ARKode##name(__VA_ARGS__))
#define SPH_ARKSTEP(name, ...) ARKode##name(__VA_ARGS__)
#else
#define SPH_ARKODE(solves, name, ...)                                                              \
  ((solves) ? ARKStep##name(__VA_ARGS__) : ERKStep##name(__VA_ARGS__))
#define SPH_ARKSTEP(name, ...) ARKStep##name(__VA_ARGS__)
#endif

/* All releases use the same names, so one that the host links takes the place of ours. Refuses one
 * with other signatures or shorter tables of operations. It must precede any other call. */
sapphire_status sph_sundials_check_version(void);

enum { SPH_SUNDIALS_MESSAGE_SIZE = 256 };

/* These two send SUNDIALS' messages to a buffer of that size. The context is serial, also where
 * SUNDIALS was built with MPI. */
bool sph_sundials_create_context(char *message, SUNContext *context);
bool sph_sundials_route_messages(char *message, void *memory, bool solves);
