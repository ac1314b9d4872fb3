/* Iterations of implicit and steady solves in two and three dimensions, from thin cells to thick
 * ones, with and without strong gyration. */
#include "measure.h"

typedef struct trial {
  int dimensions, cells, p_cells;
  double thickness, gyration; /* nu dx / V and omega / nu */
} trial;

static int blob(double t, const double x[3], double p, double *s, void *user) {
  *s = exp(-30 * (pow(x[0] - 0.4, 2) + pow(x[1] - 0.6, 2) + pow(x[2] * (x[2] - 1), 2))) / (p * p);
  return 0;
}

/* Compression, expansion and shear, at a Peclet number of about 3 over the box. */
static int stirring(double t, const double x[3], double p, double *u, void *user) {
  u[0] = *(const double *)user * sin(6 * x[0] + 3 * x[1]);
  u[1] = *(const double *)user * cos(4 * x[0] + 2 * x[2]);
  return 0;
}

static void print_count(sapphire_status status, int64_t iterations, const char *ending) {
  if (status == SAPPHIRE_ERROR_CONVERGENCE) {
    printf(" stalls%s", ending);
    return;
  }
  OK(status);
  printf(" %d%s", (int)iterations, ending);
}

static void run(trial c, double *seconds) {
  const double nu = c.thickness * c.cells * sqrt(0.75);
  const double field = 2 * c.gyration * nu / sqrt(14);
  double speed = fmin(0.1, 1 / nu);
  rig r = rig_begin();
  for (int a = 0; a < c.dimensions; a++)
    rig_axis(&r, a, c.cells, 0, 1, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  if (c.p_cells)
    rig_axis(&r, SAPPHIRE_AXIS_LOG_P, c.p_cells, 1, 3, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, nu, 0, 0);
  rig_vector(&r, SAPPHIRE_FIELD_MAGNETIC, 3 * field, 2 * field, field);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, stirring, &speed, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SOURCE, blob, NULL, SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC);
  rig_discretise(&r, 1, 1);
  rig_start(&r, NULL, NULL, 0);
  const double step = 0.1 * fmax(1, nu); /* a tenth of the time to leave the box */
  OK(sapphire_integrator_set_step(r.integrator, step));
  OK(sapphire_integrator_set_method(r.integrator, SAPPHIRE_METHOD_BACKWARD_EULER));
  OK(sapphire_integrator_set_tolerances(r.integrator, 1e-3, 0));
  const sapphire_status stepped = sapphire_integrator_advance(r.integrator, step);
  const int64_t step_iterations = rig_count(&r, SAPPHIRE_COUNT_ITERATIONS);
  sapphire_integrator_destroy(r.integrator);
  sapphire_ode_destroy(r.ode);
  r.integrator = NULL;
  r.ode = NULL;
  const double start = seconds_now();
  int64_t iterations = 0;
  const sapphire_status solved = sapphire_state_solve_steady(r.state, 0, &iterations);
  *seconds = fmax(*seconds, seconds_now() - start);
  print_count(solved, iterations, ",");
  print_count(stepped, step_iterations, " |");
  rig_end(&r);
}

static void print_row(trial c) {
  const double thicknesses[] = {0.01, 1, 30, 1000};
  double seconds = 0;
  printf("| %d%s%s | %g |", c.cells, c.dimensions == 2 ? "²" : "³", c.p_cells ? " × 4 in p" : "",
         c.gyration);
  for (int i = 0; i < COUNT(thicknesses); i++) {
    c.thickness = thicknesses[i];
    run(c, &seconds);
  }
  printf(" %.3g s |\n", seconds);
}

int main(void) {
  const trial meshes[] = {{2, 16, 0, 0, 0}, {2, 64, 0, 0, 0}, {3, 4, 0, 0, 0},
                          {3, 16, 0, 0, 0}, {2, 8, 4, 0, 0},  {2, 32, 4, 0, 0}};
  printf("Iterations to 1e-8, steady and for one implicit step, at k = 1 and lmax = 1.\n\n");
  printf("| Cells | ω/ν | νΔx/V = 0.01 | 1 | 30 | 1000 | Slowest steady solve |\n");
  printf("| --- | --- | --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < 2 * COUNT(meshes); i++) {
    trial c = meshes[i / 2];
    c.gyration = 100 * (i % 2);
    print_row(c);
  }
  print_row((trial){3, 24, 0, 0, 0});
  return 0;
}
