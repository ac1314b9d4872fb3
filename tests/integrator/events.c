/* Brief events and jumps in the fields. Nothing moves, so each point follows its own closed form.
 */
#include "support/testing.h"

typedef struct event {
  double level, height, start, length;
  bool smooth, narrow; /* the latter confines it to one cell */
  int64_t calls;
} event;

static int event_field(double t, const double x[3], double p, double *value, void *user) {
  event *const e = user;
  e->calls++;
  const double phase = (t - e->start) / e->length;
  const double shape =
      e->smooth ? exp(-0.5 * phase * phase) / sqrt(2 * M_PI) : phase > 0 && phase < 1;
  const bool inside = !e->narrow || (x[0] > 3 && x[0] < 4 && p > 2 && p < 4);
  *value = e->level + (inside ? e->height * shape : 0);
  return 0;
}

static int one(double t, const double x[3], double p, double *f, void *user) {
  *f = 1;
  return 0;
}

static rig still_rig(sapphire_field field, event *e, unsigned flags, int cells) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, cells, 0, cells, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 4, 1, 16, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_ADVECTION, false));
  const bool is_source = field == SAPPHIRE_FIELD_SOURCE;
  OK(sapphire_model_set_field(r.model, field, event_field, e,
                              flags | (is_source ? SAPPHIRE_ISOTROPIC : 0)));
  rig_discretise(&r, 0, 2);
  rig_start(&r, is_source ? NULL : one, NULL, SAPPHIRE_ISOTROPIC);
  return r;
}

static double f_of(const sapphire_state *state) {
  double f = NAN;
  OK(sapphire_state_reconstruct(state, (double[3]){3.5}, 3, NULL, &f));
  return f;
}

static sapphire_method adaptive_method(int i) {
  return (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + i % 3);
}

START_TEST(an_event_of_a_thousandth_is_found)
{
  generator g = {900 + (uint64_t)_i};
  const double span = pow(10, random_real(&g, -8, 14));
  const bool smooth = _i / 3 % 2;
  const bool escapes = _i / 6 % 2;
  event e = {.level = random_real(&g, 0.1, 1) / span,
             .start = random_real(&g, 0.05, 0.95) * span,
             .length = (smooth ? 3e-4 : 1e-3) * span,
             .smooth = smooth,
             .narrow = _i / 12 % 2};
  const double dose = pow(10, random_real(&g, -3, 0));
  e.height = dose / e.length;
  rig r = still_rig(escapes ? SAPPHIRE_FIELD_ESCAPE : SAPPHIRE_FIELD_SOURCE, &e, 0, 8);
  rig_advance(&r, adaptive_method(_i), 1e-6, span);
  const double total = e.level * span + dose;
  RELATIVE(f_of(r.state), escapes ? exp(-total) : total, 1e-5);
  rig_end(&r);
}
END_TEST

START_TEST(a_source_that_is_switched_on_meets_the_tolerance)
{
  event e = {.level = _i / 3 % 2, .height = 1, .start = _i / 12 ? 0 : 370.3, .length = 1e9};
  rig r = still_rig(SAPPHIRE_FIELD_SOURCE, &e, 0, 8);
  rig_vector(&r, SAPPHIRE_FIELD_ESCAPE, 1e-3, 0, 0);
  if (_i / 6 % 2)
    OK(sapphire_integrator_add_break(r.integrator, e.start));
  rig_advance(&r, adaptive_method(_i), 1e-5, 1000);
  RELATIVE(f_of(r.state), -1e3 * (e.level * expm1(-1) + expm1(e.start / 1000 - 1)), 1e-5);
  ck_assert_int_lt(rig_count(&r, SAPPHIRE_COUNT_STEPS), 60);
  rig_end(&r);
}
END_TEST

START_TEST(named_times_bound_an_event_that_no_look_finds)
{
  event e = {.height = 1e4, .start = 123.456, .length = 1e-4};
  rig r = still_rig(SAPPHIRE_FIELD_SOURCE, &e, 0, 8);
  const double times[] = {5000, e.start + e.length, -1, e.start, e.start};
  for (int i = 0; i < COUNT(times); i++)
    OK(sapphire_integrator_add_break(r.integrator, times[i]));
  REFUSED(sapphire_integrator_add_break(r.integrator, NAN), "finite");
  OK(sapphire_integrator_set_step(r.integrator, _i == 3 ? 70 : 0));
  rig_advance(&r, _i == 3 ? SAPPHIRE_METHOD_RK4 : adaptive_method(_i), 1e-5, 1000);
  RELATIVE(f_of(r.state), 1.0, 1e-8);
  rig_end(&r);
}
END_TEST

START_TEST(the_adapter_finds_an_event)
{
  event e = {.level = 1e-3, .height = 1, .start = 612.3, .length = 1};
  rig r = still_rig(SAPPHIRE_FIELD_SOURCE, &e, 0, 8);
  OK(sapphire_state_project(r.state, one, NULL, SAPPHIRE_ISOTROPIC));
  sapphire_adapter *adapter = NULL;
  OK(sapphire_adapter_create(&adapter));
  OK(sapphire_adapter_advance(adapter, &r.state, 1000, NULL));
  RELATIVE(f_of(r.state), 3.0, 1e-5);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

/* Counts the calls for a constant field, in units of one sampling. */
START_TEST(looking_ahead_costs_little)
{
  const int cells = 512;
  int64_t steps[2];
  for (int steady = 0; steady < 2; steady++) {
    event e = {.level = 1, .length = 1};
    rig r = still_rig(SAPPHIRE_FIELD_SOURCE, &e, steady ? SAPPHIRE_STEADY : 0, cells);
    const int advances = 20;
    for (int i = 1; i <= advances; i++)
      OK(sapphire_integrator_advance(r.integrator, i));
    steps[steady] = rig_count(&r, SAPPHIRE_COUNT_STEPS);
    ck_assert_int_le(e.calls / (cells * 4 * 9), steady ? 1 : 40 * advances);
    rig_end(&r);
  }
  ck_assert_int_eq(steps[0], steps[1]);
}
END_TEST

TEST_MAIN("events", {an_event_of_a_thousandth_is_found, 48},
          {a_source_that_is_switched_on_meets_the_tolerance, 24},
          {named_times_bound_an_event_that_no_look_finds, 4}, {the_adapter_finds_an_event, 1},
          {looking_ahead_costs_little, 1})
