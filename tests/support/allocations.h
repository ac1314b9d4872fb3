/* Counts the process's allocations, those of SUNDIALS and OpenMP included. Under a sanitizer, which
 * has its own malloc, it counts through the sanitizer's hook. */
#pragma once

#include <stdint.h>

int64_t allocations_so_far(void);
