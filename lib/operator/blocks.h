/* The operator as dense blocks, one cell at a time. It must be up to date. */
#pragma once

#include "forms/block.h"
#include "operator/request.h"

/* Whether any product couples the cell's nodes along p. If none does, each level is a block. */
bool sph_operator_joins_levels(const sph_operator *op, const sph_cell *cell);

/* Lists the waves of a block whose cell, levels, parts and room for waves are set, and so gives it
 * its shape. */
void sph_block_begin(const sph_operator *op, sph_cell_block *block);

/* Adds shift M - J to the block's matrices. */
void sph_block_assemble(const sph_operator *op, sph_cell_block *block);

/* Sets crossings[side][face] to whether anything enters a slab through that side, on this rank. */
void sph_operator_find_crossings(const sph_operator *op, bool *const crossings[2]);

/* Adds to `out` what the blocks make of this rank's values. */
sapphire_status sph_blocks_apply(const sph_operator *op, const sph_request *request);
