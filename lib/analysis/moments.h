/* Moments of f over momentum. */
#pragma once

#include "space/state.h"
#include "terms/background.h"

#include <sapphire/analysis.h>

enum { SPH_MOMENTS = SAPPHIRE_MOMENT_WORK + 1, SPH_MOMENT_COMPONENTS = 22 };

/* All moments' components stand in one row; this is where a moment's begin. SPH_MOMENTS gives the
 * row's end. */
static inline int sph_moment_start(int moment) {
  return (const int[]){0, 1, 2, 3, 12, 15, 18, 21, SPH_MOMENT_COMPONENTS}[moment];
}

static inline int sph_moment_width(int moment) {
  return sph_moment_start(moment + 1) - sph_moment_start(moment);
}

sapphire_status sph_check_moment(sapphire_moment moment);
sapphire_status sph_check_momentum_range(double lowest, double highest);

/* T, without cancellation at small p. */
static inline double sph_kinetic_energy(const sapphire_model *model, double p) {
  return p * p / (sph_energy(model, p) + model->mass);
}

/* What the stored unknown at one node along p adds to each kind of integral. */
typedef struct sph_moment_weights {
  double number, energy, pressure, velocity, energy_flux, momentum;
} sph_moment_weights;

/* Fills one entry per node along p. A cell that the range cuts counts by its polynomial. */
void sph_moment_weights_fill(const sapphire_dg *dg, double lowest, double highest,
                             sph_moment_weights *weights);

/* The integrals of the lowest harmonics from which all moments follow. */
enum {
  SPH_SUM_NUMBER = 0,
  SPH_SUM_ENERGY = 1,
  SPH_SUM_PRESSURE = 2,
  SPH_SUM_VELOCITY = 3, /* of the three modes with l = 1, as are the next two */
  SPH_SUM_ENERGY_FLUX = 6,
  SPH_SUM_DRAG = 9,
  SPH_SUM_STRESS = 12, /* of the five with l = 2 */
  SPH_SUMS = 17,
  SPH_MOMENT_MODES = 9
};

/* Adds one mode's values in `lanes` lanes to sums[SPH_SUMS][lanes]. `nu` may be NULL. */
static inline void sph_moment_add(const sph_moment_weights *w, int mode, const double *restrict f,
                                  const double *restrict nu, int64_t lanes, double *restrict sums) {
  for (int lane = 0; lane < lanes && mode == 0; lane++) {
    sums[SPH_SUM_NUMBER * lanes + lane] += w->number * f[lane];
    sums[SPH_SUM_ENERGY * lanes + lane] += w->energy * f[lane];
    sums[SPH_SUM_PRESSURE * lanes + lane] += w->pressure * f[lane];
  }
  for (int lane = 0; lane < lanes && mode > 0 && mode < 4; lane++) {
    sums[(SPH_SUM_VELOCITY + mode - 1) * lanes + lane] += w->velocity * f[lane];
    sums[(SPH_SUM_ENERGY_FLUX + mode - 1) * lanes + lane] += w->energy_flux * f[lane];
    sums[(SPH_SUM_DRAG + mode - 1) * lanes + lane] += nu ? w->momentum * nu[lane] * f[lane] : 0;
  }
  for (int lane = 0; lane < lanes && mode >= 4; lane++)
    sums[(SPH_SUM_STRESS + mode - 4) * lanes + lane] += w->pressure * f[lane];
}

typedef struct sph_plasma {
  double velocity[3], magnetic[3];
} sph_plasma;

/* Turns one lane of sums, `stride` apart, into the row of all moments. */
void sph_moments_finish(const double *sums, int64_t stride, double charge, const sph_plasma *plasma,
                        double moments[SPH_MOMENT_COMPONENTS]);

/* The fields at the nodes. One that does not act is NULL, and counts as zero. */
typedef struct sph_moment_fields {
  const sph_samples *velocity, *magnetic, *scattering;
} sph_moment_fields;

sapphire_status sph_moment_fields_find(sph_background *background, sph_moment_fields *fields);

/* The moments at every spatial node, as [space batch][lane][node][component]. */
void sph_nodal_moments(const sapphire_state *state, const sph_moment_fields *fields,
                       const sph_moment_weights *weights, double *moments);

static inline int64_t sph_nodal_moments_size(const sph_grid *grid) {
  return grid->slab_batches * grid->lanes * grid->level_nodes * SPH_MOMENT_COMPONENTS;
}

/* A cell's share of them. */
static inline const double *sph_cell_moments(const sph_grid *grid, const double *moments,
                                             const int64_t cell[SPH_AXES]) {
  const sph_place place = sph_grid_place(grid, cell);
  return moments +
         (place.space_batch * grid->lanes + place.lane) * grid->level_nodes * SPH_MOMENT_COMPONENTS;
}

/* Those of all particles, with freshly sampled fields, in a new array for the caller to free. */
sapphire_status sph_all_nodal_moments(const sapphire_state *state, double **moments);
