/* A force moves particles along p at a speed beta that grows as p, or for radiation as gamma p.
 * With S the shell times that growth, the conservative form writes beta df/dp as (beta / S) S
 * df/dp, and takes the last two factors in the split form. */
#include "reference/momentum.h"

#include "reference/faces.h"
#include "reference/flow.h"
#include "support/testing.h"

#include <complex.h>

/* In the axis's coordinate, by direction. */
static void find_speed(const scheme *s, force_law *law, const plasma *here, site at,
                       double *speed) {
  const double p = position(s, at, MOMENTUM_AXIS), dp = jacobian(s, at, MOMENTUM_AXIS);
  for (int d = 0; d < s->sphere.directions; d++)
    speed[d] = dot(law(here, (particle){&s->given, p, s->sphere.n[d]}).vector, s->sphere.n[d]) / dp;
}

/* S, with 1e-30 times its derivative by the coordinate as the imaginary part. */
static double complex exact_weight(const scheme *s, force_law *law, site at) {
  const double complex p =
      position(s, at, MOMENTUM_AXIS) + 1e-30 * I * jacobian(s, at, MOMENTUM_AXIS);
  const double complex growth = law == radiation_force ? csqrt(pow(s->given.mass, 2) + p * p) : 1;
  return cpow(p, 3 - s->given.scaling) * growth;
}

/* The integral of the polynomial through S' from the lowest momentum to a point. */
static double rise_of_weight(const scheme *s, force_law *law, site to) {
  const int last = to.cell[MOMENTUM_AXIS], point = to.point[MOMENTUM_AXIS];
  const double end = point >= FACE ? point - FACE : s->rule.node[point];
  double sum = 0;
  for (int cell = 0; cell <= last; cell++)
    for (int r = 0; r < s->rule.count; r++) {
      site node = moved(to, MOMENTUM_AXIS, r);
      node.cell[MOMENTUM_AXIS] = cell;
      sum += 1e30 * cimag(exact_weight(s, law, node)) * width(s, node, MOMENTUM_AXIS) *
             (cell < last ? s->rule.weight[r] : lagrange_integral(&s->rule, r, end));
    }
  return sum;
}

/* The scheme's S in a cell has the exact slope at the nodes, and the exact value on the face of the
 * mesh where that is least. So a constant is kept, and particles are too. */
static profile discrete_weight(const scheme *s, force_law *law, site node) {
  site least = {.point[MOMENTUM_AXIS] = FACE};
  for (site face = moved(least, MOMENTUM_AXIS, FACE + 1);
       face.cell[MOMENTUM_AXIS] < s->given.axes[MOMENTUM_AXIS].cells; face.cell[MOMENTUM_AXIS]++)
    if (creal(exact_weight(s, law, face)) < creal(exact_weight(s, law, least)))
      least = face;
  const double first = creal(exact_weight(s, law, least)) - rise_of_weight(s, law, least);
  profile weight;
  for (int r = 0; r < s->rule.count; r++)
    weight.node[r] = first + rise_of_weight(s, law, moved(node, MOMENTUM_AXIS, r));
  for (int side = 0; side < 2; side++)
    weight.end[side] = first + rise_of_weight(s, law, moved(node, MOMENTUM_AXIS, FACE + side));
  return weight;
}

/* The shell of a face, in the measure of the scheme's S. */
static double face_shell(const scheme *s, force_law *law, const profile *weight, site face) {
  return shell(s, face) * weight->end[face.point[MOMENTUM_AXIS] - FACE] /
         creal(exact_weight(s, law, face));
}

/* The rest of a force's term: it turns the particles, it may compress them, and it moves them
 * across the factor p^sigma. */
void add_turning(const scheme *s, force_law *law, const plasma *at, site node, double *rate) {
  const double p = position(s, node, MOMENTUM_AXIS);
  double g[MOST_MODES], change[MOST_DIRECTIONS];
  unknown(s, node, g);
  for (int d = 0; d < s->sphere.directions; d++) {
    const force f = law(at, (particle){&s->given, p, s->sphere.n[d]});
    const double growth = s->given.scaling * dot(f.vector, s->sphere.n[d]) / p - f.divergence;
    double gradient[3];
    sphere_gradient(&s->sphere, g, d, gradient);
    change[d] = growth * sphere_value(&s->sphere, g, d) - dot(f.vector, gradient) / p;
  }
  sphere_add(&s->sphere, change, rate);
}

/* The acceleration's term is no divergence, neither in the equation nor on the mesh. This takes
 * from a node the particles that its values create in the cell, beyond those that they carry in
 * through its faces. */
static void restore_balance(const scheme *s, const plasma *at, const profile *weight, site node,
                            double *rate) {
  const plasma pushing = {.a = {at->a[0], at->a[1], at->a[2]}};
  const int r = node.point[MOMENTUM_AXIS];
  const double volume = s->rule.weight[r] * width(s, node, MOMENTUM_AXIS) * shell(s, node);
  double g[MOST_MODES], speed[MOST_DIRECTIONS], created[MOST_MODES] = {0};
  unknown(s, node, g);
  add_turning(s, inertial_force, &pushing, node, created);
  for (int q = 0; q < s->rule.count; q++) {
    const site other = moved(node, MOMENTUM_AXIS, q);
    const double change =
        split_derivative(&s->rule, weight, r, q) / creal(exact_weight(s, inertial_force, other));
    find_speed(s, inertial_force, &pushing, other, speed);
    sphere_add_product(&s->sphere, -s->rule.weight[q] * shell(s, other) * change / volume, speed, g,
                       created);
  }
  for (int side = 0; side < 2; side++) {
    const site face = moved(node, MOMENTUM_AXIS, FACE + side);
    const double leaving =
        (2 * side - 1) * lagrange(&s->rule, r, side) * face_shell(s, inertial_force, weight, face);
    find_speed(s, inertial_force, &pushing, face, speed);
    sphere_add_product(&s->sphere, leaving / volume, speed, g, created);
  }
  rate[0] -= created[0];
}

void add_force(const scheme *s, force_law *law, const plasma *at, site node, double *rate) {
  const profile weight = discrete_weight(s, law, node);
  double speed[MOST_DIRECTIONS], inner[MOST_MODES], jump[MOST_MODES];
  find_speed(s, law, at, node, speed);
  if (s->conserves) {
    split_slope(s, &weight, node, MOMENTUM_AXIS, inner);
    scale(s, 1 / creal(exact_weight(s, law, node)), inner);
  } else {
    slope(s, unknown, node, MOMENTUM_AXIS, inner);
  }
  sphere_add_product(&s->sphere, -1, speed, inner, rate);
  for (int side = 0; side < 2; side++) {
    const site face = moved(node, MOMENTUM_AXIS, FACE + side);
    const double area = s->conserves ? face_shell(s, law, &weight, face) / shell(s, node) : 1;
    const flux_rule flux = law == radiation_force ? (flux_rule){SAPPHIRE_FLUX_UPWIND, -INFINITY, 0}
                                                  : flux_of_inertial_force(s, at, face);
    trace(s, unknown, face, MOMENTUM_AXIS, inner);
    outer_state(s, unknown, 1, face, MOMENTUM_AXIS, jump);
    add_scaled(s, -1, inner, jump);
    find_speed(s, law, at, face, speed);
    add_inflow(s, flux, speed, side, area * lift(s, node, MOMENTUM_AXIS, side), jump, rate);
  }
  add_turning(s, law, at, node, rate);
  if (law == inertial_force && s->conserves &&
      !(s->given.form == SAPPHIRE_FORM_AUTO && s->has_fast_flow))
    restore_balance(s, at, &weight, node, rate);
}

/* The force acts on the trace of f, and so on each node's share of that. */
void add_shocks(const scheme *s, site node, int axis, double *rate) {
  for (int side = 0; side < 2; side++) {
    plasma delta;
    if (!plasma_in_shock(s, moved(node, axis, FACE + side), axis, &delta))
      continue;
    for (int r = 0; r < s->rule.count; r++) {
      double change[MOST_MODES] = {0};
      add_force(s, inertial_force, &delta, moved(node, axis, r), change);
      add_scaled(s, lift(s, node, axis, side) * lagrange(&s->rule, r, side), change, rate);
    }
  }
}

static double gain_speed(const scheme *s, site at) {
  double gain[MOST_MODES];
  field_at(s, SAPPHIRE_FIELD_MOMENTUM_GAIN, at, gain);
  return gain[0] / jacobian(s, at, MOMENTUM_AXIS);
}

static void particles(const scheme *s, site at, double values[MOST_MODES]) {
  unknown(s, at, values);
  scale(s, shell(s, at), values);
}

static void gain_flux(const scheme *s, site at, double values[MOST_MODES]) {
  particles(s, at, values);
  scale(s, gain_speed(s, at), values);
}

void add_gain(const scheme *s, site node, double *rate) {
  double flux[2][MOST_MODES], divergence[MOST_MODES];
  for (int side = 0; side < 2; side++) {
    const site face = moved(node, MOMENTUM_AXIS, FACE + side);
    if ((gain_speed(s, face) > 0) == side)
      trace(s, particles, face, MOMENTUM_AXIS, flux[side]);
    else
      outer_state(s, particles, shell(s, face), face, MOMENTUM_AXIS, flux[side]);
    scale(s, gain_speed(s, face), flux[side]);
  }
  weak_slope(s, gain_flux, (const double *[]){flux[0], flux[1]}, node, MOMENTUM_AXIS, divergence);
  for (int mode = 0; mode < s->sphere.modes; mode++)
    rate[mode] -= divergence[mode] / shell(s, node);
}
