#include "allocations.h"

#include <stddef.h>

static int64_t allocations;

static void count_one(void) {
  __atomic_add_fetch(&allocations, 1, __ATOMIC_RELAXED);
}

int64_t allocations_so_far(void) {
  return __atomic_load_n(&allocations, __ATOMIC_RELAXED);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): these names are the C library's and the sanitizer's */
#if defined(UNDER_SANITIZER)
void __sanitizer_malloc_hook(const volatile void *pointer, size_t size) {
  count_one();
}
#else
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *pointer, size_t size);

void *malloc(size_t size) {
  count_one();
  return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
  count_one();
  return __libc_calloc(count, size);
}

void *realloc(void *pointer, size_t size) {
  count_one();
  return __libc_realloc(pointer, size);
}
#endif
/* NOLINTEND(bugprone-reserved-identifier) */
