/* Which modes the data can reach. The others are idle, and are never stored. */
#pragma once

#include "space/dg.h"
#include "space/samples.h"

/* The distributions that feed the solution: sources, and the inflow of each face. */
typedef struct sph_forcing {
  int count;
  const sph_samples *samples[4 * SPH_AXES];
} sph_forcing;

bool sph_forcing_is_within(const sph_forcing *forcing, const sph_selection *selection);

/* Collective. The modes to which the `active` matrices lead from the isotropic mode, the forcing
 * and the two given selections, on any rank. */
sapphire_status sph_reachable_modes(const sph_forcing *forcing, const sapphire_dg *dg,
                                    uint32_t active, const sph_selection *const given[2],
                                    sph_selection *reached);
