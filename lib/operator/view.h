/* Part of an operator, which can be applied and bounded like the whole. */
#pragma once

#include "operator/operator.h"

/* What a view keeps, as bits. */
enum {
  SPH_VIEW_ADVECTION = 1, /* by the flow alone, as if the particles did not move by themselves */
  SPH_VIEW_INERTIAL = 2,  /* the forces by which the flow does work */
  SPH_VIEW_REST = 4       /* all else that is not stiff */
};

/* `op` shares its tables with the whole, so it lasts until that is next sampled or updated, and is
 * never freed. Zero-initialise the view. */
typedef struct sph_view {
  sph_operator op;
  sph_buffer no_speeds;
} sph_view;

/* The whole must be up to date. */
sapphire_status sph_view_take(sph_view *view, const sph_operator *whole, unsigned keeps);
void sph_view_free(sph_view *view);
