/* The momentum sweep: slab after slab is solved with what its neighbours send it. Where particles
 * only gain momentum, or only lose it, one pass inverts shift - J. Otherwise a pass each way is a
 * symmetric Gauss-Seidel preconditioner. */
#pragma once

#include "solve/slab.h"

typedef enum sph_slab_method { SPH_BY_COST, SPH_DIRECT, SPH_MULTIGRID } sph_slab_method;

/* Zero-initialise it. */
typedef struct sph_sweep {
  sph_slab_solver *solver;
  int64_t slabs;
  sph_slab_factors **factors; /* by slab; one more serves those that are not kept */
  bool *flows;                /* [side][face]: whether anything crosses it that way, on any rank */
  int64_t *factored;          /* by slab: the `epoch` of its kept factors, or 0 */
  int64_t borrower;           /* the slab whose factors are the spare ones, or -1 */
  int64_t kept, allowance;    /* in numbers; the latter is the caller's to set */
  int64_t epoch;              /* rises when the matrix changes */
  int64_t matrix_version;
  double shift;
  bool keeps;         /* whether factors will be used again; the caller's to set */
  bool stays_one_way; /* the pass back is left out; the caller's to set */
  bool reserved;
  bool joins_levels;      /* as the solver was told */
  sph_slab_method method; /* the caller's to set; sph_sweep_free() keeps it */
  int64_t iterations;     /* the most that a slab took in the latest sweep */
  bool checked;  /* the residual of an exact sweep has been looked at in this epoch; the caller's to
                    set */
  double *peaks; /* of the solution, by slab */
  /* Optional, and the caller's to set: those of sph_floor_sizes(), for values against which errors
   * need only be small. */
  const double *sizes, *cliffs;
} sph_sweep;

/* Readies the sweep for the operator as it is now. All ranks sweep in step, and decide alike. */
sapphire_status sph_sweep_prepare(sph_sweep *sweep, const sph_operator *op, double shift);
void sph_sweep_free(sph_sweep *sweep);

/* Allocates what the factors would take if the momentum term acted in every cell. */
sapphire_status sph_sweep_reserve(sph_sweep *sweep);

/* The largest right-hand side for which a slab may stay zero: one far below its size's round-off.
 */
static inline double sph_sweep_neglects(const sph_sweep *sweep, int64_t slab) {
  return sweep->sizes ? 1e-18 * sweep->shift * sweep->sizes[slab] : 0;
}

/* Frees the factors that are kept. */
sapphire_status sph_sweep_forget(sph_sweep *sweep);

/* Sweeps over factor * b. `*exact` says whether x solves the system as well as the slabs' solver
 * solves each slab. */
sapphire_status sph_sweep_apply(sph_sweep *sweep, double factor, const double *b, double *x,
                                bool *exact);
