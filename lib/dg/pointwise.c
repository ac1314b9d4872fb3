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
  sph_add_diagonal(op, linear[lanes], block);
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
  const double scattering = sph_rate_at(op, &background->scattering, place, node, level);
  const double escape = sph_rate_at(op, &background->escape, place, node, level);
  for (int slot = 0; slot < op->plan.selection.count; slot++)
    block.values[slot * (block.stride + 1)] +=
        scattering * op->plan.collision[slot] + escape + op->plan.filter[slot];
}

void sph_add_time_correction(const sph_operator *op, sph_place place, int node, int level,
                             double factor, sph_block block) {
  for (int a = 0; a < 3 && op->background.corrects_time; a++)
    sph_sparse_add_to(&op->plan.angular.matrices[SPH_DIRECTION + a],
                      factor * sph_particle_at(op, place.slab, level)->speed *
                          sph_value_at(op, &op->background.velocity, a, place, node),
                      block.values, block.stride);
}

/* Adds factor B_a B_b times a tensor of matrices, and `trace` times B^2. */
static void add_field_tensor(const sph_operator *op, sph_place place, int node, int first_matrix,
                             double factor, double trace, sph_block block) {
  double field[3];
  for (int a = 0; a < 3; a++)
    field[a] = sph_value_at(op, &op->background.magnetic, a, place, node);
  for (int ab = 0; ab < 9; ab++)
    sph_sparse_add_to(&op->plan.angular.matrices[first_matrix + ab],
                      factor * field[ab / 3] * field[ab % 3], block.values, block.stride);
  sph_add_diagonal(op, trace * sph_dot3(field, field), block);
}

void sph_add_radiation_speed(const sph_operator *op, sph_place place, int node,
                             const sph_particle *particle, double factor, sph_block block) {
  const double speed = factor * particle->stretch * particle->radiation.cooling;
  add_field_tensor(op, place, node, SPH_STRESS, speed, -speed, block);
}

void sph_add_radiation_reaction(const sph_operator *op, sph_place place, int node, int level,
                                sph_block block) {
  const sph_particle *const particle = sph_particle_at(op, place.slab, level);
  const sph_radiation *const r = &particle->radiation;
  add_field_tensor(op, place, node, SPH_SHEAR, -r->turning, 0, block);
  add_field_tensor(op, place, node, SPH_STRESS, r->along, -r->total, block);
  sph_add_radiation_speed(op, place, node, particle, -op->dg->scaling / particle->stretch, block);
}

double sph_gain_inward(const sph_operator *op, sph_place place, int node, int side) {
  return (side ? -1 : 1) * op->background.kinematics.faces[place.slab + side].per_momentum *
         sph_rate_at(op, &op->background.face_gain, place, node, side);
}
