/* What the mesh cannot hold of the model's fields: a jump in U, and narrow sources and rates. */
#pragma once

#include "analysis/breaks.h"

typedef struct sph_misfit {
  sph_worst worst;
  int axis;        /* along which the cells are too wide */
  bool is_spatial; /* the place is one of space alone */
  bool is_slip;    /* U jumps along a face, and not across it */
  bool is_unseen;  /* a source is zero wherever it was sampled; `worst` then has no place */
} sph_misfit;

/* Collective, as is the next. The largest gap or slip of U, over its spread. */
sapphire_status sph_misfit_of_flow(const sapphire_state *state, const sph_breaks *breaks,
                                   sph_misfit *misfit);

/* The share of a field's integral that the nodes get wrong. A source counts by its particles;
 * other fields count by their integral over space, in each momentum cell by itself. `is_empty`
 * says that f is zero everywhere. */
sapphire_status sph_misfit_of_integral(const sapphire_state *state, sapphire_field id,
                                       bool is_empty, sph_misfit *misfit);
