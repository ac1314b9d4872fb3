/* The size against which errors are judged in each group of unknowns.
 *
 * A spectrum is judged against itself, however faint it is. The far side of a cut-off or a front is
 * not: its relative error is large at any step, and it carries nothing. The two are told apart by
 * their slope. */
#pragma once

#include <stdint.h>

/* Errors in smaller values would underflow. */
#define SPH_SMALLEST_SIZE 1e-280

/* Raises each group's largest magnitude to the floor that holds for it; the arrays must differ.
 *
 * Between groups g and g + 1 lies a cliff if the ratio of the smaller peak to the larger is below
 * cliffs[g]. A group with cliffs on both sides counts as at least 1e-12 of the largest peak, or
 * 1e-2 of the top of its cliff if that is less. Without `cliffs`, groups are not ordered and all
 * have the first floor. */
void sph_floor_sizes(int64_t groups, const double *cliffs, const double *peaks, double *sizes);
