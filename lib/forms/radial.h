/* The part of a force that depends on |p| alone, as small matrices for each slab. */
#pragma once

#include "forms/form.h"

/* A force's factors; see sph_force_spec. */
enum { SPH_PUSH, SPH_ALONG, SPH_TURNING, SPH_LEVER };

/* A view of one slab's numbers. They act on the stored unknown, in the axis's coordinate. */
typedef struct sph_radial {
  double *slope;   /* [q][r]: push p d/dp + along */
  double *turning; /* by node, as are the next two */
  double *lever;   /* over p */
  double *mend;    /* times v.A, this completes the divergence in the row with l = 0 */
  double *lift;    /* [side][q], over the width */
  /* By side. The speed along the coordinate is -stretch (c_ab A^a A^b + c) - inertia v.A. */
  double *stretch, *inertia;
  double *shell; /* particles per unit of the coordinate and of the unknown */
} sph_radial;

static inline int64_t sph_radial_size(int nodes) {
  return (int64_t)nodes * (nodes + 5) + 6;
}

static inline sph_radial sph_radial_at(const sph_buffer *table, int nodes, int64_t slab) {
  double *const slope = (double *)table->data + slab * sph_radial_size(nodes);
  double *const rest = slope + nodes * nodes;
  double *const faces = rest + 5 * nodes;
  return (sph_radial){slope, rest,      rest + nodes, rest + 2 * nodes, rest + 3 * nodes,
                      faces, faces + 2, faces + 4};
}

sapphire_status sph_radial_tabulate(const sph_product *product, const sapphire_dg *dg,
                                    sph_buffer *table);
