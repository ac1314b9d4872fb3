/* The choice between one sweep and iteration, and the weights and restarts of the latter. */
#include "solve/linear.h"

#include "base/numeric.h"
#include "ode/sizes.h"
#include "operator/apply.h"
#include "operator/radius.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { FEWEST_VECTORS = 12 }; /* with which GMRES is worth running */

/* The bytes set aside for GMRES's basis. The rest of the spare memory is for factors. */
static double basis_bytes(const sph_linear *linear, sph_extent extent) {
  return sph_max(0.2 * linear->spare_bytes, FEWEST_VECTORS * 8 * (double)extent.size);
}

static int cycle_length(const sph_linear *linear, sph_extent extent) {
  const double room = basis_bytes(linear, extent) / 8 / (double)extent.size / 2 - 1;
  return (int)sph_min(-sph_team_max(extent.team, -room), SPH_LONGEST_CYCLE);
}

typedef struct solve {
  sph_linear *linear;
  const sph_linear_system *system;
  sph_extent extent;
  int64_t slabs;
  bool doubts; /* round-off has spoilt a direct sweep, so only a fresh residual shows success */
  double *residual;
  double *sizes, *peaks, *floored, *used, *cliffs; /* by slab */
} solve;

static sapphire_status sweep(const solve *s, double factor, const double *b, double *x,
                             bool *exact) {
  const sapphire_status status = sph_sweep_apply(&s->linear->sweep, factor, b, x, exact);
  s->linear->sweeps += s->linear->sweep.iterations;
  return status;
}

static sapphire_status precondition(const solve *s, const double *b, double *x) {
  bool exact = false;
  if (!s->linear->spanning)
    return sweep(s, 1, b, x, &exact);
  s->linear->sweeps++;
  (void)sph_vector_copy(s->extent, b, x);
  return sph_spanning_apply(s->linear->spanning, s->sizes, x);
}

static sapphire_status find_residual(const solve *s) {
  const sph_linear_system *const system = s->system;
  SPH_TRY(sph_operator_apply(
      system->op, &(sph_request){SPH_HOMOGENEOUS, system->shift, system->x, s->residual}));
  (void)sph_vector_add(s->extent, 1, s->residual, system->factor, system->b, s->residual);
  return SAPPHIRE_OK;
}

static void raise_sizes(const solve *s, const double *values) {
  sph_vector_peaks(s->extent, s->slabs, values, s->peaks);
  sph_floor_sizes(s->slabs, s->cliffs, s->peaks, s->floored);
  for (int64_t slab = 0; slab < s->slabs; slab++)
    s->sizes[slab] = sph_max(s->sizes[slab], s->floored[slab]);
}

static void measure_sizes(const solve *s, const double *reference) {
  for (int64_t slab = 0; slab < s->slabs; slab++)
    s->sizes[slab] = 0;
  raise_sizes(s, s->system->x);
  if (reference)
    raise_sizes(s, reference);
}

/* A sweep that should be exact leaves only round-off: a residual tiny against what the operator
 * makes of values of the solution's size, and what it chose to neglect. */
static sapphire_status is_solved(const solve *s, bool *solved) {
  double radius = 0;
  SPH_TRY(sph_operator_radius(s->system->op, SAPPHIRE_PART_WHOLE, &radius));
  SPH_TRY(find_residual(s));
  measure_sizes(s, NULL);
  sph_vector_peaks(s->extent, s->slabs, s->residual, s->peaks);
  *solved = true;
  for (int64_t slab = 0; slab < s->slabs; slab++) {
    const double size =
        sph_max(s->sizes[sph_imax(slab - 1, 0)], s->sizes[sph_imin(slab + 1, s->slabs - 1)]);
    const double round_off = 1e-12 * (radius + s->system->shift) * sph_max(size, s->sizes[slab]);
    *solved &= s->peaks[slab] <= round_off + sph_sweep_neglects(&s->linear->sweep, slab);
  }
  return SAPPHIRE_OK;
}

/* In thick cells the rows with l = 0 are far smaller than the operator's radius, so a residual that
 * passes for round-off can hide any error in the density. */
static bool residual_tells(const sph_operator *op) {
  const sph_thinness *const thinness = op->system.thinness;
  const sph_grid *const grid = &op->dg->grid;
  double least = 1;
  for (int64_t number = 0; thinness && number < grid->cells; number++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, number, cell);
    for (int a = 0; a < grid->dimensions; a++)
      least = sph_min(least,
                      sph_thinness_at(thinness, grid, cell, 0, a)[SPH_DIFFUSION * thinness->size]);
  }
  return !sph_team_any(op->dg->team, least < 1e-4);
}

/* Iterative refinement, for a sweep that is nearly exact. A correction is the error of the solution
 * before it, and the next is smaller by as much as this one was. `*solved` stays false if they do
 * not shrink fast. A direct sweep that was right already is not counted twice. */
static sapphire_status refine(const solve *s, bool *solved) {
  const sph_linear_system *const system = s->system;
  sph_slab_solver *const solver = s->linear->sweep.solver;
  SPH_TRY(sph_gmres_reserve(&s->linear->gmres, s->extent, 1));
  double *const correction = s->linear->gmres.preconditioned[0];
  for (double previous = 1;;) {
    bool exact = false;
    SPH_TRY(find_residual(s));
    SPH_TRY(sweep(s, 1, s->residual, correction, &exact));
    (void)sph_vector_add(s->extent, 1, system->x, 1, correction, system->x);
    measure_sizes(s, system->reference);
    sph_vector_peaks(s->extent, s->slabs, correction, s->peaks);
    double error = 0;
    for (int64_t slab = 0; slab < s->slabs; slab++)
      error = sph_max(error, s->peaks[slab] / s->sizes[slab]);
    const double rate = solver->is_exact ? 1 : sph_max(error / previous, solver->reduction);
    *solved = exact && error * sph_min(rate, 1) <= system->tolerance;
    s->linear->sweep.checked = *solved && solver->is_exact && previous == 1;
    s->linear->sweeps -= s->linear->sweep.checked;
    if (*solved || !exact || !(error < 0.2 * previous))
      return sph_team_status(s->extent.team);
    previous = error;
  }
}

/* Multiplies each slab by its size to the power 1 or -1, and by `sign`. */
static void weigh_signed(const solve *s, int power, double sign, const double *in, double *out) {
  const sph_extent slab_extent = {s->extent.size / s->slabs, s->extent.threads, NULL};
  for (int64_t slab = 0; slab < s->slabs; slab++) {
    const double factor = power > 0 ? sign * s->sizes[slab] : sign / s->sizes[slab];
    (void)sph_vector_combine(slab_extent, 1, &factor,
                             (const double *[]){in + slab * slab_extent.size},
                             out + slab * slab_extent.size);
  }
}

static void weigh(const solve *s, int power, const double *in, double *out) {
  weigh_signed(s, power, 1, in, out);
}

static sapphire_status apply_weighed(void *context, const double *in, double *out) {
  const solve *const s = context;
  weigh(s, 1, in, s->residual);
  SPH_TRY(sph_operator_apply(s->system->op,
                             &(sph_request){SPH_HOMOGENEOUS, s->system->shift, s->residual, out}));
  weigh_signed(s, -1, -1, out, out);
  return SAPPHIRE_OK;
}

static sapphire_status precondition_weighed(void *context, const double *in, double *out) {
  const solve *const s = context;
  weigh(s, 1, in, s->residual);
  SPH_TRY(precondition(s, s->residual, out));
  weigh(s, -1, out, out);
  return SAPPHIRE_OK;
}

/* The norm that one typical slab of these values has once it is weighed. */
static double typical_norm(const solve *s, const double *values) {
  if (!values)
    return 0;
  weigh(s, -1, values, s->residual);
  return sqrt(sph_vector_dot(s->extent, s->residual, s->residual) / (double)s->slabs);
}

/* The size that matters most in a slab can only be known once it is nearly solved, so each cycle
 * weighs afresh. `*settled` says that this cycle's weights were good to the end. */
static sapphire_status run_cycle(const solve *s, sph_cycle *cycle, bool *settled) {
  const sph_linear_system *const system = s->system;
  SPH_TRY(sph_gmres_reserve(&s->linear->gmres, s->extent, 1));
  double *const correction = s->linear->gmres.preconditioned[0];
  SPH_TRY(find_residual(s));
  measure_sizes(s, system->reference);
  SPH_TRY(precondition(s, s->residual, correction));
  raise_sizes(s, correction);
  weigh(s, -1, correction, correction);
  weigh(s, -1, s->residual, s->linear->gmres.basis[0]);
  cycle->goal =
      system->tolerance * sph_max(typical_norm(s, system->x), typical_norm(s, system->reference));
  SPH_TRY(sph_gmres_cycle(&s->linear->gmres, cycle));
  weigh(s, 1, correction, correction);
  (void)sph_vector_add(s->extent, 1, system->x, 1, correction, system->x);
  for (int64_t slab = 0; slab < s->slabs; slab++)
    s->used[slab] = s->sizes[slab];
  measure_sizes(s, system->reference);
  *settled = true;
  for (int64_t slab = 0; slab < s->slabs; slab++)
    *settled &= s->used[slab] <= 10 * s->sizes[slab];
  return SAPPHIRE_OK;
}

static double allowance_of(const solve *s) {
  return s->linear->spare_bytes - basis_bytes(s->linear, s->extent) -
         8 * (double)sph_operator_stored(s->system->op);
}

static void drop_spanning(sph_linear *linear) {
  if (linear->spanning)
    sph_spanning_free(linear->spanning);
  sph_free(linear->spanning);
  linear->spanning = NULL;
}

/* It takes the room of the sweep's factors, and without a budget up to three times as much. */
static sapphire_status try_spanning(const solve *s) {
  sph_linear *const linear = s->linear;
  const sph_operator *const op = s->system->op;
  double bytes = 0;
  linear->tried_spanning = true;
  SPH_TRY(sph_spanning_bytes(op, &bytes));
  if (sph_team_any(s->extent.team, bytes > allowance_of(s) * (op->dg->memory_budget ? 1 : 3)))
    return sph_team_status(s->extent.team);
  SPH_TRY(sph_sweep_forget(&linear->sweep));
  SPH_TRY(SPH_ALLOCATE(linear->spanning, 1));
  return sph_spanning_prepare(linear->spanning, op, s->system->shift);
}

/* Runs cycles until the error is small, or has stopped falling. Large problems get less patience.
 */
static sapphire_status run_cycles(const solve *s, sph_cycle *cycle, bool *solved) {
  const sapphire_dg *const dg = s->system->op->dg;
  const bool large = sph_dg_cells(dg) * dg->grid.nodes * sph_operator_modes(s->system->op) > 1e6;
  double best = INFINITY;
  for (int idle_cycles = 0; idle_cycles < (large ? 1 : 3) && !*solved; idle_cycles++) {
    const int64_t sweeps = s->linear->sweeps;
    SPH_TRY(run_cycle(s, cycle, solved));
    *solved &= cycle->error <= cycle->goal && (!s->doubts || s->linear->sweeps == sweeps + 1);
    const double shortfall = cycle->error / cycle->gain / cycle->goal;
    if (shortfall < 0.7 * best) {
      idle_cycles = shortfall > 1e-3 || best > 1e-3 ? -1 : idle_cycles;
      best = sph_max(shortfall, 1e-3);
    }
  }
  return SAPPHIRE_OK;
}

/* The first few sweeps show whether momentum diffuses. Steps give them longer, since their factors
 * are kept, and those of the spanning cycle cost far more. */
static sapphire_status try_sweeps(const solve *s, sph_cycle cycle, bool *solved) {
  cycle.length = (int)sph_imin(cycle.length, s->system->shift > 0 ? 30 : 3);
  SPH_TRY(run_cycle(s, &cycle, solved));
  *solved &= cycle.error <= cycle.goal;
  const bool promising = cycle.error <= cycle.goal / sqrt(s->system->tolerance) * 10;
  return promising ? SAPPHIRE_OK : try_spanning(s);
}

static sapphire_status report_stall(const solve *s, const sph_cycle *cycle, int64_t sweeps) {
  const double tolerance = s->system->tolerance;
  if (s->doubts)
    return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                    "the linear solve stalled after %" PRId64 " iterations, since round-off keeps "
                    "its error above %.1e; loosen the tolerance, or weaken the magnetic field",
                    sweeps, tolerance);
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                  "the linear solve stalled at an error of %.1e after %" PRId64
                  " iterations, short of %.1e; loosen the tolerance, or check that particles can "
                  "leave so that the solution is unique",
                  tolerance * cycle->error / cycle->goal, sweeps, tolerance);
}

static sapphire_status iterate(solve *s, bool one_way) {
  sph_linear *const linear = s->linear;
  const int64_t first_sweep = linear->sweeps;
  const sapphire_dg *const dg = s->system->op->dg;
  const double bytes = basis_bytes(linear, s->extent);
  if (dg->memory_budget && bytes > linear->spare_bytes)
    return SPH_FAIL(
        SAPPHIRE_ERROR_MEMORY,
        "this solve has to iterate, which needs %.1f MB, but the budget is %.1f MB; raise it",
        ((double)dg->memory_budget - linear->spare_bytes + bytes) / 1e6,
        (double)dg->memory_budget / 1e6);
  sph_cycle cycle = {.apply = apply_weighed,
                     .precondition = precondition_weighed,
                     .context = s,
                     .length = cycle_length(linear, s->extent),
                     .gain = 1};
  bool solved = false;
  s->doubts = one_way && linear->sweep.solver->is_exact;
  linear->sweep.keeps = true;
  linear->sweep.solver->reduction = 1e-2;
  if (!one_way && !linear->tried_spanning && !linear->reserves)
    SPH_TRY(try_sweeps(s, cycle, &solved));
  SPH_TRY(run_cycles(s, &cycle, &solved));
  if (!solved && linear->spanning) {
    drop_spanning(linear);
    cycle.gain = 1;
    SPH_TRY(run_cycles(s, &cycle, &solved));
  }
  return solved ? SAPPHIRE_OK : report_stall(s, &cycle, linear->sweeps - first_sweep);
}

void sph_find_cliffs(const sapphire_dg *dg, double *cliffs) {
  const double steepest_index = 12;
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  for (int64_t face = 0; face + 1 < axis->cells; face++) {
    const double *const ends = axis->ends + 2 * face;
    cliffs[face] =
        pow((ends[0] + ends[1]) / (ends[2] + ends[3]), steepest_index + fabs(dg->scaling));
  }
}

sapphire_status sph_linear_budget(sph_linear *linear, sph_operator *op, sph_demand demand) {
  SPH_TRY(sph_check_budget(op->dg, demand, &linear->spare_bytes));
  op->system.allowance = op->dg->memory_budget ? sph_max(linear->spare_bytes, 1) : 0;
  return SAPPHIRE_OK;
}

static void set_up_sizes(solve *s) {
  s->sizes = s->linear->sizes.data;
  s->peaks = s->sizes + s->slabs;
  s->floored = s->peaks + s->slabs;
  s->used = s->floored + s->slabs;
  s->cliffs = s->used + s->slabs;
  double *const of_reference = s->cliffs + s->slabs;
  sph_find_cliffs(s->system->op->dg, s->cliffs);
  s->linear->sweep.cliffs = s->cliffs;
  s->linear->sweep.sizes = s->system->reference ? of_reference : NULL;
  if (s->system->reference) {
    sph_vector_peaks(s->extent, s->slabs, s->system->reference, s->peaks);
    sph_floor_sizes(s->slabs, s->cliffs, s->peaks, of_reference);
  }
}

/* What flows against the first pass is often mere round-off in a shock's tails. A steady solve
 * looks at the residual before it pays for the factors a second time. */
static sapphire_status sweep_and_mend(solve *s) {
  const sph_linear_system *const system = s->system;
  sph_sweep *const sweeping = &s->linear->sweep;
  const bool steady = system->shift == 0;
  bool one_way = false;
  sweeping->stays_one_way = steady;
  const sapphire_status status = sweep(s, system->factor, system->b, system->x, &one_way);
  sweeping->stays_one_way = false;
  SPH_TRY(status);
  bool solved = one_way && sweeping->checked;
  if (!solved && sweeping->solver->is_exact && (steady ? residual_tells(system->op) : one_way)) {
    SPH_TRY(is_solved(s, &solved));
    sweeping->checked = solved && one_way;
  }
  if (one_way && !solved)
    SPH_TRY(refine(s, &solved));
  return solved ? SAPPHIRE_OK : iterate(s, one_way);
}

static sapphire_status solve_system(sph_linear *linear, const sph_linear_system *system) {
  sph_operator *const op = system->op;
  const bool reused = system->shift > 0;
  solve s = {.linear = linear,
             .system = system,
             .extent = sph_operator_extent(op),
             .slabs = op->dg->grid.axes[SPH_P].cells};
  SPH_TRY(sph_sweep_prepare(&linear->sweep, op, system->shift));
  SPH_TRY(sph_buffer_reserve(&linear->residual, s.extent.size, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&linear->sizes, 6 * s.slabs, sizeof(double)));
  s.residual = linear->residual.data;
  set_up_sizes(&s);
  linear->sweep.keeps |= reused;
  linear->sweep.allowance = (int64_t)(allowance_of(&s) / 8);
  linear->sweep.solver->reduction = sph_max(0.3 * sqrt(system->tolerance), 1e-5);
  if (linear->reserves && !linear->sweep.reserved) {
    SPH_TRY(sph_gmres_reserve(&linear->gmres, s.extent, cycle_length(linear, s.extent) + 1));
    SPH_TRY(sph_sweep_reserve(&linear->sweep));
  }
  if (linear->spanning) {
    SPH_TRY(sph_spanning_prepare(linear->spanning, op, system->shift));
    sph_vector_zero(s.extent, system->x);
    return iterate(&s, false);
  }
  return sweep_and_mend(&s);
}

/* Where multigrid has failed, the direct solver takes over if it has room. */
static sapphire_status solve_directly(sph_linear *linear, const sph_linear_system *system,
                                      sapphire_status failure) {
  const sapphire_dg *const dg = system->op->dg;
  const sph_shape shape = sph_shape_of(system->op);
  if (linear->sweep.method == SPH_BY_COST && sph_affords_direct(dg, shape)) {
    sph_team_resume(dg->team);
    sph_sweep_free(&linear->sweep);
    linear->sweep.method = SPH_DIRECT;
    linear->spare_bytes *= dg->memory_budget ? 0.4 : 1;
    return solve_system(linear, system);
  }
  sph_failure cause = {0};
  char other_mend[80] = "";
  if (failure == SAPPHIRE_ERROR_SINGULAR)
    return failure;
  sph_failure_keep(&cause, failure, 0);
  cause.text[strcspn(cause.text, ";")] = 0;
  if (isfinite(sph_direct_budget(dg, shape)))
    (void)snprintf(other_mend, sizeof other_mend, ", or set a memory budget of %.0f MB",
                   ceil(sph_direct_budget(dg, shape) / 1e6));
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                  "%s; the mesh is too large for a direct solve, so use fewer spatial cells or "
                  "shorter time steps%s",
                  cause.text, other_mend);
}

/* A failure leaves the ranks' solvers out of step, so they start afresh. */
sapphire_status sph_linear_solve(sph_linear *linear, const sph_linear_system *system) {
  sph_team *const team = system->op->dg->team;
  sapphire_status status = solve_system(linear, system);
  const bool iterated = linear->sweep.solver && !linear->sweep.solver->is_exact;
  if (iterated)
    status = sph_team_conclude(team, status);
  if (iterated && (status == SAPPHIRE_ERROR_CONVERGENCE || status == SAPPHIRE_ERROR_SINGULAR))
    status = solve_directly(linear, system, status);
  if (status == SAPPHIRE_OK)
    status = sph_team_status(team);
  if (status != SAPPHIRE_OK)
    drop_spanning(linear);
  if (status != SAPPHIRE_OK && team)
    sph_sweep_free(&linear->sweep);
  linear->tried_spanning &= status == SAPPHIRE_OK;
  return status;
}

void sph_linear_free(sph_linear *linear) {
  sph_sweep_free(&linear->sweep);
  drop_spanning(linear);
  sph_gmres_free(&linear->gmres);
  sph_buffer_free(&linear->residual);
  sph_buffer_free(&linear->sizes);
}
