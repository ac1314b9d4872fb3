/* All the MPI that the examples use. Without a launcher, or in a build without MPI, there is one
 * rank and MPI is never loaded. Every rank makes these calls, unless they say otherwise. */
#pragma once

#include <sapphire/sapphire.h>

#ifdef __cplusplus
extern "C" {
#endif

/* From here on, only what the first rank prints is seen. */
void ranks_start(void);
void ranks_stop(void);

int ranks_own(void);
int ranks_count(void);

/* Prints the message once and ends the program. If the other ranks do not follow within some
 * seconds, the failure was this rank's alone, and it goes on as ranks_abort(). */
void ranks_fail(int status, const char *format, ...)
    __attribute__((format(printf, 2, 3), noreturn));

/* For one rank alone: prints the message and ends all ranks with status 1. */
void ranks_abort(const char *message) __attribute__((noreturn));

sapphire_status ranks_share_mesh(sapphire_mesh *mesh);
sapphire_status ranks_open_state(const char *path, sapphire_state **state);

double ranks_max(double value);

/* Replaces each value by its sum over the ranks. */
void ranks_sum(int count, double *values);

/* Sends to the rank `to` while receiving from the rank `from`; -1 stands for nobody. */
void ranks_pass(int count, const double *sent, int to, double *received, int from);

#ifdef __cplusplus
}
#endif
