/* The size against which errors are judged at each momentum. */
#pragma once

#include "analysis/cell.h"

/* Collective. One positive size of the stored unknown per momentum cell, in a new array for the
 * caller to free. It follows spectra as steep as p^-index, and at least p^-10. `*empty` says
 * whether the state is zero everywhere. */
sapphire_status sph_envelope_create(const sapphire_state *state, double index, double **envelope,
                                    bool *empty);
