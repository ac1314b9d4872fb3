/* The equations of all tiers. The first tier's come from the operator's blocks, and each further
 * one's are their projection onto its polynomials.
 *
 * Scattering and gyration are averaged node by node instead. Their projection would leave no
 * current free to follow a curved field, since no polynomial is parallel to it at every fine node.
 */
#pragma once

#include "operator/operator.h"
#include "solve/response.h"
#include "solve/smoother.h"

/* The slabs that are solved together. */
typedef struct sph_span {
  int64_t first, slabs;
  double shift;
} sph_span;

/* Room for setting up. Zero-initialise it. */
typedef struct sph_galerkin {
  int threads;
  struct sph_galerkin_worker *workers;
  sph_buffer anchors;
} sph_galerkin;

static inline int64_t sph_span_layers(const sph_hierarchy *hierarchy, int64_t slabs) {
  return slabs * hierarchy->dg->grid.axes[SPH_P].nodes / hierarchy->levels;
}

/* The bytes of all tiers' equations, and those that each thread needs to set them up. */
double sph_equations_bytes(const sph_hierarchy *hierarchy, int64_t slabs);
double sph_galerkin_bytes(const sph_hierarchy *hierarchy, int64_t slabs, int threads);

/* `equations` has an entry for each tier. */
sapphire_status sph_equations_reserve(const sph_hierarchy *hierarchy, int64_t slabs,
                                      sph_equations *equations);
void sph_equations_free(sph_equations equations[SPH_MOST_TIERS]);

/* Collective. */
sapphire_status sph_galerkin_assemble(sph_galerkin *room, const sph_operator *op,
                                      const sph_hierarchy *hierarchy, sph_span span,
                                      sph_equations *equations);
void sph_galerkin_free(sph_galerkin *room);
