/* Makes one allocation or one callback fail, and checks what the library does about it. */
#pragma once

#include "support/testing.h"

/* How a run spreads over ranks. On one rank, all members are NULL. */
typedef struct fault_ranks {
  sapphire_status (*spread)(sapphire_mesh *mesh);
  bool (*anywhere)(bool fact);
  bool (*takes_turn)(int64_t turn); /* whether this rank has the fault */
} fault_ranks;

/* Returns a number that sums up its results. */
typedef double (*faulty_run)(const fault_ranks *ranks);

/* Repeats a run, and fails every `stride`th allocation or callback in turn. It must leak nothing
 * and reach the same result each time. Returns the number of faults. */
int64_t fail_in_turn(faulty_run run, const fault_ranks *ranks, sapphire_status kind,
                     int64_t stride);

/* What a callback returns. Calls in a row by one callback at one time count as one. */
int callback_code(const char *name, double t);

/* Checks that a call failed if and only if it met the fault, and returns whether it did. */
bool met_fault(sapphire_status status, bool collective, const char *call);

/* After a failure, the same call on the same handles has to work. */
#define STEP_AS(collective, call) (met_fault((call), (collective), #call) ? OK(call) : (void)0)
#define STEP(call) STEP_AS(true, call)
#define OWN_STEP(call) STEP_AS(false, call)
