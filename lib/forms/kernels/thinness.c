/* Measures each cell against the particles' paths. */
#include "forms/kernels/thinness.h"

#include "forms/kernels/flux.h"
#include "forms/kernels/reaction.h"

/* The longest free paths in a cell, over V: along each axis, and before the direction turns. */
typedef struct paths {
  vec along[3], turning_square;
  vec curl[3]; /* the mean of that of omega / (nu^2 + omega^2); the drift is V^2 / 3 times this */
} paths;

/* Along axis a, 3 D / V^2 = (nu^2 + omega_a^2) / (nu (nu^2 + omega^2)). `slopes` is what this point
 * adds to the mean derivative along each axis. */
SPH_INLINE void add_point(vec nu, const vec omega[3], const vec slopes[3], paths *sums) {
  const vec inverse =
      1 / (nu * (nu * nu + omega[0] * omega[0] + omega[1] * omega[1] + omega[2] * omega[2]));
  sums->turning_square = vec_max(sums->turning_square, nu * inverse);
  SPH_UNROLL
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    sums->along[a] = vec_max(sums->along[a], (nu * nu + omega[a] * omega[a]) * inverse);
    sums->curl[a] += nu * inverse * (slopes[b] * omega[c] - slopes[c] * omega[b]);
  }
}

SPH_INLINE void find_paths(const sph_thinness_job *job, const sph_batch *batch, int level,
                           paths *sums) {
  const sph_grid *const grid = &batch->system->dg->grid;
  const sph_product *const rotation = job->reactions->rotation;
  const double turn = rotation ? sph_level_factor(rotation, grid, batch->place.slab, level) : 0;
  sph_level_reactions r;
  const vec *field[3];
  vec inverse_width[3];
  find_decays(batch, job->reactions, level, &r);
  sums->turning_square = (vec){0};
  SPH_UNROLL
  for (int a = 0; a < 3; a++) {
    field[a] = coefficients(batch, rotation ? rotation->samples[0] : NULL, a, 0);
    inverse_width[a] = a < grid->dimensions ? inverse_widths(batch, a) : (vec){0};
    sums->along[a] = sums->curl[a] = (vec){0};
  }
  for (int point = 0; point < grid->level_nodes; point++) {
    vec omega[3];
    vec slopes[3];
    SPH_UNROLL
    for (int a = 0; a < 3; a++) {
      omega[a] = turn * coefficient_at(field[a], point, grid->level_nodes);
      slopes[a] = a < grid->dimensions ? job->rise_weights[point][a] * inverse_width[a] : (vec){0};
    }
    add_point(decay_rate(&r, 1, point) + 1e-100, omega, slopes, sums);
  }
}

/* A cell whose nodes resolve the gyroradius is thin, however slowly particles cross it. The drift's
 * share of the penalty upwinds it. Returns the least theta. */
SPH_INLINE vec store_level(const sph_thinness_job *job, const sph_batch *batch, int level,
                           double speed, const paths *longest) {
  const sapphire_dg *const dg = batch->system->dg;
  const double nodes = dg->basis.count;
  const vec one = vec_splat(1);
  const vec turning = vec_root(longest->turning_square);
  const vec_mask used = (vec_mask)(vec_lane_numbers() <= last_lane(batch));
  vec least = one;
  for (int a = 0; a < dg->grid.dimensions; a++) {
    double *const values = sph_thinness_at(job->thinness, &dg->grid, batch->cell, level, a);
    const vec reach = nodes * speed * inverse_widths(batch, a);
    const vec diffusion = vec_min(nodes * reach * longest->along[a], one);
    const vec thin = vec_max(diffusion, reach * turning);
    const vec theta = vec_select(
        used, vec_min(vec_max((thin - SPH_FULLY_THICK) / (1 - SPH_FULLY_THICK), (vec){0}), one),
        one);
    const vec drift = speed / (3 * dg->greatest_cosine) * vec_abs(longest->curl[a]);
    *(vec *)values = theta;
    *(vec *)(values + job->thinness->size) = vec_min(diffusion + drift, one);
    least = vec_min(least, theta);
  }
  return least;
}

static void measure_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  sph_thinness_job *const job = context;
  const sapphire_dg *const dg = job->system->dg;
  const int levels = dg->grid.axes[SPH_P].nodes;
  sph_batch batch = {.system = job->system, .parts = SPH_STIFF, .place = {.slab = -1}};
  double speeds[SPH_MOST_NODES] = {0};
  vec least = vec_splat(1);
  for (int64_t index = begin; index < end; index++) {
    sph_grid_first_cell(&dg->grid, index, batch.cell);
    const int64_t slab = batch.cell[SPH_P];
    for (int level = 0; level < levels && slab != batch.place.slab; level++)
      speeds[level] = sph_speed(dg->model, sph_dg_momentum(dg, slab * levels + level));
    batch.place = (sph_place){index - slab * dg->grid.slab_batches, slab, 0};
    for (int level = 0; level < levels; level++) {
      paths longest;
      find_paths(job, &batch, level, &longest);
      least = vec_min(least, store_level(job, &batch, level, speeds[level], &longest));
    }
  }
  if (vec_largest(-least) > -1)
    __atomic_store_n(&job->any_thick, true, __ATOMIC_RELAXED);
}

const sph_range_fn SPH_ISA(sph_measure_thinness) = measure_batches;
