#include "dg/basis.h"

#include "base/polynomial.h"

void sph_basis_init(int degree, sph_basis *basis) {
  const int count = basis->count = degree + 1;
  sph_gauss_rule(count, basis->node, basis->weight);
  for (int q = 0; q < count; q++)
    sph_lagrange_slopes(count, basis->node, q, basis->slope[q]);
  for (int side = 0; side < 2; side++) {
    sph_lagrange_values(count, basis->node, side, basis->trace[side]);
    for (int q = 0; q < count; q++)
      basis->lift[side][q] = basis->trace[side][q] / basis->weight[q];
  }
}
