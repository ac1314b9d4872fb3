/* Copy-on-write N_Vectors. ARKODE copies and clears many vectors that it hardly reads; here a copy
 * shares its source's array and a constant has none, so only real arithmetic passes over memory,
 * and only the arrays that are in use at one time are ever touched. */
#pragma once

#include "base/error.h"
#include "base/vector.h"

#include <sundials/sundials_nvector.h>

typedef struct sph_array sph_array;

/* Every vector adds one array to its pool, so no operation can find the pool empty. */
typedef struct sph_pool {
  sph_extent extent;
  SUNContext context;
  sph_array *unused; /* most recently used first */
  N_Vector *spares;  /* for ARKODE to clone */
  int spare_count;
  bool misused; /* ARKODE called an operation that no method here should need */
} sph_pool;

/* A vector of zeros, or NULL. */
N_Vector sph_pool_vector(sph_pool *pool);

/* Makes the vectors that ARKODE will ask for. SUNDIALS 6.4 crashes if a clone fails. */
bool sph_pool_reserve(sph_pool *pool, int clones);

/* Frees the arrays, once all vectors are destroyed. */
void sph_pool_free(sph_pool *pool);

const double *sph_nvector_read(N_Vector vector);

/* An array for the vector alone, with undefined contents. */
double *sph_nvector_overwrite(N_Vector vector);

/* Puts `values` in place of the vector's array, and returns that array. */
double *sph_nvector_exchange(N_Vector vector, double *values);

bool sph_nvector_same(N_Vector a, N_Vector b);

/* False if the arithmetic that made the vector gave NaN or infinity. */
bool sph_nvector_is_finite(N_Vector vector);
