/* The modes that are stored. Their slots are ordered by l, m and s, which keeps gyration banded. */
#pragma once

#include "base/memory.h"

typedef struct sph_selection {
  int count;
  int *modes; /* by slot */
  int *slots; /* by mode, up to lmax + 1; -1 for a mode that is left out */
} sph_selection;

/* Selects the modes up to lmax that `wanted` marks, or all of them if it is NULL. */
sapphire_status sph_selection_create(int lmax, const bool *wanted, sph_selection *selection);
/* Leaves out the modes above lmax. */
sapphire_status sph_selection_copy(int lmax, const sph_selection *source, sph_selection *copy);
void sph_selection_free(sph_selection *selection);

bool sph_selection_includes(const sph_selection *selection, const sph_selection *part);
