/* One cell's equations as a front. Its inputs and outputs are the waves that cross its spatial
 * faces; what enters through its momentum faces belongs to the right-hand side. */
#pragma once

#include "solve/ports.h"
#include "solve/response.h"
#include "solve/slab.h"

/* A solve's vector holds one slab in the grid's order, and then an entry for each wave that could
 * pass each port. */
static inline int64_t sph_port_waves(const sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  return (int64_t)(grid->nodes / grid->axes[SPH_X].nodes) * sph_operator_modes(op);
}

/* Eliminates the cell's unknowns from shift - J. */
sapphire_status sph_cell_respond(const sph_operator *op, double shift, const int64_t cell[SPH_AXES],
                                 sph_workbench *bench, sph_fronts *fronts,
                                 sph_responses *responses);
