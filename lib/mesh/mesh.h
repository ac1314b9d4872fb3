/* A mesh: the tensor product of up to three spatial axes and one of momentum. */
#pragma once

#include "base/assert.h"
#include "base/team.h"

#include <math.h>
#include <sapphire/mesh.h>

enum { SPH_X = 0, SPH_P = 3, SPH_AXES = 4, SPH_LOWER = 0, SPH_UPPER = 1 };

/* The cells + 1 edges are finite and ascend. Only momentum can be logarithmic, and its edges are
 * then positive. Either both faces are periodic or neither is, and those of momentum never are. */
typedef struct sph_axis {
  int64_t cells; /* 0 if the mesh lacks the axis */
  bool logarithmic;
  double *edges; /* as users see them: p, not ln p */
  sapphire_boundary boundary[2];
} sph_axis;

/* A range of cells along each spatial axis, from `begin` up to but without `end`. */
typedef struct sph_box {
  int64_t begin[3], end[3];
} sph_box;

static inline int64_t sph_box_cells(sph_box box) {
  return (box.end[0] - box.begin[0]) * (box.end[1] - box.begin[1]) * (box.end[2] - box.begin[2]);
}

struct sapphire_mesh {
  sph_axis axes[SPH_AXES];
  sph_team *team;
  /* This rank's, as the user gave it. It lies in the mesh, and ends at 0 along axes left out. */
  sph_box box;
};

/* Whether the axes and the box are as described above. */
bool sph_mesh_is_valid(const sapphire_mesh *mesh);

/* All of space. An axis that the mesh lacks has one cell. */
sph_box sph_mesh_space(const sapphire_mesh *mesh);

/* The position in `axes` of either name of an axis, once checked. */
sapphire_status sph_axis_slot(sapphire_axis axis, int *slot);

const char *sph_axis_name(int axis);

/* The coordinate in which the polynomials live, from a position, and back. */
static inline double sph_axis_coordinate(const sph_axis *axis, double position) {
  return axis->logarithmic ? log(position) : position;
}

static inline double sph_axis_position(const sph_axis *axis, double coordinate) {
  return axis->logarithmic ? exp(coordinate) : coordinate;
}

/* In the axis's coordinate. */
static inline double sph_axis_width(const sph_axis *axis, int64_t cell) {
  SPH_ASSERT(cell >= 0 && cell < axis->cells);
  return sph_axis_coordinate(axis, axis->edges[cell + 1]) -
         sph_axis_coordinate(axis, axis->edges[cell]);
}

/* The position `fraction` of the way through a cell's coordinate. */
static inline double sph_axis_point(const sph_axis *axis, int64_t cell, double fraction) {
  return sph_axis_position(axis, sph_axis_coordinate(axis, axis->edges[cell]) +
                                     fraction * sph_axis_width(axis, cell));
}

/* Finds the cell of a position and the fraction of the way through it. */
sapphire_status sph_mesh_locate(const sapphire_mesh *mesh, int axis, double position, int64_t *cell,
                                double *fraction);

/* The number of spatial axes. */
int sph_mesh_dimensions(const sapphire_mesh *mesh);

/* Checks that the axes form one of the supported meshes. */
sapphire_status sph_mesh_check(const sapphire_mesh *mesh);

sapphire_status sph_mesh_copy(const sapphire_mesh *mesh, sapphire_mesh **copy);

/* Checks the edges of an axis of which only the cells and the kind are set. */
sapphire_status sph_check_edges(const sph_axis *added, bool momentum, const double *edges);

/* Checks what all ways of adding an axis share, before any edges are made. */
sapphire_status sph_mesh_check_new_axis(const sapphire_mesh *mesh, sapphire_axis axis,
                                        int64_t cells);

/* Checks and copies the edges of an axis that passed sph_mesh_check_new_axis(). */
sapphire_status sph_mesh_store_axis(sapphire_mesh *mesh, sapphire_axis axis, int64_t cells,
                                    const double *edges);
