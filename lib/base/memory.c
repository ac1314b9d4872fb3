/* Aligned blocks on top of calloc. The byte before a block says how far it was shifted. */
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { LINE = 64, PAGE = 4096, HUGE_PAGE = 2 << 20 };

/* Large arrays are swept again and again; huge pages spare most faults and TLB misses. */
static void ask_for_huge_pages(char *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes >= 2 * (size_t)HUGE_PAGE) {
    const size_t skip = PAGE - (uintptr_t)block % PAGE;
    (void)madvise(block + skip, bytes - skip - PAGE, MADV_HUGEPAGE);
  }
#else
  (void)block;
  (void)bytes;
#endif
}

void *sph_allocate(int64_t count, size_t size) {
  int64_t bytes = 0;
  const bool fits =
      count >= 0 && !__builtin_mul_overflow(count, (int64_t)size, &bytes) && bytes < INT64_MAX / 2;
  char *const block = fits ? calloc((size_t)bytes + 2 * (size_t)LINE, 1) : NULL;
  if (!block) {
    sph_set_message("out of memory for %" PRId64 " items of %zu bytes; use fewer cells, a lower "
                    "degree or a lower lmax",
                    count, size);
    return NULL;
  }
  ask_for_huge_pages(block, (size_t)bytes);
  const size_t shift = LINE - (uintptr_t)block % LINE;
  block[shift - 1] = (char)shift;
  return block + shift;
}

void sph_free(void *pointer) {
  char *const aligned = pointer;
  if (!aligned)
    return;
  SPH_ASSERT((uintptr_t)aligned % LINE == 0 && aligned[-1] > 0 && aligned[-1] <= LINE);
  free(aligned - aligned[-1]);
}

void sph_free_scoped(void *address_of_pointer) {
  void *pointer = NULL;
  memcpy(&pointer, address_of_pointer, sizeof pointer);
  sph_free(pointer);
}

sapphire_status sph_buffer_grow(sph_buffer *buffer, int64_t bytes) {
  SPH_ASSERT(!buffer->data == (buffer->bytes == 0));
  const int64_t roomy = buffer->bytes + buffer->bytes / 2;
  const int64_t padded = bytes + bytes / 8 + 256; /* most later needs differ by little */
  const int64_t capacity = padded > roomy ? padded : roomy;
  char *data = NULL;
  SPH_TRY(SPH_ALLOCATE(data, capacity));
  if (buffer->data)
    memcpy(data, buffer->data, (size_t)buffer->bytes);
  sph_free(buffer->data);
  *buffer = (sph_buffer){data, capacity};
  return SAPPHIRE_OK;
}

void sph_buffer_free(sph_buffer *buffer) {
  sph_free(buffer->data);
  *buffer = (sph_buffer){0};
}
