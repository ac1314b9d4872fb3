/* How well the polynomials and the harmonics resolve a state, relative to its envelope. */
#pragma once

#include "analysis/breaks.h"

/* Everything in it is a maximum over cells. Zero-initialise it. */
typedef struct sph_resolution {
  double *errors[SPH_AXES]; /* by the mesh's cell along that axis: the next Legendre coefficient */
  double *amplitudes;       /* by l: the root of the summed squares over m and s */
  sph_worst axes[SPH_AXES], top_l; /* over this rank's cells, until they are located */
} sph_resolution;

sapphire_status sph_resolution_create(const sapphire_dg *dg, sph_resolution *resolution);
void sph_resolution_free(sph_resolution *resolution);

/* Collective, as are the next two. Raises the maxima to those of a state on the same
 * discretisation. Along spatial axes, a cell where f is a share s of the envelope has its error
 * divided by s, or by `faintest` if that is more. */
sapphire_status sph_resolution_add(sph_resolution *resolution, const sapphire_state *state,
                                   const sph_breaks *breaks, const double *envelope,
                                   double faintest);

/* Makes errors that ranks have raised by themselves everyone's. */
sapphire_status sph_errors_share(const sapphire_dg *dg, double *const errors[SPH_AXES]);

/* Finds the worst cells of all ranks. */
sapphire_status sph_resolution_locate(sph_resolution *resolution, const sapphire_dg *dg);
