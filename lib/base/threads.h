/* Work sharing that leaves the host's OpenMP settings alone.
 *
 * Each item is handled exactly once. Shares may be empty, and they run one after another on the
 * calling thread while other processes hold the cores (base/backoff.h). So no share may wait for
 * another, and no result may depend on how the items are split. */
#pragma once

#include <stdint.h>

/* The threads that a limit (0 for none) allows here; 1 inside a host's parallel region. */
int sph_threads(int limit);

/* The threads worth starting for work like streaming through `values` numbers. */
int sph_threads_for(int limit, int64_t values);

/* Handles items [begin, end). `thread` is below the thread count and selects scratch space. */
typedef void (*sph_range_fn)(void *context, int64_t begin, int64_t end, int thread);

/* Gives each thread one contiguous share of the items, with subnormal numbers flushed. */
void sph_share(int threads, int64_t items, sph_range_fn work, void *context);

/* The same for items of uneven cost: threads take `chunk` items at a time. */
void sph_share_uneven(int threads, int64_t items, int64_t chunk, sph_range_fn work, void *context);

/* Like sph_share(), but in the caller's floating-point mode, for work that calls users' code. */
void sph_share_callbacks(int threads, int64_t items, sph_range_fn work, void *context);
