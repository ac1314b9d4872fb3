/* A small state with a closed form, which the tests of files share. */
#pragma once

#include "testing.h"

/* f_000 = (1 + x + 2 y^2 - x z) / p and f_210 = x y / p^2, which degree 2 holds exactly once scaled
 * by p^2. Without momentum, p is 1 here. */
int sample_distribution(double t, const double x[3], double p, double *f, void *has_momentum);

/* Cells: 9 along x from 0 to 3, 2 along y and z from 0 to 1, and 3 along linear p from 1 to 4.
 * lmax = 2, m = 1.5, q = -1 and t = 0.25. */
rig sample_rig(int dimensions, bool has_momentum);
