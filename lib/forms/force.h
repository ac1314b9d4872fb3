/* Advection in momentum by a force that depends on the direction n of motion. */
#pragma once

#include "forms/form.h"

/* With R_b = n_b (push p d/dp + along) - turning (n x Omega)_b, the rate of f gains
 *
 *   c_ab n_a R_b f  +  (lever / p) v_b R_b f  +  c n_b R_b f.
 *
 * `push` must be positive; a factor that is NULL is zero. The product is upwinded as a whole. In
 * the conservative form the vector's row with l = 0 becomes a divergence, unless the flow is fast.
 */
typedef struct sph_force_spec {
  const sph_samples *tensor, *vector, *scalar; /* c_ab as [3 a + b], v_b and c */
  sph_factor_fn push, along, turning, lever;
  /* SPH_P if the samples are at the nodes. Else they are on the faces along that axis, where they
   * are the strength of a delta function, over the cell's width. */
  int axis;
  sapphire_flux flux; /* SAPPHIRE_FLUX_AUTO avoids eigenproblems under SPH_FACT_CHANGING_FORCE */
} sph_force_spec;

sph_product sph_force(sph_force_spec spec);
