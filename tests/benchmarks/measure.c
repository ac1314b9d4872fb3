#include "measure.h"

#include "base/memory.h"
#include "base/processor.h"
#include "base/vector.h"

#include <omp.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

double seconds_now(void) {
  return omp_get_wtime();
}

double best_time(void (*work)(void *context), void *context, double patience) {
  double best = INFINITY;
  const double start = seconds_now();
  for (int round = 0; round < 3 || seconds_now() - start < patience; round++) {
    const double before = seconds_now();
    work(context);
    best = fmin(best, seconds_now() - before);
  }
  return best;
}

double megabytes_apart(void (*work)(void *result), void *result, size_t size) {
  int ends[2];
  if (fflush(NULL) != 0 || pipe(ends) != 0)
    exit(EXIT_FAILURE);
  const pid_t child = fork();
  if (child == 0) {
    work(result);
    _exit(write(ends[1], result, size) != (ssize_t)size);
  }
  close(ends[1]);
  int status = 1;
  struct rusage usage;
  if (read(ends[0], result, size) != (ssize_t)size || wait4(child, &status, 0, &usage) < 0 ||
      status)
    exit(EXIT_FAILURE);
  close(ends[0]);
  return (double)usage.ru_maxrss * 1024 / 1e6;
}

enum { CHAINS = 12, LINKS = 4000000 };

/* Enough independent multiply-adds to hide their latency. */
#define DEFINE_CHAINS(name, lanes)                                                                 \
  static void name(void *sink) {                                                                   \
    typedef double vector __attribute__((vector_size(8 * (lanes))));                               \
    _Pragma("omp parallel") {                                                                      \
      vector sums[CHAINS];                                                                         \
      for (int c = 0; c < CHAINS; c++)                                                             \
        sums[c] = (vector){0} + (double)c;                                                         \
      for (int link = 0; link < LINKS; link++)                                                     \
        for (int c = 0; c < CHAINS; c++)                                                           \
          sums[c] = sums[c] * 0.999 + 0.5;                                                         \
      for (int i = 0; i < CHAINS * (lanes); i++)                                                   \
        ((volatile double *)sink)[0] = sums[i / (lanes)][i % (lanes)];                             \
    }                                                                                              \
  }

DEFINE_CHAINS(portable_chains, 2)
#if defined(__x86_64__)
__attribute__((target("avx2,fma"))) DEFINE_CHAINS(avx2_chains, 4) __attribute__((target("avx512f")))
DEFINE_CHAINS(avx512_chains, 8)
#else
#define avx2_chains portable_chains
#define avx512_chains portable_chains
#endif

    double peak_flops(void) {
  void (*const chains[])(void *) = {portable_chains, avx2_chains, avx512_chains};
  double sink = 0;
  return 2.0 * CHAINS * LINKS * sph_isa_lanes(sph_best_isa()) * omp_get_max_threads() /
         best_time(chains[sph_best_isa()], &sink, 0.5);
}

typedef struct stream {
  int64_t size;
  double *from, *to;
} stream;

static void copy_stream(void *context) {
  const stream *const s = context;
  (void)sph_vector_copy((sph_extent){.size = s->size}, s->from, s->to);
}

double stream_bandwidth(int64_t size) {
  stream s = {.size = size};
  OK(SPH_ALLOCATE(s.from, size));
  OK(SPH_ALLOCATE(s.to, size));
  sph_vector_zero((sph_extent){.size = size}, s.from);
  const double bandwidth = 16 * (double)size / best_time(copy_stream, &s, 0.3);
  sph_free(s.from);
  sph_free(s.to);
  return bandwidth;
}
