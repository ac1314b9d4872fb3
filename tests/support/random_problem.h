/* Seeded problems that mix every kind of mesh, boundary, flux and field. */
#pragma once

#include "testing.h"

/* A smooth function of t, x and p with several components. */
typedef struct random_field {
  int width;
  double offset, amplitude[16], wave[16][6];
  double plane[3], step[3][3]; /* it rises by step[a] where x_a passes plane[a] */
} random_field;

typedef struct random_problem {
  uint64_t seed;
  int dimensions, momentum_axis; /* the latter is 0 without one */
  int lmax, degree;
  random_field fields[8]; /* by sapphire_field up to the acceleration, and then the initial data */
  random_field gain, escape, injection;
  double flow_scale, field_scale, scattering_scale; /* of U, B and nu; 0 leaves a field out */
} random_problem;

/* Makes the mesh, the model and the discretisation. The same seed gives the same problem. */
rig random_rig(random_problem *problem, int seed);

/* The same with either form, slow flows, jumps of U on faces, injection, and nu and B over eight
 * decades. Most of these problems are too stiff for explicit steps. */
rig random_harsh_rig(random_problem *problem, int seed);

/* Starts the rig from the problem's initial data. */
void random_start(rig *r, random_problem *problem);
