/* The meshes of the multigrid method.
 *
 * A tier is one mesh of space. The first is the discretisation's, and each further one merges
 * neighbouring cells. The last has a single cell. Momentum is never coarsened: over each cell
 * stands a column of layers, which are slabs, or levels where nothing couples those.
 *
 * A tier's vectors lie as [cell][layer][level][z][y][x][slot], and one cell's layer is a block. */
#pragma once

#include "base/numeric.h"
#include "space/dg.h"

enum {
  SPH_MOST_TIERS = 128, /* each has at most four fifths of the cells of the one before */
  SPH_USUAL_BOTTOM = 256,
  SPH_LARGEST_BOTTOM = 700
};

/* A matrix along one axis of a block, as [to][from]. */
typedef struct sph_map {
  const double *values;
  int to, from;
} sph_map;

/* Arrays go by the cell's number in the whole tier. */
typedef struct sph_tier_axis {
  int64_t total, first, cells; /* the last two are this rank's */
  int nodes;
  bool periodic;
  int neighbour[2];  /* the rank beyond each end, or -1 */
  double *edges;     /* one more than cells; in lengths of the x axis, and stretched */
  int64_t *children; /* the first cell of the tier before; one more than cells */
  int64_t *parent;   /* in the next tier */
  double *transfers; /* [cell][sph_transfer] */
} sph_tier_axis;

/* Between a cell and its parent. */
typedef enum sph_transfer {
  SPH_PROLONG,  /* evaluates the parent's polynomial */
  SPH_SAMPLE,   /* the transpose of that */
  SPH_RESTRICT, /* projects onto the parent's polynomials */
  SPH_AVERAGE,  /* with the weights of the projection's diagonal, which are positive */
  SPH_TRANSFERS
} sph_transfer;

typedef struct sph_tier {
  sph_tier_axis axes[3];
  sph_team *team; /* NULL if every rank holds the whole tier */
  int64_t cells;  /* on this rank */
  int points;     /* the spatial nodes of a cell */
  int size;       /* of a block */
  /* A face's matrix is block diagonal, with squares of this size. It is 0 on the last tier. */
  int face_square;
} sph_tier;

typedef struct sph_tier_plan {
  int modes, levels; /* of a block; nothing may couple two levels unless it has all */
  /* By axis, how much wider its cells count: particles that diffuse slowly along it make them so.
   * Zero stands for 1. */
  double stretch[3];
  int bottom; /* a tier with no more unknowns in a layer is solved directly; 0 for the usual */
} sph_tier_plan;

typedef struct sph_hierarchy {
  const sapphire_dg *dg;
  int modes, levels;                                                /* of a block */
  double weights[SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES]; /* of a cell's points */
  int count;
  int anchor; /* the first coarse tier that every rank holds whole, or 0 if there is one tier */
  sph_tier tiers[SPH_MOST_TIERS];
} sph_hierarchy;

/* It is the same on all ranks, apart from their boxes. Free it after a failure too. */
sapphire_status sph_hierarchy_create(const sapphire_dg *dg, sph_tier_plan plan,
                                     sph_hierarchy *hierarchy);
void sph_hierarchy_free(sph_hierarchy *hierarchy);

static inline int64_t sph_tier_total(const sph_tier *tier) {
  return tier->axes[0].total * tier->axes[1].total * tier->axes[2].total;
}

/* The position in the whole tier of this rank's cell with a given number. */
static inline void sph_tier_cell(const sph_tier *tier, int64_t number, int64_t cell[3]) {
  for (int a = 0; a < 3; number /= tier->axes[a++].cells)
    cell[a] = tier->axes[a].first + number % tier->axes[a].cells;
}

static inline int64_t sph_tier_number(const sph_tier *tier, const int64_t cell[3]) {
  int64_t number = 0;
  for (int a = 2; a >= 0; a--)
    number = number * tier->axes[a].cells + cell[a] - tier->axes[a].first;
  return number;
}

/* The cell beyond a face, or -1 if there is no other. */
static inline int64_t sph_tier_next(const sph_tier_axis *axis, int64_t cell, int side) {
  const int64_t next = cell + (side ? 1 : -1);
  if (next >= 0 && next < axis->total)
    return next;
  return axis->periodic && axis->total > 1 ? (side ? 0 : axis->total - 1) : -1;
}

/* The cells of the tier before that lie in one cell, and are this rank's. It may be empty. */
static inline sph_box sph_tier_children(const sph_tier *tier, const int64_t cell[3]) {
  sph_box box;
  for (int a = 0; a < 3; a++) {
    const sph_tier_axis *const fine = &tier[-1].axes[a];
    const int64_t *const children = tier->axes[a].children + cell[a];
    box.begin[a] = sph_imax(children[0], fine->first);
    box.end[a] = sph_imax(box.begin[a], sph_imin(children[1], fine->first + fine->cells));
  }
  return box;
}

static inline void sph_box_cell(sph_box box, int64_t number, int64_t cell[3]) {
  for (int a = 0; a < 3; a++) {
    cell[a] = box.begin[a] + number % (box.end[a] - box.begin[a]);
    number /= box.end[a] - box.begin[a];
  }
}

static inline sph_map sph_tier_transfer(const sph_tier *tier, int axis, int64_t cell,
                                        sph_transfer kind) {
  const int fine = tier->axes[axis].nodes;
  const int coarse = tier[1].axes[axis].nodes;
  const double *const values =
      tier->axes[axis].transfers + (cell * SPH_TRANSFERS + kind) * fine * coarse;
  return kind == SPH_PROLONG ? (sph_map){values, fine, coarse} : (sph_map){values, coarse, fine};
}
