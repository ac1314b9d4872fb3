/* The steady spectrum at a shock whose field is oblique. Weak scattering leaves the particles far
 * from isotropic there, and the spectrum departs from the diffusive power law. */
#include "support/shock.h"

#include <math.h>
#include <stdlib.h>

typedef struct setting {
  shock shock;
  double obliqueness; /* in degrees */
  double nu0, alpha;
  int p_cells;
  double x_max, lnp_max, scale;
  double cosine, sine; /* of the obliqueness */
} setting;

static int magnetic_field(double t, const double x[3], double p, double *b, void *user) {
  const setting *const s = user;
  b[0] = s->cosine;
  b[2] = s->sine * s->shock.upstream_speed / shock_speed(&s->shock, x[0]);
  return 0;
}

static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  const setting *const s = user;
  double b[3] = {0};
  magnetic_field(t, x, p, b, user);
  *nu = s->nu0 * sqrt(b[0] * b[0] + b[2] * b[2]) * pow(p, s->alpha);
  return 0;
}

static int source(double t, const double x[3], double p, double *s, void *user) {
  const double variance = 0.05 * 0.05;
  const double exponent = (x[0] * x[0] + (p - 2) * (p - 2)) / (2 * variance);
  *s = exponent < 700 ? exp(-exponent) / (4 * M_PI * p * p * 2 * M_PI * variance) : 0;
  return 0;
}

/* Walks outwards from the shock: five cells of 0.004, then each 1.1 times the last, until `reach`
 * is passed. Returns the number of cells. */
static int grow_cells(double reach, int direction, double *shock_edge) {
  int cells = 0;
  double width = 0.004;
  for (double x = 0; x < reach; shock_edge[(int64_t)direction * ++cells] = direction * x) {
    width *= cells < 5 ? 1 : 1.1;
    x += width;
  }
  return cells;
}

static void set_up(example *e, setting *s) {
  enum { MOST_PER_SIDE = 400 };
  double edges[2 * MOST_PER_SIDE + 1] = {0};
  const int upstream = grow_cells(15000, -1, edges + MOST_PER_SIDE);
  const int downstream = grow_cells(s->x_max, 1, edges + MOST_PER_SIDE);
  check(sapphire_mesh_add_axis(e->mesh, SAPPHIRE_AXIS_X, upstream + downstream,
                               edges + MOST_PER_SIDE - upstream));
  check(sapphire_mesh_add_uniform_axis(e->mesh, SAPPHIRE_AXIS_LOG_P, s->p_cells, exp(-2.3),
                                       exp(s->lnp_max)));
  shock_install(e, &s->shock);
  s->cosine = cos(s->obliqueness * M_PI / 180);
  s->sine = sin(s->obliqueness * M_PI / 180);
  const unsigned flags = SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE;
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_MAGNETIC, magnetic_field, s, flags));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_SCATTERING, scattering, s, flags));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_SOURCE, source, s,
                                 flags | SAPPHIRE_ISOTROPIC));
  example_discretise(e, 1);
  check(sapphire_dg_set_scaling(e->dg, s->scale));
  check(sapphire_dg_set_fluxes(e->dg, SAPPHIRE_FLUX_UPWIND, SAPPHIRE_FLUX_AUTO)); /* the paper's */
  example_create_state(e);
  if (e->series)
    check(sapphire_series_set_lmax(e->series, 2));
}

/* Beside the spectrum stands the diffusive power law, p^-4, through its value at p = 5. */
static void write_spectrum(const example *e, double lnp_max) {
  sapphire_csv *const spectrum = table_open(e, "spectrum.csv", "p,f,theory");
  for (int i = 0; *e->output && i <= 200; i++) {
    const double p = exp(lnp_max * i / 200);
    table_row(spectrum,
              (double[]){p, shock_isotropic(e, 0, p), shock_isotropic(e, 0, 5) * pow(p / 5, -4)});
  }
  table_close(spectrum);
}

int main(int argc, char **argv) {
  example e = {.name = "oblique-shock",
               .summary = "The steady spectrum at a shock with an oblique magnetic field.",
               .lmax = 6};
  setting s = {{0.1, 4}, 60, 0.01, -0.5, 312, 10000, 6.91, 3, 0, 0};
  const option own[] = {
      {"u-shock", OPTION_REAL, &s.shock.upstream_speed, "the upstream speed, over c", 1e-6, 0.99,
       NULL},
      {"obliqueness", OPTION_REAL, &s.obliqueness, "the upstream angle from x to B, in degrees",
       -180, 180, NULL},
      {"nu0", OPTION_REAL, &s.nu0, "scattering: nu = nu0 |B| p^alpha", 0, INFINITY, NULL},
      {"alpha", OPTION_REAL, &s.alpha, "see --nu0", -10, 10, NULL},
      {"lmax", OPTION_INTEGER, &e.lmax, "the highest degree of the harmonics", 0, 63, NULL},
      {"p-cells", OPTION_INTEGER, &s.p_cells, "the cells in ln p", 1, 1e6, NULL},
      {"x-max", OPTION_REAL, &s.x_max, "how far the mesh reaches downstream", 0.02, 1e12, NULL},
      {"lnp-max", OPTION_REAL, &s.lnp_max, "where ln p ends", 2, 30, NULL},
      {"scale", OPTION_REAL, &s.scale, "the unknown is p^scale f", -7, 7, NULL},
      {0}};
  example_parse(&e, argc, argv, own);
  set_up(&e, &s);
  example_solve_steady(&e);
  double index = 0;
  double normalisation = 0;
  shock_fit(&e, fmin(80, exp(s.lnp_max)), &index, &normalisation);
  print_result("spectral_index", index);

  write_spectrum(&e, s.lnp_max);
  example_finish(&e);
  return 0;
}
