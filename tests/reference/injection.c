#include "reference/injection.h"

#include "reference/flow.h"
#include "support/testing.h"

/* A face's delta function falls to the cell behind a shock, and else to both cells alike. */
static double share_of_face(const scheme *s, site face, int axis) {
  static const double shares[] = {[NO_SHOCK] = 0.5, [AHEAD] = 0, [BEHIND] = 1};
  site beyond = face;
  if (!cross_face(s, &beyond, axis))
    return 1;
  return shares[axis == MOMENTUM_AXIS ? NO_SHOCK : flow_on_face(s, face, axis).position];
}

/* The projection of the delta function on the node's polynomial, per unit of the position. */
static double delta_at(const scheme *s, site node, int axis) {
  const given_axis *const along = &s->given.axes[axis];
  const double lower = along->edges[node.cell[axis]], upper = along->edges[node.cell[axis] + 1];
  const int q = node.point[axis];
  double delta = 0;
  if (lower < along->pin && along->pin < upper) {
    const double dx = width(s, node, axis);
    const double offset = along->logarithmic ? log(along->pin / lower) : along->pin - lower;
    delta = lagrange(&s->rule, q, offset / dx) / (s->rule.weight[q] * dx);
  }
  for (int side = 0; side < 2; side++) {
    const site face = moved(node, axis, FACE + side);
    site beyond = face;
    (void)cross_face(s, &beyond, axis);
    if (position(s, face, axis) == along->pin || position(s, beyond, axis) == along->pin)
      delta += share_of_face(s, face, axis) * lift(s, node, axis, side);
  }
  return delta / jacobian(s, node, axis);
}

/* The particles spread over 4 pi p^2, and f_000 is sqrt(4 pi) times f. */
void add_injection(const scheme *s, site node, double *rate) {
  double where[AXES], particles[MOST_MODES], factor = 1 / sqrt(4 * M_PI);
  locate(s, node, where);
  if (s->given.axes[MOMENTUM_AXIS].cells)
    factor *= pow(where[MOMENTUM_AXIS], s->given.scaling - 2);
  for (int a = 0; a < AXES; a++)
    if (s->given.axes[a].pinned) {
      where[a] = s->given.axes[a].pin;
      factor *= delta_at(s, node, a);
    }
  call_field(s->given.fields[SAPPHIRE_FIELD_INJECTION], s->t, where, particles);
  rate[0] += factor * particles[0];
}
