/* sph_force() at lmax = 1, for samples at the nodes and without stored matrices. With f' the radial
 * derivative, t = turning f, and S = (c_ab + c_ba + delta_ab c_dd) / 5, the averages over
 * directions give
 *
 *   density:  (c_dd / 3 + c) f_0'                    +  lever v_b (f_b' + 2 t_b) / sqrt(3),
 *   dipole:   S_ab (f_b' - t_b) + c_ab t_b + c f_a'  +  lever v_a f_0' / sqrt(3). */
#include "forms/force_flux.h"
#include "forms/kernels/dipole.h"

enum { TENSOR = 0, VECTOR = 9, SCALAR = 12, COEFFICIENTS };

typedef vec dipole[DIPOLE_MODES];

/* The coefficients at one point, by slot. */
typedef struct force {
  vec stress[DIPOLE_MODES][DIPOLE_MODES]; /* of f'; it does not join the density to the dipole */
  vec shear[DIPOLE_MODES][DIPOLE_MODES];  /* of t */
  dipole push;                            /* the first row of v.A */
} force;

/* What the lines of one batch share. */
typedef struct sweep {
  const vec *planes[COEFFICIENTS];
  sph_outer outer[2];
  sph_radial slab;
  sapphire_flux flux;
  bool mends;
  int64_t stride; /* between nodes */
  int64_t ahead;
} sweep;

SPH_INLINE void find_force(int modes, const sweep *s, int point, force *f) {
  const vec *const *const c = s->planes + TENSOR;
  const vec trace = c[0][point] + c[4][point] + c[8][point];
  const vec scalar = s->planes[SCALAR][point];
  f->stress[0][0] = trace * (1.0 / 3) + scalar;
  SPH_UNROLL
  for (int a = 0; a < modes - 1; a++) {
    f->push[dipole_slot(a)] = dipole_cosine(a) * s->planes[VECTOR + a][point];
    SPH_UNROLL
    for (int b = 0; b < modes - 1; b++) {
      const double sign = dipole_sign(a) * dipole_sign(b);
      const vec pair = c[3 * a + b][point] + c[3 * b + a][point];
      const vec mean = 0.2 * sign * (a == b ? pair + trace : pair);
      f->stress[dipole_slot(a)][dipole_slot(b)] = a == b ? mean + scalar : mean;
      f->shear[dipole_slot(a)][dipole_slot(b)] = sign * c[3 * a + b][point] - mean;
    }
  }
}

SPH_INLINE vec dipole_dot(int modes, const dipole row, const dipole values) {
  vec sum = row[1] * values[1];
  SPH_UNROLL
  for (int slot = 2; slot < modes; slot++)
    sum += row[slot] * values[slot];
  return sum;
}

/* One row of (stretch (c_ab A^a A^b + c) + inertia v.A) times the values. */
SPH_INLINE vec speed_row(int modes, const force *f, double stretch, double inertia, int slot,
                         const dipole values) {
  if (slot == 0)
    return stretch * (f->stress[0][0] * values[0]) + inertia * dipole_dot(modes, f->push, values);
  return stretch * dipole_dot(modes, f->stress[slot], values) +
         f->push[slot] * (inertia * values[0]);
}

SPH_INLINE void find_flux(int nodes, int modes, const sph_basis *basis, const sweep *s,
                          const force *f, sph_modulus modulus, const vec *in, int point, int side,
                          dipole flux) {
  const double *const beyond = outer_line(&s->outer[side], point, point);
  dipole jump;
  SPH_UNROLL
  for (int slot = 0; slot < modes; slot++)
    jump[slot] = weigh_apart(nodes, basis->trace[side], in + slot, s->stride) -
                 outer_vector(nodes, &s->outer[side], beyond, slot);
  SPH_UNROLL
  for (int slot = 0; slot < modes; slot++)
    flux[slot] = 0.5 * modulus.offset * jump[slot] -
                 sph_entering_share(modulus, side) *
                     speed_row(modes, f, s->slab.stretch[side], s->slab.inertia[side], slot, jump);
}

SPH_INLINE void accumulate(int nodes, int modes, const sweep *s, const force *f, dipole fluxes[2],
                           const vec *restrict in, vec *restrict out) {
  const sph_radial *const slab = &s->slab;
  SPH_UNROLL
  for (int q = 0; q < nodes; q++) {
    const vec *const own = in + q * s->stride;
    const double pushed = 2 * slab->lever[q] * slab->turning[q] + (s->mends ? slab->mend[q] : 0);
    dipole slopes;
    SPH_UNROLL
    for (int slot = 0; slot < modes; slot++) {
      slopes[slot] = weigh_apart(nodes, slab->slope + q * nodes, in + slot, s->stride);
      prefetch(own + slot, s->ahead);
    }
    SPH_UNROLL
    for (int slot = 0; slot < modes; slot++)
      out[q * s->stride + slot] += speed_row(modes, f, 1, slab->lever[q], slot, slopes) +
                                   (slot ? slab->turning[q] * dipole_dot(modes, f->shear[slot], own)
                                         : pushed * dipole_dot(modes, f->push, own)) -
                                   slab->lift[q] * fluxes[0][slot] -
                                   slab->lift[nodes + q] * fluxes[1][slot];
  }
}

SPH_INLINE void add_lines(int nodes, int modes, const sph_batch *batch, const sph_product *product,
                          const sweep *restrict s) {
  const sapphire_dg *const dg = batch->system->dg;
  const int points = dg->grid.level_nodes;
  const vec *bounds =
      (const vec *)sph_force_bounds(product, &dg->grid, batch->place.space_batch, 0);
  for (int point = 0; point < points; point++, bounds += SPH_BOUND_PARTS) {
    const vec *const in = batch->in + point * modes;
    force f;
    dipole fluxes[2];
    find_force(modes, s, point, &f);
    SPH_UNROLL
    for (int side = 0; side < 2; side++)
      find_flux(nodes, modes, &dg->basis, s, &f,
                sph_modulus_of(s->flux, bounds, &s->slab, batch->place.slab, side), in, point, side,
                fluxes[side]);
    accumulate(nodes, modes, s, &f, fluxes, in, batch->out + point * modes);
  }
}

bool SPH_ISA(sph_add_dipole_force)(const sph_batch *batch, const sph_product *product) {
  const sph_system *const system = batch->system;
  const int nodes = system->dg->basis.count;
  if (product->axis != SPH_P || product->stored)
    return false;
  if (!sph_force_acts(product, batch->place.space_batch))
    return true;
  sweep s;
  for (int ab = 0; ab < 9; ab++)
    s.planes[TENSOR + ab] = coefficients(batch, product->samples[SPH_TENSOR], ab, 0);
  for (int b = 0; b < 3; b++)
    s.planes[VECTOR + b] = coefficients(batch, product->samples[SPH_VECTOR], b, 0);
  s.planes[SCALAR] = coefficients(batch, product->samples[SPH_SCALAR], 0, 0);
  s.outer[0] = find_outer(batch, SPH_P, SPH_LOWER);
  s.outer[1] = find_outer(batch, SPH_P, SPH_UPPER);
  s.slab = sph_radial_at(&product->tables[SPH_RADIAL], nodes, batch->place.slab);
  s.flux = sph_force_flux(product, system);
  s.ahead = lead_along_p(batch);
  s.mends = sph_force_mends(product, system);
  s.stride = system->dg->grid.level_nodes * batch->modes;
#define ADD_LINES(nodes)                                                                           \
  (batch->modes == AXIAL_MODES ? add_lines(nodes, AXIAL_MODES, batch, product, &s)                 \
                               : add_lines(nodes, DIPOLE_MODES, batch, product, &s))
  SPH_WITH_DIPOLE_NODES(nodes, ADD_LINES);
  return true;
}
