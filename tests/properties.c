/* What must hold for any problem, tried on seeded random ones. */
#include "space/state.h"
#include "support/random_problem.h"

START_TEST(the_operator_is_linear)
{
  random_problem problem;
  rig r = random_rig(&problem, 8000 + _i);
  random_start(&r, &problem);
  int64_t size = 0;
  OK(sapphire_ode_get_size(r.ode, &size));
  double *const y = new_array(6 * size), *const rates = y + 3 * size;
  OK(sapphire_ode_get_values(r.ode, NULL, y));
  for (int64_t i = 0; i < size; i++) { /* the weights sum to 1, so the forcing cancels */
    y[size + i] = sin(7 * y[i]);
    y[2 * size + i] = 3 * y[i] - 2 * y[size + i];
  }
  for (int i = 0; i < 3; i++)
    OK(sapphire_ode_evaluate(r.ode, (sapphire_part)(_i % 3), 0.2, y + i * size, rates + i * size));
  for (int64_t i = 0; i < size; i++)
    y[i] = 3 * rates[i] - 2 * rates[size + i];
  NEAR(largest_difference(size, y, rates + 2 * size), 0,
       1e-13 * largest_magnitude(3 * size, rates));
  free(y);
  rig_end(&r);
}
END_TEST

/* A random problem without sources, in a uniform flow that does not cross its mirrors. */
static rig closed_rig(random_problem *problem, int seed, bool absorbs) {
  rig r = random_rig(problem, seed);
  generator g = {(uint64_t)seed};
  double flow[3];

  for (int a = 0; a < 3; a++) {
    const sapphire_boundary kinds[] = {SAPPHIRE_BOUNDARY_PERIODIC, SAPPHIRE_BOUNDARY_REFLECTIVE,
                                       SAPPHIRE_BOUNDARY_ZERO_INFLOW};
    const sapphire_boundary kind = kinds[random_integer(&g, 0, 1 + absorbs)];
    if (a < problem->dimensions)
      OK(sapphire_mesh_set_boundaries(r.mesh, (sapphire_axis)a, kind, kind));
    flow[a] = kind == SAPPHIRE_BOUNDARY_REFLECTIVE ? 0 : random_real(&g, -0.5, 0.5);
  }
  const sapphire_dg *const drawn = r.dg;
  OK(sph_dg_create_like(drawn, r.mesh, problem->lmax, &r.dg));
  sapphire_dg_destroy((sapphire_dg *)drawn);
  OK(sapphire_model_set_constant(r.model, SAPPHIRE_FIELD_VELOCITY, flow));
  for (int field = SAPPHIRE_FIELD_SOURCE; field <= SAPPHIRE_FIELD_ESCAPE; field++)
    if (field != SAPPHIRE_FIELD_INFLOW)
      rig_field(&r, (sapphire_field)field, NULL, NULL, 0);
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, false));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_RADIATION, false));
  return r;
}

START_TEST(closed_boxes_keep_their_particles)
{
  random_problem problem;
  rig r = closed_rig(&problem, 9000 + _i, false);
  random_start(&r, &problem);
  const double particles = rig_particles(&r);
  OK(sapphire_integrator_set_step(r.integrator, _i % 3 == 1 ? 0.5 : 0));
  rig_advance(&r, (sapphire_method)(SAPPHIRE_METHOD_EXPLICIT + _i % 3), 1e-2,
              _i % 3 == 1 ? 0.5 : 0.05);
  NEAR(rig_particles(&r), particles, 1e-12 * (10 + fabs(particles)));
  rig_end(&r);
}
END_TEST

/* The sum of the squared values times their nodes' volumes. */
static double energy_of(const sapphire_state *state) {
  const sph_grid *const grid = &state->dg->grid;
  const int modes = state->selection.count;
  double energy = 0;
  for (int64_t number = 0; number < grid->cells * grid->nodes; number++) {
    const int node = (int)(number % grid->nodes);
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, number / grid->nodes, cell);
    double volume = 1;
    for (int a = 0; a < grid->dimensions; a++)
      volume *= state->dg->basis.weight[sph_grid_node_along(grid, node, a)] /
                grid->axes[a].inverse_width[cell[a]];
    const double *const values =
        state->solution.values + sph_grid_offset(grid, sph_grid_place(grid, cell), modes);
    for (int64_t slot = 0; slot < modes; slot++)
      energy += volume * pow(values[(node * modes + slot) * grid->lanes], 2);
  }
  return energy;
}

/* Crank-Nicolson adds no damping of its own, and scattering is off, so only the fluxes act on the
 * energy. */
START_TEST(upwinding_never_adds_energy)
{
  random_problem problem;
  rig r = closed_rig(&problem, 10000 + _i, true);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, NULL, NULL, 0);
  OK(sapphire_dg_set_filter(r.dg, 0));
  if (sph_field_is_given(&r.model->fields[SAPPHIRE_FIELD_MAGNETIC]))
    r.model->fields[SAPPHIRE_FIELD_MAGNETIC].flags |= SAPPHIRE_STEADY;
  random_start(&r, &problem);
  OK(sapphire_integrator_set_step(r.integrator, 0.1));
  for (int step = 1; step <= 3; step++) {
    const double energy = energy_of(r.state);
    rig_advance(&r, SAPPHIRE_METHOD_CRANK_NICOLSON, 1e-6, 0.1 * step);
    ck_assert_double_le(energy_of(r.state), energy * (1 + 1e-13));
  }
  rig_end(&r);
}
END_TEST

/* One physical problem, seen in a turned or mirrored frame and in other units. */
typedef struct view {
  double turn[3][3], handedness;
  double length, mass, charge;
  double waves[4][3][4]; /* of U, B, the rates and the initial data, by component */
} view;

static void turn(const view *v, bool back, const double in[3], double factor, double out[3]) {
  for (int a = 0; a < 3; a++) {
    out[a] = 0;
    for (int b = 0; b < 3; b++)
      out[a] += factor * (back ? v->turn[b][a] : v->turn[a][b]) * in[b];
  }
}

static void vector_at(const view *v, int which, const double x[3], double factor, double out[3]) {
  double at[3], own[3];
  turn(v, true, x, 1 / v->length, at);
  for (int c = 0; c < 3; c++)
    own[c] = sin(sph_dot3(v->waves[which][c], at) + v->waves[which][c][3]);
  turn(v, false, own, factor, out);
}

static int seen_flow(double t, const double x[3], double p, double *u, void *user) {
  vector_at(user, 0, x, 0.3, u);
  return 0;
}

static int seen_field(double t, const double x[3], double p, double *b, void *user) {
  const view *const v = user;
  vector_at(v, 1, x, v->handedness * v->mass / (v->charge * v->length), b);
  return 0;
}

static int seen_rate(double t, const double x[3], double p, double *nu, void *user) {
  const view *const v = user;
  double vector[3];
  vector_at(v, 2, x, 1, vector);
  *nu = sph_dot3(vector, vector) * p / v->mass / v->length;
  return 0;
}

/* Without space, the flow's gradient and acceleration have to be given. */
static int seen_gradient(double t, const double x[3], double p, double *g, void *user) {
  double left[3], right[3];
  vector_at(user, 0, x, 0.4 / ((const view *)user)->length, left);
  vector_at(user, 2, x, 1, right);
  for (int ab = 0; ab < 9; ab++)
    g[ab] = left[ab / 3] * right[ab % 3];
  return 0;
}

static int seen_start(double t, const double x[3], double p, const double n[3], double *f,
                      void *user) {
  double vector[3];
  vector_at(user, 3, x, 1, vector);
  *f = pow(1 + sph_dot3(vector, n), 2) * ((const view *)user)->mass / p;
  return 0;
}

static rig run_view(view *v, int dimensions, int seed, int threads) {
  rig r = rig_begin();
  for (int a = 0; a < dimensions; a++)
    rig_axis(&r, a,
             dimensions == 3 ? 3
             : threads       ? 24
                             : 3,
             -v->length, v->length, (sapphire_boundary)(seed % 2));
  rig_axis(&r, SAPPHIRE_AXIS_P + seed / 2 % 2, 3, 0.5 * v->mass, 2 * v->mass,
           SAPPHIRE_BOUNDARY_ZERO_INFLOW);
  OK(sapphire_model_set_species(r.model, v->mass, v->charge));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_TIME_CORRECTION, seed % 3 == 0));
  OK(sapphire_model_set_term(r.model, SAPPHIRE_TERM_RADIATION, true));
  r.model->radiation_constant = 0.1 * v->mass * v->length / (v->charge * v->charge);
  rig_field(&r, SAPPHIRE_FIELD_VELOCITY, seen_flow, v, SAPPHIRE_STEADY | SAPPHIRE_THREAD_SAFE);
  rig_field(&r, SAPPHIRE_FIELD_MAGNETIC, seen_field, v, SAPPHIRE_STEADY);
  rig_field(&r, SAPPHIRE_FIELD_SCATTERING, seen_rate, v, SAPPHIRE_STEADY);
  if (dimensions == 0)
    rig_field(&r, SAPPHIRE_FIELD_VELOCITY_GRADIENT, seen_gradient, v, SAPPHIRE_STEADY);
  rig_discretise(&r, 2, 1);
  OK(sapphire_dg_set_threads(r.dg, threads));
  rig_start(&r, NULL, NULL, 0);
  if (threads)
    OK(sapphire_state_project(r.state, seen_rate, v, SAPPHIRE_ISOTROPIC | SAPPHIRE_THREAD_SAFE));
  else
    OK(sapphire_state_project_directional(r.state, seen_start, v, 0));
  const double step = (threads ? 0.004 : 0.02) * v->length;
  OK(sapphire_integrator_set_step(r.integrator, step));
  rig_advance(&r, seed % 2 ? SAPPHIRE_METHOD_IMEX : SAPPHIRE_METHOD_RK4, 1e-5, 4 * step);
  return r;
}

static view draw_view(generator *g) {
  view v = {.turn = {{1}, {0, 1}, {0, 0, 1}}, .handedness = 1, .length = 1, .mass = 1, .charge = 1};
  for (int i = 0; i < 48; i++)
    v.waves[i / 12][i / 4 % 3][i % 4] = random_real(g, -1.5, 1.5);
  return v;
}

/* A reflection in a plane with this normal. Two of them make a rotation. */
static void reflect(view *v, const double normal[3]) {
  for (int b = 0; b < 3; b++) {
    const double column[3] = {v->turn[0][b], v->turn[1][b], v->turn[2][b]};
    for (int a = 0; a < 3; a++)
      v->turn[a][b] -= 2 * normal[a] * sph_dot3(normal, column) / sph_dot3(normal, normal);
  }
  v->handedness *= -1;
}

/* The normal of a plane that maps the mesh onto itself: along an axis, between two, or at any angle
 * among the absent ones. */
static void draw_normal(generator *g, int dimensions, double normal[3]) {
  const int first = random_integer(g, 0, 2);
  const int second = dimensions ? random_integer(g, 0, dimensions - 1) : 0;
  for (int a = 0; a < 3; a++)
    normal[a] = first < dimensions ? a == first || a == second
                : a >= dimensions  ? random_real(g, 0.1, 1)
                                   : 0;
}

static void assert_same_physics(view views[2], int dimensions, int seed, generator *g) {
  rig pair[2] = {run_view(&views[0], dimensions, seed, 0),
                 run_view(&views[1], dimensions, seed, 0)};
  for (int probe = 0; probe < 4; probe++) {
    double x[2][3] = {{0}}, n[2][3], f[2];
    for (int a = 0; a < 3; a++) {
      x[0][a] = a < dimensions ? random_real(g, -1, 1) : 0;
      n[0][a] = random_real(g, -1, 1);
    }
    turn(&views[1], false, x[0], views[1].length, x[1]);
    turn(&views[1], false, n[0], 1, n[1]);
    const double p = random_real(g, 0.5, 2);
    for (int i = 0; i < 2; i++)
      OK(sapphire_state_reconstruct(pair[i].state, x[i], p * views[i].mass, n[i], &f[i]));
    NEAR(f[1], f[0], 1e-11);
  }
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}

START_TEST(turning_and_mirroring_change_nothing)
{
  generator g = {11000U + (unsigned)_i};
  view views[2] = {draw_view(&g)};
  views[1] = views[0];
  for (int i = 0; i <= _i / 4 % 2; i++) {
    double normal[3];
    draw_normal(&g, _i % 4, normal);
    reflect(&views[1], normal);
  }
  assert_same_physics(views, _i % 4, _i / 8, &g);
}
END_TEST

START_TEST(other_units_give_the_same_physics)
{
  generator g = {12000U + (unsigned)_i};
  view views[2] = {draw_view(&g)};
  views[1] = views[0];
  views[1].length = exp(random_real(&g, -20, 20));
  views[1].mass = exp(random_real(&g, -20, 20));
  views[1].charge = (_i % 2 ? -1 : 1) * exp(random_real(&g, -20, 20));
  assert_same_physics(views, _i % 4, _i / 4, &g);
}
END_TEST

START_TEST(any_thread_count_gives_the_same_bits)
{
  generator g = {13000U + (unsigned)_i};
  view v = draw_view(&g);
  rig pair[2] = {run_view(&v, 2, _i, 1), run_view(&v, 2, _i, 2 + _i)};
  assert_same_bits(&pair[0], &pair[1]);
  rig_end(&pair[0]);
  rig_end(&pair[1]);
}
END_TEST

TEST_MAIN("properties", {the_operator_is_linear, 42}, {closed_boxes_keep_their_particles, 42},
          {upwinding_never_adds_energy, 42}, {turning_and_mirroring_change_nothing, 32},
          {other_units_give_the_same_physics, 16}, {any_thread_count_gives_the_same_bits, 3})
