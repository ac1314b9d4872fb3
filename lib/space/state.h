#pragma once

#include "ode/ode.h"
#include "space/dg.h"
#include "space/selection.h"

struct sapphire_state {
  sph_references references;
  sapphire_dg *dg;
  sph_selection selection;
  sph_solution solution; /* p^sigma f_lms of the selected modes, in the grid's order */
};

/* Gives the state these values of these modes, on all ranks, or fails and leaves it as it was. On
 * success
 * `*values` is the state's former array, for the caller to free. */
sapphire_status sph_state_adopt(sapphire_state *state, const sph_selection *selection,
                                double **values);

/* Writes the source's values and zeros into an array for a selection that includes the source's. */
void sph_state_spread(const sapphire_state *source, const sph_selection *selection, double *values);

/* Stores more modes, as zeros. `selection` must include the state's own. */
sapphire_status sph_state_widen(sapphire_state *state, const sph_selection *selection);

sapphire_status sph_state_create(sapphire_dg *dg, sapphire_state **state);

/* Copies the modes, the values and the time. */
sapphire_status sph_state_copy(sapphire_state *state, const sapphire_state *source);

/* Copies the values and the time of a source whose modes the state includes. It cannot fail. */
void sph_state_restore(sapphire_state *state, const sapphire_state *source);

static inline sph_extent sph_state_extent(const sapphire_state *state) {
  return (sph_extent){state->solution.size, state->dg->threads, state->dg->team};
}
