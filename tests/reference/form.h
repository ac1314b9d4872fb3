/* The discrete equation at one node. It shares no code with the library, and exists to judge it. */
#pragma once

#include "reference/scheme.h"

/* The rate of change of the unknown p^sigma f, by sapphire_part. */
typedef struct rates {
  double part[3][MOST_MODES];
} rates;

/* Looks at all nodes for the facts by which the scheme chooses its rules. Call it first. */
void survey(scheme *s);

rates reference_rates(const scheme *s, site node);
