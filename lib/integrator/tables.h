/* The Butcher tables of the methods. */
#pragma once

#include "integrator/scheme.h"

#include <stdio.h> /* which the next header needs but does not include */

#include <arkode/arkode_butcher.h>

typedef struct sph_tables {
  ARKodeButcherTable explicit_table, implicit_table; /* either may be NULL */
} sph_tables;

sapphire_status sph_tables_create(sph_scheme scheme, sph_tables *tables);
void sph_tables_free(sph_tables *tables);

/* The largest stable product of step and spectral radius; infinite for A-stable methods. */
double sph_tables_reach(sph_scheme scheme, const sph_tables *tables);
