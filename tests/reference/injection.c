#include "reference/injection.h"

#include "reference/flow.h"
#include "support/testing.h"

/* The sign of the change of momentum on a face along p, by the gain and the cell's compression, or
 * else by radiation. */
static double way_along_p(const scheme *s, site face) {
  double gain[MOST_MODES];
  field_at(s, SAPPHIRE_FIELD_MOMENTUM_GAIN, face, gain);
  for (int a = 0; a < 3 && s->given.axes[a].cells && s->given.terms[SAPPHIRE_TERM_MOMENTUM]; a++)
    gain[0] -= position(s, face, MOMENTUM_AXIS) / (3 * width(s, face, a)) *
               (flow_on_face(s, moved(face, a, FACE + 1), a).crossing -
                flow_on_face(s, moved(face, a, FACE), a).crossing);
  return gain[0] != 0 ? copysign(1, gain[0]) : -(double)s->given.terms[SAPPHIRE_TERM_RADIATION];
}

/* A face's delta function falls to the cell into which the particles move, where that is known. */
static double share_of_face(const scheme *s, site face, int axis) {
  static const double shares[] = {[NO_SHOCK] = 0.5, [AHEAD] = 0, [BEHIND] = 1};
  site beyond = face;
  if (!cross_face(s, &beyond, axis))
    return 1;
  if (axis == MOMENTUM_AXIS)
    return (1 + (face.point[axis] == FACE ? 1 : -1) * way_along_p(s, face)) / 2;
  for (int a = 0; a < axis; a++) /* on an edge or a corner only the first axis with shocks counts */
    if (pins_inner_face(s, a) && s->has_shock[a])
      return shares[NO_SHOCK];
  return shares[flow_on_face(s, face, axis).position];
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
    if (is_pinned(s, face, axis))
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
