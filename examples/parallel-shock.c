/* Diffusive acceleration at a parallel shock: the paper's fourth test. */
#include "support/adaptive.h"
#include "support/shock.h"

#include <math.h>

static const double injection_rate = 0.1, injection_momentum = 2, source_width = 0.125;
static const double scattering_rate = 1;
static const double watched_momentum = 59.9;

enum { MESH_DEFAULT, MESH_PAPER, MESH_UNIFORM, MESH_SAVED /* the checkpoint's */ };

static int source(double t, const double x[3], double p, double *s, void *user) {
  const double variance = source_width * source_width;
  const double square = x[0] * x[0] + (p - injection_momentum) * (p - injection_momentum);
  *s = injection_rate / (2 * M_PI * variance) * exp(-square / (2 * variance));
  return 0;
}

/* Eight cells across the shock, then widths sinh(0.01 i). */
static void add_paper_axis(sapphire_mesh *mesh) {
  enum { HALF = 205 };
  double edges[2 * HALF + 1] = {0};
  for (int i = 1; i <= HALF; i++) {
    edges[HALF + i] = fmin(edges[HALF + i - 1] + (i <= 4 ? 0.01 : sinh(0.01 * (i - 4))), 280);
    edges[HALF - i] = -edges[HALF + i];
  }
  check(sapphire_mesh_add_axis(mesh, SAPPHIRE_AXIS_X, 2 * (int64_t)HALF, edges));
}

/* The paper's domain spans 14 diffusion lengths; a slower shock needs a longer one. */
static double half_length(const shock *s, int mesh) {
  return mesh == MESH_PAPER ? 280 : 280 * fmax(1, 1 / (60 * s->upstream_speed));
}

/* Returns the degree that goes with the mesh. A continuous face turns back what diffuses towards
 * it, so a run in time keeps it seven diffusion lengths downstream. */
static int add_axes(example *e, const shock *s, int mesh, bool steady) {
  if (mesh == MESH_SAVED)
    return example_take_saved_axes(e, SAPPHIRE_AXIS_LOG_P);
  static const int momentum_cells[] = {
      [MESH_DEFAULT] = 96, [MESH_PAPER] = 256, [MESH_UNIFORM] = 16};
  const bool paper = mesh == MESH_PAPER;
  if (paper)
    add_paper_axis(e->mesh);
  else if (mesh == MESH_UNIFORM)
    check(sapphire_mesh_add_uniform_axis(e->mesh, SAPPHIRE_AXIS_X, 16, -half_length(s, mesh),
                                         half_length(s, mesh)));
  else
    check(sapphire_mesh_add_graded_axis(e->mesh, SAPPHIRE_AXIS_X, 88, -half_length(s, mesh),
                                        (steady ? 1 : 2) * half_length(s, mesh), 0, 0.015));
  check(
      sapphire_mesh_add_uniform_axis(e->mesh, SAPPHIRE_AXIS_LOG_P, momentum_cells[mesh], 0.1, 100));
  return paper ? 1 : 3;
}

static void set_up(example *e, shock *s, int mesh, bool steady, double scale) {
  const int degree = add_axes(e, s, mesh, steady);
  shock_install(e, s);
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_MAGNETIC, (double[3]){1, 0, 0}));
  check(sapphire_model_set_constant(e->model, SAPPHIRE_FIELD_SCATTERING, &scattering_rate));
  check(sapphire_model_set_field(e->model, SAPPHIRE_FIELD_SOURCE, source, NULL,
                                 SAPPHIRE_STEADY | SAPPHIRE_ISOTROPIC | SAPPHIRE_THREAD_SAFE));
  example_discretise(e, degree);
  check(sapphire_dg_set_scaling(e->dg, scale));
  /* The paper's equation has a term in U^2 that the conservative form leaves out. */
  check(sapphire_dg_set_form(e->dg, SAPPHIRE_FORM_STRONG));
  if (mesh == MESH_PAPER)
    check(sapphire_dg_set_fluxes(e->dg, SAPPHIRE_FLUX_UPWIND, SAPPHIRE_FLUX_AUTO));
  example_create_state(e);
}

/* Theory for a thin shock in the diffusion limit. */
static double theory_index(const shock *s) {
  return -3 * s->compression / (s->compression - 1);
}

/* The source's width enters through its moment of p^(-index - 1). */
static double theory_normalisation(const shock *s) {
  const double power = -theory_index(s) - 1;
  const double spread = source_width / injection_momentum;
  return -theory_index(s) * injection_rate / (injection_momentum * s->upstream_speed) *
         (1 + power * (power - 1) * spread * spread / 2);
}

static double theory_steady(const shock *s, double x, double p) {
  const double speed_squared = p * p / (1 + p * p);
  return theory_normalisation(s) * pow(p / injection_momentum, theory_index(s)) *
         exp(3 * s->upstream_speed * scattering_rate * fmin(x, 0) / speed_squared);
}

/* The share of the steady value reached by time t, from the mean and the variance of the
 * acceleration time. It is approximate, since the diffusion coefficient depends on p. */
static double theory_share(const shock *s, double t, double p) {
  const double r = s->compression;
  const double rate = s->upstream_speed * s->upstream_speed * scattering_rate;
  const double first = 1 + injection_momentum * injection_momentum;
  const double last = 1 + p * p;
  const double mean = r * (r + 1) / (2 * rate * (r - 1)) * log(last / first);
  const double variance = r * (r * r * r + 1) / (3 * rate * rate * (r - 1)) *
                          (1 / last - 1 / first + log(last / first));
  const double early = sqrt(mean * mean * mean / (2 * t * variance));
  const double late = sqrt(mean * t / (2 * variance));
  return (exp(2 * mean * mean / variance + log(erfc(early + late))) + erfc(early - late)) / 2;
}

static void write_history(example *e, double t) {
  const double share = t > 0 ? theory_share(e->user, t, watched_momentum) : 0;
  table_row(e->history, (double[]){t, shock_isotropic(e, 0, watched_momentum),
                                   share * theory_steady(e->user, 0, watched_momentum)});
}

static void write_tables(const example *e, const shock *s) {
  sapphire_csv *const spectrum = table_open(e, "spectrum.csv", "p,f,theory");
  sapphire_csv *const profile = table_open(e, "profile.csv", "x,f,theory");
  for (int i = 0; *e->output && i <= 200; i++) {
    const double p = pow(100, i / 200.0);
    const double x = 280 * (i / 100.0 - 1);
    table_row(spectrum, (double[]){p, shock_isotropic(e, 0, p), theory_steady(s, 0, p)});
    table_row(profile, (double[]){x, shock_isotropic(e, x, 10), theory_steady(s, x, 10)});
  }
  table_close(spectrum);
  table_close(profile);
}

static void report(example *e, const shock *s) {
  double index = 0;
  double normalisation = 0;
  shock_fit(e, 80, &index, &normalisation);
  print_beside_expected("spectral_index", index, theory_index(s));
  print_beside_expected("normalisation", normalisation, theory_normalisation(s));
  write_tables(e, s);
  example_finish(e);
}

static void run(example *e, bool steady, adaptivity adapt) {
  const char *const history = "t,f,theory";
  if (adapt.tolerance > 0 && steady)
    example_solve_steady_adaptively(e, adapt);
  else if (adapt.tolerance > 0)
    example_evolve_adaptively(e, adapt, history);
  else if (steady)
    example_solve_steady(e);
  else
    example_evolve(e, history);
}

int main(int argc, char **argv) {
  shock s = {1.0 / 60, 4};
  example e = {.name = "parallel-shock",
               .summary = "Particles injected at a parallel shock build a power law.",
               .t_end = 5e5,
               .dt = 1000,
               .method = SAPPHIRE_METHOD_IMPLICIT,
               .tolerance = 1e-3,
               .output_interval = 5e4,
               .lmax = 1,
               .write_history = write_history,
               .user = &s};

  bool steady = false;
  int mesh = MESH_DEFAULT;
  double scale = 3;
  adaptivity adapt = {.lowest_lmax = 1, .highest_lmax = 1};
  const option own[] = {
      {"u-shock", OPTION_REAL, &s.upstream_speed, "the upstream speed, over c", 1e-6, 0.99, NULL},
      {"compression", OPTION_REAL, &s.compression, "the compression ratio", 1.01, 100, NULL},
      {"steady", OPTION_FLAG, &steady, "solve for the steady state", 0, 0, NULL},
      {"mesh", OPTION_CHOICE, &mesh, "88 x 96 cells of degree 3, the paper's, or 16 x 16", 0, 0,
       "default|paper|uniform"},
      {"adapt", OPTION_REAL, &adapt.tolerance,
       "adapt to this tolerance, from the uniform mesh unless one is given", 0, 0.5, NULL},
      {"highest-lmax", OPTION_INTEGER, &adapt.highest_lmax, "up to which --adapt may raise lmax", 1,
       63, NULL},
      {"scale", OPTION_REAL, &scale,
       "the unknown is p^scale f; unless given, it follows --compression", -7, 20, NULL},
      {0}};
  example_parse(&e, argc, argv, own);
  if (adapt.tolerance > 0 && !option_is_given("mesh", argc, argv))
    mesh = MESH_UNIFORM;
  if (!option_is_given("scale", argc, argv))
    scale = mesh == MESH_PAPER ? 0 : fmin(-theory_index(&s) - 1, 20);
  const bool keeps_mesh = e.resume && (adapt.tolerance > 0 || mesh == MESH_DEFAULT);
  set_up(&e, &s, keeps_mesh ? MESH_SAVED : mesh, steady, scale);
  run(&e, steady, adapt);
  report(&e, &s);
  return 0;
}
