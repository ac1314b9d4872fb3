/* A door is a spatial face of a cell, as the waves that enter the cell through it see it. Doors
 * number the waves in a direct solve. */
#pragma once

#include "space/dg.h"

/* This rank's own, and those of its neighbours that its waves go through. */
int64_t sph_door_count(const sapphire_dg *dg);

int64_t sph_own_door(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side);

/* The door that lies beyond a shared face of one of this rank's cells. */
int64_t sph_foreign_door(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side);

/* The number by which all ranks know a door. */
int64_t sph_common_door(const sapphire_dg *dg, int64_t door);
