/* The outer states that are stored: the inflow, and the traces that ranks send each other. */
#pragma once

#include "space/dg.h"

/* Arrays lie as [batch][line][slot][lane] of the face, with one lane on an x face. Each exists
 * exactly where the face needs it, from sph_halo_create() on. Zero-initialise it. */
typedef struct sph_halo {
  const sapphire_dg *dg;
  int modes;
  double *ghosts[SPH_AXES][2]; /* of inflow and shared faces */
  double *traces[SPH_P][2];    /* what is sent through shared faces */
} sph_halo;

sapphire_status sph_halo_create(const sapphire_dg *dg, int modes, sph_halo *halo);
void sph_halo_free(sph_halo *halo);

/* Starts to exchange the traces of `in` with the neighbouring ranks; sph_team_wait() ends it. */
sapphire_status sph_halo_begin(const sph_halo *halo, const double *in);

static inline int sph_face_lanes(const sph_grid *grid, int axis) {
  return axis == SPH_X ? 1 : grid->lanes;
}

/* The ghosts of a batch's first line. */
static inline const double *sph_batch_ghosts(const sph_halo *halo, int axis, int side,
                                             int64_t batch) {
  const sph_grid *const grid = &halo->dg->grid;
  return halo->ghosts[axis][side] + sph_face_batch(grid, axis, batch) *
                                        (grid->nodes / grid->axes[axis].nodes) * halo->modes *
                                        sph_face_lanes(grid, axis);
}

/* The ghost of one cell's line and slot. */
static inline double sph_ghost_at(const sph_halo *halo, int axis, int side, sph_place place,
                                  int line, int64_t slot) {
  const sph_grid *const grid = &halo->dg->grid;
  const int lanes = sph_face_lanes(grid, axis);
  const int64_t batch = place.slab * grid->slab_batches + place.space_batch;
  return sph_batch_ghosts(halo, axis, side,
                          batch)[((int64_t)line * halo->modes + slot) * lanes + place.lane % lanes];
}
