/* The defect is the gap, at the ends of a cell, between a field and the polynomial through its
 * nodes. That of U counts against the spread of U. That of the source counts by the particles that
 * it misplaces, which shrink with the cell even at a sharp edge. */
#include "adapt/defects.h"

#include "analysis/flow.h"
#include "analysis/resolution.h"
#include "base/numeric.h"
#include "base/polynomial.h"

/* U acts through integrals over cells, which are more accurate than its values. */
static const double flow_weight = 0.2;
/* A spread of U below this share of its speed is not worth resolving to the full tolerance. */
static const double least_spread = 0.01;
/* The source is sampled this far inside a cell, because it may be singular on a face. */
static const double source_inset = 1e-6;

enum { MOST_SOURCE_TIMES = 16 };

typedef struct survey {
  const sapphire_dg *dg;
  const sph_field *field;
  bool is_source;
  double traces[2][SPH_MOST_NODES];
  double *ends[SPH_AXES]; /* [cell][side] */
  sph_samples nodes, faces[SPH_AXES];
  /* What the loop over cells accumulates: sums for the source, and maxima for U. */
  double *defects[SPH_AXES], total;
  sph_flow_range flow;
} survey;

static void free_survey(survey *s) {
  sph_samples_free(&s->nodes);
  for (int a = 0; a < SPH_AXES; a++) {
    sph_samples_free(&s->faces[a]);
    sph_free(s->ends[a]);
    sph_free(s->defects[a]);
  }
}

static bool varies_along(const survey *s, int axis) {
  return s->dg->grid.axes[axis].present && (axis != SPH_P || sph_field_has_momentum(s->field));
}

static sapphire_status prepare(survey *s) {
  const sapphire_dg *const dg = s->dg;
  const double inset = s->is_source ? source_inset : 0;
  const double fractions[2] = {inset, 1 - inset};
  for (int side = 0; side < 2; side++)
    sph_lagrange_values(dg->basis.count, dg->basis.node, fractions[side], s->traces[side]);
  for (int a = 0; a < SPH_AXES; a++) {
    const sph_grid_axis *const axis = &dg->grid.axes[a];
    SPH_TRY(SPH_ALLOCATE(s->ends[a], 2 * axis->cells));
    for (int64_t i = 0; axis->present && i < 2 * axis->cells; i++)
      s->ends[a][i] = s->is_source
                          ? sph_grid_position(dg->mesh, &dg->grid, a, i / 2, fractions[i % 2])
                          : axis->ends[i];
  }
  return SAPPHIRE_OK;
}

static sapphire_status sample(survey *s, double t) {
  const sapphire_dg *const dg = s->dg;
  const double momentum = sph_fixed_momentum(dg->model);
  const sph_sampling nodes = {sph_grid_points(&dg->grid, &momentum), t, dg->modes, dg->threads};
  bool changed = false;
  SPH_TRY(sph_samples_update(&s->nodes, s->field, &nodes, &changed));
  for (int a = 0; a < SPH_AXES; a++) {
    sph_sampling faces = nodes;
    faces.points = sph_points_on_faces(&dg->grid, nodes.points, a);
    faces.points.position[a] = s->ends[a];
    SPH_TRY(
        sph_samples_update(&s->faces[a], varies_along(s, a) ? s->field : NULL, &faces, &changed));
    SPH_TRY(SPH_RENEW(s->defects[a], sph_cells_along(dg, a)));
  }
  s->total = 0;
  s->flow = sph_flow_range_empty();
  return SAPPHIRE_OK;
}

static double value_at(const survey *s, const sph_samples *samples, int component, sph_place place,
                       int point, int level_points) {
  return sph_sample_at(
      &s->dg->grid,
      sph_samples_level(samples, component, place.space_batch, place.slab, point / level_points),
      place, point % level_points);
}

/* The larger gap at the two ends of a line of nodes, over all components. */
static double line_defect(const survey *s, sph_place place, int axis, int line) {
  const sph_grid *const grid = &s->dg->grid;
  const sph_grid_axis *const along = &grid->axes[axis];
  const int face_points = axis == SPH_P ? grid->level_nodes : grid->level_nodes / along->nodes * 2;
  double defect = 0;
  for (int c = 0; c < s->nodes.width; c++) {
    if (!sph_samples_has(&s->nodes, c) && !sph_samples_has(&s->faces[axis], c))
      continue;
    double values[SPH_MOST_NODES];
    for (int q = 0; q < along->nodes; q++)
      values[q] = value_at(s, &s->nodes, c, place,
                           sph_line_start(along, line, along->nodes) + q * along->node_stride,
                           grid->level_nodes);
    for (int side = 0; side < 2; side++) {
      double gap =
          value_at(s, &s->faces[axis], c, place,
                   sph_line_start(along, line, 2) + side * along->node_stride, face_points);
      for (int q = 0; q < along->nodes; q++)
        gap -= s->traces[side][q] * values[q];
      defect = sph_max(defect, fabs(gap));
    }
  }
  return defect;
}

static void add_flow(survey *s, const sph_visit *at) {
  const sph_grid *const grid = &s->dg->grid;
  sph_flow_range_add(&s->flow, grid, &s->nodes, at->place, grid->level_nodes);
  for (int a = 0; a < grid->dimensions; a++) {
    const int lines = grid->level_nodes / grid->axes[a].nodes;
    double *const defect = &s->defects[a][at->index[a]];
    sph_flow_range_add(&s->flow, grid, &s->faces[a], at->place, 2 * lines);
    for (int line = 0; line < lines; line++)
      *defect = sph_max(*defect, line_defect(s, at->place, a, line));
  }
}

static void add_source(survey *s, const sph_visit *at) {
  const sapphire_dg *const dg = s->dg;
  const sph_grid *const grid = &dg->grid;
  double volume = 1;
  for (int a = 0; a < SPH_AXES; a++)
    volume /= grid->axes[a].present ? grid->axes[a].inverse_width[at->cell[a]] : 1;
  if (grid->axes[SPH_P].present) {
    const double p = sph_grid_position(dg->mesh, grid, SPH_P, at->place.slab, 0.5);
    volume *= sph_dg_shell(dg, p) * sph_dg_scale(dg, p);
  }
  for (int c = 0; c < s->nodes.width; c++)
    for (int node = 0; sph_samples_has(&s->nodes, c) && node < grid->nodes; node++)
      s->total += volume / grid->nodes *
                  fabs(value_at(s, &s->nodes, c, at->place, node, grid->level_nodes));
  for (int a = 0; a < SPH_AXES; a++) {
    const int lines = grid->nodes / grid->axes[a].nodes;
    for (int line = 0; varies_along(s, a) && line < lines; line++)
      s->defects[a][at->index[a]] += volume / lines * line_defect(s, at->place, a, line);
  }
}

static sapphire_status accumulate(survey *s) {
  const sph_grid *const grid = &s->dg->grid;
  const int64_t cells = s->is_source ? grid->cells : grid->cells / grid->axes[SPH_P].cells;
  for (int64_t number = 0; number < cells; number++) {
    const sph_visit at = sph_visit_cell(s->dg, number);
    (s->is_source ? add_source : add_flow)(s, &at);
  }
  sph_team *const team = s->dg->team;
  if (s->is_source) {
    s->total = sph_team_sum(team, s->total);
    for (int a = 0; a < SPH_AXES; a++)
      if (varies_along(s, a))
        sph_team_sum_each(team, sph_cells_along(s->dg, a), s->defects[a]);
  } else {
    sph_flow_range_share(team, &s->flow); /* the maxima are shared as errors, after all times */
  }
  return sph_team_status(team);
}

static void raise_errors(const survey *s, double *const errors[SPH_AXES]) {
  const double size =
      s->is_source
          ? s->total
          : sph_max(sph_flow_range_spread(&s->flow), least_spread * s->flow.speed) / flow_weight;
  for (int a = 0; a < SPH_AXES; a++)
    for (int64_t i = 0; i < sph_cells_along(s->dg, a); i++)
      if (s->defects[a][i] > 0)
        errors[a][i] = sph_max(errors[a][i], s->defects[a][i] / sph_max(size, s->defects[a][i]));
}

/* A feature that moves must be caught in each cell on its way, so there is one time per cell. */
static int64_t count_intervals(const survey *s, double span) {
  int64_t cells = 0;
  if (span == 0 || sph_field_is_steady(s->field))
    return 0;
  for (int a = 0; a < SPH_AXES; a++)
    cells = sph_imax(cells, varies_along(s, a) ? sph_cells_along(s->dg, a) : 0);
  return s->is_source ? sph_imin(cells, MOST_SOURCE_TIMES) : cells;
}

static sapphire_status add_field(const sapphire_dg *dg, sapphire_field id, double t, double span,
                                 double *const errors[SPH_AXES]) {
  __attribute__((cleanup(free_survey)))
  survey s = {.dg = dg, .field = &dg->model->fields[id], .is_source = id == SAPPHIRE_FIELD_SOURCE};
  SPH_TRY(prepare(&s));
  const int64_t intervals = count_intervals(&s, span);
  for (int64_t i = 0; i <= intervals; i++) {
    SPH_TRY(sample(&s, i ? t + span * (double)i / (double)intervals : t));
    SPH_TRY(accumulate(&s));
    raise_errors(&s, errors);
  }
  return sph_errors_share(dg, errors);
}

sapphire_status sph_defects_add(const sapphire_dg *dg, double t, double span, bool changing_only,
                                double *const errors[SPH_AXES]) {
  const bool *const terms = dg->model->terms;
  const sapphire_field ids[] = {SAPPHIRE_FIELD_VELOCITY, SAPPHIRE_FIELD_SOURCE};
  const bool acts[] = {terms[SAPPHIRE_TERM_ADVECTION] || terms[SAPPHIRE_TERM_MOMENTUM],
                       terms[SAPPHIRE_TERM_SOURCE]};
  for (int i = 0; i < 2; i++) {
    const sph_field *const field = &dg->model->fields[ids[i]];
    if (acts[i] && sph_field_is_given(field) && field->origin != SPH_CONSTANT &&
        !(changing_only && sph_field_is_steady(field)))
      SPH_TRY(add_field(dg, ids[i], t, span, errors));
  }
  return SAPPHIRE_OK;
}
