/* The boundary rules: which state lies beyond each face of a cell. Every form reads them here. */
#pragma once

#include "space/dg.h"

typedef enum sph_beyond {
  SPH_BEYOND_NEIGHBOUR, /* another cell of this rank */
  SPH_BEYOND_GHOSTS,    /* the inflow, or another rank's trace */
  SPH_BEYOND_OWN_CELL
} sph_beyond;

/* What the outer state keeps of each mode. The values before these are the mirrors in each axis. */
enum { SPH_KEEP_ALL = SPH_AXES, SPH_KEEP_ISOTROPIC, SPH_KEEPS };

/* The outer state is the sum over a line of nodes with these weights. Ghosts have one node. */
typedef struct sph_outer_rule {
  sph_beyond origin;
  const double *weights;
  int keeps;
  int64_t cell; /* the neighbour's number along the axis */
} sph_outer_rule;

/* The cell's own mean along the axis. Unlike its trace, that never extrapolates. */
static inline sph_outer_rule sph_mean_rule(const sapphire_dg *dg, int keeps) {
  return (sph_outer_rule){SPH_BEYOND_OWN_CELL, dg->basis.weight, keeps, 0};
}

/* Spatial faces through which the particles' own motion carries nothing but what the rule adds. */
static inline bool sph_is_wall(sapphire_boundary kind) {
  return kind == SAPPHIRE_BOUNDARY_REFLECTIVE || kind == SAPPHIRE_BOUNDARY_CONTINUOUS;
}

/* Faces beyond which the state is given. */
static inline bool sph_is_given(sapphire_boundary kind) {
  return kind == SAPPHIRE_BOUNDARY_ZERO_INFLOW || kind == SAPPHIRE_BOUNDARY_INFLOW;
}

/* The rule for the face towards cell number `next` along an axis, which may lie outside the grid.
 * The inflow counts as zero unless the request is `forced`. */
static inline sph_outer_rule sph_outer_rule_of(const sapphire_dg *dg, int axis, int side,
                                               int64_t next, bool forced) {
  static const double nothing[SPH_MOST_NODES] = {0};
  static const double first_only[SPH_MOST_NODES] = {1};
  const int64_t cells = dg->grid.axes[axis].cells;
  const sapphire_boundary kind = dg->grid.axes[axis].boundary[side];
  const double *const facing = dg->basis.trace[1 - side];
  if (next >= 0 && next < cells)
    return (sph_outer_rule){SPH_BEYOND_NEIGHBOUR, facing, SPH_KEEP_ALL, next};
  if (kind == SAPPHIRE_BOUNDARY_PERIODIC)
    return (sph_outer_rule){cells > 1 ? SPH_BEYOND_NEIGHBOUR : SPH_BEYOND_OWN_CELL, facing,
                            SPH_KEEP_ALL, side ? 0 : cells - 1};
  if (kind == SPH_BOUNDARY_SHARED || (kind == SAPPHIRE_BOUNDARY_INFLOW && forced))
    return (sph_outer_rule){SPH_BEYOND_GHOSTS, first_only, SPH_KEEP_ALL, 0};
  if (kind == SAPPHIRE_BOUNDARY_CONTINUOUS && axis == SPH_P)
    return sph_mean_rule(dg, SPH_KEEP_ALL);
  /* Away from p = 0 a mirrored trace would give the even modes that enter no data. */
  if (kind == SAPPHIRE_BOUNDARY_REFLECTIVE && axis == SPH_P &&
      (side == SPH_UPPER || dg->grid.axes[SPH_P].ends[0] > 0))
    return sph_mean_rule(dg, SPH_P);
  if (sph_is_wall(kind))
    return (sph_outer_rule){SPH_BEYOND_OWN_CELL, dg->basis.trace[side], axis, 0};
  return (sph_outer_rule){SPH_BEYOND_OWN_CELL, nothing, SPH_KEEP_ALL, 0};
}

/* Whether a cell's face is on the outside of the whole mesh. */
static inline bool sph_is_outer_face(const sph_grid *grid, int axis, int side, int64_t cell) {
  const sph_grid_axis *const along = &grid->axes[axis];
  return cell == (side ? along->cells - 1 : 0) &&
         (sph_is_wall(along->boundary[side]) || sph_is_given(along->boundary[side]));
}
