#include "operator/kernels/walk.h"

#include "forms/kernels/kernels.h"
#include "forms/kernels/reaction.h"

/* `out` holds the batches from `first_out` on. */
static sph_batch first_batch(const sph_kernel_job *job, int64_t index, int64_t first_out,
                             int thread) {
  const sph_operator *const op = job->op;
  const sph_grid *const grid = &op->dg->grid;
  const int64_t size = (int64_t)grid->nodes * sph_operator_modes(op);
  sph_batch batch = {.system = &op->system,
                     .parts = job->request.parts,
                     .shift = job->request.shift,
                     .index = index,
                     .place = {index % grid->slab_batches, index / grid->slab_batches, 0},
                     .modes = sph_operator_modes(op),
                     .in = (const vec *)job->request.in + index * size,
                     .out = (vec *)job->request.out + (index - first_out) * size,
                     .scratch = (vec *)((double *)op->scratch.data + thread * op->scratch_size)};
  sph_grid_first_cell(grid, index, batch.cell);
  return batch;
}

static void next_batch(sph_batch *batch) {
  const sph_grid *const grid = &batch->system->dg->grid;
  batch->index++;
  batch->in += grid->nodes * batch->modes;
  batch->out += grid->nodes * batch->modes;
  batch->cell[SPH_X] += SPH_LANES;
  for (int a = 0; a < SPH_P && batch->cell[a] >= grid->axes[a].cells; a++) {
    batch->cell[a] = 0;
    batch->cell[a + 1]++;
  }
  batch->place.slab = batch->cell[SPH_P];
  batch->place.space_batch = batch->index - batch->place.slab * grid->slab_batches;
}

static void move_along_momentum(const sph_operator *op, const sph_batch *batch) {
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (sph_kernel_of(p).along_p && (p->part & batch->parts))
      sph_kernel_of(p).along_p(batch, p);
}

/* A level at a time, so that its values stay in the cache from one product to the next. */
static void apply_to_batch(const sph_operator *op, const sph_batch *batch) {
  const int levels = op->dg->grid.axes[SPH_P].nodes;
  for (int level = 0; level < levels && !(batch->parts & SPH_ONTO_OUT); level++) {
    SPH_ISA(sph_set_reactions)(batch, &op->reactions, level);
    for (const sph_product *p = op->products; p < op->products + op->count; p++)
      if (sph_kernel_of(p).on_level && (p->part & batch->parts))
        sph_kernel_of(p).on_level(batch, p, level);
  }
  move_along_momentum(op, batch);
  for (int level = 0; op->reactions.inertia && level < levels; level++)
    SPH_ISA(sph_apply_inertia)(batch, op->reactions.inertia, level, batch->parts & SPH_AS_RATE);
}

static sph_region region_of(const sph_batch *batch) {
  const sph_grid *const grid = &batch->system->dg->grid;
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
    apply_to_batch(job->op, &batch);
  }
}

static void add_momentum(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  const int64_t first = job->slab * job->op->dg->grid.slab_batches;
  for (sph_batch batch = first_batch(job, first + begin, first, thread); batch.index < first + end;
       next_batch(&batch))
    move_along_momentum(job->op, &batch);
}

static void relax(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  for (sph_batch batch = first_batch(job, begin, 0, thread); batch.index < end; next_batch(&batch))
    for (int level = 0; level < job->op->dg->grid.axes[SPH_P].nodes; level++)
      SPH_ISA(sph_relax)(&batch, &job->op->reactions, level);
}

const sph_kernel_table SPH_ISA(sph_kernels) = {apply, add_momentum, relax};
