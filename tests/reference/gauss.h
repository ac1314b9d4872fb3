/* Gauss-Legendre rules on [0, 1], and the Lagrange polynomials l_r through their nodes. */
#pragma once

enum { MOST_POINTS = 12 };

typedef struct gauss_rule {
  int count;
  double node[MOST_POINTS], weight[MOST_POINTS];
} gauss_rule;

gauss_rule gauss_rule_of(int count);

double lagrange(const gauss_rule *rule, int r, double x);
double lagrange_slope(const gauss_rule *rule, int r, double x);
