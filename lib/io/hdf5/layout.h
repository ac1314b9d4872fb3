/* The names in a checkpoint, which docs/files.md describes. They are a promise to users' files. */
#pragma once

#include "io/hdf5/archive.h"
#include "space/nodal.h"

#include <stdio.h>

static inline const char *sph_boundary_name(int boundary) {
  static const char *const names[] = {"zero inflow", "continuous", "periodic", "inflow",
                                      "reflective"};
  return names[boundary];
}

static inline const char *sph_side_attribute(int side) {
  return side ? "upper_boundary" : "lower_boundary";
}

/* "/mesh/x" followed by `rest`. */
static inline const char *sph_axis_path(char path[32], int axis, const char *rest) {
  (void)snprintf(path, 32, "/mesh/%s%s", sph_axis_name(axis), rest);
  return path;
}

/* The shape of /values: [mode][p][z][y][x]. */
static inline void sph_values_shape(const sapphire_dg *dg, int modes,
                                    hsize_t shape[SPH_VALUES_RANK]) {
  shape[0] = (hsize_t)modes;
  for (int a = 0; a < SPH_AXES; a++)
    shape[SPH_AXES - a] =
        dg->mesh->axes[a].cells ? (hsize_t)(dg->mesh->axes[a].cells * dg->basis.count) : 1;
}

/* The share of it that one mode has in a box. */
static inline void sph_values_box(const sph_grid *grid, sph_box box, int row,
                                  hsize_t start[SPH_VALUES_RANK], hsize_t shape[SPH_VALUES_RANK]) {
  start[0] = (hsize_t)row;
  shape[0] = 1;
  for (int a = 0; a < SPH_AXES; a++) {
    start[SPH_AXES - a] = a < SPH_P ? (hsize_t)(box.begin[a] * grid->axes[a].nodes) : 0;
    shape[SPH_AXES - a] = (hsize_t)sph_nodal_length(grid, box, a);
  }
}
