/* Every term of the equation is a sum of products
 *
 *   form(axis) x angular matrix x coefficient(x) x factor(p),
 *
 * and each kind of form has a table of operations. The operator's action, a cell's blocks, the
 * stable step, the idle modes and the budget of particles all come from those tables. */
#pragma once

#include "forms/plan.h"
#include "space/halo.h"
#include "space/samples.h"

/* The part of the equation to which a product belongs. Requests combine them as bits. */
enum {
  SPH_TRANSPORT = 1, /* in space and in momentum; explicit under IMEX */
  SPH_STIFF = 2,     /* at a point and within each l; implicit under IMEX */
  SPH_FORCING = 4,   /* the source and the inflow */
  SPH_INERTIA = 8,   /* what M, the factor of the time derivative, has beyond 1 */
  SPH_HOMOGENEOUS = SPH_TRANSPORT | SPH_STIFF
};

/* Facts about the products, as bits. Those below these are the angular matrices that they use. */
enum {
  SPH_FACT_FLOW = SPH_ANGULAR_MATRICES, /* the plasma moves */
  SPH_FACT_FAST_FLOW,                   /* so fast that terms in U^2 count; see sph_force_spec */
  SPH_FACT_CHANGING_FORCE,
  SPH_FACT_SCATTERING, /* l = 1 decays */
  SPH_FACT_SHOCKS,
  SPH_FACT_OBLIQUE_INERTIA, /* M holds A^y or A^z */
  SPH_FACT_INERTIAL,        /* the product is a force by which the flow does work */
  SPH_FACTS
};

typedef uint64_t sph_facts;

static inline sph_facts sph_fact(int bit, bool holds) {
  return (sph_facts)holds << bit;
}

/* What all forms may read. */
typedef struct sph_system {
  const sapphire_dg *dg;
  sph_facts facts; /* those that hold on any rank */
  sph_plan plan;
  sph_halo halo;
  const struct sph_thinness *thinness; /* NULL if the flux takes every cell as thin */
  double *zeros;                       /* stands in for one level of a component that is zero */
  double allowance; /* the bytes that a product's stored matrices may take, or 0 for any */
} sph_system;

static inline bool sph_system_has(const sph_system *system, int fact) {
  return system->facts >> fact & 1;
}

typedef double (*sph_factor_fn)(const sapphire_model *model, double p);
typedef double (*sph_weight_fn)(const sapphire_dg *dg, int l);

enum { SPH_PRODUCT_INPUTS = 4, SPH_PRODUCT_TABLES = 7 };

/* Make one with a form's constructor, which says what the inputs mean. The samples belong to the
 * term, and outlive the product. NULL is a coefficient of zero, and a factor or a weight of 1. */
typedef struct sph_product {
  const struct sph_form *form;
  unsigned part;
  int axis;
  sapphire_flux flux;
  const sph_samples *samples[SPH_PRODUCT_INPUTS];
  sph_factor_fn factors[SPH_PRODUCT_INPUTS];
  sph_weight_fn weight;
  sph_facts facts; /* on this rank */
  /* What the form derives from the above. */
  sph_buffer tables[SPH_PRODUCT_TABLES];
  int64_t stored; /* the numbers in its stored matrices */
} sph_product;

static inline double sph_product_factor(const sph_product *product, int which,
                                        const sapphire_model *model, double p) {
  return product->factors[which] ? product->factors[which](model, p) : 1;
}

/* The [point][lane] values of one level of a batch; never NULL. */
static inline const double *sph_coefficients(const sph_system *system, const sph_samples *samples,
                                             int component, sph_place place, int level) {
  const double *const values =
      sph_samples_level(samples, component, place.space_batch, place.slab, level);
  return values ? values : system->zeros;
}

/* One cell, and room for two dense matrices over modes. */
typedef struct sph_cell {
  const sph_system *system;
  int64_t index[SPH_AXES];
  sph_place place;
  double *squares;
} sph_cell;

/* Particles per time and per sqrt(4 pi). */
typedef struct sph_tally {
  double injection, escape, creation, outflow[SPH_AXES][2];
} sph_tally;

typedef double sph_by_lane[SPH_MOST_LANES];

typedef enum sph_form_kind {
  SPH_DECAY,
  SPH_COUPLING,
  SPH_SOURCE,
  SPH_STREAMING,
  SPH_FORCE,
  SPH_DRIFT,
  SPH_FORMS
} sph_form_kind;

struct sph_cell_block;

/* Any operation may be NULL. Those of the vector kernels are in forms/kernels/kernels.h. */
typedef struct sph_form {
  sph_form_kind kind;
  /* Tabulates what follows from the model and the facts. */
  sapphire_status (*tabulate)(sph_product *product, const sph_system *system);
  /* The same from the samples. */
  sapphire_status (*follow)(sph_product *product, const sph_system *system);
  /* The same from the plan as well. The next two do without it. */
  sapphire_status (*prepare)(sph_product *product, const sph_system *system);
  /* Adds a bound on its eigenvalues, with the coefficients frozen at their worst in each cell, to
   * rates[slab]. */
  void (*bound)(const sph_product *product, const sph_system *system, int64_t space_batch,
                sph_by_lane *rates);
  /* Whether it couples a cell's nodes along p. */
  bool (*joins_levels)(const sph_product *product, const sph_cell *cell);
  /* Sets crossings[side][face] where it carries anything into a slab through that side. */
  void (*find_crossings)(const sph_product *product, const sph_system *system,
                         bool *const crossings[2]);
  /* Lists what passes between the cell and its neighbours in space. */
  void (*list_waves)(const sph_product *product, struct sph_cell_block *block);
  /* Adds its share of shift M - J. */
  void (*assemble)(const sph_product *product, struct sph_cell_block *block);
  /* Adds what it does to the number of particles in a cell, for values in the plan's modes. */
  void (*tally)(const sph_product *product, const sph_cell *cell, const double *values,
                sph_tally *tally);
} sph_form;

/* Raises each lane's peak to the largest magnitude in `count` vectors, if there are any. */
static inline void sph_raise_peaks(const double *restrict values, int count, int lanes,
                                   double *restrict peaks) {
  for (int64_t i = 0; values && i < count; i++)
    for (int lane = 0; lane < lanes; lane++)
      peaks[lane] = sph_max(peaks[lane], fabs(values[i * lanes + lane]));
}

/* The same over a cell's samples, which have `levels` levels if they depend on momentum. */
static inline void sph_raise_to_samples(const sph_samples *samples, const sph_grid *grid,
                                        sph_place place, int levels, sph_by_lane peaks) {
  sph_raise_peaks(sph_samples_level(samples, 0, place.space_batch, place.slab, 0),
                  (samples->level_stride ? levels : 1) * grid->level_nodes, grid->lanes, peaks);
}

/* The spectral radius of periodic advection at unit speed on unit cells. The upwind values are its
 * largest eigenvalues, rounded up; the other is the trace inequality's, which a pure penalty on
 * jumps attains. */
static inline double sph_advection_radius(bool upwind, int nodes) {
  static const double radii[SPH_MOST_NODES] = {2, 6, 11.85, 19.16, 27.85, 37.83, 49.06, 61.49};
  return upwind ? radii[nodes - 1] : nodes * (nodes + 1.0);
}
