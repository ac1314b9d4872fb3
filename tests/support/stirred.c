#include "stirred.h"

static double wave_number(const stirring *how) {
  return 2 * M_PI / (how->cells * how->width);
}

static int spectrum(double t, const double x[3], double p, double *f, void *user) {
  *f = pow(p, -4.5) * exp(-pow(log(p / 30) / 2.5, 2)) * (1.5 + sin(wave_number(user) * x[0]));
  return 0;
}

static int rate(double p, double *value, void *user) {
  *value = sqrt(30 / p);
  return 0;
}

/* No gas crosses the faces of a box that is not periodic, unless they are open. */
static int flow(double t, const double x[3], double p, double *u, void *user) {
  const stirring *const how = user;
  const double k = wave_number(how);
  const double phase = k * how->speed * t;
  for (int a = 0; a < 3; a++) {
    const double across = k * x[(a + 1) % how->dimensions];
    u[a] = how->boundary == SAPPHIRE_BOUNDARY_REFLECTIVE
               ? sin(k * x[a]) * (0.3 + 0.5 * cos(across) * sin(phase + a))
               : 0.3 * sin(k * x[a] - phase) + 0.7 * sin(across + phase + a);
    u[a] *= how->speed;
  }
  return 0;
}

static int field(double t, const double x[3], double p, double *b, void *user) {
  const stirring *const how = user;
  const double k = wave_number(how);
  const double size = 30 * how->field * how->thickness / how->width;
  b[0] = size * cos(k * (x[1] + how->speed * t));
  b[1] = size * sin(2 * k * x[0]);
  b[2] = size * 0.4;
  return 0;
}

static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  const stirring *const how = user;
  *nu = how->thickness / how->width;
  return 0;
}

void stirred_create(stirred *s, stirring how) {
  *s = (stirred){.how = how, .r = rig_begin()};
  const double length = how.cells * how.width;
  for (int a = 0; a < how.dimensions; a++)
    rig_axis(&s->r, a, how.cells / 2, 0, length, how.boundary);
  rig_axis(&s->r, SAPPHIRE_AXIS_LOG_P, how.p_cells, 1, 1000, SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  if (how.boundary == SAPPHIRE_BOUNDARY_INFLOW)
    rig_field(&s->r, SAPPHIRE_FIELD_INFLOW, spectrum, &s->how,
              SAPPHIRE_ISOTROPIC | SAPPHIRE_STEADY);
  rig_discretise(&s->r, 1, how.degree);
  OK(sapphire_dg_set_scaling(s->r.dg, 4));
  rig_start(&s->r, spectrum, &s->how, SAPPHIRE_ISOTROPIC);
  s->g = host_grid_create(&s->r, how.dimensions, how.cells, 1, length, 0, 1);
  OK(sapphire_host_get_integrator(s->g.host, &s->integrator));
  for (int bound = 0; bound <= SAPPHIRE_FIELD_SCATTERING; bound++)
    host_bind_field(&s->g, (sapphire_field)bound);
  OK(sapphire_host_set_spectrum(s->g.host, SAPPHIRE_FIELD_SCATTERING, rate, NULL));
  host_bind_moment(&s->g, SAPPHIRE_MOMENT_PRESSURE, 1, STIRRED_PRESSURE);
  host_bind_moment(&s->g, SAPPHIRE_MOMENT_FORCE, 3, STIRRED_FORCE);
  host_fill(&s->g, SAPPHIRE_FIELD_SCATTERING, scattering, &s->how, 0, 1);
  stirred_move(s, 0);
}

void stirred_free(stirred *s) {
  host_grid_free(&s->g);
  rig_end(&s->r);
}

double stirred_step(const stirred *s) {
  return 0.4 * s->how.width / s->how.speed / s->how.dimensions;
}

void stirred_move(stirred *s, double step) {
  s->t += step;
  host_fill(&s->g, SAPPHIRE_FIELD_VELOCITY, flow, &s->how, s->t, 1);
  host_fill(&s->g, SAPPHIRE_FIELD_MAGNETIC, field, &s->how, s->t, 1);
}

void stirred_run(stirred *s, int steps, double own_steps) {
  OK(sapphire_host_start(s->g.host, s->t));
  for (int step = 0; step < steps; step++) {
    stirred_move(s, own_steps * stirred_step(s) / steps);
    OK(sapphire_host_advance(s->g.host, s->t));
  }
}

static int count_cells(const stirred *s) {
  return (int)pow(s->how.cells, s->how.dimensions);
}

static const double *inner_cell(const stirred *s, int n) {
  const int side = s->how.cells;
  return host_cell(&s->g, 1 + n % side, (s->how.dimensions > 1) + n / side % side,
                   (s->how.dimensions > 2) + n / side / side);
}

double stirred_mean(const stirred *s, int variable, bool magnitude) {
  double sum = 0;
  for (int n = 0; n < count_cells(s); n++)
    sum += magnitude ? fabs(inner_cell(s, n)[variable]) : inner_cell(s, n)[variable];
  return sum / count_cells(s);
}

double stirred_distance(const stirred *a, const stirred *b) {
  double worst = 0;
  for (int n = 0; n < count_cells(a); n++) {
    const double ratio = inner_cell(a, n)[STIRRED_PRESSURE] / inner_cell(b, n)[STIRRED_PRESSURE];
    worst = isfinite(ratio) ? fmax(worst, fabs(ratio - 1)) : INFINITY;
  }
  return worst;
}
