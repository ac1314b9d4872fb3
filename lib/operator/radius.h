/* A bound on the operator's spectral radius: the largest sum, over a cell, of its products' bounds.
 * Each cell is bounded by itself, so the result does not depend on batches or ranks. */
#pragma once

#include "operator/operator.h"

/* Collective. The operator must have been sampled, but needs no plan. */
sapphire_status sph_operator_radius(sph_operator *op, sapphire_part part, double *radius);
