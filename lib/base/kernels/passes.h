/* The inner loops of base/vector.h, as one table per instruction set. */
#pragma once

#include "base/processor.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct sph_combination {
  int count;
  const double *factors;
  const double *const *terms;
  double *result;
} sph_combination;

typedef struct sph_pass_table {
  /* Returns whether the results are finite. */
  bool (*combine)(const sph_combination *sum, int64_t begin, int64_t end);
  double (*dot)(const double *x, const double *y, int64_t size);
  double (*peak)(const double *x, int64_t size);
} sph_pass_table;

SPH_DECLARE_PER_ISA(sph_pass_table, sph_passes);
