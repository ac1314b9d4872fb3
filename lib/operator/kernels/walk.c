#include "operator/kernels/walk.h"

#include "forms/kernels/kernels.h"
#include "forms/kernels/slabs.h"

/* Of one array. A tile's values, results and coefficients fit into the second cache; without
 * momentum it only sets how far ahead kernels prefetch. Larger batches than the last size gain
 * nothing from that, since it pushes their own values out of the first cache. */
enum { TILE_BYTES = 1 << 16, FLAT_TILE_BYTES = 1 << 14, MOST_PREFETCHED_BYTES = 1 << 15 };

/* Moves to a batch. `out` holds those from `first_out` on. */
static void go_to(sph_batch *batch, const sph_kernel_job *job, int64_t slab, int64_t first_out) {
  const sph_grid *const grid = &batch->system->dg->grid;
  batch->cell[SPH_P] = batch->place.slab = slab;
  batch->index = slab * grid->slab_batches + batch->place.space_batch;
  batch->in = (const vec *)job->request.in + batch->index * grid->nodes * batch->modes;
  batch->out = (vec *)job->request.out + (batch->index - first_out) * grid->nodes * batch->modes;
}

static sph_batch first_batch(const sph_kernel_job *job, int64_t index, int64_t first_out,
                             int thread) {
  const sph_operator *const op = job->op;
  const sph_grid *const grid = &op->dg->grid;
  sph_batch batch = {.system = &op->system,
                     .parts = job->request.parts,
                     .shift = job->request.shift,
                     .place = {index % grid->slab_batches, 0, 0},
                     .modes = sph_operator_modes(op),
                     .scratch = (vec *)((double *)op->scratch.data + thread * op->scratch_size)};
  sph_grid_first_cell(grid, index, batch.cell);
  go_to(&batch, job, batch.cell[SPH_P], first_out);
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

static bool add_to_dipole(const sph_batch *batch, const sph_product *product) {
  return sph_kernel_of(product).on_dipole && sph_is_dipole(batch->system) &&
         sph_kernel_of(product).on_dipole(batch, product);
}

static void move_along_momentum(const sph_operator *op, const sph_batch *batch) {
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (sph_kernel_of(p).along_p && (p->part & batch->parts) && !add_to_dipole(batch, p))
      sph_kernel_of(p).along_p(batch, p);
}

static void apply_to_dipole(const sph_operator *op, const sph_batch *batch) {
  if (!(batch->parts & SPH_ONTO_OUT))
    SPH_ISA(sph_set_dipole_reactions)(batch, &op->reactions);
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (sph_kernel_of(p).on_level && (p->part & batch->parts) && !add_to_dipole(batch, p))
      for (int level = 0; level < op->dg->grid.axes[SPH_P].nodes; level++)
        sph_kernel_of(p).on_level(batch, p, level);
  move_along_momentum(op, batch);
  if (op->reactions.inertia && (batch->shift != 0 || (batch->parts & SPH_AS_RATE)))
    SPH_ISA(sph_apply_dipole_inertia)(batch, op->reactions.inertia, batch->parts & SPH_AS_RATE);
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

/* `next` is the first batch of the run that follows. */
static void apply_to_run(const sph_kernel_job *job, int64_t begin, int64_t end, int64_t next,
                         int thread) {
  const bool dipole = sph_is_dipole(&job->op->system);
  sph_batch batch = first_batch(job, begin, 0, thread);
  const int64_t size = job->op->dg->grid.nodes * batch.modes;
  batch.lead = size * (int64_t)sizeof(vec) > MOST_PREFETCHED_BYTES ? 0 : (next - begin) * size;
  for (; batch.index < end; next_batch(&batch))
    if (job->region == SPH_EVERYWHERE || job->region == region_of(&batch))
      (dipole ? apply_to_dipole : apply_to_batch)(job->op, &batch);
}

/* Takes a tile of space through all slabs, so that its coefficients and the neighbours along p are
 * still in the cache when they are needed again. */
static void apply(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  const sph_grid *const grid = &job->op->dg->grid;
  const int64_t slab = grid->slab_batches;
  const int64_t tile =
      sph_ceil_div(slab < grid->batches ? TILE_BYTES : FLAT_TILE_BYTES,
                   (int64_t)sizeof(vec) * grid->nodes * sph_operator_modes(job->op));
  int64_t until_poll = 0;
  for (int64_t first = 0; first < slab; first += tile)
    for (int64_t base = begin / slab * slab; base < end; base += slab) {
      const int64_t from = sph_imax(base + first, begin);
      const int64_t to = sph_imin(base + sph_imin(first + tile, slab), end);
      if (from >= to)
        continue;
      /* Thread 0 is the caller's. Many MPI libraries move data only while they are being called. */
      if (job->region == SPH_INTERIOR && thread == 0 && (until_poll -= to - from) < 0) {
        sph_team_poll(job->op->dg->team);
        until_poll = (end - begin) / 16;
      }
      const int64_t next = from + slab < end ? from + slab : begin / slab * slab + first + tile;
      apply_to_run(job, from, to, next, thread);
    }
}

static void begin_slabs(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  const sph_operator *const op = job->op;
  const sph_grid *const grid = &op->dg->grid;
  sph_batch batch = first_batch(job, 0, 0, thread);
  const int64_t size = grid->nodes * batch.modes;
  const int64_t lanes = grid->lanes;
  vec *const in = batch.scratch + sph_kernel_scratch(&op->system.plan, grid->nodes);
  batch.in = in;
  batch.out = in + size;
  for (int64_t slab = begin * SPH_LANES; slab < end * SPH_LANES; slab += SPH_LANES) {
    batch.place.slab = slab;
    gather_rows(&batch, job->request.in, size, lanes, in);
    SPH_ISA(sph_set_slab_reactions)(&batch, &op->reactions);
    for (const sph_product *p = op->products; p < op->products + op->count; p++)
      if (sph_is_slab_force(p) && (p->part & batch.parts))
        SPH_ISA(sph_add_slab_force)(&batch, p, job->request.in);
    const int64_t used = sph_imin(SPH_LANES, grid->batches - slab);
    double *const out = job->request.out + slab * size * lanes;
    for (int64_t i = 0; i < size * lanes; i++)
      prefetch((const vec *)out + i, size * lanes);
    memset(out, 0, (size_t)(used * size * lanes) * sizeof *out);
    for (int64_t lane = 0; lane < used; lane++)
      for (int64_t i = 0; i < size; i++)
        out[(lane * size + i) * lanes] = batch.out[i][lane];
  }
}

static void finish_slabs(void *context, int64_t begin, int64_t end, int thread) {
  const sph_kernel_job *const job = context;
  const sph_operator *const op = job->op;
  for (const sph_product *p = op->products; p < op->products + op->count; p++) {
    const sph_form_kernel kernel = sph_kernel_of(p);
    if (!(kernel.on_level || kernel.along_p) || sph_is_slab_force(p) ||
        !(p->part & job->request.parts))
      continue;
    for (sph_batch batch = first_batch(job, begin, 0, thread); batch.index < end;
         next_batch(&batch)) {
      for (int level = 0; kernel.on_level && level < op->dg->grid.nodes; level++)
        kernel.on_level(&batch, p, level);
      if (kernel.along_p)
        kernel.along_p(&batch, p);
    }
  }
  for (sph_batch batch = first_batch(job, begin, 0, thread);
       op->reactions.inertia && batch.index < end; next_batch(&batch))
    for (int level = 0; level < op->dg->grid.nodes; level++)
      SPH_ISA(sph_apply_inertia)(&batch, op->reactions.inertia, level, batch.parts & SPH_AS_RATE);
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

const sph_kernel_table SPH_ISA(sph_kernels) = {apply, add_momentum, relax, begin_slabs,
                                               finish_slabs};
