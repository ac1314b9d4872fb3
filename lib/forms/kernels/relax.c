/* The implicit solve of the stiff reactions. Its matrix is a positive diagonal plus an
 * antisymmetric band, so elimination needs no pivoting and runs across all lanes at once. */
#include "forms/kernels/reaction.h"

enum { WIDTH = 2 * SPH_BAND + 1, KEPT = SPH_BAND + 1 };

/* `upper` keeps, for each row, the entries right of the pivot and then the right-hand side, all
 * divided by the pivot. SPH_BAND rows of zeros precede it. */
static void eliminate_row(const sph_plan *plan, int64_t slot, vec diagonal, const vec omega[3],
                          vec right, vec *upper) {
  vec row[WIDTH];
  SPH_UNROLL
  for (int i = 0; i < WIDTH; i++)
    row[i] =
        (omega[0] * plan->band[0][slot * WIDTH + i] + omega[1] * plan->band[1][slot * WIDTH + i] +
         omega[2] * plan->band[2][slot * WIDTH + i]);
  row[SPH_BAND] = diagonal;
  SPH_UNROLL
  for (int i = 0; i < SPH_BAND; i++) {
    const vec *const above = upper + (slot - SPH_BAND + i) * KEPT;
    SPH_UNROLL
    for (int j = 0; j < SPH_BAND; j++)
      row[i + 1 + j] -= row[i] * above[j];
    right -= row[i] * above[SPH_BAND];
  }
  const vec inverse = 1 / row[SPH_BAND];
  SPH_UNROLL
  for (int j = 0; j < SPH_BAND; j++)
    upper[slot * KEPT + j] = inverse * row[SPH_BAND + 1 + j];
  upper[slot * KEPT + SPH_BAND] = inverse * right;
}

static void substitute_back(int64_t modes, const vec *upper, vec *out) {
  vec later[SPH_BAND] = {{0}};
  for (int64_t slot = modes - 1; slot >= 0; slot--) {
    const vec *const row = upper + slot * KEPT;
    out[slot] = row[SPH_BAND] - row[2] * later[2] - row[1] * later[1] - row[0] * later[0];
    later[2] = later[1];
    later[1] = later[0];
    later[0] = out[slot];
  }
}

/* The stiff reactions at one node, times gamma. */
typedef struct point {
  vec omega[3];
  vec *diagonal; /* by slot, with the 1 */
  bool turns;
} point;

/* `in` and `out` may be the same. */
SPH_INLINE void solve_point(const sph_batch *batch, const point *p, const vec *in, vec *out) {
  vec *const upper = batch->scratch + (int64_t)SPH_BAND * KEPT;
  for (int64_t slot = 0; slot < batch->modes; slot++)
    if (p->turns)
      eliminate_row(&batch->system->plan, slot, p->diagonal[slot], p->omega, in[slot], upper);
    else
      out[slot] = in[slot] / p->diagonal[slot];
  if (p->turns)
    substitute_back(batch->modes, upper, out);
}

/* Iterates (1 - gamma S) x = b + (M - 1)(b - x). The solve never amplifies, so each round shrinks
 * the error by the size of M - 1 at least. */
static void correct_point(const sph_batch *batch, const point *p, const sph_mass *mass,
                          const vec *in, vec *out) {
  vec *const change = batch->scratch + (SPH_BAND + batch->modes) * KEPT;
  const int64_t rounds = sph_rounds_to_vanish(mass->size);
  for (int64_t round = 0; round < rounds; round++) {
    for (int64_t slot = 0; slot < batch->modes; slot++)
      change[slot] = in[slot] - out[slot];
    for (int64_t slot = 0; slot < batch->modes; slot++)
      out[slot] = in[slot] + mass_row(mass, slot, change);
    solve_point(batch, p, out, out);
  }
}

SPH_INLINE void describe_point(const sph_batch *batch, const sph_level_reactions *r, int node,
                               point *p) {
  const double gamma = 1 / batch->shift;
  const int *const l = batch->system->plan.l;
  for (int a = 0; a < r->axes; a++)
    p->omega[r->axis[a]] = gamma * r->turn * r->vector[a][node];
  for (int64_t slot = 0; slot < batch->modes; slot++)
    p->diagonal[slot] = vec_splat(1);
  for (int i = 0; i < r->decays; i++) {
    const vec rate =
        gamma * r->decay[i].factor * (r->decay[i].rate ? r->decay[i].rate[node] : vec_splat(1));
    for (int64_t slot = 0; slot < batch->modes; slot++)
      p->diagonal[slot] += r->decay[i].weights[l[slot]] * rate;
  }
}

void SPH_ISA(sph_relax)(const sph_batch *batch, const sph_reactions *reactions, int level) {
  const int level_nodes = batch->system->dg->grid.level_nodes;
  sph_level_reactions found;
  SPH_ISA(sph_find_reactions)(batch, reactions, level, &found);
  point p = {.diagonal = batch->scratch + (SPH_BAND + batch->modes) * KEPT + batch->modes,
             .turns = found.axes > 0};
  for (int i = 0; i < SPH_BAND * KEPT; i++)
    batch->scratch[i] = (vec){0};
  for (int node = 0; node < level_nodes; node++) {
    const vec *const in = batch->in + (level * level_nodes + node) * batch->modes;
    vec *const out = batch->out + (level * level_nodes + node) * batch->modes;
    describe_point(batch, &found, node, &p);
    solve_point(batch, &p, in, out);
    if (reactions->inertia) {
      const sph_mass mass = SPH_ISA(sph_find_mass)(batch, reactions->inertia, level, node);
      correct_point(batch, &p, &mass, in, out);
    }
  }
}
