#include "support/testing.h"

#include <pthread.h>

static int wave(double t, const double x[3], double p, double *f, void *user) {
  f[0] = 2 + sin(x[0]);
  f[2] = 1;
  return 0;
}

static rig periodic_rig(void) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 6, 0, 2 * M_PI, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 1, 2);
  rig_start(&r, wave, NULL, 0);
  return r;
}

typedef struct fault {
  sapphire_field field;
  double value;
  int code;
  sapphire_status status;
  const char *words;
} fault;

static int goes_bad(double t, const double x[3], double p, double *values, void *user) {
  const fault *const f = user;
  const bool bad = t > 0.5 && x[0] > 3;
  values[0] = bad ? f->value : 0.1;
  return bad ? f->code : 0;
}

START_TEST(a_field_that_goes_bad_leaves_the_last_good_state)
{
  fault faults[] = {
      {SAPPHIRE_FIELD_VELOCITY, 1, 0, SAPPHIRE_ERROR_FIELD, "|U| = 1 at t = 0.5"},
      {SAPPHIRE_FIELD_MAGNETIC, INFINITY, 0, SAPPHIRE_ERROR_FIELD, "magnetic field B"},
      {SAPPHIRE_FIELD_SCATTERING, -2, 0, SAPPHIRE_ERROR_FIELD, "nu is -2"},
      {SAPPHIRE_FIELD_SOURCE, NAN, 0, SAPPHIRE_ERROR_FIELD, "source has values[0] = NaN"},
      {SAPPHIRE_FIELD_SOURCE, 0, 7, SAPPHIRE_ERROR_CALLBACK, "returned 7"}};
  fault *const f = &faults[_i % COUNT(faults)];
  rig pair[2] = {periodic_rig(), periodic_rig()};
  for (int i = 0; i < 2; i++) {
    rig_field(&pair[i], f->field, goes_bad, f, 0);
    OK(sapphire_integrator_set_step(pair[i].integrator, 0.04));
    OK(sapphire_integrator_set_method(pair[i].integrator, _i < COUNT(faults)
                                                              ? SAPPHIRE_METHOD_RK4
                                                              : SAPPHIRE_METHOD_CRANK_NICOLSON));
  }
  FAILS(sapphire_integrator_advance(pair[0].integrator, 1), f->status, f->words);
  double t = 0;
  OK(sapphire_state_get_time(pair[0].state, &t));
  NEAR(t, 0.48, 1e-15);
  OK(sapphire_integrator_advance(pair[1].integrator, t));
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-14);
  *f = (fault){.value = 0.1};
  for (int i = 0; i < 2; i++)
    OK(sapphire_integrator_advance(pair[i].integrator, 1));
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-14);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

START_TEST(bad_settings_are_refused)
{
  rig r = periodic_rig();
  REFUSED(sapphire_model_set_species(r.model, 0, 1), "mass = 0");
  REFUSED(sapphire_model_set_lorentz_factor(r.model, 1), "gamma = 1");
  REFUSED(sapphire_model_set_field(r.model, SAPPHIRE_FIELD_SOURCE, wave, NULL, 64), "flags = 64");
  FAILS(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY, (double[]){0.8, 0, -0.8}),
        SAPPHIRE_ERROR_FIELD, "must be below 1");
  FAILS(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, (double[]){-1}),
        SAPPHIRE_ERROR_FIELD, "must not be negative");
  fault bad = {.value = NAN};
  OK(sapphire_state_set_time(r.state, 1));
  FAILS(sapphire_state_project(r.state, goes_bad, &bad, SAPPHIRE_COEFFICIENTS),
        SAPPHIRE_ERROR_FIELD, "NaN");
  NEAR(rig_coefficient(&r, 1, 0, 0, 2), 1, 1e-14);
  rig_end(&r);
}
END_TEST

START_TEST(a_distribution_must_name_its_form)
{
  rig r = periodic_rig();
  const unsigned both = SAPPHIRE_ISOTROPIC | SAPPHIRE_COEFFICIENTS;
  REFUSED(sapphire_state_project(r.state, wave, NULL, SAPPHIRE_STEADY), "give either");
  REFUSED(sapphire_model_set_field(r.model, SAPPHIRE_FIELD_INFLOW, wave, NULL, both),
          "give either");
  REFUSED(sapphire_model_set_field(r.model, SAPPHIRE_FIELD_ESCAPE, wave, NULL, SAPPHIRE_ISOTROPIC),
          "leave those flags out");
  OK(sapphire_model_set_field(r.model, SAPPHIRE_FIELD_SOURCE, NULL, NULL, 0));
  rig_end(&r);
}
END_TEST

/* A new kernel would change the layout under the state. */
START_TEST(settings_stay_fixed_while_a_state_lives)
{
  rig r = periodic_rig();
  sapphire_dg *borrowed = NULL;
  sapphire_dg_destroy(r.dg);
  r.dg = NULL;
  OK(sapphire_state_get_dg(r.state, &borrowed));
  REFUSED(sapphire_dg_set_kernel(borrowed, SAPPHIRE_KERNEL_PORTABLE), "already has states");
  rig_end(&r);
}
END_TEST

START_TEST(missing_inputs_are_named)
{
  rig r = {0};
  OK(sapphire_mesh_create(&r.mesh));
  OK(sapphire_model_create(&r.model));
  rig_axis(&r, SAPPHIRE_AXIS_X, 2, 0, 1, SAPPHIRE_BOUNDARY_INFLOW);
  rig_discretise(&r, 1, 1);
  rig_start(&r, NULL, NULL, 0);
  REFUSED(sapphire_integrator_advance(r.integrator, 1), "sapphire_model_set_lorentz_factor");
  OK(sapphire_model_set_lorentz_factor(r.model, 3));
  REFUSED(sapphire_integrator_advance(r.integrator, 1), "SAPPHIRE_FIELD_INFLOW");
  rig_end(&r);
}
END_TEST

/* With one term on at a time, each has its own closed form. */
START_TEST(terms_switch_between_calls)
{
  rig r = periodic_rig();
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0, 0, 3);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.7, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_SOURCE, 0.25, 0, 0);
  OK(sapphire_model_set_species(r.model, 2, -1));
  const double start = rig_coefficient(&r, 1, 0, 0, 0);
  const sapphire_term order[] = {SAPPHIRE_TERM_COLLISION, SAPPHIRE_TERM_ROTATION,
                                 SAPPHIRE_TERM_SOURCE};
  for (int i = 0; i < COUNT(order); i++) {
    for (int term = 0; term <= SAPPHIRE_TERM_SOURCE; term++)
      OK(sapphire_model_set_term(r.model, (sapphire_term)term, term == (int)order[i]));
    rig_advance(&r, SAPPHIRE_METHOD_AUTO, 1e-11, i + 1);
  }
  const double angle = -3 / 4.0; /* q B / (gamma m) */
  NEAR(rig_coefficient(&r, 1, 0, 0, 0), start + 0.25 * sqrt(4 * M_PI), 1e-10);
  NEAR(rig_coefficient(&r, 1, 0, 0, 2), exp(-0.7) * cos(angle), 1e-10);
  NEAR(rig_coefficient(&r, 1, 0, 0, 1), exp(-0.7) * sin(angle), 1e-10);
  rig_end(&r);
}
END_TEST

typedef struct witness {
  pthread_t caller;
  int calls, foreign_calls, flushed_calls;
} witness;

static int watch(double t, const double x[3], double p, double *nu, void *user) {
  witness *const w = user;
  volatile double tiny = 1e-300;
  w->calls++;
  w->foreign_calls += !pthread_equal(pthread_self(), w->caller);
  w->flushed_calls += tiny * 1e-10 == 0;
  *nu = 1;
  return 0;
}

START_TEST(callbacks_run_on_the_callers_terms)
{
  rig r = rig_begin();
  witness w = {.caller = pthread_self()};
  rig_axis(&r, SAPPHIRE_AXIS_X, 4096, 0, 4096, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, watch, &w, SAPPHIRE_STEADY);
  rig_discretise(&r, 1, 3);
  OK(sapphire_dg_set_threads(r.dg, 3));
  rig_start(&r, wave, NULL, 0);
  rig_advance(&r, SAPPHIRE_METHOD_IMPLICIT, 1e-2, 0.1);
  rig_advance(&r, SAPPHIRE_METHOD_RK4, 1e-2, 1);
  ck_assert_int_eq(w.calls, 16384); /* once per node */
  double nu = 0;
  watch(0, NULL, 0, &nu, &w);
  ck_assert_int_eq(w.foreign_calls + w.flushed_calls, 0);
  rig_end(&r);
}
END_TEST

TEST_MAIN("model", {a_field_that_goes_bad_leaves_the_last_good_state, 10},
          {bad_settings_are_refused, 1}, {a_distribution_must_name_its_form, 1},
          {settings_stay_fixed_while_a_state_lives, 1}, {missing_inputs_are_named, 1},
          {terms_switch_between_calls, 1}, {callbacks_run_on_the_callers_terms, 1})
