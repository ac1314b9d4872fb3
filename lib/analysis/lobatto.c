/* With n = count - 1, the inner points are the extrema of the Legendre polynomial P_n, whose zeros
 * are the Gauss nodes. Each weight is 1 / (n (n + 1) P_n^2). */
#include "analysis/lobatto.h"

#include "base/polynomial.h"
#include "space/basis.h"

#include <float.h>

/* P_n' / P_n falls from infinity to minus infinity between two zeros. */
static double extremum_above(int n, const double *zeros, int zero) {
  double bracket[2] = {zeros[zero], zeros[zero + 1]};
  for (int bit = 0; bit < DBL_MANT_DIG; bit++) {
    const double middle = (bracket[0] + bracket[1]) / 2;
    double slope = 0;
    for (int q = 0; q < n; q++)
      slope += 1 / (middle - zeros[q]);
    bracket[slope < 0] = middle;
  }
  return bracket[0];
}

void sph_lobatto_rule(int count, double *points, double *weights) {
  const int n = count - 1;
  double zeros[SPH_MOST_NODES];
  sph_gauss_rule(n, zeros, weights);
  for (int j = 0; j < count; j++) {
    points[j] = j == 0 || j == n ? j == n : extremum_above(n, zeros, j - 1);
    double legendre = 1;
    for (int q = 0; q < n; q++)
      legendre *= (points[j] - zeros[q]) / (1 - zeros[q]);
    weights[j] = 1 / (n * (n + 1) * legendre * legendre);
  }
}
