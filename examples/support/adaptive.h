/* Runs in which the library chooses the mesh and lmax. */
#pragma once

#include "example.h"

typedef struct adaptivity {
  double tolerance;
  int highest_lmax; /* the lowest is the example's own */
} adaptivity;

/* These replace the example's state, its discretisation and its lmax, but not its `mesh`. */
void example_solve_steady_adaptively(example *e, adaptivity adapt);
void example_evolve_adaptively(example *e, adaptivity adapt, const char *history_header);
