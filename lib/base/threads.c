#include "base/threads.h"

#include "base/numeric.h"
#include "base/subnormal.h"

#include <omp.h>

int sph_threads(int limit) {
  if (omp_get_active_level() >= omp_get_max_active_levels())
    return 1;
  return limit > 0 ? limit : omp_get_max_threads();
}

int sph_threads_for(int limit, int64_t values) {
  const int64_t values_per_thread = 16384; /* fewer take less time than a fork and a join */
  return (int)sph_imax(1, sph_imin(sph_threads(limit), values / values_per_thread));
}

void sph_share_callbacks(int threads, int64_t items, sph_range_fn work, void *context) {
  if (threads <= 1 || items <= 1) {
    work(context, 0, items, 0);
    return;
  }
#pragma omp parallel num_threads(threads)
  {
    const int team = omp_get_num_threads();
    const int thread = omp_get_thread_num();
    work(context, items * thread / team, items * (thread + 1) / team, thread);
  }
}

typedef struct task {
  sph_range_fn work;
  void *context;
} task;

static void run_flushed(void *context, int64_t begin, int64_t end, int thread) {
  const task *const t = context;
  SPH_FLUSH_SUBNORMALS();
  t->work(t->context, begin, end, thread);
}

void sph_share(int threads, int64_t items, sph_range_fn work, void *context) {
  sph_share_callbacks(threads, items, run_flushed, &(task){work, context});
}

void sph_share_uneven(int threads, int64_t items, int64_t chunk, sph_range_fn work, void *context) {
  if (threads <= 1 || items <= chunk) {
    run_flushed(&(task){work, context}, 0, items, 0);
    return;
  }
#pragma omp parallel for num_threads(threads) schedule(dynamic)
  for (int64_t begin = 0; begin < items; begin += chunk)
    run_flushed(&(task){work, context}, begin, sph_imin(begin + chunk, items),
                omp_get_thread_num());
}
