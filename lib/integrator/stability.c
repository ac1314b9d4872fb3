#include "integrator/stability.h"

#include "base/numeric.h"

static void fill_with_noise(int64_t size, double *values) {
  uint64_t seed = 1;
  for (int64_t i = 0; i < size; i++) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    values[i] = (double)(seed >> 11) * 0x1p-53 - 0.5;
  }
}

/* Power iteration on the Jacobian, by differences of the rate. */
static sapphire_status measure_radius(sapphire_ode *ode, sapphire_part part, double *radius) {
  const int iterations = 60;
  const int averaged = 20;
  const sph_extent extent = sph_ode_extent(ode);
  const double t = ode->solution->time;
  const double *const y = ode->solution->values;
  SPH_SCOPED double *rate = NULL;
  SPH_SCOPED double *direction = NULL;
  SPH_SCOPED double *probe = NULL;
  SPH_TRY(SPH_ALLOCATE(rate, extent.size));
  SPH_TRY(SPH_ALLOCATE(direction, extent.size));
  SPH_TRY(SPH_ALLOCATE(probe, extent.size));
  SPH_TRY(ode->operations->evaluate(ode, part, t, y, rate));
  const double size = sqrt(sph_vector_dot(extent, y, y));
  const double nudge = (ode->linear ? 1 : 1e-6) * (size > 0 ? size : 1);
  fill_with_noise(extent.size, direction);
  double length = sqrt(sph_vector_dot(extent, direction, direction));
  *radius = 1;
  for (int i = 0; i < iterations && length > 0; i++) {
    (void)sph_vector_add(extent, 1, y, nudge / length, direction, probe);
    SPH_TRY(ode->operations->evaluate(ode, part, t, probe, direction));
    (void)sph_vector_add(extent, 1 / nudge, direction, -1 / nudge, rate, direction);
    length = sqrt(sph_vector_dot(extent, direction, direction));
    if (i >= iterations - averaged || length == 0)
      *radius *= pow(length, 1.0 / averaged);
  }
  *radius *= 1.03; /* the iteration approaches from below */
  return SAPPHIRE_OK;
}

sapphire_status sph_stability_check_step(sph_stability *stability, sapphire_ode *ode,
                                         sapphire_part part, double reach, double step) {
  const double t = ode->solution->time;
  double bound = INFINITY;
  if (ode->has_radius[part])
    SPH_TRY(ode->operations->radius(ode, part, t, &bound));
  if (step * bound <= reach)
    return SAPPHIRE_OK;
  if (!stability->measured || bound > 1.02 * stability->bound) {
    double measured = 0;
    SPH_TRY(measure_radius(ode, part, &measured));
    SPH_TRY(sph_team_meet(ode->team));
    stability->measured_radius = measured;
    stability->measured = true;
    stability->bound = bound;
  }
  if (step * stability->measured_radius > reach)
    return SPH_FAIL(SAPPHIRE_ERROR_UNSTABLE,
                    "the step %g is unstable for this method at t = %g; use at most %.3g, leave "
                    "the step to the integrator, or choose an implicit method",
                    step, t, 0.99 * reach / sph_min(bound, stability->measured_radius));
  return SAPPHIRE_OK;
}

/* A step changes |y|^2 by what the equation asks plus (1 - 2 theta) |change|^2. */
sapphire_status sph_stability_check_growth(sph_stability *stability, const sapphire_ode *ode,
                                           double theta, const double *after) {
  const sph_extent extent = sph_ode_extent(ode);
  const double *const before = ode->solution->values;
  const double old_square = sph_vector_dot(extent, before, before);
  const double new_square = sph_vector_dot(extent, after, after);
  const double change_square = old_square + new_square - 2 * sph_vector_dot(extent, before, after);
  const double due = sph_max(old_square, new_square - (1 - 2 * theta) * change_square);
  const double most = 5; /* that a step within reach amplifies; beyond it, a source is at work */
  const double gain = old_square > 0 && new_square > due ? log(sph_min(new_square / due, most)) : 0;
  if (stability->spurious_growth + gain > log(100))
    return SPH_FAIL(
        SAPPHIRE_ERROR_UNSTABLE,
        "by t = %g this first-order method is unstable: it has amplified waves tenfold; "
        "use a much shorter step, or RK4",
        ode->solution->time);
  stability->spurious_growth += gain;
  return SAPPHIRE_OK;
}
