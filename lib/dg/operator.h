/* The matrix-free right-hand side. Each ODE and each steady solve has an operator of its own, so
 * states on one discretisation never share anything that changes. */
#pragma once

#include "dg/momentum_flux.h"
#include "ode/ode.h"

/* The terms that a request includes, as bits. */
enum {
  SPH_TRANSPORT = 1, /* in space and in momentum */
  SPH_STIFF = 2,     /* scattering, gyration, escape and the filter */
  SPH_FORCING = 4,   /* the source and the inflow */
  SPH_AS_RATE = 8,   /* no term: the result is divided by M */
  SPH_HOMOGENEOUS = SPH_TRANSPORT | SPH_STIFF
};

/* out = (the terms applied to in) - shift M in, where M multiplies the time derivative: it is 1, or
 * 1 + V U_a A^a with the time correction. */
typedef struct sph_request {
  unsigned terms;
  double shift;
  const double *in;
  double *out;
} sph_request;

typedef struct sph_operator {
  const sapphire_dg *dg;
  sph_background background;
  sph_plan plan;
  sph_momentum_flux momentum_flux;
  /* The outer states of inflow and shared faces, as [batch][line][slot][lane] of the boundary. */
  double *ghosts[SPH_AXES][2];
  double *traces[3][2];  /* what is sent through shared faces, laid out alike */
  sph_versions followed; /* by the tables above */
  sph_buffer scratch;
  int64_t scratch_size; /* per thread */
  int threads;
  double radius[SPH_PARTS];
  int64_t radius_version[SPH_PARTS];
} sph_operator;

/* Samples the fields at time t and plans for data in the `given` modes, or in all if that is NULL.
 * The plan then says which modes arrays must hold; they only ever grow. Update the operator before
 * applying it. */
sapphire_status sph_operator_fit(sph_operator *op, double t, const sph_selection *given);

/* Brings the operator to time t, or returns SPH_OUTGROWN if that takes more modes. */
sapphire_status sph_operator_update(sph_operator *op, double t);

void sph_operator_free(sph_operator *op);

static inline sph_extent sph_operator_extent(const sph_operator *op) {
  return (sph_extent){sph_grid_plane_size(&op->dg->grid) * op->plan.selection.count,
                      op->dg->threads, op->dg->team};
}

sapphire_status sph_operator_apply(const sph_operator *op, const sph_request *request);

/* The numbers in the ghosts of one face. */
int64_t sph_ghost_size(const sph_operator *op, int axis);

/* Starts to exchange the traces of `in` with the neighbouring ranks; sph_team_wait() ends it. */
sapphire_status sph_halo_begin(const sph_operator *op, const double *in);

/* Applies the operator by dense formulas, one cell at a time, once the ghosts are in place. */
sapphire_status sph_reference_apply(const sph_operator *op, const sph_request *request);

/* Adds all transport of `in` along momentum, without inflow, to one slab's worth of `out`. */
void sph_operator_add_momentum(const sph_operator *op, const double *in, int64_t slab, double *out);

/* Solves (M - gamma S) x = M b for the stiff terms S. */
void sph_operator_relax(const sph_operator *op, double gamma, const double *b, double *x);

/* A bound on the spectral radius of a part, on all ranks. It needs the background, but no plan. */
double sph_operator_radius(sph_operator *op, sapphire_part part);

/* The terms in a part of the IMEX split. */
static inline unsigned sph_part_terms(sapphire_part part) {
  return (part == SAPPHIRE_PART_EXPLICIT ? 0 : SPH_STIFF) |
         (part == SAPPHIRE_PART_IMPLICIT ? 0 : SPH_TRANSPORT | SPH_FORCING);
}

/* Whether anything crosses a face along p: upwards for SPH_LOWER, downwards for SPH_UPPER. */
static inline bool sph_momentum_flows(const sph_operator *op, int side, int64_t face) {
  return op->momentum_flux.flows[side][face] || op->background.losses.flows[side][face];
}

static inline const sph_particle *sph_particle_at(const sph_operator *op, int64_t slab, int level) {
  return &op->background.kinematics.nodes[slab * op->dg->grid.axes[SPH_P].nodes + level];
}

/* What the user's gain times the unknown at level r adds to the rate at level q, within the cell.
 */
static inline double sph_gain_slope(const sph_operator *op, int64_t slab, int q, int r) {
  const sph_basis *const basis = &op->dg->basis;
  const sph_particle *const own = sph_particle_at(op, slab, 0);
  return op->dg->grid.axes[SPH_P].inverse_width[slab] * basis->slope[r][q] * own[r].per_momentum *
         basis->weight[r] * own[r].shell / (basis->weight[q] * own[q].shell);
}
