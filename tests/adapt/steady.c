/* Adaptive steady states against fine fixed meshes. */
#include "adapting.h"

typedef struct shock {
  double speed, compression, position;
} shock;

static int velocity(double t, const double x[3], double p, double *u, void *user) {
  const shock *const s = user;
  const double r = s->compression;
  u[0] = s->speed / (2 * r) * (1 + r + (1 - r) * tanh((x[0] - s->position) / 0.04));
  return 0;
}

static int source(double t, const double x[3], double p, double *f, void *user) {
  const shock *const s = user;
  *f = exp(-32 * (pow(x[0] - s->position, 2) + pow(p - 2, 2)));
  return 0;
}

static rig shock_rig(shock *s, bool fine) {
  rig r = rig_begin();
  const double length = 5 / s->speed;
  if (fine)
    OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, 100, -length, length, s->position,
                                     0.01));
  else
    OK(sapphire_mesh_add_uniform_axis(r.mesh, SAPPHIRE_AXIS_X, 16, -length, length));
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, fine ? 100 : 16, 0.5, 100, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, velocity, s, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, source, s, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, &(double){1}));
  rig_discretise(&r, 1, fine ? 4 : 3);
  OK(sapphire_dg_set_scaling(r.dg, 3));
  rig_start(&r, NULL, NULL, 0);
  return r;
}

/* Most of these lie deep within a cell of the first mesh, whose nodes miss the source. */
START_TEST(other_shocks_meet_the_tolerance)
{
  shock s = ((shock[]){{0.1, 4, 0}, {0.002, 4, 111}, {0.02, 2, -7}, {0.05, 7, 3.3}})[_i];
  rig fine = shock_rig(&s, true);
  rig r = shock_rig(&s, false);
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, 1);
  OK(sapphire_state_solve_steady(fine.state, 0, NULL));
  OK(sapphire_adapter_solve_steady(adapter, &r.state, NULL));
  ck_assert_int_le(sph_unknowns(r.state->dg), 167936);
  for (int i = 0; i < 20; i++) {
    const double x = s.position + ((double[]){-1, -1 / 3.0, 0, 2})[i % 4] / s.speed;
    const double p = ((double[]){3, 5, 10, 30, 90})[i / 4];
    RELATIVE(mean_at(r.state, x, p), mean_at(fine.state, x, p), 1e-3);
    if (x < s.position)
      RELATIVE(rig_coefficient(&r, x, 0, p, 2), rig_coefficient(&fine, x, 0, p, 2), 1e-3);
  }
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
  rig_end(&fine);
}
END_TEST

START_TEST(a_miss_is_reported_and_changes_nothing)
{
  shock s = {0.1, 4, 0};
  rig r = shock_rig(&s, false);
  const sapphire_state *const before = r.state;
  sapphire_adapter *const adapter = new_adapter(1e-3, 1, _i == 1 ? 2 : 1);
  OK(sapphire_adapter_set_max_unknowns(adapter, _i == 0 ? 20000 : 0));
  shock far = {.position = 1e3};
  if (_i == 2)
    rig_field(&r, SAPPHIRE_FIELD_SOURCE, source, &far, SAPPHIRE_ISOTROPIC);
  const char *const words[] = {"20000 unknowns miss", "lmax = 2 misses", "the source is 0"};
  FAILS(sapphire_adapter_solve_steady(adapter, &r.state, NULL), SAPPHIRE_ERROR_CONVERGENCE,
        words[_i]);
  ck_assert_ptr_eq(r.state, before);
  NEAR(rig_particles(&r), 0, 0);
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
}
END_TEST

static int sheet(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-x[0] * x[0]);
  return 0;
}

static rig sheet_rig(double nu, int cells, int lmax) {
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, cells, -60, 20, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_mesh_set_boundaries(r.mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
                                  SAPPHIRE_BOUNDARY_CONTINUOUS));
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.1, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, sheet, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_SCATTERING, &nu));
  rig_discretise(&r, lmax, 3);
  rig_start(&r, NULL, NULL, 0);
  return r;
}

START_TEST(lmax_is_found_from_below_and_from_above)
{
  rig fine = sheet_rig(0.7, 320, 19);
  rig r = sheet_rig(0.7, 8, _i ? 19 : 1);
  sapphire_adapter *const adapter = new_adapter(1e-4, 1, 19);
  OK(sapphire_state_solve_steady(fine.state, 0, NULL));
  OK(sapphire_adapter_solve_steady(adapter, &r.state, NULL));
  ck_assert_int_ge(r.state->dg->lmax, 3);
  ck_assert_int_le(r.state->dg->lmax, 7);
  double f[2];
  for (int i = -10; i <= 10; i++)
    for (int sign = -1; sign <= 1; sign += 2) {
      const double direction[3] = {sign};
      OK(sapphire_state_reconstruct(r.state, (double[3]){i}, 0, direction, f));
      OK(sapphire_state_reconstruct(fine.state, (double[3]){i}, 0, direction, f + 1));
      NEAR(f[0], f[1], 1e-4 * mean_at(fine.state, 10, 0));
    }
  sapphire_adapter_destroy(adapter);
  rig_end(&r);
  rig_end(&fine);
}
END_TEST

static int leaning(double t, const double x[3], double p, const double n[3], double *f,
                   void *user) {
  *f = exp(-pow(x[0] - *(const double *)user, 2)) * (1 + 0.5 * n[0]);
  return 0;
}

/* A source and then an inflow, whose particles escape. */
START_TEST(directional_fields_leave_lmax_free)
{
  double centre = _i ? -60 : 0;
  rig rigs[2];
  for (int i = 0; i < 2; i++) {
    rigs[i] = rig_begin();
    rig_axis(&rigs[i], SAPPHIRE_AXIS_X, i ? 400 : 8, -60, 20,
             _i ? SAPPHIRE_BOUNDARY_INFLOW : SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    OK(sapphire_model_set_directional_field(rigs[i].model,
                                            _i ? SAPPHIRE_FIELD_INFLOW : SAPPHIRE_FIELD_SOURCE,
                                            leaning, &centre, SAPPHIRE_STEADY));
    OK(sapphire_model_set_constant(rigs[i].model, SAPPHIRE_FIELD_SCATTERING, &(double){1}));
    OK(sapphire_model_set_constant(rigs[i].model, SAPPHIRE_FIELD_ESCAPE, &(double){0.02}));
    rig_discretise(&rigs[i], 15, 3);
    rig_start(&rigs[i], NULL, NULL, 0);
  }
  sapphire_adapter *const adapter = new_adapter(1e-2, 1, 15);
  OK(sapphire_state_solve_steady(rigs[1].state, 0, NULL));
  OK(sapphire_adapter_solve_steady(adapter, &rigs[0].state, NULL));
  ck_assert_int_lt(rigs[0].state->dg->lmax, 15);
  for (int i = 1; i < 8; i++)
    RELATIVE(mean_at(rigs[0].state, centre + i, 0), mean_at(rigs[1].state, centre + i, 0), 1e-2);
  centre = 1e3;
  if (_i == 0)
    FAILS(sapphire_adapter_solve_steady(adapter, &rigs[0].state, NULL), SAPPHIRE_ERROR_CONVERGENCE,
          "the source is 0");
  sapphire_adapter_destroy(adapter);
  rig_end(&rigs[0]);
  rig_end(&rigs[1]);
}
END_TEST

TEST_MAIN("adaptive steady states", {other_shocks_meet_the_tolerance, 4},
          {a_miss_is_reported_and_changes_nothing, 3}, {lmax_is_found_from_below_and_from_above, 2},
          {directional_fields_leave_lmax_free, 2})
