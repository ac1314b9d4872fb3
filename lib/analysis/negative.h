/* How far f falls below zero at the nodes, relative to its envelope. */
#pragma once

#include "analysis/breaks.h"

typedef struct sph_negative {
  sph_worst mean, any_direction;
} sph_negative;

/* Collective. It leaves out the momentum cells that hold the injection's pin. */
sapphire_status sph_negative_find(const sapphire_state *state, const sph_breaks *breaks,
                                  const double *envelope, sph_negative *negative);
