/* Polynomials through the Gauss points of each cell, and the flow's derivatives on them. */
#include "reference/scheme.h"

#include "support/testing.h"

scheme *scheme_create(const given_problem *given, given_field f, double t) {
  scheme *const s = malloc(sizeof *s);
  ck_assert_ptr_nonnull(s);
  s->given = *given;
  s->f = f;
  s->t = t;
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

static double fraction(const scheme *s, site at, int axis) {
  return at.point[axis] >= FACE ? at.point[axis] - FACE : s->rule.node[at.point[axis]];
}

double position(const scheme *s, site at, int axis) {
  const given_axis *const along = &s->given.axes[axis];
  if (along->cells == 0)
    return axis == MOMENTUM_AXIS ? s->given.mass * sqrt(pow(s->given.lorentz_factor, 2) - 1) : 0;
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

/* The field times p^sigma. */
static void call(const scheme *s, given_field field, double t, site at, double sigma,
                 double values[MOST_MODES]) {
  const double x[3] = {position(s, at, 0), position(s, at, 1), position(s, at, 2)};
  const double p = position(s, at, MOMENTUM_AXIS), scale = pow(p, sigma);
  memset(values, 0, MOST_MODES * sizeof *values);
  if (field.function && field.function(t, x, p, values, field.user))
    ck_abort_msg("a field failed");
  for (int i = 0; i < s->sphere.modes; i++)
    values[i] *= scale;
}

void field_at(const scheme *s, sapphire_field field, site at, double values[MOST_MODES]) {
  call(s, s->given.fields[field], s->t, at, 0, values);
}

void scaled_field_at(const scheme *s, sapphire_field field, site at, double values[MOST_MODES]) {
  call(s, s->given.fields[field], s->t, at, s->given.scaling, values);
}

void unknown(const scheme *s, site at, double values[MOST_MODES]) {
  call(s, s->f, s->t, at, s->given.scaling, values);
}

static void sum_line(const scheme *s, quantity *of, site at, int axis, const double *weights,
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

void weak_slope(const scheme *s, quantity *inside, const double *const faces[2], site node,
                int axis, double values[MOST_MODES]) {
  const gauss_rule *const rule = &s->rule;
  const int q = node.point[axis];
  double weights[MOST_POINTS];
  for (int r = 0; r < rule->count; r++)
    weights[r] = -rule->weight[r] * lagrange_slope(rule, q, rule->node[r]) /
                 (rule->weight[q] * width(s, node, axis));
  sum_line(s, inside, node, axis, weights, values);
  const double lower = lift(s, node, axis, 0), upper = lift(s, node, axis, 1);
  for (int i = 0; i < MOST_MODES; i++)
    values[i] += upper * faces[1][i] - lower * faces[0][i];
}

static void velocity(const scheme *s, site at, double values[MOST_MODES]) {
  field_at(s, SAPPHIRE_FIELD_VELOCITY, at, values);
}

static void derive_gradient(const scheme *s, site at, plasma *result) {
  for (int a = 0; a < 3 && s->given.axes[a].cells; a++) {
    double lower[MOST_MODES], upper[MOST_MODES], slopes[MOST_MODES];
    velocity(s, moved(at, a, FACE), lower);
    velocity(s, moved(at, a, FACE + 1), upper);
    weak_slope(s, velocity, (const double *[]){lower, upper}, at, a, slopes);
    memcpy(result->G[a], slopes, sizeof result->G[a]);
  }
}

/* dU/dt is a central difference of fourth order. */
static void derive_acceleration(const scheme *s, site at, plasma *result) {
  const double step = 1e-3, weights[] = {1, -8, 0, 8, -1};
  for (int i = 0; i < COUNT(weights); i++) {
    double u[MOST_MODES];
    call(s, s->given.fields[SAPPHIRE_FIELD_VELOCITY], s->t + (i - 2) * step, at, 0, u);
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
