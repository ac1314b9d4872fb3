/* A cell's polynomial in the Bernstein basis. It lies between its least and greatest coefficients,
 * and equals them at the cell's corners. Halving the cell brings the bounds four times closer. */
#pragma once

#include "base/processor.h"
#include "space/grid.h"

/* [j][r]: coefficient j of the Lagrange polynomial of node r. */
typedef struct sph_bernstein {
  double matrix[SPH_MOST_NODES][SPH_MOST_NODES];
} sph_bernstein;

void sph_bernstein_init(const sph_basis *basis, sph_bernstein *bernstein);

typedef struct sph_bernstein_kernel {
  /* Converts a batch, whose nodes lie `stride` numbers apart, to coefficients [node][lane]. Returns
   * a bit for each lane that has a negative one. */
  unsigned (*convert)(const sph_bernstein *bernstein, const sph_grid *grid, const double *values,
                      int64_t stride, double *coefficients);
} sph_bernstein_kernel;

SPH_DECLARE_PER_ISA(sph_bernstein_kernel, sph_bernstein_kernels);

/* A patch is a part of a cell. It holds the coefficients of a polynomial g, in the order of the
 * nodes, and then the positive ones of a polynomial r of momentum alone. */
static inline int64_t sph_patch_size(const sph_grid *grid) {
  return grid->nodes + grid->axes[SPH_P].nodes;
}

enum { SPH_MOST_PATCHES = 1024 };

/* A search may fill about a megabyte. */
static inline int sph_patch_limit(const sph_grid *grid) {
  return grid->nodes > 128 ? 128 * SPH_MOST_PATCHES / grid->nodes : SPH_MOST_PATCHES;
}

/* A lower bound on g / r in the first patch. If it is negative it is within an eighth of the
 * minimum, unless that takes more than sph_patch_limit() patches, for which there must be room. */
double sph_bernstein_least_ratio(const sph_grid *grid, double *patches);
