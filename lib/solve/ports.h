/* A port is one side of a spatial face: the way by which waves enter one cell through it. Ports
 * number the waves in a direct solve. */
#pragma once

#include "space/dg.h"

/* This rank's own, and those of its neighbours that its waves go through. */
int64_t sph_port_count(const sapphire_dg *dg);

int64_t sph_own_port(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side);

/* The port that lies beyond a shared face of one of this rank's cells. */
int64_t sph_foreign_port(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side);

/* The number by which all ranks know a port. */
int64_t sph_common_port(const sapphire_dg *dg, int64_t port);
