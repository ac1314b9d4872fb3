/* On each face a cell gains E (h - f), for its own trace f and a state h beyond. With the inward
 * flow u and the inward velocity v, upwinding has E = (u + v)^+. The central flux of thick cells
 * has u^+ + v / 2, and damps the jump of the density alone. */
#include "reference/space.h"

#include "reference/faces.h"
#include "reference/flow.h"
#include "reference/reactions.h"
#include "support/testing.h"

typedef struct face_point {
  const scheme *s;
  site at;
  int axis, side;
  double inward; /* the sign of the inward normal */
  sapphire_flux kind;
  face_flow flow;
  thinness thin;
  double trace[MOST_MODES];
} face_point;

static void find_speeds(const scheme *s, site at, int axis, double flow, double *speed) {
  const double V = speed_at(s, at);
  for (int d = 0; d < s->sphere.directions; d++)
    speed[d] = flow + V * s->sphere.n[d][axis];
}

/* Each of these adds `share` times its E times the jump, in a flow up the axis. */
static void add_thin_flux(const face_point *f, double flow, double share, const double *jump,
                          double *sum) {
  double speed[MOST_DIRECTIONS];
  find_speeds(f->s, f->at, f->axis, flow, speed);
  if (share != 0)
    add_inflow(f->s, flux_in_space(f->s, f->kind, f->at, flow), speed, f->side, share, jump, sum);
}

/* The particles carry the mean of the two sides. Through a shock they carry the part of f that is
 * even in v from behind it, and the odd part from ahead. */
static void add_thick_flux(const face_point *f, double flow, double share, const double *jump,
                           double *sum) {
  const scheme *const s = f->s;
  const double taken = f->flow.position == NO_SHOCK ? 0 : (f->flow.position == AHEAD ? 1 : -1);
  double speed[MOST_DIRECTIONS], carried[MOST_MODES];
  for (int mode = 0; mode < s->sphere.modes; mode++)
    carried[mode] = jump[mode] * (1 + taken * s->sphere.parity[f->axis][mode]) / 2;
  find_speeds(s, f->at, f->axis, 0, speed);
  sphere_add_product(&s->sphere, share * f->inward, speed, carried, sum);
  add_scaled(s, share * fmax(f->inward * flow, 0), jump, sum);
  sum[0] += share * f->thin.diffusion * s->greatest_cosine * speed_at(s, f->at) / 2 * jump[0];
}

/* This one takes the state beyond, and spoils it. */
static void add_flux(const face_point *f, double flow, double share, double *beyond, double *sum) {
  const double theta = f->flow.position == NO_SHOCK ? f->thin.theta : 0;
  add_scaled(f->s, -1, f->trace, beyond);
  add_thin_flux(f, flow, share * theta, beyond, sum);
  add_thick_flux(f, flow, share * (1 - theta), beyond, sum);
}

/* The incoming waves take the given state. The impedance z shares their correction between the even
 * rows and the odd ones as z to 1. */
static void add_given_flux(const face_point *f, double *beyond, double *sum) {
  const scheme *const s = f->s;
  const double theta = f->thin.theta, z = theta + (1 - theta) * f->thin.diffusion;
  double incoming[MOST_MODES] = {0};
  add_scaled(s, -1, f->trace, beyond);
  add_thin_flux(f, theta * f->flow.crossing, 1, beyond, incoming);
  for (int mode = 0; mode < s->sphere.modes; mode++)
    sum[mode] += (s->sphere.parity[f->axis][mode] > 0 ? z : 1) * 2 / (1 + z) * incoming[mode];
  add_scaled(s, (1 - theta) * fmax(f->inward * f->flow.crossing, 0), beyond, sum);
}

/* In one dimension no field may lie across the axis, nor a flow that corrects the time derivative.
 * In more there may be no field, and no flow along the mesh. */
static bool lets_waves_out(const scheme *s, int axis) {
  const bool several = s->given.axes[1].cells > 0;
  bool turns = false;
  for (int a = 0; a < 3; a++) {
    const bool flow_counts =
        s->given.axes[a].cells ? several : s->given.terms[SAPPHIRE_TERM_TIME_CORRECTION];
    turns |= (s->has_field[a] && (several || a != axis)) || (s->has_flow[a] && flow_counts);
  }
  return !turns;
}

/* A wall mirrors the particles, and the gas that enters brings the isotropic part of the cell's
 * mean. The share `open` of the face sees that whole mean beyond it instead, by upwinding. */
static void add_wall_flux(face_point *f, double open, double *sum) {
  const scheme *const s = f->s;
  const double entering = (1 - open) * fmax(f->inward * f->flow.crossing, 0);
  double mean[MOST_MODES], image[MOST_MODES];
  sum_line(s, unknown, f->at, f->axis, s->rule.weight, mean);
  memcpy(image, f->trace, sizeof image);
  mirror(s, f->axis, image);
  add_flux(f, 0, 1 - open, image, sum);
  add_scaled(s, -entering, f->trace, sum);
  sum[0] += entering * mean[0];
  f->kind = SAPPHIRE_FLUX_UPWIND;
  add_flux(f, f->flow.crossing, open, mean, sum);
}

static void add_face(const scheme *s, site at, int axis, double *sum) {
  const int side = at.point[axis] - FACE;
  face_point f = {
      s, at, axis, side, 1 - 2 * side, s->given.space_flux, flow_on_face(s, at, axis), {1, 1}, {0}};
  site other = at;
  const sapphire_boundary kind =
      cross_face(s, &other, axis) ? SAPPHIRE_BOUNDARY_PERIODIC : s->given.axes[axis].boundary[side];
  if (s->has_thick_cell) {
    const thinness pair[2] = {thinness_of(s, at, axis), thinness_of(s, other, axis)};
    f.thin =
        (thinness){fmax(pair[0].theta, pair[1].theta), fmax(pair[0].diffusion, pair[1].diffusion)};
  }
  double beyond[MOST_MODES];
  trace(s, unknown, at, axis, f.trace);
  outer_state(s, unknown, 1, at, axis, beyond);
  if (kind == SAPPHIRE_BOUNDARY_PERIODIC)
    add_flux(&f, f.flow.crossing, 1, beyond, sum);
  else if (kind == SAPPHIRE_BOUNDARY_REFLECTIVE)
    add_wall_flux(&f, 0, sum);
  else if (kind == SAPPHIRE_BOUNDARY_CONTINUOUS)
    add_wall_flux(&f, lets_waves_out(s, axis) ? f.thin.theta : 0, sum);
  else
    add_given_flux(&f, beyond, sum);
}

void add_advection(const scheme *s, site node, int axis, double *rate) {
  const profile flow = flow_along(s, node, axis, axis);
  double speed[MOST_DIRECTIONS], change[MOST_MODES];
  find_speeds(s, node, axis, s->conserves ? 0 : flow.node[node.point[axis]], speed);
  slope(s, unknown, node, axis, change);
  sphere_add_product(&s->sphere, -1, speed, change, rate);
  if (s->conserves) {
    split_slope(s, &flow, node, axis, change);
    add_scaled(s, -1, change, rate);
  }
  for (int side = 0; side < 2; side++) {
    double gain[MOST_MODES] = {0};
    add_face(s, moved(node, axis, FACE + side), axis, gain);
    add_scaled(s, lift(s, node, axis, side), gain, rate);
  }
}
