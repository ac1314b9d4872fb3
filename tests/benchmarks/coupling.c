/* The cost of a coupled step per host cell: U, B and nu in, force and work out. */
#include "measure.h"
#include "support/host_grid.h"

typedef struct setting {
  int dimensions, host_cells, cells, degree, p_cells, lmax;
  double sub_steps; /* the host's step over the stable explicit one */
} setting;

typedef struct loop {
  host_grid g;
  double t, step;
} loop;

static int waves(double t, const double x[3], double p, double *values, void *user) {
  for (int c = 0; c < 3; c++)
    values[c] =
        *(const double *)user * (1 + 0.5 * sin(2 * M_PI * (x[0] + x[1] - x[2] - 0.01 * t) + c));
  return 0;
}

static int start(double t, const double x[3], double p, double *f, void *user) {
  *f = (2 + sin(2 * M_PI * x[0])) / pow(p, 4);
  return 0;
}

static void fill(const loop *l) {
  double sizes[] = {0.003, 1, 5};
  for (int field = 0; field < 3; field++)
    host_fill(&l->g, (sapphire_field)field, waves, &sizes[field], l->t, 1);
}

static double timed_step(loop *l) {
  l->t += l->step;
  fill(l);
  const double before = seconds_now();
  OK(sapphire_host_advance(l->g.host, l->t));
  return seconds_now() - before;
}

static void measure(const setting *c) {
  rig r = rig_begin();
  for (int a = 0; a < c->dimensions; a++)
    rig_axis(&r, a, c->cells, 0, 1, SAPPHIRE_BOUNDARY_PERIODIC);
  rig_axis(&r, SAPPHIRE_AXIS_LOG_P, c->p_cells, 1, 1e4, SAPPHIRE_BOUNDARY_CONTINUOUS);
  rig_discretise(&r, c->lmax, c->degree);
  OK(sapphire_dg_set_scaling(r.dg, 4));
  OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_AUTO, SAPPHIRE_FLUX_HLL));
  rig_start(&r, start, NULL, SAPPHIRE_ISOTROPIC);
  loop l = {.g = host_grid_create(&r, c->dimensions, c->host_cells, 1, 1, 0, 1)};
  sapphire_integrator *integrator = NULL;
  OK(sapphire_host_get_integrator(l.g.host, &integrator));
  OK(sapphire_integrator_set_tolerances(integrator, 1e-3, 0));
  for (int field = 0; field < 3; field++)
    host_bind_field(&l.g, (sapphire_field)field);
  host_bind_moment(&l.g, SAPPHIRE_MOMENT_FORCE, 3, HOST_RESULTS);
  host_bind_moment(&l.g, SAPPHIRE_MOMENT_WORK, 1, HOST_RESULTS + 3);
  fill(&l);
  OK(sapphire_host_start(l.g.host, 0));
  OK(sapphire_ode_get_stable_step(r.ode, SAPPHIRE_PART_WHOLE, 0, &l.step));
  l.step *= 0.98 * c->sub_steps;
  double times[8];
  for (int step = 0; step < COUNT(times); step++)
    times[step] = timed_step(&l);
  const double cells = pow(c->host_cells, c->dimensions);
  int64_t unknowns = 0;
  OK(sapphire_dg_get_unknowns(r.dg, &unknowns));
  const char *const power = ((const char *[]){"", "²", "³"})[c->dimensions - 1];
  printf("| %d%s | %d%s × %d, k = %d, lmax %d | %.0f | %g | %.3g µs |\n", c->host_cells, power,
         c->cells, power, c->p_cells, c->degree, c->lmax, (double)unknowns / cells, c->sub_steps,
         1e6 * (times[5] + times[6] + times[7]) / 3 / cells);
  host_grid_free(&l.g);
  rig_end(&r);
}

int main(void) {
  const setting settings[] = {{1, 2048, 1024, 1, 12, 1, 1},    {1, 2048, 1024, 1, 12, 1, 10},
                              {1, 2048, 1024, 1, 12, 1, 1000}, {2, 128, 64, 1, 12, 1, 1},
                              {2, 128, 64, 1, 12, 1, 10},      {2, 128, 64, 1, 12, 3, 1},
                              {3, 48, 24, 1, 12, 1, 1},        {3, 48, 16, 2, 8, 1, 1}};
  printf("| Host's cells | Mesh | Unknowns per host cell | Host's step, in stable steps | Time per "
         "host cell |\n");
  printf("| --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT(settings); i++)
    measure(&settings[i]);
  return 0;
}
