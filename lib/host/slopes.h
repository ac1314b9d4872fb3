/* The slopes that the moments of l = 1 lack within a cell.
 *
 * Where scattering is strong they follow the gradient of the polynomial for l = 0, so they have one
 * degree less. At degrees 0 and 1 they are then steps, whose means are right to second order. The
 * jumps between the steps give each cell a slope, which leaves its integral as it is. */
#pragma once

#include "analysis/moments.h"

/* The current, the energy flux, the force and the work: the last of the row of moments. */
enum { SPH_SLOPED = 10, SPH_FIRST_SLOPED = SPH_MOMENT_COMPONENTS - SPH_SLOPED };

/* All pointers are NULL from degree 2 on, where the polynomials are of second order themselves. */
typedef struct sph_slopes {
  double (*along[3])[SPH_SLOPED]; /* [axis][cell in space] */
  double (*traces)[SPH_SLOPED];   /* room for the means on the faces along one axis */
} sph_slopes;

/* Replaces what `slopes` held. Finding them allocates nothing more. */
sapphire_status sph_slopes_create(const sapphire_dg *dg, sph_slopes *slopes);
void sph_slopes_free(sph_slopes *slopes);

/* From what sph_nodal_moments() wrote. Collective, and it must follow a meeting of the team. */
void sph_slopes_find(sph_slopes *slopes, const sapphire_dg *dg, const double *moments);

static inline int64_t sph_cell_in_space(const sph_grid *grid, const int64_t cell[SPH_AXES]) {
  return cell[0] + grid->axes[0].cells * (cell[1] + grid->axes[1].cells * cell[2]);
}

/* What is to be added to the slope of any component of the row of moments. */
static inline double sph_slope_of(const sph_slopes *slopes, const sph_grid *grid,
                                  const int64_t cell[SPH_AXES], int axis, int component) {
  if (!slopes->traces || component < SPH_FIRST_SLOPED)
    return 0;
  return slopes->along[axis][sph_cell_in_space(grid, cell)][component - SPH_FIRST_SLOPED];
}
