/* Checks of the library's own invariants. Whatever a user can get wrong takes SPH_REQUIRE instead.
 */
#pragma once

/* Stops the program if the condition is false, in debug builds and with -Dassertions=enabled. Other
 * builds compile the condition but never evaluate it, so it must have no side effects. */
#if defined(SPH_ASSERTIONS) && !defined(NDEBUG)
#include <assert.h>
#define SPH_ASSERT(condition) assert(condition)
#else
#define SPH_ASSERT(condition) ((void)(0 && (condition)))
#endif
