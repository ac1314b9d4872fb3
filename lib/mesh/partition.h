/* The ranks' boxes, which form a grid. */
#pragma once

#include "mesh/mesh.h"

/* The grid has one box per rank, and `ranks` and `places` are each other's inverse. Along each axis
 * the cuts ascend from 0, so that no box is empty. A zeroed struct can be freed. */
typedef struct sph_partition {
  sph_box parts;    /* the grid itself, counted in boxes */
  int64_t *cuts[3]; /* the first cell of each part, and the number of cells */
  int *ranks;       /* by place in the grid, with x fastest */
  int *places;      /* by rank */
} sph_partition;

/* Whether the boxes are as described above, and tile the mesh. */
bool sph_partition_is_valid(const sph_partition *partition, const sapphire_mesh *mesh);

/* Collective. It takes the user's boxes if any rank gave one. */
sapphire_status sph_partition_create(const sapphire_mesh *mesh, sph_partition *partition);
void sph_partition_free(sph_partition *partition);

static inline int sph_partition_rank(const sph_partition *partition, const int64_t part[3]) {
  const int64_t *const count = partition->parts.end;
  for (int a = 0; a < 3; a++)
    SPH_ASSERT(part[a] >= 0 && part[a] < count[a]);
  return partition->ranks[part[0] + count[0] * (part[1] + count[1] * part[2])];
}

/* A rank's position in the grid. */
void sph_partition_part(const sph_partition *partition, int rank, int64_t part[3]);

sph_box sph_partition_box(const sph_partition *partition, int rank);

/* The rank beyond a face of a rank's box, or -1 if that face is no other rank's. */
int sph_partition_neighbour(const sph_partition *partition, const sapphire_mesh *mesh, int rank,
                            int axis, int side);
