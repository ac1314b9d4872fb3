/* Keeps the thinness of the cells up to date with the reactions. */
#pragma once

#include "forms/thinness.h"

/* Collective. */
sapphire_status sph_thinness_update(sph_thinness *thinness, const sph_system *system,
                                    const sph_reactions *reactions);
void sph_thinness_free(sph_thinness *thinness);
