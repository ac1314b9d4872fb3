/* A background in which every term acts and every component is present. */
#pragma once

#include "measure.h"

typedef struct busy_flow {
  double squeeze; /* the rate of compression; at 0 the flow only shears */
  double pulsation;
} busy_flow;

/* Unit axes, and ln p from 2 to 200 if cells[3] is not 0. `flags` go to U and B. */
rig busy_rig(const int cells[4], busy_flow *flow, unsigned flags);

/* Initial data. */
int busy_start(double t, const double x[3], double p, double *f, void *user);
