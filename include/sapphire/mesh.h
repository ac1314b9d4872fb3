/** Tensor-product meshes in space and in the magnitude of momentum. */
#ifndef SAPPHIRE_MESH_H
#define SAPPHIRE_MESH_H

#include <sapphire/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One list of edges per axis: x, xy or xyz, each with or without momentum, or momentum alone. */
typedef struct sapphire_mesh sapphire_mesh;

/** Edges and points on either momentum axis are values of p, never of ln p. Once a momentum axis
 * is added, both of its names refer to it. */
typedef enum sapphire_axis {
  SAPPHIRE_AXIS_X = 0,
  SAPPHIRE_AXIS_Y = 1,
  SAPPHIRE_AXIS_Z = 2,
  SAPPHIRE_AXIS_P = 3,    /**< Momentum, with polynomials in p. */
  SAPPHIRE_AXIS_LOG_P = 4 /**< Momentum, with polynomials in ln p. */
} sapphire_axis;

/** The two ends of an axis. */
typedef enum sapphire_side { SAPPHIRE_SIDE_LOWER = 0, SAPPHIRE_SIDE_UPPER = 1 } sapphire_side;

/** What flows in through a face. What flows out always leaves freely. */
typedef enum sapphire_boundary {
  SAPPHIRE_BOUNDARY_ZERO_INFLOW = 0, /**< Nothing. This is the default. */
  /** f goes on as in the last cell: the gas carries particles out, or brings that cell's isotropic
   * mean in. Their own motion is mirrored, except that they stream out of thin cells in one
   * dimension with no B across the axis, and in more with no B and no flow. In momentum, the cell's
   * mean of the scaled f enters. */
  SAPPHIRE_BOUNDARY_CONTINUOUS = 1,
  SAPPHIRE_BOUNDARY_PERIODIC = 2, /**< What leaves the opposite face. Not for momentum. */
  SAPPHIRE_BOUNDARY_INFLOW = 3,   /**< The model's SAPPHIRE_FIELD_INFLOW. */
  /** The mirror image. For momentum that is f(-p) at p = 0, and elsewhere the cell's mean of it. */
  SAPPHIRE_BOUNDARY_REFLECTIVE = 4
} sapphire_boundary;

/** Creates a mesh with no axes. */
sapphire_status sapphire_mesh_create(sapphire_mesh **mesh);

void sapphire_mesh_destroy(sapphire_mesh *mesh);

/** Adds an axis with `cells` + 1 increasing edges, which are copied. */
sapphire_status sapphire_mesh_add_axis(sapphire_mesh *mesh, sapphire_axis axis, int64_t cells,
                                       const double *edges);

/** Adds an axis of equal cells; equal in ln p for SAPPHIRE_AXIS_LOG_P. */
sapphire_status sapphire_mesh_add_uniform_axis(sapphire_mesh *mesh, sapphire_axis axis,
                                               int64_t cells, double lower, double upper);

/** Adds an axis that is finest at a shock. Cells start with the width `finest` on both sides of
 * `centre` and grow outwards by one factor, which is chosen to fill the axis with `cells` cells.
 * On SAPPHIRE_AXIS_LOG_P, `finest` is a width in ln p. */
sapphire_status sapphire_mesh_add_graded_axis(sapphire_mesh *mesh, sapphire_axis axis,
                                              int64_t cells, double lower, double upper,
                                              double centre, double finest);

/** Sets both faces of an axis that the mesh has. */
sapphire_status sapphire_mesh_set_boundaries(sapphire_mesh *mesh, sapphire_axis axis,
                                             sapphire_boundary lower, sapphire_boundary upper);

/** Under MPI, gives this rank the `cells` cells from number `first` (counted from 0) on along a
 * spatial axis, in place of the library's own split. Axes that are left out belong to it whole. The
 * ranks' boxes must tile the mesh as a grid, which may be uneven. */
sapphire_status sapphire_mesh_set_box(sapphire_mesh *mesh, sapphire_axis axis, int64_t first,
                                      int64_t cells);

/** The number of cells along an axis; 0 if the mesh lacks it. */
sapphire_status sapphire_mesh_get_cells(const sapphire_mesh *mesh, sapphire_axis axis,
                                        int64_t *cells);

/** Copies an axis's cells + 1 edges. */
sapphire_status sapphire_mesh_get_edges(const sapphire_mesh *mesh, sapphire_axis axis,
                                        double *edges);

#ifdef __cplusplus
}
#endif

#endif
