/* The smoothed shock at x = 0 that the shock examples share. */
#pragma once

#include "example.h"

#define SHOCK_WIDTH 0.04

typedef struct shock {
  double upstream_speed, compression;
} shock;

double shock_speed(const shock *s, double x);

/* Gives the model U and its exact derivatives, and the x axis its boundaries. */
void shock_install(example *e, shock *s);

/* The isotropic part of f. */
double shock_isotropic(const example *e, double x, double p);

/* Fits f(0, p) = normalisation (p / 2)^index at 50 points from p = 5 to `highest`. */
void shock_fit(const example *e, double highest, double *index, double *normalisation);
