#include "reference/flow.h"

#include "support/testing.h"

#include <float.h>

/* The conservative form takes U's limit from inside the cell, and the strong form its value. */
static void velocity_at_end(const scheme *s, site face, int axis, double u[MOST_MODES]) {
  const given_axis *const along = &s->given.axes[axis];
  const double inset =
      64 * DBL_EPSILON * fmax(fabs(along->edges[0]), fabs(along->edges[along->cells]));
  double where[AXES];
  locate(s, face, where);
  if (s->conserves)
    where[axis] += face.point[axis] == FACE ? inset : -inset;
  call_field(s->given.fields[SAPPHIRE_FIELD_VELOCITY], s->t, where, u);
}

bool is_pinned(const scheme *s, site face, int axis) {
  const given_axis *const along = &s->given.axes[axis];
  site beyond = face;
  (void)cross_face(s, &beyond, axis);
  return along->pinned && s->given.terms[SAPPHIRE_TERM_SOURCE] &&
         (position(s, face, axis) == along->pin || position(s, beyond, axis) == along->pin);
}

bool pins_inner_face(const scheme *s, int axis) {
  for (int cell = 0; cell < s->given.axes[axis].cells; cell++) {
    site face = moved((site){0}, axis, FACE);
    face.cell[axis] = cell;
    if (is_pinned(s, face, axis) && cross_face(s, &face, axis))
      return true;
  }
  return false;
}

static bool pins_one_plane(const scheme *s) {
  return pins_inner_face(s, 0) + pins_inner_face(s, 1) + pins_inner_face(s, 2) == 1;
}

/* A jump of more than 1e-9 c is a shock, unless it only shears the two ends of a periodic axis. An
 * inner face on which particles are injected counts as a shock of no strength, unless the injection
 * lies on an edge or a corner. */
face_flow flow_on_face(const scheme *s, site face, int axis) {
  const int side = face.point[axis] - FACE;
  site beyond = face;
  const bool inner = cross_face(s, &beyond, axis);
  const bool seam = beyond.cell[axis] != face.cell[axis] + 2 * side - 1;
  double own[MOST_MODES], other[MOST_MODES];
  velocity_at_end(s, face, axis, own);
  velocity_at_end(s, beyond, axis, other);
  const double *const below = side ? own : other, *const above = side ? other : own;
  face_flow flow = {.crossing = (own[axis] + other[axis]) / 2};
  bool shock = false;
  for (int b = 0; b < 3; b++) {
    const bool jumps = fabs(own[b] - other[b]) > 1e-9;
    flow.own[b] = jumps ? own[b] : (own[b] + other[b]) / 2;
    shock |= s->conserves && jumps && (b == axis || !seam);
  }
  const double *const ahead = flow.crossing >= 0 ? below : above;
  if (shock || (s->conserves && inner && is_pinned(s, face, axis) && pins_one_plane(s)))
    flow.position = ahead == own ? AHEAD : BEHIND;
  if (!shock)
    return flow;
  flow.crossing = ahead[axis];
  for (int b = 0; b < 3; b++)
    flow.rise[b] = above[b] - below[b];
  memcpy(flow.own, own, sizeof flow.own);
  return flow;
}

/* Through the shock a = U_n dU/dn, with the mean of U_n. */
bool plasma_in_shock(const scheme *s, site face, int axis, plasma *result) {
  const face_flow flow = flow_on_face(s, face, axis);
  *result = (plasma){0};
  for (int b = 0; b < 3; b++) {
    result->G[axis][b] = flow.rise[b];
    if (!s->given.fields[SAPPHIRE_FIELD_ACCELERATION].function)
      result->a[b] = (flow.crossing + flow.own[axis]) / 2 * flow.rise[b];
  }
  return flow.position == BEHIND && !s->given.fields[SAPPHIRE_FIELD_VELOCITY_GRADIENT].function;
}

profile flow_along(const scheme *s, site node, int axis, int component) {
  profile u;
  for (int side = 0; side < 2; side++)
    u.end[side] = flow_on_face(s, moved(node, axis, FACE + side), axis).own[component];
  for (int r = 0; r < s->rule.count; r++) {
    double values[MOST_MODES];
    field_at(s, SAPPHIRE_FIELD_VELOCITY, moved(node, axis, r), values);
    u.node[r] = values[component];
  }
  return u;
}

static void derive_gradient(const scheme *s, site at, plasma *result) {
  for (int a = 0; a < 3 && s->given.axes[a].cells; a++)
    for (int b = 0; b < 3; b++) {
      const profile u = flow_along(s, at, a, b);
      result->G[a][b] = weak_derivative(&s->rule, u.node, u.end, at.point[a]) / width(s, at, a);
    }
}

/* dU/dt is a central difference of fourth order. */
static void derive_acceleration(const scheme *s, site at, plasma *result) {
  const double step = 1e-3, weights[] = {1, -8, 0, 8, -1};
  double where[AXES];
  locate(s, at, where);
  for (int i = 0; i < COUNT(weights); i++) {
    double u[MOST_MODES];
    call_field(s->given.fields[SAPPHIRE_FIELD_VELOCITY], s->t + (i - 2) * step, where, u);
    for (int b = 0; b < 3; b++)
      result->a[b] += weights[i] * u[b] / (12 * step);
  }
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++)
      result->a[b] += result->U[a] * result->G[a][b];
}

static void read_field(const scheme *s, sapphire_field field, site at, void *values, size_t bytes) {
  double all[MOST_MODES];
  field_at(s, field, at, all);
  memcpy(values, all, bytes);
}

plasma plasma_at(const scheme *s, site at) {
  plasma result;
  read_field(s, SAPPHIRE_FIELD_VELOCITY, at, result.U, sizeof result.U);
  read_field(s, SAPPHIRE_FIELD_MAGNETIC, at, result.B, sizeof result.B);
  read_field(s, SAPPHIRE_FIELD_VELOCITY_GRADIENT, at, result.G, sizeof result.G);
  read_field(s, SAPPHIRE_FIELD_ACCELERATION, at, result.a, sizeof result.a);
  if (!s->given.fields[SAPPHIRE_FIELD_VELOCITY_GRADIENT].function)
    derive_gradient(s, at, &result);
  if (!s->given.fields[SAPPHIRE_FIELD_ACCELERATION].function)
    derive_acceleration(s, at, &result);
  return result;
}
