/* Finds Gauss's nodes by Newton's method, and evaluates Lagrange polynomials as products. */
#include "base/polynomial.h"

#include "base/numeric.h"

/* P_n(x) and its derivative, for |x| < 1. */
static void legendre(int n, double x, double *value, double *slope) {
  double previous = 1;
  double current = x;
  for (int l = 1; l < n; l++) {
    const double next = ((2 * l + 1) * x * current - l * previous) / (l + 1);
    previous = current;
    current = next;
  }
  *value = current;
  *slope = n * (previous - x * current) / (1 - x * x);
}

void sph_gauss_rule(int count, double *nodes, double *weights) {
  const int newton_steps = 6; /* the first guess has two digits, and each step doubles them */
  for (int i = 0; i < (count + 1) / 2; i++) {
    double root = 2 * i + 1 == count ? 0 : cos(SPH_PI * (i + 0.75) / (count + 0.5));
    double value = 0;
    double slope = 0;
    for (int step = 0; step < newton_steps; step++) {
      legendre(count, root, &value, &slope);
      root -= value / slope;
    }
    nodes[i] = (1 - root) / 2;
    nodes[count - 1 - i] = (1 + root) / 2;
    weights[i] = weights[count - 1 - i] = 1 / ((1 - root * root) * slope * slope);
  }
}

void sph_lagrange_values(int count, const double *nodes, double x, double *values) {
  for (int i = 0; i < count; i++) {
    values[i] = 1;
    for (int j = 0; j < count; j++)
      if (j != i)
        values[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
  }
}

void sph_lagrange_slopes(int count, const double *nodes, int at, double *slopes) {
  double sum = 0;
  for (int i = 0; i < count; i++) {
    if (i == at)
      continue;
    slopes[i] = 1 / (nodes[i] - nodes[at]);
    for (int j = 0; j < count; j++)
      if (j != i && j != at)
        slopes[i] *= (nodes[at] - nodes[j]) / (nodes[i] - nodes[j]);
    sum += slopes[i];
  }
  slopes[at] = -sum;
}
