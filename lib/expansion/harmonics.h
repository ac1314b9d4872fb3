/* Values of the real harmonics, and projection onto them. */
#pragma once

#include "base/error.h"

#include <sapphire/expansion.h>

void sph_harmonics(int lmax, const double unit_direction[3], double *values);

/* A product rule on the sphere: Gauss rings in cos(theta), and even steps in phi. There are
 * more rings than lmax, and twice as many steps. A zeroed struct can be freed. */
typedef struct sph_sphere_rule {
  int lmax, rings;
  double *cosines, *weights;
  double *legendre; /* [ring][index of (l, m, 0)] */
  double *waves;    /* [step]: cos(phi), sin(phi) */
} sph_sphere_rule;

/* The rule projects exactly what ends at l = lmax + 2 extra_rings + 1. */
sapphire_status sph_sphere_rule_create(int lmax, int extra_rings, sph_sphere_rule *rule);
void sph_sphere_rule_free(sph_sphere_rule *rule);

sapphire_status sph_sphere_project(const sph_sphere_rule *rule, sapphire_sphere_fn function,
                                   void *user, double *coefficients);
