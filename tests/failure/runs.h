/* Small runs that between them use every layer. They write to the current directory. */
#pragma once

#include "faults.h"

enum { SHARED_RUNS = 6 };

/* Those that also work on several ranks. */
extern const faulty_run shared_runs[SHARED_RUNS];
