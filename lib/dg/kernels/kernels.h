/* The vector kernels, as one table per instruction set. */
#pragma once

#include "base/threads.h"
#include "dg/operator.h"

/* The rim is the batches that touch a shared face. */
typedef enum sph_region { SPH_EVERYWHERE, SPH_INTERIOR, SPH_RIM } sph_region;

typedef struct sph_kernel_job {
  const sph_operator *op;
  sph_request request;
  int64_t slab;
  sph_region region;
} sph_kernel_job;

/* Each takes a sph_kernel_job and a range of batches. */
typedef struct sph_kernel_table {
  sph_range_fn apply;
  sph_range_fn add_momentum; /* to the spatial batches of the job's slab, which is all of `out` */
  sph_range_fn relax;        /* solves (shift M - stiff terms) out = shift M in */
} sph_kernel_table;

SPH_DECLARE_PER_ISA(sph_kernel_table, sph_kernels);

/* The vectors of scratch space that a thread needs. The momentum term needs the most. */
static inline int64_t sph_kernel_scratch(const sph_plan *plan, int nodes) {
  return (5 * (int64_t)plan->selection.count + 3 * (int64_t)plan->factors.wide) * (nodes + 2) + 64;
}
