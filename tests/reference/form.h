/* The discrete equation at one node. It shares no code with the library, and exists to judge it. */
#pragma once

#include "reference/scheme.h"

/* The rate of change of the unknown p^sigma f, by sapphire_part. */
typedef struct rates {
  double part[3][MOST_MODES];
} rates;

rates reference_rates(const scheme *s, site node);
