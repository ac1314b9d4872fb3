/* One cell's equations as dense matrices, for direct solvers, and the helpers with which forms fill
 * them and count particles. */
#pragma once

#include "forms/form.h"

/* A combination of modes that passes one point of a spatial face. Both of the face's cells, on
 * whatever ranks, list it under the same level, line and number. */
typedef struct sph_wave {
  int axis, side, level, line, number;
  bool enters;
  int position; /* its column among the inputs, or its row among the outputs */
  int size;     /* of `slots` and `vector` */
  const int *slots;
  const double *vector; /* of unit length */
  bool is_eigenvector;  /* of the face's flux, which then keeps it within its slots */
  double scale;         /* its amplitude is this times the trace's component along the vector */
} sph_wave;

/* Column-major. */
typedef struct sph_matrix {
  double *values;
  int64_t stride;
} sph_matrix;

/* The rows are the cell's equations, for some of its levels, and then the waves that leave. The
 * columns are its unknowns, as [node][slot], and then the waves that enter. */
typedef struct sph_cell_block {
  sph_cell cell;
  int first_level, levels;
  unsigned parts;
  double shift;
  int unknowns, outputs, inputs;
  sph_wave *waves;
  int wave_count, next_wave; /* forms assemble their waves in the order in which they listed them */
  sph_matrix matrix;
  /* Optional: the columns for the unknowns of the slabs below and above. */
  sph_matrix beyond[2];
  double isotropic_size; /* of the entries in the rows with l = 0, over those of the other rows */
} sph_cell_block;

static inline int64_t sph_cell_modes(const sph_cell *cell) {
  return cell->system->plan.selection.count;
}

static inline sph_cell sph_cell_at(const sph_system *system, const int64_t index[SPH_AXES],
                                   double *squares) {
  return (sph_cell){system,
                    {index[0], index[1], index[2], index[3]},
                    sph_grid_place(&system->dg->grid, index),
                    squares};
}

static inline double sph_cell_sample(const sph_cell *cell, const sph_samples *samples,
                                     int component, int point, int level) {
  return sph_samples_at(samples, component, &cell->system->dg->grid, cell->place, point, level);
}

/* The most waves that a block can list. */
static inline int64_t sph_most_waves(const sph_system *system) {
  const sph_grid *const grid = &system->dg->grid;
  return 4 * (int64_t)grid->dimensions * grid->nodes / grid->axes[SPH_X].nodes *
         system->plan.selection.count;
}

/* A node's number within the block. */
static inline int sph_block_node(const sph_cell_block *block, int level, int point) {
  return (level - block->first_level) * block->cell.system->dg->grid.level_nodes + point;
}

/* The part of a matrix that takes one node's modes to another's. */
static inline sph_matrix sph_matrix_at(sph_matrix matrix, int64_t modes, int row_node,
                                       int column_node) {
  return (sph_matrix){matrix.values + (column_node * matrix.stride + row_node) * modes,
                      matrix.stride};
}

static inline sph_matrix sph_block_at(const sph_cell_block *block, int row_node, int column_node) {
  return sph_matrix_at(block->matrix, sph_cell_modes(&block->cell), row_node, column_node);
}

static inline void sph_matrix_add_diagonal(sph_matrix matrix, int64_t modes, double value) {
  for (int64_t slot = 0; slot < modes; slot++)
    matrix.values[slot * (matrix.stride + 1)] += value;
}

static inline void sph_matrix_add_angular(sph_matrix matrix, const sph_plan *plan, int which,
                                          double factor) {
  sph_sparse_add_to(&plan->angular.matrices[which], factor, matrix.values, matrix.stride);
}

/* One of the cell's two squares, set to zero. */
sph_matrix sph_cell_square(const sph_cell *cell, int which);

/* The spatial nodes on which something acts at once: one node, or a line that ends on a face. */
typedef struct sph_footprint {
  int count, first, stride;
  const double *rows, *columns; /* the weights with which it writes and reads them */
} sph_footprint;

/* A node's if `axis` is SPH_P, and else that of a point on the faces along that axis. */
sph_footprint sph_footprint_of(const sapphire_dg *dg, int axis, int point);

/* A matrix over modes, for a line of nodes: it acts on their sum with the weights
 * own[r] - kept[slot] outer[r], and the result goes to each of them times lift[q]. */
typedef struct sph_line_term {
  sph_matrix square;
  int first_row, first_column, stride; /* nodes */
  const double *lift, *own, *outer, *kept;
  double factor;
  const sph_blocks *blocks; /* outside which the square is zero; may be NULL */
} sph_line_term;

void sph_add_line_term(sph_matrix target, int64_t modes, int nodes, const sph_line_term *term);

/* A face along p at one spatial point. With the inner trace f and the outer state h, node q loses
 * lift[q] entry (f - h), and shell (outward f + entry (f - h)) leaves through it. */
typedef struct sph_momentum_face {
  int side;
  sph_footprint footprint;
  sph_matrix outward, entry;
  double lift[SPH_MOST_NODES], trace[SPH_MOST_NODES];
  double outer[SPH_MOST_NODES]; /* the weights of the boundary rule's nodes */
  double shell;
} sph_momentum_face;

/* The boundary rule of one of a cell's faces, with the inflow. */
static inline sph_outer_rule sph_cell_rule(const sph_cell *cell, int axis, int side) {
  return sph_outer_rule_of(cell->system->dg, axis, side, cell->index[axis] + (side ? 1 : -1), true);
}

void sph_block_add_momentum_face(const sph_cell_block *block, const sph_momentum_face *face);

/* The face must be an outer one. */
void sph_tally_momentum_face(const sph_cell *cell, const sph_momentum_face *face,
                             const double *values, sph_tally *tally);

static inline double sph_cell_value(const sph_cell *cell, const double *values, int node,
                                    int64_t slot) {
  const sph_grid *const grid = &cell->system->dg->grid;
  const int64_t modes = sph_cell_modes(cell);
  return values[sph_grid_offset(grid, cell->place, (int)modes) +
                (node * modes + slot) * grid->lanes];
}

/* The particles that a stored value of 1 at a node stands for, over all axes but `skipped`. */
double sph_node_measure(const sph_cell *cell, int node, int skipped);
