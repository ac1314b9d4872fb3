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

static void run(trial c, int64_t iterations[2], double *seconds) {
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
  rig_advance(&r, SAPPHIRE_METHOD_BACKWARD_EULER, 1e-3, step);
  iterations[1] = rig_count(&r, SAPPHIRE_COUNT_ITERATIONS);
  sapphire_integrator_destroy(r.integrator);
  sapphire_ode_destroy(r.ode);
  r.integrator = NULL;
  r.ode = NULL;
  const double start = seconds_now();
  OK(sapphire_state_solve_steady(r.state, 0, &iterations[0]));
  *seconds = fmax(*seconds, seconds_now() - start);
  rig_end(&r);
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
    double seconds = 0;
    printf("| %d%s%s | %g |", c.cells, c.dimensions == 2 ? "²" : "³", c.p_cells ? " × 4 in p" : "",
           c.gyration);
    for (int j = 0; j < 4; j++) {
      int64_t iterations[2];
      c.thickness = (const double[]){0.01, 1, 30, 1000}[j];
      run(c, iterations, &seconds);
      printf(" %d, %d |", (int)iterations[0], (int)iterations[1]);
    }
    printf(" %.2g s |\n", seconds);
  }
  printf("\nToo large to solve whole, at 24³ cells and ω = 0:\n");
  for (int j = 0; j < 3; j++) {
    const trial c = {3, 24, 0, (const double[]){0.01, 1, 30}[j], 0};
    int64_t iterations[2];
    double seconds = 0;
    run(c, iterations, &seconds);
    printf("νΔx/V = %g: %d, %d; %.2g s\n", c.thickness, (int)iterations[0], (int)iterations[1],
           seconds);
  }
  return 0;
}
