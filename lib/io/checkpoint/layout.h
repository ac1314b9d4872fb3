/* The names in a checkpoint, which docs/files.md describes. They are a promise to users' files. */
#pragma once

#include "io/checkpoint/archive.h"
#include "space/nodal.h"

#include <stdio.h>

enum { SPH_FORMAT_VERSION = 1 };

#define SPH_FORMAT_NAME "libsapphire checkpoint"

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
                                    int64_t shape[SPH_VALUES_RANK]) {
  shape[0] = modes;
  for (int a = 0; a < SPH_AXES; a++)
    shape[SPH_AXES - a] = dg->mesh->axes[a].cells ? dg->mesh->axes[a].cells * dg->basis.count : 1;
}

/* The share of it that one mode has in a rank's box. */
static inline sph_block sph_values_box(const sapphire_dg *dg, int rank, int64_t row) {
  const sph_box box = sph_partition_box(&dg->partition, rank);
  sph_block block = {.start = {row}, .shape = {1}};
  for (int a = 0; a < SPH_AXES; a++) {
    block.start[SPH_AXES - a] = a < SPH_P ? box.begin[a] * dg->grid.axes[a].nodes : 0;
    block.shape[SPH_AXES - a] = sph_nodal_length(&dg->grid, box, a);
  }
  return block;
}
