/* The energy that the particles give the gas over a step, taken from the discrete equation itself.
 *
 * Its rate is X = -U.grad P - (I + (E + P) div U + escape), where I is the rate at which the
 * inertial force changes E, and the escape is what that force carries through the ends of the
 * momentum axis. In a slow flow the bracket is small, and the rest is the work U.F. */
#pragma once

#include "analysis/moments.h"
#include "operator/view.h"

/* Zero-initialise it. The planes hold one number for each node in space. */
typedef struct sph_exchange {
  sph_view view;
  sph_buffer rates;    /* of the state */
  sph_buffer weights;  /* along p */
  sph_buffer given;    /* a plane: the energy of the latest step */
  sph_buffer power[2]; /* planes: X as it was last found, and room for the next */
  /* As last found, over the whole mesh. The other power is that of sources, losses and faces. */
  double time, energy, other_power;
} sph_exchange;

/* Finds the rates at the state's time, and after a step the energy given since the last call.
 * Collective. A failure changes nothing. */
sapphire_status sph_exchange_find(sph_exchange *exchange, sapphire_ode *ode,
                                  const sapphire_state *state, bool stepped);
void sph_exchange_free(sph_exchange *exchange);

static inline double sph_exchange_at(const sph_exchange *exchange, const sph_grid *grid,
                                     const int64_t cell[SPH_AXES], int node) {
  const sph_place place = sph_grid_place(grid, cell);
  const double *const given = exchange->given.data;
  return given[(place.space_batch * grid->level_nodes + node) * grid->lanes + place.lane];
}
