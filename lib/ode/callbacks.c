/* An ODE made of a user's callbacks. */
#include "ode/ode.h"

#include <inttypes.h>
#include <math.h>

typedef struct callbacks {
  sph_solution solution;
  void *user;
  sapphire_rate_fn rate[SPH_PARTS];
  sapphire_solve_fn solve[SPH_PARTS];
  sapphire_radius_fn radius[SPH_PARTS];
} callbacks;

static sapphire_status check_code(int code, const char *name, double t) {
  if (code != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_CALLBACK,
                    "the ODE's %s callback returned %d at t = %g; 0 means success", name, code, t);
  return SAPPHIRE_OK;
}

static sapphire_status evaluate(sapphire_ode *ode, sapphire_part part, double t, const double *y,
                                double *rate) {
  const callbacks *const own = ode->context;
  return check_code(own->rate[part](t, y, rate, own->user), "rate", t);
}

static sapphire_status solve(sapphire_ode *ode, const sph_shifted_system *s) {
  const callbacks *const own = ode->context;
  return check_code(own->solve[s->part](s->t, s->gamma, s->y, s->b, s->tolerance, s->x, own->user),
                    "solve", s->t);
}

static sapphire_status find_radius(sapphire_ode *ode, sapphire_part part, double t,
                                   double *radius) {
  const callbacks *const own = ode->context;
  SPH_TRY(check_code(own->radius[part](t, radius, own->user), "radius", t));
  if (!isfinite(*radius) || *radius < 0)
    return SPH_FAIL(SAPPHIRE_ERROR_FIELD,
                    "the ODE's radius is %g at t = %g; it must be finite and not negative", *radius,
                    t);
  return SAPPHIRE_OK;
}

static void destroy(void *context) {
  callbacks *const own = context;
  sph_free(own->solution.values);
  sph_free(own);
}

static const sph_ode_operations operations = {
    .evaluate = evaluate, .solve = solve, .radius = find_radius, .destroy = destroy};

sapphire_status sapphire_ode_create(int64_t size, sapphire_rate_fn rate, void *user,
                                    sapphire_ode **ode) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(ode);
  *ode = NULL;
  SPH_REQUIRE(size >= 1, "size = %" PRId64 " must be at least 1", size);
  SPH_REQUIRE_POINTER(rate);
  callbacks *own = NULL;
  SPH_TRY(SPH_ALLOCATE(own, 1));
  *own = (callbacks){.solution.size = size, .user = user, .rate[SAPPHIRE_PART_WHOLE] = rate};
  if (SPH_ALLOCATE(own->solution.values, size) != SAPPHIRE_OK) {
    destroy(own);
    return SAPPHIRE_ERROR_MEMORY;
  }
  SPH_TRY(sph_ode_create(&operations, own, &own->solution, ode));
  (*ode)->groups = size;
  (*ode)->solve_cost = 50;
  return SAPPHIRE_OK;
}

static sapphire_status check_changeable(const sapphire_ode *ode) {
  SPH_REQUIRE_HANDLE(ode);
  SPH_REQUIRE(ode->operations == &operations,
              "a state's ODE has its own callbacks; change the model instead");
  return sph_solution_check_idle(ode->solution);
}

sapphire_status sapphire_ode_set_split(sapphire_ode *ode, sapphire_rate_fn explicit_part,
                                       sapphire_rate_fn implicit_part) {
  SPH_ENTER();
  SPH_TRY(check_changeable(ode));
  SPH_REQUIRE_POINTER(explicit_part);
  SPH_REQUIRE_POINTER(implicit_part);
  callbacks *const own = ode->context;
  own->rate[SAPPHIRE_PART_EXPLICIT] = explicit_part;
  own->rate[SAPPHIRE_PART_IMPLICIT] = implicit_part;
  ode->has_split = true;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_set_solve(sapphire_ode *ode, sapphire_part part,
                                       sapphire_solve_fn shifted_solve) {
  SPH_ENTER();
  SPH_TRY(check_changeable(ode));
  SPH_REQUIRE_POINTER(shifted_solve);
  SPH_REQUIRE(part == SAPPHIRE_PART_WHOLE || part == SAPPHIRE_PART_IMPLICIT,
              "part = %d must be the whole or the implicit part", (int)part);
  ((callbacks *)ode->context)->solve[part] = shifted_solve;
  ode->has_solve[part] = true;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_set_radius(sapphire_ode *ode, sapphire_part part,
                                        sapphire_radius_fn radius) {
  SPH_ENTER();
  SPH_TRY(check_changeable(ode));
  SPH_REQUIRE_POINTER(radius);
  SPH_REQUIRE(part == SAPPHIRE_PART_WHOLE || part == SAPPHIRE_PART_EXPLICIT,
              "part = %d must be the whole or the explicit part", (int)part);
  ((callbacks *)ode->context)->radius[part] = radius;
  ode->has_radius[part] = true;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_set_linear(sapphire_ode *ode, bool linear) {
  SPH_ENTER();
  SPH_TRY(check_changeable(ode));
  ode->linear = linear;
  return SAPPHIRE_OK;
}
