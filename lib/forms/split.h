/* The split form of c(x) d/dx on one line of Gauss nodes: the mean of the strong form and of the
 * weak form of d(c f)/dx - f dc/dx. With the weights w, the traces t and the weak slope c',
 *
 *   (w C) 1 = 0,     w C + (w C)^T = [c t t^T] - diag(w c'),
 *
 * so it keeps a constant, its sum over the cell is a difference of fluxes, and so is its energy. */
#pragma once

#include "base/simd.h"
#include "space/basis.h"

typedef vec sph_line_matrix[SPH_MOST_NODES][SPH_MOST_NODES];

/* `c` is at the nodes, and `ends` on the two faces, of a cell of unit width. */
SPH_INLINE void sph_split_slopes(int nodes, const sph_basis *basis, const vec *c, const vec ends[2],
                                 sph_line_matrix slopes) {
  SPH_UNROLL
  for (int q = 0; q < nodes; q++) {
    vec sum = {0};
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      if (r != q) {
        const double upper = basis->lift[1][q] * basis->trace[1][r];
        const double lower = basis->lift[0][q] * basis->trace[0][r];
        slopes[q][r] = 0.5 * (basis->slope[q][r] * (c[q] + c[r]) + upper * (ends[1] - c[r]) -
                              lower * (ends[0] - c[r]));
        sum += slopes[q][r];
      }
    slopes[q][q] = -sum;
  }
}
