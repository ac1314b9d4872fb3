/* Polynomials through the Gauss points of each cell. */
#include "reference/scheme.h"

#include "support/testing.h"

scheme *scheme_create(const given_problem *given, given_field f, double t) {
  scheme *const s = calloc(1, sizeof *s);
  ck_assert_ptr_nonnull(s);
  s->given = *given;
  s->f = f;
  s->t = t;
  s->conserves = given->form == SAPPHIRE_FORM_CONSERVATIVE ||
                 (given->form == SAPPHIRE_FORM_AUTO && given->space_flux != SAPPHIRE_FLUX_UPWIND);
  s->rule = gauss_rule_of(given->degree + 1);
  sphere_init(given->lmax, &s->sphere);
  double function[MOST_DIRECTIONS];
  waves w[2];
  for (int power = 1; power <= 2; power++) {
    for (int d = 0; d < s->sphere.directions; d++)
      function[d] = pow(s->sphere.n[d][0], power);
    sphere_waves(&s->sphere, function, &w[power - 1]);
  }
  s->greatest_cosine = w[0].speed[s->sphere.modes - 1];
  s->least_square_cosine = w[1].speed[0];
  return s;
}

bool next_node(const scheme *s, site *at) {
  for (int a = 0; a < AXES; a++) {
    if (s->given.axes[a].cells == 0)
      continue;
    if (++at->point[a] < s->rule.count)
      return true;
    at->point[a] = 0;
    if (++at->cell[a] < s->given.axes[a].cells)
      return true;
    at->cell[a] = 0;
  }
  return false;
}

site first_node(site at) {
  memset(at.point, 0, MOMENTUM_AXIS * sizeof *at.point);
  return at;
}

bool next_node_in_cell(const scheme *s, site *at) {
  for (int a = 0; a < 3 && s->given.axes[a].cells; a++) {
    if (++at->point[a] < s->rule.count)
      return true;
    at->point[a] = 0;
  }
  return false;
}

bool cross_face(const scheme *s, site *face, int axis) {
  const given_axis *const along = &s->given.axes[axis];
  const int side = face->point[axis] - FACE;
  const int next = face->cell[axis] + (side ? 1 : -1);
  if ((next < 0 || next == along->cells) && along->boundary[side] != SAPPHIRE_BOUNDARY_PERIODIC)
    return false;
  face->cell[axis] = (next + along->cells) % along->cells;
  face->point[axis] = FACE + 1 - side;
  return true;
}

static double fraction(const scheme *s, site at, int axis) {
  return at.point[axis] >= FACE ? at.point[axis] - FACE : s->rule.node[at.point[axis]];
}

double position(const scheme *s, site at, int axis) {
  const given_axis *const along = &s->given.axes[axis];
  if (along->cells == 0)
    return axis == MOMENTUM_AXIS ? s->given.mass * sqrt(pow(s->given.lorentz_factor, 2) - 1) : 0;
  if (at.point[axis] >= FACE)
    return along->edges[at.cell[axis] + at.point[axis] - FACE];
  const double lower = along->edges[at.cell[axis]];
  const double offset = fraction(s, at, axis) * width(s, at, axis);
  return along->logarithmic ? lower * exp(offset) : lower + offset;
}

double width(const scheme *s, site at, int axis) {
  const double *const ends = s->given.axes[axis].edges + at.cell[axis];
  return s->given.axes[axis].logarithmic ? log(ends[1] / ends[0]) : ends[1] - ends[0];
}

double jacobian(const scheme *s, site at, int axis) {
  return s->given.axes[axis].logarithmic ? position(s, at, axis) : 1;
}

double speed_at(const scheme *s, site at) {
  const double p = position(s, at, MOMENTUM_AXIS);
  return p / energy_of(&s->given, p);
}

double shell(const scheme *s, site at) {
  return pow(position(s, at, MOMENTUM_AXIS), 2 - s->given.scaling) * jacobian(s, at, MOMENTUM_AXIS);
}

void scale(const scheme *s, double factor, double *values) {
  for (int mode = 0; mode < s->sphere.modes; mode++)
    values[mode] *= factor;
}

void add_scaled(const scheme *s, double factor, const double *values, double *sum) {
  for (int mode = 0; mode < s->sphere.modes; mode++)
    sum[mode] += factor * values[mode];
}

void call_field(given_field field, double t, const double where[AXES], double values[MOST_MODES]) {
  memset(values, 0, MOST_MODES * sizeof *values);
  if (field.function && field.function(t, where, where[MOMENTUM_AXIS], values, field.user))
    ck_abort_msg("a field failed");
}

void locate(const scheme *s, site at, double where[AXES]) {
  for (int a = 0; a < AXES; a++)
    where[a] = position(s, at, a);
}

/* The field times p^sigma. */
static void call(const scheme *s, given_field field, site at, double sigma,
                 double values[MOST_MODES]) {
  double where[AXES];
  locate(s, at, where);
  call_field(field, s->t, where, values);
  scale(s, pow(where[MOMENTUM_AXIS], sigma), values);
}

void field_at(const scheme *s, sapphire_field field, site at, double values[MOST_MODES]) {
  call(s, s->given.fields[field], at, 0, values);
}

void scaled_field_at(const scheme *s, sapphire_field field, site at, double values[MOST_MODES]) {
  call(s, s->given.fields[field], at, s->given.scaling, values);
}

void unknown(const scheme *s, site at, double values[MOST_MODES]) {
  call(s, s->f, at, s->given.scaling, values);
}

void sum_line(const scheme *s, quantity *of, site at, int axis, const double *weights,
              double sum[MOST_MODES]) {
  memset(sum, 0, MOST_MODES * sizeof *sum);
  for (int r = 0; r < s->rule.count; r++) {
    double values[MOST_MODES] = {0};
    of(s, moved(at, axis, r), values);
    for (int i = 0; i < MOST_MODES; i++)
      sum[i] += weights[r] * values[i];
  }
}

void trace(const scheme *s, quantity *of, site face, int axis, double values[MOST_MODES]) {
  double weights[MOST_POINTS];
  for (int r = 0; r < s->rule.count; r++)
    weights[r] = lagrange(&s->rule, r, fraction(s, face, axis));
  sum_line(s, of, face, axis, weights, values);
}

void slope(const scheme *s, quantity *of, site node, int axis, double values[MOST_MODES]) {
  double weights[MOST_POINTS];
  for (int r = 0; r < s->rule.count; r++)
    weights[r] = lagrange_slope(&s->rule, r, fraction(s, node, axis)) / width(s, node, axis);
  sum_line(s, of, node, axis, weights, values);
}

double lift(const scheme *s, site node, int axis, int side) {
  const int q = node.point[axis];
  return lagrange(&s->rule, q, side) / (s->rule.weight[q] * width(s, node, axis));
}

void split_slope(const scheme *s, const profile *c, site node, int axis,
                 double values[MOST_MODES]) {
  double weights[MOST_POINTS];
  for (int r = 0; r < s->rule.count; r++)
    weights[r] = split_derivative(&s->rule, c, r, node.point[axis]) / width(s, node, axis);
  sum_line(s, unknown, node, axis, weights, values);
}

void weak_slope(const scheme *s, quantity *inside, const double *const faces[2], site node,
                int axis, double values[MOST_MODES]) {
  double weights[MOST_POINTS];
  for (int r = 0; r < s->rule.count; r++) {
    profile unit = {0};
    unit.node[r] = 1;
    weights[r] =
        weak_derivative(&s->rule, unit.node, unit.end, node.point[axis]) / width(s, node, axis);
  }
  sum_line(s, inside, node, axis, weights, values);
  for (int side = 0; side < 2; side++)
    add_scaled(s, (2 * side - 1) * lift(s, node, axis, side), faces[side], values);
}
