/* Weighted sums along a cell's lines of nodes, for this rank's cells and those just beyond them. */
#pragma once

#include "analysis/cell.h"

typedef struct sph_lines {
  const sapphire_state *state;
  int axis;
  const double *weights; /* by node along the axis */
} sph_lines;

/* The sums of one cell, which lie as [line][slot]. */
static inline int64_t sph_lines_count(const sph_lines *lines) {
  const sph_grid *const grid = &lines->state->dg->grid;
  return (int64_t)(grid->nodes / grid->axes[lines->axis].nodes) * lines->state->selection.count;
}

/* Those of one cell, `stride` apart. */
void sph_lines_sum(const sph_lines *lines, sph_place place, int64_t stride, double *sums);

/* Those of a whole batch, each as SPH_MOST_LANES lanes. */
void sph_lines_sum_batch(const sph_lines *lines, sph_place first, double *sums);

/* Collective. Gets the sums of the cells beyond this rank's upper face, in a new array for the
 * caller to free. `*layer` stays NULL if that face is not shared. */
sapphire_status sph_layer_fetch(const sph_lines *lines, double **layer);

/* Where in a layer the sums begin that lie in line with one of this rank's cells. */
int64_t sph_layer_offset(const sph_lines *lines, const int64_t cell[SPH_AXES]);
