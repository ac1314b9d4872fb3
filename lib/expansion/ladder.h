/* A, Omega and C from the ladder relations, which lose no digits at high l. */
#pragma once

#include "expansion/sparse.h"

#include <sapphire/expansion.h>

sapphire_status sph_ladder_matrix(int lmax, sapphire_matrix which, sph_sparse *matrix);
