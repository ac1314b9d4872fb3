/* What libFuzzer and the replaying test both call. It aborts if an invariant is broken. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef UNDER_SANITIZER
#include <sanitizer/asan_interface.h>
#define HIDE_FROM_READS(address, size) ASAN_POISON_MEMORY_REGION(address, size)
#else
#define HIDE_FROM_READS(address, size) ((void)0)
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
