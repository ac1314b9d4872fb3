/* The coefficients of a distribution that is given as a function of direction. */
#pragma once

#include "expansion/harmonics.h"

#include <sapphire/model.h>

/* A user's function at one time and one position, in the order x, y, z, p. */
typedef struct sph_directional_call {
  sapphire_directional_fn function;
  void *user;
  double t;
  const double *position;
  int code;     /* that the function last returned */
  double value; /* that it last wrote */
} sph_directional_call;

/* The rule that projects a function of direction onto this many modes. */
sapphire_status sph_directional_rule(int modes, sph_sphere_rule *rule);

/* Writes all of the rule's modes. False if the function fails or gives a value that is not finite;
 * `call` then tells which. */
bool sph_directional_project(const sph_sphere_rule *rule, sph_directional_call *call,
                             double *coefficients);

/* Zeroes the finite coefficients that are only round-off, which would keep idle modes at work. */
void sph_drop_round_off(int modes, double *coefficients);
