/* Symmetric eigenproblems, and the independent blocks into which sparse ones fall. LAPACK is only
 * ever called outside the library's parallel regions. */
#pragma once

#include "expansion/sparse.h"

/* The number of doubles that sph_symmetric_eigen() needs as work space. */
static inline int64_t sph_eigen_work(int size) {
  return (int64_t)size * (size + 3);
}

/* Ascending eigenvalues; vector k replaces matrix[k * size] onwards. */
sapphire_status sph_symmetric_eigen(int size, double *matrix, double *values, double *work);

/* Block b consists of members[start[b]] up to members[start[b + 1]], in ascending order. Its dense
 * matrix, where one is stored, begins at square[b]. A zeroed struct can be freed. */
typedef struct sph_blocks {
  int count, largest;
  int *start, *members;
  int *position; /* of each row within its block */
  int64_t *square;
} sph_blocks;

/* Whether the blocks are laid out as above, none is empty, and together they have `rows` members.
 */
bool sph_blocks_are_valid(const sph_blocks *blocks, int rows);

/* The finest blocks that none of the matrices couples. */
sapphire_status sph_blocks_find(int rows, int count, const sph_sparse *const *matrices,
                                sph_blocks *blocks);
void sph_blocks_free(sph_blocks *blocks);

static inline int sph_block_size(const sph_blocks *blocks, int block) {
  SPH_ASSERT(block >= 0 && block < blocks->count);
  return blocks->start[block + 1] - blocks->start[block];
}

/* Adds factor times one block of the matrix to a dense, row-major square. */
void sph_block_add(const sph_blocks *blocks, int block, const sph_sparse *matrix, double factor,
                   double *square);

/* Eigenvalue start[b] + k belongs to the vector at square[b] + k * size, over the block's members.
 * Values ascend within each block. */
typedef struct sph_eigensystem {
  sph_blocks blocks;
  double *values, *vectors;
} sph_eigensystem;

sapphire_status sph_eigensystem_create(const sph_sparse *matrix, sph_eigensystem *system);
void sph_eigensystem_free(sph_eigensystem *system);
