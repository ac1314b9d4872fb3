/* Fields that the mesh cannot hold must be named, and those that it can must raise no alarm. */
#include "reading.h"
#include "support/host_grid.h"

#define UNTRUSTED(call, words) FAILS(call, SAPPHIRE_ERROR_CONVERGENCE, words)

/* Something along one axis. Along p, the centre and the width are in ln p. */
typedef struct feature {
  int axis;
  double centre, width, height, floor;
} feature;

static double offset_from(const feature *f, const double x[3], double p) {
  return ((f->axis == SAPPHIRE_AXIS_P ? log(p) : x[f->axis]) - f->centre) / f->width;
}

static int shock(double t, const double x[3], double p, double *u, void *user) {
  const feature *const f = user;
  const double offset = offset_from(f, x, p);
  u[f->axis] = f->height * (5 - 3 * tanh(isnan(offset) ? INFINITY : offset)) / 8;
  return 0;
}

static int peak(double t, const double x[3], double p, double *value, void *user) {
  const feature *const f = user;
  *value = f->floor + f->height * exp(-pow(offset_from(f, x, p), 2) / 2);
  return 0;
}

static int source_peak(double t, const double x[3], double p, double *s, void *user) {
  peak(t, x, p, s, user);
  *s /= p * p * p; /* so that the particles per ln p follow the peak */
  return 0;
}

static int top_hat(double t, const double x[3], double p, double *s, void *user) {
  *s = fabs(offset_from(user, x, p)) < 1;
  return 0;
}

static int uniform(double t, const double x[3], double p, double *f, void *user) {
  *f = 1;
  return 0;
}

/* Cells of width h around 0 along an axis, and two along each spatial axis that the mesh then
 * needs. */
static rig rig_along(int axis, int cells, double h, int degree) {
  rig r = rig_begin();
  for (int a = 0; a <= (axis == SAPPHIRE_AXIS_P ? 0 : axis); a++)
    rig_axis(&r, a, a == axis ? cells : 2, -cells * h / 2, cells * h / 2,
             SAPPHIRE_BOUNDARY_CONTINUOUS);
  if (axis == SAPPHIRE_AXIS_P)
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, cells, exp(-cells * h / 2), exp(cells * h / 2),
             SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_discretise(&r, 1, degree);
  rig_start(&r, uniform, NULL, SAPPHIRE_ISOTROPIC);
  return r;
}

START_TEST(a_jump_in_the_flow_is_named_and_a_resolved_shock_is_not)
{
  generator g = {(uint64_t)_i};
  const int degree = _i % 8;
  const double h = pow(10, random_real(&g, -6, 12));
  feature f = {random_integer(&g, 0, degree < 4 ? 2 : 1), h * random_real(&g, -2, 2), 0,
               pow(10, random_real(&g, -6, -1)), 0};
  rig r = rig_along(f.axis, 18, h, degree);
  for (int thin = 0; thin < 2; thin++) {
    f.width = thin * h * pow(10, random_real(&g, -6, -2));
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, &f, SAPPHIRE_STEADY);
    const reading flow = read_indicator(&r, SAPPHIRE_INDICATOR_FLOW);
    NEAR(flow.where[f.axis], f.centre, 0.5 * h + 2 * f.width);
    ck_assert_double_gt(flow.value, thin ? 0.25 : 0.4);
    UNTRUSTED(sapphire_state_check(r.state, 0), "the flow U changes too abruptly");
    UNTRUSTED(sapphire_state_check(r.state, 0.5),
              ((const char *[]){"along x near", "along y near", "along z near"})[f.axis]);
  }
  f.width = h * random_real(&g, degree ? 0.5 : 1.1, 3);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, &f, SAPPHIRE_STEADY);
  OK(sapphire_state_check(r.state, 0));
  rig_end(&r);
}
END_TEST

/* The cell below the face has one U at all its nodes, and the other on the face. */
START_TEST(a_jump_on_a_face_counts_only_in_the_strong_form)
{
  feature f = {0, 0, 0, 0.01, 0};
  for (int strong = 0; strong < 2; strong++) {
    rig r = rig_begin();
    rig_axis(&r, SAPPHIRE_AXIS_X, 4, -2, 2, SAPPHIRE_BOUNDARY_CONTINUOUS);
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, &f, SAPPHIRE_STEADY);
    rig_discretise(&r, 1, _i);
    OK(sapphire_dg_set_form(r.dg, strong ? SAPPHIRE_FORM_STRONG : SAPPHIRE_FORM_AUTO));
    rig_start(&r, uniform, NULL, SAPPHIRE_ISOTROPIC);
    const reading flow = read_indicator(&r, SAPPHIRE_INDICATOR_FLOW);
    NEAR(flow.value, strong, 1e-12);
    if (strong)
      NEAR(flow.where[0], -0.5, 1e-12);
    rig_end(&r);
  }
}
END_TEST

/* Gaussians from a ten-thousandth of a cell to two cells wide, against their exact integral. */
START_TEST(a_miscounted_source_never_passes)
{
  generator g = {(uint64_t)_i};
  const int degree = _i % 8, axis = (int[]){0, 1, SAPPHIRE_AXIS_P}[_i % 3];
  const double h =
      pow(10, axis == SAPPHIRE_AXIS_P ? random_real(&g, -2, 0) : random_real(&g, -6, 9));
  rig r = rig_along(axis, 26, h, degree);
  for (int round = 0; round < 40; round++) {
    feature f = {axis, round ? h * random_real(&g, -1, 1) : 0,
                 h * pow(10, random_real(&g, round % 4 ? -1.5 : -4, 0.3)),
                 pow(10, random_real(&g, -30, 30)), 0};
    rig_field(&r, SAPPHIRE_FIELD_SOURCE, axis == SAPPHIRE_AXIS_P ? source_peak : peak, &f,
              SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
    const reading source = read_indicator(&r, SAPPHIRE_INDICATOR_SOURCE);
    const double exact = 4 * M_PI * sqrt(2 * M_PI) * f.width * f.height * (axis ? 26 * h : 1);
    const double error = fabs(source.injection / exact - 1);
    if (error > 0.02)
      ck_assert_msg(source.status == SAPPHIRE_ERROR_CONVERGENCE, "%g passes at %g", error,
                    source.value);
    if (f.width * (degree + 1) > (degree ? 1.2 : 2) * h)
      ck_assert_msg(source.status == SAPPHIRE_OK, "%g at a width of %g", source.value, f.width / h);
    if (source.status != SAPPHIRE_OK && f.width > 0.01 * h)
      NEAR(axis == SAPPHIRE_AXIS_P ? log(source.where[axis]) : source.where[axis], f.centre,
           h + 1.5 * f.width);
  }
  rig_end(&r);
}
END_TEST

START_TEST(a_source_between_all_nodes_is_named)
{
  feature f = {_i ? SAPPHIRE_AXIS_P : 0, 0.41, 1e-3, 0, 0};
  rig r = rig_along(f.axis, 4, 1, 2);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, top_hat, &f, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  UNTRUSTED(sapphire_state_check(r.state, 0), "the source is zero at every node");
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, top_hat, &f, SAPPHIRE_ISOTROPIC);
  OK(sapphire_state_check(r.state, 0)); /* it may be a flare that is over */
  sapphire_state *empty = NULL;
  OK(sapphire_state_create(r.dg, &empty));
  UNTRUSTED(sapphire_state_check(empty, 0), "the source is zero at every node");
  f.centre = f.width = 0.5; /* it now fills a cell, which is exact */
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, top_hat, &f, SAPPHIRE_ISOTROPIC);
  OK(sapphire_state_check(empty, 0));
  sapphire_state_destroy(empty);
  rig_end(&r);
}
END_TEST

START_TEST(thin_layers_of_other_fields_are_named)
{
  const sapphire_field fields[] = {SAPPHIRE_FIELD_SCATTERING, SAPPHIRE_FIELD_MAGNETIC,
                                   SAPPHIRE_FIELD_MOMENTUM_GAIN, SAPPHIRE_FIELD_ESCAPE};
  const char *const names[] = {"scattering rate", "magnetic field", "momentum gain", "escape rate"};
  feature f = {0, 0.3, 0.02, 100, 1};
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 10, -5, 5, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 3, 1, 10, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_field(&r, fields[_i], peak, &f, SAPPHIRE_STEADY);
  rig_discretise(&r, 1, 3);
  rig_start(&r, uniform, NULL, SAPPHIRE_ISOTROPIC);
  UNTRUSTED(sapphire_state_check(r.state, 0), names[_i]);
  UNTRUSTED(sapphire_state_check(r.state, 0), "along x near x = 0.5");
  ck_assert_double_gt(read_indicator(&r, SAPPHIRE_INDICATOR_SCATTERING + _i).value, 0.3);
  f.width = 0.4;
  rig_field(&r, fields[_i], peak, &f, SAPPHIRE_STEADY);
  OK(sapphire_state_check(r.state, 0));
  rig_end(&r);
}
END_TEST

START_TEST(a_hosts_source_in_one_cell_is_whole)
{
  rig r = rig_begin();
  rig_axis(&r, SAPPHIRE_AXIS_X, 4, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_discretise(&r, 1, 2);
  rig_start(&r, NULL, NULL, 0);
  host_grid g = host_grid_create(&r, 1, 64, 0, 1, 0, 1);
  host_bind_field(&g, SAPPHIRE_FIELD_SOURCE);
  host_cell(&g, 21, 0, 0)[HOST_SOURCE] = 64;
  OK(sapphire_host_start(g.host, 0));
  NEAR(read_indicator(&r, SAPPHIRE_INDICATOR_SOURCE).injection, 1, 1e-13);
  OK(sapphire_state_check(r.state, 0));
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

/* At degree 1, a Gaussian of width w leaves about h^2 / (12 w^2). */
START_TEST(the_check_follows_its_tolerance_and_puts_causes_first)
{
  feature f = {0, 0.5, 2, 1, 0}, step = {0, -3.4, 0, 0.01, 0};
  rig r = rig_along(0, 20, 1, 1);
  OK(sapphire_state_project(r.state, peak, &f, SAPPHIRE_ISOTROPIC));
  OK(sapphire_state_check(r.state, 0.025));
  UNTRUSTED(sapphire_state_check(r.state, 0.015), "the cells along x leave a relative error of");
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, shock, &step, SAPPHIRE_STEADY);
  UNTRUSTED(sapphire_state_check(r.state, 1e-6), "along x near x = -3.5; give a jump in U a width");
  REFUSED(sapphire_state_check(r.state, -1), "tolerance = -1");
  rig_end(&r);
}
END_TEST

static int ripple(double t, const double x[3], double p, double *values, void *count) {
  for (int i = 0; i < *(const int *)count; i++)
    values[i] = 0.1 * sin(i + 7 * x[0] * x[1] + p) + (i == 0) * 0.1;
  return 0;
}

/* It is large enough for three threads in every loop. */
START_TEST(threads_and_kernels_change_no_indicator)
{
  double found[2][SAPPHIRE_INDICATOR_ESCAPE + 1][5];
  for (int i = 0; i < 2; i++) {
    rig r = rig_begin();
    for (int a = 0; a < 2; a++)
      rig_axis(&r, a, 45 - 4 * a, 0, 3, SAPPHIRE_BOUNDARY_PERIODIC);
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, 2, 1, 3, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY, ripple, &(int){3}, 0);
    rig_field(&r, SAPPHIRE_FIELD_SOURCE, ripple, &(int){4}, 0);
    rig_discretise(&r, 1, 1 + 2 * _i);
    OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_AUTO, SAPPHIRE_FLUX_HLL));
    OK(sapphire_dg_set_threads(r.dg, 1 + 2 * i));
    OK(sapphire_dg_set_kernel(r.dg, i ? SAPPHIRE_KERNEL_PORTABLE : SAPPHIRE_KERNEL_AUTO));
    rig_start(&r, ripple, &(int){4}, 0);
    sapphire_indicators *indicators = NULL;
    OK(sapphire_indicators_create(r.state, &indicators));
    for (int which = 0; which < COUNT(found[i]); which++)
      OK(sapphire_indicators_get(indicators, which, found[i][which], found[i][which] + 1));
    sapphire_indicators_destroy(indicators);
    rig_end(&r);
  }
  for (int which = 0; which < COUNT(found[0]); which++)
    NEAR(largest_difference(5, found[0][which], found[1][which]), 0, 1e-13);
}
END_TEST

TEST_MAIN("fields' indicators", {a_jump_in_the_flow_is_named_and_a_resolved_shock_is_not, 96},
          {a_jump_on_a_face_counts_only_in_the_strong_form, 8},
          {a_miscounted_source_never_passes, 96}, {a_source_between_all_nodes_is_named, 2},
          {thin_layers_of_other_fields_are_named, 4}, {a_hosts_source_in_one_cell_is_whole, 1},
          {the_check_follows_its_tolerance_and_puts_causes_first, 1},
          {threads_and_kernels_change_no_indicator, 2})
