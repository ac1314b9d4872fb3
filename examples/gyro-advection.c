/* A blob of particles gyrates in a uniform field and drifts with the plasma: the paper's second
 * test. The exact solution returns to its first shape after each gyration, so what remains is the
 * error of truncating the harmonics. */
#include "support/example.h"

#include <math.h>

static const double box = 20, blob_width = 1.5;

static int blob(double t, const double x[3], double p, double *f, void *user) {
  *f = exp(-(x[0] * x[0] + x[1] * x[1]) / (2 * blob_width * blob_width)) / sqrt(4 * M_PI);
  return 0;
}

static void set_up(example *e, int cells, int degree, double u0) {
  for (int axis = SAPPHIRE_AXIS_X; axis <= SAPPHIRE_AXIS_Y; axis++) {
    check(sapphire_mesh_add_uniform_axis(e->mesh, (sapphire_axis)axis, cells, -box / 2, box / 2));
    check(sapphire_mesh_set_boundaries(e->mesh, (sapphire_axis)axis, SAPPHIRE_BOUNDARY_PERIODIC,
                                       SAPPHIRE_BOUNDARY_PERIODIC));
  }
  check(sapphire_model_set_lorentz_factor(e->model, 2));
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_VELOCITY, (double[3]){u0, u0, 0}));
  check(
      sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_MAGNETIC, (double[3]){0, 0, 2 * M_PI}));
  example_discretise(e, degree);
  example_create_state(e);
  check(sapphire_state_project(e->state, blob, NULL, SAPPHIRE_ISOTROPIC));
}

/* f_000 at a point of the periodic plane. */
static double density(const sapphire_state *state, double x, double y) {
  double f = 0;
  check(sapphire_state_reconstruct(state, (double[3]){remainder(x, box), remainder(y, box)}, 0,
                                   NULL, &f));
  return sqrt(4 * M_PI) * f;
}

/* The largest change of f_000, seen from a frame that has moved by `shift` along x and y. */
static double largest_residual(const sapphire_state *now, const sapphire_state *start, int samples,
                               double shift, sapphire_csv *table) {
  double largest = 0;
  for (int j = 0; j < samples; j++)
    for (int i = 0; i < samples; i++) {
      const double x = box * ((double)i / samples - 0.5);
      const double y = box * ((double)j / samples - 0.5);
      const double value = density(now, x + shift, y + shift);
      const double first = density(start, x, y);
      largest = fmax(largest, fabs(value - first));
      table_row(table, (double[]){x, y, value, first});
    }
  return largest;
}

int main(int argc, char **argv) {
  example e = {.name = "gyro-advection",
               .summary = "A blob of particles gyrates and drifts across a periodic plane.",
               .t_end = 200,
               .dt = 0.02,
               .method = SAPPHIRE_METHOD_RK4,
               .tolerance = 1e-6,
               .output_interval = 20,
               .lmax = 3};
  int cells = 64;
  int degree = 3;
  int samples = 256;
  double u0 = 0.1;
  const option own[] = {
      {"lmax", OPTION_INTEGER, &e.lmax, "the highest degree of the harmonics", 0, 63, NULL},
      {"cells", OPTION_INTEGER, &cells, "the cells along x and along y", 1, 1e6, NULL},
      {"degree", OPTION_INTEGER, &degree, "of the polynomials", 0, 7, NULL},
      {"u0", OPTION_REAL, &u0, "the plasma's speed along x and along y", -0.7, 0.7, NULL},
      {"samples", OPTION_INTEGER, &samples,
       "the points along x and y at which to seek the residual", 1, 1e4, NULL},
      {0}};
  example_parse(&e, argc, argv, own);
  set_up(&e, cells, degree, u0);
  sapphire_state *start = NULL;
  check(sapphire_state_create(e.dg, &start));
  check(sapphire_state_copy(start, e.state));
  example_evolve(&e, NULL);

  const double shift = u0 * e.t_end;
  sapphire_csv *const table = table_open(&e, "residual.csv", "x,y,f_000,theory");
  print_result("max_residual", largest_residual(e.state, start, samples, 0, NULL));
  print_result("comoving_residual", largest_residual(e.state, start, samples, shift, table));
  print_result("comoving_centre", density(e.state, shift, shift));
  table_close(table);
  sapphire_state_destroy(start);
  example_finish(&e);
  return 0;
}
