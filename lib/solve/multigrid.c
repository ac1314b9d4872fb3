#include "solve/multigrid.h"

#include "base/threads.h"

#include <string.h>

enum { PASSES = 6 }; /* over one colour, before the coarse correction and again after it */

/* A coarse tier takes two steps at each visit if it has at most a third of the cells of the last
 * one that did. The work then falls from tier to tier. */
static int directions_of(const sph_hierarchy *h, int64_t slabs, int tier) {
  if (tier == 0)
    return slabs > 1 ? 1 : SPH_MOST_DIRECTIONS;
  int64_t above = sph_tier_total(h->tiers);
  int steps = 1;
  for (int t = 1; t <= tier; t++) {
    const int64_t total = sph_tier_total(&h->tiers[t]);
    steps = total == 1 || 3 * total > above ? 1 : 2;
    above = steps > 1 ? total : above;
  }
  return steps;
}

static int64_t ghost_columns(const sph_tier *tier, int face) {
  const sph_tier_axis *const axis = &tier->axes[face / 2];
  const int64_t end = axis->first + (face % 2 ? axis->cells - 1 : 0);
  return sph_tier_next(axis, end, face % 2) >= 0 ? tier->cells / axis->cells : 0;
}

static int64_t count_numbers(const sph_hierarchy *h, int64_t slabs, int t) {
  const sph_tier *const tier = &h->tiers[t];
  int64_t columns = (3 + 2 * directions_of(h, slabs, t)) * tier->cells;
  for (int face = 0; face < 6; face++)
    columns += 2 * ghost_columns(tier, face);
  return columns * sph_span_layers(h, slabs) * tier->size;
}

static int count_threads(const sph_hierarchy *h) {
  return sph_threads_for(h->dg->threads, 128 * h->tiers[0].cells * h->tiers[0].size);
}

double sph_multigrid_bytes(const sph_hierarchy *h, int64_t slabs) {
  double bytes = sph_galerkin_bytes(h, slabs, count_threads(h));
  for (int t = 0; t < h->count; t++)
    bytes += 8 * (double)count_numbers(h, slabs, t);
  return bytes;
}

static double *take(double **next, int64_t count) {
  *next += count;
  return count ? *next - count : NULL;
}

static sapphire_status allocate_vectors(sph_multigrid *m, int t) {
  const sph_tier *const tier = &m->hierarchy.tiers[t];
  sph_tier_vectors *const v = &m->vectors[t];
  const int64_t column = m->layers * tier->size;
  v->extent = (sph_extent){tier->cells * column, m->room.threads, tier->team};
  v->kept = directions_of(&m->hierarchy, m->slabs, t);
  SPH_TRY(
      sph_buffer_reserve(&v->memory, count_numbers(&m->hierarchy, m->slabs, t), sizeof(double)));
  double *next = v->memory.data;
  v->x = take(&next, v->extent.size);
  v->residual = take(&next, v->extent.size);
  v->weighed = take(&next, v->extent.size);
  for (int i = 0; i < v->kept; i++) {
    v->directions[i] = take(&next, v->extent.size);
    v->products[i] = take(&next, v->extent.size);
  }
  for (int face = 0; face < 6; face++) {
    v->ghosts[face] = take(&next, ghost_columns(tier, face) * column);
    v->sent[face] = take(&next, ghost_columns(tier, face) * column);
  }
  return SAPPHIRE_OK;
}

static int64_t work_size(const sph_multigrid *m) {
  return 2 * m->layers * m->hierarchy.tiers[m->hierarchy.count - 1].size + 16;
}

sapphire_status sph_multigrid_create(const sph_operator *op, int64_t slabs, sph_tier_plan plan,
                                     sph_multigrid *m) {
  *m = (sph_multigrid){.op = op, .slabs = slabs};
  SPH_TRY(sph_hierarchy_create(op->dg, plan, &m->hierarchy));
  m->layers = sph_span_layers(&m->hierarchy, slabs);
  m->room.threads = count_threads(&m->hierarchy);
  for (int t = 0; t < m->hierarchy.count; t++)
    SPH_TRY(allocate_vectors(m, t));
  return sph_buffer_reserve(&m->work, m->room.threads * work_size(m), sizeof(double));
}

void sph_multigrid_free(sph_multigrid *m) {
  for (int t = 0; t < m->hierarchy.count; t++)
    sph_buffer_free(&m->vectors[t].memory);
  sph_buffer_free(&m->work);
  sph_galerkin_free(&m->room);
  sph_hierarchy_free(&m->hierarchy);
}

/* The work on one tier. */
typedef struct visit {
  sph_multigrid *m;
  const sph_multigrid_task *task;
  const sph_smoother_table *kernels;
  const sph_tier *tier;
  const sph_tier_vectors *v;
  const sph_equations *equations;
  int64_t column;
  const double *in; /* of the pass that is under way */
  double *out;
} visit;

static visit visit_below(const visit *above) {
  return (visit){above->m,
                 above->task,
                 above->kernels,
                 above->tier + 1,
                 above->v + 1,
                 above->equations + 1,
                 above->m->layers * above->tier[1].size,
                 NULL,
                 NULL};
}

static void share(const visit *at, int64_t items, sph_range_fn work, void *context) {
  sph_share(sph_threads_for(at->m->room.threads, 8 * at->v->extent.size), items, work, context);
}

static void copy_end(const visit *at, int face, const double *x, double *to) {
  const sph_tier *const tier = at->tier;
  sph_box end;
  for (int a = 0; a < 3; a++) {
    const sph_tier_axis *const axis = &tier->axes[a];
    end.begin[a] = axis->first + (face == 2 * a + 1 ? axis->cells - 1 : 0);
    end.end[a] = a == face / 2 ? end.begin[a] + 1 : axis->first + axis->cells;
  }
  for (int64_t i = 0; i < sph_box_cells(end); i++) {
    int64_t cell[3];
    sph_box_cell(end, i, cell);
    memcpy(to + i * at->column, x + sph_tier_number(tier, cell) * at->column,
           (size_t)at->column * sizeof *x);
  }
}

/* Nothing in a cycle can fail, so the meeting before it serves all its messages. */
static void fill_ghosts(const visit *at, const double *x) {
  const sph_tier *const tier = at->tier;
  for (int face = 0; face < 6; face++) {
    const int rank = tier->axes[face / 2].neighbour[face % 2];
    const int64_t count = ghost_columns(tier, face) * at->column;
    if (count && rank < 0)
      copy_end(at, face ^ 1, x, at->v->ghosts[face]);
    if (rank < 0)
      continue;
    copy_end(at, face, x, at->v->sent[face]);
    sph_team_receive(tier->team, rank, face, count, at->v->ghosts[face]);
    sph_team_send(tier->team, rank, face ^ 1, count, at->v->sent[face]);
  }
  if (tier->team)
    sph_team_wait(tier->team);
}

/* Improves z as a solution for the tier's residual, and leaves the matrix times z in `product`. */
static void smooth(const visit *at, bool from_zero, double *z, double *product) {
  const int64_t rows = at->tier->cells / at->tier->axes[0].cells;
  const bool exact = at->tier->face_square == 0;
  sph_smoothing job = {.hierarchy = &at->m->hierarchy,
                       .tier = at->tier,
                       .equations = at->equations,
                       .layers = at->m->layers,
                       .ghosts = at->v->ghosts,
                       .b = at->v->residual,
                       .work = at->m->work.data,
                       .work_size = work_size(at->m)};
  job.x = z;
  job.product = product;
  if (from_zero)
    sph_vector_zero(at->v->extent, z);
  for (int pass = 0; pass < (exact ? 1 : PASSES); pass++) {
    job.colour = pass % 2;
    job.from_zero = from_zero && pass == 0;
    if (!job.from_zero)
      fill_ghosts(at, z);
    share(at, rows, at->kernels->relax, &job);
  }
  job.from_zero = false;
  fill_ghosts(at, z);
  share(at, rows, at->kernels->complete, &job);
}

/* Restricts the tier's residual minus `in` to the next tier, or adds that one's x to `out`. */
static void transfer_cells(void *context, int64_t begin, int64_t end, int thread) {
  const visit *const at = context;
  const sph_hierarchy *const h = &at->m->hierarchy;
  const int64_t coarse_column = at->m->layers * at->tier[1].size;
  double *const work = (double *)at->m->work.data + thread * work_size(at->m);
  double *const rooms[2] = {work, work + coarse_column};
  for (int64_t number = begin; number < end; number++) {
    int64_t cell[3];
    sph_tier_cell(at->tier + 1, number, cell);
    const sph_box children = sph_tier_children(at->tier + 1, cell);
    double *const coarse = (at->out ? at->v[1].x : at->v[1].residual) + number * coarse_column;
    if (!at->out)
      memset(coarse, 0, (size_t)coarse_column * sizeof *coarse);
    for (int64_t child = 0; child < sph_box_cells(children); child++) {
      sph_box_cell(children, child, cell);
      const int64_t first = sph_tier_number(at->tier, cell) * at->column;
      sph_map maps[3];
      for (int a = 0; a < 3; a++)
        maps[a] = sph_tier_transfer(at->tier, a, cell[a], at->out ? SPH_PROLONG : SPH_RESTRICT);
      for (int64_t i = 0; !at->out && i < at->column; i++)
        rooms[1][i] = at->v->residual[first + i] - at->in[first + i];
      const double *const mapped = sph_map_axes(at->kernels, maps, at->m->layers * h->levels,
                                                h->modes, at->out ? coarse : rooms[1], rooms);
      double *const sum = at->out ? at->out + first : coarse;
      const int64_t count = at->out ? at->column : coarse_column;
#pragma omp simd
      for (int64_t i = 0; i < count; i++)
        sum[i] += mapped[i];
    }
  }
}

static void transfer(visit at, const double *product, double *z) {
  at.in = product;
  at.out = z;
  share(&at, at.tier[1].cells, transfer_cells, &at);
}

/* Multiplies by the mass matrix. In that product the equations dissipate: z . A z > 0. */
static void weigh_cells(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const visit *const at = context;
  const sph_hierarchy *const h = &at->m->hierarchy;
  const sph_tier_axis *const axes = at->tier->axes;
  const double *in = at->in + begin * at->column;
  double *out = at->v->weighed + begin * at->column;
  for (int64_t number = begin; number < end; number++) {
    int64_t cell[3];
    sph_tier_cell(at->tier, number, cell);
    double volume = 1;
    for (int a = 0; a < 3; a++)
      volume *= axes[a].edges[cell[a] + 1] - axes[a].edges[cell[a]];
    for (int64_t level = 0; level < at->m->layers * h->levels; level++) {
      const double unit = at->task->sizes ? 1 / at->task->sizes[level / h->levels] : 1;
      for (int point = 0; point < at->tier->points; point++)
        for (int slot = 0; slot < h->modes; slot++)
          *out++ = *in++ * unit * (volume * unit * h->weights[point]);
    }
  }
}

/* Divides each row by its size, which makes a residual one of errors in f. */
static void level_rows(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const visit *const at = context;
  const int64_t size = at->tier->size;
  for (int64_t block = begin * at->m->layers; block < end * at->m->layers; block++) {
    const double *const rows = ((const sph_block_scales *)at->equations->scales.data)[block].rows;
    const double weights[2] = {1 / rows[0], 1 / rows[1]};
    const double *const in = at->in + block * size;
    double *const out = at->v->weighed + block * size;
#pragma omp simd
    for (int64_t i = 0; i < size; i++)
      out[i] = in[i] * weights[1];
    for (int64_t i = 0; i < size; i += at->m->hierarchy.modes)
      out[i] = in[i] * weights[0];
  }
}

static const double *weigh(visit at, sph_range_fn way, const double *values) {
  at.in = values;
  share(&at, at.tier->cells, way, &at);
  return at.v->weighed;
}

static double residual_norm(const visit *at) {
  const double *const levelled = weigh(*at, level_rows, at->v->residual);
  return sqrt(sph_vector_dot(at->v->extent, levelled, levelled));
}

/* The method of left conjugate directions, which is that
 * of conjugate gradients for a symmetric matrix. Least residuals would serve far worse, since a
 * good step against a smooth error raises the residual. */
typedef struct descent {
  int steps;
  double forms[SPH_MOST_DIRECTIONS][SPH_MOST_DIRECTIONS]; /* z_i . A z_j; 0 if j is the later */
  double length;                                          /* of the latest step */
} descent;

/* Makes the newest product orthogonal to the earlier directions. */
static void conjugate(const visit *at, const descent *d, int count) {
  const sph_tier_vectors *const v = at->v;
  const int newest = d->steps % v->kept;
  const double *const weighed = weigh(*at, weigh_cells, v->products[newest]);
  double factors[SPH_MOST_DIRECTIONS] = {0};
  for (int step = d->steps + 1 - count; step < d->steps; step++) {
    const int i = step % v->kept;
    double sum = sph_vector_dot(v->extent, weighed, v->directions[i]);
    for (int j = 0; j < count; j++)
      sum += d->forms[i][j] * factors[j];
    factors[i] = d->forms[i][i] != 0 ? -sum / d->forms[i][i] : 0;
  }
  factors[newest] = 1;
  (void)sph_vector_combine(v->extent, count, factors, (const double *const *)v->directions,
                           v->directions[newest]);
  (void)sph_vector_combine(v->extent, count, factors, (const double *const *)v->products,
                           v->products[newest]);
}

/* Steps along the newest direction, until the residual is orthogonal to it. */
static void descend(const visit *at, descent *d) {
  const sph_tier_vectors *const v = at->v;
  const int newest = d->steps % v->kept;
  const int count = (int)sph_imin(d->steps + 1, v->kept);
  if (count > 1)
    conjugate(at, d, count);
  const double *const weighed = weigh(*at, weigh_cells, v->directions[newest]);
  for (int j = 0; j < count; j++)
    d->forms[newest][j] = sph_vector_dot(v->extent, weighed, v->products[j]);
  const double form = d->forms[newest][newest];
  d->length = form != 0 ? sph_vector_dot(v->extent, weighed, v->residual) / form : 0;
  (void)sph_vector_combine(v->extent, d->steps++ ? 2 : 1, (const double[]){d->length, 1},
                           (const double *[]){v->directions[newest], v->x}, v->x);
  (void)sph_vector_add(v->extent, 1, v->residual, -d->length, v->products[newest], v->residual);
}

/* The K-cycle: each coarse problem gets a few steps of a Krylov method. */
static void cycle(const visit *at, double *z, double *product) {
  smooth(at, true, z, product);
  if (at->tier->face_square == 0)
    return;
  const visit below = visit_below(at);
  const sph_tier_vectors *const coarse = below.v;
  transfer(*at, product, NULL);
  if (!below.tier->team)
    sph_team_sum_each(at->tier->team, coarse->extent.size, coarse->residual);
  descent d = {0};
  if (coarse->kept == 1)
    cycle(&below, coarse->x, coarse->products[0]);
  while (coarse->kept > 1 && d.steps < coarse->kept) {
    cycle(&below, coarse->directions[d.steps], coarse->products[d.steps]);
    descend(&below, &d);
  }
  transfer(*at, NULL, z);
  smooth(at, false, z, product);
}

/* It ends when both the residual and the step are small, since either can be so by chance. */
static sapphire_status iterate(const visit *at) {
  enum { PATIENCE = 40 }; /* the cycles in which the residual must halve */
  const sph_tier_vectors *const v = at->v;
  const double goal = at->task->reduction;
  const double first = residual_norm(at);
  double best = INFINITY;
  double left = 1;
  descent d = {0};
  for (int idle = 0; idle < PATIENCE && left < 1e12; idle++) {
    double *const z = v->directions[d.steps % v->kept];
    SPH_TRY(sph_team_meet(v->extent.team));
    cycle(at, z, v->products[d.steps % v->kept]);
    descend(at, &d);
    at->m->cycles++;
    left = residual_norm(at) / first;
    if (left <= 10 * goal && d.length * d.length * sph_vector_dot(v->extent, z, z) <=
                                 goal * goal * sph_vector_dot(v->extent, v->x, v->x))
      return SAPPHIRE_OK;
    if (left < best / 2) {
      best = left;
      idle = 0;
    }
  }
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                  "the multigrid solve stalled at a residual of %.1e after %d iterations", left,
                  d.steps);
}

/* Between the grid's order and the tier's: into `out` if that is set, and else out of `in`. */
static void reorder_cells(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const visit *const at = context;
  const sph_grid *const grid = &at->m->op->dg->grid;
  const int modes = at->m->hierarchy.modes;
  const int64_t size = (int64_t)grid->nodes * modes;
  for (int64_t number = begin; number < end; number++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, number, cell);
    for (; cell[SPH_P] < at->m->slabs; cell[SPH_P]++) {
      double *const values =
          at->task->values + sph_grid_offset(grid, sph_grid_place(grid, cell), modes);
      const int64_t first = number * at->column + cell[SPH_P] * size;
      for (int64_t i = 0; at->out && i < size; i++)
        at->out[first + i] = values[i * grid->lanes];
      for (int64_t i = 0; !at->out && i < size; i++)
        values[i * grid->lanes] = at->in[first + i];
    }
  }
}

sapphire_status sph_multigrid_solve(sph_multigrid *m, const sph_multigrid_task *task) {
  const sph_tier_vectors *const v = m->vectors;
  visit at = {m,
              task,
              SPH_FOR_ISA(m->op->dg->isa, sph_smoother_kernels),
              m->hierarchy.tiers,
              v,
              task->equations,
              m->layers * m->hierarchy.tiers[0].size,
              v->x,
              v->residual};
  share(&at, at.tier->cells, reorder_cells, &at);
  at.out = NULL;
  if (task->reduction < 1) {
    SPH_TRY(iterate(&at));
  } else {
    SPH_TRY(sph_team_meet(v->extent.team));
    cycle(&at, v->x, v->products[0]);
    m->cycles++;
  }
  share(&at, at.tier->cells, reorder_cells, &at);
  return sph_team_status(v->extent.team);
}
