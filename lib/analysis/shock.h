/* The Peclet number of the strongest compression. */
#pragma once

#include "analysis/cell.h"
#include "operator/operator.h"

/* Collective. */
sapphire_status sph_shock_peclet(const sapphire_state *state, sph_operator *op, sph_worst *peclet);
