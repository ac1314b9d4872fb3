/* Orders of convergence against a standing wave of gyrating particles: the paper's first test. */
#include "support/example.h"

#include <math.h>

static const double box = 20;

/* The solution for lmax = 1, gamma = 2 and B = 2 pi e_z. */
static int exact(double t, const double x[3], double p, double *f, void *user) {
  const double omega = M_PI;
  const double k = 2 * M_PI / box;
  const double c = k / 2; /* V k / sqrt(3) */
  const double frequency = hypot(omega, c);
  const double swing = 1 - cos(frequency * t);
  f[0] = 2 * omega - (frequency - c * c / frequency * swing) * sin(k * x[0]);
  f[1] = omega * c / frequency * swing * cos(k * x[0]);
  f[2] = c * sin(frequency * t) * cos(k * x[0]);
  return 0;
}

static void add_axis(sapphire_mesh *mesh, int cells) {
  check(sapphire_mesh_add_uniform_axis(mesh, SAPPHIRE_AXIS_X, cells, -box / 2, box / 2));
  check(sapphire_mesh_set_boundaries(mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_PERIODIC,
                                     SAPPHIRE_BOUNDARY_PERIODIC));
}

static int exact_density(double t, const double x[3], double p, double *f, void *user) {
  double all[4];
  exact(t, x, p, all, user);
  *f = all[0];
  return 0;
}

static double relative_to_norm(const sapphire_state *state, double error) {
  double norm = 0;
  check(sapphire_state_get_norm(state, SAPPHIRE_NORM_L2, &norm));
  return error / norm;
}

static double whole_error(const sapphire_state *state) {
  double error = 0;
  check(sapphire_state_get_error(state, exact, NULL, SAPPHIRE_COEFFICIENTS, SAPPHIRE_NORM_L2,
                                 &error));
  return relative_to_norm(state, error);
}

/* Like the paper, the study in space looks at f_000 alone: upwinding does not damp f_110, whose
 * order reaches k + 1 only on much finer meshes. A transfer to lmax = 0 picks it out. */
static double density_error(const sapphire_state *state) {
  sapphire_dg *dg = NULL;
  const sapphire_mesh *mesh = NULL;
  sapphire_model *model = NULL;
  int degree = 0;
  check(sapphire_state_get_dg(state, &dg));
  check(sapphire_dg_describe(dg, &mesh, &model, NULL, &degree));
  sapphire_dg *isotropic = NULL;
  sapphire_state *density = NULL;
  double error = 0;
  check(sapphire_dg_create(mesh, model, 0, degree, &isotropic));
  check(sapphire_state_create(isotropic, &density));
  check(sapphire_state_transfer(density, state));
  check(sapphire_state_get_error(density, exact_density, NULL, SAPPHIRE_COEFFICIENTS,
                                 SAPPHIRE_NORM_L2, &error));
  sapphire_state_destroy(density);
  sapphire_dg_destroy(isotropic);
  return relative_to_norm(state, error);
}

typedef struct trial {
  int degree, cells;
  sapphire_method method;
  int order, steps;
} trial;

static double run_trial(sapphire_model *model, trial t, double (*measure)(const sapphire_state *)) {
  const double t_end = 10 / M_PI;
  sapphire_mesh *mesh = NULL;
  sapphire_dg *dg = NULL;
  sapphire_state *state = NULL;
  sapphire_ode *ode = NULL;
  sapphire_integrator *integrator = NULL;
  check(sapphire_mesh_create(&mesh));
  check(ranks_share_mesh(mesh));
  add_axis(mesh, t.cells);
  check(sapphire_dg_create(mesh, model, 1, t.degree, &dg));
  check(sapphire_state_create(dg, &state));
  check(sapphire_state_project(state, exact, NULL, SAPPHIRE_COEFFICIENTS));
  check(sapphire_state_create_ode(state, &ode));
  check(sapphire_integrator_create(ode, &integrator));
  check(sapphire_integrator_set_method(integrator, t.method));
  check(sapphire_integrator_set_order(integrator, t.order < 3 ? 3 : t.order));
  check(sapphire_integrator_set_step(integrator, t_end / t.steps));
  double error = 0;
  for (int tenth = 1; tenth <= 10; tenth++) {
    check(sapphire_integrator_advance(integrator, t_end * tenth / 10));
    error = fmax(error, measure(state));
  }
  sapphire_integrator_destroy(integrator);
  sapphire_ode_destroy(ode);
  sapphire_state_destroy(state);
  sapphire_dg_destroy(dg);
  sapphire_mesh_destroy(mesh);
  return error;
}

enum { REFINEMENTS = 3 };

static void study_space(const example *e) {
  sapphire_csv *const table = table_open(e, "space.csv", "degree,dx,error");
  for (int degree = 1; degree <= 5; degree++) {
    double errors[REFINEMENTS];
    for (int i = 0; i < REFINEMENTS; i++) {
      const int cells = (degree < 3 ? 128 : 512 >> degree) << i;
      errors[i] = run_trial(e->model, (trial){degree, cells, SAPPHIRE_METHOD_EXPLICIT, 5, 1000},
                            density_error);
      table_row(table, (double[]){degree, box / cells, errors[i]});
    }
    char name[32];
    snprintf(name, sizeof name, "order_degree_%d", degree);
    print_beside_expected(name, log2(errors[REFINEMENTS - 2] / errors[REFINEMENTS - 1]),
                          degree + 1);
  }
  table_close(table);
}

static void study_method(const example *e, const char *name, trial t, sapphire_csv *table) {
  double errors[REFINEMENTS];
  for (int i = 0; i < REFINEMENTS; i++, t.steps *= 2) {
    errors[i] = run_trial(e->model, t, whole_error);
    table_row(table, (double[]){t.method, t.order, 10 / M_PI / t.steps, errors[i]});
  }
  print_beside_expected(name, log2(errors[REFINEMENTS - 2] / errors[REFINEMENTS - 1]), t.order);
}

/* Degree 7 keeps the error in space far below that in time. */
static void study_time(const example *e) {
  sapphire_csv *const table = table_open(e, "time.csv", "method,order,dt,error");
  study_method(e, "order_forward_euler", (trial){7, 16, SAPPHIRE_METHOD_FORWARD_EULER, 1, 500},
               table);
  study_method(e, "order_backward_euler", (trial){7, 16, SAPPHIRE_METHOD_BACKWARD_EULER, 1, 500},
               table);
  study_method(e, "order_crank_nicolson", (trial){7, 16, SAPPHIRE_METHOD_CRANK_NICOLSON, 2, 50},
               table);
  study_method(e, "order_rk4", (trial){7, 16, SAPPHIRE_METHOD_RK4, 4, 50}, table);
  const char *const families[] = {"explicit", "implicit", "imex"};
  for (int family = 0; family < 3; family++)
    for (int order = 3; order <= 5; order++) {
      char name[32];
      snprintf(name, sizeof name, "order_%s_%d", families[family], order);
      study_method(e, name,
                   (trial){7, 16, (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + family), order, 70},
                   table);
    }
  table_close(table);
}

int main(int argc, char **argv) {
  example e = {.name = "convergence",
               .summary = "One run against an exact solution, which the options set, and then the "
                          "orders of convergence.",
               .t_end = 10 / M_PI,
               .dt = 0.01,
               .method = SAPPHIRE_METHOD_RK4,
               .tolerance = 1e-8,
               .output_interval = 0.25,
               .lmax = 1};
  int cells = 32;
  int degree = 5;
  const option own[] = {{"cells", OPTION_INTEGER, &cells, "the cells along x", 1, 1e6, NULL},
                        {"degree", OPTION_INTEGER, &degree, "of the polynomials", 0, 7, NULL},
                        {0}};
  example_parse(&e, argc, argv, own);
  add_axis(e.mesh, cells);
  check(sapphire_model_set_lorentz_factor(e.model, 2));
  check(sapphire_model_set_constant(e.model, SAPPHIRE_FIELD_MAGNETIC, (double[3]){0, 0, 2 * M_PI}));
  example_discretise(&e, degree);
  example_create_state(&e);
  check(sapphire_state_project(e.state, exact, NULL, SAPPHIRE_COEFFICIENTS));
  example_evolve(&e, NULL);
  print_result("relative_error", whole_error(e.state));
  study_space(&e);
  study_time(&e);
  example_finish(&e);
  return 0;
}
