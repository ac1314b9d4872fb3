/* The walk over batches, and what lies beyond each face. */
#include "base/numeric.h"
#include "dg/kernels/batch.h"

#include <stddef.h>

static const double no_weights[SPH_MOST_NODES] = {0};
static const double first_only[SPH_MOST_NODES] = {1};

/* The batch's values, or along x those of its cell next to that side. */
static const double *own_values(const sph_batch *batch, int axis, int side) {
  const int64_t left = batch->op->dg->grid.axes[SPH_X].cells - batch->cell[SPH_X];
  const int64_t lane = axis == SPH_X && side ? sph_imin(left, SPH_LANES) - 1 : 0;
  return (const double *)batch->in + lane;
}

static const double *neighbour_values(const sph_batch *batch, int axis, int64_t cell) {
  const sph_grid *const grid = &batch->op->dg->grid;
  const int64_t steps =
      axis == SPH_X ? cell / SPH_LANES - batch->cell[SPH_X] / SPH_LANES : cell - batch->cell[axis];
  const vec *const values =
      batch->in + steps * grid->axes[axis].batch_stride * grid->nodes * batch->modes;
  return (const double *)values + (axis == SPH_X ? cell % SPH_LANES : 0);
}

static void point_at_ghosts(const sph_batch *batch, int axis, const double *ghosts,
                            sph_outer *outer) {
  const sph_grid *const grid = &batch->op->dg->grid;
  const int64_t stride = grid->axes[axis].batch_stride;
  const int64_t next_stride = axis == SPH_P ? grid->batches : grid->axes[axis + 1].batch_stride;
  const int64_t position = batch->index / next_stride * stride + batch->index % stride;
  outer->slot_stride = axis == SPH_X ? 1 : SPH_LANES;
  outer->line_stride = batch->modes * outer->slot_stride;
  outer->node_stride = 0;
  outer->by_line = true;
  outer->weights = first_only;
  outer->values = ghosts + position * (grid->nodes / grid->axes[axis].nodes) * outer->line_stride;
}

SPH_INLINE void find_outer(const sph_batch *batch, int axis, int side, sph_outer *outer) {
  const sph_operator *const op = batch->op;
  const sph_grid_axis *const along = &op->dg->grid.axes[axis];
  outer->sign = op->plan.ones;
  outer->line_stride = batch->modes * SPH_LANES;
  outer->node_stride = along->node_stride * batch->modes * SPH_LANES;
  outer->slot_stride = SPH_LANES;
  outer->by_line = false;
  int64_t cell = batch->cell[axis] + (side ? (axis == SPH_X ? SPH_LANES : 1) : -1);
  const sapphire_boundary kind = along->boundary[side];
  if ((cell >= 0 && cell < along->cells) || kind == SAPPHIRE_BOUNDARY_PERIODIC) {
    cell = cell < 0 ? along->cells - 1 : (cell < along->cells ? cell : 0);
    outer->values = neighbour_values(batch, axis, cell);
    outer->weights = op->dg->basis.trace[1 - side];
    return;
  }
  outer->values = own_values(batch, axis, side);
  outer->weights = op->dg->basis.trace[side];
  if (kind == SAPPHIRE_BOUNDARY_REFLECTIVE)
    outer->sign = op->plan.mirror[axis];
  else if (kind == SPH_BOUNDARY_SHARED ||
           (kind == SAPPHIRE_BOUNDARY_INFLOW && (batch->request->terms & SPH_FORCING)))
    point_at_ghosts(batch, axis, op->ghosts[axis][side], outer);
  else if (kind != SAPPHIRE_BOUNDARY_CONTINUOUS)
    outer->weights = no_weights;
}

void SPH_ISA(sph_find_outer)(const sph_batch *batch, int axis, sph_outer outer[2]) {
  find_outer(batch, axis, SPH_LOWER, &outer[SPH_LOWER]);
  find_outer(batch, axis, SPH_UPPER, &outer[SPH_UPPER]);
}

/* `out` holds the batches from `first_out` on. */
static sph_batch first_batch(const sph_kernel_job *job, int64_t index, int64_t first_out,
                             int thread) {
  const sph_operator *const op = job->op;
  const sph_grid *const grid = &op->dg->grid;
  const int64_t size = (int64_t)grid->nodes * op->plan.selection.count;
  sph_batch batch = {.op = op,
                     .request = &job->request,
                     .index = index,
                     .space = index % grid->slab_batches,
                     .slab = index / grid->slab_batches,
                     .modes = op->plan.selection.count,
                     .in = (const vec *)job->request.in + index * size,
                     .out = (vec *)job->request.out + (index - first_out) * size,
                     .scratch = (vec *)((double *)op->scratch.data + thread * op->scratch_size)};
  sph_grid_first_cell(grid, index, batch.cell);
  return batch;
}

static void next_batch(sph_batch *batch) {
  const sph_grid *const grid = &batch->op->dg->grid;
  batch->index++;
  batch->in += grid->nodes * batch->modes;
  batch->out += grid->nodes * batch->modes;
  batch->cell[SPH_X] += SPH_LANES;
  for (int a = 0; a < SPH_P && batch->cell[a] >= grid->axes[a].cells; a++) {
    batch->cell[a] = 0;
    batch->cell[a + 1]++;
  }
  batch->slab = batch->cell[SPH_P];
  batch->space = batch->index - batch->slab * grid->slab_batches;
}

static void move_along_momentum(const sph_batch *batch) {
  const sph_background *const background = &batch->op->background;
  if (sph_drive_acts(&background->drive, batch->space))
    SPH_ISA(sph_add_momentum)(batch);
  if (sph_losses_act(&background->losses))
    SPH_ISA(sph_add_losses)(batch);
}

static sph_region region_of(const sph_batch *batch) {
  const sph_grid *const grid = &batch->op->dg->grid;
  for (int a = 0; a < grid->dimensions; a++) {
    const sph_grid_axis *const along = &grid->axes[a];
    if ((batch->cell[a] == 0 && along->boundary[SPH_LOWER] == SPH_BOUNDARY_SHARED) ||
        (batch->cell[a] + (a == SPH_X ? SPH_LANES : 1) >= along->cells &&
         along->boundary[SPH_UPPER] == SPH_BOUNDARY_SHARED))
      return SPH_RIM;
  }
  return SPH_INTERIOR;
}

static void apply(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  const sph_background *const background = &job->op->background;
  const sph_grid *const grid = &job->op->dg->grid;
  const bool transports = job->request.terms & SPH_TRANSPORT;
  const int axes = transports && background->advects ? grid->dimensions : 0;
  int64_t next_poll = begin;
  for (sph_batch batch = first_batch(job, begin, 0, thread); batch.index < end;
       next_batch(&batch)) {
    if (job->region != SPH_EVERYWHERE && job->region != region_of(&batch))
      continue;
    /* Thread 0 is the caller's. Many MPI libraries move data only while they are being called. */
    if (job->region == SPH_INTERIOR && thread == 0 && batch.index >= next_poll) {
      sph_team_poll(job->op->dg->team);
      next_poll = batch.index + 1 + (end - begin) / 16;
    }
    sph_outer outer[3][2];
    for (int axis = 0; axis < axes; axis++)
      SPH_ISA(sph_find_outer)(&batch, axis, outer[axis]);
    for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
      SPH_ISA(sph_set_local)(&batch, level);
      for (int axis = 0; axis < axes; axis++)
        SPH_ISA(sph_add_advection)(&batch, axis, level, outer[axis]);
    }
    if (transports)
      move_along_momentum(&batch);
    for (int level = 0; background->corrects_time && level < grid->axes[SPH_P].nodes; level++)
      SPH_ISA(sph_correct_time)(&batch, level);
  }
}

static void add_momentum(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  const int64_t first = job->slab * job->op->dg->grid.slab_batches;
  for (sph_batch batch = first_batch(job, first + begin, first, thread); batch.index < first + end;
       next_batch(&batch))
    move_along_momentum(&batch);
}

static void relax(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  for (sph_batch batch = first_batch(job, begin, 0, thread); batch.index < end; next_batch(&batch))
    for (int level = 0; level < job->op->dg->grid.axes[SPH_P].nodes; level++)
      SPH_ISA(sph_relax)(&batch, level);
}

const sph_kernel_table SPH_ISA(sph_kernels) = {apply, add_momentum, relax};
