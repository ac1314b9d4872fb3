/* Finds the widths that cells should have, and places edges to match them. */
#include "adapt/widths.h"

#include "base/memory.h"
#include "base/numeric.h"

#include <float.h>

/* The width changes by at most this much per distance, so neighbours differ by up to e^0.6. */
static const double steepest_slope = 0.6;
/* An estimate from an unresolved cell is only good for so much refinement. */
static const double deepest_cut = 8;
/* Coarsening stops at this share of the axis, so that new features can still be seen. */
static const double widest_share = 0.25;

enum { PARTS = 32 }; /* per old cell, on which the width is constant */

void sph_widths_from_errors(const sph_axis *axis, const double *errors, double target, int order,
                            double growth, double finest, double *widths) {
  const double lower = sph_axis_coordinate(axis, axis->edges[0]);
  const double upper = sph_axis_coordinate(axis, axis->edges[axis->cells]);
  for (int64_t i = 0; i < axis->cells; i++) {
    const double width = sph_axis_width(axis, i);
    const double middle = sph_axis_coordinate(axis, sph_axis_point(axis, i, 0.5));
    const double round_off = 1e6 * DBL_EPSILON * (fabs(middle) + axis->logarithmic);
    const double factor = errors[i] > 0 ? pow(target / errors[i], 1.0 / order) : growth;
    widths[i] = width * sph_min(sph_max(factor, 1 / deepest_cut), growth);
    widths[i] = sph_min(widths[i], sph_max(width, widest_share * (upper - lower)));
    widths[i] = sph_max(widths[i], sph_max(finest, round_off));
  }
}

void sph_widths_limit(const sph_axis *axis, double *widths, const sph_axis *other,
                      const double *other_widths) {
  for (int64_t i = 0, j = 0; i < axis->cells && j < other->cells;) {
    widths[i] = sph_min(widths[i], other_widths[j]);
    const double end = sph_min(axis->edges[i + 1], other->edges[j + 1]);
    i += axis->edges[i + 1] == end;
    j += other->edges[j + 1] == end;
  }
}

/* A periodic axis takes two rounds, to carry a small width across its ends. */
static void grade(int64_t parts, bool periodic, const double *lengths, double *sizes) {
  const int64_t steps = periodic ? 2 * parts : parts - 1;
  for (int64_t step = 0; step < 2 * steps; step++) {
    const bool upwards = step < steps;
    const int64_t below = (upwards ? step : 2 * steps - 1 - step) % parts;
    const int64_t above = (below + 1) % parts;
    const double rise = steepest_slope * (lengths[below] + lengths[above]) / 2;
    const int64_t to = upwards ? above : below;
    sizes[to] = sph_min(sizes[to], sizes[upwards ? below : above] + rise);
  }
}

/* The integral of 1 / size along an old axis, which counts new cells. */
typedef struct ruler {
  const sph_axis *axis;
  const double *passed; /* at the start of each part, and at the end of the last */
} ruler;

static double count_up_to(const ruler *r, double position) {
  const sph_axis *const axis = r->axis;
  const int64_t cell = sph_bracket(axis->edges, axis->cells, position);
  const double parts =
      PARTS * (sph_axis_coordinate(axis, position) - sph_axis_coordinate(axis, axis->edges[cell])) /
      sph_axis_width(axis, cell);
  const int64_t part = sph_imin((int64_t)parts, PARTS - 1);
  const double *const passed = r->passed + cell * PARTS + part;
  return passed[0] + (parts - (double)part) * (passed[1] - passed[0]);
}

static double position_of(const ruler *r, double count) {
  const int64_t part = sph_bracket(r->passed, PARTS * r->axis->cells, count);
  const double *const passed = r->passed + part;
  return sph_axis_point(r->axis, part / PARTS,
                        ((double)(part % PARTS) + (count - passed[0]) / (passed[1] - passed[0])) /
                            PARTS);
}

/* Shares the count between two anchors equally among new cells, of which each stretch has its share
 * of `fewest`. Without `edges` it only counts them. */
static int64_t place_edges(const ruler *r, const sph_layout *layout, int64_t fewest,
                           double *edges) {
  const double total = r->passed[PARTS * r->axis->cells];
  const double density = sph_max((double)fewest / total, 1) * (1 - 1e-9); /* round-off adds none */
  int64_t made = 0;
  double lower = 0;
  for (int64_t i = 0; i <= layout->anchor_count; i++) {
    const double end =
        i < layout->anchor_count ? layout->anchors[i] : r->axis->edges[r->axis->cells];
    const double upper = count_up_to(r, end);
    const int64_t cells = sph_imax((int64_t)ceil(density * (upper - lower)), 1);
    for (int64_t j = 1; edges && j <= cells; j++)
      edges[made + j] =
          j < cells ? position_of(r, lower + (upper - lower) * (double)j / (double)cells) : end;
    made += cells;
    lower = upper;
  }
  return made;
}

sapphire_status sph_widths_make_axis(const sph_axis *axis, const sph_layout *layout, double stretch,
                                     int64_t fewest, sph_axis *made) {
  const int64_t parts = PARTS * axis->cells;
  SPH_SCOPED double *room = NULL;
  SPH_TRY(SPH_ALLOCATE(room, 3 * parts + 1));
  double *const lengths = room;
  double *const sizes = room + parts;
  double *const passed = room + 2 * parts;
  for (int64_t part = 0; part < parts; part++) {
    lengths[part] = sph_axis_width(axis, part / PARTS) / PARTS;
    sizes[part] = layout->widths[part / PARTS];
  }
  grade(parts, axis->boundary[SPH_LOWER] == SAPPHIRE_BOUNDARY_PERIODIC, lengths, sizes);
  for (int64_t part = 0; part < parts; part++)
    passed[part + 1] = passed[part] + lengths[part] / (stretch * sizes[part]);
  const ruler r = {axis, passed};
  *made = *axis;
  made->cells = place_edges(&r, layout, fewest, NULL);
  SPH_TRY(SPH_ALLOCATE(made->edges, made->cells + 1));
  made->edges[0] = axis->edges[0];
  (void)place_edges(&r, layout, fewest, made->edges);
  return SAPPHIRE_OK;
}
