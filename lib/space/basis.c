#include "space/basis.h"

#include "base/numeric.h"
#include "base/polynomial.h"

#include <string.h>

void sph_basis_init(int degree, sph_basis *basis) {
  const int count = basis->count = degree + 1;
  sph_gauss_rule(count, basis->node, basis->weight);
  for (int q = 0; q < count; q++)
    sph_lagrange_slopes(count, basis->node, q, basis->slope[q]);
  for (int q = 0; q < count; q++) {
    memset(basis->integral[q], 0, sizeof basis->integral[q]);
    for (int point = 0; point < count; point++) {
      double values[SPH_MOST_NODES];
      sph_lagrange_values(count, basis->node, basis->node[q] * basis->node[point], values);
      for (int r = 0; r < count; r++)
        basis->integral[q][r] += basis->node[q] * basis->weight[point] * values[r];
    }
  }
  for (int side = 0; side < 2; side++) {
    sph_lagrange_values(count, basis->node, side, basis->trace[side]);
    for (int q = 0; q < count; q++)
      basis->lift[side][q] = basis->trace[side][q] / basis->weight[q];
  }
}

void sph_basis_integrate(const sph_basis *basis, const sph_axis *axis, int64_t cell, double lower,
                         double upper, double *integrals) {
  const double *const edges = axis->edges + cell;
  const double width = sph_axis_width(axis, cell);
  const bool whole = lower <= edges[0] && upper >= edges[1];
  for (int q = 0; q < basis->count; q++)
    integrals[q] = whole ? width * basis->weight[q] : 0;
  if (whole || lower >= edges[1] || upper <= edges[0])
    return;
  const double start = sph_axis_coordinate(axis, sph_max(lower, edges[0]));
  const double length = sph_axis_coordinate(axis, sph_min(upper, edges[1])) - start;
  for (int point = 0; point < basis->count; point++) {
    double values[SPH_MOST_NODES];
    sph_lagrange_values(
        basis->count, basis->node,
        (start - sph_axis_coordinate(axis, edges[0]) + length * basis->node[point]) / width,
        values);
    for (int q = 0; q < basis->count; q++)
      integrals[q] += length * basis->weight[point] * values[q];
  }
}
