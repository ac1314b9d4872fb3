/* The iterative solve of one slab, by multigrid. Its time and memory follow the unknowns. */
#pragma once

#include "solve/slab.h"

/* Unless `joins_levels` is set, nothing may couple two levels. After a failure the caller destroys
 * `*solver`, if that is not NULL. */
sapphire_status sph_multilevel_create(const sph_operator *op, bool joins_levels,
                                      sph_slab_solver **solver);
