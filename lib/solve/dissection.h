/* The direct solve of one slab, by nested dissection: boxes are halved down to single cells, and
 * their responses are joined on the way back up. In one dimension the cost is linear in the cells.
 */
#pragma once

#include "solve/slab.h"

/* After a failure the caller destroys `*solver`, if that is not NULL. */
sapphire_status sph_dissection_create(const sph_operator *op, sph_slab_solver **solver);
