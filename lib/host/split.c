#include "host/split.h"

#include "integrator/integrator.h"
#include "operator/apply.h"
#include "operator/radius.h"
#include "solve/evolution.h"

#define GAMMA 0.29289321881345247560 /* 1 - sqrt(1/2) */
#define DELTA (1 - 0.5 / GAMMA)

/* The tolerance unless the user sets one, and the tightest for which a second-order step pays. */
static const double usual_tolerance = 1e-3, tightest_tolerance = 1e-4;

enum { FIRST_RATE, SECOND_RATE, RIGHT_SIDE, STAGE, RESULT, VECTORS };
enum { SIZES, CHANGES, ERRORS, BY_SLAB };

typedef struct run {
  sph_split *split;
  sapphire_integrator *integrator;
  sph_operator *op;
  sph_solution *solution;
  sph_extent extent;
  double *v[VECTORS], *by_slab[BY_SLAB];
  double t_end, span, tolerance, inertia;
} run;

static sapphire_status bring_to(const run *r, double t) {
  SPH_TRY(sph_operator_update(r->op, t));
  return sph_view_take(&r->split->explicit_part, r->op,
                       SPH_VIEW_ADVECTION | SPH_VIEW_INERTIAL | SPH_VIEW_REST);
}

static void slow_dipole(const run *r, double *rate) {
  const int64_t lanes = r->op->dg->grid.lanes;
  const int64_t node_size = sph_operator_modes(r->op) * lanes;
  for (int64_t node = 0; r->inertia != 1 && node < r->extent.size; node += node_size)
    for (int64_t i = node + lanes; i < node + node_size; i++)
      rate[i] /= r->inertia;
}

static sapphire_status evaluate(const run *r, const double *y, double *rate) {
  r->integrator->counts[SAPPHIRE_COUNT_EVALUATIONS]++;
  SPH_TRY(sph_operator_apply(&r->split->explicit_part.op,
                             &(sph_request){SPH_TRANSPORT | SPH_FORCING, 0, y, rate}));
  slow_dipole(r, rate);
  return SAPPHIRE_OK;
}

/* Solves at time t for the right side, from the guess in `y`. */
static sapphire_status solve(const run *r, double t, double step, double *y, bool *solved) {
  const int64_t slabs = r->op->dg->grid.axes[SPH_P].cells;
  int64_t iterations = 0;
  SPH_TRY(bring_to(r, t));
  const sph_diffusion_system system = {
      r->op, GAMMA * step, r->inertia, 0.03 * r->tolerance, r->by_slab[SIZES], r->v[RIGHT_SIDE], y};
  if (y == r->v[STAGE])
    sph_vector_peaks(r->extent, slabs, system.b, r->by_slab[SIZES]);
  SPH_TRY(sph_diffusion_solve(&r->split->diffusion, &system, &iterations));
  r->integrator->counts[SAPPHIRE_COUNT_SOLVES]++;
  r->integrator->counts[SAPPHIRE_COUNT_ITERATIONS] += sph_imax(iterations, 0);
  *solved = iterations >= 0;
  return SAPPHIRE_OK;
}

/* The implicit rate of the first stage is (Y - y - gamma h E_1) / (gamma h). */
static sapphire_status try_step(const run *r, double step, double end, bool *solved) {
  const double *const y = r->solution->values;
  double *const *const v = r->v;
  (void)sph_vector_add(r->extent, 1, y, GAMMA * step, v[FIRST_RATE], v[RIGHT_SIDE]);
  (void)sph_vector_copy(r->extent, v[RIGHT_SIDE], v[STAGE]);
  SPH_TRY(solve(r, r->solution->time + GAMMA * step, step, v[STAGE], solved));
  if (!*solved)
    return SAPPHIRE_OK;
  SPH_TRY(evaluate(r, v[STAGE], v[SECOND_RATE]));
  const double *const terms[] = {y, v[STAGE], v[FIRST_RATE], v[SECOND_RATE]};
  for (int guess = 0; guess < 2; guess++) { /* which takes the implicit rate to stay as it is */
    const double weight = (guess ? 1 : 1 - GAMMA) / GAMMA;
    (void)sph_vector_combine(
        r->extent, 4,
        (const double[]){1 - weight, weight, (DELTA - GAMMA * weight) * step, (1 - DELTA) * step},
        terms, v[guess ? RESULT : RIGHT_SIDE]);
  }
  return solve(r, end, step, v[RESULT], solved);
}

/* The result's distance from the line through the start and the stage is of second order in the
 * step, so its power 3/2 has the order of the error. A momentum cell counts by its own size, or by
 * what it would gain over the whole advance, but as no less than a thousandth of the largest. */
static double error_ratio(const run *r, double step) {
  const int64_t slabs = r->op->dg->grid.axes[SPH_P].cells;
  const double *const terms[] = {r->v[RESULT], r->solution->values, r->v[STAGE]};
  double *const *const by_slab = r->by_slab;
  const bool finite = sph_vector_combine(
      r->extent, 3, (const double[]){1, 1 / GAMMA - 1, -1 / GAMMA}, terms, r->v[RIGHT_SIDE]);
  sph_vector_peaks(r->extent, slabs, r->v[RIGHT_SIDE], by_slab[ERRORS]);
  sph_vector_peaks(r->extent, slabs, r->v[RESULT], by_slab[CHANGES]);
  double largest = 0;
  for (int64_t slab = 0; slab < slabs; slab++) {
    const double gain = (by_slab[CHANGES][slab] - by_slab[SIZES][slab]) * r->span / step;
    by_slab[SIZES][slab] = sph_max(by_slab[SIZES][slab], by_slab[CHANGES][slab] + sph_max(gain, 0));
    largest = sph_max(largest, by_slab[SIZES][slab]);
  }
  double ratio = 0;
  for (int64_t slab = 0; slab < slabs && largest > 0; slab++) {
    const double size = sph_max(by_slab[SIZES][slab], 1e-3 * largest);
    const double allowed = r->tolerance + r->integrator->tolerance.absolute / size;
    ratio = sph_max(ratio, 0.2 * pow(by_slab[ERRORS][slab] / size, 1.5) / allowed);
  }
  return sph_team_any(r->extent.team, !finite) || !isfinite(largest) ? INFINITY : ratio;
}

/* The explicit table is that of Heun's method, which upwinding holds stable up to degree 1. Beyond,
 * half the step makes its growth negligible. */
static sapphire_status find_stable_step(const run *r, double *step) {
  double radius = 0;
  SPH_TRY(sph_operator_radius(&r->split->explicit_part.op, SAPPHIRE_PART_EXPLICIT, &radius));
  *step = (r->op->dg->basis.count <= 2 ? 2 : 1) / radius;
  return SAPPHIRE_OK;
}

static sapphire_status accept(const run *r, double step, double end) {
  sapphire_integrator *const integrator = r->integrator;
  (void)sph_vector_copy(r->extent, r->v[RESULT], r->solution->values);
  r->solution->time = end;
  integrator->ode->operations->after_step(integrator->ode);
  integrator->counts[SAPPHIRE_COUNT_STEPS]++;
  r->solution->advancing = true;
  const bool cancels =
      integrator->progress && integrator->progress(end, step, integrator->progress_user);
  r->solution->advancing = false;
  sph_team_resume(r->extent.team); /* from any failure of the callback's own calls */
  if (cancels)
    return SPH_FAIL(SAPPHIRE_CANCELLED, "the progress callback cancelled at t = %g", end);
  return SAPPHIRE_OK;
}

/* What is left of the advance is cut into equal steps. The operator is at the solution's time. */
static sapphire_status take_step(const run *r, double longest) {
  sph_split *const split = r->split;
  const double t = r->solution->time;
  SPH_TRY(evaluate(r, r->solution->values, r->v[FIRST_RATE]));
  for (;;) {
    const double limit = split->next_step > 0 ? sph_min(split->next_step, longest) : longest;
    const double steps = sph_max(ceil((r->t_end - t) / limit - 1e-9), 1);
    const double step = (r->t_end - t) / steps;
    const double end = steps == 1 ? r->t_end : t + step;
    if (!(step > 1e-12 * r->span) && steps > 1)
      return SPH_FAIL(SAPPHIRE_ERROR_CONVERGENCE,
                      "at t = %g even split steps of %g miss the tolerance; check the fields for "
                      "extreme values, or choose SAPPHIRE_METHOD_IMPLICIT",
                      t, step);
    bool solved = false;
    SPH_TRY(try_step(r, step, end, &solved));
    const double ratio = solved ? error_ratio(r, step) : INFINITY;
    SPH_TRY(sph_team_status(r->extent.team));
    const double growth = sph_min(sph_max(0.9 / cbrt(ratio), 0.1), 5);
    split->next_step = ratio <= 1 ? sph_max(growth, 1) * sph_max(step, limit / 5) : growth * step;
    if (ratio <= 1)
      return accept(r, step, end);
    r->integrator->counts[SAPPHIRE_COUNT_REJECTED_STEPS]++;
  }
}

static sapphire_status allocate(run *r) {
  sapphire_ode *const ode = r->integrator->ode;
  const int64_t slabs = r->op->dg->grid.axes[SPH_P].cells;
  SPH_TRY(ode->operations->afford(ode, VECTORS + (int)ceil(sph_diffusion_vectors(r->op)), false));
  SPH_TRY(sph_buffer_reserve(&r->split->vectors, VECTORS * r->extent.size, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&r->split->sizes, BY_SLAB * slabs, sizeof(double)));
  for (int i = 0; i < VECTORS; i++)
    r->v[i] = (double *)r->split->vectors.data + i * r->extent.size;
  for (int i = 0; i < BY_SLAB; i++)
    r->by_slab[i] = (double *)r->split->sizes.data + i * slabs;
  return SAPPHIRE_OK;
}

/* What rules the split step out, or NULL. */
static const char *obstacle(const sapphire_integrator *integrator, const sapphire_dg *dg) {
  if (dg->lmax != 1 || dg->grid.dimensions == 0 || !dg->model->terms[SAPPHIRE_TERM_ADVECTION])
    return "lmax = 1 and motion in space";
  if (integrator->method != SAPPHIRE_METHOD_AUTO || integrator->fixed_step > 0)
    return "the automatic method and step";
  if (dg->space_flux != SAPPHIRE_FLUX_AUTO || dg->model->terms[SAPPHIRE_TERM_TIME_CORRECTION])
    return "the default flux in space, and no time correction";
  return NULL;
}

/* In one dimension direct solves are cheap, so there only a loose tolerance asks for it. */
static bool is_wanted(const sapphire_integrator *integrator, const sapphire_dg *dg) {
  return integrator->has_tolerance ? integrator->tolerance.relative >= tightest_tolerance
                                   : dg->grid.dimensions > 1;
}

/* It does not pay where explicit steps of everything are few, or where those of the explicit part
 * cost more than an implicit one, which is cheap in one dimension. Shocks on faces need a flux that
 * the diffusion solve lacks. */
static sapphire_status is_worthwhile(const run *r, double stable_step, bool *pays) {
  const double most_steps = r->op->dg->grid.dimensions > 1 ? 1000 : 20;
  double radius = 0;
  *pays = !sph_system_has(&r->op->system, SPH_FACT_SHOCKS);
  SPH_REQUIRE(*pays || r->split->slowing == 0,
              "a reduced speed of light needs a flow without jumps on faces; bind U to arrays");
  if (r->split->slowing > 0)
    return SAPPHIRE_OK;
  *pays &= r->span < most_steps * stable_step;
  if (r->split->next_step > 0)
    return SAPPHIRE_OK;
  SPH_TRY(sph_operator_radius(r->op, SAPPHIRE_PART_WHOLE, &radius));
  *pays &= radius * r->span > 20;
  return SAPPHIRE_OK;
}

/* Steps until the end, a failure, or the need for more modes. */
static sapphire_status run_at_one_size(run *r, bool *taken) {
  double longest = 0;
  SPH_TRY(sph_ode_prepare(r->integrator->ode));
  r->extent = sph_operator_extent(r->op);
  SPH_TRY(bring_to(r, r->solution->time));
  SPH_TRY(find_stable_step(r, &longest));
  SPH_TRY(is_worthwhile(r, longest, taken));
  if (!*taken)
    return SAPPHIRE_OK;
  SPH_TRY(allocate(r));
  for (;;) {
    double quiet = r->span; /* a jump in the fields is crossed by one very short step */
    SPH_TRY(sph_integrator_quiet_step(r->integrator, r->t_end, &quiet));
    quiet = sph_max(quiet, 0.3 * r->tolerance * r->span);
    SPH_TRY(take_step(r, sph_min(sph_min(longest, quiet), r->integrator->max_step)));
    if (r->solution->time >= r->t_end)
      return SAPPHIRE_OK;
    SPH_TRY(find_stable_step(r, &longest));
  }
}

sapphire_status sph_split_advance(sph_split *split, sapphire_integrator *integrator, double t_end,
                                  bool *taken) {
  sph_operator *const op = sph_evolution_operator(integrator->ode);
  const char *const missing = obstacle(integrator, op->dg);
  *taken = false;
  SPH_REQUIRE(!missing || split->slowing == 0, "a reduced speed of light needs %s", missing);
  if (missing || !(split->slowing > 0 || is_wanted(integrator, op->dg)))
    return SAPPHIRE_OK;
  run r = {.split = split,
           .integrator = integrator,
           .op = op,
           .solution = integrator->ode->solution,
           .t_end = t_end,
           .span = t_end - integrator->ode->solution->time,
           .tolerance =
               integrator->has_tolerance ? integrator->tolerance.relative : usual_tolerance,
           .inertia = split->slowing > 0 ? split->slowing * split->slowing : 1};
  sapphire_status status = SPH_OUTGROWN;
  while (status == SPH_OUTGROWN)
    status = run_at_one_size(&r, taken);
  return status;
}

void sph_split_free(sph_split *split) {
  sph_view_free(&split->explicit_part);
  sph_diffusion_free(&split->diffusion);
  sph_buffer_free(&split->vectors);
  sph_buffer_free(&split->sizes);
}
