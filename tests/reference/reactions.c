#include "reference/reactions.h"

#include "support/testing.h"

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

double decay_rate(const scheme *s, site node, int mode) {
  double nu[MOST_MODES], escape[MOST_MODES];
  field_at(s, SAPPHIRE_FIELD_SCATTERING, node, nu);
  field_at(s, SAPPHIRE_FIELD_ESCAPE, node, escape);
  const double l = s->sphere.l[mode];
  const double filter = l > 0 ? s->given.filter_rate * pow(l / s->given.lmax, 4) : 0;
  const double scattering =
      s->given.terms[SAPPHIRE_TERM_COLLISION] ? nu[0] * scattering_weight(s, mode) : 0;
  return scattering + escape[0] + filter;
}

static double gyration_per_field(const scheme *s, site at) {
  return s->given.terms[SAPPHIRE_TERM_ROTATION] * s->given.charge /
         energy_of(&s->given, position(s, at, MOMENTUM_AXIS));
}

/* omega / (nu^2 + omega^2), whose curl times V^2 / 3 is the drift. */
static void hall_time(const scheme *s, site node, double values[MOST_MODES]) {
  field_at(s, SAPPHIRE_FIELD_MAGNETIC, node, values);
  const double gyration = gyration_per_field(s, node), nu = fmax(decay_rate(s, node, 1), 1e-100);
  scale(s, gyration / (nu * nu + gyration * gyration * dot(values, values)), values);
}

/* The mean over a cell of the drift along an axis. */
static double mean_drift(const scheme *s, site at, int axis) {
  double curl = 0;
  site node = first_node(at);
  do {
    double weight = 1, slopes[3][MOST_MODES] = {{0}};
    for (int a = 0; a < 3 && s->given.axes[a].cells; a++) {
      weight *= s->rule.weight[node.point[a]];
      slope(s, hall_time, node, a, slopes[a]);
    }
    const int b = (axis + 1) % 3, c = (axis + 2) % 3;
    curl += weight * (slopes[b][c] - slopes[c][b]);
  } while (next_node_in_cell(s, &node));
  return pow(speed_at(s, at), 2) / 3 * curl;
}

/* A cell is as thin as its thinnest node. It counts as thin if it resolves either the diffusion
 * across it or the path on which a particle turns, and as thick from a quarter of that on. */
thinness thinness_of(const scheme *s, site at, int axis) {
  if (s->given.space_flux != SAPPHIRE_FLUX_AUTO || s->given.lmax == 0)
    return (thinness){1, 1};
  const double V = speed_at(s, at), dx = width(s, at, axis), nodes = s->rule.count;
  const double gyration = gyration_per_field(s, at);
  double D = 0, path = 0;
  site node = first_node(at);
  do {
    double B[MOST_MODES];
    field_at(s, SAPPHIRE_FIELD_MAGNETIC, node, B);
    const double nu = fmax(decay_rate(s, node, 1), 1e-100), omega = gyration * sqrt(dot(B, B));
    const double cosine_square = omega != 0 ? B[axis] * B[axis] / dot(B, B) : 1;
    const double parallel = V * V / (3 * nu), across = parallel / (1 + pow(omega / nu, 2));
    D = fmax(D, parallel * cosine_square + across * (1 - cosine_square));
    path = fmax(path, V / hypot(nu, omega));
  } while (next_node_in_cell(s, &node));
  const double diffusion = fmin(1, 3 * nodes * nodes * D / (V * dx));
  const double measure = fmin(1, fmax(diffusion, nodes * path / dx));
  const double drift = diffusion < 1 ? mean_drift(s, at, axis) / (V * s->greatest_cosine) : 0;
  return (thinness){fmax(0, (4 * measure - 1) / 3), fmin(1, diffusion + fabs(drift))};
}
