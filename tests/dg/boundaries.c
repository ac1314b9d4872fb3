/* No mix of boundaries lets f grow without a source, and open faces let it pass. */
#include "expansion/lapack.h"
#include "space/state.h"
#include "support/testing.h"

enum { MOST_UNKNOWNS = 220 };

/* A box of about unit size without source, inflow or compression. */
typedef struct box {
  int dimensions, lmax, degree;
  int cells[3]; /* along x, y and p */
  double edges[3][33];
  sapphire_boundary faces[3][2];
  double flow[3], field[3], nu, loss;
  bool radiates, corrects_time;
  sapphire_flux flux;
  sapphire_form form;
} box;

static double draw_decades(generator *g, double low, double high) {
  return pow(10, random_real(g, low, high));
}

/* Zero, along an axis, or in any direction. */
static void draw_vector(generator *g, double size, double vector[3]) {
  const int kind = random_integer(g, -2, 4);
  for (int a = 0; a < 3; a++)
    vector[a] = kind == a || kind > 2 ? random_real(g, -size, size) : 0;
}

static void draw_axis(generator *g, box *b, int axis, int most_cells) {
  static const sapphire_boundary kinds[] = {
      SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_ZERO_INFLOW,
      SAPPHIRE_BOUNDARY_REFLECTIVE};
  const bool periodic = axis < 2 && !random_integer(g, 0, 7);
  const double unevenness = random_integer(g, 0, 1) ? 0.5 : 0;
  b->cells[axis] = random_integer(g, 1, most_cells);
  b->edges[axis][0] = 1;
  for (int i = 0; i < b->cells[axis]; i++)
    b->edges[axis][i + 1] =
        b->edges[axis][i] + draw_decades(g, -unevenness, unevenness) / b->cells[axis];
  for (int side = 0; side < 2; side++)
    b->faces[axis][side] = periodic ? SAPPHIRE_BOUNDARY_PERIODIC : kinds[random_integer(g, 0, 3)];
}

static int count_unknowns(const box *b) {
  int unknowns = (b->lmax + 1) * (b->lmax + 1);
  for (int axis = 0; axis < 3; axis++)
    unknowns *= b->cells[axis] ? b->cells[axis] * (b->degree + 1) : 1;
  return unknowns;
}

/* The kinds are x, xy, p, and x with p. */
static box draw_box(generator *g, int kind) {
  box b = {.dimensions = (const int[]){1, 2, 0, 1}[kind]};
  do {
    b.degree = random_integer(g, 0, 7);
    b.lmax = random_integer(g, 0, 5);
    for (int axis = 0; axis < 3; axis++)
      if (axis < b.dimensions || (axis == 2 && kind > 1))
        draw_axis(g, &b, axis, kind % 2 ? 4 : 8);
  } while (count_unknowns(&b) > MOST_UNKNOWNS);
  b.loss = kind > 1 && random_integer(g, 0, 2) ? draw_decades(g, -2, 1) : 0;
  draw_vector(g, 0.55 * draw_decades(g, random_integer(g, 0, 1) ? -4 : -1, 0), b.flow);
  draw_vector(g, draw_decades(g, -1, random_integer(g, 0, 1) ? 6 : 2), b.field);
  b.nu = random_integer(g, 0, 2) ? draw_decades(g, -2, random_integer(g, 0, 1) ? 6 : 3) : 0;
  b.corrects_time = !random_integer(g, 0, 3);
  b.flux = random_integer(g, 0, 1) ? SAPPHIRE_FLUX_AUTO
                                   : (sapphire_flux)random_integer(g, 0, SAPPHIRE_FLUX_HLL);
  b.form = (sapphire_form)random_integer(g, 0, SAPPHIRE_FORM_CONSERVATIVE);
  /* Radiation does compress momentum space. So nothing may enter from above, and only the scheme
   * that conserves particles is safe on so coarse a mesh. */
  b.radiates = kind > 1 && b.faces[2][SPH_UPPER] == SAPPHIRE_BOUNDARY_ZERO_INFLOW && b.degree > 0 &&
               b.form == SAPPHIRE_FORM_CONSERVATIVE;
  return b;
}

/* The one loss that does not compress momentum space. */
static int even_loss(double t, const double x[3], double p, double *gain, void *rate) {
  *gain = -*(const double *)rate / (p * p);
  return 0;
}

static rig box_rig(const box *b) {
  rig r = rig_begin();
  for (int i = 0; i < 3; i++) {
    const sapphire_axis axis = i < 2 ? (sapphire_axis)i : SAPPHIRE_AXIS_LOG_P;
    if (b->cells[i] == 0)
      continue;
    OK(sapphire_mesh_add_axis(r.mesh, axis, b->cells[i], b->edges[i]));
    OK(sapphire_mesh_set_boundaries(r.mesh, axis, b->faces[i][0], b->faces[i][1]));
  }
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY, b->flow));
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_MAGNETIC, b->field));
  rig_vector(&r, SAPPHIRE_FIELD_SCATTERING, b->nu, 0, 0);
  if (b->loss > 0)
    rig_field(&r, SAPPHIRE_FIELD_MOMENTUM_GAIN, even_loss, (void *)&b->loss, SAPPHIRE_STEADY);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, b->corrects_time));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_RADIATION, b->radiates));
  r.model->radiation_constant = 1 / (1 + sph_dot3(b->field, b->field));
  rig_discretise(&r, b->lmax, b->degree);
  OK(sapphire_dg_set_fluxes(r.dg, b->flux, SAPPHIRE_FLUX_AUTO));
  OK(sapphire_dg_set_form(r.dg, b->form));
  OK(sapphire_dg_set_kernel(r.dg, SAPPHIRE_KERNEL_PORTABLE));
  OK(sapphire_dg_set_drop_idle_modes(r.dg, false));
  return r;
}

/* The operator by columns, without the entries that only pad its vectors. */
static double *matrix_of(const rig *r, int unknowns) {
  const sph_grid *const grid = &r->dg->grid;
  int64_t size = 0;
  OK(sapphire_ode_get_size(r->ode, &size));
  const int per_cell = grid->nodes * r->dg->modes;
  double *const matrix = new_array((int64_t)unknowns * unknowns), *const y = new_array(2 * size);
  int64_t places[MOST_UNKNOWNS];
  for (int i = 0; i < unknowns; i++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, i / per_cell, cell);
    places[i] = sph_grid_offset(grid, sph_grid_place(grid, cell), r->dg->modes) +
                (int64_t)(i % per_cell) * grid->lanes;
  }
  for (int j = 0; j < unknowns; j++) {
    y[places[j]] = 1;
    if (sapphire_ode_evaluate(r->ode, SAPPHIRE_PART_WHOLE, 0, y, y + size) != SAPPHIRE_OK)
      ck_abort_msg("%s", sapphire_last_error());
    y[places[j]] = 0;
    for (int i = 0; i < unknowns; i++)
      matrix[j * unknowns + i] = y[size + places[i]];
  }
  free(y);
  return matrix;
}

typedef struct spectrum {
  double growth, radius; /* the greatest real part and modulus */
} spectrum;

static spectrum spectrum_of(const box *b) {
  const int n = count_unknowns(b);
  rig r = box_rig(b);
  rig_start(&r, NULL, NULL, 0);
  double *const matrix = matrix_of(&r, n);
  double real[MOST_UNKNOWNS], imaginary[MOST_UNKNOWNS];
  ck_assert_int_eq(
      LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, real, imaginary, NULL, 1, NULL, 1),
      0);
  spectrum s = {-INFINITY, 0};
  for (int i = 0; i < n; i++)
    s = (spectrum){fmax(s.growth, real[i]), fmax(s.radius, hypot(real[i], imaginary[i]))};
  free(matrix);
  rig_end(&r);
  return s;
}

/* Gas that enters through a wall keeps up a uniform f, which is a neutral mode. A face without
 * inflow should damp that mode very slightly, but if its layer is unresolved and only a few cells
 * away, it can tip the mode either way. The wall's energy estimate then bounds the growth. */
static double growth_allowed(const box *b) {
  bool absorbs = false;
  double rate = 0;
  for (int a = 0; a < b->dimensions; a++) {
    const int side = b->flow[a] < 0, cell = side * (b->cells[a] - 1);
    for (int face = 0; face < 2; face++)
      absorbs |= b->faces[a][face] == SAPPHIRE_BOUNDARY_ZERO_INFLOW;
    if (b->faces[a][side] == SAPPHIRE_BOUNDARY_CONTINUOUS ||
        b->faces[a][side] == SAPPHIRE_BOUNDARY_REFLECTIVE)
      rate += fabs(b->flow[a]) / (2 * (b->edges[a][cell + 1] - b->edges[a][cell]));
  }
  return absorbs ? rate : 0;
}

START_TEST(no_eigenvalue_grows)
{
  for (int draw = 0; draw < 25; draw++) {
    const box b = draw_box(&(generator){14000U + 25U * (unsigned)_i + (unsigned)draw}, _i % 4);
    const spectrum s = spectrum_of(&b);
    ck_assert_double_le(s.growth, growth_allowed(&b) + 1e-13 * s.radius + 1e-12);
  }
}
END_TEST

/* The mode of growth_allowed() at its worst: with k = 1, and Peclet numbers around 10 in a cell. */
START_TEST(the_weak_mode_fades_as_cells_are_added)
{
  box b = {.dimensions = 1,
           .lmax = 1 + _i % 2,
           .degree = 1,
           .flow = {0.01},
           .cells = {_i / 2 % 2 ? 12 : 4},
           .faces = {{SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_ZERO_INFLOW}}};
  b.nu = 25 * b.cells[0] * pow(2, floor(_i / 4.0));
  for (int i = 0; i <= b.cells[0]; i++)
    b.edges[0][i] = (double)i / b.cells[0];
  ck_assert_double_le(spectrum_of(&b).growth, b.flow[0] * (b.cells[0] == 12 ? 1e-6 : 0.02));
}
END_TEST

static int rough(double t, const double x[3], double p, double *f, void *user) {
  const int lmax = ((const box *)user)->lmax;
  for (int mode = 0; mode < (lmax + 1) * (lmax + 1); mode++)
    f[mode] = sin(mode * mode + (37 + mode) * x[0] + 41 * x[1] + 29 * p);
  return 0;
}

static double norm_of(const rig *r) {
  double norm = NAN;
  OK(sapphire_state_get_norm(r->state, SAPPHIRE_NORM_L2, &norm));
  return norm;
}

/* A run also finds what grows as a power of t. The norm may rise at first, while the mean of one
 * small cell fills the box. */
START_TEST(no_run_grows)
{
  box b = draw_box(&(generator){15000U + (unsigned)_i}, _i % 4);
  b.radiates = false;
  if (growth_allowed(&b) > 0)
    b.flow[0] = b.flow[1] = 0;
  rig r = box_rig(&b);
  rig_start(&r, rough, &b, 0);
  const double first = norm_of(&r);
  for (int decade = 0; decade < 4; decade++) {
    OK(sapphire_integrator_set_step(r.integrator, pow(10, decade - 1)));
    rig_advance(&r, SAPPHIRE_METHOD_BACKWARD_EULER, 1e-6, 2 * pow(10, decade));
    ck_assert_double_le(norm_of(&r), 4 * first);
  }
  rig_end(&r);
}
END_TEST

/* A level, and on it a blob of height 1. */
static int blob(double t, const double x[3], double p, double *f, void *level) {
  *f = *(const double *)level + exp(-200 * pow(x[0] - 0.5, 2));
  return 0;
}

static int uniform(double t, const double x[3], double p, double *f, void *level) {
  *f = *(const double *)level;
  return 0;
}

START_TEST(a_uniform_f_passes_unchanged)
{
  box b = draw_box(&(generator){16000U + (unsigned)_i}, _i % 2);
  double level = 1;
  for (int face = 0; face < 4; face++)
    if (b.faces[face / 2][face % 2] == SAPPHIRE_BOUNDARY_ZERO_INFLOW)
      b.faces[face / 2][face % 2] = SAPPHIRE_BOUNDARY_CONTINUOUS;
  rig r = box_rig(&b);
  rig_start(&r, uniform, &level, SAPPHIRE_ISOTROPIC);
  OK(sapphire_integrator_set_step(r.integrator, 2));
  rig_advance(&r, SAPPHIRE_METHOD_BACKWARD_EULER, 1e-6, 10);
  NEAR(rig_error(&r, uniform, &level, SAPPHIRE_ISOTROPIC), 0, 1e-10);
  rig_end(&r);
}
END_TEST

static box open_line(int cells, int lmax, int degree) {
  box b = {.dimensions = 1,
           .lmax = lmax,
           .degree = degree,
           .cells = {cells},
           .faces = {{SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_CONTINUOUS}}};
  for (int i = 0; i <= cells; i++)
    b.edges[0][i] = (double)i / cells;
  return b;
}

/* With an odd lmax no wave stands still. A linear flux spreads a trace of the slowest one
 * backwards, where the face keeps it. */
START_TEST(a_streaming_blob_leaves)
{
  box b = open_line(64 / (2 + _i / 4), 1 + 2 * (_i % 3), 1 + _i / 4);
  double level = 0;
  b.flux = (sapphire_flux)(_i % 4);
  b.flow[0] = (const double[]){0, 0.05, -0.1, 0, 0}[_i % 5];
  b.field[0] = _i % 2;
  rig r = box_rig(&b);
  rig_start(&r, blob, &level, SAPPHIRE_ISOTROPIC);
  rig_advance(&r, SAPPHIRE_METHOD_EXPLICIT, 1e-7, 12);
  NEAR(rig_error(&r, uniform, &level, SAPPHIRE_ISOTROPIC), 0,
       b.flux > SAPPHIRE_FLUX_UPWIND ? 1e-3 : 1e-7);
  rig_end(&r);
}
END_TEST

/* The gas sweeps a blob out, and what follows it must stay at the level that was there. The blob
 * diffuses upstream by a factor of about exp(-3 U nu / (2 V^2)), which is below 1e-8. */
START_TEST(a_host_whose_gas_enters_does_not_drift)
{
  enum { CELLS = 16, GAS = 2 * CELLS };
  box b = open_line(CELLS, 1 + _i % 3, 2 + _i / 2 % 3);
  double level = 1, edges[GAS + 1], gas[GAS];
  b.nu = _i < 6 ? 100 : 1e5;
  b.field[2] = _i % 4 < 2 ? 0 : b.nu;
  for (int i = 0; i <= GAS; i++) {
    edges[i] = (double)i / GAS;
    gas[i % GAS] = _i % 2 ? 0.1 : -0.1;
  }
  rig r = box_rig(&b);
  rig_start(&r, blob, &level, SAPPHIRE_ISOTROPIC);
  sapphire_host *host = NULL;
  OK(sapphire_host_create(r.state, &host));
  OK(sapphire_host_set_axis(host, SAPPHIRE_AXIS_X, GAS, 0, edges));
  OK(sapphire_host_bind_field(host, SAPPHIRE_FIELD_VELOCITY, 0, gas, (const int64_t[]){1}));
  OK(sapphire_host_start(host, 0));
  for (int step = 1; step <= 40; step++) {
    OK(sapphire_host_advance(host, 5.0 * step));
    if (step % 10 == 0)
      NEAR(rig_error(&r, uniform, &level, SAPPHIRE_ISOTROPIC), 0, 1e-5);
  }
  sapphire_host_destroy(host);
  rig_end(&r);
}
END_TEST

TEST_MAIN("boundaries", {no_eigenvalue_grows, 40}, {the_weak_mode_fades_as_cells_are_added, 24},
          {no_run_grows, 120}, {a_uniform_f_passes_unchanged, 40}, {a_streaming_blob_leaves, 16},
          {a_host_whose_gas_enters_does_not_drift, 12})
