/* The handle of an expansion, and checks of arguments that other layers share. */
#pragma once

#include "base/error.h"

#include <sapphire/expansion.h>

/* A million modes. Beyond it the recurrence of the harmonics underflows. */
enum { SPH_HIGHEST_LMAX = 1023 };

struct sapphire_expansion {
  int lmax; /* from 0 to SPH_HIGHEST_LMAX, and never changed */
};

sapphire_status sph_check_lmax(int lmax);

/* Scales a vector to length 1. `name` is the argument's name, for the message. */
sapphire_status sph_unit_vector(const char *name, const double vector[3], double unit[3]);
