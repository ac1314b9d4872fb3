/* Maps pages ahead of their use, by Linux's madvise(). */
#include "base/pages.h"

#include <stddef.h>
#include <sys/mman.h>

enum { PAGE = 4096, HUGE_PAGE = 2 << 20 };

/* In a virtual machine, a page that is read first would fault again when it is written. */
static void map_range(char *first, size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  (void)madvise(first, bytes, MADV_POPULATE_WRITE);
#endif
  for (size_t at = 0; at < bytes; at += PAGE)
    ((volatile char *)first)[at] = 0;
}

/* Of a large array only the ends are taken, since huge pages cover the rest. */
void sph_map_pages(double *values, int64_t count) {
  const size_t bytes = (size_t)count * sizeof *values;
  if (!values || bytes < 16 * (size_t)PAGE)
    return;
  char *const first = (char *)values + -(uintptr_t)values % PAGE;
  char *const last = (char *)(values + count) - (uintptr_t)(values + count) % PAGE;
  if (bytes < 2 * (size_t)HUGE_PAGE) {
    map_range(first, (size_t)(last - first));
    return;
  }
  map_range(first, -(uintptr_t)first % HUGE_PAGE);
  map_range(last - (uintptr_t)last % HUGE_PAGE, (uintptr_t)last % HUGE_PAGE);
}
