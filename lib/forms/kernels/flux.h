/* The jumps on one line's two faces, and the fluxes of forms/flux.h. Both lie as [slot][side]. */
#pragma once

#include "forms/flux.h"
#include "forms/kernels/batch.h"
#include "forms/streaming.h"
#include "forms/thinness.h"

SPH_INLINE vec inverse_widths(const sph_batch *batch, int axis) {
  const double *const widths = batch->system->dg->grid.axes[axis].inverse_width + batch->cell[axis];
  return axis == SPH_X ? *(const vec *)widths : vec_splat(*widths);
}

/* What the kernel along an axis prefetches in place of the batch's values: the neighbours of a
 * later batch, or along x that batch itself and its results. */
SPH_INLINE void find_later(const sph_batch *batch, int axis, const vec *later[2]) {
  const sph_grid *const grid = &batch->system->dg->grid;
  const int64_t stride =
      batch->lead ? grid->axes[axis].batch_stride * grid->nodes * batch->modes : 0;
  later[0] = batch->lead + (axis == SPH_X ? batch->in : batch->in - stride);
  later[1] = batch->lead + (axis == SPH_X ? batch->out : batch->in + stride);
}

/* Fills in what all points of a level's face share. */
SPH_INLINE void describe_face(const sph_batch *batch, const sph_product *product, int axis,
                              int level, int side, sph_face *face) {
  const sph_system *const system = batch->system;
  const sph_grid *const grid = &system->dg->grid;
  const int64_t lane = axis == SPH_X && side ? last_lane(batch) : 0;
  const bool outer = sph_is_outer_face(grid, axis, side, batch->cell[axis] + lane);
  face->theta = face->diffusion = vec_splat(1);
  if (system->thinness) {
    const double *const own = sph_thinness_at(system->thinness, grid, batch->cell, level, axis);
    const double *const next = own + (2 * side - 1) * system->thinness->strides[axis];
    const int64_t size = system->thinness->size;
    const int64_t slab = grid->axes[SPH_P].nodes * grid->dimensions * SPH_THINNESS_PARTS * size;
    for (int part = 0; part < SPH_THINNESS_PARTS; part++) { /* a vector may span two lines */
      prefetch((const vec *)(own + slab + part * size), side);
      prefetch((const vec *)(next + slab + part * size), 0);
    }
    face->theta = vec_max(*(const vec *)own, *(const vec *)next);
    face->diffusion = vec_max(*(const vec *)(own + size), *(const vec *)(next + size));
  }
  face->outer = (vec_mask){0} - (int64_t)outer;
  if (axis == SPH_X)
    face->outer &= (vec_mask)(vec_lane_numbers() == lane);
  face->kind = system->dg->space_flux;
  face->boundary = outer ? grid->axes[axis].boundary[side] : SAPPHIRE_BOUNDARY_PERIODIC;
  face->transparent = sph_is_transparent(system, axis);
  face->speed = sph_streaming_speed(product, grid, batch->place.slab, level);
  face->fastest = face->speed * system->dg->greatest_cosine;
}

/* One mode's jumps. Along the lanes, all neighbours but two are other lanes. */
SPH_INLINE void find_jumps(int nodes, bool along_lanes, const sph_basis *basis,
                           const sph_outer outer[2], const double *const beyond[2],
                           vec_mask last_cell, int64_t slot, const vec *values, vec *below,
                           vec *above) {
  const vec lower = weigh(nodes, basis->trace[0], values);
  const vec upper = weigh(nodes, basis->trace[1], values);
  if (along_lanes) {
    const vec next = vec_splat(outer_scalar(nodes, &outer[1], beyond[1], slot));
    *below = lower - vec_shift_up(upper, outer_scalar(nodes, &outer[0], beyond[0], slot));
    *above = upper - vec_select(last_cell, next, vec_shift_down(lower));
  } else {
    *below = lower - outer_vector(nodes, &outer[0], beyond[0], slot);
    *above = upper - outer_vector(nodes, &outer[1], beyond[1], slot);
  }
}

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
