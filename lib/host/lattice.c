#include "host/lattice.h"

/* A face's numbers run through x, if the face extends along it, then its lines, and then the other
 * axes. */
int sph_lattice_face_line(const sph_grid *grid, int axis, int side, int64_t number,
                          int64_t cell[3]) {
  const int64_t run = axis == SPH_X ? 1 : grid->axes[SPH_X].cells;
  cell[SPH_X] = number % run;
  const int line = (int)(number / run % sph_level_lines(grid));
  number /= run * sph_level_lines(grid);
  for (int a = 1; a < 3; a++) {
    cell[a] = a == axis ? 0 : number % grid->axes[a].cells;
    number /= a == axis ? 1 : grid->axes[a].cells;
  }
  cell[axis] = side ? grid->axes[axis].cells - 1 : 0;
  return line;
}

static inline void move_run(const double *restrict weights, int nodes, int64_t stride, int64_t run,
                            double *restrict values, double *restrict traces) {
  for (int r = 0; r < nodes; r++, values += stride)
    for (int64_t i = 0; i < run; i++)
      if (weights)
        traces[i] = (r ? traces[i] : 0) + weights[r] * values[i];
      else
        values[i] = traces[i];
}

/* With weights, takes the traces of a layer of cells. Without, writes traces to all its nodes. */
static inline void move_layer(const sph_lattice *lattice, int axis, int64_t layer, int64_t run,
                              const double *weights, double *values, double *traces) {
  const sph_grid *const grid = lattice->grid;
  const sph_grid_axis *const along = &grid->axes[axis];
  const int64_t stride = along->node_stride * lattice->row;
  values += lattice->origin + layer * lattice->strides[axis];
  for (int64_t z = 0; z < (axis == 2 ? 1 : grid->axes[2].cells); z++)
    for (int64_t y = 0; y < (axis == 1 ? 1 : grid->axes[1].cells); y++) {
      double *const cell = values + z * lattice->strides[2] + y * lattice->strides[1];
      for (int block = 0; block < grid->level_nodes; block += along->node_stride * along->nodes)
        for (int i = block; i < block + along->node_stride; i++, traces += run)
          move_run(weights, along->nodes, stride, run, cell + i * lattice->row, traces);
    }
}

static void take_traces(const sph_ghost_job *job, int axis, int side, double *values) {
  const sph_grid *const grid = job->lattice->grid;
  const int64_t layer = side ? grid->axes[axis].cells - 1 : 0;
  const double *const weights = job->dg->basis.trace[side];
  double *const traces = job->faces[axis][side].trace;
  if (axis == SPH_X)
    move_layer(job->lattice, SPH_X, layer, 1, weights, values, traces);
  else
    move_layer(job->lattice, axis, layer, grid->axes[SPH_X].cells, weights, values, traces);
}

/* The face takes the mean of the trace and the ghost. With m Marshak's share, the outer state h and
 * the outward flux q, that mean is m f + (1 - m) h for the density, and for the flux
 * (1 - m) q + m (q_h + speed (f - h)). A wall keeps the density and has no flux. */
static void apply_rule(const sph_ghost_job *job, sph_ghosted what, int axis, int side) {
  const sph_lattice_face *const face = &job->faces[axis][side];
  const bool wall = sph_is_wall(job->lattice->grid->axes[axis].boundary[side]);
  const double outward = side ? job->speed : -job->speed;
  for (int64_t i = 0; i < sph_lattice_face_size(job->lattice->grid, axis); i++) {
    const double own = face->trace[i];
    const double m = face->marshak[i];
    const double h = job->forced ? face->inflow[SPH_GHOST_DENSITY][i] : 0;
    const double q_h = job->forced ? face->inflow[SPH_GHOST_FLUX][i] : 0;
    if (what == SPH_GHOST_DENSITY) {
      face->density[i] = own;
      face->received[i] = wall ? own : 2 * (m * own + (1 - m) * h) - own;
    } else {
      face->received[i] =
          wall ? -own : 2 * ((1 - m) * own + m * (q_h + outward * (face->density[i] - h))) - own;
    }
  }
}

static void put_ghosts(const sph_ghost_job *job, sph_ghosted what, int axis, int side,
                       double *values) {
  const sph_grid *const grid = job->lattice->grid;
  const sapphire_boundary kind = grid->axes[axis].boundary[side];
  const int64_t layer = side ? grid->axes[axis].cells : -1;
  if (sph_is_wall(kind) || sph_is_given(kind))
    apply_rule(job, what, axis, side);
  double *const traces = kind == SAPPHIRE_BOUNDARY_PERIODIC ? job->faces[axis][1 - side].trace
                                                            : job->faces[axis][side].received;
  if (axis == SPH_X)
    move_layer(job->lattice, SPH_X, layer, 1, NULL, values, traces);
  else
    move_layer(job->lattice, axis, layer, grid->axes[SPH_X].cells, NULL, values, traces);
}

void sph_fill_ghosts(const sph_ghost_job *job, sph_ghosted what, double *const values[3]) {
  const sph_grid *const grid = job->lattice->grid;
  sph_team *const team = job->dg->team;
  for (int i = 0; i < 2 * grid->dimensions; i++) {
    const sph_grid_axis *const along = &grid->axes[i / 2];
    const sph_lattice_face *const face = &job->faces[i / 2][i % 2];
    take_traces(job, i / 2, i % 2, values[i / 2]);
    if (along->boundary[i % 2] != SPH_BOUNDARY_SHARED)
      continue;
    const int64_t size = sph_lattice_face_size(grid, i / 2);
    sph_team_receive(team, along->neighbour[i % 2], i, size, face->received);
    sph_team_send(team, along->neighbour[i % 2], i ^ 1, size, face->trace);
  }
  if (team)
    sph_team_wait(team);
  for (int i = 0; i < 2 * grid->dimensions; i++)
    put_ghosts(job, what, i / 2, i % 2, values[i / 2]);
}
