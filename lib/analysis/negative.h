/* How far f falls below zero at the nodes, relative to its envelope. */
#pragma once

#include "analysis/cell.h"

typedef struct sph_negative {
  sph_worst mean, any_direction;
} sph_negative;

/* Collective. */
sapphire_status sph_negative_find(const sapphire_state *state, const double *envelope,
                                  sph_negative *negative);
