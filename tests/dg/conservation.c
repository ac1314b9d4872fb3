/* What holds to round-off in any flow: the budget of particles, a constant, and a pinned rate. */
#include "rough.h"

static double entry(const sapphire_indicators *indicators, sapphire_budget which) {
  double value = NAN;
  OK(sapphire_indicators_get_budget(indicators, which, &value));
  return value;
}

static double all_outflows(const sapphire_indicators *indicators) {
  double sum = 0;
  for (int face = 0; face < 8; face++) {
    double rate = NAN;
    OK(sapphire_indicators_get_outflow(indicators, (sapphire_axis)(face / 2),
                                       (sapphire_side)(face % 2), &rate, NULL));
    sum += rate;
  }
  return sum;
}

/* Every fourth flow is fast enough for the term in U^2 to stay. */
START_TEST(the_budget_closes)
{
  generator g = {(uint64_t)_i + 7000};
  rough problem = rough_draw(&g);
  problem.has_momentum = true;
  const bool fast = _i % 4 == 0;
  problem.speed = fast ? 0.2 : fmin(problem.speed, 0.025);
  rig r = rig_begin();
  rough_install(&r, &problem);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 0.1 / problem.length, 0, 0);
  rig_start(&r, rough_state, &problem, 0);
  const double crossing = rig_particles(&r) / problem.length;
  rig_vector(&r, SAPPHIRE_FIELD_INJECTION, crossing / rough_inject(&r, &problem, &g) * problem.size,
             0, 0);
  sapphire_indicators *indicators = NULL;
  OK(sapphire_indicators_create(r.state, &indicators));
  const double creation = entry(indicators, SAPPHIRE_BUDGET_CREATION);
  ck_assert(fast ? fabs(creation) > 1e-8 * crossing : creation == 0);
  rig_take_rate(&r, SAPPHIRE_PART_WHOLE, 0);
  NEAR(rig_particles(&r),
       entry(indicators, SAPPHIRE_BUDGET_INJECTION) + creation -
           entry(indicators, SAPPHIRE_BUDGET_ESCAPE) - all_outflows(indicators),
       1e-12 * crossing);
  sapphire_indicators_destroy(indicators);
  rig_end(&r);
}
END_TEST

static int constant(double t, const double x[3], double p, double *f, void *user) {
  *f = ((const rough *)user)->size;
  return 0;
}

START_TEST(a_constant_is_kept)
{
  generator g = {(uint64_t)_i + 8000};
  rough problem = rough_draw(&g);
  problem.scaling = 0;
  for (int face = 0; face < 8; face++)
    if (problem.boundaries[face / 2][face % 2] == SAPPHIRE_BOUNDARY_ZERO_INFLOW)
      problem.boundaries[face / 2][face % 2] = SAPPHIRE_BOUNDARY_INFLOW;
  rig r = rig_begin();
  rough_install(&r, &problem);
  rig_field(&r, SAPPHIRE_FIELD_INFLOW, constant, &problem, SAPPHIRE_ISOTROPIC);
  rig_start(&r, constant, &problem, SAPPHIRE_ISOTROPIC);
  rig_take_rate(&r, SAPPHIRE_PART_WHOLE, 0);
  double largest = NAN;
  OK(sapphire_state_get_norm(r.state, SAPPHIRE_NORM_MAX, &largest));
  NEAR(largest, 0, 1e-11 * problem.size / problem.length);
  rig_end(&r);
}
END_TEST

START_TEST(pinned_injection_has_the_exact_rate)
{
  generator g = {(uint64_t)_i + 9000};
  rough problem = rough_draw(&g);
  rig r = rig_begin();
  rough_install(&r, &problem);
  if (_i % 3 == 0)
    OK(sapphire_model_set_field(r.model, SAPPHIRE_FIELD_VELOCITY, NULL, NULL, 0));
  if (_i % 5 == 0)
    OK(sapphire_dg_set_form(r.dg, SAPPHIRE_FORM_STRONG));
  rig_start(&r, NULL, NULL, 0);
  const double rate = rough_inject(&r, &problem, &g);
  rig_take_rate(&r, SAPPHIRE_PART_WHOLE, 0);
  RELATIVE(rig_particles(&r), rate, 1e-13);
  rig_end(&r);
}
END_TEST

TEST_MAIN("conservation", {the_budget_closes, 60}, {a_constant_is_kept, 40},
          {pinned_injection_has_the_exact_rate, 120})
