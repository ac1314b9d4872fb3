/* The faces at which the exact f is not smooth, so that the cells on their two sides say nothing of
 * each other's errors: shocks, and the pins of the injection. */
#pragma once

#include "analysis/cell.h"
#include "terms/pin.h"

/* It is the same on all ranks, apart from `slips`. Zero-initialise it. */
typedef struct sph_breaks {
  double *shocks[3]; /* by the mesh's edge: the largest jump of U on it; or NULL */
  double *wakes[3];  /* by cell: positive for a wake; see sph_is_wake() */
  sph_pin pins[SPH_AXES];
  sph_worst slips[3]; /* on this rank: the largest jump of U that is purely along a face */
} sph_breaks;

/* Collective. */
sapphire_status sph_breaks_find(const sapphire_dg *dg, double t, sph_breaks *breaks);
void sph_breaks_free(sph_breaks *breaks);

#define SPH_SCOPED_BREAKS __attribute__((cleanup(sph_breaks_free)))

static inline double sph_jump_on(const sph_breaks *breaks, int axis, int64_t edge) {
  return axis < SPH_P && breaks->shocks[axis] ? breaks->shocks[axis][edge] : 0;
}

static inline bool sph_is_shock(const sph_breaks *breaks, int axis, int64_t edge) {
  return sph_jump_on(breaks, axis, edge) > 0;
}

/* Whether a cell lies just behind a shock or a pin, and is about as fine as the one ahead. f
 * changes frame in that cell, by a share of order U^2 that no refinement makes smooth. */
static inline bool sph_is_wake(const sph_breaks *breaks, int axis, int64_t cell) {
  return axis < SPH_P && breaks->wakes[axis] && breaks->wakes[axis][cell] > 0;
}

/* Whether a momentum cell touches the pin. f may then hold a step or a delta function there, of
 * which the polynomials give only the integrals. */
static inline bool sph_holds_pin(const sph_breaks *breaks, int64_t slab) {
  const sph_pin *const pin = &breaks->pins[SPH_P];
  return pin->pinned &&
         (pin->edge < 0 ? slab == pin->cell : slab == pin->edge || slab == pin->edge - 1);
}

/* Whether f is smooth across one of the mesh's edges, which may be an end of its axis. */
bool sph_is_smooth_across(const sph_breaks *breaks, const sapphire_mesh *mesh, int axis,
                          int64_t edge);
