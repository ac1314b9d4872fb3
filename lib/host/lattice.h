/* One level's density on this rank's box, with a layer of ghost cells, for the diffusion solve.
 *
 * Values lie as [z][y][node][x], so that a neighbour along x is one number away. A ghost cell holds
 * the same value at all nodes of a line: the trace that the cell next to it should see. */
#pragma once

#include "operator/operator.h"

typedef struct sph_lattice {
  const sph_grid *grid;
  int64_t row;        /* numbers from one node to the next */
  int64_t strides[3]; /* from one cell to the next */
  int64_t origin, size;
  int64_t rows; /* of cells along x, without ghosts */
} sph_lattice;

static inline sph_lattice sph_lattice_of(const sph_grid *grid) {
  sph_lattice lattice = {.grid = grid,
                         .row = (grid->row_batches + 1) * grid->lanes,
                         .strides = {1},
                         .origin = grid->lanes,
                         .rows = grid->axes[1].cells * grid->axes[2].cells};
  lattice.size = lattice.row * grid->level_nodes;
  for (int a = 1; a < grid->dimensions; a++) {
    lattice.strides[a] = lattice.size;
    lattice.origin += lattice.size;
    lattice.size *= grid->axes[a].cells + 2;
  }
  lattice.size += 2 * grid->lanes;
  return lattice;
}

static inline int64_t sph_lattice_at(const sph_lattice *lattice, const int64_t cell[3]) {
  return lattice->origin + cell[0] + cell[1] * lattice->strides[1] + cell[2] * lattice->strides[2];
}

/* What the faces of the box need. Each array has a number for each line that ends on the face. */
typedef struct sph_lattice_face {
  double *trace, *received;
  /* Where the outer state is given: the density's trace, the share of Marshak's condition against
   * Dirichlet's, and the inflow's density and flux. */
  double *density, *marshak, *inflow[2];
} sph_lattice_face;

typedef enum sph_ghosted { SPH_GHOST_DENSITY, SPH_GHOST_FLUX } sph_ghosted;

static inline int64_t sph_lattice_face_size(const sph_grid *grid, int axis) {
  return sph_box_cells(sph_grid_box(grid)) / grid->axes[axis].cells * sph_level_lines(grid);
}

/* The cell and the line of one of a face's numbers. */
int sph_lattice_face_line(const sph_grid *grid, int axis, int side, int64_t number,
                          int64_t cell[3]);

typedef struct sph_ghost_job {
  const sph_lattice *lattice;
  const sapphire_dg *dg;
  sph_lattice_face (*faces)[2]; /* by axis */
  double speed;                 /* V / sqrt(3) */
  bool forced;                  /* the inflow counts */
} sph_ghost_job;

/* Fills the ghosts of values[a] along each axis a. Collective, and it must follow a meeting. */
void sph_fill_ghosts(const sph_ghost_job *job, sph_ghosted what, double *const values[3]);
