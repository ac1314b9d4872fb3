#include "random_problem.h"

enum { INITIAL = 7 };

static int evaluate(double t, const double x[3], double p, double *values, void *user) {
  const random_field *const field = user;
  for (int c = 0; c < field->width; c++) {
    const double *const k = field->wave[c];
    values[c] = field->offset + field->amplitude[c] * sin(k[0] * x[0] + k[1] * x[1] + k[2] * x[2] +
                                                          k[3] * p + k[4] * t + k[5]);
    for (int a = 0; a < 3 && c < 3; a++)
      values[c] += x[a] > field->plane[a] ? field->step[a][c] : 0;
  }
  return 0;
}

/* Some components are left at zero, so that modes can be idle. */
static void draw_field(generator *g, int width, double size, bool has_momentum,
                       random_field *field) {
  const double density = random_real(g, 0.2, 1.6);
  field->width = width < 16 ? width : 16;
  for (int c = 0; c < field->width; c++) {
    field->amplitude[c] =
        c == 0 || random_real(g, 0, 1) < density ? random_real(g, -size, size) : 0;
    for (int i = 0; i < 6; i++)
      field->wave[c][i] = i == 3 && !has_momentum ? 0 : random_real(g, -2, 2);
  }
}

static void draw_axis(generator *g, rig *r, sapphire_axis axis, int most_cells) {
  const bool momentum = axis >= SAPPHIRE_AXIS_P;
  const int cells = random_integer(g, 1, most_cells);
  double edges[32] = {momentum ? 0.3 : -1};
  for (int i = 1; i <= cells; i++)
    edges[i] = edges[i - 1] + random_real(g, 0.2, 0.7);
  OK(sapphire_mesh_add_axis(r->mesh, axis, cells, edges));
  sapphire_boundary kinds[2];
  for (int side = 0; side < 2; side++)
    kinds[side] = (sapphire_boundary)random_integer(g, 0, SAPPHIRE_BOUNDARY_REFLECTIVE);
  if (kinds[0] == SAPPHIRE_BOUNDARY_PERIODIC || kinds[1] == SAPPHIRE_BOUNDARY_PERIODIC)
    kinds[0] = kinds[1] = momentum ? SAPPHIRE_BOUNDARY_ZERO_INFLOW : SAPPHIRE_BOUNDARY_PERIODIC;
  OK(sapphire_mesh_set_boundaries(r->mesh, axis, kinds[0], kinds[1]));
}

static void draw_model(generator *g, rig *r, random_problem *problem) {
  const int modes = (problem->lmax + 1) * (problem->lmax + 1);
  const int widths[] = {3, 3, 1, modes, modes, 9, 3, modes};
  const double sizes[] = {0.5 * problem->flow_scale,
                          2 * problem->field_scale,
                          problem->scattering_scale,
                          1,
                          1,
                          0.5,
                          0.3,
                          1};
  const double chances[] = {0.9, 0.7, 0.7, 0.7, 1, 0.3, 0.3};
  problem->fields[SAPPHIRE_FIELD_SCATTERING].offset = problem->scattering_scale;
  for (int field = 0; field <= INITIAL; field++) {
    const bool is_distribution =
        field == SAPPHIRE_FIELD_SOURCE || field == SAPPHIRE_FIELD_INFLOW || field == INITIAL;
    const bool has_momentum =
        (is_distribution || field == SAPPHIRE_FIELD_SCATTERING) && random_integer(g, 0, 2);
    draw_field(g, is_distribution && random_integer(g, 0, 1) ? 1 : widths[field], sizes[field],
               has_momentum, &problem->fields[field]);
    if (field < INITIAL && random_real(g, 0, 1) < chances[field] && sizes[field] > 0)
      rig_field(r, (sapphire_field)field, evaluate, &problem->fields[field],
                SAPPHIRE_THREAD_SAFE | (has_momentum ? 0 : SAPPHIRE_INDEPENDENT_OF_P));
  }
  const double mass = random_real(g, 0.5, 2);
  OK(sapphire_model_set_species(r->model, mass, random_real(g, -2, 2)));
  for (int term = 0; term <= SAPPHIRE_TERM_SOURCE; term++)
    OK(sapphire_model_set_term(r->model, (sapphire_term)term, random_real(g, 0, 1) < 0.92));
}

static void draw_radiation(generator *g, rig *r, double field_scale) {
  sapphire_units *units = NULL;
  OK(sapphire_units_create(&units));
  OK(sapphire_units_set_reference(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD,
                                  random_real(g, 1e16, 1e17) / pow(field_scale, 2),
                                  SAPPHIRE_UNITS_SI));
  OK(sapphire_model_set_units(r->model, units));
  OK(sapphire_model_set_term(r->model, SAPPHIRE_TERM_RADIATION, true));
  sapphire_units_destroy(units);
}

/* What is off by default: each comes in a third of the problems. */
static void draw_further_terms(generator *g, rig *r, random_problem *problem) {
  random_field *const fields[2] = {&problem->gain, &problem->escape};
  problem->escape.offset = 1;
  for (int i = problem->momentum_axis ? 0 : 1; i < 2; i++) {
    const bool has_momentum = random_integer(g, 0, 2);
    draw_field(g, 1, 0.7, has_momentum, fields[i]);
    if (!random_integer(g, 0, 2))
      rig_field(r, (sapphire_field)(SAPPHIRE_FIELD_MOMENTUM_GAIN + i), evaluate, fields[i],
                has_momentum ? 0 : SAPPHIRE_INDEPENDENT_OF_P);
  }
  if (problem->momentum_axis && !random_integer(g, 0, 2))
    draw_radiation(g, r, fmax(problem->field_scale, 1));
  OK(sapphire_model_set_term(r->model, SAPPHIRE_TERM_TIME_CORRECTION, !random_integer(g, 0, 2)));
  if (!random_integer(g, 0, 2))
    OK(sapphire_model_set_scattering_weights(r->model, 3, (double[]){0, random_real(g, 0, 9), 2}));
  if (!random_integer(g, 0, 2))
    OK(sapphire_dg_set_filter(r->dg, random_real(g, 0, 5)));
}

/* The problem holds its scales, and zeros otherwise. */
static rig draw_rig(random_problem *problem, int seed) {
  generator g = {(uint64_t)seed};
  const int kind = seed % 7 + 1;
  problem->seed = (uint64_t)seed;
  problem->dimensions = kind / 2;
  if (kind % 2)
    problem->momentum_axis = random_integer(&g, SAPPHIRE_AXIS_P, SAPPHIRE_AXIS_LOG_P);
  const int axes = problem->dimensions + kind % 2;
  problem->degree = random_integer(&g, 0, (const int[]){7, 4, 2, 1}[axes - 1]);
  problem->lmax = random_integer(&g, 0, (const int[]){9, 6, 3, 2}[axes - 1] - problem->degree / 2);
  rig r = rig_begin();
  for (int a = 0; a < problem->dimensions; a++)
    draw_axis(&g, &r, (sapphire_axis)a, a == 0 ? 22 - 4 * axes : 3);
  if (problem->momentum_axis)
    draw_axis(&g, &r, (sapphire_axis)problem->momentum_axis, 4);
  draw_model(&g, &r, problem);
  rig_discretise(&r, problem->lmax, problem->degree);
  if (problem->momentum_axis && random_integer(&g, 0, 1))
    OK(sapphire_dg_set_scaling(r.dg, random_real(&g, -1, 4)));
  const int space = random_integer(&g, 0, SAPPHIRE_FLUX_HLL);
  const int momentum = random_integer(&g, 0, SAPPHIRE_FLUX_HLL + 2);
  OK(sapphire_dg_set_fluxes(r.dg, (sapphire_flux)space,
                            momentum > SAPPHIRE_FLUX_HLL ? SAPPHIRE_FLUX_UPWIND
                                                         : (sapphire_flux)momentum));
  draw_further_terms(&g, &r, problem);
  return r;
}

rig random_rig(random_problem *problem, int seed) {
  *problem = (random_problem){.flow_scale = 1, .field_scale = 1, .scattering_scale = 1};
  return draw_rig(problem, seed);
}

/* A point on an axis: an edge, or else a point inside a cell. */
static double draw_position(generator *g, const rig *r, sapphire_axis axis, bool on_edge) {
  double edges[32];
  int64_t cells = 0;
  OK(sapphire_mesh_get_cells(r->mesh, axis, &cells));
  OK(sapphire_mesh_get_edges(r->mesh, axis, edges));
  const int i = random_integer(g, 0, (int)cells - !on_edge);
  return on_edge ? edges[i] : random_real(g, edges[i], edges[i + 1]);
}

/* Half of the planes of injection are those of the jumps. */
static void draw_jumps_and_injection(generator *g, rig *r, random_problem *problem) {
  random_field *const flow = &problem->fields[SAPPHIRE_FIELD_VELOCITY];
  const bool jumps = random_integer(g, 0, 1);
  for (int a = 0; a < problem->dimensions; a++) {
    flow->plane[a] = draw_position(g, r, (sapphire_axis)a, true);
    for (int b = 0; b < 3 && jumps; b++)
      flow->step[a][b] =
          random_integer(g, 0, 2) ? problem->flow_scale * random_real(g, -0.2, 0.2) : 0;
  }
  if (random_integer(g, 0, 1))
    return;
  problem->injection.offset = 1;
  draw_field(g, 1, 1, true, &problem->injection);
  rig_field(r, SAPPHIRE_FIELD_INJECTION, evaluate, &problem->injection, SAPPHIRE_THREAD_SAFE);
  for (int a = 0; a < problem->dimensions; a++)
    if (random_integer(g, 0, 2))
      OK(sapphire_model_pin_injection(
          r->model, (sapphire_axis)a,
          random_integer(g, 0, 1) ? flow->plane[a] : draw_position(g, r, (sapphire_axis)a, false)));
  const sapphire_axis momentum = (sapphire_axis)problem->momentum_axis;
  if (problem->momentum_axis && random_integer(g, 0, 2))
    OK(sapphire_model_pin_injection(r->model, momentum,
                                    draw_position(g, r, momentum, random_integer(g, 0, 1))));
}

/* The low decades come most often, since cells turn from thin to thick there. */
static double draw_scale(generator *g, double decades) {
  return pow(10, decades * pow(random_real(g, 0, 1), 2));
}

rig random_harsh_rig(random_problem *problem, int seed) {
  generator g = {~(uint64_t)seed};
  *problem = (random_problem){.scattering_scale = 3 * draw_scale(&g, 8)};
  problem->flow_scale = random_integer(&g, 0, 5) ? 0.5 / draw_scale(&g, 4) : 0;
  problem->field_scale = random_integer(&g, 0, 3) ? draw_scale(&g, 8) : 0;
  rig r = draw_rig(problem, seed);
  if (random_integer(&g, 0, 2))
    OK(sapphire_dg_set_fluxes(r.dg, SAPPHIRE_FLUX_AUTO,
                              (sapphire_flux)random_integer(&g, 0, SAPPHIRE_FLUX_HLL)));
  OK(sapphire_dg_set_form(r.dg, (sapphire_form)random_integer(&g, 0, SAPPHIRE_FORM_CONSERVATIVE)));
  draw_jumps_and_injection(&g, &r, problem);
  return r;
}

void random_start(rig *r, random_problem *problem) {
  rig_start(r, evaluate, &problem->fields[INITIAL], 0);
}
