/* Runs in which the library chooses the mesh and lmax. */
#pragma once

#include "example.h"

typedef struct adaptivity {
  double tolerance;
  int lowest_lmax, highest_lmax;
} adaptivity;

/* Gives the example's empty mesh the checkpoint's axes, and takes its lmax. Returns its degree. */
int example_take_saved_axes(example *e, sapphire_axis momentum);

/* These replace the example's state, its discretisation and its lmax, but not its `mesh`. */
void example_solve_steady_adaptively(example *e, adaptivity adapt);
void example_evolve_adaptively(example *e, adaptivity adapt, const char *history_header);
