/* A jump dU with the steepest compression c = -div U is dU / c thick, and particles diffuse over
 * kappa / dU, so the Peclet number is dU^2 / (c kappa). Means over the shock are weighted by c^2.
 */
#include "analysis/shock.h"

#include "analysis/flow.h"
#include "analysis/moments.h"
#include "terms/inertial_force.h"

/* A momentum counts if the shock holds this share of the most particles per ln p. */
static const double populated_share = 0.05;

enum { WEIGHT, INVERSE_KAPPA, PARTICLES, SUMS };

typedef struct tally {
  sph_moment_fields fields;
  const sph_samples *gradient;
  double (*slabs)[SUMS];
  sph_flow_range flow;   /* maxima */
  sph_worst compression; /* the cell is one of the first slab */
} tally;

/* The squared cosine between B and the normal, along which U changes. */
static double alignment(const double gradient[9], const double magnetic[3]) {
  double along = 0;
  double all = 0;
  for (int b = 0; b < 3; b++) {
    const double column[3] = {gradient[b], gradient[3 + b], gradient[6 + b]};
    along += sph_dot3(column, magnetic) * sph_dot3(column, magnetic);
    all += sph_dot3(column, column) * sph_dot3(magnetic, magnetic);
  }
  return all > 0 ? along / all : 1;
}

/* Of the diffusion along the normal, which gyration slows across B. `nu` is the rate at which l = 1
 * decays. */
static double inverse_kappa(const sapphire_model *model, double p, double nu, double field,
                            double aligned) {
  if (nu == 0)
    return 0;
  const double turns = model->charge / sph_energy(model, p) * field / nu;
  return 3 * nu / (pow(sph_speed(model, p), 2) * (aligned + (1 - aligned) / (1 + turns * turns)));
}

static void add_point(const sapphire_state *state, const sph_visit *at, int point, tally *t) {
  const sapphire_dg *const dg = state->dg;
  const sph_grid *const grid = &dg->grid;
  double gradient[9];
  for (int ab = 0; ab < 9; ab++)
    gradient[ab] = sph_samples_at(t->gradient, ab, grid, at->place, point, 0);
  const double compression = -(gradient[0] + gradient[4] + gradient[8]);
  if (compression <= 0)
    return;
  double magnetic[3];
  for (int a = 0; a < 3; a++)
    magnetic[a] = sph_samples_at(t->fields.magnetic, a, grid, at->place, point, 0);
  const int64_t slab = at->place.slab;
  if (slab == 0)
    sph_worst_keep(&t->compression, compression, at->number);
  const double aligned = alignment(gradient, magnetic);
  const double share = compression * compression * sph_node_weight(dg, at, point, SPH_P);
  for (int level = 0; level < dg->basis.count; level++) {
    const double p = grid->axes[SPH_P].position[slab * dg->basis.count + level];
    const double weight = share * dg->basis.weight[level];
    const double nu = sph_scattering_weight(dg->model, 1) *
                      sph_samples_at(t->fields.scattering, 0, grid, at->place, point, level);
    t->slabs[slab][WEIGHT] += weight;
    t->slabs[slab][INVERSE_KAPPA] +=
        weight * inverse_kappa(dg->model, p, nu, sph_norm3(magnetic), aligned);
    t->slabs[slab][PARTICLES] +=
        weight * p * p * p / sph_dg_scale(dg, p) *
        *sph_node_values(state, at->place, level * grid->level_nodes + point);
  }
}

static bool compresses(const sph_samples *gradient, const sph_grid *grid, sph_place place) {
  for (int point = 0; point < grid->level_nodes; point++)
    for (int a = 0; a < 3; a++)
      if (sph_samples_at(gradient, 4 * a, grid, place, point, 0) < 0)
        return true;
  return false;
}

/* Flows that meet or part have twice the spread of either shock, but not twice the speed. */
static sph_worst decide(const sapphire_dg *dg, const tally *t) {
  const int64_t slabs = dg->grid.axes[SPH_P].cells;
  const double jump = sph_min(sph_flow_range_spread(&t->flow), t->flow.speed);
  double most = 0;
  for (int64_t j = 0; j < slabs; j++)
    most = sph_max(most, t->slabs[j][PARTICLES]);
  sph_worst peclet = {0};
  for (int64_t j = 0; j < slabs && most > 0; j++)
    if (t->slabs[j][PARTICLES] >= populated_share * most)
      sph_worst_keep(&peclet,
                     jump * jump / t->compression.value * t->slabs[j][INVERSE_KAPPA] /
                         t->slabs[j][WEIGHT],
                     t->compression.cell + j * sph_number_stride(dg, SPH_P));
  return peclet;
}

sapphire_status sph_shock_peclet(const sapphire_state *state, sph_operator *op, sph_worst *peclet) {
  const sph_grid *const grid = &state->dg->grid;
  sph_team *const team = state->dg->team;
  const int64_t count = SUMS * grid->axes[SPH_P].cells;
  SPH_SCOPED double *sums = NULL;
  SPH_TRY(SPH_ALLOCATE(sums, count));
  tally t = {.slabs = (double(*)[SUMS])sums, .flow = sph_flow_range_empty()};
  SPH_TRY(sph_moment_fields_find(&op->background, &t.fields));
  for (int term = 0; sph_terms[term]; term++)
    if (sph_terms[term] == &sph_inertial_force_term)
      t.gradient = &op->rooms[term].derived[SPH_DERIVED_GRADIENT];
  for (int64_t number = 0; number < grid->cells; number++) {
    const sph_visit at = sph_visit_cell(state->dg, number);
    if (at.place.slab == 0)
      sph_flow_range_add(&t.flow, grid, t.fields.velocity, at.place, grid->level_nodes);
    if (compresses(t.gradient, grid, at.place))
      for (int point = 0; point < grid->level_nodes; point++)
        add_point(state, &at, point, &t);
  }
  sph_team_sum_each(team, count, sums);
  sph_flow_range_share(team, &t.flow);
  sph_worst_share(team, &t.compression);
  SPH_TRY(sph_team_status(team));
  *peclet = decide(state->dg, &t);
  return SAPPHIRE_OK;
}
