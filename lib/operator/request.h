/* What can be asked of an operator. */
#pragma once

#include "operator/operator.h"

enum {
  SPH_AS_RATE = 16, /* the result is divided by M */
  SPH_ONTO_OUT = 32 /* only that is done, to what `out` already holds */
};

/* out = (the products of these parts, applied to in) - shift M in. */
typedef struct sph_request {
  unsigned parts;
  double shift;
  const double *in;
  double *out;
} sph_request;
