/* Projects users' functions of direction onto the harmonics. */
#include "model/directional.h"

#include "base/numeric.h"
#include "expansion/modes.h"

sapphire_status sph_directional_rule(int modes, sph_sphere_rule *rule) {
  const int extra_rings = 8;
  return sph_sphere_rule_create(sph_mode_of(modes - 1).l, extra_rings, rule);
}

static int look_along(const double direction[3], double *value, void *user) {
  sph_directional_call *const call = user;
  call->code =
      call->function(call->t, call->position, call->position[3], direction, value, call->user);
  call->value = *value;
  return call->code;
}

bool sph_directional_project(const sph_sphere_rule *rule, sph_directional_call *call,
                             double *coefficients) {
  return sph_sphere_project(rule, look_along, call, coefficients) == SAPPHIRE_OK;
}

void sph_drop_round_off(int modes, double *coefficients) {
  double largest = 0;
  for (int mode = 0; mode < modes; mode++)
    largest = sph_max(largest, fabs(coefficients[mode]));
  for (int mode = 0; mode < modes; mode++)
    coefficients[mode] = fabs(coefficients[mode]) > 1e-13 * largest ? coefficients[mode] : 0;
}
