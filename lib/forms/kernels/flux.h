/* The fluxes of forms/flux.h on one line's two faces. Jumps and fluxes lie as [slot][side]. */
#pragma once

#include "forms/flux.h"
#include "forms/kernels/batch.h"

typedef struct sph_line_faces {
  const sph_plan *plan;
  int axis;
  double speed;
  double drift;  /* at least the largest inward flow in any lane */
  vec inward[2]; /* the flow into the cell, for plain upwinding */
} sph_line_faces;

void SPH_ISA(sph_upwind)(const sph_line_faces *faces, const vec *jumps, vec *fluxes);

/* `upwinds` may be false if neither side has an upwind part. */
void SPH_ISA(sph_apply_flux)(sph_line_faces *faces, const sph_flux flux[2], bool upwinds,
                             const vec *jumps, vec *fluxes);
