#include "dg/pointwise.h"

static double drive_term(const sph_operator *op, sph_place place, int node, int term) {
  const sph_grid *const grid = &op->dg->grid;
  return sph_drive_at(&op->background.drive, grid, place.space_batch,
                      node)[term * grid->lanes + place.lane];
}

bool sph_cell_is_driven(const sph_operator *op, sph_place place) {
  if (!sph_drive_acts(&op->background.drive, place.space_batch))
    return false;
  for (int node = 0; node < op->dg->grid.level_nodes; node++)
    for (int term = 0; term < SPH_DRIVE_TERMS; term++)
      if (drive_term(op, place, node, term) != 0)
        return true;
  return false;
}

void sph_add_momentum_speed(const sph_operator *op, sph_place place, int node,
                            const sph_particle *particle, double factor, sph_block block) {
  for (int term = 0; term < SPH_DRIVE_TERMS; term++)
    sph_sparse_add_to(&op->plan.angular.matrices[sph_speed_matrix(term)],
                      factor * sph_speed_factor(particle, term, drive_term(op, place, node, term)),
                      block.values, block.stride);
}

static void add_stored(const sph_blocks *blocks, const double *stored, int lanes, sph_block block) {
  for (int b = 0; b < blocks->count; b++) {
    const int *const members = blocks->members + blocks->start[b];
    for (int i = 0; i < sph_block_size(blocks, b); i++)
      for (int j = 0; j < sph_block_size(blocks, b); j++, stored += lanes)
        block.values[members[j] * block.stride + members[i]] += *stored;
  }
}

void sph_add_momentum_modulus(const sph_operator *op, sph_place place, int node, int side,
                              sph_block block) {
  const int lanes = op->dg->grid.lanes;
  const int64_t face = place.slab + side;
  const int64_t point = sph_momentum_point(&op->dg->grid, place.space_batch, face, node);
  const double *const linear = op->momentum_flux.linear + 2 * point * lanes + place.lane;
  sph_add_momentum_speed(op, place, node, &op->background.kinematics.faces[face], linear[0], block);
  for (int slot = 0; slot < op->plan.selection.count; slot++)
    block.values[slot * (block.stride + 1)] += linear[lanes];
  const double *const stored = sph_momentum_matrices(&op->momentum_flux, &op->plan, lanes, point);
  if (stored)
    add_stored(&op->plan.momentum_blocks, stored + place.lane, lanes, block);
}

void sph_add_drive_reaction(const sph_operator *op, sph_place place, int node, int level,
                            sph_block block) {
  const sph_particle *const particle = sph_particle_at(op, place.slab, level);
  for (int term = 0; term < SPH_DRIVE_TERMS; term++)
    sph_sparse_add_to(&op->plan.angular.matrices[sph_reaction_matrix(term)],
                      drive_term(op, place, node, term) /
                          (term < SPH_GRADIENT ? particle->speed : 1),
                      block.values, block.stride);
  sph_add_momentum_speed(op, place, node, particle, -op->dg->scaling / particle->stretch, block);
}

void sph_add_stiff_reaction(const sph_operator *op, sph_place place, int node, int level,
                            sph_block block) {
  const sph_background *const background = &op->background;
  const double gyration = sph_particle_at(op, place.slab, level)->gyration;
  for (int a = 0; a < 3; a++)
    if (sph_samples_has(&background->magnetic, a))
      sph_sparse_add_to(&op->plan.angular.matrices[SPH_ROTATION + a],
                        -gyration * sph_value_at(op, &background->magnetic, a, place, node),
                        block.values, block.stride);
  const double *const rates =
      sph_samples_level(&background->scattering, 0, place.space_batch, place.slab, level);
  for (int slot = 0; rates && slot < op->plan.selection.count; slot++)
    block.values[slot * (block.stride + 1)] +=
        rates[node * op->dg->grid.lanes + place.lane] * op->plan.collision[slot];
}
