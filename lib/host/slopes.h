/* What is added to the moments' slopes within a cell of degree 0 or 1. It keeps their integrals.
 *
 * Where scattering is strong, the moments of l = 1 follow the gradient of the polynomial for l = 0.
 * They are then steps, whose means are right to second order, and the jumps between the steps give
 * each cell a slope. The moments of l = 0 lose any slope that overshoots beside a shock. */
#pragma once

#include "analysis/moments.h"

/* The row of moments without the pressure tensor: three scalars, then those of l = 1. */
enum { SPH_SCALARS = 3, SPH_TENSOR_SIZE = 9, SPH_SLOPED = SPH_MOMENT_COMPONENTS - SPH_TENSOR_SIZE };

/* The pressure, for the tensor's diagonal. Its other components have none: -1. */
static inline int sph_sloped_of(int component) {
  if (component < SPH_SCALARS || component >= SPH_SCALARS + SPH_TENSOR_SIZE)
    return component < SPH_SCALARS ? component : component - SPH_TENSOR_SIZE;
  return (component - SPH_SCALARS) % 4 == 0 ? SPH_SCALARS - 1 : -1;
}

/* All pointers are NULL from degree 2 on, where the polynomials are of second order themselves. */
typedef struct sph_slopes {
  double (*along[3])[SPH_SLOPED]; /* [axis][cell in space] */
  double (*traces)[SPH_SLOPED];   /* room for the means on the faces along one axis */
} sph_slopes;

/* Replaces what `slopes` held. Finding them allocates nothing more. */
sapphire_status sph_slopes_create(const sapphire_dg *dg, sph_slopes *slopes);
void sph_slopes_free(sph_slopes *slopes);

/* From what sph_nodal_moments() wrote; the scalars change only if it `limits`. Collective, and it
 * must follow a meeting of the team. */
void sph_slopes_find(sph_slopes *slopes, const sapphire_dg *dg, const double *moments, bool limits);

static inline int64_t sph_cell_in_space(const sph_grid *grid, const int64_t cell[SPH_AXES]) {
  return cell[0] + grid->axes[0].cells * (cell[1] + grid->axes[1].cells * cell[2]);
}

/* What is to be added to the slope of any component of the row of moments. */
static inline double sph_slope_of(const sph_slopes *slopes, const sph_grid *grid,
                                  const int64_t cell[SPH_AXES], int axis, int component) {
  const int sloped = sph_sloped_of(component);
  return slopes->traces && sloped >= 0 ? slopes->along[axis][sph_cell_in_space(grid, cell)][sloped]
                                       : 0;
}
