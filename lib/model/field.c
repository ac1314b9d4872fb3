/* The kinds of field, the ways to give one, and the messages for bad values. */
#include "model/field.h"

#include <stdio.h>

const sph_field_kind *sph_field_kind_of(sapphire_field field) {
  static const sph_field_kind kinds[] = {
      [SAPPHIRE_FIELD_VELOCITY] = {"the velocity U", 3, false, SPH_BELOW_LIGHT_SPEED},
      [SAPPHIRE_FIELD_MAGNETIC] = {"the magnetic field B", 3, false, SPH_ANY_VALUE},
      [SAPPHIRE_FIELD_SCATTERING] = {"the scattering rate nu", 1, true, SPH_NOT_NEGATIVE},
      [SAPPHIRE_FIELD_SOURCE] = {"the source", 0, true, SPH_ANY_VALUE},
      [SAPPHIRE_FIELD_INFLOW] = {"the inflow", 0, true, SPH_ANY_VALUE},
      [SAPPHIRE_FIELD_VELOCITY_GRADIENT] = {"the velocity gradient", 9, false, SPH_ANY_VALUE},
      [SAPPHIRE_FIELD_ACCELERATION] = {"the acceleration", 3, false, SPH_ANY_VALUE},
      [SAPPHIRE_FIELD_MOMENTUM_GAIN] = {"the momentum gain", 1, true, SPH_ANY_VALUE},
      [SAPPHIRE_FIELD_ESCAPE] = {"the escape rate", 1, true, SPH_NOT_NEGATIVE},
      [SAPPHIRE_FIELD_INJECTION] = {"the injection", 1, true, SPH_NOT_NEGATIVE}};
  return &kinds[field];
}

const sph_field_kind *sph_distribution_kind(void) {
  static const sph_field_kind kind = {"the distribution", 0, true, SPH_ANY_VALUE};
  return &kind;
}

bool sph_field_is_valid(const sph_field *field) {
  const sph_origin origin = field->origin;
  if (!field->kind || !field->function == (origin == SPH_FUNCTION) ||
      !field->directional == (origin == SPH_DIRECTIONAL) ||
      !field->gridded == (origin == SPH_GRIDDED))
    return false;
  if (origin == SPH_CONSTANT)
    return sph_values_are_good(field->kind, sph_field_width(field, 1), field->constant);
  if (origin == SPH_GRIDDED)
    return sph_gridded_is_valid(field->gridded) &&
           field->gridded->components == sph_field_width(field, 1);
  return origin != SPH_DIRECTIONAL || field->kind->components == 0;
}

sapphire_status sph_refuse_values(const sph_field_kind *kind, int width, const double *values,
                                  const char *where) {
  for (int i = 0; i < width; i++)
    if (!isfinite(values[i]))
      return SPH_FAIL(SAPPHIRE_ERROR_FIELD, "%s has values[%d] = %s%s; it must be finite",
                      kind->name, i, isnan(values[i]) ? "NaN" : "infinity", where);
  if (kind->range == SPH_BELOW_LIGHT_SPEED)
    return SPH_FAIL(SAPPHIRE_ERROR_FIELD,
                    "%s has |U| = %g%s; it must be below 1, in units of the speed of light",
                    kind->name, sph_norm3(values), where);
  return SPH_FAIL(SAPPHIRE_ERROR_FIELD, "%s is %g%s; it must not be negative", kind->name,
                  values[0], where);
}

sapphire_status sph_check_flags(const char *name, bool needs_form, unsigned flags) {
  SPH_REQUIRE(flags < 2 * SAPPHIRE_COEFFICIENTS, "flags = %u is not a combination of sapphire_flag",
              flags);
  const unsigned form = flags & (SAPPHIRE_ISOTROPIC | SAPPHIRE_COEFFICIENTS);
  SPH_REQUIRE(needs_form || !form,
              "%s is not SAPPHIRE_ISOTROPIC or SAPPHIRE_COEFFICIENTS; leave those flags out", name);
  SPH_REQUIRE(!needs_form || form == SAPPHIRE_ISOTROPIC || form == SAPPHIRE_COEFFICIENTS,
              "the flags of %s must say what its callback writes; give either SAPPHIRE_ISOTROPIC "
              "for f itself or SAPPHIRE_COEFFICIENTS for the f_lms",
              name);
  return SAPPHIRE_OK;
}

sapphire_status sph_field_from_function(const sph_field_kind *kind, sapphire_field_fn function,
                                        void *user, unsigned flags, sph_field *field) {
  if (function)
    SPH_TRY(sph_check_flags(kind->name, kind->components == 0, flags));
  *field = (sph_field){.kind = kind,
                       .origin = function ? SPH_FUNCTION : SPH_ABSENT,
                       .flags = flags,
                       .function = function,
                       .user = user};
  return SAPPHIRE_OK;
}

sapphire_status sph_field_from_directional(const sph_field_kind *kind,
                                           sapphire_directional_fn function, void *user,
                                           unsigned flags, sph_field *field) {
  SPH_TRY(sph_check_flags("a function of direction", false, flags));
  SPH_TRY(sph_field_from_function(kind, NULL, user, flags, field));
  field->origin = function ? SPH_DIRECTIONAL : SPH_ABSENT;
  field->directional = function;
  return SAPPHIRE_OK;
}

sapphire_status sph_field_from_constant(const sph_field_kind *kind, const double *values,
                                        sph_field *field) {
  *field = (sph_field){.kind = kind,
                       .origin = SPH_CONSTANT,
                       .flags = SAPPHIRE_STEADY | SAPPHIRE_INDEPENDENT_OF_P | SAPPHIRE_THREAD_SAFE |
                                SAPPHIRE_ISOTROPIC};
  const int width = sph_field_width(field, 1);
  if (!sph_values_are_good(kind, width, values))
    return sph_refuse_values(kind, width, values, "");
  memcpy(field->constant, values, (size_t)width * sizeof *values);
  return SAPPHIRE_OK;
}

sapphire_status sph_field_refuse_call(const sph_field *field, const sph_event *at, int code,
                                      int width, const double *values) {
  char where[160];
  const int length = snprintf(where, sizeof where, " at t = %g, x = (%g, %g, %g)", at->t,
                              at->position[0], at->position[1], at->position[2]);
  if (sph_field_has_momentum(field))
    (void)snprintf(where + length, sizeof where - (size_t)length, ", p = %g", at->position[3]);
  if (code != 0)
    return SPH_FAIL(SAPPHIRE_ERROR_CALLBACK, "the callback for %s returned %d%s; 0 means success",
                    field->kind->name, code, where);
  return sph_refuse_values(field->kind, width, values, where);
}

sapphire_status sph_field_interpolate(const sph_field *field, const sph_event *at, double *values) {
  sph_stencil stencils[3];
  for (int a = 0; a < 3; a++)
    stencils[a] = sph_gridded_stencil(field->gridded, a, at->position[a]);
  sph_gridded_interpolate(
      field->gridded, (const sph_stencil *[]){stencils, stencils + 1, stencils + 2}, at->t, values);
  double factor = 1;
  SPH_TRY(sph_gridded_factor(field->gridded, field->kind->name, at->position[3], &factor));
  values[0] *= factor;
  return SAPPHIRE_OK;
}

sapphire_status sph_field_project(const sph_field *field, const sph_event *at, int modes,
                                  double *values) {
  __attribute__((cleanup(sph_sphere_rule_free))) sph_sphere_rule own = {0};
  if (!field->rule)
    SPH_TRY(sph_directional_rule(modes, &own));
  sph_directional_call call = {
      .function = field->directional, .user = field->user, .t = at->t, .position = at->position};
  if (!sph_directional_project(field->rule ? field->rule : &own, &call, values))
    return sph_field_refuse_call(field, at, call.code, 1, &call.value);
  if (!sph_values_are_good(field->kind, modes, values))
    return sph_field_refuse_call(field, at, 0, modes, values);
  sph_drop_round_off(modes, values);
  return SAPPHIRE_OK;
}
