/* Which modes the data can reach. */
#pragma once

#include "dg/background.h"

/* The angular matrices whose coefficients are not all zero, as bits. */
uint32_t sph_active_matrices(const sph_background *background, const sapphire_dg *dg);

uint32_t sph_active_on_any_rank(sph_team *team, uint32_t active);

/* Whether the source and the inflow lie within the selection. */
bool sph_forcing_is_within(const sph_background *background, const sph_selection *selection);

/* The modes to which the `active` matrices lead from the isotropic mode, the source, the inflow and
 * the two given selections, on any rank. */
sapphire_status sph_reachable_modes(const sph_background *background, const sapphire_dg *dg,
                                    uint32_t active, const sph_selection *const given[2],
                                    sph_selection *reached);
