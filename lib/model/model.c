/* The handle of a model, and its setters. */
#include "model/model.h"

#include "base/units.h"

#include <math.h>

sapphire_status sapphire_model_create(sapphire_model **model) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(model);
  SPH_TRY(SPH_ALLOCATE(*model, 1));
  (*model)->mass = 1;
  (*model)->charge = 1;
  (*model)->radiation_constant = sph_radiation_constant(NULL);
  for (int term = 0; term <= SAPPHIRE_TERM_SOURCE; term++)
    (*model)->terms[term] = true;
  for (int field = 0; field < SPH_FIELDS; field++)
    (*model)->fields[field].kind = sph_field_kind_of((sapphire_field)field);
  return SAPPHIRE_OK;
}

void sapphire_model_destroy(sapphire_model *model) {
  if (!model || !sph_release(&model->references))
    return;
  for (int field = 0; field < SPH_FIELDS; field++)
    sph_gridded_release(model->fields[field].gridded);
  sph_free(model->weights);
  sph_free(model);
}

sapphire_status sapphire_model_set_species(sapphire_model *model, double mass, double charge) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE(isfinite(mass) && mass > 0, "mass = %g must be positive and finite", mass);
  SPH_REQUIRE(isfinite(charge), "charge = %g must be finite", charge);
  model->mass = mass;
  model->charge = charge;
  model->revision++;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_model_set_lorentz_factor(sapphire_model *model, double gamma) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE(isfinite(gamma) && gamma > 1, "gamma = %g must be above 1 and finite", gamma);
  model->lorentz_factor = gamma;
  model->revision++;
  return SAPPHIRE_OK;
}

static sapphire_status check_field(const sapphire_model *model, sapphire_field field) {
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE((unsigned)field < SPH_FIELDS, "field = %d is not a sapphire_field", (int)field);
  return SAPPHIRE_OK;
}

static void replace_field(sapphire_model *model, sapphire_field field, sph_field replacement) {
  SPH_ASSERT(sph_field_is_valid(&replacement) && replacement.kind == sph_field_kind_of(field));
  replacement.revision = model->fields[field].revision + 1;
  sph_gridded_release(model->fields[field].gridded);
  model->fields[field] = replacement;
}

void sph_model_set_gridded(sapphire_model *model, sapphire_field field, sph_gridded *gridded) {
  sph_retain(&gridded->references);
  replace_field(model, field,
                (sph_field){.kind = sph_field_kind_of(field),
                            .origin = SPH_GRIDDED,
                            .flags = SAPPHIRE_ISOTROPIC | (gridded->steady ? SAPPHIRE_STEADY : 0) |
                                     (gridded->spectrum ? 0 : SAPPHIRE_INDEPENDENT_OF_P),
                            .gridded = gridded});
}

sapphire_status sapphire_model_set_field(sapphire_model *model, sapphire_field field,
                                         sapphire_field_fn function, void *user, unsigned flags) {
  SPH_ENTER();
  SPH_TRY(check_field(model, field));
  sph_field replacement;
  SPH_TRY(sph_field_from_function(sph_field_kind_of(field), function, user, flags, &replacement));
  replace_field(model, field, replacement);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_model_set_directional_field(sapphire_model *model, sapphire_field field,
                                                     sapphire_directional_fn function, void *user,
                                                     unsigned flags) {
  SPH_ENTER();
  SPH_TRY(check_field(model, field));
  const sph_field_kind *const kind = sph_field_kind_of(field);
  SPH_REQUIRE(kind->components == 0,
              "%s has no direction of motion; give it with sapphire_model_set_field", kind->name);
  sph_field replacement;
  SPH_TRY(sph_field_from_directional(kind, function, user, flags, &replacement));
  replace_field(model, field, replacement);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_model_set_constant(sapphire_model *model, sapphire_field field,
                                            const double *values) {
  SPH_ENTER();
  SPH_TRY(check_field(model, field));
  SPH_REQUIRE_POINTER(values);
  sph_field replacement;
  SPH_TRY(sph_field_from_constant(sph_field_kind_of(field), values, &replacement));
  replace_field(model, field, replacement);
  return SAPPHIRE_OK;
}

static sapphire_status pin(sapphire_model *model, sapphire_axis axis, bool pinned,
                           double position) {
  SPH_REQUIRE_HANDLE(model);
  int a = 0;
  SPH_TRY(sph_axis_slot(axis, &a));
  SPH_REQUIRE(isfinite(position) && (a != SPH_P || position > 0),
              "position = %g must be finite, and positive along p", position);
  model->injection_is_pinned[a] = pinned;
  model->injection_point[a] = position;
  model->revision++;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_model_pin_injection(sapphire_model *model, sapphire_axis axis,
                                             double position) {
  SPH_ENTER();
  return pin(model, axis, true, position);
}

sapphire_status sapphire_model_unpin_injection(sapphire_model *model, sapphire_axis axis) {
  SPH_ENTER();
  return pin(model, axis, false, 1);
}

sapphire_status sapphire_model_set_term(sapphire_model *model, sapphire_term term, bool on) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE((unsigned)term < SPH_TERMS, "term = %d is not a sapphire_term", (int)term);
  model->terms[term] = on;
  model->revision++;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_model_set_units(sapphire_model *model, const sapphire_units *units) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE_HANDLE(units);
  SPH_REQUIRE(isfinite(sph_radiation_constant(units)),
              "radiation reaction overflows in these units; choose reference values nearer to the "
              "particle's");
  model->radiation_constant = sph_radiation_constant(units);
  model->revision++;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_model_set_scattering_weights(sapphire_model *model, int count,
                                                      const double *weights) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE(count == 0 || count >= 2, "count = %d must be at least 2, or 0 for the default",
              count);
  if (count > 0) {
    SPH_REQUIRE_POINTER(weights);
    SPH_REQUIRE(weights[0] == 0,
                "weights[0] = %g must be 0, since scattering keeps the particles; give their loss "
                "as SAPPHIRE_FIELD_ESCAPE",
                weights[0]);
  }
  for (int l = 0; l < count; l++)
    SPH_REQUIRE(isfinite(weights[l]) && weights[l] >= 0,
                "weights[%d] = %g must be finite and not negative", l, weights[l]);
  double *copy = NULL;
  SPH_TRY(SPH_ALLOCATE(copy, count));
  for (int l = 0; l < count; l++)
    copy[l] = weights[l];
  sph_free(model->weights);
  model->weights = copy;
  model->weight_count = count;
  model->revision++;
  return SAPPHIRE_OK;
}
