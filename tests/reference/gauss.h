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

/* The integral of l_r from 0 to x. */
double lagrange_integral(const gauss_rule *rule, int r, double x);

/* The weak derivative at node q of a function with these values at the nodes and at the ends. */
double weak_derivative(const gauss_rule *rule, const double *values, const double ends[2], int q);

/* A coefficient along one cell. */
typedef struct profile {
  double node[MOST_POINTS], end[2];
} profile;

/* c dl_r/dx at node q in the split form: the mean of that product and of d(c l_r)/dx - l_r dc/dx,
 * in which both derivatives are weak. */
double split_derivative(const gauss_rule *rule, const profile *c, int r, int q);
