/* Motion in space: -(U + v).grad f. */
#pragma once

#include "reference/scheme.h"

void add_advection(const scheme *s, site node, int axis, double *rate);
