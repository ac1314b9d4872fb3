/* The numerical flux on spatial faces. A cell loses the lift of E (f - h), for its trace f and the
 * outer state h. With u the inward flow and A the inward cosine,
 *
 *   E = upwind (drift + V A)^+  +  streaming V A  +  diagonal  +  penalty e_0 e_0^T,
 *
 * where `upwind` and `streaming` may differ between the rows that a mirror in the face keeps and
 * those that it negates. docs/method.md derives each case and its energy estimate. */
#pragma once

#include "base/simd.h"
#include "space/boundary.h"

#include <float.h>

enum { SPH_EVEN, SPH_ODD };

typedef struct sph_flux {
  vec upwind[2], drift, streaming[2], diagonal, penalty;
} sph_flux;

/* One point of a face in each lane. */
typedef struct sph_face {
  vec inward;
  vec theta;      /* 1 in thin cells, falling to 0 in thick ones */
  vec diffusion;  /* 3 (k + 1)^2 D / (V dx) + |drift| / fastest, at most 1 */
  vec downstream; /* at a shock 1 for the cell behind it and -1 for the one ahead; else 0 */
  vec_mask outer; /* the lanes in which it bounds the mesh */
  sapphire_flux kind;
  sapphire_boundary boundary; /* in those lanes */
  bool transparent;           /* a continuous face may let waves out freely */
  double speed, fastest;      /* V, and V times the greatest cosine */
} sph_face;

/* Local Lax-Friedrichs and HLL draw a straight line through bounds on the waves' speeds. */
SPH_INLINE sph_flux sph_linear_flux(const sph_face *face, vec inward) {
  vec gain = vec_splat(0.5);
  vec offset = (vec_abs(inward) + face->fastest) / 2;
  if (face->kind == SAPPHIRE_FLUX_HLL) {
    const vec entering = vec_max(face->fastest + inward, (vec){0});
    const vec leaving = vec_max(face->fastest - inward, (vec){0});
    gain = entering / vec_max(entering + leaving, vec_splat(DBL_MIN));
    offset = gain * leaving;
  }
  return (sph_flux){.streaming = {gain, gain}, .diagonal = offset + gain * inward};
}

/* Upwinding, blended with a central flux that upwinds the flow alone and damps jumps of the density
 * at the rates of diffusion and drift. A shock takes the even modes from behind it and the odd ones
 * from ahead. */
SPH_INLINE sph_flux sph_blended_flux(const sph_face *face, vec inward, bool linear) {
  const vec_mask shock = (vec_mask)(face->downstream != 0);
  const vec theta = vec_select(shock, (vec){0}, face->theta);
  const vec rest = 1 - theta;
  const sph_flux blended = {
      .upwind = {theta, theta},
      .drift = inward,
      .streaming = {(rest + face->downstream) / 2, (rest - face->downstream) / 2},
      .diagonal = rest * vec_max(inward, (vec){0}),
      .penalty = rest * face->diffusion * (face->fastest / 2)};
  if (!linear)
    return blended;
  const sph_flux plain = sph_linear_flux(face, inward);
  return (sph_flux){.streaming = {vec_select(shock, blended.streaming[0], plain.streaming[0]),
                                  vec_select(shock, blended.streaming[1], plain.streaming[1])},
                    .diagonal = vec_select(shock, blended.diagonal, plain.diagonal),
                    .penalty = blended.penalty};
}

SPH_INLINE bool sph_is_linear(sapphire_flux kind) {
  return kind == SAPPHIRE_FLUX_LAX_FRIEDRICHS || kind == SAPPHIRE_FLUX_HLL;
}

SPH_INLINE sph_flux sph_scaled_flux(sph_flux flux, vec factor) {
  return (sph_flux){{factor * flux.upwind[0], factor * flux.upwind[1]},
                    flux.drift,
                    {factor * flux.streaming[0], factor * flux.streaming[1]},
                    factor * flux.diagonal,
                    factor * flux.penalty};
}

/* The share of a continuous face that takes its outer state from the cell's mean. */
SPH_INLINE vec sph_transparency(const sph_face *face) {
  const bool opens = face->transparent && face->boundary == SAPPHIRE_BOUNDARY_CONTINUOUS;
  return opens ? vec_select(face->outer, face->theta, (vec){0}) : (vec){0};
}

/* Where the outer state is given, the incoming waves must take it at any thickness. A thick cell
 * meets that condition by changing its gradient, rather than its density. */
SPH_INLINE sph_flux sph_given_flux(const sph_face *face, sph_flux flux) {
  const vec impedance = face->theta + (1 - face->theta) * face->diffusion;
  const vec odd = 2 / (1 + impedance);
  const vec_mask outer = face->outer;
  return (sph_flux){{vec_select(outer, impedance * odd, flux.upwind[SPH_EVEN]),
                     vec_select(outer, odd, flux.upwind[SPH_ODD])},
                    vec_select(outer, face->theta * flux.drift, flux.drift),
                    {vec_select(outer, (vec){0}, flux.streaming[0]),
                     vec_select(outer, (vec){0}, flux.streaming[1])},
                    flux.diagonal,
                    vec_select(outer, (vec){0}, flux.penalty)};
}

/* The flux for the outer state of sph_outer_rule_of(). A wall mirrors only the particles' own
 * motion; what the plasma carries through it is left to sph_wall_flux(). */
SPH_INLINE sph_flux sph_face_flux(const sph_face *face) {
  const bool linear = sph_is_linear(face->kind);
  if (sph_is_wall(face->boundary))
    return sph_scaled_flux(
        sph_blended_flux(face, vec_select(face->outer, (vec){0}, face->inward), linear),
        1 - sph_transparency(face));
  const sph_flux flux = sph_blended_flux(face, face->inward, linear);
  return sph_is_given(face->boundary) && !linear ? sph_given_flux(face, flux) : flux;
}

/* A wall's two further fluxes, for the cell's mean: that of its transparent share, which keeps all
 * modes, and that of the plasma that enters, which brings the isotropic one. The first is never
 * linear, since such a flux would feed the mean into the waves that leave, and let them grow. */
SPH_INLINE sph_flux sph_wall_flux(const sph_face *face, int keeps) {
  const vec open = sph_transparency(face);
  if (!sph_is_wall(face->boundary))
    return (sph_flux){.drift = {0}};
  if (keeps == SPH_KEEP_ALL)
    return sph_scaled_flux(sph_blended_flux(face, face->inward, false), open);
  return (sph_flux){
      .diagonal = vec_select(face->outer, (1 - open) * vec_max(face->inward, (vec){0}), (vec){0})};
}

/* Whether any lane has a flux. */
SPH_INLINE bool sph_flux_acts(const sph_flux *flux) {
  return vec_largest(flux->upwind[SPH_ODD] + flux->streaming[0] + flux->diagonal) > 0;
}
