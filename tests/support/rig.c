#include "space/nodal.h"
#include "testing.h"

enum { MOST_MODES = 256 };

static unsigned with_form(unsigned flags) {
  return flags & SAPPHIRE_ISOTROPIC ? flags : flags | SAPPHIRE_COEFFICIENTS;
}

rig rig_begin(void) {
  rig r = {0};
  OK(sapphire_mesh_create(&r.mesh));
  OK(sapphire_model_create(&r.model));
  OK(sapphire_model_set_lorentz_factor(r.model, 2));
  return r;
}

void rig_axis(rig *r, int axis, int cells, double lower, double upper, sapphire_boundary both) {
  OK(sapphire_mesh_add_uniform_axis(r->mesh, (sapphire_axis)axis, cells, lower, upper));
  OK(sapphire_mesh_set_boundaries(r->mesh, (sapphire_axis)axis, both, both));
}

void rig_field(rig *r, sapphire_field field, sapphire_field_fn function, void *user,
               unsigned flags) {
  const bool distribution = field == SAPPHIRE_FIELD_SOURCE || field == SAPPHIRE_FIELD_INFLOW;
  OK(sapphire_model_set_field(r->model, field, function, user,
                              distribution ? with_form(flags) : flags));
}

void rig_vector(rig *r, sapphire_field field, double x, double y, double z) {
  OK(sapphire_model_set_constant(r->model, field, (double[3]){x, y, z}));
}

void rig_discretise(rig *r, int lmax, int degree) {
  OK(sapphire_dg_create(r->mesh, r->model, lmax, degree, &r->dg));
}

void rig_start(rig *r, sapphire_field_fn initial, void *user, unsigned flags) {
  OK(sapphire_state_create(r->dg, &r->state));
  if (initial)
    OK(sapphire_state_project(r->state, initial, user, with_form(flags)));
  OK(sapphire_state_create_ode(r->state, &r->ode));
  OK(sapphire_integrator_create(r->ode, &r->integrator));
}

void rig_advance(rig *r, sapphire_method method, double tolerance, double t_end) {
  OK(sapphire_integrator_set_method(r->integrator, method));
  OK(sapphire_integrator_set_tolerances(r->integrator, tolerance, 0));
  OK(sapphire_integrator_advance(r->integrator, t_end));
}

/* Oldest first, which only works because handles keep what they need. */
void rig_end(rig *r) {
  sapphire_mesh_destroy(r->mesh);
  sapphire_model_destroy(r->model);
  sapphire_dg_destroy(r->dg);
  sapphire_state_destroy(r->state);
  sapphire_ode_destroy(r->ode);
  sapphire_integrator_destroy(r->integrator);
  *r = (rig){0};
}

double rig_error(const rig *r, sapphire_field_fn exact, void *user, unsigned flags) {
  double error = NAN;
  OK(sapphire_state_get_error(r->state, exact, user, with_form(flags), SAPPHIRE_NORM_MAX, &error));
  return error;
}

double rig_coefficient(const rig *r, double x, double y, double p, int mode) {
  double coefficients[MOST_MODES];
  OK(sapphire_state_get_coefficients(r->state, (double[3]){x, y}, p, coefficients));
  return coefficients[mode];
}

double rig_particles(const rig *r) {
  double particles = NAN;
  OK(sapphire_state_count_particles(r->state, &particles));
  return particles;
}

int64_t rig_count(const rig *r, sapphire_count which) {
  int64_t count = -1;
  OK(sapphire_integrator_get_count(r->integrator, which, &count));
  return count;
}

int64_t rig_active_modes(const rig *r) {
  int64_t modes = -1;
  OK(sapphire_state_get_active_modes(r->state, &modes));
  return modes;
}

static int other_state(double t, const double x[3], double p, double *f, void *user) {
  return (int)sapphire_state_get_coefficients(user, x, p, f);
}

void rig_take_rate(const rig *r, sapphire_part part, double t) {
  int64_t size = 0;
  OK(sapphire_ode_get_size(r->ode, &size));
  double *const y = new_array(2 * size);
  OK(sapphire_ode_get_values(r->ode, NULL, y));
  OK(sapphire_ode_evaluate(r->ode, part, t, y, y + size));
  OK(sapphire_ode_set_values(r->ode, 0, y + size));
  free(y);
}

double rig_distance(const rig *a, const rig *b) {
  return rig_error(a, other_state, b->state, 0);
}

void assert_same_bits(const rig *a, const rig *b) {
  const sapphire_state *const states[2] = {a->state, b->state};
  const sph_box box = sph_grid_box(&a->state->dg->grid);
  const int64_t size = sph_nodal_size(&a->state->dg->grid, box);
  NEAR(a->state->solution.time, b->state->solution.time, 0);
  for (int mode = 0; mode < a->state->dg->modes; mode++) {
    double *const values = new_array(2 * size);
    for (int i = 0; i < 2; i++) {
      const sph_selection *const stored = &states[i]->selection;
      if (stored->slots[mode] >= 0)
        sph_nodal_read((sph_window){&states[i]->dg->grid, box, stored->count, stored->slots[mode]},
                       states[i]->solution.values, values + i * size);
    }
    NEAR(largest_difference(size, values, values + size), 0, 0);
    free(values);
  }
}

typedef struct monomial {
  int mode, power;
  double centre;
} monomial;

static int one_monomial(double t, const double x[3], double p, double *f, void *user) {
  const monomial *const m = user;
  f[m->mode] = m->power ? p - m->centre : 1;
  return 0;
}

/* The rate of a constant is a column of -R. That of p minus its centre is one of -beta there. */
void assert_point_matrices(rig *r, const char *speed, const char *reaction) {
  double edges[2];
  OK(sapphire_mesh_get_edges(r->mesh, SAPPHIRE_AXIS_P, edges));
  monomial m = {.centre = (edges[0] + edges[1]) / 2};
  rig_field(r, SAPPHIRE_FIELD_INFLOW, one_monomial, &m, 0);
  rig_discretise(r, 3, 2);
  OK(sapphire_dg_set_form(r->dg, SAPPHIRE_FORM_STRONG));
  rig_start(r, NULL, NULL, 0);
  int64_t size = 0;
  OK(sapphire_ode_get_size(r->ode, &size));
  double *const y = new_array(2 * size);
  for (m.power = 0; m.power < 2; m.power++) {
    double wanted[256];
    load_reference_matrix(m.power ? speed : reaction, wanted);
    for (m.mode = 0; m.mode < 16; m.mode++) {
      OK(sapphire_state_project(r->state, one_monomial, &m, SAPPHIRE_COEFFICIENTS));
      OK(sapphire_ode_get_values(r->ode, NULL, y));
      OK(sapphire_ode_evaluate(r->ode, SAPPHIRE_PART_WHOLE, 0, y, y + size));
      OK(sapphire_ode_set_values(r->ode, 0, y + size));
      for (int row = 0; row < 16; row++)
        NEAR(-rig_coefficient(r, 0, 0, m.centre, row), wanted[16 * row + m.mode], 1e-12);
    }
  }
  free(y);
}
