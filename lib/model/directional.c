/* Distributions given as functions of direction. */
#include "expansion/modes.h"
#include "model/field.h"

sapphire_status sph_field_from_directional(const sph_field_kind *kind,
                                           sapphire_directional_fn function, void *user,
                                           unsigned flags, sph_field *field) {
  SPH_TRY(sph_check_flags("a function of direction", false, flags));
  SPH_TRY(sph_field_from_function(kind, NULL, user, flags, field));
  field->origin = function ? SPH_DIRECTIONAL : SPH_ABSENT;
  field->directional = function;
  return SAPPHIRE_OK;
}

sapphire_status sph_directional_rule(int modes, sph_sphere_rule *rule) {
  const int extra_rings = 8;
  return sph_sphere_rule_create(sph_mode_of(modes - 1).l, extra_rings, rule);
}

typedef struct point {
  const sph_field *field;
  const sph_event *at;
  int code;
  double value;
} point;

static int look_along(const double direction[3], double *value, void *user) {
  point *const here = user;
  const sph_event *const at = here->at;
  here->code = here->field->directional(at->t, at->position, at->position[3], direction, value,
                                        here->field->user);
  here->value = *value;
  return here->code;
}

/* Coefficients that are only round-off would keep idle modes at work. */
static void drop_round_off(int modes, double *values) {
  double largest = 0;
  for (int mode = 0; mode < modes; mode++)
    largest = sph_max(largest, fabs(values[mode]));
  for (int mode = 0; mode < modes; mode++)
    values[mode] = fabs(values[mode]) > 1e-13 * largest ? values[mode] : 0;
}

sapphire_status sph_field_project(const sph_field *field, const sph_event *at, int modes,
                                  double *values) {
  __attribute__((cleanup(sph_sphere_rule_free))) sph_sphere_rule own = {0};
  if (!field->rule)
    SPH_TRY(sph_directional_rule(modes, &own));
  point here = {.field = field, .at = at};
  if (sph_sphere_project(field->rule ? field->rule : &own, look_along, &here, values) !=
      SAPPHIRE_OK)
    return sph_field_refuse_call(field, at, here.code, 1, &here.value);
  if (!sph_values_are_good(field->kind, modes, values))
    return sph_field_refuse_call(field, at, 0, modes, values);
  drop_round_off(modes, values);
  return SAPPHIRE_OK;
}
