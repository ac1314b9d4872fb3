/* A slab of particles streams apart and turns into a beam: the paper's third test. It shows how
 * many harmonics a beam needs, and how scattering lowers that number. */
#include "support/example.h"

#include <math.h>

static const double lorentz_factor = 2, observer = 6;

static double gaussian(double x) {
  return exp(-x * x / 2) / sqrt(2 * M_PI);
}

static int slab(double t, const double x[3], double p, double *f, void *user) {
  *f = gaussian(x[0]);
  return 0;
}

static void set_up(example *e, double nu, double filter) {
  check(sapphire_mesh_add_uniform_axis(e->mesh, SAPPHIRE_AXIS_X, 256, -15, 15));
  check(sapphire_model_set_lorentz_factor(e->model, lorentz_factor));
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_SCATTERING, &nu));
  example_discretise(e, 2);
  check(sapphire_dg_set_filter(e->dg, filter));
  example_create_state(e);
  check(sapphire_state_project(e->state, slab, NULL, SAPPHIRE_ISOTROPIC));
}

/* f at the observer, for the direction cosine mu. */
static double observed(const example *e, double mu) {
  double f = 0;
  check(sapphire_state_reconstruct(e->state, (double[3]){observer}, 0,
                                   (double[3]){mu, sqrt(1 - mu * mu), 0}, &f));
  return f;
}

static double free_streaming(const example *e, double mu) {
  const double speed = sqrt(1 - 1 / (lorentz_factor * lorentz_factor));
  return gaussian(observer - speed * mu * e->t_end);
}

/* Root i of the Legendre polynomial of degree n, from the top, by Newton's method. */
static double legendre_root(int n, int i) {
  double x = cos(M_PI * (i + 0.75) / (n + 0.5));
  for (int step = 0; step < 6; step++) {
    double previous = 1;
    double value = x;
    for (int l = 1; l < n; l++) {
      const double next = ((2 * l + 1) * x * value - l * previous) / (l + 1);
      previous = value;
      value = next;
    }
    x -= value * (1 - x * x) / (n * (previous - x * value));
  }
  return x;
}

/* Without scattering, the truncated system streams exactly along these directions. */
static void compare_at_roots(const example *e) {
  double largest = 0;
  for (int i = 0; i <= e->lmax; i++) {
    const double mu = legendre_root(e->lmax + 1, i);
    largest = fmax(largest, fabs(observed(e, mu) - free_streaming(e, mu)));
  }
  const double fastest = legendre_root(e->lmax + 1, 0);
  print_beside_expected("f_at_last_root", observed(e, fastest), free_streaming(e, fastest));
  print_beside_expected("max_error_at_roots", largest, 0);
}

static void scan_directions(const example *e) {
  sapphire_csv *const table = table_open(e, "directions.csv", "mu,f,theory");
  double least = INFINITY;
  for (int i = 0; i <= 150; i++) {
    const double mu = i / 75.0 - 1;
    const double f = observed(e, mu);
    least = fmin(least, f);
    table_row(table, (double[]){mu, f, free_streaming(e, mu)});
  }
  table_close(table);
  print_result("f_forward", observed(e, 1));
  print_result("min_f", least);
}

int main(int argc, char **argv) {
  example e = {.name = "closure",
               .summary =
                   "A slab of particles streams apart; f is rebuilt over direction at x = 6.",
               .t_end = 12 / sqrt(3),
               .dt = 0.01 / sqrt(3),
               .method = SAPPHIRE_METHOD_RK4,
               .tolerance = 1e-6,
               .output_interval = 1 / sqrt(3),
               .lmax = 11};
  double nu = 0;
  double filter = 0;
  const option own[] = {
      {"lmax", OPTION_INTEGER, &e.lmax, "the highest degree of the harmonics", 0, 255, NULL},
      {"nu", OPTION_REAL, &nu, "the scattering rate", 0, INFINITY, NULL},
      {"filter", OPTION_REAL, &filter, "the rate at which a filter damps l = lmax", 0, INFINITY,
       NULL},
      {0}};
  example_parse(&e, argc, argv, own);
  set_up(&e, nu, filter);
  example_evolve(&e, NULL);
  if (nu == 0 && filter == 0)
    compare_at_roots(&e);
  scan_directions(&e);
  char path[PATH_SIZE];
  if (*e.output)
    check(sapphire_state_write_directions(e.state, output_path(&e, "sphere.csv", path),
                                          (double[3]){observer}, 0, 40));
  example_finish(&e);
  return 0;
}
