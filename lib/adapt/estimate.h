/* The errors on one discretisation, and the verdict on them. Every decision of the adapter follows
 * from these few arrays, which have the same bits on all ranks. */
#pragma once

#include "adapt/adapter.h"
#include "analysis/resolution.h"

/* Shares of the tolerance. Errors add up over cells and spread to the smaller harmonics, so a cell
 * aims far below it; it passes at a higher share, so that a mesh lasts. */
#define SPH_CELL_TARGET (1.0 / 30)
#define SPH_CELL_LIMIT (1.0 / 10)

/* Zero-initialise it. */
typedef struct sph_estimate {
  sapphire_dg *dg; /* a reference */
  sph_resolution resolution;
  bool is_steady;  /* the owner's to set */
  bool has_values; /* some state other than zero was added */
} sph_estimate;

/* Starts afresh, with no errors. */
sapphire_status sph_estimate_begin(sph_estimate *estimate, sapphire_dg *dg);
void sph_estimate_free(sph_estimate *estimate);

#define SPH_SCOPED_ESTIMATE __attribute__((cleanup(sph_estimate_free)))

sapphire_status sph_estimate_add_state(sph_estimate *estimate, const sapphire_state *state);

/* Starts afresh, with a state and the fields from its time until `span` later. */
sapphire_status sph_estimate_of(sph_estimate *estimate, const sapphire_state *state, double span);

typedef struct sph_verdict {
  double excess; /* the worst error over its limit, so up to 1 passes */
  int axis;      /* SPH_AXES if lmax is at fault */
  int64_t cell;
} sph_verdict;

sph_verdict sph_estimate_judge(const sph_estimate *estimate, const sapphire_adapter *rules);

int sph_estimate_choose_lmax(const sph_estimate *estimate, const sapphire_adapter *rules);

/* Refuses a solution of zero although a source should have acted: the mesh has missed it. */
sapphire_status sph_estimate_check_source(const sph_estimate *estimate);

/* Fails, and says what stands in the way. `crowded` blames the limit on unknowns. */
sapphire_status sph_estimate_give_up(const sph_estimate *estimate, const sapphire_adapter *rules,
                                     double t, bool crowded);

/* Whether lmax is too low and cannot rise, while the cells would pass. */
bool sph_estimate_is_hopeless(const sph_estimate *estimate, const sapphire_adapter *rules);
