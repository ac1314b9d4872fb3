/* Advection along |p| at a rate that is the same for all directions, and is sampled whole. It moves
 * the particles per unit of the axis's coordinate, in weak form, so it conserves them exactly. */
#pragma once

#include "forms/form.h"

/* dp/dt at the nodes, and on the faces along p. */
sph_product sph_drift(const sph_samples *at_nodes, const sph_samples *on_faces);

/* The product's samples and its table. */
enum { SPH_NODE_RATE, SPH_FACE_RATE };
enum { SPH_DRIFT_SLABS };

/* A view of one slab's numbers. All but the last are [side][node], or [q][r]. */
typedef struct sph_drift_slab {
  double *slope; /* what the rate times the unknown at node r adds at node q */
  double *trace; /* gives the particles per unit of the coordinate on a face */
  double *outer; /* the same from the nodes of the boundary rule, with the inflow */
  double *lift;
  double *inward; /* by side: turns dp/dt into the inward speed along the coordinate */
} sph_drift_slab;

static inline int64_t sph_drift_slab_size(int nodes) {
  return (int64_t)nodes * (nodes + 6) + 2;
}

static inline sph_drift_slab sph_drift_slab_at(const sph_product *product, int nodes,
                                               int64_t slab) {
  double *const slope =
      (double *)product->tables[SPH_DRIFT_SLABS].data + slab * sph_drift_slab_size(nodes);
  double *const rest = slope + nodes * nodes;
  return (sph_drift_slab){slope, rest, rest + 2 * nodes, rest + 4 * nodes, rest + 6 * nodes};
}
