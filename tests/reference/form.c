/* Each term is collocated at the Gauss points and projected onto the harmonics. */
#include "reference/form.h"

#include "reference/flow.h"
#include "reference/injection.h"
#include "reference/momentum.h"
#include "reference/reactions.h"
#include "reference/space.h"
#include "support/testing.h"

void survey(scheme *s) {
  site node = {0};
  do {
    double U[MOST_MODES], B[MOST_MODES];
    field_at(s, SAPPHIRE_FIELD_VELOCITY, node, U);
    field_at(s, SAPPHIRE_FIELD_MAGNETIC, node, B);
    s->has_fast_flow |= sqrt(dot(U, U)) > 0.1;
    for (int a = 0; a < 3; a++) {
      s->has_field[a] |= s->given.terms[SAPPHIRE_TERM_ROTATION] && B[a] != 0;
      s->has_flow[a] |= U[a] != 0;
      if (s->given.axes[a].cells)
        s->has_shock[a] |= flow_on_face(s, moved(node, a, FACE), a).position != NO_SHOCK;
      if (s->given.axes[a].cells && !s->has_thick_cell)
        s->has_thick_cell = thinness_of(s, node, a).theta < 1;
    }
  } while (next_node(s, &node));
}

static void find_explicit_part(const scheme *s, const plasma *at, site node, double *rate) {
  const bool *const terms = s->given.terms;
  if (terms[SAPPHIRE_TERM_SOURCE]) {
    scaled_field_at(s, SAPPHIRE_FIELD_SOURCE, node, rate);
    add_injection(s, node, rate);
  }
  for (int a = 0; a < 3 && s->given.axes[a].cells && terms[SAPPHIRE_TERM_ADVECTION]; a++)
    add_advection(s, node, a, rate);
  if (s->given.axes[MOMENTUM_AXIS].cells == 0)
    return;
  if (terms[SAPPHIRE_TERM_MOMENTUM]) {
    add_force(s, inertial_force, at, node, rate);
    for (int a = 0; a < 3 && s->given.axes[a].cells; a++)
      add_shocks(s, node, a, rate);
  }
  if (terms[SAPPHIRE_TERM_RADIATION])
    add_force(s, radiation_force, at, node, rate);
  add_gain(s, node, rate);
}

static void find_implicit_part(const scheme *s, const plasma *at, site node, double *rate) {
  unknown(s, node, rate);
  for (int mode = 0; mode < s->sphere.modes; mode++)
    rate[mode] *= -decay_rate(s, node, mode);
  if (s->given.terms[SAPPHIRE_TERM_ROTATION])
    add_turning(s, lorentz_force, at, node, rate);
}

/* Divides each part by 1 + U.v. */
static void correct_time(const scheme *s, const plasma *at, site node, rates *r) {
  const double p = position(s, node, MOMENTUM_AXIS);
  double factor[MOST_DIRECTIONS];
  for (int d = 0; d < s->sphere.directions; d++)
    factor[d] = 1 + p / energy_of(&s->given, p) * dot(at->U, s->sphere.n[d]);
  waves w;
  sphere_waves(&s->sphere, factor, &w);
  rates divided = {0};
  for (int part = 0; part < COUNT(r->part); part++)
    for (int k = 0; k < s->sphere.modes; k++)
      for (int i = 0; i < s->sphere.modes; i++)
        for (int j = 0; j < s->sphere.modes; j++)
          divided.part[part][i] += w.vector[k][i] / w.speed[k] * w.vector[k][j] * r->part[part][j];
  *r = divided;
}

rates reference_rates(const scheme *s, site node) {
  const plasma at = plasma_at(s, node);
  rates r = {0};
  find_explicit_part(s, &at, node, r.part[SAPPHIRE_PART_EXPLICIT]);
  find_implicit_part(s, &at, node, r.part[SAPPHIRE_PART_IMPLICIT]);
  for (int mode = 0; mode < s->sphere.modes; mode++)
    r.part[SAPPHIRE_PART_WHOLE][mode] =
        r.part[SAPPHIRE_PART_EXPLICIT][mode] + r.part[SAPPHIRE_PART_IMPLICIT][mode];
  if (s->given.terms[SAPPHIRE_TERM_TIME_CORRECTION])
    correct_time(s, &at, node, &r);
  return r;
}
