/* Carries one mode between the ranks' boxes and /values.
 *
 * A chunk has one checksum, so HDF5 moves all of it for any part. The first rank therefore does all
 * the reading and writing, in tiles that are the file's chunks, and exchanges each tile's parts
 * with their owners. Every byte then passes to or from the disk once, whatever the boxes are. */
#pragma once

#include "io/checkpoint/layout.h"

/* Collective. `dense` is this rank's box in nodal order. Only the first rank's archive is used, and
 * keeps any failure of HDF5's. */
sapphire_status sph_move_mode(sph_archive *archive, const sapphire_dg *dg, int row, double *dense,
                              bool writing);
