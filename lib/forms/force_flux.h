/* The flux of a force on the faces along p. It lets (|beta| + beta) / 2 in through a lower face and
 * (|beta| - beta) / 2 through an upper one. |beta| is a straight line through bounds on beta's
 * eigenvalues, or a stored matrix where upwinding meets eigenvalues of both signs. */
#pragma once

#include "base/simd.h"
#include "forms/radial.h"

#include <float.h>

/* A force's samples and tables. */
enum { SPH_TENSOR, SPH_VECTOR, SPH_SCALAR };
enum {
  SPH_RADIAL,
  SPH_BOUND_WEIGHTS,
  SPH_BOUNDS,
  SPH_ACTS,
  SPH_MATRIX_ENDS,
  SPH_MATRICES,
  SPH_EIGEN_ROOM
};

/* The table of bounds lies as [space batch][point][these][lane]. */
enum {
  SPH_LEAST, /* eigenvalue of -(c_ab A^a A^b + c) */
  SPH_GREATEST,
  SPH_VECTOR_SIZE, /* the greatest of v.A */
  SPH_TENSOR_SIZE, /* the norm of c_ab, plus |c| */
  SPH_MIXED_FACES, /* under upwinding, how many of the lowest faces may have stored matrices */
  SPH_BOUND_PARTS
};

static inline int sph_force_points(const sph_product *product, const sph_grid *grid) {
  return product->axis == SPH_P ? grid->level_nodes : 2 * sph_level_lines(grid);
}

static inline double *sph_force_bounds(const sph_product *product, const sph_grid *grid,
                                       int64_t space_batch, int point) {
  return (double *)product->tables[SPH_BOUNDS].data +
         (space_batch * sph_force_points(product, grid) + point) * SPH_BOUND_PARTS * grid->lanes;
}

static inline bool sph_force_acts(const sph_product *product, int64_t space_batch) {
  return ((const bool *)product->tables[SPH_ACTS].data)[space_batch];
}

/* Never SAPPHIRE_FLUX_AUTO. */
static inline sapphire_flux sph_force_flux(const sph_product *product, const sph_system *system) {
  if (product->flux != SAPPHIRE_FLUX_AUTO)
    return product->flux;
  return sph_system_has(system, SPH_FACT_CHANGING_FORCE) ? SAPPHIRE_FLUX_HLL : SAPPHIRE_FLUX_UPWIND;
}

static inline bool sph_force_mends(const sph_product *product, const sph_system *system) {
  return product->samples[SPH_VECTOR] && sph_dg_conserves(system->dg) &&
         !sph_system_has(system, SPH_FACT_FAST_FLOW);
}

/* |beta| = slope beta + offset, plus the stored matrix in the lanes that are `mixed`. */
typedef struct sph_modulus {
  vec slope, offset;
  vec_mask mixed;
} sph_modulus;

/* `stretch` and `inertia` are those of sph_radial on the face with the number `face`. */
SPH_INLINE sph_modulus sph_modulus_on(sapphire_flux flux, const vec bounds[SPH_BOUND_PARTS],
                                      vec stretch, vec inertia, vec face) {
  const vec zero = {0};
  const vec push = inertia * bounds[SPH_VECTOR_SIZE];
  const vec up = vec_max(stretch * bounds[SPH_GREATEST] + push, zero);
  const vec down = vec_max(push - stretch * bounds[SPH_LEAST], zero);
  if (flux == SAPPHIRE_FLUX_LAX_FRIEDRICHS)
    return (sph_modulus){.offset = vec_max(up, down)};
  const vec_mask straddles = (vec_mask)(up > 0) & (vec_mask)(down > 0);
  const vec sign = vec_select((vec_mask)(bounds[SPH_LEAST] + bounds[SPH_GREATEST] > 0),
                              vec_splat(1), vec_splat(-1));
  if (flux == SAPPHIRE_FLUX_UPWIND) {
    const vec_mask mixed = straddles & (vec_mask)(bounds[SPH_MIXED_FACES] > face);
    return (sph_modulus){vec_select(mixed, zero, sign), zero, mixed};
  }
  const vec scale = 1 / vec_max(up + down, vec_splat(DBL_MIN));
  return (sph_modulus){.slope = vec_select(straddles, (up - down) * scale, sign),
                       .offset = 2 * up * down * scale};
}

SPH_INLINE sph_modulus sph_modulus_of(sapphire_flux flux, const vec bounds[SPH_BOUND_PARTS],
                                      const sph_radial *radial, int64_t slab, int side) {
  return sph_modulus_on(flux, bounds, vec_splat(radial->stretch[side]),
                        vec_splat(radial->inertia[side]), vec_splat((double)(slab + side)));
}

/* The multiple of beta in what enters through a side. */
SPH_INLINE vec sph_entering_share(sph_modulus modulus, int side) {
  return 0.5 * (modulus.slope + (side ? -1 : 1));
}

/* One lane's, in all lanes. */
static inline sph_modulus sph_modulus_at(const sph_product *product, const sph_system *system,
                                         sph_place place, int point, int side) {
  const sph_grid *const grid = &system->dg->grid;
  const double *const table = sph_force_bounds(product, grid, place.space_batch, point);
  const sph_radial radial =
      sph_radial_at(&product->tables[SPH_RADIAL], grid->axes[SPH_P].nodes, place.slab);
  vec bounds[SPH_BOUND_PARTS];
  for (int part = 0; part < SPH_BOUND_PARTS; part++)
    bounds[part] = vec_splat(table[part * grid->lanes + place.lane]);
  return sph_modulus_of(sph_force_flux(product, system), bounds, &radial, place.slab, side);
}

/* The numbers that one point's matrices take, as [block][row][column][lane]. */
static inline int64_t sph_stored_size(const sph_system *system) {
  const sph_blocks *const blocks = &system->plan.momentum_blocks;
  return blocks->square[blocks->count] * system->dg->grid.lanes;
}

static inline int64_t *sph_stored_end(const sph_product *product, const sph_grid *grid,
                                      int64_t space_batch, int64_t face, int point) {
  return (int64_t *)product->tables[SPH_MATRIX_ENDS].data +
         (space_batch * (grid->axes[SPH_P].cells + 1) + face) * sph_force_points(product, grid) +
         point;
}

/* NULL if the point has none. Lanes that are not mixed hold zeros. */
static inline double *sph_stored_modulus(const sph_product *product, const sph_system *system,
                                         int64_t space_batch, int64_t face, int point) {
  const int64_t end =
      product->stored ? *sph_stored_end(product, &system->dg->grid, space_batch, face, point) : 0;
  return end ? (double *)product->tables[SPH_MATRICES].data + end - sph_stored_size(system) : NULL;
}

/* The operations `follow`, `prepare` and `find_crossings` of a force. */
sapphire_status sph_force_bound_speeds(sph_product *product, const sph_system *system);
sapphire_status sph_force_store_moduli(sph_product *product, const sph_system *system);
void sph_force_find_crossings(const sph_product *product, const sph_system *system,
                              bool *const crossings[2]);

/* A force's coefficients in one lane of one point. */
typedef struct sph_force_values {
  double tensor[9], vector[3], scalar;
} sph_force_values;

sph_force_values sph_force_values_at(const sph_product *product, const sph_grid *grid,
                                     sph_place place, int point);
