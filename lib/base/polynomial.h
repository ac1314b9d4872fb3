/* Gauss-Legendre rules and Lagrange polynomials, on [0, 1]. */
#pragma once

/* Nodes ascend, and the weights sum to 1. */
void sph_gauss_rule(int count, double *nodes, double *weights);

/* The value at `x` of the Lagrange polynomial of each node. */
void sph_lagrange_values(int count, const double *nodes, double x, double *values);

/* The slope at nodes[at] of the Lagrange polynomial of each node. */
void sph_lagrange_slopes(int count, const double *nodes, int at, double *slopes);
