/* Protons are accelerated at a spherical shock in a uniform field, in (x, y, z, ln p).
 *
 * B is along x. It is a pseudovector, so the mirror in x leaves it as it is, and the mesh holds
 * x > 0 alone. A mirror in y or z would reverse B, and with it the drift around the axis. */
#include "support/example.h"

#include <math.h>
#include <stdlib.h>

/* B = 1 and the injection is around p = 1, so lengths are in gyroradii at injection. */
static const double first_radius = 16, front_width = 4, compression = 4;
static const double injection_spread = 0.25; /* in ln p */
static const double lowest = 0.4, highest = 3.5, tail_momentum = 2;

enum { MOST_CELLS = 256, SAMPLES = 40 /* along each side of a slice */ };

typedef struct blast {
  double speed, last_radius;
  double eta; /* the gyrofrequency over the scattering rate */
  int cells, momentum_cells, degree;
  bool time_correction;
} blast;

static double front_radius(const blast *b, double t) {
  return first_radius + b->speed * t;
}

/* Particles are injected at the foot of the front, so that they meet most of the compression. */
static double source_radius(const blast *b, double t) {
  return front_radius(b, t) + front_width;
}

static double length(const double x[3]) {
  return sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2]);
}

/* U grows in proportion to r, and falls to zero across the front. */
static int flow(double t, const double x[3], double p, double *u, void *user) {
  const blast *const b = user;
  const double radius = front_radius(b, t);
  const double inside = 1 / (1 + exp(2 * (length(x) - radius) / front_width));
  for (int a = 0; a < 3; a++)
    u[a] = (1 - 1 / compression) * b->speed * inside * x[a] / radius;
  return 0;
}

static int scattering(double t, const double x[3], double p, double *nu, void *user) {
  const blast *const b = user;
  *nu = 1 / (b->eta * sqrt(1 + p * p));
  return 0;
}

/* One particle per time and area, as a Gaussian in r and in ln p. */
static int source(double t, const double x[3], double p, double *s, void *user) {
  const double across = (length(x) - source_radius(user, t)) / front_width;
  if (fabs(across) > 6)
    return 0;
  const double above = log(p) / injection_spread;
  *s = exp(-(across * across + above * above) / 2) /
       (8 * M_PI * M_PI * front_width * injection_spread * p * p * p);
  return 0;
}

/* The mesh ends where few particles get to, which is further along B than across it. */
static double reach(const blast *b, sapphire_axis axis) {
  return b->last_radius + (axis == SAPPHIRE_AXIS_X ? 10 : 7) * front_width;
}

/* Even cells cover the front's path, and one more reaches out to each face. */
static void add_axis(sapphire_mesh *mesh, const blast *b, sapphire_axis axis) {
  const int first = axis == SAPPHIRE_AXIS_X ? 0 : -b->cells;
  const double even = (b->last_radius + 2.5 * front_width) / (b->cells - 1);
  double edges[2 * MOST_CELLS + 1];
  for (int i = first; i <= b->cells; i++)
    edges[i - first] = abs(i) < b->cells ? i * even : copysign(reach(b, axis), i);
  check(sapphire_mesh_add_axis(mesh, axis, b->cells - first, edges));
}

static void set_up(example *e, blast *b) {
  add_axis(e->mesh, b, SAPPHIRE_AXIS_X);
  add_axis(e->mesh, b, SAPPHIRE_AXIS_Y);
  add_axis(e->mesh, b, SAPPHIRE_AXIS_Z);
  check(sapphire_mesh_add_uniform_axis(e->mesh, SAPPHIRE_AXIS_LOG_P, b->momentum_cells, lowest,
                                       highest));
  check(sapphire_mesh_set_boundaries(e->mesh, SAPPHIRE_AXIS_X, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                     SAPPHIRE_BOUNDARY_ZERO_INFLOW));
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_MAGNETIC, (double[3]){1, 0, 0}));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_VELOCITY, flow, b, SAPPHIRE_THREAD_SAFE));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_SCATTERING, scattering, b,
                                 SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_SOURCE, source, b,
                                 SAPPHIRE_ISOTROPIC | SAPPHIRE_THREAD_SAFE));
  check(sapphire_model_set_term(e->model, SAPPHIRE_TERM_TIME_CORRECTION, b->time_correction));
  example_discretise(e, b->degree);
  check(sapphire_dg_set_scaling(e->dg, 3));
  example_create_state(e);
  if (e->series) {
    check(sapphire_series_set_momentum(e->series, tail_momentum));
    check(sapphire_series_add_moment(e->series, SAPPHIRE_MOMENT_NUMBER_DENSITY));
    check(sapphire_series_add_moment(e->series, SAPPHIRE_MOMENT_PRESSURE));
  }
}

/* A scalar moment of the particles above a momentum. */
static double moment(const example *e, sapphire_moment which, const double x[3], double above) {
  double value = 0;
  check(sapphire_state_get_moment(e->state, which, x, above, INFINITY, &value));
  return value;
}

static double density(const example *e, const double x[3]) {
  return moment(e, SAPPHIRE_MOMENT_NUMBER_DENSITY, x, 0);
}

/* Integrals over the half space. */
typedef struct totals {
  double particles, tail, energy;
  double carried;         /* of U.j/q */
  double outward, around; /* of j, away from the axis and around it */
} totals;

/* By the symmetry about B, one half plane stands for all. */
static totals survey_along_field(const example *e, blast *b) {
  sapphire_csv *const table = table_open(e, "along.csv", "x,y,density,tail,front");
  const double dx = reach(b, SAPPHIRE_AXIS_X) / SAMPLES;
  const double dy = reach(b, SAPPHIRE_AXIS_Y) / SAMPLES;
  totals sum = {0};
  for (int row = 0; row < SAMPLES; row++)
    for (int column = 0; column < SAMPLES; column++) {
      const double x[3] = {(column + 0.5) * dx, (row + 0.5) * dy, 0};
      const double volume = 2 * M_PI * x[1] * dx * dy;
      const double all = density(e, x);
      const double tail = moment(e, SAPPHIRE_MOMENT_NUMBER_DENSITY, x, tail_momentum);
      double u[3];
      double j[3];
      flow(e->t_end, x, 0, u, b);
      check(sapphire_state_get_moment(e->state, SAPPHIRE_MOMENT_CURRENT, x, 0, INFINITY, j));
      sum.particles += volume * all;
      sum.tail += volume * tail;
      sum.energy += volume * moment(e, SAPPHIRE_MOMENT_ENERGY_DENSITY, x, 0);
      sum.carried += volume * (u[0] * j[0] + u[1] * j[1]);
      sum.outward += volume * j[1];
      sum.around += volume * j[2];
      table_row(table, (double[]){x[0], x[1], all, tail, front_radius(b, e->t_end)});
    }
  table_close(table);
  return sum;
}

static void write_slice_across_field(const example *e, const blast *b) {
  sapphire_csv *const table = table_open(e, "across.csv", "y,z,density");
  const double step = 2 * reach(b, SAPPHIRE_AXIS_Y) / SAMPLES;
  for (int row = 0; *e->output && row < SAMPLES; row++)
    for (int column = 0; column < SAMPLES; column++) {
      const double x[3] = {0, (column + 0.5 - SAMPLES / 2.0) * step,
                           (row + 0.5 - SAMPLES / 2.0) * step};
      table_row(table, (double[]){x[1], x[2], density(e, x)});
    }
  table_close(table);
}

/* f on the front, where B is normal to it and where B lies in it, and the source's peak. */
static void write_spectra(const example *e, blast *b) {
  sapphire_csv *const table = table_open(e, "spectrum.csv", "p,pole,equator,source");
  const double radius = front_radius(b, e->t_end);
  for (int i = 0; *e->output && i < 100; i++) {
    double row[4] = {lowest * pow(highest / lowest, (i + 0.5) / 100)};
    check(sapphire_state_reconstruct(e->state, (double[3]){radius, 0, 0}, row[0], NULL, &row[1]));
    check(sapphire_state_reconstruct(e->state, (double[3]){0, radius, 0}, row[0], NULL, &row[2]));
    source(e->t_end, (double[3]){source_radius(b, e->t_end), 0, 0}, row[0], &row[3], b);
    table_row(table, row);
  }
  table_close(table);
}

/* The largest spread of the density around a ring about B, over the largest density. The mesh's
 * own symmetries map no two of these azimuths onto each other. */
static double asymmetry(const example *e, const blast *b) {
  double spread = 0;
  double peak = 0;
  for (int shell = 2; shell <= 6; shell++)
    for (int latitude = 1; latitude <= 4; latitude++) {
      const double r = shell * front_radius(b, e->t_end) / 5;
      const double theta = latitude * M_PI / 8;
      double least = INFINITY;
      double most = -INFINITY;
      for (int azimuth = 0; azimuth <= 3; azimuth++) {
        const double phi = azimuth * M_PI / 12;
        const double n = density(
            e, (double[3]){r * cos(theta), r * sin(theta) * cos(phi), r * sin(theta) * sin(phi)});
        least = fmin(least, n);
        most = fmax(most, n);
      }
      spread = fmax(spread, most - least);
      peak = fmax(peak, most);
    }
  return spread / peak;
}

/* The source's integral over the half space and over time. */
static double injected_particles(const blast *b, double t) {
  const double swept = (pow(source_radius(b, t), 3) - pow(source_radius(b, 0), 3)) / (3 * b->speed);
  return 2 * M_PI * (swept + front_width * front_width * t);
}

/* The mean kinetic energy at injection. */
static double injected_energy(void) {
  double sum = 0;
  for (int i = -16; i <= 16; i++)
    sum += exp(-i * i / 8.0) * (hypot(1, exp(i * injection_spread / 2)) - 1);
  return sum / sqrt(8 * M_PI);
}

static void report(const example *e, blast *b) {
  const totals sum = survey_along_field(e, b);
  const double radius = front_radius(b, e->t_end);
  double particles = 0;
  check(sapphire_state_count_particles(e->state, &particles));
  print_beside_expected("particles", particles + sum.carried, injected_particles(b, e->t_end));
  print_result("particles_in_plasma_frame", particles);
  print_beside_expected("asymmetry", asymmetry(e, b), 0);
  print_beside_expected("hall_ratio", sum.around / sum.outward, -b->eta);
  print_result("equator_over_pole",
               density(e, (double[3]){0, radius, 0}) / density(e, (double[3]){radius, 0, 0}));
  print_result("energy_gain", sum.energy / sum.particles / injected_energy());
  print_result("tail_share", sum.tail / sum.particles);
  print_result("injected_tail_share", erfc(log(tail_momentum) / injection_spread / sqrt(2)) / 2);
}

int main(int argc, char **argv) {
  blast b = {
      .speed = 0.1, .last_radius = 48, .eta = 2, .cells = 8, .momentum_cells = 6, .degree = 2};
  example e = {.name = "blast-wave",
               .summary = "A spherical shock accelerates particles in a uniform field.",
               .t_end = (b.last_radius - first_radius) / b.speed,
               .method = SAPPHIRE_METHOD_RK4,
               .tolerance = 1e-3,
               .output_interval = 80,
               .lmax = 1};
  const option own[] = {
      {"u-shock", OPTION_REAL, &b.speed, "the speed of the front, over c", 1e-3, 0.5, NULL},
      {"radius", OPTION_REAL, &b.last_radius, "the last radius; sets the mesh and the final time",
       first_radius + 1, 1e4, NULL},
      {"eta", OPTION_REAL, &b.eta, "the gyrofrequency over the scattering rate", 0.01, 100, NULL},
      {"cells", OPTION_INTEGER, &b.cells, "from the centre to each face", 2, MOST_CELLS, NULL},
      {"p-cells", OPTION_INTEGER, &b.momentum_cells, "the cells in ln p", 2, 1000, NULL},
      {"degree", OPTION_INTEGER, &b.degree, "of the polynomials", 1, 7, NULL},
      {"lmax", OPTION_INTEGER, &e.lmax, "the highest degree of the harmonics", 1, 15, NULL},
      {"time-correction", OPTION_FLAG, &b.time_correction, "keep the factor 1 + U.V", 0, 0, NULL},
      {0}};
  example_parse(&e, argc, argv, own);
  const double arrival = (b.last_radius - first_radius) / b.speed;
  if (!option_is_given("t-end", argc, argv))
    e.t_end = arrival;
  if (e.t_end <= 0 || e.t_end > arrival * (1 + 1e-9))
    options_refuse(e.name, "--t-end must be above 0 and at most %g, when the front is at --radius",
                   arrival);
  set_up(&e, &b);
  example_evolve(&e, NULL);
  report(&e, &b);
  write_slice_across_field(&e, &b);
  write_spectra(&e, &b);
  example_finish(&e);
  return 0;
}
