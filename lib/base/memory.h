/* Checked allocation, checked sizes and reference counts. */
#pragma once

#include "base/assert.h"
#include "base/error.h"

/* Zeroed memory aligned to a cache line. One line past its end is readable, so vector loads may
 * run over. Returns NULL and sets the message on failure. Untouched pages cost nothing. */
void *sph_allocate(int64_t count, size_t size);
void sph_free(void *pointer);

#define SPH_ALLOCATE(pointer, count)                                                               \
  (((pointer) = sph_allocate((count), sizeof *(pointer))) ? SAPPHIRE_OK : SAPPHIRE_ERROR_MEMORY)

/* Replaces an array by a zeroed one; after a failure the pointer is NULL. */
#define SPH_RENEW(pointer, count) (sph_free(pointer), SPH_ALLOCATE(pointer, count))

void sph_free_scoped(void *address_of_pointer);

/* Marks a local pointer that is freed on every way out of its block. */
#define SPH_SCOPED __attribute__((cleanup(sph_free_scoped)))

/* Memory that grows on demand and keeps its contents. Zero-initialise it. `data` is NULL exactly
 * when `bytes` is 0. */
typedef struct sph_buffer {
  void *data;
  int64_t bytes;
} sph_buffer;

sapphire_status sph_buffer_grow(sph_buffer *buffer, int64_t bytes);
void sph_buffer_free(sph_buffer *buffer);

static inline sapphire_status sph_buffer_reserve(sph_buffer *buffer, int64_t count, size_t size) {
  const int64_t bytes = count * (int64_t)size;
  return buffer->data && bytes <= buffer->bytes ? SAPPHIRE_OK : sph_buffer_grow(buffer, bytes);
}

/* The number of owners of a handle beyond its creator. It is negative only during destruction. */
typedef struct sph_references {
  int extra;
} sph_references;

static inline void sph_retain(sph_references *references) {
  __atomic_add_fetch(&references->extra, 1, __ATOMIC_RELAXED);
}

/* True when the last owner has gone. */
static inline bool sph_release(sph_references *references) {
  const int extra = __atomic_sub_fetch(&references->extra, 1, __ATOMIC_ACQ_REL);
  SPH_ASSERT(extra >= -1);
  return extra < 0;
}
