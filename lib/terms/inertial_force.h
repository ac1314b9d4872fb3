/* What the indicators read of the inertial force. */
#pragma once

#include "terms/term.h"

extern const sph_term sph_inertial_force_term;

/* G at the nodes, as [3 a + b], among the derived samples in that term's room. */
enum { SPH_DERIVED_GRADIENT };
