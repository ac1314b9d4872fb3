/* The terms that couple a cell's nodes along momentum. */
#pragma once

#include "dg/pointwise.h"

/* Subtracts them from the cell's matrix: the momentum term if `driven`, and the losses. `square` is
 * room for one matrix over modes. */
void sph_couple_levels(const sph_operator *op, sph_place place, bool driven, sph_block matrix,
                       double *square);
