/* How well the polynomials and the harmonics resolve a state, relative to its envelope. */
#pragma once

#include "analysis/cell.h"

/* Everything in it is a maximum over cells. Zero-initialise it. */
typedef struct sph_resolution {
  double *errors[SPH_AXES]; /* by cell along that axis: the next Legendre coefficient */
  double *amplitudes;       /* by l: the root of the summed squares over m and s */
  sph_worst axes[SPH_AXES], top_l;
} sph_resolution;

sapphire_status sph_resolution_create(const sapphire_dg *dg, sph_resolution *resolution);
void sph_resolution_free(sph_resolution *resolution);

/* Raises the maxima to those of a state on the same discretisation. Along spatial axes, a cell
 * where f is a share s of the envelope has its error divided by s, or by `faintest` if
 * that is more. */
void sph_resolution_add(sph_resolution *resolution, const sapphire_state *state,
                        const double *envelope, double faintest);
