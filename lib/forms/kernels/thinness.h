/* The kernel of sph_thinness_update(), as one function per instruction set. */
#pragma once

#include "base/threads.h"
#include "forms/thinness.h"

typedef struct sph_thinness_job {
  sph_thinness *thinness;
  const sph_system *system;
  const sph_reactions *reactions;
  bool any_thick;
  double (*rise_weights)[3]; /* what each point adds to a cell's mean rise along each axis */
} sph_thinness_job;

/* Takes that job and a range of batches. */
SPH_DECLARE_PER_ISA(sph_range_fn, sph_measure_thinness);
