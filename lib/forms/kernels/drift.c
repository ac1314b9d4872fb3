/* The kernel of sph_drift(), one line along p at a time. */
#include "forms/drift.h"

#include "forms/kernels/batch.h"

SPH_INLINE void drift_line(int nodes, const sph_batch *batch, const sph_product *product,
                           const sph_outer outer[2], int node) {
  const sph_drift_slab table = sph_drift_slab_at(product, nodes, batch->place.slab);
  const int64_t stride = batch->system->dg->grid.level_nodes * batch->modes;
  vec rate[SPH_MOST_NODES];
  vec inward[2];
  for (int q = 0; q < nodes; q++)
    rate[q] = coefficients(batch, product->samples[SPH_NODE_RATE], 0, q)[node];
  for (int side = 0; side < 2; side++)
    inward[side] =
        table.inward[side] * coefficients(batch, product->samples[SPH_FACE_RATE], 0, side)[node];
  for (int64_t slot = 0; slot < batch->modes; slot++) {
    const int64_t first = node * batch->modes + slot;
    vec values[SPH_MOST_NODES];
    vec entering[2];
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] = batch->in[first + r * stride];
    for (int side = 0; side < 2; side++)
      entering[side] =
          inward[side] *
          vec_select((vec_mask)(inward[side] > 0),
                     outer_vector(nodes, &outer[side], outer_line(&outer[side], node, node), slot),
                     weigh(nodes, table.trace + side * nodes, values));
    SPH_UNROLL
    for (int r = 0; r < nodes; r++)
      values[r] *= rate[r];
    SPH_UNROLL
    for (int q = 0; q < nodes; q++)
      batch->out[first + q * stride] += weigh(nodes, table.slope + q * nodes, values) +
                                        table.lift[q] * entering[0] +
                                        table.lift[nodes + q] * entering[1];
  }
}

SPH_INLINE void drift(int nodes, const sph_batch *batch, const sph_product *product) {
  sph_outer outer[2];
  for (int side = 0; side < 2; side++) {
    outer[side] = find_outer(batch, SPH_P, side);
    if (outer[side].weights[0] != 0) /* else the request leaves the inflow out */
      outer[side].weights =
          sph_drift_slab_at(product, nodes, batch->place.slab).outer + side * nodes;
  }
  for (int node = 0; node < batch->system->dg->grid.level_nodes; node++)
    drift_line(nodes, batch, product, outer, node);
}

void SPH_ISA(sph_add_drift)(const sph_batch *batch, const sph_product *product) {
#define DRIFT(nodes) drift(nodes, batch, product)
  SPH_WITH_CONSTANT(batch->system->dg->basis.count, DRIFT)
}
