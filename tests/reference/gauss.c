/* The rules come from the eigenvectors of the Jacobi matrix, after Golub and Welsch. */
#include "reference/gauss.h"

#include "support/testing.h"

#include <lapacke.h>

gauss_rule gauss_rule_of(int count) {
  ck_assert_int_le(count, MOST_POINTS);
  gauss_rule rule = {.count = count};
  double beside[MOST_POINTS], vectors[MOST_POINTS * MOST_POINTS];
  for (int n = 1; n <= count; n++) {
    rule.node[n - 1] = 0.5;
    beside[n - 1] = 0.5 * n / sqrt(4.0 * n * n - 1);
  }
  ck_assert_int_eq(LAPACKE_dstev(LAPACK_COL_MAJOR, 'V', count, rule.node, beside, vectors, count),
                   0);
  for (int q = 0; q < count; q++)
    rule.weight[q] = pow(vectors[q * count], 2);
  return rule;
}

/* l_r without the factor that belongs to node `skipped`. */
static double product(const gauss_rule *rule, int r, int skipped, double x) {
  double value = 1;
  for (int q = 0; q < rule->count; q++)
    if (q != r && q != skipped)
      value *= (x - rule->node[q]) / (rule->node[r] - rule->node[q]);
  return value;
}

double lagrange(const gauss_rule *rule, int r, double x) {
  return product(rule, r, r, x);
}

double lagrange_slope(const gauss_rule *rule, int r, double x) {
  double slope = 0;
  for (int q = 0; q < rule->count; q++)
    if (q != r)
      slope += product(rule, r, q, x) / (rule->node[r] - rule->node[q]);
  return slope;
}

double lagrange_integral(const gauss_rule *rule, int r, double x) {
  double sum = 0;
  for (int i = 0; i < rule->count; i++)
    sum += x * rule->weight[i] * lagrange(rule, r, x * rule->node[i]);
  return sum;
}

double weak_derivative(const gauss_rule *rule, const double *values, const double ends[2], int q) {
  double sum = lagrange(rule, q, 1) * ends[1] - lagrange(rule, q, 0) * ends[0];
  for (int r = 0; r < rule->count; r++)
    sum -= rule->weight[r] * lagrange_slope(rule, q, rule->node[r]) * values[r];
  return sum / rule->weight[q];
}

double split_derivative(const gauss_rule *rule, const profile *c, int r, int q) {
  profile product = {.end = {c->end[0] * lagrange(rule, r, 0), c->end[1] * lagrange(rule, r, 1)}};
  product.node[r] = c->node[r];
  return (c->node[q] * lagrange_slope(rule, r, rule->node[q]) +
          weak_derivative(rule, product.node, product.end, q) -
          (q == r) * weak_derivative(rule, c->node, c->end, q)) /
         2;
}
