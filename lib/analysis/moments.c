#include "analysis/moments.h"

#include "analysis/point.h"
#include "base/numeric.h"
#include "base/polynomial.h"
#include "base/threads.h"

#include <string.h>

sapphire_status sph_check_moment(sapphire_moment moment) {
  SPH_REQUIRE((unsigned)moment < SPH_MOMENTS, "moment = %d is not a sapphire_moment", (int)moment);
  return SAPPHIRE_OK;
}

sapphire_status sph_check_momentum_range(double lowest, double highest) {
  SPH_REQUIRE(lowest >= 0 && lowest < highest,
              "lowest = %g and highest = %g are no range of momentum; use 0 and INFINITY for all",
              lowest, highest);
  return SAPPHIRE_OK;
}

static sph_moment_weights weights_at(const sapphire_model *model, double p, double number) {
  const double kinetic = sph_kinetic_energy(model, p);
  const double speed = sph_speed(model, p);
  return (sph_moment_weights){
      number,         number * kinetic,         number * p * speed,
      number * speed, number * kinetic * speed, number * p * sph_scattering_weight(model, 1)};
}

void sph_moment_weights_fill(const sapphire_dg *dg, double lowest, double highest,
                             sph_moment_weights *weights) {
  const sph_axis *const axis = &dg->mesh->axes[SPH_P];
  if (axis->cells == 0) {
    const double p = sph_fixed_momentum(dg->model);
    weights[0] = weights_at(dg->model, p, p >= lowest && p <= highest);
  }
  const int nodes = dg->basis.count;
  for (int64_t cell = 0; cell < axis->cells; cell++) {
    double integrals[SPH_MOST_NODES];
    sph_basis_integrate(&dg->basis, axis, cell, lowest, highest, integrals);
    for (int q = 0; q < nodes; q++) {
      const double p = dg->grid.axes[SPH_P].position[cell * nodes + q];
      weights[cell * nodes + q] = weights_at(dg->model, p, integrals[q] * sph_dg_shell(dg, p));
    }
  }
}

/* The integral over directions of n times the harmonics 110, 100 and 111. */
static void dipole(const double *sums, int64_t stride, double factor, double vector[3]) {
  const double norm = factor * SPH_SQRT_4PI / sqrt(3);
  vector[0] = norm * sums[stride];
  vector[1] = -norm * sums[0];
  vector[2] = -norm * sums[2 * stride];
}

/* The same of n_a n_b times the harmonics 220, 210, 200, 211 and 221. */
static void pressure_tensor(const double *sums, int64_t stride, double pressure, double tensor[9]) {
  const double norm = SPH_SQRT_4PI / sqrt(15);
  const double along_x = norm / sqrt(3) * sums[2 * stride];
  tensor[0] = pressure + 2 * along_x;
  tensor[4] = pressure - along_x + norm * sums[0];
  tensor[8] = pressure - along_x - norm * sums[0];
  tensor[1] = tensor[3] = -norm * sums[stride];
  tensor[2] = tensor[6] = -norm * sums[3 * stride];
  tensor[5] = tensor[7] = norm * sums[4 * stride];
}

void sph_moments_finish(const double *sums, int64_t stride, double charge, const sph_plasma *plasma,
                        double moments[SPH_MOMENT_COMPONENTS]) {
  double *const current = moments + sph_moment_start(SAPPHIRE_MOMENT_CURRENT);
  double *const force = moments + sph_moment_start(SAPPHIRE_MOMENT_FORCE);
  const double pressure = SPH_SQRT_4PI * sums[SPH_SUM_PRESSURE * stride] / 3;
  moments[sph_moment_start(SAPPHIRE_MOMENT_NUMBER_DENSITY)] =
      SPH_SQRT_4PI * sums[SPH_SUM_NUMBER * stride];
  moments[sph_moment_start(SAPPHIRE_MOMENT_ENERGY_DENSITY)] =
      SPH_SQRT_4PI * sums[SPH_SUM_ENERGY * stride];
  moments[sph_moment_start(SAPPHIRE_MOMENT_PRESSURE)] = pressure;
  pressure_tensor(sums + SPH_SUM_STRESS * stride, stride, pressure,
                  moments + sph_moment_start(SAPPHIRE_MOMENT_PRESSURE_TENSOR));
  dipole(sums + SPH_SUM_VELOCITY * stride, stride, charge, current);
  dipole(sums + SPH_SUM_ENERGY_FLUX * stride, stride, 1,
         moments + sph_moment_start(SAPPHIRE_MOMENT_ENERGY_FLUX));
  dipole(sums + SPH_SUM_DRAG * stride, stride, 1, force);
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    force[a] -= current[b] * plasma->magnetic[c] - current[c] * plasma->magnetic[b];
  }
  moments[sph_moment_start(SAPPHIRE_MOMENT_WORK)] = sph_dot3(plasma->velocity, force);
}

typedef struct job {
  const sapphire_state *state;
  const sph_moment_fields *fields;
  const sph_moment_weights *weights;
  double *moments;
} job;

static void sum_over_momentum(const job *j, int64_t batch, int node, double *sums) {
  const sph_grid *const grid = &j->state->dg->grid;
  const sph_selection *const stored = &j->state->selection;
  const int levels = grid->axes[SPH_P].nodes;
  for (int64_t slab = 0; slab < grid->axes[SPH_P].cells; slab++)
    for (int level = 0; level < levels; level++) {
      const double *const f =
          j->state->solution.values +
          sph_grid_offset(grid, (sph_place){batch, slab, 0}, stored->count) +
          (level * grid->level_nodes + node) * (int64_t)stored->count * grid->lanes;
      const double *const nu = sph_samples_level(j->fields->scattering, 0, batch, slab, level);
      for (int slot = 0; slot < stored->count && stored->modes[slot] < SPH_MOMENT_MODES; slot++)
        sph_moment_add(&j->weights[slab * levels + level], stored->modes[slot],
                       f + slot * grid->lanes, nu ? nu + node * grid->lanes : NULL, grid->lanes,
                       sums);
    }
}

static void integrate_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const job *const j = context;
  const sph_grid *const grid = &j->state->dg->grid;
  for (int64_t batch = begin; batch < end; batch++)
    for (int node = 0; node < grid->level_nodes; node++) {
      double sums[SPH_SUMS * SPH_MOST_LANES] = {0};
      sum_over_momentum(j, batch, node, sums);
      for (int lane = 0; lane < grid->lanes; lane++) {
        sph_plasma plasma;
        for (int a = 0; a < 3; a++) {
          const sph_place place = {batch, 0, lane};
          plasma.velocity[a] = sph_samples_at(j->fields->velocity, a, grid, place, node, 0);
          plasma.magnetic[a] = sph_samples_at(j->fields->magnetic, a, grid, place, node, 0);
        }
        sph_moments_finish(sums + lane, grid->lanes, j->state->dg->model->charge, &plasma,
                           j->moments + ((batch * grid->lanes + lane) * grid->level_nodes + node) *
                                            SPH_MOMENT_COMPONENTS);
      }
    }
}

sapphire_status sph_moment_fields_find(sph_background *background, sph_moment_fields *fields) {
  const bool *const terms = background->dg->model->terms;
  *fields = (sph_moment_fields){0};
  if (terms[SAPPHIRE_TERM_ROTATION])
    SPH_TRY(sph_background_sample(background, SAPPHIRE_FIELD_MAGNETIC, SPH_AT_NODES,
                                  &fields->magnetic));
  if (terms[SAPPHIRE_TERM_COLLISION])
    SPH_TRY(sph_background_sample(background, SAPPHIRE_FIELD_SCATTERING, SPH_AT_NODES,
                                  &fields->scattering));
  return sph_background_sample(background, SAPPHIRE_FIELD_VELOCITY, SPH_AT_NODES,
                               &fields->velocity);
}

void sph_nodal_moments(const sapphire_state *state, const sph_moment_fields *fields,
                       const sph_moment_weights *weights, double *moments) {
  sph_share(sph_threads_for(state->dg->threads, 2 * state->solution.size),
            state->dg->grid.slab_batches, integrate_batches,
            &(job){state, fields, weights, moments});
}

sapphire_status sph_all_nodal_moments(const sapphire_state *state, double **moments) {
  const sapphire_dg *const dg = state->dg;
  __attribute__((cleanup(sph_background_free))) sph_background background = {0};
  SPH_SCOPED sph_moment_weights *weights = NULL;
  sph_moment_fields fields;
  SPH_TRY(sph_background_begin(&background, dg, state->solution.time, false));
  SPH_TRY(sph_moment_fields_find(&background, &fields));
  SPH_TRY(SPH_ALLOCATE(weights, dg->grid.axes[SPH_P].cells * dg->grid.axes[SPH_P].nodes));
  SPH_TRY(SPH_ALLOCATE(*moments, sph_nodal_moments_size(&dg->grid)));
  sph_moment_weights_fill(dg, 0, INFINITY, weights);
  sph_nodal_moments(state, &fields, weights, *moments);
  return SAPPHIRE_OK;
}

/* A field that does not act counts as zero, as it does in the equation. */
static sapphire_status read_field(const sapphire_model *model, sapphire_field id, bool acts,
                                  const sph_event *at, int width, double *values) {
  const sph_field *const field = &model->fields[id];
  return acts && sph_field_is_given(field) ? sph_field_evaluate(field, at, width, values)
                                           : SAPPHIRE_OK;
}

static sapphire_status sum_at_point(const sapphire_state *state, sph_located *located, sph_event at,
                                    const sph_moment_weights *weights, double sums[SPH_SUMS]) {
  const sapphire_dg *const dg = state->dg;
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  SPH_SCOPED double *f = NULL;
  SPH_TRY(SPH_ALLOCATE(f, dg->modes));
  located->point.p = 1; /* so that the scaling stays, for the weights to remove */
  located->point.weights[SPH_P] = located->weights[SPH_P];
  for (int64_t i = 0; i < axis->cells * axis->nodes; i++) {
    located->point.cell[SPH_P] = i / axis->nodes;
    for (int q = 0; q < axis->nodes; q++)
      located->weights[SPH_P][q] = q == i % axis->nodes;
    sph_point_coefficients(state, &located->point, f);
    at.position[SPH_P] = axis->present ? axis->position[i] : at.position[SPH_P];
    double nu = 0;
    SPH_TRY(read_field(dg->model, SAPPHIRE_FIELD_SCATTERING,
                       dg->model->terms[SAPPHIRE_TERM_COLLISION], &at, 1, &nu));
    for (int mode = 0; mode < dg->modes && mode < SPH_MOMENT_MODES; mode++)
      sph_moment_add(&weights[i], mode, &f[mode], &nu, 1, sums);
  }
  return SAPPHIRE_OK;
}

static sapphire_status find_own_moments(const sapphire_state *state, sph_located *located,
                                        const double x[3], const double range[2],
                                        double moments[SPH_MOMENT_COMPONENTS]) {
  const sapphire_dg *const dg = state->dg;
  sph_event at = {state->solution.time, {0, 0, 0, sph_fixed_momentum(dg->model)}};
  for (int a = 0; x && a < dg->grid.dimensions; a++)
    at.position[a] = x[a];
  SPH_SCOPED sph_moment_weights *weights = NULL;
  SPH_TRY(SPH_ALLOCATE(weights, dg->grid.axes[SPH_P].cells * dg->grid.axes[SPH_P].nodes));
  sph_moment_weights_fill(dg, range[0], range[1], weights);
  double sums[SPH_SUMS] = {0};
  SPH_TRY(sum_at_point(state, located, at, weights, sums));
  sph_plasma plasma = {{0}, {0}};
  SPH_TRY(read_field(dg->model, SAPPHIRE_FIELD_VELOCITY, true, &at, 3, plasma.velocity));
  SPH_TRY(read_field(dg->model, SAPPHIRE_FIELD_MAGNETIC, dg->model->terms[SAPPHIRE_TERM_ROTATION],
                     &at, 3, plasma.magnetic));
  sph_moments_finish(sums, 1, dg->model->charge, &plasma, moments);
  return SAPPHIRE_OK;
}

static sapphire_status find_moments(const sapphire_state *state, const double x[3],
                                    const double range[2], double moments[SPH_MOMENT_COMPONENTS]) {
  SPH_TRY(sph_dg_check_energy(state->dg));
  sph_located located = {0};
  SPH_TRY(sph_locate_in_space(state->dg, x, &located));
  if (!located.elsewhere)
    SPH_TRY(find_own_moments(state, &located, x, range, moments));
  sph_team_sum_each(state->dg->team, SPH_MOMENT_COMPONENTS, moments);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_get_moment(const sapphire_state *state, sapphire_moment moment,
                                          const double x[3], double lowest, double highest,
                                          double *values) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(values);
  SPH_TRY(sph_check_moment(moment));
  SPH_TRY(sph_check_momentum_range(lowest, highest));
  double moments[SPH_MOMENT_COMPONENTS] = {0};
  SPH_TRY(SPH_TOGETHER(state->dg->team,
                       find_moments(state, x, (const double[]){lowest, highest}, moments)));
  memcpy(values, moments + sph_moment_start((int)moment),
         (size_t)sph_moment_width((int)moment) * sizeof *values);
  return SAPPHIRE_OK;
}
