/* The handle, and the calls through which a user's own stepper drives any ODE. */
#include "ode/ode.h"

#include <math.h>
#include <string.h>

sapphire_status sph_solution_check_idle(const sph_solution *solution) {
  SPH_REQUIRE(!solution->advancing,
              "an integrator is advancing these values; cancel from the progress callback first");
  return SAPPHIRE_OK;
}

sapphire_status sph_ode_create(const sph_ode_operations *operations, void *context,
                               sph_solution *solution, sapphire_ode **ode) {
  if (SPH_ALLOCATE(*ode, 1) != SAPPHIRE_OK) {
    operations->destroy(context);
    return SAPPHIRE_ERROR_MEMORY;
  }
  **ode = (sapphire_ode){.operations = operations, .context = context, .solution = solution};
  return SAPPHIRE_OK;
}

void sapphire_ode_destroy(sapphire_ode *ode) {
  if (ode && sph_release(&ode->references)) {
    ode->operations->destroy(ode->context);
    sph_free(ode);
  }
}

sapphire_status sph_ode_prepare(sapphire_ode *ode) {
  return ode->operations->prepare ? ode->operations->prepare(ode) : SAPPHIRE_OK;
}

static sapphire_status fix_size(sapphire_ode *ode) {
  SPH_REQUIRE_HANDLE(ode);
  if (ode->solution->advancing && (ode->fixed_size || !ode->operations->prepare))
    return SAPPHIRE_OK;
  SPH_TRY(sph_solution_check_idle(ode->solution));
  ode->fixed_size = true;
  return SPH_TOGETHER(ode->team, sph_ode_prepare(ode));
}

static sapphire_status check_part(const sapphire_ode *ode, sapphire_part part, double t) {
  SPH_REQUIRE((unsigned)part < SPH_PARTS, "part = %d is not a sapphire_part", (int)part);
  SPH_REQUIRE(part == SAPPHIRE_PART_WHOLE || ode->has_split,
              "the ODE has no parts; give them with sapphire_ode_set_split");
  SPH_REQUIRE(isfinite(t), "t = %g must be finite", t);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_get_size(sapphire_ode *ode, int64_t *size) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(size);
  SPH_TRY(fix_size(ode));
  *size = ode->solution->size;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_set_values(sapphire_ode *ode, double t, const double *y) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(y);
  SPH_TRY(fix_size(ode));
  SPH_TRY(sph_solution_check_idle(ode->solution));
  SPH_TRY(check_part(ode, SAPPHIRE_PART_WHOLE, t));
  double peak = 0;
  sph_vector_peaks(sph_ode_extent(ode), 1, y, &peak);
  SPH_TRY(sph_team_status(ode->team));
  SPH_REQUIRE(isfinite(peak), "y holds NaN or infinity; every value must be finite");
  memcpy(ode->solution->values, y, (size_t)ode->solution->size * sizeof *y);
  ode->solution->time = t;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_get_values(sapphire_ode *ode, double *t, double *y) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(ode);
  if (y) {
    SPH_TRY(fix_size(ode));
    memcpy(y, ode->solution->values, (size_t)ode->solution->size * sizeof *y);
  }
  if (t)
    *t = ode->solution->time;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_ode_evaluate(sapphire_ode *ode, sapphire_part part, double t,
                                      const double *y, double *rate) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(ode);
  SPH_REQUIRE(y && rate && y != rate, "y and rate must be two different arrays, and not NULL");
  SPH_TRY(check_part(ode, part, t));
  if (!ode->fixed_size)
    SPH_TRY(fix_size(ode));
  return SPH_TOGETHER(ode->team, ode->operations->evaluate(ode, part, t, y, rate));
}

sapphire_status sapphire_ode_solve(sapphire_ode *ode, sapphire_part part, double t, double gamma,
                                   const double *y, const double *b, double tolerance, double *x) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(ode);
  SPH_REQUIRE(y && b && x && x != y && x != b, "y, b and x must not be NULL, and x must differ");
  SPH_TRY(check_part(ode, part, t));
  SPH_REQUIRE(ode->has_solve[part], "this part has no solve; see sapphire_ode_set_solve");
  SPH_REQUIRE(isfinite(gamma) && gamma > 0, "gamma = %g must be positive and finite", gamma);
  SPH_REQUIRE(tolerance > 0 && tolerance < 1, "tolerance = %g must lie between 0 and 1", tolerance);
  if (!ode->fixed_size)
    SPH_TRY(fix_size(ode));
  const sph_shifted_system system = {part, t, gamma, tolerance, y, b, x};
  return SPH_TOGETHER(ode->team, ode->operations->solve(ode, &system));
}

sapphire_status sapphire_ode_get_stable_step(sapphire_ode *ode, sapphire_part part, double t,
                                             double *step) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(ode);
  SPH_REQUIRE_POINTER(step);
  SPH_TRY(check_part(ode, part, t));
  SPH_REQUIRE(ode->has_radius[part], "this part has no radius; see sapphire_ode_set_radius");
  double radius = 0;
  SPH_TRY(SPH_TOGETHER(ode->team, ode->operations->radius(ode, part, t, &radius)));
  *step = radius > 0 ? SPH_RK4_REACH / radius : INFINITY;
  return SAPPHIRE_OK;
}
