/* From the host's arrays to the model's fields. U, B and nu are interpolated between the centres of
 * the host's cells. The source is projected onto our nodes instead, so that none of it falls
 * between them. */
#include "host/host.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* One host unit of a field, in the library's. */
static double field_unit(const sph_host_units *u, int field) {
  const double units[SPH_HOST_FIELDS] = {u->length / u->time, u->magnetic_field, 1 / u->time,
                                         1 / (u->time * pow(u->length, 3))};
  return units[field];
}

/* Without ghost cells, a grid that spans a periodic axis is its own neighbour. */
static void place_centres(const sapphire_host *host, int a, sph_gridded *gridded) {
  const sph_host_axis *const axis = &host->axes[a];
  const sph_axis *const own = &host->state->dg->mesh->axes[a];
  for (int64_t i = 0; i < gridded->count[a]; i++)
    gridded->points[a][i] = host->units.length * (axis->edges[i] + axis->edges[i + 1]) / 2;
  const double span = host->units.length * (axis->edges[gridded->count[a]] - axis->edges[0]);
  const double period = own->edges[own->cells] - own->edges[0];
  if (own->boundary[0] == SAPPHIRE_BOUNDARY_PERIODIC && fabs(span - period) <= 1e-9 * period)
    gridded->period[a] = period;
}

/* Scales the source's spectrum to one particle, by the quadrature that counts them. */
static sapphire_status normalise_source(const sapphire_dg *dg, sph_gridded *gridded) {
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  SPH_REQUIRE(gridded->spectrum || !axis->present,
              "the source has no spectrum; give it with sapphire_host_set_spectrum");
  double particles = 0;
  for (int64_t i = 0; i < axis->cells * axis->nodes; i++) {
    const double p = axis->present ? axis->position[i] : sph_fixed_momentum(dg->model);
    double factor = 0;
    SPH_TRY(sph_gridded_factor(gridded, "the source", p, &factor));
    if (axis->present)
      factor *= dg->basis.weight[i % axis->nodes] / axis->inverse_width[i / axis->nodes] *
                sph_dg_shell(dg, p) * sph_dg_scale(dg, p);
    particles += 4 * SPH_PI * factor;
  }
  SPH_REQUIRE(particles > 0 && isfinite(1 / particles),
              "the source's spectrum is zero at every node of the mesh; widen it, or move it into "
              "the mesh");
  gridded->spectrum_scale = 1 / particles;
  return SAPPHIRE_OK;
}

static sapphire_status create_field(sapphire_host *host, int id) {
  const sapphire_dg *const dg = host->state->dg;
  sph_host_field *const field = &host->fields[id];
  const bool on_nodes = id == SAPPHIRE_FIELD_SOURCE;
  int64_t count[3];
  for (int a = 0; a < 3; a++)
    count[a] = on_nodes ? dg->grid.axes[a].cells * dg->grid.axes[a].nodes
                        : sph_host_axis_size(&host->axes[a]);
  sph_gridded_release(field->gridded);
  SPH_TRY(sph_gridded_create(id <= SAPPHIRE_FIELD_MAGNETIC ? 3 : 1, count, false, &field->gridded));
  field->gridded->spectrum = field->spectrum;
  field->gridded->user = field->user;
  for (int a = 0; a < 3 && dg->grid.axes[a].present; a++)
    if (on_nodes)
      memcpy(field->gridded->points[a], dg->grid.axes[a].position,
             (size_t)count[a] * sizeof(double));
    else
      place_centres(host, a, field->gridded);
  return on_nodes ? normalise_source(dg, field->gridded) : SAPPHIRE_OK;
}

sapphire_status sph_host_create_fields(sapphire_host *host) {
  for (int id = 0; id < SPH_HOST_FIELDS; id++)
    if (sph_host_field_is_bound(&host->fields[id]))
      SPH_TRY(create_field(host, id));
  return SAPPHIRE_OK;
}

static void read_cell(const sph_host_field *field, double unit, const int64_t cell[3],
                      double *values) {
  for (int c = 0; c < field->gridded->components; c++)
    values[c] = field->arrays[c].values
                    ? unit * *sph_host_element(&field->arrays[c], cell[0], cell[1], cell[2])
                    : 0;
}

/* Steps through the cells at least `margin` ghost layers in, 0 or 1, with x fastest. */
static bool next_cell(const sph_host_axis axes[3], int margin, int64_t cell[3]) {
  for (int a = 0; a < 3; a++) {
    if (++cell[a] < sph_host_axis_size(&axes[a]) - margin * axes[a].ghosts)
      return true;
    cell[a] = margin * axes[a].ghosts;
  }
  return false;
}

/* The source's ghost cells are never used, so they need not be valid. */
static sapphire_status check_field(const sapphire_host *host, int id) {
  const sph_host_field *const field = &host->fields[id];
  const sph_field_kind *const kind = sph_field_kind_of((sapphire_field)id);
  const double unit = field_unit(&host->units, id);
  const int margin = id == SAPPHIRE_FIELD_SOURCE;
  int64_t cell[3] = {margin * host->axes[0].ghosts, margin * host->axes[1].ghosts,
                     margin * host->axes[2].ghosts};
  double values[3] = {0};
  do {
    read_cell(field, unit, cell, values);
    if (!sph_values_are_good(kind, field->gridded->components, values)) {
      char where[128];
      (void)snprintf(where, sizeof where,
                     " in the host's cell (%" PRId64 ", %" PRId64 ", %" PRId64 "), ghosts counted",
                     cell[0], cell[1], cell[2]);
      return sph_refuse_values(kind, field->gridded->components, values, where);
    }
  } while (next_cell(host->axes, margin, cell));
  return SAPPHIRE_OK;
}

sapphire_status sph_host_check_fields(const sapphire_host *host) {
  for (int id = 0; id < SPH_HOST_FIELDS; id++)
    if (host->fields[id].gridded)
      SPH_TRY(check_field(host, id));
  return SAPPHIRE_OK;
}

static void copy_cells(const sapphire_host *host, int id, double *values) {
  const sph_host_field *const field = &host->fields[id];
  const double unit = field_unit(&host->units, id);
  int64_t cell[3] = {0};
  do {
    read_cell(field, unit, cell, values);
    values += field->gridded->components;
  } while (next_cell(host->axes, 0, cell));
}

static void project_source(const sapphire_host *host, double *values) {
  const sapphire_dg *const dg = host->state->dg;
  const sph_host_field *const field = &host->fields[SAPPHIRE_FIELD_SOURCE];
  const int64_t *const count = field->gridded->count;
  const double unit = field_unit(&host->units, SAPPHIRE_FIELD_SOURCE);
  memset(values, 0, (size_t)(count[0] * count[1] * count[2]) * sizeof *values);
  for (int64_t number = 0; number < sph_overlap_boxes(host->overlaps); number++) {
    const sph_piece *box[3];
    sph_overlap_box(host->overlaps, number, box);
    const double rate = unit * *sph_host_element(&field->arrays[0], box[0]->host_cell,
                                                 box[1]->host_cell, box[2]->host_cell);
    for (int node = 0; rate != 0 && node < dg->grid.level_nodes; node++) {
      double share = rate;
      int64_t index = 0;
      for (int a = 2; a >= 0; a--) {
        const sph_grid_axis *const axis = &dg->grid.axes[a];
        const int q = sph_grid_node_along(&dg->grid, node, a);
        index = index * count[a] + box[a]->cell * axis->nodes + q;
        if (axis->present)
          share *= box[a]->integrals[q] * axis->inverse_width[box[a]->cell] / dg->basis.weight[q];
      }
      values[index] += share;
    }
  }
}

void sph_host_read_fields(sapphire_host *host, double t, bool only) {
  for (int id = 0; id < SPH_HOST_FIELDS; id++) {
    sph_gridded *const gridded = host->fields[id].gridded;
    if (!gridded)
      continue;
    if (gridded->snapshots == 2) {
      double *const oldest = gridded->values[0];
      gridded->values[0] = gridded->values[1];
      gridded->values[1] = oldest;
    }
    gridded->snapshots = only ? 1 : 2;
    gridded->times[0] = host->state->solution.time;
    gridded->times[1] = t;
    if (id == SAPPHIRE_FIELD_SOURCE)
      project_source(host, gridded->values[gridded->snapshots - 1]);
    else
      copy_cells(host, id, gridded->values[gridded->snapshots - 1]);
    sph_model_set_gridded(host->state->dg->model, (sapphire_field)id, gridded);
  }
}

void sph_host_unread_fields(sapphire_host *host) {
  for (int id = 0; id < SPH_HOST_FIELDS; id++)
    if (host->fields[id].gridded) {
      host->fields[id].gridded->snapshots = 1;
      sph_model_set_gridded(host->state->dg->model, (sapphire_field)id, host->fields[id].gridded);
    }
}
