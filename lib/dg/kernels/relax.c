/* The implicit solve of scattering and gyration. Its matrix is a positive diagonal plus an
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

void SPH_ISA(sph_relax)(const sph_batch *batch, int level) {
  const sph_plan *const plan = &batch->op->plan;
  const sph_samples *const magnetic = &batch->op->background.magnetic;
  const int level_nodes = batch->op->dg->grid.level_nodes;
  const double gamma = 1 / batch->request->shift;
  const double turn = gamma * batch_particles(batch)[level].gyration;
  const vec *const scattering = scattering_rates(batch, level);
  vec *const upper = batch->scratch + (int64_t)SPH_BAND * KEPT;
  for (int i = 0; i < SPH_BAND * KEPT; i++)
    batch->scratch[i] = (vec){0};
  for (int node = 0; node < level_nodes; node++) {
    const vec *const in = batch->in + (level * level_nodes + node) * batch->modes;
    vec *const out = batch->out + (level * level_nodes + node) * batch->modes;
    vec omega[3];
    for (int a = 0; a < 3; a++)
      omega[a] = turn * field_values(batch, magnetic, a)[node];
    for (int64_t slot = 0; slot < batch->modes; slot++) {
      const vec diagonal = 1 + gamma * plan->collision[slot] * scattering[node];
      if (magnetic->width)
        eliminate_row(plan, slot, diagonal, omega, in[slot], upper);
      else
        out[slot] = in[slot] / diagonal;
    }
    if (magnetic->width)
      substitute_back(batch->modes, upper, out);
  }
}
