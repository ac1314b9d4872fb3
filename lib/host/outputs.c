/* From the state to cell averages of its moments, in the host's arrays. */
#include "host/host.h"
#include "solve/evolution.h"

#include <string.h>

/* One of the library's units of a moment, in the host's. */
static double moment_unit(const sph_host_units *u, int moment) {
  const double density = pow(u->length, 3);
  const double speed = u->time / u->length;
  const double pressure = density * speed * speed / u->mass;
  const double force = pressure * u->length;
  const double units[SPH_MOMENTS] = {
      density,          pressure, pressure,     pressure, force * u->magnetic_field,
      pressure * speed, force,    force * speed};
  return units[moment];
}

typedef struct job {
  const sapphire_host *host;
  int count; /* of bound components */
  int components[SPH_MOMENT_COMPONENTS];
  double units[SPH_MOMENT_COMPONENTS], energy_unit;
  bool exchanges;
} job;

static void clear_array(const sph_host_axis axes[3], const sph_host_array *array) {
  for (int64_t k = axes[2].ghosts; k < axes[2].ghosts + axes[2].cells; k++)
    for (int64_t j = axes[1].ghosts; j < axes[1].ghosts + axes[1].cells; j++)
      for (int64_t i = axes[0].ghosts; i < axes[0].ghosts + axes[0].cells; i++)
        *sph_host_element(array, i, j, k) = 0;
}

/* Round-off, or a range of momentum that cuts a cell, can leave a little below zero. */
static void lift_array(const sph_host_axis axes[3], const sph_host_array *array) {
  for (int64_t k = axes[2].ghosts; k < axes[2].ghosts + axes[2].cells; k++)
    for (int64_t j = axes[1].ghosts; j < axes[1].ghosts + axes[1].cells; j++)
      for (int64_t i = axes[0].ghosts; i < axes[0].ghosts + axes[0].cells; i++)
        *sph_host_element(array, i, j, k) = sph_max(*sph_host_element(array, i, j, k), 0);
}

static double *element_at(const sph_host_array *array, const sph_piece *const box[3]) {
  return sph_host_element(array, box[0]->host_cell, box[1]->host_cell, box[2]->host_cell);
}

static void add_box(const job *j, const sph_piece *const box[3]) {
  const sph_grid *const grid = &j->host->state->dg->grid;
  const int64_t cell[SPH_AXES] = {box[0]->cell, box[1]->cell, box[2]->cell};
  const double *const moments = sph_cell_moments(grid, j->host->nodal_moments, cell);
  const double volume = box[0]->width * box[1]->width * box[2]->width;
  const double per_volume = 1 / (box[0]->host_width * box[1]->host_width * box[2]->host_width);
  double integrals[SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES];
  sph_box_integrals(grid, box, integrals);
  for (int i = 0; i < j->count; i++) {
    double sum = 0;
    for (int node = 0; node < grid->level_nodes; node++)
      sum += integrals[node] * moments[node * SPH_MOMENT_COMPONENTS + j->components[i]];
    for (int a = 0; a < grid->dimensions; a++)
      sum +=
          volume * box[a]->offset * sph_slope_of(&j->host->slopes, grid, cell, a, j->components[i]);
    *element_at(&j->host->outputs[j->components[i]], box) += j->units[i] * per_volume * sum;
  }
  for (int node = 0; j->exchanges && node < grid->level_nodes; node++)
    *element_at(&j->host->exchanged, box) += j->energy_unit * per_volume * integrals[node] *
                                             sph_exchange_at(&j->host->exchange, grid, cell, node);
}

static void fill_arrays(const job *j) {
  const sapphire_host *const host = j->host;
  for (int i = 0; i < j->count; i++)
    clear_array(host->axes, &host->outputs[j->components[i]]);
  if (host->exchanged.values)
    clear_array(host->axes, &host->exchanged);
  for (int64_t number = 0; number < sph_overlap_boxes(host->overlaps); number++) {
    const sph_piece *box[3];
    sph_overlap_box(host->overlaps, number, box);
    add_box(j, box);
  }
  for (int i = 0; host->limits && i < j->count; i++)
    if ((unsigned)sph_sloped_of(j->components[i]) < SPH_SCALARS)
      lift_array(host->axes, &host->outputs[j->components[i]]);
}

static sapphire_status write_outputs(sapphire_host *host, bool stepped) {
  const sapphire_dg *const dg = host->state->dg;
  job j = {.host = host,
           .energy_unit = moment_unit(&host->units, SAPPHIRE_MOMENT_ENERGY_DENSITY),
           .exchanges = host->exchanged.values && stepped};
  for (int moment = 0; moment < SPH_MOMENTS; moment++)
    for (int c = sph_moment_start(moment); c < sph_moment_start(moment + 1); c++)
      if (host->outputs[c].values) {
        j.components[j.count] = c;
        j.units[j.count++] = moment_unit(&host->units, moment);
      }
  if (host->limits)
    SPH_TRY(sph_limiter_apply(host->limiter, host->state));
  if (host->exchanged.values)
    SPH_TRY(sph_exchange_find(&host->exchange, host->ode, host->state, stepped));
  sph_operator *const op = sph_evolution_operator(host->ode);
  sph_moment_fields fields;
  SPH_TRY(sph_operator_sample(op, host->state->solution.time));
  SPH_TRY(sph_moment_fields_find(&op->background, &fields));
  const bool wanted = sph_team_any(dg->team, j.count > 0 || host->exchanged.values);
  SPH_TRY(sph_team_status(dg->team));
  if (!wanted)
    return SAPPHIRE_OK;
  sph_moment_weights_fill(dg, host->momentum_range[0], host->momentum_range[1], host->weights);
  sph_nodal_moments(host->state, &fields, host->weights, host->nodal_moments);
  sph_slopes_find(&host->slopes, dg, host->nodal_moments, host->limits);
  fill_arrays(&j);
  return SAPPHIRE_OK;
}

static void copy_isotropic(const sph_grid *grid, const double *from, int from_modes, double *to,
                           int to_modes) {
  for (int64_t row = 0; row < sph_grid_plane_size(grid); row += grid->lanes)
    memcpy(to + row * to_modes, from + row * from_modes, (size_t)grid->lanes * sizeof *to);
}

sapphire_status sph_host_write_moments(sapphire_host *host, sph_occasion occasion) {
  const sapphire_state *const state = host->state;
  const sph_grid *const grid = &state->dg->grid;
  const bool restores = host->limits && occasion != SPH_AFTER_SPLIT_STEPS;
  if (restores)
    copy_isotropic(grid, state->solution.values, state->selection.count, host->unlimited, 1);
  const sapphire_status status = write_outputs(host, occasion != SPH_NO_STEP);
  if (restores)
    copy_isotropic(grid, host->unlimited, 1, state->solution.values, state->selection.count);
  return status;
}
