/* Gauss-Lobatto rules on [0, 1]. */
#pragma once

/* For 2 to SPH_MOST_NODES + 1 points. They ascend from 0 to 1, and the weights sum to 1. */
void sph_lobatto_rule(int count, double *points, double *weights);
