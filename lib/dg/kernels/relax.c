/* The implicit solve of the stiff terms. Its matrix is a positive diagonal plus an
 * antisymmetric band, so elimination needs no pivoting and runs across all lanes at once. */
#include "base/numeric.h"
#include "dg/kernels/batch.h"

enum { WIDTH = 2 * SPH_BAND + 1, KEPT = SPH_BAND + 1 };

/* `upper` keeps, for each row, the entries right of the pivot and then the right-hand side, all
 * divided by the pivot. SPH_BAND rows of zeros precede it. */
static void eliminate_row(const sph_plan *plan, int64_t slot, vec diagonal, const vec omega[3],
                          vec right, vec *upper) {
  vec row[WIDTH];
  SPH_UNROLL
  for (int i = 0; i < WIDTH; i++)
    row[i] =
        -(omega[0] * plan->band[0][slot * WIDTH + i] + omega[1] * plan->band[1][slot * WIDTH + i] +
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

/* The stiff terms at one node, times gamma. */
typedef struct point {
  vec scattering, escape, omega[3];
  double gamma;
} point;

/* `in` and `out` may be the same. */
SPH_INLINE void solve_point(const sph_batch *batch, const point *p, const vec *in, vec *out) {
  const sph_plan *const plan = &batch->op->plan;
  const bool gyrates = batch->op->background.gyrates;
  vec *const upper = batch->scratch + (int64_t)SPH_BAND * KEPT;
  for (int64_t slot = 0; slot < batch->modes; slot++) {
    const vec diagonal =
        1 + p->gamma * plan->filter[slot] + p->escape + plan->collision[slot] * p->scattering;
    if (gyrates)
      eliminate_row(plan, slot, diagonal, p->omega, in[slot], upper);
    else
      out[slot] = in[slot] / diagonal;
  }
  if (gyrates)
    substitute_back(batch->modes, upper, out);
}

/* Iterates (1 - gamma S) x = b + (M - 1)(b - x). The solve never amplifies, so each round shrinks
 * the error by the correction's size at least. */
static void correct_point(const sph_batch *batch, const point *p, const sph_correction *correction,
                          const vec *in, vec *out) {
  vec *const change = batch->scratch + (SPH_BAND + batch->modes) * KEPT;
  const int64_t rounds = sph_rounds_to_vanish(correction->size);
  for (int64_t round = 0; round < rounds; round++) {
    for (int64_t slot = 0; slot < batch->modes; slot++)
      change[slot] = in[slot] - out[slot];
    for (int64_t slot = 0; slot < batch->modes; slot++)
      out[slot] = in[slot] + correction_row(correction, slot, change);
    solve_point(batch, p, out, out);
  }
}

void SPH_ISA(sph_relax)(const sph_batch *batch, int level) {
  const sph_background *const background = &batch->op->background;
  const int level_nodes = batch->op->dg->grid.level_nodes;
  const double gamma = 1 / batch->request->shift;
  const double turn = gamma * batch_particles(batch)[level].gyration;
  const vec *const scattering = field_rates(batch, &background->scattering, level);
  const vec *const escape = field_rates(batch, &background->escape, level);
  for (int i = 0; i < SPH_BAND * KEPT; i++)
    batch->scratch[i] = (vec){0};
  for (int node = 0; node < level_nodes; node++) {
    const vec *const in = batch->in + (level * level_nodes + node) * batch->modes;
    vec *const out = batch->out + (level * level_nodes + node) * batch->modes;
    point p = {
        .scattering = gamma * scattering[node], .escape = gamma * escape[node], .gamma = gamma};
    for (int a = 0; a < 3; a++)
      p.omega[a] = turn * field_values(batch, &background->magnetic, a)[node];
    solve_point(batch, &p, in, out);
    if (background->corrects_time) {
      const sph_correction correction = SPH_ISA(sph_find_correction)(batch, level, node);
      correct_point(batch, &p, &correction, in, out);
    }
  }
}
