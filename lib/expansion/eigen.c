/* Splits sparse symmetric matrices into blocks, and diagonalises those with LAPACK. */
#include "expansion/eigen.h"

#include "expansion/lapack.h"

/* The matrix goes to LAPACK as a full band. That driver works by plane rotations, whereas the dense
 * one calls dsymv, which OpenBLAS spreads over its own threads at any size: inside a host's
 * parallel region that is over ten times slower. */
sapphire_status sph_symmetric_eigen(int size, double *matrix, double *values, double *work) {
  SPH_ASSERT(size > 0);
  SPH_TRY(sph_lapack_check());
  const int64_t n = size;
  for (int64_t column = 0; column < n; column++)
    for (int64_t below = 0; below < n; below++)
      work[column * n + below] = column + below < n ? matrix[column * (n + 1) + below] : 0;
  const lapack_int info = LAPACKE_dsbev_work(LAPACK_COL_MAJOR, 'V', 'L', size, size - 1, work, size,
                                             values, matrix, size, work + n * n);
  if (info != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "LAPACK's dsbev failed with code %d on a matrix of size %d; check the fields "
                    "for extreme values",
                    (int)info, size);
  return SAPPHIRE_OK;
}

static int find_root(int *parent, int row) {
  while (parent[row] != row)
    row = parent[row] = parent[parent[row]];
  return row;
}

/* Each set's root is its lowest row. */
static void join_coupled(const sph_sparse *matrix, int *parent) {
  for (int row = 0; row < matrix->rows; row++)
    for (int64_t e = matrix->start[row]; e < matrix->start[row + 1]; e++) {
      const int a = find_root(parent, row);
      const int b = find_root(parent, (int)matrix->entries[e].column);
      parent[a > b ? a : b] = a > b ? b : a;
    }
}

static void list_members(int rows, int *parent, int *block_of, sph_blocks *blocks) {
  for (int row = 0; row < rows; row++) {
    const int root = find_root(parent, row);
    block_of[row] = root == row ? blocks->count++ : block_of[root];
    blocks->position[row] = blocks->start[block_of[row] + 1]++;
  }
  for (int block = 0; block < blocks->count; block++) {
    const int size = blocks->start[block + 1];
    blocks->largest = size > blocks->largest ? size : blocks->largest;
    blocks->start[block + 1] += blocks->start[block];
    blocks->square[block + 1] = blocks->square[block] + (int64_t)size * size;
  }
  for (int row = 0; row < rows; row++)
    blocks->members[blocks->start[block_of[row]] + blocks->position[row]] = row;
}

sapphire_status sph_blocks_find(int rows, int count, const sph_sparse *const *matrices,
                                sph_blocks *blocks) {
  *blocks = (sph_blocks){0};
  SPH_SCOPED int *parent = NULL;
  SPH_TRY(SPH_ALLOCATE(parent, 2 * (int64_t)rows));
  SPH_TRY(SPH_ALLOCATE(blocks->start, rows + 1));
  SPH_TRY(SPH_ALLOCATE(blocks->square, rows + 1));
  SPH_TRY(SPH_ALLOCATE(blocks->members, rows));
  SPH_TRY(SPH_ALLOCATE(blocks->position, rows));
  for (int row = 0; row < rows; row++)
    parent[row] = row;
  for (int i = 0; i < count; i++)
    join_coupled(matrices[i], parent);
  list_members(rows, parent, parent + rows, blocks);
  SPH_ASSERT(sph_blocks_are_valid(blocks, rows));
  return SAPPHIRE_OK;
}

bool sph_blocks_are_valid(const sph_blocks *blocks, int rows) {
  bool valid = blocks->start[0] == 0 && blocks->start[blocks->count] == rows;
  for (int block = 0; valid && block < blocks->count; block++) {
    const int64_t size = sph_block_size(blocks, block);
    const int *const members = blocks->members + blocks->start[block];
    valid = size > 0 && size <= blocks->largest &&
            blocks->square[block + 1] == blocks->square[block] + size * size;
    for (int i = 0; valid && i < size; i++)
      valid = members[i] > (i ? members[i - 1] : -1) && members[i] < rows &&
              blocks->position[members[i]] == i;
  }
  return valid;
}

void sph_blocks_free(sph_blocks *blocks) {
  sph_free(blocks->start);
  sph_free(blocks->square);
  sph_free(blocks->members);
  sph_free(blocks->position);
  *blocks = (sph_blocks){0};
}

void sph_block_add(const sph_blocks *blocks, int block, const sph_sparse *matrix, double factor,
                   double *square) {
  const int size = sph_block_size(blocks, block);
  for (int64_t i = 0; i < size && factor != 0; i++) {
    const int row = blocks->members[blocks->start[block] + i];
    for (int64_t e = matrix->start[row]; e < matrix->start[row + 1]; e++)
      square[i * size + blocks->position[matrix->entries[e].column]] +=
          factor * matrix->entries[e].value;
  }
}

sapphire_status sph_eigensystem_create(const sph_sparse *matrix, sph_eigensystem *system) {
  *system = (sph_eigensystem){0};
  sph_blocks *const blocks = &system->blocks;
  SPH_TRY(sph_blocks_find(matrix->rows, 1, &matrix, blocks));
  SPH_SCOPED double *work = NULL;
  SPH_TRY(SPH_ALLOCATE(work, sph_eigen_work(blocks->largest)));
  SPH_TRY(SPH_ALLOCATE(system->values, matrix->rows));
  SPH_TRY(SPH_ALLOCATE(system->vectors, blocks->square[blocks->count]));
  for (int block = 0; block < blocks->count; block++) {
    double *const square = system->vectors + blocks->square[block];
    sph_block_add(blocks, block, matrix, 1, square);
    SPH_TRY(sph_symmetric_eigen(sph_block_size(blocks, block), square,
                                system->values + blocks->start[block], work));
  }
  return SAPPHIRE_OK;
}

void sph_eigensystem_free(sph_eigensystem *system) {
  sph_blocks_free(&system->blocks);
  sph_free(system->values);
  sph_free(system->vectors);
  *system = (sph_eigensystem){0};
}
