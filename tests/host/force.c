/* The force on a host whose cells are finer than the mesh's: its order, its total and its sign. */
#include "support/host_grid.h"

enum { FORCE = HOST_RESULTS, WORK = FORCE + 3 };

typedef struct wave {
  int dimensions, degree;
  double nu, t;
  sapphire_boundary boundary;
} wave;

static const double speed = 0.86602540378443865, momentum = 1.7320508075688772; /* at gamma = 2 */

static int standing(double t, const double x[3], double p, double *f, void *user) {
  *f = 2 + cos(x[0]) * cos(x[1]);
  return 0;
}

/* The telegraph equation A'' + nu A' + V^2 k^2 A / 3 = 0 holds at lmax = 1. Its current gives the
 * force 4 pi nu p A' / (V k^2) times the gradient of the wave. */
static double force_amplitude(const wave *w) {
  const double square = speed * speed * w->dimensions / 3;
  const double root = sqrt(w->nu * w->nu / 4 - square);
  const double slow = square / (w->nu / 2 + root);
  const double rate = -square * (exp(-slow * w->t) - exp(-(w->nu - slow) * w->t)) / (2 * root);
  return 4 * M_PI * w->nu * momentum * rate / (speed * w->dimensions);
}

/* Cells whose widths vary smoothly, each cut in three by the host. */
static host_grid start_host(rig *r, const wave *w, int cells, sapphire_field_fn initial) {
  double edges[129];
  for (int i = 0; i <= cells; i++)
    edges[i] = 2 * M_PI * i / cells + 0.3 * sin(2 * M_PI * i / cells);
  for (int a = 0; a < w->dimensions; a++) {
    OK(sapphire_mesh_add_axis(r->mesh, (sapphire_axis)a, cells, edges));
    OK(sapphire_mesh_set_boundaries(r->mesh, (sapphire_axis)a, w->boundary, w->boundary));
  }
  rig_vector(r, SAPPHIRE_FIELD_SCATTERING, w->nu, 0, 0);
  rig_discretise(r, 1, w->degree);
  rig_start(r, initial, NULL, initial == standing ? SAPPHIRE_ISOTROPIC : 0);
  host_grid g = host_grid_create(r, w->dimensions, 3 * cells, 0, 2 * M_PI, 0.3, 1);
  host_bind_moment(&g, SAPPHIRE_MOMENT_FORCE, 3, FORCE);
  host_bind_moment(&g, SAPPHIRE_MOMENT_WORK, 1, WORK);
  OK(sapphire_host_start(g.host, 0));
  return g;
}

/* The means of sin x and cos x over one of the host's cells. */
static double mean_sine(const host_grid *g, int i) {
  return (cos(g->edges[i]) - cos(g->edges[i + 1])) / (g->edges[i + 1] - g->edges[i]);
}

static double mean_cosine(const host_grid *g, int i) {
  return (sin(g->edges[i + 1]) - sin(g->edges[i])) / (g->edges[i + 1] - g->edges[i]);
}

/* The largest difference from -amplitude sin x cos y and its mirror image, over the amplitude. */
static double force_error(const host_grid *g, double amplitude) {
  double error = 0;
  for (int n = 0; n < pow(g->cells, g->dimensions); n++) {
    const int cell[2] = {n % g->cells, n / g->cells};
    for (int a = 0; a < g->dimensions && a < COUNT(cell); a++) {
      const double across = g->dimensions > 1 ? mean_cosine(g, cell[1 - a]) : 1;
      error = fmax(error, fabs(host_cell(g, cell[0], cell[1], 0)[FORCE + a] / amplitude +
                               mean_sine(g, cell[a]) * across));
    }
  }
  return error;
}

static double error_of_run(const wave *w, int cells) {
  rig r = rig_begin();
  host_grid g = start_host(&r, w, cells, standing);
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(g.host, &integrator));
  OK(sapphire_integrator_set_method(integrator, SAPPHIRE_METHOD_IMPLICIT));
  OK(sapphire_integrator_set_step(integrator, w->t / 40));
  OK(sapphire_host_advance(g.host, w->t));
  const double error = force_error(&g, force_amplitude(w));
  host_grid_free(&g);
  rig_end(&r);
  return error;
}

/* Cells of about 0.5 mean free paths, and of about 5000. */
START_TEST(the_force_is_of_second_order)
{
  const double nu = _i % 2 ? 2e4 : 2;
  const wave w = {1 + _i / 12, 1 + _i / 4 % 3, nu, nu / 2,
                  _i / 2 % 2 ? SAPPHIRE_BOUNDARY_REFLECTIVE : SAPPHIRE_BOUNDARY_PERIODIC};
  const int cells = w.dimensions > 1 || w.degree > 1 ? 10 : 24;
  const double coarse = error_of_run(&w, cells), fine = error_of_run(&w, 2 * cells);
  ck_assert_double_gt(log2(coarse / fine), 1.8);
  ck_assert_double_lt(fine, 0.5 * pow(M_PI / cells, 2));
}
END_TEST

/* The modes 100 and 110 for a force along (sin x cos y, cos x sin y). */
static int streaming(double t, const double x[3], double p, double *f, void *user) {
  f[2] = sin(x[0]) * cos(x[1]);
  f[1] = -cos(x[0]) * sin(x[1]);
  return 0;
}

/* A run of degree 0 is itself of first order, so this takes a given state. */
START_TEST(cell_means_give_a_force_of_second_order)
{
  const wave w = {1 + _i % 2, 0, 1, 0,
                  _i / 2 ? SAPPHIRE_BOUNDARY_ZERO_INFLOW : SAPPHIRE_BOUNDARY_PERIODIC};
  double errors[2];
  for (int i = 0; i < 2; i++) {
    rig r = rig_begin();
    host_grid g = start_host(&r, &w, 24 << i, streaming);
    errors[i] = force_error(&g, -sqrt(4 * M_PI / 3) * momentum);
    host_grid_free(&g);
    rig_end(&r);
  }
  ck_assert_double_gt(log2(errors[0] / errors[1]), 1.8);
}
END_TEST

/* Constant in each of 16 cells: a spike in one, and stairs elsewhere. */
static double spike_and_stairs(int cell) {
  return cell == 3 ? 100 : cell > 6 ? cell * cell : 0;
}

static int stepped(double t, const double x[3], double p, double *f, void *user) {
  int cell = 0;
  while (2 * M_PI * (cell + 1) / 16 + 0.3 * sin(2 * M_PI * (cell + 1) / 16) < x[0])
    cell++;
  f[2] = spike_and_stairs(cell);
  return 0;
}

START_TEST(each_cell_keeps_its_force_and_work_and_their_sign)
{
  const wave w = {1, _i % 2, 1, 0,
                  _i / 2 ? SAPPHIRE_BOUNDARY_CONTINUOUS : SAPPHIRE_BOUNDARY_PERIODIC};
  rig r = rig_begin();
  rig_vector(&r, SAPPHIRE_FIELD_VELOCITY, 0.25, 0, 0);
  host_grid g = start_host(&r, &w, 16, stepped);
  for (int cell = 0; cell < 16; cell++) {
    double force = 0, work = 0;
    for (int i = 3 * cell; i < 3 * cell + 3; i++) {
      ck_assert_double_ge(host_cell(&g, i, 0, 0)[FORCE], -1e-11);
      force += (g.edges[i + 1] - g.edges[i]) * host_cell(&g, i, 0, 0)[FORCE];
      work += (g.edges[i + 1] - g.edges[i]) * host_cell(&g, i, 0, 0)[WORK];
    }
    const double wanted = sqrt(4 * M_PI / 3) * momentum * spike_and_stairs(cell) *
                          (g.edges[3 * cell + 3] - g.edges[3 * cell]);
    NEAR(force, wanted, 1e-11);
    NEAR(work, 0.25 * wanted, 1e-11);
  }
  ck_assert_double_gt(host_cell(&g, 32, 0, 0)[WORK], 1.1 * host_cell(&g, 30, 0, 0)[WORK]);
  host_grid_free(&g);
  rig_end(&r);
}
END_TEST

TEST_MAIN("force", {the_force_is_of_second_order, 16}, {cell_means_give_a_force_of_second_order, 4},
          {each_cell_keeps_its_force_and_work_and_their_sign, 4})
