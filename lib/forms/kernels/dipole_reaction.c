/* The reactions and the inertia at lmax = 1. */
#include "forms/kernels/dipole.h"

/* On the dipole f_a n_a, the matrices w_a Omega^a act as the cross product with -w. */
SPH_INLINE void set_node(int modes, const vec decay[2], const vec turn[3], const vec *restrict in,
                         vec *restrict out) {
  out[0] = -decay[0] * in[0];
  if (modes == AXIAL_MODES) {
    out[1] = -decay[1] * in[1];
    return;
  }
  SPH_UNROLL
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    out[dipole_slot(a)] = dipole_sign(a) * dipole_sign(c) * turn[b] * in[dipole_slot(c)] -
                          dipole_sign(a) * dipole_sign(b) * turn[c] * in[dipole_slot(b)] -
                          decay[1] * in[dipole_slot(a)];
  }
}

SPH_INLINE void set_reactions(int modes, const sph_batch *batch, const sph_reactions *reactions) {
  const sph_grid *const grid = &batch->system->dg->grid;
  const int level_nodes = grid->level_nodes;
  const sph_product *const rotation =
      modes == DIPOLE_MODES && (batch->parts & SPH_STIFF) ? reactions->rotation : NULL;
  const vec *field[3];
  for (int a = 0; a < 3; a++)
    field[a] = coefficients(batch, rotation ? rotation->samples[0] : NULL, a, 0);
  const vec *in = batch->in;
  vec *out = batch->out;
  for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
    sph_level_reactions r;
    find_decays(batch, reactions, level, &r);
    const double turn = rotation ? sph_level_factor(rotation, grid, batch->place.slab, level) : 0;
    for (int node = 0; node < level_nodes; node++, in += modes, out += modes) {
      const vec decay[2] = {batch->shift + decay_rate(&r, 0, node),
                            batch->shift + decay_rate(&r, 1, node)};
      prefetch_decays(&r, node);
      vec turning[3];
      SPH_UNROLL
      for (int a = 0; a < modes - 1; a++)
        turning[a] = turn * coefficient_at(field[a], node, level_nodes);
      set_node(modes, decay, turning, in, out);
    }
  }
}

void SPH_ISA(sph_set_dipole_reactions)(const sph_batch *batch, const sph_reactions *reactions) {
  if (batch->modes == AXIAL_MODES)
    set_reactions(AXIAL_MODES, batch, reactions);
  else
    set_reactions(DIPOLE_MODES, batch, reactions);
}

/* M has ones on its diagonal, and `drift` in the rest of its first row and column. */
SPH_INLINE void finish_node(int modes, const vec drift[3], double shift, bool divides,
                            const vec *restrict in, vec *restrict out) {
  vec density = out[0];
  vec dipole[3];
  SPH_UNROLL
  for (int a = 0; a < modes - 1; a++) {
    dipole[a] = out[dipole_slot(a)] - shift * drift[a] * in[0];
    density -= shift * drift[a] * in[dipole_slot(a)];
  }
  if (divides) {
    vec determinant = vec_splat(1);
    SPH_UNROLL
    for (int a = 0; a < modes - 1; a++) {
      density -= drift[a] * dipole[a];
      determinant -= drift[a] * drift[a];
    }
    density /= determinant;
  }
  out[0] = density;
  SPH_UNROLL
  for (int a = 0; a < modes - 1; a++)
    out[dipole_slot(a)] = divides ? dipole[a] - drift[a] * density : dipole[a];
}

SPH_INLINE void apply_inertia(int modes, const sph_batch *batch, const sph_product *inertia,
                              bool divides) {
  const sph_grid *const grid = &batch->system->dg->grid;
  const int level_nodes = grid->level_nodes;
  const double shift = batch->shift;
  const vec *flow[3];
  for (int a = 0; a < modes - 1; a++)
    flow[a] = coefficients(batch, inertia->samples[0], a, 0);
  const vec *in = batch->in;
  vec *out = batch->out;
  for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
    const double factor = sph_level_factor(inertia, grid, batch->place.slab, level);
    for (int node = 0; node < level_nodes; node++, in += modes, out += modes) {
      vec drift[3];
      SPH_UNROLL
      for (int a = 0; a < modes - 1; a++)
        drift[a] = factor * dipole_cosine(a) * flow[a][node];
      finish_node(modes, drift, shift, divides, in, out);
    }
  }
}

void SPH_ISA(sph_apply_dipole_inertia)(const sph_batch *batch, const sph_product *inertia,
                                       bool divides) {
  if (batch->modes == AXIAL_MODES)
    apply_inertia(AXIAL_MODES, batch, inertia, divides);
  else
    apply_inertia(DIPOLE_MODES, batch, inertia, divides);
}
