/* The limiter: a pass that mends each cell by itself, and one that pays for the emptied cells. */
#include "space/limiter.h"

#include "base/numeric.h"
#include "base/threads.h"
#include "space/bernstein.h"

/* Shares of a cell's mean: the least of the spectrum with which it is blended, and the least of the
 * result, which keeps round-off from making it negative again. */
static const double least_spectrum = 1.0 / 16, margin = 1e-12;

/* Below this mean a cell's shape is lost to underflow. */
static const double faintest = 1e-280;

typedef struct balance {
  double held, owed; /* the particles in cells with positive numbers, and those lacking in others */
} balance;

struct sph_limiter {
  const sapphire_dg *dg;
  sph_bernstein bernstein;
  int threads;     /* for which there is scratch space */
  double *scratch; /* per thread: a batch's coefficients, then the patches */
  double *weights; /* of a level's nodes, with the sum 1 */
  double *shells;  /* [slab][level]: the particles per volume and stored value */
  balance *batches, *slabs;
  double *kept; /* by slab: the share of its particles that is left after paying */
};

typedef struct job {
  sph_limiter *limiter;
  double *values;
  int64_t stride; /* from node to node */
  bool owes;
} job;

static int64_t scratch_size(const sph_grid *grid) {
  return ((int64_t)grid->nodes + sph_patch_limit(grid) * sph_patch_size(grid) / grid->lanes + 8) *
         grid->lanes;
}

static sapphire_status set_up(const sapphire_dg *dg, sph_limiter *limiter) {
  const sph_grid *const grid = &dg->grid;
  const sph_grid_axis *const momentum = &grid->axes[SPH_P];
  limiter->dg = dg;
  limiter->threads = sph_threads(dg->threads);
  sph_bernstein_init(&dg->basis, &limiter->bernstein);
  SPH_TRY(SPH_ALLOCATE(limiter->scratch, limiter->threads * scratch_size(grid)));
  SPH_TRY(SPH_ALLOCATE(limiter->weights, grid->level_nodes));
  SPH_TRY(SPH_ALLOCATE(limiter->shells, momentum->cells * momentum->nodes));
  SPH_TRY(SPH_ALLOCATE(limiter->batches, grid->batches));
  SPH_TRY(SPH_ALLOCATE(limiter->slabs, momentum->cells));
  SPH_TRY(SPH_ALLOCATE(limiter->kept, momentum->cells));
  for (int point = 0; point < grid->level_nodes; point++) {
    limiter->weights[point] = 1;
    for (int a = 0; a < grid->dimensions; a++)
      limiter->weights[point] *= dg->basis.weight[sph_grid_node_along(grid, point, a)];
  }
  for (int64_t i = 0; i < momentum->cells * momentum->nodes; i++)
    limiter->shells[i] = momentum->present ? sph_dg_shell(dg, momentum->position[i]) *
                                                 dg->basis.weight[i % momentum->nodes] /
                                                 momentum->inverse_width[i / momentum->nodes]
                                           : 1;
  return SAPPHIRE_OK;
}

sapphire_status sph_limiter_create(const sapphire_dg *dg, sph_limiter **limiter) {
  SPH_TRY(SPH_ALLOCATE(*limiter, 1));
  const sapphire_status status = set_up(dg, *limiter);
  if (status != SAPPHIRE_OK) {
    sph_limiter_destroy(*limiter);
    *limiter = NULL;
  }
  return status;
}

void sph_limiter_destroy(sph_limiter *limiter) {
  if (!limiter)
    return;
  sph_free(limiter->scratch);
  sph_free(limiter->weights);
  sph_free(limiter->shells);
  sph_free(limiter->batches);
  sph_free(limiter->slabs);
  sph_free(limiter->kept);
  sph_free(limiter);
}

/* A cell's means: over space at each level, and then over its particles' momenta. */
typedef struct means {
  double spectrum[SPH_MOST_NODES], whole;
  double density; /* of particles */
} means;

static means find_means(const job *j, int64_t slab, const double *cell) {
  const sph_grid *const grid = &j->limiter->dg->grid;
  const int levels = grid->axes[SPH_P].nodes;
  means m = {{0}, 0, 0};
  double shell = 0;
  for (int level = 0; level < levels; level++) {
    for (int point = 0; point < grid->level_nodes; point++, cell += j->stride)
      m.spectrum[level] += j->limiter->weights[point] * *cell;
    m.density += j->limiter->shells[slab * levels + level] * m.spectrum[level];
    shell += j->limiter->shells[slab * levels + level];
  }
  m.whole = m.density / shell;
  return m;
}

static double cell_volume(const sph_grid *grid, int64_t batch, int lane) {
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, batch, cell);
  double inverse = 1;
  for (int a = 0; a < grid->dimensions; a++)
    inverse *= grid->axes[a].inverse_width[cell[a] + (a == SPH_X ? lane : 0)];
  return inverse > 0 ? 1 / inverse : 0;
}

/* g becomes kept g + (1 - kept) spectrum. */
static void blend(const job *j, double kept, const double *spectrum, double *cell) {
  const sph_grid *const grid = &j->limiter->dg->grid;
  for (int level = 0; level < grid->axes[SPH_P].nodes; level++)
    for (int point = 0; point < grid->level_nodes; point++, cell += j->stride)
      *cell = kept * *cell + (1 - kept) * spectrum[level];
}

/* Draws the spectrum towards the mean until it is well above zero, and gives its coefficients. */
static void lift_spectrum(const sph_limiter *limiter, means *m, double *coefficients) {
  const int levels = limiter->dg->grid.axes[SPH_P].nodes;
  double least = m->whole;
  for (int i = 0; i < levels; i++) {
    coefficients[i] = 0;
    for (int r = 0; r < levels; r++)
      coefficients[i] += (levels > 1 ? limiter->bernstein.matrix[i][r] : 1) * m->spectrum[r];
    least = sph_min(least, coefficients[i]);
  }
  if (least >= least_spectrum * m->whole)
    return;
  const double kept = (1 - least_spectrum) * m->whole / (m->whole - least);
  for (int i = 0; i < levels; i++) {
    coefficients[i] = m->whole + kept * (coefficients[i] - m->whole);
    m->spectrum[i] = m->whole + kept * (m->spectrum[i] - m->whole);
  }
}

/* The first patch holds the cell's coefficients. Returns the density that emptying it has added. */
static double mend_cell(const job *j, int64_t slab, double *patches, double *cell) {
  const sph_grid *const grid = &j->limiter->dg->grid;
  means m = find_means(j, slab, cell);
  if (m.whole < faintest) {
    for (int node = 0; node < grid->nodes; node++)
      cell[node * j->stride] = sph_max(m.whole, 0);
    return sph_max(-m.density, 0);
  }
  lift_spectrum(j->limiter, &m, patches + grid->nodes);
  const double least = sph_bernstein_least_ratio(grid, patches);
  if (least < 0)
    blend(j, (1 - margin) / (1 - least), m.spectrum, cell);
  return 0;
}

static void mend_batches(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  const sph_limiter *const limiter = j->limiter;
  const sph_grid *const grid = &limiter->dg->grid;
  const sph_bernstein_kernel *const kernel = SPH_FOR_ISA(limiter->dg->isa, sph_bernstein_kernels);
  double *const coefficients = limiter->scratch + thread * scratch_size(grid);
  double *const patches = coefficients + (int64_t)grid->nodes * grid->lanes;
  for (int64_t batch = begin; batch < end; batch++) {
    double *const values = j->values + batch * grid->nodes * j->stride;
    unsigned doubtful = kernel->convert(&limiter->bernstein, grid, values, j->stride, coefficients);
    double owed = 0;
    for (int lane = 0; doubtful; lane++, doubtful >>= 1) {
      if (!(doubtful & 1))
        continue;
      for (int node = 0; node < grid->nodes; node++)
        patches[node] = coefficients[node * grid->lanes + lane];
      const double added = mend_cell(j, batch / grid->slab_batches, patches, values + lane);
      owed += added > 0 ? added * cell_volume(grid, batch, lane) : 0;
    }
    limiter->batches[batch].owed = owed;
    if (owed > 0)
      __atomic_store_n(&j->owes, true, __ATOMIC_RELAXED);
  }
}

static void count_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const job *const j = context;
  const sph_grid *const grid = &j->limiter->dg->grid;
  for (int64_t batch = begin; batch < end; batch++) {
    const double *const values = j->values + batch * grid->nodes * j->stride;
    double held = 0;
    for (int lane = 0; lane < grid->lanes; lane++)
      held += cell_volume(grid, batch, lane) *
              find_means(j, batch / grid->slab_batches, values + lane).density;
    j->limiter->batches[batch].held = held;
  }
}

/* Each momentum cell pays what it can of its own debt, and all share the rest. */
static void settle_debts(sph_limiter *limiter) {
  const sph_grid *const grid = &limiter->dg->grid;
  const int64_t slabs = grid->axes[SPH_P].cells;
  for (int64_t slab = 0, batch = 0; slab < slabs; slab++) {
    limiter->slabs[slab] = (balance){0, 0};
    for (; batch < (slab + 1) * grid->slab_batches; batch++) {
      limiter->slabs[slab].held += limiter->batches[batch].held;
      limiter->slabs[slab].owed += limiter->batches[batch].owed;
    }
  }
  sph_team_sum_each(limiter->dg->team, 2 * slabs, (double *)limiter->slabs);
  balance rest = {0, 0};
  for (const balance *own = limiter->slabs; own < limiter->slabs + slabs; own++) {
    rest.held += sph_max(own->held - own->owed, 0);
    rest.owed += sph_max(own->owed - own->held, 0);
  }
  for (int64_t slab = 0; slab < slabs; slab++) {
    const balance own = limiter->slabs[slab];
    limiter->kept[slab] = own.held > own.owed && rest.held > rest.owed
                              ? (1 - own.owed / own.held) * (1 - rest.owed / rest.held)
                              : 0;
  }
}

static void charge_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const job *const j = context;
  const sph_grid *const grid = &j->limiter->dg->grid;
  for (int64_t batch = begin; batch < end; batch++) {
    const double kept = j->limiter->kept[batch / grid->slab_batches];
    for (int64_t node = batch * grid->nodes; kept < 1 && node < (batch + 1) * grid->nodes; node++)
      for (int lane = 0; lane < grid->lanes; lane++)
        j->values[node * j->stride + lane] *= kept;
  }
}

static sapphire_status limit(sph_limiter *limiter, int modes, double *values) {
  const sapphire_dg *const dg = limiter->dg;
  const int threads = (int)sph_imin(
      limiter->threads, sph_threads_for(dg->threads, 4 * sph_grid_plane_size(&dg->grid)));
  job j = {limiter, values, (int64_t)modes * dg->grid.lanes, false};
  sph_share(threads, dg->grid.batches, mend_batches, &j);
  if (sph_team_any(dg->team, j.owes)) {
    sph_share(threads, dg->grid.batches, count_batches, &j);
    settle_debts(limiter);
    sph_share(threads, dg->grid.batches, charge_batches, &j);
  }
  return sph_team_status(dg->team);
}

sapphire_status sph_limiter_apply(sph_limiter *limiter, sapphire_state *state) {
  SPH_ASSERT(state->dg == limiter->dg);
  return limit(limiter, state->selection.count, state->solution.values);
}

sapphire_status sph_limit_values(const sapphire_dg *dg, int modes, double *values) {
  sph_limiter *limiter = NULL;
  sapphire_status status = sph_team_conclude(dg->team, sph_limiter_create(dg, &limiter));
  if (status == SAPPHIRE_OK)
    status = limit(limiter, modes, values);
  sph_limiter_destroy(limiter);
  return status;
}

sapphire_status sapphire_state_limit(sapphire_state *state) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_TRY(sph_solution_check_idle(&state->solution));
  return SPH_TOGETHER(state->dg->team,
                      sph_limit_values(state->dg, state->selection.count, state->solution.values));
}
