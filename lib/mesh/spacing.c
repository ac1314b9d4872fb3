/* Uniform and graded edges. */
#include "base/memory.h"
#include "base/numeric.h"
#include "mesh/mesh.h"

#include <inttypes.h>

static sapphire_status check_range(const sph_axis *shape, double lower, double upper) {
  SPH_REQUIRE(isfinite(upper - lower) && lower < upper,
              "lower = %g must be below upper = %g, and both finite", lower, upper);
  SPH_REQUIRE(!shape->logarithmic || lower > 0,
              "lower = %g is not positive, as a logarithmic axis needs; give p itself, not ln p",
              lower);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_mesh_add_uniform_axis(sapphire_mesh *mesh, sapphire_axis axis,
                                               int64_t cells, double lower, double upper) {
  SPH_ENTER();
  const sph_axis shape = {.logarithmic = axis == SAPPHIRE_AXIS_LOG_P};
  SPH_TRY(sph_mesh_check_new_axis(mesh, axis, cells));
  SPH_TRY(check_range(&shape, lower, upper));
  SPH_SCOPED double *edges = NULL;
  SPH_TRY(SPH_ALLOCATE(edges, cells + 1));
  const double first = sph_axis_coordinate(&shape, lower);
  const double length = sph_axis_coordinate(&shape, upper) - first;
  for (int64_t i = 1; i < cells; i++)
    edges[i] = sph_axis_position(&shape, first + length * ((double)i / (double)cells));
  edges[0] = lower;
  edges[cells] = upper;
  return sph_mesh_store_axis(mesh, axis, cells, edges);
}

/* Cells whose widths start at 1 and grow by exp(rate): the length of `cells` of them, and the
 * number that fill `length`. */
static double series_length(double cells, double rate) {
  return expm1(rate * cells) / expm1(rate);
}

static double series_cells(double length, double rate) {
  return log1p(length * expm1(rate)) / rate;
}

/* The rate at which `cells` cells fill two lengths together, given in units of the finest cell. */
static double growth_rate(const double lengths[2], int64_t cells) {
  double low = 1e-14;
  double high = 64;
  for (int step = 0; step < 64; step++) {
    const double rate = sqrt(low * high);
    const double needed = series_cells(lengths[0], rate) + series_cells(lengths[1], rate);
    *(needed > (double)cells ? &low : &high) = rate;
  }
  return high;
}

/* Fills the inner edges of one side, walking away from the centre by `direction`. */
static void grade_side(const sph_axis *shape, double centre, double length, double finest,
                       int64_t cells, int direction, double *centre_edge) {
  const double rate = growth_rate((const double[2]){length / finest, 0}, cells);
  for (int64_t i = 1; i < cells; i++) {
    const double share = series_length((double)i, rate) / series_length((double)cells, rate);
    centre_edge[direction * i] = sph_axis_position(shape, centre + direction * length * share);
  }
}

sapphire_status sapphire_mesh_add_graded_axis(sapphire_mesh *mesh, sapphire_axis axis,
                                              int64_t cells, double lower, double upper,
                                              double centre, double finest) {
  SPH_ENTER();
  const sph_axis shape = {.logarithmic = axis == SAPPHIRE_AXIS_LOG_P};
  SPH_TRY(sph_mesh_check_new_axis(mesh, axis, cells));
  SPH_TRY(check_range(&shape, lower, upper));
  SPH_REQUIRE(centre >= lower && centre <= upper, "centre = %g must lie between %g and %g", centre,
              lower, upper);
  const double middle = sph_axis_coordinate(&shape, centre);
  const double below = middle - sph_axis_coordinate(&shape, lower);
  const double above = sph_axis_coordinate(&shape, upper) - middle;
  const double uniform = (below + above) / (double)cells;
  SPH_REQUIRE(finest > 0 && finest <= uniform,
              "finest = %g must be positive and at most %g, the width of equal cells", finest,
              uniform);
  SPH_REQUIRE(cells >= (below > 0) + (above > 0),
              "cells = %" PRId64 " leaves one side of the centre empty; use more", cells);
  const double rate = growth_rate((const double[2]){below / finest, above / finest}, cells);
  const int64_t share = above > 0 ? llround(series_cells(below / finest, rate)) : cells;
  const int64_t cells_below = sph_imin(sph_imax(share, below > 0), cells - (above > 0));
  SPH_SCOPED double *edges = NULL;
  SPH_TRY(SPH_ALLOCATE(edges, cells + 1));
  grade_side(&shape, middle, below, finest, cells_below, -1, edges + cells_below);
  grade_side(&shape, middle, above, finest, cells - cells_below, 1, edges + cells_below);
  edges[cells_below] = centre;
  edges[0] = lower;
  edges[cells] = upper;
  return sph_mesh_store_axis(mesh, axis, cells, edges);
}
