/* Clocks and memory for the benchmarks. */
#pragma once

#include "support/testing.h"

#include <stdio.h>

double seconds_now(void);

/* The shortest time that `work` takes, over repeats that fill `patience` seconds. */
double best_time(void (*work)(void *context), void *context, double patience);

/* Runs `work` in a process of its own and returns that process's peak resident memory. The parent
 * must not have started any threads. `result` is copied back. */
double megabytes_apart(void (*work)(void *result), void *result, size_t size);

/* Floating-point operations per second on all threads, with the widest vectors. */
double peak_flops(void);

/* The bytes read and written per second when all threads scale one array into another. */
double stream_bandwidth(int64_t size);
