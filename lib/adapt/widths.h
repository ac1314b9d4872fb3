/* From errors to wanted widths, and from those to edges. Widths are in the axis's coordinate, and
 * there is one for each cell of an existing axis. */
#pragma once

#include "mesh/mesh.h"

/* The widths at which errors of this order would equal the target, but at most `growth` times the
 * present ones and at least `finest`. */
void sph_widths_from_errors(const sph_axis *axis, const double *errors, double target, int order,
                            double growth, double finest, double *widths);

/* Lowers each width to the least that another axis wants where the two overlap. */
void sph_widths_limit(const sph_axis *axis, double *widths, const sph_axis *other,
                      const double *other_widths);

/* What a new axis should have. */
typedef struct sph_layout {
  double *widths;
  double *anchors; /* ascending positions between the ends, which must be edges */
  int64_t anchor_count;
} sph_layout;

/* Creates an axis with the same ends and boundaries, whose cells have `stretch` times these widths
 * and change gradually, or less if it takes that to have `fewest` cells. Its edges are for the
 * caller to free. */
sapphire_status sph_widths_make_axis(const sph_axis *axis, const sph_layout *layout, double stretch,
                                     int64_t fewest, sph_axis *made);
