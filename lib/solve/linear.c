/* The choice between one sweep and iteration, and the weights and restarts of the latter. */
#include "solve/linear.h"

#include "base/numeric.h"
#include "ode/sizes.h"
#include "operator/apply.h"
#include "operator/radius.h"

#include <inttypes.h>
#include <stdio.h>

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
  double *residual;
  double *sizes, *peaks, *floored, *used, *cliffs; /* by slab */
} solve;

static sapphire_status sweep(const solve *s, double factor, const double *b, double *x,
                             bool *exact) {
  s->linear->sweeps++;
  return sph_sweep_apply(&s->linear->sweep, factor, b, x, exact);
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

static sapphire_status sweep_weighed(void *context, const double *in, double *out) {
  const solve *const s = context;
  bool exact = false;
  weigh(s, 1, in, s->residual);
  SPH_TRY(sweep(s, 1, s->residual, out, &exact));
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
  bool exact = false;
  SPH_TRY(sph_gmres_reserve(&s->linear->gmres, s->extent, 1));
  double *const correction = s->linear->gmres.preconditioned[0];
  SPH_TRY(find_residual(s));
  SPH_TRY(sweep(s, 1, s->residual, correction, &exact));
  measure_sizes(s, system->reference);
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

static sapphire_status report_stall(const solve *s, double error, int64_t sweeps) {
  const char *mend =
      "loosen the tolerance, or check that particles can leave so that the solution is unique";
  char other_mend[64] = "";
  if (!s->linear->sweep.solver->is_exact) {
    mend = "the mesh is too large for a direct solve, so use fewer spatial cells or IMEX steps";
    const sph_operator *const op = s->system->op;
    const double budget = sph_direct_budget(op->dg, sph_shape_of(op));
    if (isfinite(budget))
      (void)snprintf(other_mend, sizeof other_mend, ", or set a memory budget of %.0f MB",
                     ceil(budget / 1e6));
  }
  return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                  "the linear solve stalled at an error of %.1e after %" PRId64
                  " iterations, short of %.1e; %s%s",
                  error, sweeps, s->system->tolerance, mend, other_mend);
}

static sapphire_status iterate(solve *s) {
  const int64_t first_sweep = s->linear->sweeps;
  const sapphire_dg *const dg = s->system->op->dg;
  const double bytes = basis_bytes(s->linear, s->extent);
  if (dg->memory_budget && bytes > s->linear->spare_bytes)
    return SPH_FAIL(
        SAPPHIRE_ERROR_MEMORY,
        "this solve has to iterate, which needs %.1f MB, but the budget is %.1f MB; raise it",
        ((double)dg->memory_budget - s->linear->spare_bytes + bytes) / 1e6,
        (double)dg->memory_budget / 1e6);
  sph_cycle cycle = {.apply = apply_weighed,
                     .precondition = sweep_weighed,
                     .context = s,
                     .length = cycle_length(s->linear, s->extent),
                     .gain = 1};
  double best = INFINITY;
  s->linear->sweep.keeps = true;
  for (int idle_cycles = 0; idle_cycles < 3; idle_cycles++) {
    bool settled = false;
    SPH_TRY(run_cycle(s, &cycle, &settled));
    if (cycle.error <= cycle.goal && settled)
      return SAPPHIRE_OK;
    const double shortfall = cycle.error / cycle.gain / cycle.goal;
    if (shortfall < 0.7 * best) {
      best = sph_max(shortfall, 1e-3);
      idle_cycles = shortfall > 1e-3 ? -1 : idle_cycles;
    }
  }
  return report_stall(s, s->system->tolerance * cycle.error / cycle.goal,
                      s->linear->sweeps - first_sweep);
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
  linear->sweep.allowance = (int64_t)((linear->spare_bytes - basis_bytes(linear, s.extent)) / 8) -
                            sph_operator_stored(op);
  if (linear->reserves && !linear->sweep.reserved) {
    SPH_TRY(sph_gmres_reserve(&linear->gmres, s.extent, cycle_length(linear, s.extent) + 1));
    SPH_TRY(sph_sweep_reserve(&linear->sweep));
  }
  bool solved = false;
  SPH_TRY(sweep(&s, system->factor, system->b, system->x, &solved));
  if (solved && !linear->sweep.checked)
    SPH_TRY(is_solved(&s, &solved));
  linear->sweep.checked = solved;
  return solved ? SAPPHIRE_OK : iterate(&s);
}

/* A failure leaves the ranks' sweeps out of step, so they start afresh. */
sapphire_status sph_linear_solve(sph_linear *linear, const sph_linear_system *system) {
  sph_team *const team = system->op->dg->team;
  sapphire_status status = solve_system(linear, system);
  if (status == SAPPHIRE_OK)
    status = sph_team_status(team);
  if (status != SAPPHIRE_OK && team)
    sph_sweep_free(&linear->sweep);
  return status;
}

void sph_linear_free(sph_linear *linear) {
  sph_sweep_free(&linear->sweep);
  sph_gmres_free(&linear->gmres);
  sph_buffer_free(&linear->residual);
  sph_buffer_free(&linear->sizes);
}
