/* The API has no getters for most settings. This test's copy of support/random_problem.c is
 * therefore compiled to call noted_NAME in place of each setter NAME, which notes and forwards. */
#include "reference/notes.h"

#define NOTED(name)                                                                                \
  __typeof__(name) noted_##name;                                                                   \
  sapphire_status noted_##name

static given_problem notes;

static given_axis *axis_of(sapphire_axis axis) {
  return &notes.axes[axis == SAPPHIRE_AXIS_LOG_P ? MOMENTUM_AXIS : axis];
}

NOTED(sapphire_mesh_add_axis)
(sapphire_mesh *mesh, sapphire_axis axis, int64_t cells, const double *edges) {
  ck_assert_int_le(cells, MOST_CELLS);
  *axis_of(axis) = (given_axis){.cells = (int)cells, .logarithmic = axis == SAPPHIRE_AXIS_LOG_P};
  memcpy(axis_of(axis)->edges, edges, (size_t)(cells + 1) * sizeof *edges);
  return sapphire_mesh_add_axis(mesh, axis, cells, edges);
}

NOTED(sapphire_mesh_set_boundaries)
(sapphire_mesh *mesh, sapphire_axis axis, sapphire_boundary lower, sapphire_boundary upper) {
  axis_of(axis)->boundary[0] = lower;
  axis_of(axis)->boundary[1] = upper;
  return sapphire_mesh_set_boundaries(mesh, axis, lower, upper);
}

NOTED(sapphire_model_set_species)(sapphire_model *model, double mass, double charge) {
  notes.mass = mass;
  notes.charge = charge;
  return sapphire_model_set_species(model, mass, charge);
}

NOTED(sapphire_model_set_term)(sapphire_model *model, sapphire_term term, bool on) {
  notes.terms[term] = on;
  return sapphire_model_set_term(model, term, on);
}

NOTED(sapphire_model_set_units)(sapphire_model *model, const sapphire_units *units) {
  OK(sapphire_units_convert(units, SAPPHIRE_QUANTITY_MAGNETIC_FIELD, 1, SAPPHIRE_UNITS_REFERENCE,
                            SAPPHIRE_UNITS_SI, &notes.reference_field));
  return sapphire_model_set_units(model, units);
}

NOTED(sapphire_model_set_scattering_weights)
(sapphire_model *model, int count, const double *weights) {
  ck_assert_int_le(count, MOST_WEIGHTS);
  notes.weight_count = count;
  memcpy(notes.weights, weights, (size_t)count * sizeof *weights);
  return sapphire_model_set_scattering_weights(model, count, weights);
}

NOTED(sapphire_dg_set_scaling)(sapphire_dg *dg, double sigma) {
  notes.scaling = sigma;
  return sapphire_dg_set_scaling(dg, sigma);
}

NOTED(sapphire_dg_set_filter)(sapphire_dg *dg, double rate) {
  notes.filter_rate = rate;
  return sapphire_dg_set_filter(dg, rate);
}

NOTED(sapphire_dg_set_fluxes)(sapphire_dg *dg, sapphire_flux space, sapphire_flux momentum) {
  notes.space_flux = space;
  notes.momentum_flux = momentum;
  return sapphire_dg_set_fluxes(dg, space, momentum);
}

NOTED(sapphire_dg_set_form)(sapphire_dg *dg, sapphire_form form) {
  notes.form = form;
  return sapphire_dg_set_form(dg, form);
}

NOTED(sapphire_model_pin_injection)(sapphire_model *model, sapphire_axis axis, double position) {
  axis_of(axis)->pinned = true;
  axis_of(axis)->pin = position;
  return sapphire_model_pin_injection(model, axis, position);
}

__typeof__(rig_field) noted_rig_field;
void noted_rig_field(rig *r, sapphire_field field, sapphire_field_fn function, void *user,
                     unsigned flags) {
  const bool moves = field == SAPPHIRE_FIELD_VELOCITY || field == SAPPHIRE_FIELD_ACCELERATION ||
                     field == SAPPHIRE_FIELD_VELOCITY_GRADIENT;
  notes.fields[field] = (given_field){function, user};
  notes.flow_changes |= moves && !(flags & SAPPHIRE_STEADY);
  rig_field(r, field, function, user, flags);
}

rig noted_rig(random_problem *drawn, int seed, given_problem *given) {
  notes = (given_problem){.lorentz_factor = 1.7};
  const rig r = seed % 3 ? random_harsh_rig(drawn, seed) : random_rig(drawn, seed);
  OK(sapphire_model_set_lorentz_factor(r.model, notes.lorentz_factor));
  notes.lmax = drawn->lmax;
  notes.degree = drawn->degree;
  *given = notes;
  return r;
}
