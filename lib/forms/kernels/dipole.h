/* Kernels for the four modes of lmax = 1, or the two that are left when all is symmetric about x,
 * whose angular matrices are known at compile time, so that a line of nodes stays in registers.
 * Each does what the general kernel of its form does, for all levels of a batch. Those that return
 * false have done nothing, and leave the batch to that one. */
#pragma once

#include "forms/kernels/reaction.h"

enum { DIPOLE_MODES = 4, AXIAL_MODES = 2 };

/* The harmonic in slot dipole_slot(a) is dipole_sign(a) sqrt(3) n_a times the isotropic one. */
SPH_INLINE int dipole_slot(int a) {
  return 1 + a;
}

SPH_INLINE double dipole_sign(int a) {
  return a == 0 ? 1 : -1;
}

/* The one entry of A^a, between that slot and slot 0. */
SPH_INLINE double dipole_cosine(int a) {
  return dipole_sign(a) * 0.57735026918962576451;
}

static inline bool sph_is_dipole(const sph_system *system) {
  const sapphire_dg *const dg = system->dg;
  const sph_selection *const selection = &system->plan.selection;
  const bool axial = selection->count == AXIAL_MODES && selection->modes[1] == dipole_slot(0) &&
                     dg->grid.dimensions == 1;
  return dg->lmax == 1 && (axial || selection->count == DIPOLE_MODES) && dg->basis.count >= 2 &&
         dg->basis.count <= 5;
}

/* Expands to `call(N)` with N the constant that equals a dipole's nodes along one axis. */
#define SPH_WITH_DIPOLE_NODES(count, call)                                                         \
  ((count) == 2 ? call(2) : (count) == 3 ? call(3) : (count) == 4 ? call(4) : call(5))

void SPH_ISA(sph_set_dipole_reactions)(const sph_batch *batch, const sph_reactions *reactions);
void SPH_ISA(sph_apply_dipole_inertia)(const sph_batch *batch, const sph_product *inertia,
                                       bool divides);
bool SPH_ISA(sph_add_dipole_streaming)(const sph_batch *batch, const sph_product *product);
bool SPH_ISA(sph_add_dipole_force)(const sph_batch *batch, const sph_product *product);
