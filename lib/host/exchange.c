#include "host/exchange.h"

#include "operator/apply.h"
#include "solve/evolution.h"

#include <string.h>

/* Kinds of weights along p, which turn the isotropic unknowns into a density. */
enum { ENERGY, PRESSURE, ON_COMPRESSION, ON_EXPANSION, KINDS };

/* Integrals over the mesh. */
enum { ALL_POWER, POWER, HELD, GIVEN, SIZE, CHANGE, SUMS };

typedef struct job {
  sph_exchange *exchange;
  sph_operator *op;
  const sph_grid *grid;
  int64_t plane, momenta;
  double *weights[KINDS];
} job;

/* What the flow carries through one end of the momentum axis, per unit of div U. Where it enters,
 * f outside is taken to be the trace, unless it is zero. */
static void weigh_escape(const job *j, int side) {
  const sapphire_dg *const dg = j->op->dg;
  const sph_axis *const axis = &dg->mesh->axes[SPH_P];
  const double p = j->grid->axes[SPH_P].ends[side * (2 * axis->cells - 1)];
  const double kinetic = sph_kinetic_energy(dg->model, p);
  const double carried = p > 0 ? SPH_SQRT_4PI * kinetic * pow(p, 3) / (3 * sph_dg_scale(dg, p)) : 0;
  for (int kind = ON_COMPRESSION; kind <= ON_EXPANSION; kind++) {
    const bool leaves = (kind == ON_COMPRESSION) == (side == SPH_UPPER);
    double *const weights = j->weights[kind] + side * (j->momenta - dg->basis.count);
    for (int q = 0; q < dg->basis.count; q++)
      if (leaves || axis->boundary[side] != SAPPHIRE_BOUNDARY_ZERO_INFLOW)
        weights[q] += (1 - 2 * side) * carried * dg->basis.trace[side][q];
  }
}

static sapphire_status set_up(job *j) {
  sph_exchange *const e = j->exchange;
  SPH_TRY(sph_buffer_reserve(&e->rates, sph_operator_extent(j->op).size, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&e->weights, j->momenta,
                             KINDS * sizeof(double) + sizeof(sph_moment_weights)));
  SPH_TRY(sph_buffer_reserve(&e->given, j->plane, sizeof(double)));
  for (int i = 0; i < 2; i++)
    SPH_TRY(sph_buffer_reserve(&e->power[i], j->plane, sizeof(double)));
  sph_moment_weights *const moments = e->weights.data;
  for (int kind = 0; kind < KINDS; kind++)
    j->weights[kind] = (double *)(moments + j->momenta) + kind * j->momenta;
  sph_moment_weights_fill(j->op->dg, 0, INFINITY, moments);
  for (int64_t i = 0; i < j->momenta; i++) {
    j->weights[ENERGY][i] = SPH_SQRT_4PI * moments[i].energy;
    j->weights[PRESSURE][i] = SPH_SQRT_4PI * moments[i].pressure / 3;
    for (int kind = ON_COMPRESSION; kind <= ON_EXPANSION; kind++)
      j->weights[kind][i] = j->weights[ENERGY][i] + j->weights[PRESSURE][i];
  }
  for (int side = 0; side < 2; side++)
    weigh_escape(j, side);
  return SAPPHIRE_OK;
}

/* One kind of density at one row of a plane, which is one node of a batch in space. */
static void find_density(const job *j, int kind, const double *values, int modes, int64_t row,
                         sph_by_lane density) {
  const sph_grid *const grid = j->grid;
  const int levels = grid->axes[SPH_P].nodes;
  memset(density, 0, sizeof(sph_by_lane));
  for (int64_t i = 0; i < j->momenta; i++) {
    const sph_place place = {row / grid->level_nodes, i / levels, 0};
    const double *const f =
        values + sph_grid_offset(grid, place, modes) +
        (i % levels * grid->level_nodes + row % grid->level_nodes) * modes * grid->lanes;
    for (int lane = 0; lane < grid->lanes; lane++)
      density[lane] += j->weights[kind][i] * f[lane];
  }
}

/* Unused lanes have none. */
static void find_volumes(const job *j, int64_t row, sph_by_lane volumes) {
  const sph_grid *const grid = j->grid;
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, row / grid->level_nodes, cell);
  for (int lane = 0; lane < grid->lanes; lane++) {
    volumes[lane] = cell[SPH_X] + lane < grid->axes[SPH_X].cells;
    for (int a = 0; a < grid->dimensions && volumes[lane] > 0; a++)
      volumes[lane] *=
          j->op->dg->basis.weight[sph_grid_node_along(grid, (int)(row % grid->level_nodes), a)] /
          grid->axes[a].inverse_width[cell[a] + (a == SPH_X ? lane : 0)];
  }
}

/* Adds the density of the rates that a view gives, times a sign, to the power. */
static sapphire_status add_view(const job *j, const double *f, unsigned keeps, int kind,
                                double sign) {
  sph_exchange *const e = j->exchange;
  SPH_TRY(sph_view_take(&e->view, j->op, keeps));
  SPH_TRY(sph_operator_apply(&e->view.op,
                             &(sph_request){SPH_TRANSPORT | SPH_FORCING, 0, f, e->rates.data}));
  double *power = e->power[1].data;
  for (int64_t row = 0; row < j->plane / j->grid->lanes; row++) {
    sph_by_lane density;
    find_density(j, kind, e->rates.data, sph_operator_modes(j->op), row, density);
    for (int lane = 0; lane < j->grid->lanes; lane++)
      *power++ += sign * density[lane];
  }
  return SAPPHIRE_OK;
}

/* Sets the power to -((E + P) div U + escape). */
static sapphire_status start_power(const job *j, const double *f) {
  enum { NODES = SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES };
  const sph_grid *const grid = j->grid;
  const sph_samples *velocity = NULL;
  SPH_TRY(sph_background_flow(&j->op->background, &velocity));
  double *const power = j->exchange->power[1].data;
  memset(power, 0, (size_t)j->plane * sizeof *power);
  for (int64_t batch = 0; batch < grid->slab_batches; batch++) {
    double *const own = power + batch * grid->level_nodes * grid->lanes;
    for (int a = 0; a < grid->dimensions; a++) {
      sph_by_lane slopes[NODES];
      sph_flow_differentiate(&j->op->background.flow, j->op->dg, velocity, batch, a, a, slopes);
      for (int i = 0; i < grid->level_nodes * grid->lanes; i++)
        own[i] += slopes[i / grid->lanes][i % grid->lanes];
    }
    for (int node = 0; node < grid->level_nodes; node++) {
      sph_by_lane density[2];
      for (int expands = 0; expands < 2; expands++)
        find_density(j, ON_COMPRESSION + expands, f, sph_operator_modes(j->op),
                     batch * grid->level_nodes + node, density[expands]);
      for (int lane = 0, i = node * grid->lanes; lane < grid->lanes; lane++, i++)
        own[i] *= -density[own[i] > 0][lane];
    }
  }
  return SAPPHIRE_OK;
}

/* The rates must be those of the whole equation. The trapezoidal rule gives the energy. */
static void integrate(const job *j, const sapphire_state *state, double sums[SUMS]) {
  const sph_exchange *const e = j->exchange;
  const double *const before = e->power[0].data;
  const double *const now = e->power[1].data;
  const double half = (state->solution.time - e->time) / 2;
  for (int64_t row = 0, i = 0; row < j->plane / j->grid->lanes; row++) {
    sph_by_lane volumes;
    sph_by_lane energies[2];
    find_volumes(j, row, volumes);
    find_density(j, ENERGY, e->rates.data, state->selection.count, row, energies[0]);
    find_density(j, ENERGY, state->solution.values, state->selection.count, row, energies[1]);
    for (int lane = 0; lane < j->grid->lanes; lane++, i++) {
      const double terms[SUMS] = {[ALL_POWER] = energies[0][lane],
                                  [POWER] = now[i],
                                  [HELD] = energies[1][lane],
                                  [GIVEN] = half * (before[i] + now[i]),
                                  [SIZE] = half * (fabs(before[i]) + fabs(now[i])),
                                  [CHANGE] = fabs(now[i] - before[i])};
      for (int k = 0; k < SUMS && volumes[lane] > 0; k++)
        sums[k] += volumes[lane] * terms[k];
    }
  }
  sph_team_sum_each(state->dg->team, SUMS, sums);
}

/* The rule misses the true gain a little, as the integrator and the limiter do. The gas answers for
 * all of that if nothing else changes the energy, and otherwise as far as its own rate is the less
 * steady. Each place pays in proportion to its power. */
static void close_budget(const job *j, double step, const double sums[SUMS]) {
  const sph_exchange *const e = j->exchange;
  const double other = sums[ALL_POWER] + sums[POWER];
  const double defect = sums[HELD] - e->energy + sums[GIVEN] - step * (other + e->other_power) / 2;
  const double own = sums[CHANGE] + 1e-3 * sums[SIZE] / step;
  const double share = own > 0 ? own / (own + fabs(other - e->other_power)) : 0;
  const double extra = own > 0 ? sph_max(sph_min(-share * defect / sums[SIZE], 2), -2) : 0;
  const double *const before = e->power[0].data;
  const double *const now = e->power[1].data;
  double *const given = e->given.data;
  for (int64_t i = 0; i < j->plane; i++)
    given[i] = step / 2 * (before[i] + now[i] + extra * (fabs(before[i]) + fabs(now[i])));
}

static sapphire_status find_power(job *j, sapphire_ode *ode, const sapphire_state *state) {
  SPH_TRY(sph_ode_prepare(ode));
  SPH_TRY(sph_operator_update(j->op, state->solution.time));
  SPH_TRY(set_up(j));
  const double *const f = state->solution.values;
  SPH_TRY(start_power(j, f));
  SPH_TRY(add_view(j, f, SPH_VIEW_ADVECTION, PRESSURE, 1));
  SPH_TRY(add_view(j, f, SPH_VIEW_INERTIAL, ENERGY, -1));
  return sph_operator_apply(
      j->op, &(sph_request){SPH_HOMOGENEOUS | SPH_FORCING, 0, f, j->exchange->rates.data});
}

sapphire_status sph_exchange_find(sph_exchange *exchange, sapphire_ode *ode,
                                  const sapphire_state *state, bool stepped) {
  const sph_grid *const grid = &state->dg->grid;
  job j = {.exchange = exchange,
           .op = sph_evolution_operator(ode),
           .grid = grid,
           .plane = grid->slab_batches * grid->level_nodes * grid->lanes,
           .momenta = grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes};
  sapphire_status status = SPH_OUTGROWN;
  while (status == SPH_OUTGROWN)
    status = find_power(&j, ode, state);
  SPH_TRY(status);
  double sums[SUMS] = {0};
  integrate(&j, state, sums);
  SPH_TRY(sph_team_status(state->dg->team));
  if (stepped)
    close_budget(&j, state->solution.time - exchange->time, sums);
  const sph_buffer before = exchange->power[0];
  exchange->power[0] = exchange->power[1];
  exchange->power[1] = before;
  exchange->time = state->solution.time;
  exchange->energy = sums[HELD];
  exchange->other_power = sums[ALL_POWER] + sums[POWER];
  return SAPPHIRE_OK;
}

void sph_exchange_free(sph_exchange *exchange) {
  sph_view_free(&exchange->view);
  sph_buffer_free(&exchange->rates);
  sph_buffer_free(&exchange->weights);
  sph_buffer_free(&exchange->given);
  for (int i = 0; i < 2; i++)
    sph_buffer_free(&exchange->power[i]);
}
