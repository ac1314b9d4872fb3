/* Warnings that a result is under-resolved. */
#pragma once

#include "example.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Examines the example's state, and says on standard error what to change. */
void example_warn(const example *e);

#ifdef __cplusplus
}
#endif
