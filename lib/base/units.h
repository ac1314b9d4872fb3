/* What the other layers need of the units. */
#pragma once

#include <sapphire/base.h>

/* The strength of radiation reaction on a particle of unit mass and charge. NULL stands for the
 * default units. */
double sph_radiation_constant(const sapphire_units *units);
