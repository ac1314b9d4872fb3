/* The traces that ranks send each other through their shared faces. */
#include "base/threads.h"
#include "dg/operator.h"

static int face_lanes(const sph_grid *grid, int axis) {
  return axis == SPH_X ? 1 : grid->lanes;
}

static int64_t face_batches(const sph_grid *grid, int axis) {
  return grid->batches / (axis == SPH_X ? grid->row_batches : grid->axes[axis].cells);
}

int64_t sph_ghost_size(const sph_operator *op, int axis) {
  const sph_grid *const grid = &op->dg->grid;
  return face_batches(grid, axis) * (grid->nodes / grid->axes[axis].nodes) *
         op->plan.selection.count * face_lanes(grid, axis);
}

typedef struct face {
  const sph_operator *op;
  const double *in;
  int axis, side;
} face;

/* `step` separates the values that are taken within a node. */
static inline void trace_line(const face *f, const double *restrict values, int64_t count,
                              int64_t step, double *restrict trace) {
  const sph_basis *const basis = &f->op->dg->basis;
  const int64_t node_stride = f->op->dg->grid.axes[f->axis].node_stride * count * step;
  for (int64_t i = 0; i < count; i++)
    trace[i] = basis->trace[f->side][0] * values[i * step];
  for (int r = 1; r < basis->count; r++)
    for (int64_t i = 0; i < count; i++)
      trace[i] += basis->trace[f->side][r] * values[r * node_stride + i * step];
}

static void trace_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const face *const f = context;
  const sph_grid *const grid = &f->op->dg->grid;
  const sph_grid_axis *const along = &grid->axes[f->axis];
  const int64_t node_size = (int64_t)f->op->plan.selection.count * grid->lanes;
  const int64_t count = (int64_t)f->op->plan.selection.count * face_lanes(grid, f->axis);
  const int lines = grid->nodes / along->nodes;
  int64_t cell[SPH_AXES] = {0};
  cell[f->axis] = f->side ? along->cells - 1 : 0;
  const double *const layer =
      f->in + sph_grid_offset(grid, sph_grid_place(grid, cell), f->op->plan.selection.count);
  for (int64_t position = begin; position < end; position++) {
    const int64_t batch = position / along->batch_stride * grid->axes[f->axis + 1].batch_stride +
                          position % along->batch_stride;
    for (int line = 0; line < lines; line++) {
      const double *const values =
          layer + (batch * grid->nodes + sph_line_start(along, line, along->nodes)) * node_size;
      double *const trace = f->op->traces[f->axis][f->side] + (position * lines + line) * count;
      if (f->axis == SPH_X)
        trace_line(f, values, count, grid->lanes, trace);
      else
        trace_line(f, values, count, 1, trace);
    }
  }
}

/* A message's tag is the face through which it arrives. */
sapphire_status sph_halo_begin(const sph_operator *op, const double *in) {
  const sph_grid *const grid = &op->dg->grid;
  sph_team *const team = op->dg->team;
  for (int i = 0; i < 2 * grid->dimensions; i++)
    if (op->traces[i / 2][i % 2])
      sph_share(sph_threads_for(op->threads, 4 * sph_ghost_size(op, i / 2)),
                face_batches(grid, i / 2), trace_batches, &(face){op, in, i / 2, i % 2});
  SPH_TRY(sph_team_meet(team));
  for (int i = 0; i < 2 * grid->dimensions; i++)
    if (op->traces[i / 2][i % 2])
      sph_team_receive(team, grid->axes[i / 2].neighbour[i % 2], i, sph_ghost_size(op, i / 2),
                       op->ghosts[i / 2][i % 2]);
  for (int i = 0; i < 2 * grid->dimensions; i++)
    if (op->traces[i / 2][i % 2])
      sph_team_send(team, grid->axes[i / 2].neighbour[i % 2], i ^ 1, sph_ghost_size(op, i / 2),
                    op->traces[i / 2][i % 2]);
  return SAPPHIRE_OK;
}
