/* The equation's matrices at single points, dense and column-major, for the reference operator and
 * for direct solvers. Each function adds to a block whose columns lie `stride` apart. */
#pragma once

#include "dg/operator.h"

typedef struct sph_block {
  double *values;
  int64_t stride;
} sph_block;

/* A spatial field's value at one of a cell's nodes or face points. */
static inline double sph_value_at(const sph_operator *op, const sph_samples *samples, int component,
                                  sph_place place, int point) {
  return sph_background_values(&op->background, samples, component,
                               place.space_batch)[point * op->dg->grid.lanes + place.lane];
}

/* The same for a field with one component, at one level. */
static inline double sph_rate_at(const sph_operator *op, const sph_samples *samples,
                                 sph_place place, int node, int level) {
  return sph_background_rates(&op->background, samples, place.space_batch, place.slab,
                              level)[node * op->dg->grid.lanes + place.lane];
}

static inline void sph_add_diagonal(const sph_operator *op, double value, sph_block block) {
  for (int64_t slot = 0; slot < op->plan.selection.count; slot++)
    block.values[slot * (block.stride + 1)] += value;
}

/* Whether the momentum term acts anywhere in a cell. */
bool sph_cell_is_driven(const sph_operator *op, sph_place place);

/* Adds factor times the advection matrix along momentum at a spatial node. */
void sph_add_momentum_speed(const sph_operator *op, sph_place place, int node,
                            const sph_particle *particle, double factor, sph_block block);

/* Adds the flux's |beta^p| on a face of the cell. */
void sph_add_momentum_modulus(const sph_operator *op, sph_place place, int node, int side,
                              sph_block block);

/* Adds the part of R that belongs to the momentum term, with the share of the scaling. */
void sph_add_drive_reaction(const sph_operator *op, sph_place place, int node, int level,
                            sph_block block);

/* Adds nu C - omega.Omega, the escape rate and the filter. */
void sph_add_stiff_reaction(const sph_operator *op, sph_place place, int node, int level,
                            sph_block block);

/* Adds factor times the time correction V U_a A^a, if it acts. */
void sph_add_time_correction(const sph_operator *op, sph_place place, int node, int level,
                             double factor, sph_block block);

/* Adds factor times radiation reaction's advection matrix along momentum. */
void sph_add_radiation_speed(const sph_operator *op, sph_place place, int node,
                             const sph_particle *particle, double factor, sph_block block);

/* Adds its part of R, with the share of the scaling. */
void sph_add_radiation_reaction(const sph_operator *op, sph_place place, int node, int level,
                                sph_block block);

/* The speed, along the coordinate, at which the user's gain carries particles into a cell through
 * one face. */
double sph_gain_inward(const sph_operator *op, sph_place place, int node, int side);
