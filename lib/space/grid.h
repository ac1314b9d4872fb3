/* The nodes of one rank's box of a mesh, and the order in which values lie in memory.
 *
 * A batch is `lanes` neighbouring cells along x, so that every operation fills a vector whatever
 * the degree and lmax. Batches run through x, y, z and then p; the batches of one p cell are a
 * slab. Within a batch, the order is [node][mode][lane], and nodes too run through x, y, z and p;
 * the nodes at one p are a level. Lanes beyond the last cell hold zeros. An axis that the mesh
 * lacks has one cell with one node. */
#pragma once

#include "base/memory.h"
#include "mesh/partition.h"
#include "space/basis.h"

/* A face beyond which another rank goes on. */
#define SPH_BOUNDARY_SHARED ((sapphire_boundary)7)

/* A tensor product of positions, stored in that order. */
typedef struct sph_points {
  const double *position[SPH_AXES]; /* [cell][node] */
  int64_t cells[SPH_AXES];
  int nodes[SPH_AXES];
  int lanes;
} sph_points;

typedef struct sph_grid_axis {
  bool present;
  int64_t first, cells; /* the former is the mesh's number of cell 0 */
  int nodes;
  int64_t batch_stride;
  int node_stride;
  double *position;      /* [cell][node]; p, not ln p */
  double *ends;          /* [cell][side] */
  double *inverse_width; /* in the axis's coordinate; zero in unused lanes */
  sapphire_boundary boundary[2];
  int neighbour[2]; /* the rank beyond a shared face */
} sph_grid_axis;

typedef struct sph_grid {
  sph_grid_axis axes[SPH_AXES];
  int dimensions; /* of space */
  int lanes;
  int level_nodes, nodes;
  int64_t row_batches, slab_batches, batches;
  int64_t cells;
} sph_grid;

/* Fails if a state with `modes` modes could not be indexed. */
sapphire_status sph_grid_create(const sapphire_mesh *mesh, const sph_partition *partition,
                                const sph_basis *basis, int lanes, int modes, sph_grid *grid);
void sph_grid_free(sph_grid *grid);

/* All nodes. Without a momentum axis they lie at `*fixed_momentum`. */
sph_points sph_grid_points(const sph_grid *grid, const double *fixed_momentum);

/* The nodes' projections onto both ends of their cells along an axis. */
sph_points sph_points_on_faces(const sph_grid *grid, sph_points points, int axis);

/* The nodes' projections onto one boundary. Those on an x boundary have a single lane. */
sph_points sph_points_on_boundary(const sph_grid *grid, sph_points points, int axis, int side);

/* The same for values that do not depend on momentum. */
static inline sph_points sph_points_in_space(sph_points points) {
  points.cells[SPH_P] = points.nodes[SPH_P] = 1;
  return points;
}

static inline int64_t sph_points_row_batches(const sph_points *points) {
  return (points->cells[SPH_X] + points->lanes - 1) / points->lanes;
}

static inline int64_t sph_points_slab_batches(const sph_points *points) {
  return sph_points_row_batches(points) * points->cells[1] * points->cells[2];
}

static inline int sph_points_level_nodes(const sph_points *points) {
  return points->nodes[0] * points->nodes[1] * points->nodes[2];
}

static inline sph_box sph_grid_box(const sph_grid *grid) {
  const sph_grid_axis *const a = grid->axes;
  return (sph_box){{a[0].first, a[1].first, a[2].first},
                   {a[0].first + a[0].cells, a[1].first + a[1].cells, a[2].first + a[2].cells}};
}

/* The numbers that one mode takes, unused lanes included. */
static inline int64_t sph_grid_plane_size(const sph_grid *grid) {
  return grid->batches * grid->nodes * grid->lanes;
}

/* Where a cell is stored. */
typedef struct sph_place {
  int64_t space_batch, slab;
  int lane;
} sph_place;

static inline sph_place sph_grid_place(const sph_grid *grid, const int64_t cell[SPH_AXES]) {
  return (sph_place){cell[0] / grid->lanes + cell[1] * grid->axes[1].batch_stride +
                         cell[2] * grid->axes[2].batch_stride,
                     cell[SPH_P], (int)(cell[0] % grid->lanes)};
}

/* The position of a cell's first value; the next mode lies `lanes` further on. */
static inline int64_t sph_grid_offset(const sph_grid *grid, sph_place place, int modes) {
  return (place.slab * grid->slab_batches + place.space_batch) * grid->nodes * modes * grid->lanes +
         place.lane;
}

/* The cell with a given number, counting through x, y, z and p. */
static inline void sph_grid_cell(const sph_grid *grid, int64_t number, int64_t cell[SPH_AXES]) {
  for (int a = 0; a < SPH_AXES; a++) {
    cell[a] = number % grid->axes[a].cells;
    number /= grid->axes[a].cells;
  }
}

/* The cell in the first lane of a batch. */
static inline void sph_grid_first_cell(const sph_grid *grid, int64_t batch,
                                       int64_t cell[SPH_AXES]) {
  cell[0] = batch % grid->row_batches * grid->lanes;
  batch /= grid->row_batches;
  for (int a = 1; a < SPH_AXES; a++) {
    cell[a] = batch % grid->axes[a].cells;
    batch /= grid->axes[a].cells;
  }
}

/* The position `fraction` of the way through one of the grid's cells. */
static inline double sph_grid_position(const sapphire_mesh *mesh, const sph_grid *grid, int axis,
                                       int64_t cell, double fraction) {
  return sph_axis_point(&mesh->axes[axis], grid->axes[axis].first + cell, fraction);
}

/* A batch's number among those of a face along an axis. */
static inline int64_t sph_face_batch(const sph_grid *grid, int axis, int64_t batch) {
  const int64_t stride = grid->axes[axis].batch_stride;
  const int64_t next_stride = axis == SPH_P ? grid->batches : grid->axes[axis + 1].batch_stride;
  return batch / next_stride * stride + batch % stride;
}

/* The lines of one level along a spatial axis. */
static inline int sph_level_lines(const sph_grid *grid) {
  return grid->level_nodes / grid->axes[SPH_X].nodes;
}

/* A node's number along one axis. */
static inline int sph_grid_node_along(const sph_grid *grid, int node, int axis) {
  return node / grid->axes[axis].node_stride % grid->axes[axis].nodes;
}

/* The lines of nodes along an axis are numbered like the nodes with that axis left out. This is the
 * first point of a line, in a numbering with `length` points per line. */
static inline int sph_line_start(const sph_grid_axis *along, int line, int length) {
  return line / along->node_stride * along->node_stride * length + line % along->node_stride;
}

/* Where a line meets a face, among the points of sph_points_on_faces(). */
static inline int sph_face_point(const sph_grid_axis *along, int line, int side) {
  return sph_line_start(along, line, 2) + side * along->node_stride;
}
