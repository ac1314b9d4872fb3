/* Shares the passes over long arrays among threads, and reduces their results over the ranks. */
#include "base/vector.h"

#include "base/kernels/passes.h"
#include "base/numeric.h"
#include "base/threads.h"

#include <stddef.h>

/* Threads split arrays at multiples of BLOCK, so that each value takes the same instructions. */
enum { BLOCK = 32, SHARES = 64 };

static const sph_pass_table *passes(void) {
  return SPH_FOR_ISA(sph_best_isa(), sph_passes);
}

typedef struct combining {
  sph_combination sum;
  int64_t size;
  bool overflowed;
} combining;

static void combine_blocks(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  combining *const job = context;
  if (!passes()->combine(&job->sum, begin * BLOCK, sph_imin(end * BLOCK, job->size)))
    __atomic_store_n(&job->overflowed, true, __ATOMIC_RELAXED);
}

bool sph_vector_combine(sph_extent extent, int count, const double *factors,
                        const double *const *terms, double *result) {
  combining job = {{count, factors, terms, result}, extent.size, false};
  sph_share(sph_threads_for(extent.threads, extent.size), sph_ceil_div(extent.size, BLOCK),
            combine_blocks, &job);
  return !job.overflowed;
}

bool sph_vector_add(sph_extent extent, double a, const double *x, double b, const double *y,
                    double *result) {
  return sph_vector_combine(extent, 2, (const double[]){a, b}, (const double *[]){x, y}, result);
}

bool sph_vector_copy(sph_extent extent, const double *from, double *to) {
  return sph_vector_combine(extent, 1, (const double[]){1}, &from, to);
}

void sph_vector_zero(sph_extent extent, double *values) {
  (void)sph_vector_combine(extent, 0, NULL, NULL, values);
}

typedef struct reduction {
  int64_t size, runs;
  const double *x, *y;
  double *results;
} reduction;

/* Dot products, or peaks if there is no y. */
static void reduce_runs(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const reduction *const job = context;
  const sph_pass_table *const table = passes();
  const int64_t length = sph_ceil_div(job->size, job->runs);
  for (int64_t run = begin; run < end; run++) {
    const int64_t first = sph_imin(run * length, job->size);
    const int64_t size = sph_imin(length, job->size - first);
    job->results[run] = job->y ? table->dot(job->x + first, job->y + first, size)
                               : table->peak(job->x + first, size);
  }
}

double sph_vector_dot(sph_extent extent, const double *x, const double *y) {
  double sums[SHARES];
  reduction job = {extent.size, sph_imin(SHARES, 1 + extent.size / 2048), x, y, sums};
  sph_share(sph_threads_for(extent.threads, extent.size), job.runs, reduce_runs, &job);
  double sum = 0;
  for (int64_t run = 0; run < job.runs; run++)
    sum += sums[run];
  return sph_team_sum(extent.team, sum);
}

void sph_vector_peaks(sph_extent extent, int64_t groups, const double *values, double *peaks) {
  SPH_ASSERT(groups > 0 && extent.size % groups == 0);
  const int threads = sph_threads_for(extent.threads, extent.size);
  if (groups > 1) {
    reduction job = {extent.size, groups, values, NULL, peaks};
    sph_share(threads, groups, reduce_runs, &job);
    sph_team_max_each(extent.team, groups, peaks);
    return;
  }
  double shares[SHARES];
  reduction job = {extent.size, sph_imin(threads, SHARES), values, NULL, shares};
  sph_share(threads, job.runs, reduce_runs, &job);
  peaks[0] = 0;
  for (int64_t run = 0; run < job.runs; run++)
    peaks[0] = sph_max(peaks[0], shares[run]);
  peaks[0] = sph_team_max(extent.team, peaks[0]);
}
