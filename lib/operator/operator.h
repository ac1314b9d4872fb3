/* The matrix-free right-hand side: the products of all terms, kept in step with the fields. Each
 * ODE and each steady solve has an operator of its own, so states on one discretisation never share
 * anything that changes. */
#pragma once

#include "forms/thinness_update.h"
#include "ode/ode.h"
#include "terms/term.h"

/* Initialise `dg`, and zero the rest. It must not move once it has been used.
 *
 * After sph_operator_sample() the products, their facts and their bounds are those of one time on
 * all ranks. After sph_operator_update() the plan, the halo and every table are as well. */
typedef struct sph_operator {
  const sapphire_dg *dg;
  sph_background background;
  sph_term_room rooms[SPH_MOST_TERMS];
  sph_system system;
  int count;
  sph_product products[SPH_MOST_PRODUCTS];
  int64_t versions[SPH_MOST_PRODUCTS]; /* of each product's samples */
  unsigned stale[SPH_MOST_PRODUCTS];   /* which of its form's tables must be made again */
  sph_reactions reactions;
  sph_thinness thinness;
  bool listed, thinness_is_stale;
  int64_t model_revision, field_revisions, inflow_version;
  int64_t matrix_version; /* rises when J or M changes on any rank */
  sph_buffer scratch, rates;
  int64_t scratch_size; /* per thread */
  int threads;
  double radius[SPH_PARTS];
  int64_t radius_version[SPH_PARTS];
} sph_operator;

/* Lists the products at time t. This and the next two are collective. */
sapphire_status sph_operator_sample(sph_operator *op, double t);

/* Samples the fields afresh, and plans for data in the `given` modes, or in all if that is NULL.
 * The plan then says which modes arrays must hold; they only ever grow. Update the operator before
 * applying it. */
sapphire_status sph_operator_fit(sph_operator *op, double t, const sph_selection *given);

/* Brings the operator to time t, or returns SPH_OUTGROWN if that takes more modes. */
sapphire_status sph_operator_update(sph_operator *op, double t);

void sph_operator_free(sph_operator *op);

static inline int sph_operator_modes(const sph_operator *op) {
  return op->system.plan.selection.count;
}

static inline sph_extent sph_operator_extent(const sph_operator *op) {
  return (sph_extent){sph_grid_plane_size(&op->dg->grid) * sph_operator_modes(op), op->dg->threads,
                      op->dg->team};
}

/* Whether it has a product of this kind on this rank. */
static inline bool sph_operator_has(const sph_operator *op, sph_form_kind kind) {
  for (int i = 0; i < op->count; i++)
    if (op->products[i].form->kind == kind)
      return true;
  return false;
}

/* The numbers in the products' stored matrices. */
static inline int64_t sph_operator_stored(const sph_operator *op) {
  int64_t numbers = 0;
  for (int i = 0; i < op->count; i++)
    numbers += op->products[i].stored;
  return numbers;
}

/* The products in a part of the IMEX split. */
static inline unsigned sph_parts_of(sapphire_part part) {
  return (part == SAPPHIRE_PART_EXPLICIT ? 0 : SPH_STIFF) |
         (part == SAPPHIRE_PART_IMPLICIT ? 0 : SPH_TRANSPORT | SPH_FORCING);
}
