#include "analysis/gaps.h"

#include "base/numeric.h"
#include "base/polynomial.h"
#include "terms/flow.h"

static bool acts(const bool *terms, sapphire_field id) {
  switch (id) {
  case SAPPHIRE_FIELD_VELOCITY:
    return terms[SAPPHIRE_TERM_ADVECTION] || terms[SAPPHIRE_TERM_MOMENTUM];
  case SAPPHIRE_FIELD_MAGNETIC:
    return terms[SAPPHIRE_TERM_ROTATION] || terms[SAPPHIRE_TERM_RADIATION];
  case SAPPHIRE_FIELD_SCATTERING:
    return terms[SAPPHIRE_TERM_COLLISION];
  case SAPPHIRE_FIELD_SOURCE:
  case SAPPHIRE_FIELD_INJECTION:
    return terms[SAPPHIRE_TERM_SOURCE];
  default:
    return true;
  }
}

const sph_field *sph_varying_field(const sapphire_model *model, sapphire_field id) {
  const sph_field *const field = &model->fields[id];
  const bool varies = sph_field_is_given(field) && field->origin != SPH_CONSTANT;
  return varies && acts(model->terms, id) ? field : NULL;
}

void sph_gaps_free(sph_gaps *gaps) {
  sph_samples_free(&gaps->nodes);
  for (int a = 0; a < SPH_AXES; a++) {
    sph_samples_free(&gaps->probes[a]);
    sph_free(gaps->positions[a]);
    sph_free(gaps->pinned[a]);
  }
}

/* Only U is probed on faces, and exactly where the operator samples it. */
static sapphire_status place_probes(sph_gaps *gaps, int a) {
  const sapphire_dg *const dg = gaps->dg;
  const sph_grid_axis *const axis = &dg->grid.axes[a];
  SPH_TRY(SPH_ALLOCATE(gaps->positions[a], gaps->count * axis->cells));
  for (int64_t cell = 0; cell < axis->cells; cell++)
    for (int j = 0; j < gaps->count; j++) {
      const double fraction = gaps->fractions[j];
      gaps->positions[a][cell * gaps->count + j] =
          fraction == 0 || fraction == 1
              ? sph_flow_end(dg, gaps->field, a, axis->first + cell, fraction == 1)
              : sph_grid_position(dg->mesh, &dg->grid, a, cell, fraction);
    }
  return SAPPHIRE_OK;
}

static sapphire_status move_to_pins(sph_gaps *gaps, sph_points *points) {
  for (int a = 0; a < SPH_AXES; a++) {
    if (!sph_gaps_are_pinned(gaps, a))
      continue;
    const int64_t count = points->cells[a] * points->nodes[a];
    SPH_TRY(SPH_RENEW(gaps->pinned[a], count));
    for (int64_t i = 0; i < count; i++)
      gaps->pinned[a][i] = gaps->dg->model->injection_point[a];
    points->position[a] = gaps->pinned[a];
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_gaps_sample(sph_gaps *gaps, double t) {
  const sapphire_dg *const dg = gaps->dg;
  const double momentum = sph_fixed_momentum(dg->model);
  sph_sampling nodes = {sph_grid_points(&dg->grid, &momentum), t, dg->modes, dg->threads};
  SPH_TRY(move_to_pins(gaps, &nodes.points));
  bool changed = false;
  for (int j = 0; j < gaps->count; j++)
    sph_lagrange_values(dg->basis.count, dg->basis.node, gaps->fractions[j],
                        gaps->prediction.weights[j]);
  SPH_TRY(sph_samples_update(&gaps->nodes, gaps->field, &nodes, &changed));
  for (int a = 0; a < SPH_AXES; a++) {
    if (!sph_gaps_along(gaps, a))
      continue;
    if (!gaps->positions[a])
      SPH_TRY(place_probes(gaps, a));
    sph_sampling probes = nodes;
    probes.points.nodes[a] = gaps->count;
    probes.points.position[a] = gaps->positions[a];
    SPH_TRY(sph_samples_update(&gaps->probes[a], gaps->field, &probes, &changed));
  }
  return SAPPHIRE_OK;
}

/* A point of a cell, whose levels have `level_points` points each. */
static const double *values_at(const sph_gaps *gaps, const sph_samples *samples, int component,
                               sph_place place, int point, int level_points) {
  static const double zeros[SPH_MOST_LANES];
  const double *const level =
      sph_samples_level(samples, component, place.space_batch, place.slab, point / level_points);
  return level ? level + point % level_points * gaps->dg->grid.lanes + place.lane : zeros;
}

const double *sph_gaps_node(const sph_gaps *gaps, int component, sph_place place, int node) {
  return values_at(gaps, &gaps->nodes, component, place, node, gaps->dg->grid.level_nodes);
}

void sph_gaps_on_line(const sph_gaps *gaps, const sph_prediction *prediction, sph_line line,
                      double gap[SPH_MOST_PROBES][SPH_MOST_LANES]) {
  const sph_grid *const grid = &gaps->dg->grid;
  const sph_grid_axis *const along = &grid->axes[line.axis];
  const int level_probes =
      line.axis == SPH_P ? grid->level_nodes : grid->level_nodes / along->nodes * gaps->count;
  const int first_node = sph_line_start(along, line.number, along->nodes);
  const int first_probe = sph_line_start(along, line.number, gaps->count);
  const double *nodes[SPH_MOST_NODES];
  for (int q = 0; q < along->nodes; q++)
    nodes[q] = sph_gaps_node(gaps, line.component, line.place, first_node + q * along->node_stride);
  for (int j = 0; j < gaps->count; j++) {
    const double *const probed =
        values_at(gaps, &gaps->probes[line.axis], line.component, line.place,
                  first_probe + j * along->node_stride, level_probes);
    double rest[SPH_MOST_LANES];
    memcpy(rest, probed, sizeof rest);
    for (int q = 0; q < along->nodes; q++)
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        rest[lane] -= prediction->weights[j][q] * nodes[q][lane];
    memcpy(gap[j], rest, sizeof rest);
  }
}

double sph_gaps_largest(const sph_gaps *gaps, sph_place place, int axis, int line) {
  double largest = 0;
  for (int c = 0; c < gaps->nodes.width; c++) {
    if (!sph_gaps_have(gaps, c, axis))
      continue;
    double gap[SPH_MOST_PROBES][SPH_MOST_LANES];
    sph_gaps_on_line(gaps, &gaps->prediction, (sph_line){place, c, axis, line}, gap);
    for (int j = 0; j < gaps->count; j++)
      largest = sph_max(largest, fabs(gap[j][0]));
  }
  return largest;
}
