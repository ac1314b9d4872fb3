/* Each term is collocated at the Gauss points and projected onto the harmonics. Advection is in
 * strong form, and the gain of momentum in conservative form. */
#include "reference/form.h"

#include "reference/faces.h"
#include "support/testing.h"

/* Motion along one axis: under a force along p, or without one in space. */
typedef struct motion {
  int axis;
  force_law *law;
  const plasma *plasma;
} motion;

/* In the axis's coordinate, by direction. */
static void find_speed(const scheme *s, motion m, site at, double *speed) {
  const double p = position(s, at, MOMENTUM_AXIS), dp = jacobian(s, at, MOMENTUM_AXIS);
  double u[MOST_MODES];
  field_at(s, SAPPHIRE_FIELD_VELOCITY, at, u);
  for (int d = 0; d < s->sphere.directions; d++) {
    const double *const n = s->sphere.n[d];
    speed[d] = m.law ? dot(m.law(m.plasma, (particle){&s->given, p, n}).vector, n) / dp
                     : u[m.axis] + p / energy_of(&s->given, p) * n[m.axis];
  }
}

static flux_rule flux_of(const scheme *s, motion m, site face) {
  if (m.law == radiation_force)
    return (flux_rule){SAPPHIRE_FLUX_UPWIND, -INFINITY, 0};
  return m.law ? flux_of_inertial_force(s, m.plasma, face) : flux_in_space(s, face, m.axis);
}

/* -beta dg/dx, and on each face what enters times the jump of g. */
static void advect(const scheme *s, motion m, site node, double *rate) {
  double speed[MOST_DIRECTIONS], inner[MOST_MODES], jump[MOST_MODES];
  find_speed(s, m, node, speed);
  slope(s, unknown, node, m.axis, inner);
  sphere_add_product(&s->sphere, -1, speed, inner, rate);
  for (int side = 0; side < 2; side++) {
    const site face = moved(node, m.axis, FACE + side);
    trace(s, unknown, face, m.axis, inner);
    outer_state(s, unknown, 1, face, m.axis, jump);
    for (int mode = 0; mode < s->sphere.modes; mode++)
      jump[mode] -= inner[mode];
    find_speed(s, m, face, speed);
    add_inflow(s, flux_of(s, m, face), speed, side, lift(s, node, m.axis, side), jump, rate);
  }
}

/* The rest of a force's term: it turns the particles, it may compress them, and it moves them
 * across the factor p^sigma. */
static void turn(const scheme *s, force_law *law, const plasma *at, site node, double *rate) {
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

/* Particles per unit of the momentum coordinate, over the unknown. */
static double shell(const scheme *s, site at) {
  return pow(position(s, at, MOMENTUM_AXIS), 2 - s->given.scaling) * jacobian(s, at, MOMENTUM_AXIS);
}

static double gain_speed(const scheme *s, site at) {
  double gain[MOST_MODES];
  field_at(s, SAPPHIRE_FIELD_MOMENTUM_GAIN, at, gain);
  return gain[0] / jacobian(s, at, MOMENTUM_AXIS);
}

static void scale(const scheme *s, double factor, double *values) {
  for (int mode = 0; mode < s->sphere.modes; mode++)
    values[mode] *= factor;
}

static void particles(const scheme *s, site at, double values[MOST_MODES]) {
  unknown(s, at, values);
  scale(s, shell(s, at), values);
}

static void gain_flux(const scheme *s, site at, double values[MOST_MODES]) {
  particles(s, at, values);
  scale(s, gain_speed(s, at), values);
}

static void gain(const scheme *s, site node, double *rate) {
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

/* By default minus half the Laplacian on the sphere, integrated by parts. */
static double scattering_weight(const scheme *s, int mode) {
  const int l = s->sphere.l[mode], given = s->given.weight_count;
  if (given)
    return s->given.weights[l < given ? l : given - 1];
  double sum = 0;
  for (int a = 0; a < 3; a++)
    for (int d = 0; d < s->sphere.directions; d++)
      sum += s->sphere.weight[d] * pow(s->sphere.gradient[a][d][mode], 2) / 2;
  return sum;
}

/* Scattering, escape and the filter. */
static void decay(const scheme *s, site node, double *rate) {
  double g[MOST_MODES], nu[MOST_MODES], escape[MOST_MODES];
  unknown(s, node, g);
  field_at(s, SAPPHIRE_FIELD_SCATTERING, node, nu);
  field_at(s, SAPPHIRE_FIELD_ESCAPE, node, escape);
  for (int mode = 0; mode < s->sphere.modes; mode++) {
    const double l = s->sphere.l[mode];
    const double filter = l > 0 ? s->given.filter_rate * pow(l / s->given.lmax, 4) : 0;
    const double scattering =
        s->given.terms[SAPPHIRE_TERM_COLLISION] ? nu[0] * scattering_weight(s, mode) : 0;
    rate[mode] -= (scattering + escape[0] + filter) * g[mode];
  }
}

static void find_explicit_part(const scheme *s, const plasma *at, site node, double *rate) {
  const bool *const terms = s->given.terms;
  if (terms[SAPPHIRE_TERM_SOURCE])
    scaled_field_at(s, SAPPHIRE_FIELD_SOURCE, node, rate);
  for (int a = 0; a < 3 && s->given.axes[a].cells && terms[SAPPHIRE_TERM_ADVECTION]; a++)
    advect(s, (motion){a, NULL, at}, node, rate);
  if (s->given.axes[MOMENTUM_AXIS].cells == 0)
    return;
  force_law *const laws[] = {terms[SAPPHIRE_TERM_MOMENTUM] ? inertial_force : NULL,
                             terms[SAPPHIRE_TERM_RADIATION] ? radiation_force : NULL};
  for (int i = 0; i < COUNT(laws); i++)
    if (laws[i]) {
      advect(s, (motion){MOMENTUM_AXIS, laws[i], at}, node, rate);
      turn(s, laws[i], at, node, rate);
    }
  gain(s, node, rate);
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
  decay(s, node, r.part[SAPPHIRE_PART_IMPLICIT]);
  if (s->given.terms[SAPPHIRE_TERM_ROTATION])
    turn(s, lorentz_force, &at, node, r.part[SAPPHIRE_PART_IMPLICIT]);
  for (int mode = 0; mode < s->sphere.modes; mode++)
    r.part[SAPPHIRE_PART_WHOLE][mode] =
        r.part[SAPPHIRE_PART_EXPLICIT][mode] + r.part[SAPPHIRE_PART_IMPLICIT][mode];
  if (s->given.terms[SAPPHIRE_TERM_TIME_CORRECTION])
    correct_time(s, &at, node, &r);
  return r;
}
