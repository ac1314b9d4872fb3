/* The plasma's velocity on the faces of cells, its shocks there, and its gradient. */
#pragma once

#include "forms/streaming.h"

/* Zero-initialise it. */
typedef struct sph_flow {
  sph_face_flow faces[3];
  sph_samples jumps[3]; /* of U up the axis, over the cell's width, on the side behind each shock */
  sph_samples sampled[3], beyond[3]; /* at the ends of this rank's cells, and of the next ranks' */
  double *ends[3];                   /* where the two are sampled */
  int64_t followed[3];
  int64_t pinned[3]; /* 1 plus the edge between two cells on which particles start, or 0 */
} sph_flow;

/* Where U is sampled for one end of a cell of the mesh. For a callback that is just inside the
 * cell, so that each side of a shock gets its own value. */
double sph_flow_end(const sapphire_dg *dg, const sph_field *velocity, int a, int64_t cell,
                    int side);

/* `velocity` is NULL if there is none, and `nodes` says where and when it is sampled. */
sapphire_status sph_flow_update(sph_flow *flow, const sapphire_dg *dg, const sph_field *velocity,
                                const sph_sampling *nodes);
void sph_flow_free(sph_flow *flow);

/* Writes dU_b/dx_a in one batch as [node][lane]. It is the weak derivative of sph_split_slopes(),
 * whose integral over a cell is exactly the change of U, however coarse the cell. */
void sph_flow_differentiate(const sph_flow *flow, const sapphire_dg *dg, const sph_samples *nodes,
                            int64_t batch, int a, int b, sph_by_lane *slopes);
