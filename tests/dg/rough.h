/* Seeded problems whose fields no mesh resolves, with scales drawn over many decades. */
#pragma once

#include "base/numeric.h"
#include "support/testing.h"

typedef struct rough {
  int dimensions, cells[4], lmax, degree;
  bool has_momentum, logarithmic;
  double length, lowest, scaling; /* each cell in space is about `length` wide */
  double speed, nu, field, size;
  double edges[4][12];
  sapphire_boundary boundaries[4][2];
} rough;

static inline double rough_noise(double phase) {
  return sin(1e3 * sin(phase));
}

static inline double rough_wave(const rough *r, const double x[3], double p, int component) {
  return rough_noise((x[0] + 1.3 * x[1] + 1.7 * x[2]) / r->length * 1e-2 + log(p) + component);
}

/* It is noisy in each cell, and jumps on about half of the faces. */
static inline int rough_flow(double t, const double x[3], double p, double *u, void *user) {
  const rough *const r = user;
  int64_t block = 0;
  for (int a = 0; a < r->dimensions; a++)
    block = 7 * block + sph_bracket(r->edges[a], r->cells[a], x[a]) / 2;
  for (int b = 0; b < 3; b++)
    u[b] = r->speed * (rough_wave(r, x, 1, b) + rough_noise((double)(3 * block + b + 1)));
  return 0;
}

static inline int rough_field(double t, const double x[3], double p, double *b, void *user) {
  const rough *const r = user;
  for (int a = 0; a < 3; a++)
    b[a] = r->field * rough_wave(r, x, 1, 3 + a);
  return 0;
}

static inline int rough_rate(double t, const double x[3], double p, double *nu, void *user) {
  const rough *const r = user;
  *nu = r->nu * pow(30, rough_wave(r, x, p, 6));
  return 0;
}

static inline int rough_state(double t, const double x[3], double p, double *f, void *user) {
  const rough *const r = user;
  for (int mode = 0; mode < (r->lmax + 1) * (r->lmax + 1); mode++)
    f[mode] = r->size * ((mode == 0) + 0.9 * rough_wave(r, x, p, 7 + mode));
  return 0;
}

static inline rough rough_draw(generator *g) {
  static const sapphire_boundary open[] = {
      SAPPHIRE_BOUNDARY_ZERO_INFLOW, SAPPHIRE_BOUNDARY_CONTINUOUS, SAPPHIRE_BOUNDARY_REFLECTIVE};
  rough r = {.dimensions = random_integer(g, 1, 3)};
  r.has_momentum = random_integer(g, 0, 3);
  r.logarithmic = random_integer(g, 0, 1);
  r.lmax = random_integer(g, 1, r.dimensions < 3 ? 3 : 1);
  r.degree = random_integer(g, 0, 4 - r.dimensions);
  r.length = pow(10, random_real(g, -6, 14));
  r.lowest = pow(10, random_real(g, -1, 6));
  r.scaling = r.has_momentum ? random_real(g, 0, 5) : 0;
  r.speed = pow(10, random_real(g, -5, -0.7));
  r.nu = pow(10, random_real(g, -3, 7)) / r.length;
  r.field = r.nu * pow(10, random_real(g, -2, 8));
  r.size = pow(10, random_real(g, -40, 40));
  for (int a = 0; a < 4; a++) {
    r.cells[a] = random_integer(g, a ? 2 : 4, a ? 3 : 11);
    r.edges[a][0] = a < 3 ? r.length * random_real(g, -5, 5) : r.lowest;
    for (int i = 0; i < r.cells[a]; i++)
      r.edges[a][i + 1] =
          r.edges[a][i] + (a < 3 ? r.length : r.edges[a][i] / 2) * random_real(g, 0.3, 2);
    const bool periodic = a < 3 && random_integer(g, 0, 1);
    for (int side = 0; side < 2; side++)
      r.boundaries[a][side] =
          periodic ? SAPPHIRE_BOUNDARY_PERIODIC : open[random_integer(g, 0, a < 3 ? 2 : 1)];
  }
  return r;
}

static inline bool rough_has(const rough *problem, int axis) {
  return axis < problem->dimensions || (axis == SAPPHIRE_AXIS_P && problem->has_momentum);
}

/* Gives an empty rig the axes and the fields, and discretises it. */
static inline void rough_install(rig *r, rough *problem) {
  for (int a = 0; a < 4; a++) {
    const sapphire_axis axis = (sapphire_axis)(a + (a == SAPPHIRE_AXIS_P && problem->logarithmic));
    if (!rough_has(problem, a))
      continue;
    OK(sapphire_mesh_add_axis(r->mesh, axis, problem->cells[a], problem->edges[a]));
    OK(sapphire_mesh_set_boundaries(r->mesh, axis, problem->boundaries[a][0],
                                    problem->boundaries[a][1]));
  }
  rig_field(r, SAPPHIRE_FIELD_VELOCITY, rough_flow, problem, SAPPHIRE_STEADY);
  rig_field(r, SAPPHIRE_FIELD_MAGNETIC, rough_field, problem, SAPPHIRE_STEADY);
  rig_field(r, SAPPHIRE_FIELD_SCATTERING, rough_rate, problem, SAPPHIRE_STEADY);
  rig_discretise(r, problem->lmax, problem->degree);
  OK(sapphire_dg_set_scaling(r->dg, problem->scaling));
}

/* Pins the injection along some axes: in a cell, on a face or on an end. Returns its whole rate. */
static inline double rough_inject(const rig *r, const rough *problem, generator *g) {
  double rate = problem->size;
  OK(sapphire_model_set_constant(r->model, SAPPHIRE_FIELD_INJECTION, &rate));
  for (int a = 0; a < 4; a++) {
    const double *const edges = problem->edges[a];
    const int cells = problem->cells[a];
    const double places[] = {random_real(g, edges[0], edges[cells]),
                             edges[random_integer(g, 1, cells - 1)], edges[0], edges[cells]};
    /* Along a logarithmic axis, Gauss's rule does not count a spread rate exactly. */
    const int choice = random_integer(g, 0, a == SAPPHIRE_AXIS_P && problem->logarithmic ? 3 : 4);
    if (rough_has(problem, a) && choice < 4)
      OK(sapphire_model_pin_injection(r->model, (sapphire_axis)a, places[choice]));
    else if (rough_has(problem, a))
      rate *= edges[cells] - edges[0];
  }
  return rate;
}
