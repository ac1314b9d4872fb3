#include "model/model.h"

#include <math.h>

sapphire_status sapphire_model_create(sapphire_model **model) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(model);
  SPH_TRY(SPH_ALLOCATE(*model, 1));
  (*model)->mass = 1;
  (*model)->charge = 1;
  for (int term = 0; term < SPH_TERMS; term++)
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

sapphire_status sapphire_model_set_term(sapphire_model *model, sapphire_term term, bool on) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(model);
  SPH_REQUIRE((unsigned)term < SPH_TERMS, "term = %d is not a sapphire_term", (int)term);
  model->terms[term] = on;
  model->revision++;
  return SAPPHIRE_OK;
}
