/* Makes f_000 non-negative at every point of every cell, and keeps the number of particles.
 *
 * A cell that dips below zero is blended with its own mean over space, just far enough, after Zhang
 * and Shu. That keeps its spectrum too, unless the spectrum itself comes near zero in the cell. A
 * cell with a negative number is emptied, at the cost of the others in its momentum cell, or of all
 * cells if those have too few. If the whole number is negative, f_000 becomes zero. Other modes,
 * and a state that is nowhere negative, are left as they are. */
#pragma once

#include "space/state.h"

typedef struct sph_limiter sph_limiter;

/* Holds all the memory that limiting needs. The discretisation must have a state, so that its
 * settings are final, and must outlive the limiter. `*limiter` is NULL after a failure. */
sapphire_status sph_limiter_create(const sapphire_dg *dg, sph_limiter **limiter);
void sph_limiter_destroy(sph_limiter *limiter);

/* Collective, with one reduction unless a cell's number is negative. Only MPI can make it fail. */
sapphire_status sph_limiter_apply(sph_limiter *limiter, sapphire_state *state);

/* The same with a limiter of its own, for an array with `modes` modes in the grid's order. */
sapphire_status sph_limit_values(const sapphire_dg *dg, int modes, double *values);
