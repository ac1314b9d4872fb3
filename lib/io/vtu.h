/* One snapshot in VTK's XML format for unstructured grids. Each cell is cut into `degree` parts per
 * axis and has points of its own, so the values determine its polynomial and jumps stay visible.
 * Plain cells are used because VisIt does not read VTK's high-order ones. */
#pragma once

#include "analysis/moments.h"
#include "io/file.h"

typedef struct sph_snapshot {
  int lmax; /* of the coefficients that are written, at most */
  bool sliced;
  double momentum; /* of the slice */
  bool moments[SPH_MOMENTS];
} sph_snapshot;

/* Collective: each rank writes its own cells to its own path. */
sapphire_status sph_vtu_write(const char *path, const sph_snapshot *snapshot,
                              const sapphire_state *state);

/* The elements of a parallel index that declare the pieces' arrays. */
void sph_vtu_declare(FILE *stream, const sph_snapshot *snapshot, const sapphire_dg *dg);

/* The opening of any VTK file of this type. */
void sph_vtk_begin(FILE *stream, const char *type);

/* The first element within a grid or a parallel index. */
void sph_vtk_write_time(FILE *stream, double time);
