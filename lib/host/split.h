/* The split step, which follows the host's own step at lmax = 1. What the flow does is explicit,
 * and what the particles do by themselves is implicit (host/diffusion.h). The scheme is the
 * L-stable pair (2,2,2) of Ascher, Ruuth and Spiteri, of second order. */
#pragma once

#include "host/diffusion.h"
#include "operator/view.h"

#include <sapphire/integrator.h>

/* Zero-initialise it. */
typedef struct sph_split {
  double slowing; /* the speed of light over its reduced value, or 0 for none; the owner's to set */
  sph_view explicit_part;
  sph_diffusion diffusion;
  sph_buffer vectors, sizes;
  double next_step; /* what error control proposed last, or 0 */
} sph_split;

/* Collective. Advances the integrator's state to `t_end` if the split step suits its problem and
 * its settings, and says in `*taken` whether it did. After a failure the state is at some step's
 * end. */
sapphire_status sph_split_advance(sph_split *split, sapphire_integrator *integrator, double t_end,
                                  bool *taken);
void sph_split_free(sph_split *split);
