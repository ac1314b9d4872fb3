/* How badly the nodes sample U and the source, as errors by which to fit the edges. */
#pragma once

#include "space/dg.h"

/* Collective. Raises errors[axis][cell] to the defects from time t to t + span, in the units of a
 * state's error. Fields declared steady are left out if `changing_only` is set. */
sapphire_status sph_defects_add(const sapphire_dg *dg, double t, double span, bool changing_only,
                                double *const errors[SPH_AXES]);

/* Collective. A bound on the index, as a positive number, of the power law that the flow would make
 * if it were a standing shock; 0 if it is uniform. */
sapphire_status sph_steepest_shock_index(const sapphire_dg *dg, double t, double *index);
