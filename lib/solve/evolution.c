#include "solve/evolution.h"

#include "base/numeric.h"
#include "operator/apply.h"
#include "operator/radius.h"
#include "solve/linear.h"
#include "solve/lookahead.h"
#include "space/limiter.h"

#include <sapphire/solve.h>

typedef struct evolution {
  sapphire_state *state;
  sph_operator op;
  sph_linear linear;
  sph_buffer corrected; /* a right-hand side times -M */
  sph_lookahead lookahead;
  double *cliffs;
  sph_limiter *limiter;
} evolution;

/* In evaluations of the operator, which take 2 ns per unknown. */
static double implicit_step_cost(const sph_operator *op) {
  return 60 + sph_implicit_step_time(op->dg, sph_shape_of(op)) / 2;
}

static sapphire_status afford(sapphire_ode *ode, int vectors, bool solves_whole) {
  evolution *const e = ode->context;
  const sph_demand demand = {sph_shape_of(&e->op), vectors + solves_whole, solves_whole};
  return sph_linear_budget(&e->linear, &e->op, demand);
}

static sapphire_status prepare(sapphire_ode *ode) {
  evolution *const e = ode->context;
  const sapphire_dg *const dg = e->state->dg;
  double spare = 0;
  SPH_TRY(sph_check_budget(dg, (sph_demand){.shape.modes = e->state->selection.count}, &spare));
  SPH_TRY(
      sph_operator_fit(&e->op, ode->solution->time, ode->fixed_size ? NULL : &e->state->selection));
  SPH_TRY(sph_check_budget(dg, (sph_demand){.shape = sph_shape_of(&e->op)}, &spare));
  if (dg->limits && !e->limiter)
    SPH_TRY(sph_limiter_create(dg, &e->limiter));
  sph_lookahead_forget(&e->lookahead);
  ode->threads = dg->threads;
  ode->solve_cost = implicit_step_cost(&e->op);
  return sph_state_widen(e->state, &e->op.system.plan.selection);
}

/* A first preparation that failed leaves a user's arrays without a plan of their size. */
static sapphire_status bring_to(sapphire_ode *ode, double t) {
  evolution *const e = ode->context;
  if (ode->fixed_size && sph_operator_modes(&e->op) < e->state->dg->modes)
    SPH_TRY(sph_operator_fit(&e->op, t, NULL));
  return sph_operator_update(&e->op, t);
}

static sapphire_status evaluate(sapphire_ode *ode, sapphire_part part, double t, const double *y,
                                double *rate) {
  const evolution *const e = ode->context;
  SPH_TRY(bring_to(ode, t));
  return sph_operator_apply(&e->op, &(sph_request){sph_parts_of(part) | SPH_AS_RATE, 0, y, rate});
}

static sapphire_status solve(sapphire_ode *ode, const sph_shifted_system *system) {
  evolution *const e = ode->context;
  SPH_TRY(bring_to(ode, system->t));
  if (system->part == SAPPHIRE_PART_IMPLICIT) {
    sph_operator_relax(&e->op, system->gamma, system->b, system->x);
    return SAPPHIRE_OK;
  }
  if (!ode->solution->advancing) /* a user's own stepper has not asked */
    SPH_TRY(afford(ode, 0, true));
  sph_linear_system whole = {.op = &e->op,
                             .shift = 1 / system->gamma,
                             .factor = 1 / system->gamma,
                             .b = system->b,
                             .reference = system->y,
                             .tolerance = system->tolerance,
                             .x = system->x};
  if (e->op.reactions.inertia) {
    SPH_TRY(sph_buffer_reserve(&e->corrected, ode->solution->size, sizeof(double)));
    SPH_TRY(sph_operator_apply(&e->op, &(sph_request){0, 1, system->b, e->corrected.data}));
    whole.b = e->corrected.data;
    whole.factor = -whole.factor;
  }
  const sapphire_status status = sph_linear_solve(&e->linear, &whole);
  ode->iterations = e->linear.sweeps;
  return status;
}

static sapphire_status find_radius(sapphire_ode *ode, sapphire_part part, double t,
                                   double *radius) {
  evolution *const e = ode->context;
  SPH_TRY(sph_operator_sample(&e->op, t));
  return sph_operator_radius(&e->op, part, radius);
}

static sapphire_status look_ahead(sapphire_ode *ode, const sph_horizon *horizon, double t,
                                  sph_outlook *outlook) {
  evolution *const e = ode->context;
  return sph_lookahead_limit(&e->lookahead, e->state->dg, horizon, t, outlook);
}

/* Only MPI can make this fail, and then the ranks' next meeting says so. */
static void limit(sapphire_ode *ode) {
  const evolution *const e = ode->context;
  if (e->state->dg->limits && e->limiter)
    (void)sph_limiter_apply(e->limiter, e->state);
}

static void destroy(void *context) {
  evolution *const e = context;
  sph_linear_free(&e->linear);
  sph_buffer_free(&e->corrected);
  sph_lookahead_free(&e->lookahead);
  sph_free(e->cliffs);
  sph_limiter_destroy(e->limiter);
  sph_operator_free(&e->op);
  sapphire_state_destroy(e->state);
  sph_free(e);
}

sph_operator *sph_evolution_operator(sapphire_ode *ode) {
  return &((evolution *)ode->context)->op;
}

sapphire_status sph_evolution_create(sapphire_state *state, bool reserves, sapphire_ode **ode) {
  static const sph_ode_operations operations = {prepare, evaluate, solve,      find_radius,
                                                destroy, afford,   look_ahead, limit};
  evolution *e = NULL;
  SPH_TRY(SPH_ALLOCATE(e, 1));
  sph_retain(&state->references);
  e->state = state;
  e->op.dg = state->dg;
  e->linear.reserves = e->lookahead.glances = reserves;
  SPH_TRY(sph_ode_create(&operations, e, &state->solution, ode));
  sapphire_ode *const created = *ode;
  created->linear = created->has_split = true;
  created->has_solve[SAPPHIRE_PART_WHOLE] = created->has_solve[SAPPHIRE_PART_IMPLICIT] = true;
  for (int part = 0; part < SPH_PARTS; part++)
    created->has_radius[part] = true;
  created->groups = state->dg->grid.axes[SPH_P].cells;
  created->team = state->dg->team;
  SPH_TRY(SPH_ALLOCATE(e->cliffs, created->groups));
  sph_find_cliffs(state->dg, e->cliffs);
  created->cliffs = e->cliffs;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_create_ode(sapphire_state *state, sapphire_ode **ode) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(ode);
  *ode = NULL;
  SPH_REQUIRE_HANDLE(state);
  const sapphire_status status =
      SPH_TOGETHER(state->dg->team, sph_evolution_create(state, false, ode));
  if (status != SAPPHIRE_OK) {
    sapphire_ode_destroy(*ode);
    *ode = NULL;
  }
  return status;
}
