/* One cell's equations as a front. Its inputs and outputs are the waves that cross its spatial
 * faces; what enters through its momentum faces belongs to the right-hand side. */
#pragma once

#include "dg/operator.h"
#include "solve/doors.h"
#include "solve/response.h"

/* A solve's vector holds one slab in the grid's order, and then an entry for each wave that could
 * pass each door. */
static inline int64_t sph_slab_size(const sph_operator *op) {
  return sph_operator_extent(op).size / op->dg->grid.axes[SPH_P].cells;
}

static inline int64_t sph_door_waves(const sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  return (int64_t)(grid->nodes / grid->axes[SPH_X].nodes) * op->plan.selection.count;
}

/* Eliminates the cell's unknowns from shift - J. */
sapphire_status sph_cell_respond(const sph_operator *op, double shift, const int64_t cell[SPH_AXES],
                                 sph_workbench *bench, sph_fronts *fronts,
                                 sph_responses *responses);
