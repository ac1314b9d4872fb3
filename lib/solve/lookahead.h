/* Finds events in the fields before a step can pass over them.
 *
 * A step's error estimate knows a field only at the stages, and makes too little of a jump between
 * them. So the callbacks that may depend on time are sampled at equidistant times through an
 * advance, each time once and only as far as the steps have come. Every interval between two looks
 * gets a longest step, and the time of its jump if it has one. Steady fields, and gridded ones,
 * which are linear in time, cost nothing. */
#pragma once

#include "solve/watch.h"

enum { SPH_MOST_INTERVALS = 1024, SPH_MOST_WATCHES = SPH_FIELDS + 2 * SPH_AXES };

/* Zero-initialise it. */
typedef struct sph_lookahead {
  bool glances; /* a host's own steps follow its events, so few looks will do; the owner's to set */
  bool has_origin, current;
  double origin; /* the start of the first advance */
  sph_horizon horizon;
  int watch_count;
  sph_watch watches[SPH_MOST_WATCHES];
  int intervals, looks; /* the latter counts those taken */
  double steps[SPH_MOST_INTERVALS], jumps[SPH_MOST_INTERVALS];
} sph_lookahead;

/* The ODE's `look_ahead`, which is collective. */
sapphire_status sph_lookahead_limit(sph_lookahead *ahead, const sapphire_dg *dg,
                                    const sph_horizon *horizon, double t, sph_outlook *outlook);

/* Call this whenever the fields may have changed. */
static inline void sph_lookahead_forget(sph_lookahead *ahead) {
  ahead->current = false;
}

void sph_lookahead_free(sph_lookahead *ahead);
