/* The injection, as a source of f. */
#pragma once

#include "reference/scheme.h"

void add_injection(const scheme *s, site node, double *rate);
