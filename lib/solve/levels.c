#include "solve/levels.h"

#include <string.h>

/* The nodes along momentum at one spatial node. */
typedef struct line {
  const sph_operator *op;
  const sph_basis *basis;
  sph_place place;
  int node;
  int64_t modes;
  double inverse_width;
  sph_block matrix;
  double *square;
} line;

static sph_block block_at(const line *l, int q, int r) {
  const int stride = l->op->dg->grid.level_nodes;
  return (sph_block){l->matrix.values +
                         ((l->node + r * stride) * l->matrix.stride + l->node + q * stride) *
                             l->modes,
                     l->matrix.stride};
}

static sph_block clear_square(const line *l) {
  memset(l->square, 0, (size_t)(l->modes * l->modes) * sizeof *l->square);
  return (sph_block){l->square, l->modes};
}

/* Adds factor times the square; with `mirror`, times one minus a sign per column. */
static void add_square(const line *l, double factor, const double *mirror, sph_block block) {
  for (int64_t j = 0; j < l->modes; j++) {
    const double weight = mirror ? factor * (1 - mirror[j]) : factor;
    for (int64_t i = 0; i < l->modes; i++)
      block.values[j * block.stride + i] += weight * l->square[j * l->modes + i];
  }
}

/* Another slab counts as given inflow. */
static sapphire_boundary beyond(const line *l, int side) {
  const sph_grid_axis *const along = &l->op->dg->grid.axes[SPH_P];
  return l->place.slab == (side ? along->cells - 1 : 0) ? along->boundary[side]
                                                        : SAPPHIRE_BOUNDARY_INFLOW;
}

static void add_face(const line *l, int side, bool driven) {
  const sph_operator *const op = l->op;
  const bool drives = driven && op->momentum_flux.flows[side][l->place.slab + side];
  const bool cools = side == SPH_UPPER && op->background.losses.radiates;
  if (beyond(l, side) == SAPPHIRE_BOUNDARY_CONTINUOUS || !(drives || cools))
    return;
  const sph_particle *const face = &op->background.kinematics.faces[l->place.slab + side];
  const sph_block twice_entry = clear_square(l);
  if (drives) {
    sph_add_momentum_modulus(op, l->place, l->node, side, twice_entry);
    sph_add_momentum_speed(op, l->place, l->node, face, side ? -1 : 1, twice_entry);
  }
  if (cools)
    sph_add_radiation_speed(op, l->place, l->node, face, -2, twice_entry);
  const double *const mirror =
      beyond(l, side) == SAPPHIRE_BOUNDARY_REFLECTIVE ? op->plan.mirror[SPH_P] : NULL;
  for (int q = 0; q < l->basis->count; q++)
    for (int r = 0; r < l->basis->count; r++)
      add_square(l, l->inverse_width * l->basis->lift[side][q] * l->basis->trace[side][r] / 2,
                 mirror, block_at(l, q, r));
}

/* The momentum term and radiation reaction, which share the strong form. */
static void add_advection(const line *l, bool driven) {
  const sph_operator *const op = l->op;
  for (int q = 0; q < l->basis->count; q++) {
    const sph_particle *const particle = sph_particle_at(op, l->place.slab, q);
    const sph_block speed = clear_square(l);
    if (driven) {
      sph_add_drive_reaction(op, l->place, l->node, q, block_at(l, q, q));
      sph_add_momentum_speed(op, l->place, l->node, particle, l->inverse_width, speed);
    }
    if (op->background.losses.radiates) {
      sph_add_radiation_reaction(op, l->place, l->node, q, block_at(l, q, q));
      sph_add_radiation_speed(op, l->place, l->node, particle, l->inverse_width, speed);
    }
    for (int r = 0; r < l->basis->count; r++)
      add_square(l, l->basis->slope[q][r], NULL, block_at(l, q, r));
  }
  for (int side = 0; side < 2; side++)
    add_face(l, side, driven);
}

/* The cell's own trace crosses the face if it leaves, or if the boundary sends it back. */
static void add_gain_face(const line *l, int side) {
  const double inward = sph_gain_inward(l->op, l->place, l->node, side);
  const bool mirrors = inward > 0 && beyond(l, side) == SAPPHIRE_BOUNDARY_REFLECTIVE;
  if (inward > 0 && !mirrors && beyond(l, side) != SAPPHIRE_BOUNDARY_CONTINUOUS)
    return;
  const double *const sign = mirrors ? l->op->plan.mirror[SPH_P] : l->op->plan.ones;
  const sph_particle *const particles = sph_particle_at(l->op, l->place.slab, 0);
  for (int q = 0; q < l->basis->count; q++)
    for (int r = 0; r < l->basis->count; r++) {
      const sph_block block = block_at(l, q, r);
      const double rate = inward * l->inverse_width * l->basis->lift[side][q] *
                          l->basis->trace[side][r] * particles[r].shell / particles[q].shell;
      for (int64_t slot = 0; slot < l->modes; slot++)
        block.values[slot * (block.stride + 1)] -= rate * sign[slot];
    }
}

static void add_gain(const line *l) {
  const sph_operator *const op = l->op;
  for (int q = 0; q < l->basis->count; q++)
    for (int r = 0; r < l->basis->count; r++)
      sph_add_diagonal(op,
                       -sph_gain_slope(op, l->place.slab, q, r) *
                           sph_rate_at(op, &op->background.gain, l->place, l->node, r),
                       block_at(l, q, r));
  for (int side = 0; side < 2; side++)
    add_gain_face(l, side);
}

void sph_couple_levels(const sph_operator *op, sph_place place, bool driven, sph_block matrix,
                       double *square) {
  const sph_losses *const losses = &op->background.losses;
  if (!driven && !sph_losses_act(losses))
    return;
  line l = {.op = op,
            .basis = &op->dg->basis,
            .place = place,
            .modes = op->plan.selection.count,
            .inverse_width = op->dg->grid.axes[SPH_P].inverse_width[place.slab],
            .matrix = matrix,
            .square = square};
  for (; l.node < op->dg->grid.level_nodes; l.node++) {
    if (driven || losses->radiates)
      add_advection(&l, driven);
    if (losses->gains)
      add_gain(&l);
  }
}
