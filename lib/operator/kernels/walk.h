/* The walk over batches that calls the forms' kernels, as one table per instruction set. */
#pragma once

#include "base/threads.h"
#include "operator/request.h"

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
  sph_range_fn relax;        /* solves (shift M - stiff products) out = shift M in */
  /* Without space these two replace `apply`. The first takes groups of as many slabs as it has
   * lanes, whatever the grid has, and the second adds what that leaves out. */
  sph_range_fn begin_slabs, finish_slabs;
} sph_kernel_table;

SPH_DECLARE_PER_ISA(sph_kernel_table, sph_kernels);
