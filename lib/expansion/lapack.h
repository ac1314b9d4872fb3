/* LAPACKE's declarations, and a check of the LAPACK that the program has in fact loaded. */
#pragma once

#include "base/error.h"

#if __has_include(<lapacke.h>)
#include <lapacke.h>
#else
#include <mkl_lapacke.h>
#endif

/* Call it before any routine of LAPACK. */
sapphire_status sph_lapack_check(void);
