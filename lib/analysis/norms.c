/* Norms, errors and the number of particles. */
#include "analysis/cell.h"
#include "analysis/point.h"
#include "base/numeric.h"
#include "base/polynomial.h"

#include <sapphire/analysis.h>

/* The error vanishes near the nodes themselves, so it is measured on a finer rule. */
enum { EXTRA_POINTS = 2, MOST_POINTS = SPH_MOST_NODES + EXTRA_POINTS };

typedef struct survey {
  const sapphire_state *state;
  const sph_field *exact;
  int points; /* per axis */
  double node[MOST_POINTS], weight[MOST_POINTS], polynomials[MOST_POINTS][SPH_MOST_NODES];
  double *own, *wanted;
  double square_sum, largest;
} survey;

static sapphire_status visit_point(survey *s, sph_cell_point *point, int number) {
  const sapphire_dg *const dg = s->state->dg;
  sph_event at = {s->state->solution.time, {0, 0, 0, sph_fixed_momentum(dg->model)}};
  double volume = 1;
  for (int a = 0; a < SPH_AXES; a++) {
    if (!dg->grid.axes[a].present)
      continue;
    const int q = number % s->points;
    number /= s->points;
    point->weights[a] = s->polynomials[q];
    at.position[a] = sph_grid_position(dg->mesh, &dg->grid, a, point->cell[a], s->node[q]);
    volume *= s->weight[q] / dg->grid.axes[a].inverse_width[point->cell[a]];
  }
  point->p = at.position[SPH_P];
  sph_point_coefficients(s->state, point, s->own);
  if (s->exact)
    SPH_TRY(sph_field_evaluate(s->exact, &at, sph_field_width(s->exact, dg->modes), s->wanted));
  for (int mode = 0; mode < dg->modes; mode++) {
    const double difference = s->own[mode] - s->wanted[mode];
    s->square_sum += volume * difference * difference;
    s->largest = sph_max(s->largest, fabs(difference));
  }
  return SAPPHIRE_OK;
}

static sapphire_status measure(const sapphire_state *state, const sph_field *exact,
                               sapphire_norm norm, double *value) {
  SPH_REQUIRE_POINTER(value);
  SPH_REQUIRE((unsigned)norm <= SAPPHIRE_NORM_MAX, "norm = %d is not a sapphire_norm", (int)norm);
  const sapphire_dg *const dg = state->dg;
  SPH_SCOPED double *coefficients = NULL;
  SPH_TRY(SPH_ALLOCATE(coefficients, 2 * (int64_t)dg->modes));
  survey s = {.state = state,
              .exact = exact,
              .points = dg->basis.count + EXTRA_POINTS,
              .own = coefficients,
              .wanted = coefficients + dg->modes};
  sph_gauss_rule(s.points, s.node, s.weight);
  for (int q = 0; q < s.points; q++)
    sph_lagrange_values(dg->basis.count, dg->basis.node, s.node[q], s.polynomials[q]);
  int per_cell = 1;
  for (int a = 0; a < SPH_AXES; a++)
    per_cell *= dg->grid.axes[a].present ? s.points : 1;
  for (int64_t number = 0; number < dg->grid.cells; number++) {
    sph_cell_point point = {0};
    sph_grid_cell(&dg->grid, number, point.cell);
    for (int i = 0; i < per_cell; i++)
      SPH_TRY(visit_point(&s, &point, i));
  }
  const double total = norm == SAPPHIRE_NORM_L2 ? sqrt(sph_team_sum(dg->team, s.square_sum))
                                                : sph_team_max(dg->team, s.largest);
  SPH_TRY(sph_team_status(dg->team));
  *value = total;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_get_norm(const sapphire_state *state, sapphire_norm norm,
                                        double *value) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, measure(state, NULL, norm, value));
}

sapphire_status sapphire_state_get_error(const sapphire_state *state, sapphire_field_fn exact,
                                         void *user, unsigned flags, sapphire_norm norm,
                                         double *value) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(exact);
  sph_field field;
  SPH_TRY(sph_field_from_function(sph_distribution_kind(), exact, user, flags, &field));
  return SPH_TOGETHER(state->dg->team, measure(state, &field, norm, value));
}

/* The integral of p^2 f_000 dp dx over one slab. */
static double count_in_slab(const sapphire_state *state, int64_t slab) {
  const sapphire_dg *const dg = state->dg;
  const sph_grid *const grid = &dg->grid;
  double weights[SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES];
  double shells[SPH_MOST_NODES];
  for (int point = 0; point < grid->level_nodes; point++) {
    weights[point] = 1;
    for (int a = 0; a < grid->dimensions; a++)
      weights[point] *= dg->basis.weight[sph_grid_node_along(grid, point, a)];
  }
  for (int level = 0; level < grid->axes[SPH_P].nodes; level++)
    shells[level] =
        grid->axes[SPH_P].present ? dg->basis.weight[level] * sph_level_shell(dg, slab, level) : 1;
  double sum = 0;
  for (int64_t batch = 0; batch < grid->slab_batches; batch++) {
    const sph_visit first = sph_visit_batch(dg, slab * grid->slab_batches + batch);
    double means[SPH_MOST_LANES] = {0};
    for (int level = 0, node = 0; level < grid->axes[SPH_P].nodes; level++)
      for (int point = 0; point < grid->level_nodes; point++, node++) {
        const double *const values = sph_node_values(state, first.place, node);
        for (int lane = 0; lane < SPH_MOST_LANES; lane++)
          means[lane] += shells[level] * weights[point] * values[lane];
      }
    for (int lane = 0; lane < sph_lanes_in_use(grid, &first); lane++) {
      const sph_visit at = sph_visit_lane(&first, lane);
      sum += sph_cell_volume(grid, &at) * means[lane];
    }
  }
  return sum;
}

sapphire_status sapphire_state_count_particles(const sapphire_state *state, double *particles) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(particles);
  double sum = 0;
  for (int64_t slab = 0; slab < state->dg->grid.axes[SPH_P].cells; slab++)
    sum += count_in_slab(state, slab);
  sph_team_resume(state->dg->team);
  *particles = SPH_SQRT_4PI * sph_team_sum(state->dg->team, sum);
  return sph_team_status(state->dg->team);
}
