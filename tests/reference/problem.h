/* All that the reference operator knows of a problem: what its user told the library. */
#pragma once

#include <sapphire/sapphire.h>

enum { MOMENTUM_AXIS = 3, AXES = 4, MOST_CELLS = 32, MOST_WEIGHTS = 8 };

typedef struct given_axis {
  int cells; /* 0 if the mesh lacks the axis */
  bool logarithmic;
  double edges[MOST_CELLS + 1];
  sapphire_boundary boundary[2];
  bool pinned; /* the injection is a delta function at `pin` */
  double pin;
} given_axis;

/* A distribution comes as its coefficients. A field without a function is zero. */
typedef struct given_field {
  sapphire_field_fn function;
  void *user;
} given_field;

typedef struct given_problem {
  given_axis axes[AXES];
  given_field fields[SAPPHIRE_FIELD_INJECTION + 1];
  bool terms[SAPPHIRE_TERM_RADIATION + 1];
  bool flow_changes; /* U, G or a is given, and not declared steady */
  double mass, charge, lorentz_factor;
  double reference_field; /* in tesla; the other references are the proton's */
  int weight_count;
  double weights[MOST_WEIGHTS];
  int lmax, degree;
  double scaling, filter_rate;
  sapphire_flux space_flux, momentum_flux;
  sapphire_form form;
} given_problem;
