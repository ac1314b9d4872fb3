/* The action of an operator that is up to date. */
#pragma once

#include "operator/request.h"

/* Collective. */
sapphire_status sph_operator_apply(const sph_operator *op, const sph_request *request);

/* Adds all transport of `in` along momentum, without inflow, to one slab's worth of `out`. */
void sph_operator_add_momentum(const sph_operator *op, const double *in, int64_t slab, double *out);

/* Solves (M - gamma S) x = M b for the stiff products S. */
void sph_operator_relax(const sph_operator *op, double gamma, const double *b, double *x);
