/* The boundary rules, the default fluxes, and the fluxes themselves, wave by wave. */
#include "reference/faces.h"

#include "support/testing.h"

void mirror(const scheme *s, int axis, double *values) {
  for (int mode = 0; mode < s->sphere.modes; mode++)
    values[mode] *= s->sphere.parity[axis][mode];
}

void outer_state(const scheme *s, quantity *of, double factor, site face, int axis,
                 double values[MOST_MODES]) {
  if (cross_face(s, &face, axis)) {
    trace(s, of, face, axis, values);
    return;
  }
  const sapphire_boundary kind = s->given.axes[axis].boundary[face.point[axis] - FACE];
  switch (kind) {
  case SAPPHIRE_BOUNDARY_CONTINUOUS:
  case SAPPHIRE_BOUNDARY_REFLECTIVE: /* in momentum, away from p = 0; space has walls instead */
    sum_line(s, unknown, face, axis, s->rule.weight, values);
    scale(s, factor, values);
    if (kind == SAPPHIRE_BOUNDARY_REFLECTIVE)
      mirror(s, axis, values);
    break;
  case SAPPHIRE_BOUNDARY_INFLOW:
    scaled_field_at(s, SAPPHIRE_FIELD_INFLOW, face, values);
    scale(s, factor, values);
    break;
  default:
    memset(values, 0, MOST_MODES * sizeof *values);
  }
}

static sapphire_flux chosen(sapphire_flux given, sapphire_flux by_default) {
  return given == SAPPHIRE_FLUX_AUTO ? by_default : given;
}

flux_rule flux_in_space(const scheme *s, sapphire_flux kind, site face, double flow) {
  const double fastest = s->greatest_cosine * speed_at(s, face);
  return (flux_rule){chosen(kind, SAPPHIRE_FLUX_UPWIND), flow - fastest, flow + fastest};
}

/* Bounds on -n.G.n. The eigenvalues of K = -(G + G^T) / 2 lie in Gershgorin's discs, and within
 * (2/3)^(1/2) times the norm of K's traceless part of their mean. A truncated expansion gives each
 * of the three at least the weight of the least square cosine. */
static void bound_strain(const scheme *s, const double G[3][3], double bounds[2]) {
  const double mean = -(G[0][0] + G[1][1] + G[2][2]) / 3;
  double discs[2] = {INFINITY, -INFINITY}, square = 0;
  for (int a = 0; a < 3; a++) {
    double radius = 0;
    for (int b = 0; b < 3; b++) {
      const double traceless = -(G[a][b] + G[b][a]) / 2 - (a == b) * mean;
      square += traceless * traceless;
      radius += a == b ? 0 : fabs(traceless);
    }
    discs[0] = fmin(discs[0], -G[a][a] - mean - radius);
    discs[1] = fmax(discs[1], -G[a][a] - mean + radius);
  }
  const double free_weight = 1 - 3 * s->least_square_cosine;
  bounds[0] = mean + free_weight * fmax(discs[0], -sqrt(2 * square / 3));
  bounds[1] = mean + free_weight * fmin(discs[1], sqrt(2 * square / 3));
}

flux_rule flux_of_inertial_force(const scheme *s, const plasma *at, site face) {
  const double p = position(s, face, MOMENTUM_AXIS), dp = jacobian(s, face, MOMENTUM_AXIS);
  const double push = s->greatest_cosine * energy_of(&s->given, p) * sqrt(dot(at->a, at->a));
  double strain[2];
  bound_strain(s, at->G, strain);
  return (flux_rule){chosen(s->given.momentum_flux,
                            s->given.flow_changes ? SAPPHIRE_FLUX_HLL : SAPPHIRE_FLUX_UPWIND),
                     (p * strain[0] - push) / dp, (p * strain[1] + push) / dp};
}

/* What a flux takes for |speed|. HLL takes the chord of that function between the bounds. */
static double modulus(flux_rule rule, double speed) {
  const double low = rule.lowest, high = rule.highest;
  if (speed < low - 1e-12 || speed > high + 1e-12)
    ck_abort_msg("the speed %g is outside its bounds, %g and %g", speed, low, high);
  if (rule.kind == SAPPHIRE_FLUX_LAX_FRIEDRICHS)
    return fmax(fabs(low), fabs(high));
  if (rule.kind == SAPPHIRE_FLUX_HLL && low < 0 && high > 0)
    return (fabs(low) * (high - speed) + fabs(high) * (speed - low)) / (high - low);
  return fabs(speed);
}

void add_inflow(const scheme *s, flux_rule rule, const double *speed, int side, double factor,
                const double *jump, double *sum) {
  waves w;
  sphere_waves(&s->sphere, speed, &w);
  for (int k = 0; k < s->sphere.modes; k++) {
    const double entry = (modulus(rule, w.speed[k]) - (side ? w.speed[k] : -w.speed[k])) / 2;
    double amplitude = 0;
    for (int mode = 0; mode < s->sphere.modes; mode++)
      amplitude += w.vector[k][mode] * jump[mode];
    for (int mode = 0; mode < s->sphere.modes; mode++)
      sum[mode] += factor * entry * amplitude * w.vector[k][mode];
  }
}
