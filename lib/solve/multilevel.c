#include "solve/multilevel.h"

#include "solve/multigrid.h"

typedef struct multilevel {
  sph_slab_solver solver;
  sph_multigrid multigrid;
} multilevel;

struct sph_slab_factors {
  sph_equations equations[SPH_MOST_TIERS];
};

static sapphire_status create_factors(sph_slab_solver *solver, sph_slab_factors **factors) {
  (void)solver;
  return SPH_ALLOCATE(*factors, 1);
}

static void destroy_factors(sph_slab_solver *solver, sph_slab_factors *factors) {
  (void)solver;
  if (factors)
    sph_equations_free(factors->equations);
  sph_free(factors);
}

static sapphire_status factor(sph_slab_solver *solver, int64_t slab, double shift,
                              sph_slab_factors *factors) {
  sph_multigrid *const m = &((multilevel *)solver)->multigrid;
  return sph_galerkin_assemble(&m->room, solver->op, &m->hierarchy, (sph_span){slab, 1, shift},
                               factors->equations);
}

/* All slabs' equations have one size. */
static sapphire_status rehearse(sph_slab_solver *solver, double shift, sph_slab_factors *factors) {
  return factor(solver, 0, shift, factors);
}

static sapphire_status reserve_like(sph_slab_solver *solver, sph_slab_factors *factors,
                                    const sph_slab_factors *model) {
  (void)model;
  return sph_equations_reserve(&((multilevel *)solver)->multigrid.hierarchy, 1, factors->equations);
}

static int64_t count_numbers(const sph_slab_solver *solver, const sph_slab_factors *factors) {
  const sph_hierarchy *const hierarchy = &((const multilevel *)solver)->multigrid.hierarchy;
  return factors->equations[0].numbers.data ? (int64_t)sph_equations_bytes(hierarchy, 1) / 8 : 0;
}

/* Norms are taken of values near 1, however faint the slab is. */
static sapphire_status solve(sph_slab_solver *solver, const sph_slab_factors *factors) {
  sph_multigrid *const m = &((multilevel *)solver)->multigrid;
  const sph_extent extent = {solver->slab_size, solver->threads, solver->op->dg->team};
  double *const vector = solver->vector;
  double peak = 0;
  sph_vector_peaks(extent, 1, vector, &peak);
  if (peak < 1e-300) {
    sph_vector_zero(extent, vector);
    return SAPPHIRE_OK;
  }
  (void)sph_vector_combine(extent, 1, (const double[]){1 / peak}, (const double *[]){vector},
                           vector);
  m->cycles = 0;
  const sapphire_status status = sph_multigrid_solve(
      m, &(sph_multigrid_task){factors->equations, NULL, solver->reduction, vector});
  solver->iterations = m->cycles;
  (void)sph_vector_combine(extent, 1, &peak, (const double *[]){vector}, vector);
  return status;
}

static void destroy(sph_slab_solver *solver) {
  sph_multigrid_free(&((multilevel *)solver)->multigrid);
  sph_free(solver->vector);
  sph_free(solver);
}

/* A magnetic field that follows the axes lets particles diffuse far faster along some, which must
 * then be coarsened first. */
static void find_stretch(const sph_operator *op, double stretch[3]) {
  const sph_grid *const grid = &op->dg->grid;
  const sph_thinness *const thinness = op->system.thinness;
  double shares[3] = {0};
  for (int64_t number = 0; thinness && number < grid->cells; number++) {
    int64_t cell[SPH_AXES];
    double rates[3] = {0};
    sph_grid_cell(grid, number, cell);
    for (int a = 0; a < grid->dimensions; a++)
      rates[a] = sph_thinness_at(thinness, grid, cell, 0, a)[SPH_DIFFUSION * thinness->size];
    const bool thick = sph_max(rates[0], sph_max(rates[1], rates[2])) < 1;
    for (int a = 0; a < grid->dimensions; a++)
      rates[a] = thick ? rates[a] / grid->axes[a].inverse_width[cell[a]] : 1;
    for (int a = 0; a < grid->dimensions; a++) /* whole numbers sum alike in any order */
      shares[a] += ceil(1e4 * rates[a] / sph_max(rates[0], sph_max(rates[1], rates[2])));
  }
  sph_team_sum_each(op->dg->team, 3, shares);
  const double largest = sph_max(shares[0], sph_max(shares[1], shares[2]));
  for (int a = 0; a < grid->dimensions; a++)
    stretch[a] = largest > 30 * shares[a] ? sqrt(largest / shares[a]) : 1;
}

static sapphire_status find_bytes(const sapphire_dg *dg, sph_tier_plan plan, double *bytes) {
  __attribute__((cleanup(sph_hierarchy_free))) sph_hierarchy hierarchy = {0};
  SPH_TRY(sph_hierarchy_create(dg, plan, &hierarchy));
  *bytes = sph_equations_bytes(&hierarchy, 1) + sph_multigrid_bytes(&hierarchy, 1);
  return SAPPHIRE_OK;
}

/* Budgets reckon without a stretch, so what that adds must be spare. */
static sapphire_status choose_stretch(sph_slab_solver *solver, sph_tier_plan *plan) {
  const sph_operator *const op = solver->op;
  sph_tier_plan stretched = *plan;
  double bytes[2];
  find_stretch(op, stretched.stretch);
  SPH_TRY(find_bytes(op->dg, *plan, &bytes[0]));
  SPH_TRY(find_bytes(op->dg, stretched, &bytes[1]));
  const double extra = bytes[1] - bytes[0];
  if (!sph_team_any(op->dg->team, op->dg->memory_budget && extra > op->system.allowance / 2)) {
    *plan = stretched;
    solver->unplanned = (int64_t)(sph_max(extra, 0) / 8);
  }
  return sph_team_status(op->dg->team);
}

sapphire_status sph_multilevel_create(const sph_operator *op, bool joins_levels,
                                      sph_slab_solver **solver) {
  static const sph_slab_operations operations = {create_factors, destroy_factors, factor, rehearse,
                                                 reserve_like,   count_numbers,   solve,  NULL,
                                                 destroy};
  multilevel *own = NULL;
  SPH_TRY(SPH_ALLOCATE(own, 1));
  *solver = &own->solver;
  own->solver =
      (sph_slab_solver){.operations = &operations, .op = op, .slab_size = sph_slab_size(op)};
  sph_tier_plan plan = {.modes = sph_operator_modes(op),
                        .levels = joins_levels ? op->dg->grid.axes[SPH_P].nodes : 1};
  SPH_TRY(choose_stretch(*solver, &plan));
  SPH_TRY(sph_multigrid_create(op, 1, plan, &own->multigrid));
  own->solver.threads = own->multigrid.room.threads;
  return SPH_ALLOCATE(own->solver.vector, own->solver.slab_size);
}
