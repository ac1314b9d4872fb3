/* The terms of the equation. */
#include "terms/term.h"

#define TERMS(TERM)                                                                                \
  TERM(scattering)                                                                                 \
  TERM(gyration)                                                                                   \
  TERM(escape)                                                                                     \
  TERM(filter)                                                                                     \
  TERM(source)                                                                                     \
  TERM(injection)                                                                                  \
  TERM(advection)                                                                                  \
  TERM(inertial_force)                                                                             \
  TERM(radiation)                                                                                  \
  TERM(momentum_gain)                                                                              \
  TERM(time_correction)

#define DECLARE(name) extern const sph_term sph_##name##_term;
#define LIST(name) &sph_##name##_term,

TERMS(DECLARE)

const sph_term *const sph_terms[SPH_MOST_TERMS + 1] = {TERMS(LIST) NULL};
