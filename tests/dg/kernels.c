/* The tuned operator against its own dense blocks, and against its own spectrum. */
#include "operator/apply.h"
#include "space/state.h"
#include "support/random_problem.h"

#include "expansion/lapack.h"

static double largest_node_difference(const sapphire_state *a, const sapphire_state *b) {
  const sph_grid *const grids[2] = {&a->dg->grid, &b->dg->grid};
  const int modes = a->dg->modes;
  double largest = 0;
  for (int64_t number = 0; number < grids[0]->cells; number++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grids[0], number, cell);
    const double *const first =
        a->solution.values + sph_grid_offset(grids[0], sph_grid_place(grids[0], cell), modes);
    const double *const second =
        b->solution.values + sph_grid_offset(grids[1], sph_grid_place(grids[1], cell), modes);
    for (int64_t i = 0; i < (int64_t)grids[0]->nodes * modes; i++)
      largest = fmax(largest, fabs(first[i * grids[0]->lanes] - second[i * grids[1]->lanes]));
  }
  return largest;
}

START_TEST(every_kernel_matches_the_blocks)
{
  const sapphire_part part = (sapphire_part)(_i % 5 > 2 ? 0 : _i % 5);
  random_problem problems[2];
  rig (*const draw)(random_problem *, int) = _i % 3 ? random_harsh_rig : random_rig;
  rig plain = draw(&problems[0], _i);
  OK(sapphire_dg_set_kernel(plain.dg, SAPPHIRE_KERNEL_REFERENCE));
  random_start(&plain, &problems[0]);
  rig_take_rate(&plain, part, 0.3);
  const double size = largest_magnitude(plain.state->solution.size, plain.state->solution.values);
  for (int isa = -1; isa <= (int)sph_best_isa(); isa++) {
    rig tuned = draw(&problems[1], _i);
    OK(sapphire_dg_set_kernel(tuned.dg, isa < 0
                                            ? SAPPHIRE_KERNEL_AUTO
                                            : (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + isa)));
    random_start(&tuned, &problems[1]);
    rig_take_rate(&tuned, part, 0.3);
    NEAR(largest_node_difference(plain.state, tuned.state), 0, 1e-11 * (1 + size));
    rig_end(&tuned);
  }
  rig_end(&plain);
}
END_TEST

/* The first problem of this seed's kind of mesh with lmax = 1. Its cells are thin, thick or both.
 */
static rig dipole_rig(random_problem *problem, int seed, sapphire_kernel kernel) {
  generator g = {(uint64_t)seed};
  rig r = random_rig(problem, seed);
  while (problem->lmax != 1 || problem->degree < 1 || problem->degree > 4) {
    rig_end(&r);
    r = random_rig(problem, seed += 7 * 1000);
  }
  random_field *const nu = &problem->fields[SAPPHIRE_FIELD_SCATTERING];
  nu->offset = pow(10, random_real(&g, 0, 3));
  nu->amplitude[0] *= nu->offset;
  if (random_integer(&g, 0, 3))
    OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_AUTO, SAPPHIRE_FLUX_HLL));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, random_integer(&g, 0, 1)));
  OK(sapphire_dg_set_drop_idle_modes(r.dg, false));
  OK(sapphire_dg_set_kernel(r.dg, kernel));
  random_start(&r, problem);
  return r;
}

/* Replaces the state f by (J - 3 M) f. On the way, dividing by M and multiplying by it cancel. */
static void take_shifted_product(rig *r) {
  int64_t size = 0;
  OK(sapphire_ode_get_size(r->ode, &size)); /* gives the state all modes */
  sph_operator op = {.dg = r->dg};
  OK(sph_operator_fit(&op, 0.3, NULL));
  OK(sph_operator_update(&op, 0.3));
  double *const f = r->state->solution.values;
  double *const rate = new_array(r->state->solution.size);
  const bool divides = r->dg->kernel != SAPPHIRE_KERNEL_REFERENCE;
  OK(sph_operator_apply(&op,
                        &(sph_request){SPH_HOMOGENEOUS | (divides ? SPH_AS_RATE : 0), 3, f, rate}));
  if (divides)
    OK(sph_operator_apply(&op, &(sph_request){0, -1, rate, f}));
  else
    memcpy(f, rate, (size_t)r->state->solution.size * sizeof *f);
  free(rate);
  sph_operator_free(&op);
}

START_TEST(the_kernels_for_lmax_1_match_the_blocks)
{
  random_problem problems[2];
  rig plain = dipole_rig(&problems[0], _i, SAPPHIRE_KERNEL_REFERENCE);
  take_shifted_product(&plain);
  const double size = largest_magnitude(plain.state->solution.size, plain.state->solution.values);
  for (int isa = 0; isa <= (int)sph_best_isa(); isa++) {
    rig tuned = dipole_rig(&problems[1], _i, (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + isa));
    take_shifted_product(&tuned);
    NEAR(largest_node_difference(plain.state, tuned.state), 0, 1e-12 * size);
    rig_end(&tuned);
  }
  rig_end(&plain);
}
END_TEST

static int axial_flow(double t, const double x[3], double p, double *u, void *user) {
  u[0] = 0.2 * sin(3 * x[0] + 1) + 0.05 * t;
  return 0;
}

static int growing_rate(double t, const double x[3], double p, double *nu, void *user) {
  *nu = *(const double *)user * exp(2 * x[0]) / p;
  return 0;
}

static int axial_data(double t, const double x[3], double p, double *f, void *user) {
  f[0] = 2 + sin(7 * x[0] + 3 * p);
  f[2] = cos(5 * x[0] - p);
  return 0;
}

/* With U and B along x, two of the four modes are idle. */
static rig axial_rig(int seed, double *nu, sapphire_kernel kernel) {
  generator g = {(uint64_t)seed};
  rig r = rig_begin();
  *nu = pow(10, random_real(&g, -2, 4));
  rig_axis(&r, SAPPHIRE_AXIS_X, random_integer(&g, 1, 20), -1, 1, (sapphire_boundary)(seed % 5));
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 3, 0.5, 4, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, axial_flow, NULL, 0);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, growing_rate, nu, SAPPHIRE_STEADY);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 3, 0, 0);
  rig_field(&r, SAPPHIRE_FIELD_INFLOW, axial_data, NULL, SAPPHIRE_STEADY);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, random_integer(&g, 0, 1)));
  rig_discretise(&r, 1, 1 + seed % 4);
  OK(sapphire_dg_set_fluxes(r.dg, (sapphire_flux)random_integer(&g, 0, SAPPHIRE_FLUX_HLL),
                            (sapphire_flux)random_integer(&g, 0, SAPPHIRE_FLUX_HLL)));
  OK(sapphire_dg_set_kernel(r.dg, kernel));
  rig_start(&r, axial_data, NULL, 0);
  const double step = 0.05 / (200 + *nu);
  OK(sapphire_integrator_set_step(r.integrator, step));
  rig_advance(&r, SAPPHIRE_METHOD_RK4, 1e-6, step);
  ck_assert_int_eq(rig_active_modes(&r), 2);
  return r;
}

START_TEST(the_kernels_for_two_modes_match_the_blocks)
{
  double nu = 0;
  rig plain = axial_rig(_i, &nu, SAPPHIRE_KERNEL_REFERENCE);
  const double size = largest_magnitude(plain.state->solution.size, plain.state->solution.values);
  for (int isa = 0; isa <= (int)sph_best_isa(); isa++) {
    rig tuned = axial_rig(_i, &nu, (sapphire_kernel)(SAPPHIRE_KERNEL_PORTABLE + isa));
    NEAR(rig_distance(&plain, &tuned), 0, 1e-12 * size);
    rig_end(&tuned);
  }
  rig_end(&plain);
}
END_TEST

/* The random problems have too few slabs to fill a vector with them. */
START_TEST(many_slabs_without_space_match_the_blocks)
{
  rig pair[2];
  random_problem problem;
  rig source = random_rig(&problem, 7 * _i);
  for (int i = 0; i < 2; i++) {
    pair[i] = rig_begin();
    rig_axis(&pair[i], SAPPHIRE_AXIS_LOG_P, 7 + _i, 0.5, 4,
             (sapphire_boundary)(_i % 2 ? SAPPHIRE_BOUNDARY_CONTINUOUS : SAPPHIRE_BOUNDARY_INFLOW));
    OK(sapphire_dg_create(pair[i].mesh, source.model, problem.lmax, problem.degree, &pair[i].dg));
    OK(sapphire_dg_set_fluxes(pair[i].dg, SAPPHIRE_FLUX_AUTO, SAPPHIRE_FLUX_HLL));
    OK(sapphire_dg_set_kernel(pair[i].dg, i ? SAPPHIRE_KERNEL_AUTO : SAPPHIRE_KERNEL_REFERENCE));
    random_start(&pair[i], &problem);
    rig_take_rate(&pair[i], SAPPHIRE_PART_WHOLE, 0.3);
  }
  const double size =
      largest_magnitude(pair[0].state->solution.size, pair[0].state->solution.values);
  NEAR(largest_node_difference(pair[0].state, pair[1].state), 0, 1e-12 * size);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
  rig_end(&source);
}
END_TEST

/* Ties the operator's matrices to independent values. */
START_TEST(point_matrices_match_quadrature)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_P, 1, 1.2, 2.2, SAPPHIRE_BOUNDARY_INFLOW);
  OK(sapphire_model_set_species(r.model, 1.3, -0.8));
  rig_vector(&r, SAPPHIRE_FIELD_ACCELERATION, 0.3, -0.2, 0.5);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 0.6, -0.4, 0.9);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, 0.4, 0, 0);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY_GRADIENT,
                                 (double[]){0.1, 0.7, -0.3, -0.2, 0.4, 0.6, 0.5, -0.8, -0.9}));
  assert_point_matrices(&r, "beta_p", "R");
  rig_end(&r);
}
END_TEST

START_TEST(idle_modes_change_nothing)
{
  random_problem problems[2];
  rig pair[2];
  for (int i = 0; i < 2; i++) {
    pair[i] = random_rig(&problems[i], 1000 + _i);
    OK(sapphire_dg_set_drop_idle_modes(pair[i].dg, i));
    random_start(&pair[i], &problems[i]);
    OK(sapphire_integrator_set_step(pair[i].integrator, 1e-3));
    rig_advance(&pair[i], _i % 2 ? SAPPHIRE_METHOD_RK4 : SAPPHIRE_METHOD_IMEX, 1e-6, 2e-3);
  }
  ck_assert_int_eq(rig_active_modes(&pair[0]), pair[0].dg->modes);
  NEAR(rig_distance(&pair[0], &pair[1]), 0, 1e-11);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

/* The library starts no threads for little work, so this takes the first problem of a kind whose
 * operator asks for a second one. Threads that take turns on busy cores still split it alike. */
static int large_seed(int seed) {
  for (;; seed += 7 * 100) {
    ck_assert_int_lt(seed, 7 * 100 * 5000);
    random_problem problem;
    rig r = random_harsh_rig(&problem, seed);
    const bool large = sph_grid_plane_size(&r.dg->grid) * r.dg->modes >= 16384;
    rig_end(&r);
    if (large)
      return seed;
  }
}

START_TEST(threads_change_no_bit)
{
  const int seed = large_seed(1003 + _i % 5 + 7 * (_i / 5)); /* one axis alone is never large */
  random_problem problems[2];
  rig pair[2];
  for (int i = 0; i < 2; i++) {
    pair[i] = random_harsh_rig(&problems[i], seed);
    OK(sapphire_dg_set_drop_idle_modes(pair[i].dg, false));
    OK(sapphire_dg_set_threads(pair[i].dg, 1 + 2 * i));
    random_start(&pair[i], &problems[i]);
    rig_take_rate(&pair[i], SAPPHIRE_PART_WHOLE, 0.3);
    OK(sapphire_integrator_set_step(pair[i].integrator, 1e-4));
    rig_advance(&pair[i], _i % 4 ? SAPPHIRE_METHOD_IMEX : SAPPHIRE_METHOD_BACKWARD_EULER, 1e-6,
                1e-4);
  }
  sph_operator op = {.dg = pair[1].dg};
  OK(sph_operator_fit(&op, 0.3, NULL));
  OK(sph_operator_update(&op, 0.3));
  ck_assert_int_ge(op.threads, 2);
  sph_operator_free(&op);
  assert_same_bits(&pair[0], &pair[1]);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

static double spectral_radius(sapphire_ode *ode, int64_t size) {
  double *const matrix = new_array(size * (size + 4));
  double *const y = matrix + size * size, *const offset = y + size;
  double *const real = offset + size, *const imaginary = real + size;
  OK(sapphire_ode_evaluate(ode, SAPPHIRE_PART_WHOLE, 0, y, offset));
  for (int64_t j = 0; j < size; j++) {
    y[j] = 1;
    OK(sapphire_ode_evaluate(ode, SAPPHIRE_PART_WHOLE, 0, y, matrix + j * size));
    y[j] = 0;
    for (int64_t i = 0; i < size; i++)
      matrix[j * size + i] -= offset[i];
  }
  ck_assert_int_eq(LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', (int)size, matrix, (int)size, real,
                                 imaginary, NULL, 1, NULL, 1),
                   0);
  double radius = 0;
  for (int64_t i = 0; i < size; i++)
    radius = fmax(radius, hypot(real[i], imaginary[i]));
  free(matrix);
  return radius;
}

static double used_share_of_bound(const rig *r) {
  int64_t size = 0;
  double step = 0;
  OK(sapphire_ode_get_size(r->ode, &size));
  OK(sapphire_ode_get_stable_step(r->ode, SAPPHIRE_PART_WHOLE, 0, &step));
  return isinf(step) ? spectral_radius(r->ode, size) : step * spectral_radius(r->ode, size) / 2.6;
}

START_TEST(the_stable_step_is_sharp_for_advection)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 8, 0, 3, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, -0.2, 0, 0);
  rig_discretise(&r, 1, _i);
  rig_start(&r, NULL, NULL, 0);
  NEAR(used_share_of_bound(&r), 0.999, 0.001 + 1e-12);
  rig_end(&r);
}
END_TEST

START_TEST(the_stable_step_bounds_the_spectrum)
{
  for (int seed = 2000 + _i;; seed += 7 * 100) { /* the first of this kind of mesh that is small */
    random_problem problem;
    rig r = _i % 2 ? random_harsh_rig(&problem, seed) : random_rig(&problem, seed);
    const bool small = sph_grid_plane_size(&r.dg->grid) * r.dg->modes <= 700;
    if (small) {
      random_start(&r, &problem);
      ck_assert_double_le(used_share_of_bound(&r), 1 + 1e-12);
    }
    rig_end(&r);
    if (small)
      break;
  }
}
END_TEST

TEST_MAIN("kernels", {every_kernel_matches_the_blocks, 140},
          {the_kernels_for_lmax_1_match_the_blocks, 140},
          {the_kernels_for_two_modes_match_the_blocks, 60},
          {many_slabs_without_space_match_the_blocks, 20}, {point_matrices_match_quadrature, 1},
          {idle_modes_change_nothing, 42}, {threads_change_no_bit, 10},
          {the_stable_step_is_sharp_for_advection, 8}, {the_stable_step_bounds_the_spectrum, 56})
