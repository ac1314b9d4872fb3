/* The library as a guest in a host's time loop. */
#include "support/allocations.h"
#include "support/host_grid.h"

#include <omp.h>

/* A shock that crosses the grid, behind which the flow is sheared. */
static int moving_shock(double t, const double x[3], double p, double *u, void *user) {
  const double step = fmax(0, fmin(1, 0.5 + 4 * (0.2 + 0.5 * t - x[0])));
  u[0] = 0.2 * step - 0.05;
  u[1] = 0.1 * step;
  return 0;
}

static int spectrum(double t, const double x[3], double p, double *f, void *user) {
  *f = p < 2 ? 1 + x[0] : 0;
  return 0;
}

typedef struct species {
  rig r;
  host_grid g;
} species;

static species create_species(double mass, sapphire_method method, sapphire_flux flux) {
  species s = {.r = rig_begin()};
  rig_axis(&s.r, SAPPHIRE_AXIS_X, 64, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_axis(&s.r, SAPPHIRE_AXIS_LOG_P, 12, 1, 1000, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_species(s.r.model, mass, 1));
  rig_vector(&s.r, SAPPHIRE_FIELD_SCATTERING, 5, 0, 0);
  rig_discretise(&s.r, 2, 1);
  OK(sapphire_dg_set_fluxes(s.r.dg, SAPPHIRE_FLUX_AUTO, flux));
  rig_start(&s.r, spectrum, NULL, SAPPHIRE_ISOTROPIC);
  s.g = host_grid_create(&s.r, 1, 50, 1, 1, 0, 1);
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(s.g.host, &integrator));
  OK(sapphire_integrator_set_method(integrator, method));
  OK(sapphire_integrator_set_tolerances(integrator, 1e-2, 1e-4));
  host_bind_field(&s.g, SAPPHIRE_FIELD_VELOCITY);
  host_bind_moment(&s.g, SAPPHIRE_MOMENT_FORCE, 3, HOST_RESULTS);
  host_fill(&s.g, SAPPHIRE_FIELD_VELOCITY, moving_shock, NULL, 0, 1);
  OK(sapphire_host_start(s.g.host, 0));
  return s;
}

static sapphire_status step_to(const species *s, double t) {
  host_fill(&s->g, SAPPHIRE_FIELD_VELOCITY, moving_shock, NULL, t, 1);
  return sapphire_host_advance(s->g.host, t);
}

static void free_species(species *s) {
  host_grid_free(&s->g);
  rig_end(&s->r);
}

START_TEST(the_loop_allocates_nothing)
{
  species s =
      create_species(1, _i ? (sapphire_method)(SAPPHIRE_METHOD_RK4 + _i - 1) : SAPPHIRE_METHOD_AUTO,
                     SAPPHIRE_FLUX_AUTO);
  OK(step_to(&s, 0.03));
  OK(step_to(&s, 0.06));
  const int64_t before = allocations_so_far();
  ck_assert_int_gt(before, 0);
  const int64_t start = allocations_so_far(); /* the assertion itself allocates */
  for (int step = 3; step < 30; step++) {
    if (step % 7 == 0) {
      OK(step_to(&s, 0.03 * step + 0.02));
      OK(sapphire_host_reject(s.g.host));
    }
    OK(step_to(&s, 0.03 * step + 0.01 * (step % 2)));
  }
  NEAR((double)(allocations_so_far() - start), 0, 0);
  free_species(&s);
}
END_TEST

static int fail_late(double t, const double x[3], double p, double *b, void *user) {
  b[2] = t > 0.12 ? 5 : 0;
  return t > 0.15;
}

/* The failing step also wakes modes before it fails. */
START_TEST(rejected_and_failed_steps_leave_no_trace)
{
  species pair[2] = {create_species(1, SAPPHIRE_METHOD_RK4, SAPPHIRE_FLUX_AUTO),
                     create_species(1, SAPPHIRE_METHOD_RK4, SAPPHIRE_FLUX_AUTO)};
  for (int i = 0; i < 2; i++)
    OK(step_to(&pair[i], 0.1));
  const double force = host_cell(&pair[0].g, 12, 0, 0)[HOST_RESULTS];
  OK(step_to(&pair[0], 0.3));
  ck_assert(host_cell(&pair[0].g, 12, 0, 0)[HOST_RESULTS] != force);
  OK(sapphire_host_reject(pair[0].g.host));
  rig_field(&pair[0].r, SAPPHIRE_FIELD_MAGNETIC, fail_late, NULL, 0);
  FAILS(step_to(&pair[0], 0.2), SAPPHIRE_ERROR_CALLBACK,
        "sapphire_host_advance: the callback for the magnetic");
  rig_field(&pair[0].r, SAPPHIRE_FIELD_MAGNETIC, NULL, NULL, 0);
  NEAR(host_cell(&pair[0].g, 12, 0, 0)[HOST_RESULTS], force, 0);
  for (int i = 0; i < 2; i++)
    OK(step_to(&pair[i], 0.17));
  double t = 0;
  OK(sapphire_state_get_time(pair[0].r.state, &t));
  NEAR(t, 0.17, 0);
  NEAR(rig_distance(&pair[0].r, &pair[1].r), 0, 1e-13);
  free_species(&pair[0]);
  free_species(&pair[1]);
}
END_TEST

/* Upwinding is forced, so that each thread keeps calling LAPACK. */
static double final_force(int number) {
  species s =
      create_species(1 + number, number % 2 ? SAPPHIRE_METHOD_IMPLICIT : SAPPHIRE_METHOD_RK4,
                     SAPPHIRE_FLUX_UPWIND);
  for (int step = 1; step <= 2; step++)
    OK(step_to(&s, 0.02 * step));
  const double force = host_cell(&s.g, 10, 0, 0)[HOST_RESULTS];
  free_species(&s);
  return force;
}

START_TEST(species_run_inside_the_hosts_parallel_region)
{
  enum { SPECIES = 4 };
  double together[SPECIES];
  omp_set_max_active_levels(1 + _i);
#pragma omp parallel for num_threads(SPECIES)
  for (int i = 0; i < SPECIES; i++)
    together[i] = final_force(i);
  for (int i = 0; i < SPECIES; i++)
    RELATIVE(together[i], final_force(i), 1e-12);
  ck_assert(together[0] != together[2]);
}
END_TEST

TEST_MAIN("the host's loop", {the_loop_allocates_nothing, 5},
          {rejected_and_failed_steps_leave_no_trace, 1},
          {species_run_inside_the_hosts_parallel_region, 2})
