/* A discretisation like another one. */
#pragma once

#include "dg/dg.h"

/* Has the pattern's model, degree and settings. On failure `*dg` is for the caller to destroy. */
sapphire_status sph_dg_create_like(const sapphire_dg *pattern, const sapphire_mesh *mesh, int lmax,
                                   sapphire_dg **dg);
