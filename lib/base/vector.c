#include "base/vector.h"

#include "base/numeric.h"
#include "base/threads.h"

#include <string.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

enum { STRIP = 32, SHARES = 64 };

typedef struct combination {
  int64_t size;
  int count;
  const double *factors;
  const double *const *terms;
  double *result;
  bool overflowed;
} combination;

/* A strip's sums stay in registers, so each array is passed over once. `poison` turns NaN where a
 * result is not finite. */
static inline __attribute__((always_inline)) void
combine_strip(const combination *job, int64_t first, int length, double poison[STRIP]) {
  double sum[STRIP] = {0};
  for (int term = 0; term < job->count; term++) {
    const double factor = job->factors[term];
    const double *const values = job->terms[term] + first;
    for (int i = 0; i < length; i++)
      sum[i] += factor * values[i];
  }
  double *const result = job->result + first;
  for (int i = 0; i < length; i++) {
    result[i] = sum[i];
    poison[i] += 0 * sum[i];
  }
}

WIDEST_VECTORS static void combine_strips(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  combination *const shared = context;
  const combination job = {shared->size,  shared->count,  shared->factors,
                           shared->terms, shared->result, false};
  double poison[STRIP] = {0};
  const int64_t whole = sph_imin(end, job.size / STRIP);
  for (int64_t strip = begin; strip < whole; strip++)
    combine_strip(&job, strip * STRIP, STRIP, poison);
  if (begin < end && whole < end)
    combine_strip(&job, whole * STRIP, (int)(job.size % STRIP), poison);
  for (int i = 0; i < STRIP; i++)
    if (isnan(poison[i]))
      __atomic_store_n(&shared->overflowed, true, __ATOMIC_RELAXED);
}

bool sph_vector_combine(sph_extent extent, int count, const double *factors,
                        const double *const *terms, double *result) {
  combination job = {extent.size, count, factors, terms, result, false};
  sph_share(sph_threads_for(extent.threads, extent.size), sph_ceil_div(extent.size, STRIP),
            combine_strips, &job);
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

WIDEST_VECTORS static void dot_runs(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const reduction *const job = context;
  for (int64_t run = begin; run < end; run++) {
    const int64_t last = job->size * (run + 1) / job->runs;
    double sums[STRIP] = {0};
    int64_t first = job->size * run / job->runs;
    for (; first + STRIP <= last; first += STRIP)
      for (int i = 0; i < STRIP; i++)
        sums[i] += job->x[first + i] * job->y[first + i];
    double sum = 0;
    for (; first < last; first++)
      sum += job->x[first] * job->y[first];
    for (int i = 0; i < STRIP; i++)
      sum += sums[i];
    job->results[run] = sum;
  }
}

double sph_vector_dot(sph_extent extent, const double *x, const double *y) {
  double sums[SHARES];
  reduction job = {extent.size, sph_imin(SHARES, 1 + extent.size / 2048), x, y, sums};
  sph_share(sph_threads_for(extent.threads, extent.size), job.runs, dot_runs, &job);
  double sum = 0;
  for (int64_t run = 0; run < job.runs; run++)
    sum += sums[run];
  return sum;
}

/* Magnitudes order like their bit patterns, and NaN comes after infinity. */
WIDEST_VECTORS static void peak_runs(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const reduction *const job = context;
  for (int64_t run = begin; run < end; run++) {
    const int64_t last = job->size * (run + 1) / job->runs;
    int64_t highest = 0;
    for (int64_t i = job->size * run / job->runs; i < last; i++) {
      int64_t bits = 0;
      memcpy(&bits, &job->x[i], sizeof bits);
      highest = sph_imax(highest, bits & INT64_MAX);
    }
    double peak = 0;
    memcpy(&peak, &highest, sizeof peak);
    job->results[run] = isnan(peak) ? INFINITY : peak;
  }
}

void sph_vector_peaks(sph_extent extent, int64_t groups, const double *values, double *peaks) {
  const int threads = sph_threads_for(extent.threads, extent.size);
  if (groups > 1) {
    reduction job = {extent.size, groups, values, NULL, peaks};
    sph_share(threads, groups, peak_runs, &job);
    return;
  }
  double shares[SHARES];
  reduction job = {extent.size, sph_imin(threads, SHARES), values, NULL, shares};
  sph_share(threads, job.runs, peak_runs, &job);
  peaks[0] = 0;
  for (int64_t run = 0; run < job.runs; run++)
    peaks[0] = sph_max(peaks[0], shares[run]);
}
