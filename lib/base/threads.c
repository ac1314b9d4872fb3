/* Every parallel region of the library starts here. */
#include "base/threads.h"

#include "base/assert.h"
#include "base/backoff.h"
#include "base/numeric.h"
#include "base/subnormal.h"

#include <omp.h>

/* Of the regions that this thread starts. */
static _Thread_local sph_backoff backoff;

int sph_threads(int limit) {
  if (omp_get_active_level() >= omp_get_max_active_levels())
    return 1;
  return limit > 0 ? limit : omp_get_max_threads();
}

int sph_threads_for(int limit, int64_t values) {
  const int64_t values_per_thread = 16384; /* fewer take less time than a fork and a join */
  return (int)sph_imax(1, sph_imin(sph_threads(limit), values / values_per_thread));
}

typedef struct task {
  sph_range_fn work;
  void *context;
  int64_t items;
  int64_t chunk; /* 0 for one share per thread */
  int64_t next;  /* the first item that no thread has taken, if there are chunks */
} task;

/* Does the part of a task that falls to one of `team` threads. None waits for another. */
static void take_part(task *t, int thread, int team) {
  if (t->chunk == 0) {
    t->work(t->context, t->items * thread / team, t->items * (thread + 1) / team, thread);
    return;
  }
  int64_t begin = 0;
  while ((begin = __atomic_fetch_add(&t->next, t->chunk, __ATOMIC_RELAXED)) < t->items)
    t->work(t->context, begin, sph_imin(begin + t->chunk, t->items), thread);
}

static void run(int threads, task *t) {
  SPH_ASSERT(t->items >= 0 && t->chunk >= 0);
  if (threads <= 1 || t->items <= sph_imax(1, t->chunk)) {
    t->work(t->context, 0, t->items, 0);
    return;
  }
  const double start = omp_get_wtime();
  if (sph_backoff_is_paused(&backoff, start)) {
    for (int thread = 0; thread < threads; thread++)
      take_part(t, thread, threads);
    return;
  }
  double busy = 0;
#pragma omp parallel num_threads(threads)
  {
    const double arrival = omp_get_wtime();
    take_part(t, omp_get_thread_num(), omp_get_num_threads());
    const double worked = omp_get_wtime() - arrival;
#pragma omp atomic
    busy += worked;
  }
  sph_backoff_record(&backoff, start, omp_get_wtime(), busy);
}

typedef struct flushed {
  sph_range_fn work;
  void *context;
} flushed;

static void run_flushed(void *context, int64_t begin, int64_t end, int thread) {
  const flushed *const f = context;
  SPH_FLUSH_SUBNORMALS();
  f->work(f->context, begin, end, thread);
}

void sph_share_callbacks(int threads, int64_t items, sph_range_fn work, void *context) {
  run(threads, &(task){.work = work, .context = context, .items = items});
}

void sph_share(int threads, int64_t items, sph_range_fn work, void *context) {
  sph_share_callbacks(threads, items, run_flushed, &(flushed){work, context});
}

void sph_share_uneven(int threads, int64_t items, int64_t chunk, sph_range_fn work, void *context) {
  SPH_ASSERT(chunk > 0);
  flushed f = {work, context};
  run(threads, &(task){.work = run_flushed, .context = &f, .items = items, .chunk = chunk});
}
