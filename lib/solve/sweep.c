#include "solve/sweep.h"

#include "ode/sizes.h"
#include "operator/apply.h"
#include "operator/blocks.h"
#include "solve/cost.h"
#include "solve/dissection.h"
#include "solve/multilevel.h"

void sph_sweep_free(sph_sweep *sweep) {
  for (int64_t slab = 0; sweep->factors && slab <= sweep->slabs; slab++)
    sweep->solver->operations->destroy_factors(sweep->solver, sweep->factors[slab]);
  if (sweep->solver)
    sweep->solver->operations->destroy(sweep->solver);
  sph_free(sweep->factors);
  sph_free(sweep->flows);
  sph_free(sweep->factored);
  sph_free(sweep->peaks);
  *sweep = (sph_sweep){.method = sweep->method};
}

static sapphire_status rebuild(sph_sweep *sweep, const sph_operator *op) {
  sph_sweep_free(sweep);
  sweep->slabs = op->dg->grid.axes[SPH_P].cells;
  sweep->joins_levels = sph_may_join_levels(op->dg);
  if (sweep->method == SPH_BY_COST ? sph_prefers_direct(op) : sweep->method == SPH_DIRECT)
    SPH_TRY(sph_dissection_create(op, &sweep->solver));
  else
    SPH_TRY(sph_multilevel_create(op, sweep->joins_levels, &sweep->solver));
  sweep->factors = sph_allocate(sweep->slabs + 1, sizeof(sph_slab_factors *));
  if (!sweep->factors)
    return SAPPHIRE_ERROR_MEMORY;
  for (int64_t slab = 0; slab <= sweep->slabs; slab++)
    SPH_TRY(sweep->solver->operations->create_factors(sweep->solver, &sweep->factors[slab]));
  SPH_TRY(SPH_ALLOCATE(sweep->flows, 2 * (sweep->slabs + 1)));
  SPH_TRY(SPH_ALLOCATE(sweep->factored, sweep->slabs));
  return SPH_ALLOCATE(sweep->peaks, 2 * sweep->slabs); /* their floors lie behind them */
}

static bool *flow_at(const sph_sweep *sweep, int side, int64_t face) {
  return sweep->flows + side * (sweep->slabs + 1) + face;
}

sapphire_status sph_sweep_prepare(sph_sweep *sweep, const sph_operator *op, double shift) {
  sph_team *const team = op->dg->team;
  if (sph_team_any(team, !sweep->peaks || sweep->solver->slab_size != sph_slab_size(op) ||
                             sweep->joins_levels != sph_may_join_levels(op->dg)))
    SPH_TRY(rebuild(sweep, op));
  if (!sph_team_any(team, sweep->matrix_version != op->matrix_version || sweep->shift != shift))
    return sph_team_status(team);
  sweep->matrix_version = op->matrix_version;
  sweep->shift = shift;
  sweep->borrower = -1;
  sweep->epoch++;
  sweep->checked = false;
  sph_operator_find_crossings(
      op, (bool *[]){flow_at(sweep, SPH_LOWER, 0), flow_at(sweep, SPH_UPPER, 0)});
  return sph_team_any_each(team, 2 * (sweep->slabs + 1), sweep->flows);
}

/* Gives a slab factors of its own if every rank has room, as large as the spare ones now are. */
static sapphire_status keep_slab(sph_sweep *sweep, int64_t slab) {
  sph_slab_solver *const solver = sweep->solver;
  const sph_slab_factors *const model = sweep->factors[sweep->slabs];
  const int64_t numbers = solver->operations->count_numbers(solver, model);
  if (sweep->factored[slab] ||
      sph_team_any(solver->op->dg->team,
                   numbers == 0 || solver->unplanned + sweep->kept + numbers > sweep->allowance))
    return SAPPHIRE_OK;
  SPH_TRY(solver->operations->reserve_like(solver, sweep->factors[slab], model));
  sweep->kept += numbers;
  sweep->factored[slab] = -1;
  return SAPPHIRE_OK;
}

sapphire_status sph_sweep_reserve(sph_sweep *sweep) {
  sweep->borrower = -1;
  SPH_TRY(sweep->solver->operations->rehearse(sweep->solver, sweep->shift,
                                              sweep->factors[sweep->slabs]));
  for (int64_t slab = 0; slab < sweep->slabs; slab++)
    SPH_TRY(keep_slab(sweep, slab));
  sweep->reserved = true;
  return SAPPHIRE_OK;
}

sapphire_status sph_sweep_forget(sph_sweep *sweep) {
  for (int64_t slab = 0; slab < sweep->slabs; slab++) {
    sph_slab_factors *empty = NULL;
    if (!sweep->factored[slab])
      continue;
    SPH_TRY(sweep->solver->operations->create_factors(sweep->solver, &empty));
    sweep->solver->operations->destroy_factors(sweep->solver, sweep->factors[slab]);
    sweep->factors[slab] = empty;
    sweep->factored[slab] = 0;
  }
  sweep->kept = 0;
  return SAPPHIRE_OK;
}

static sapphire_status find_factors(sph_sweep *sweep, int64_t slab,
                                    const sph_slab_factors **found) {
  sph_slab_solver *const solver = sweep->solver;
  sph_slab_factors *const own = sweep->factors[slab];
  sph_slab_factors *const spare = sweep->factors[sweep->slabs];
  if (sweep->keeps && sweep->borrower != slab)
    SPH_TRY(keep_slab(sweep, slab));
  *found = sweep->factored[slab] ? own : spare;
  if (sweep->factored[slab] == sweep->epoch || sweep->borrower == slab)
    return SAPPHIRE_OK;
  if (sweep->factored[slab]) {
    SPH_TRY(solver->operations->factor(solver, slab, sweep->shift, own));
    sweep->factored[slab] = sweep->epoch;
    return SAPPHIRE_OK;
  }
  sweep->borrower = -1;
  SPH_TRY(solver->operations->factor(solver, slab, sweep->shift, spare));
  sweep->borrower = slab;
  return SAPPHIRE_OK;
}

/* Solves for the right-hand side in the solver's vector. A lone slab's factors stay, as the spare
 * ones, whether they are asked for or not. */
static sapphire_status invert_slab(sph_sweep *sweep, int64_t slab) {
  sph_slab_solver *const solver = sweep->solver;
  if (!sweep->keeps && !sweep->factored[slab] && sweep->slabs > 1 &&
      solver->operations->solve_once) {
    sweep->borrower = -1;
    return solver->operations->solve_once(solver, slab, sweep->shift, sweep->factors[sweep->slabs]);
  }
  const sph_slab_factors *factors = NULL;
  SPH_TRY(find_factors(sweep, slab, &factors));
  const sapphire_status status = solver->operations->solve(solver, factors);
  sweep->iterations = sph_imax(sweep->iterations, solver->iterations);
  return status;
}

typedef struct pass {
  sph_sweep *sweep;
  double factor;
  const double *b;
  double *x;
  double level;    /* the largest right-hand side over shift and size, up to 1 */
  double previous; /* the largest right-hand side of the slab solved last, or 0 */
} pass;

/* Far down a cliff a slab stays zero, which spares its factors. A spectrum that falls gently goes
 * on however faint it becomes. Steady solves visit every slab, to see that it is regular. */
static bool is_negligible(const pass *p, int64_t slab, double peak) {
  const sph_sweep *const sweep = p->sweep;
  if (sweep->shift == 0 || peak == 0 || !sweep->sizes)
    return sweep->shift > 0 && peak == 0;
  const bool gentle = p->previous > 0 && peak > sweep->cliffs[sph_imax(slab - 1, 0)] * p->previous;
  return !gentle && peak < p->level * sph_sweep_neglects(sweep, slab);
}

static bool receives(const sph_sweep *sweep, int64_t slab, int side) {
  const int64_t neighbour = slab + (side ? 1 : -1);
  return neighbour >= 0 && neighbour < sweep->slabs && sweep->peaks[neighbour] > 0 &&
         *flow_at(sweep, side, slab + side);
}

static sapphire_status solve_slab(pass *p, int64_t slab) {
  sph_sweep *const sweep = p->sweep;
  sph_slab_solver *const solver = sweep->solver;
  const sph_extent extent = {solver->slab_size, solver->threads, solver->op->dg->team};
  const double *const b = p->b + slab * extent.size;
  double *const x = p->x + slab * extent.size;
  if (sweep->peaks[slab] > 0)
    sph_vector_zero(extent, x);
  (void)sph_vector_combine(extent, 1, &p->factor, &b, solver->vector);
  if (receives(sweep, slab, SPH_LOWER) || receives(sweep, slab, SPH_UPPER))
    sph_operator_add_momentum(solver->op, p->x, slab, solver->vector);
  sph_vector_peaks(extent, 1, solver->vector, &sweep->peaks[slab]);
  if (is_negligible(p, slab, sweep->peaks[slab])) {
    p->previous = sweep->peaks[slab] = 0;
    return SAPPHIRE_OK;
  }
  p->previous = sweep->peaks[slab];
  SPH_TRY(sph_team_status(extent.team));
  SPH_TRY(invert_slab(sweep, slab));
  (void)sph_vector_copy(extent, solver->vector, x);
  sph_vector_peaks(extent, 1, x, &sweep->peaks[slab]);
  if (!isfinite(sweep->peaks[slab]))
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "the implicit solve gave NaN or infinity; check the fields for extreme values");
  return SAPPHIRE_OK;
}

/* The side from which most slabs receive. */
static int upstream_side(const sph_sweep *sweep) {
  int64_t balance = 0;
  for (int64_t face = 1; face < sweep->slabs; face++)
    balance += *flow_at(sweep, SPH_LOWER, face) - *flow_at(sweep, SPH_UPPER, face);
  return balance >= 0 ? SPH_LOWER : SPH_UPPER;
}

static double find_level(const sph_sweep *sweep, sph_extent extent, double factor,
                         const double *b) {
  if (!sweep->sizes)
    return 0;
  sph_vector_peaks(extent, sweep->slabs, b, sweep->peaks);
  double level = 0;
  for (int64_t slab = 0; slab < sweep->slabs; slab++)
    level = sph_max(level, fabs(factor) * sweep->peaks[slab] / sweep->sizes[slab]);
  return sph_min(level / sweep->shift, 1);
}

sapphire_status sph_sweep_apply(sph_sweep *sweep, double factor, const double *b, double *x,
                                bool *exact) {
  const sph_extent extent = sph_operator_extent(sweep->solver->op);
  const int side = upstream_side(sweep);
  pass p = {sweep, factor, b, x, find_level(sweep, extent, factor, b), 0};
  sph_vector_zero(extent, x);
  sweep->iterations = 1;
  for (int64_t slab = 0; slab < sweep->slabs; slab++)
    sweep->peaks[slab] = 0;
  for (int64_t i = 0; i < sweep->slabs; i++)
    SPH_TRY(solve_slab(&p, side == SPH_LOWER ? i : sweep->slabs - 1 - i));
  *exact = true;
  /* What the far foot of a cliff sends back is below the round-off of a slab's size. */
  double *const floored = sweep->peaks + sweep->slabs;
  sph_floor_sizes(sweep->slabs, sweep->cliffs, sweep->peaks, floored);
  for (int64_t i = 0; i < sweep->slabs; i++) {
    const int64_t slab = side == SPH_LOWER ? sweep->slabs - 1 - i : i;
    if (!receives(sweep, slab, 1 - side) ||
        sweep->peaks[side == SPH_LOWER ? slab + 1 : slab - 1] < 1e-18 * floored[slab])
      continue;
    *exact = false;
    if (sweep->stays_one_way)
      break;
    sweep->keeps = true;
    SPH_TRY(solve_slab(&p, slab));
  }
  return SAPPHIRE_OK;
}
