/* The pieces into which a host's cells and the mesh's cut each other along one axis. They give both
 * the cell averages of our polynomials and the conservative projection of the host's cell values.
 */
#pragma once

#include "space/dg.h"

typedef struct sph_piece {
  int64_t host_cell, cell; /* the former counts ghosts */
  double host_width;
  double width, offset;             /* the latter from the cell's middle to the piece's */
  double integrals[SPH_MOST_NODES]; /* of each Lagrange polynomial over the piece */
} sph_piece;

/* An axis that the mesh lacks has one piece of unit size. */
typedef struct sph_overlap {
  int64_t count;
  sph_piece *pieces;
} sph_overlap;

/* The host's cells `first` up to `end` have these edges, in the library's units. */
sapphire_status sph_overlap_create(const sapphire_dg *dg, int axis, const double *edges,
                                   int64_t first, int64_t end, sph_overlap *overlap);

static inline int64_t sph_overlap_boxes(const sph_overlap overlaps[3]) {
  return overlaps[0].count * overlaps[1].count * overlaps[2].count;
}

/* One box: a piece of each axis. */
static inline void sph_overlap_box(const sph_overlap overlaps[3], int64_t number,
                                   const sph_piece *box[3]) {
  for (int a = 0; a < 3; number /= overlaps[a++].count)
    box[a] = &overlaps[a].pieces[number % overlaps[a].count];
}

/* The integral over a box of each spatial node's polynomial. */
void sph_box_integrals(const sph_grid *grid, const sph_piece *const box[3], double *integrals);
