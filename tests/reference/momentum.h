/* What forces and the user's gain do to the particles' momenta. Each adds to the rate at a node. */
#pragma once

#include "reference/scheme.h"

/* A force's whole term; and all of it but the advection along p, which the Lorentz force lacks. */
void add_force(const scheme *s, force_law *law, const plasma *at, site node, double *rate);
void add_turning(const scheme *s, force_law *law, const plasma *at, site node, double *rate);

/* The inertial force in the shocks on a cell's two faces along an axis. */
void add_shocks(const scheme *s, site node, int axis, double *rate);

void add_gain(const scheme *s, site node, double *rate);
