/* Electrons are injected as a power law and cool by radiation reaction, which breaks the spectrum.
 * The field and the times are given in physical units. */
#include "support/example.h"

#include <math.h>

/* In cgs units. */
static const double electron_mass = 9.1093837015e-28, light_speed = 2.99792458e10;
static const double thomson_cross_section = 6.6524587321e-25, year = 3.15576e7, microgauss = 1e-6;

/* The ends of the mesh and of the injection, over mc. */
static const double lowest = 1e2, highest = 1e10;

typedef struct nebula {
  double field;      /* in microgauss */
  double index;      /* the source is p^index per age */
  double scattering; /* per year */
  int cells;
  double age;  /* in the library's units */
  double loss; /* isotropic electrons lose momentum at loss p gamma per age */
} nebula;

static int injection(double t, const double x[3], double p, double *s, void *user) {
  const nebula *const n = user;
  *s = pow(p, n->index) / n->age;
  return 0;
}

static double from_cgs(const sapphire_units *units, sapphire_quantity quantity, double value) {
  double result = 0;
  check(sapphire_units_convert(units, quantity, value, SAPPHIRE_UNITS_CGS, SAPPHIRE_UNITS_REFERENCE,
                               &result));
  return result;
}

/* Makes the electron's mass the reference, and converts the options to the units that follow. */
static void set_physical_values(example *e, nebula *n) {
  sapphire_units *units = NULL;
  check(sapphire_units_create(&units));
  check(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MASS, electron_mass,
                                     SAPPHIRE_UNITS_CGS));
  check(sapphire_model_set_units(e->model, units));
  check(sapphire_model_set_species(e->model, 1, -1));
  const double field[3] = {
      from_cgs(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, n->field * microgauss)};
  const double scattering = from_cgs(units, SAPPHIRE_QUANTITY_RATE, n->scattering / year);
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_MAGNETIC, field));
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_SCATTERING, &scattering));
  const double one_year = from_cgs(units, SAPPHIRE_QUANTITY_TIME, year);
  e->t_end *= one_year;
  e->dt *= one_year;
  e->output_interval *= one_year;
  e->bar.time_unit = one_year;
  n->age = e->t_end;
  sapphire_units_destroy(units);
}

static void set_up(example *e, nebula *n) {
  set_physical_values(e, n);
  check(sapphire_mesh_add_uniform_axis(e->mesh, SAPPHIRE_AXIS_LOG_P, n->cells, lowest, highest));
  check(sapphire_model_set_term(e->model, SAPPHIRE_TERM_RADIATION, true));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_SOURCE, injection, n,
                                 SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC | SAPPHIRE_THREAD_SAFE));
  example_discretise(e, 3);
  check(sapphire_dg_set_scaling(e->dg, -n->index));
  example_create_state(e);
}

/* From the Thomson cross section, so that theory does not rest on the library's units. */
static double theory_loss(double gauss, double seconds) {
  const double energy_density = gauss * gauss / (8 * M_PI);
  return 4 * thomson_cross_section * energy_density * seconds / (3 * electron_mass * light_speed);
}

/* The flux through p is all that is injected between p and the momentum from which the oldest
 * electrons have cooled to p. It is exact for isotropic electrons. */
static double theory(const nebula *n, double p) {
  const double origin = 1 / sinh(fmax(asinh(1 / p) - n->loss, asinh(1 / highest)));
  const double power = n->index + 3;
  return (pow(origin, power) - pow(p, power)) / (power * n->loss * p * p * p * hypot(1, p));
}

static double isotropic(const example *e, double p) {
  double f = 0;
  check(sapphire_state_reconstruct(e->state, NULL, p, NULL, &f));
  return f;
}

typedef struct power_law {
  double index, log_amplitude;
} power_law;

/* The power law through f at p and at 2 p. */
static power_law measure(const example *e, double p) {
  const double f = isotropic(e, p);
  const double index = log2(isotropic(e, 2 * p) / f);
  return (power_law){index, log(f) - index * log(p)};
}

/* The two power laws cross at the break over -(index + 3). */
static void report_break(const example *e, const nebula *n) {
  const power_law below = measure(e, lowest);
  const power_law above = measure(e, 3 / n->loss);
  const double crossing =
      exp((above.log_amplitude - below.log_amplitude) / (below.index - above.index));
  print_beside_expected("index_below", below.index, n->index);
  print_beside_expected("index_above", above.index, n->index - 1);
  print_beside_expected("break_momentum", -(n->index + 3) * crossing, 1 / n->loss);
}

/* The last decade is left out, since f falls to zero at its end. */
static void report_spectrum(const example *e, const nebula *n) {
  sapphire_csv *const table = table_open(e, "spectrum.csv", "p,f,theory,uncooled");
  double largest = 0;
  for (int i = 0; i <= 350; i++) {
    const double p = lowest * pow(highest / lowest / 10, i / 350.0);
    const double f = isotropic(e, p);
    largest = fmax(largest, fabs(f / theory(n, p) - 1));
    table_row(table, (double[]){p, f, theory(n, p), pow(p, n->index)});
  }
  table_close(table);
  print_beside_expected("max_relative_error", largest, 0);
}

int main(int argc, char **argv) {
  nebula n = {.field = 100, .index = -4.5, .scattering = 1000, .cells = 128};
  example e = {.name = "synchrotron-cooling",
               .summary = "Radiation breaks a power law of electrons. Times are in years.",
               .t_end = 1000,
               .method = SAPPHIRE_METHOD_IMPLICIT,
               .tolerance = 1e-6,
               .output_interval = 100,
               .lmax = 2,
               .unsplit = true};
  const option own[] = {
      {"field", OPTION_REAL, &n.field, "the magnetic field, in microgauss", 1e-3, 1e9, NULL},
      {"index", OPTION_REAL, &n.index, "the source of f is p^index", -7, -3.5, NULL},
      {"scattering", OPTION_REAL, &n.scattering, "the scattering rate, per year", 0, 1e12, NULL},
      {"lmax", OPTION_INTEGER, &e.lmax, "the highest degree of the harmonics", 0, 63, NULL},
      {"cells", OPTION_INTEGER, &n.cells, "the cells in ln p", 16, 1e5, NULL},
      {0}};
  example_parse(&e, argc, argv, own);
  n.loss = theory_loss(n.field * microgauss, e.t_end * year);
  if (n.loss * lowest > 1e-2 || n.loss * highest < 1e2)
    options_refuse(e.name, "--field and --t-end put the break at p = %.3g, outside %g to %g",
                   1 / n.loss, 1e2 * lowest, 1e-2 * highest);
  set_up(&e, &n);
  example_evolve(&e, NULL);
  report_break(&e, &n);
  report_spectrum(&e, &n);
  example_finish(&e);
  return 0;
}
