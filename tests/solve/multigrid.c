/* The multigrid solver: against the direct one, against closed forms, and its iterations. */
#include "boxes.h"
#include "operator/apply.h"
#include "solve/linear.h"
#include "support/random_problem.h"

/* Solves for the forcing with all modes, by one method. The caller frees the result. */
static double *solve_by(const rig *r, sph_slab_method method, double shift, int64_t *size) {
  sph_operator op = {.dg = r->dg};
  sph_linear linear = {.sweep.method = method};
  OK(sph_operator_fit(&op, 0, NULL));
  OK(sph_linear_budget(&linear, &op, (sph_demand){sph_shape_of(&op), 3, true}));
  OK(sph_operator_update(&op, 0));
  *size = sph_operator_extent(&op).size;
  double *const x = new_array(2 * *size), *const b = x + *size;
  OK(sph_operator_apply(&op, &(sph_request){SPH_TRANSPORT | SPH_FORCING, 0, x, b}));
  OK(sph_linear_solve(&linear, &(sph_linear_system){&op, shift, 1, b, NULL, 1e-9, x}));
  sph_linear_free(&linear);
  sph_operator_free(&op);
  return x;
}

static void assert_methods_agree(const rig *r, double shift) {
  int64_t size = 0;
  double *const direct = solve_by(r, SPH_DIRECT, shift, &size);
  double *const iterated = solve_by(r, SPH_MULTIGRID, shift, &size);
  NEAR(largest_difference(size, direct, iterated), 0, 1e-8 * largest_magnitude(size, direct));
  free(direct);
  free(iterated);
}

START_TEST(any_problem_has_the_direct_solution)
{
  random_problem problem;
  rig r = random_rig(&problem, 5000 + _i);
  for (int seed = 5000 + _i; r.dg->grid.nodes * r.dg->modes > 100;) { /* to be quick */
    rig_end(&r);
    r = random_rig(&problem, seed += 49);
  }
  OK(sapphire_dg_set_threads(r.dg, 1 + _i % 3));
  if (_i % 3 < 2 &&
      sapphire_dg_set_kernel(r.dg, (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + _i % 3)))
    OK(sapphire_dg_set_kernel(r.dg, SAPPHIRE_KERNEL_PORTABLE));
  assert_methods_agree(&r, 2.5);
  rig_end(&r);
}
END_TEST

/* Odd counts, graded cells, seams and walls, from thin cells to thick ones. */
START_TEST(steady_states_are_the_direct_ones)
{
  generator g = {40 + (uint64_t)_i};
  twisted_box box = {2, 20, pow(10, random_real(&g, -1, 6)), pow(10, random_real(&g, -1, 6))};
  const sapphire_boundary kinds[] = {SAPPHIRE_BOUNDARY_PERIODIC, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                     SAPPHIRE_BOUNDARY_ZERO_INFLOW};
  rig r = rig_begin();
  OK(sapphire_mesh_add_graded_axis(r.mesh, SAPPHIRE_AXIS_X, random_integer(&g, 9, 16), 0, 1, 0.4,
                                   0.02));
  rig_axis(&r, SAPPHIRE_AXIS_Y, random_integer(&g, 7, 12), 0, 1, kinds[_i % 3]);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, box.thickness * box.cells, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, twisted_field, &box, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, box_blob, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1 + _i / 3 % 2, 1 + _i / 6);
  assert_methods_agree(&r, 0);
  rig_end(&r);
}
END_TEST

START_TEST(iterations_are_few_at_any_thickness)
{
  twisted_box box = {3, 12, (const double[]){1, 8, 1e6}[_i % 3], _i < 3 ? 0 : 1e4};
  rig r = twisted_rig(&box);
  const int64_t iterations = solve_steadily(&r);
  ck_assert_int_gt(iterations, 2);
  ck_assert_int_le(iterations, _i < 3 ? 12 : 35);
  rig_end(&r);
}
END_TEST

static int cube_mode(double t, const double x[3], double p, double *s, void *user) {
  *s = sin(M_PI * x[0]) * sin(M_PI * x[1]) * sin(M_PI * x[2]);
  return 0;
}

/* A field along an axis, which is then coarsened before the others. */
START_TEST(the_lowest_mode_of_a_cube_has_its_amplitude)
{
  const double nu = 1e6;
  const double magnetisation = _i ? 1e3 : 0;
  const double along = 0.75 / (3 * nu);
  const double across = along / (1 + magnetisation * magnetisation);
  rig r = rig_begin();
  for (int a = 0; a < 3; a++)
    rig_axis(&r, a, 13, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0, 2 * magnetisation * nu, 0);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, cube_mode, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1, 1);
  ck_assert_int_le(solve_steadily(&r), 15);
  const double node = (6.5 + 0.5 / sqrt(3)) / 13;
  double f = 0;
  OK(sapphire_state_reconstruct(r.state, (double[3]){node, node, node}, 0, NULL, &f));
  RELATIVE(f, pow(sin(M_PI * node), 3) / (M_PI * M_PI * (along + 2 * across)),
           0.1 * pow(M_PI / 13, 2)); /* the scheme is of second order */
  rig_end(&r);
}
END_TEST

/* Sweeps alone take hundreds here, and more for each cell in p. */
START_TEST(shear_takes_few_iterations_on_any_momentum_mesh)
{
  rig r = shear_rig(1 + _i / 2, _i < 2 ? 8 : 6, (const int[]){16, 128, 8, 20}[_i]);
  ck_assert_int_le(solve_steadily(&r), 20);
  int64_t size = 0;
  OK(sapphire_ode_get_size(r.ode, &size));
  double *const values = new_array(2 * size), *const rate = values + size;
  OK(sapphire_ode_get_values(r.ode, NULL, values));
  OK(sapphire_ode_evaluate(r.ode, SAPPHIRE_PART_WHOLE, 0, values, rate));
  ck_assert_double_gt(largest_magnitude(size, values), 1e6);
  NEAR(largest_magnitude(size, rate), 0, 1e-8 * largest_magnitude(size, values));
  free(values);
  rig_end(&r);
}
END_TEST

START_TEST(threads_change_no_bit)
{
  twisted_box box = {2, 97, 30, 3};
  rig pair[2] = {twisted_rig(&box), twisted_rig(&box)};
  for (int i = 0; i < 2; i++) {
    OK(sapphire_dg_set_threads(pair[i].dg, 1 + 2 * i));
    OK(sapphire_dg_set_memory_budget(pair[i].dg, 150000000));
    ck_assert_int_gt(solve_steadily(&pair[i]), 2);
  }
  assert_same_bits(&pair[0], &pair[1]);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

TEST_MAIN("multigrid", {any_problem_has_the_direct_solution, 48},
          {steady_states_are_the_direct_ones, 12}, {iterations_are_few_at_any_thickness, 6},
          {the_lowest_mode_of_a_cube_has_its_amplitude, 2},
          {shear_takes_few_iterations_on_any_momentum_mesh, 4}, {threads_change_no_bit, 1})
