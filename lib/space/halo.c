#include "space/halo.h"

#include "base/threads.h"

static int64_t face_batches(const sph_grid *grid, int axis) {
  return grid->batches / (axis == SPH_X ? grid->row_batches : grid->axes[axis].cells);
}

static int64_t ghost_size(const sph_halo *halo, int axis) {
  const sph_grid *const grid = &halo->dg->grid;
  return face_batches(grid, axis) * (grid->nodes / grid->axes[axis].nodes) * halo->modes *
         sph_face_lanes(grid, axis);
}

sapphire_status sph_halo_create(const sapphire_dg *dg, int modes, sph_halo *halo) {
  *halo = (sph_halo){.dg = dg, .modes = modes};
  for (int i = 0; i < 2 * SPH_AXES; i++) {
    const int axis = i / 2;
    const sapphire_boundary kind = dg->grid.axes[axis].boundary[i % 2];
    if (kind == SAPPHIRE_BOUNDARY_INFLOW || kind == SPH_BOUNDARY_SHARED)
      SPH_TRY(SPH_ALLOCATE(halo->ghosts[axis][i % 2], ghost_size(halo, axis)));
    if (kind == SPH_BOUNDARY_SHARED && axis < SPH_P)
      SPH_TRY(SPH_ALLOCATE(halo->traces[axis][i % 2], ghost_size(halo, axis)));
  }
  return SAPPHIRE_OK;
}

void sph_halo_free(sph_halo *halo) {
  for (int i = 0; i < 2 * SPH_AXES; i++)
    sph_free(halo->ghosts[i / 2][i % 2]);
  for (int i = 0; i < 2 * SPH_P; i++)
    sph_free(halo->traces[i / 2][i % 2]);
  *halo = (sph_halo){0};
}

typedef struct face {
  const sph_halo *halo;
  const double *in;
  int axis, side;
} face;

/* `step` separates the values that are taken within a node. */
static inline void trace_line(const face *f, const double *restrict values, int64_t count,
                              int64_t step, double *restrict trace) {
  const sph_basis *const basis = &f->halo->dg->basis;
  const int64_t node_stride = f->halo->dg->grid.axes[f->axis].node_stride * count * step;
  for (int64_t i = 0; i < count; i++)
    trace[i] = basis->trace[f->side][0] * values[i * step];
  for (int r = 1; r < basis->count; r++)
    for (int64_t i = 0; i < count; i++)
      trace[i] += basis->trace[f->side][r] * values[r * node_stride + i * step];
}

static void trace_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const face *const f = context;
  const sph_grid *const grid = &f->halo->dg->grid;
  const sph_grid_axis *const along = &grid->axes[f->axis];
  const int64_t node_size = (int64_t)f->halo->modes * grid->lanes;
  const int64_t count = (int64_t)f->halo->modes * sph_face_lanes(grid, f->axis);
  const int lines = grid->nodes / along->nodes;
  int64_t cell[SPH_AXES] = {0};
  cell[f->axis] = f->side ? along->cells - 1 : 0;
  const double *const layer =
      f->in + sph_grid_offset(grid, sph_grid_place(grid, cell), f->halo->modes);
  for (int64_t position = begin; position < end; position++) {
    const int64_t batch = position / along->batch_stride * grid->axes[f->axis + 1].batch_stride +
                          position % along->batch_stride;
    for (int line = 0; line < lines; line++) {
      const double *const values =
          layer + (batch * grid->nodes + sph_line_start(along, line, along->nodes)) * node_size;
      double *const trace = f->halo->traces[f->axis][f->side] + (position * lines + line) * count;
      if (f->axis == SPH_X)
        trace_line(f, values, count, grid->lanes, trace);
      else
        trace_line(f, values, count, 1, trace);
    }
  }
}

/* A message's tag is the face through which it arrives. */
sapphire_status sph_halo_begin(const sph_halo *halo, const double *in) {
  const sph_grid *const grid = &halo->dg->grid;
  sph_team *const team = halo->dg->team;
  for (int i = 0; i < 2 * grid->dimensions; i++)
    if (halo->traces[i / 2][i % 2])
      sph_share(sph_threads_for(halo->dg->threads, 4 * ghost_size(halo, i / 2)),
                face_batches(grid, i / 2), trace_batches, &(face){halo, in, i / 2, i % 2});
  SPH_TRY(sph_team_meet(team));
  for (int i = 0; i < 2 * grid->dimensions; i++)
    if (halo->traces[i / 2][i % 2])
      sph_team_receive(team, grid->axes[i / 2].neighbour[i % 2], i, ghost_size(halo, i / 2),
                       halo->ghosts[i / 2][i % 2]);
  for (int i = 0; i < 2 * grid->dimensions; i++)
    if (halo->traces[i / 2][i % 2])
      sph_team_send(team, grid->axes[i / 2].neighbour[i % 2], i ^ 1, ghost_size(halo, i / 2),
                    halo->traces[i / 2][i % 2]);
  return SAPPHIRE_OK;
}
