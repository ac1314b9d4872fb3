/* The defect is the gap, at the ends of a cell, between a field and the polynomial through its
 * nodes. That of U counts against the spread of U. That of the source counts by the particles that
 * it misplaces, which shrink with the cell even at a sharp edge. */
#include "adapt/defects.h"

#include "analysis/flow.h"
#include "analysis/resolution.h"
#include "base/numeric.h"

/* U acts through integrals over cells, which are more accurate than its values. */
static const double flow_weight = 0.2;

enum { MOST_SOURCE_TIMES = 16 };

typedef struct survey {
  const sapphire_dg *dg;
  bool is_source;
  sph_gaps gaps;
  /* What the loop over cells accumulates: sums for the source, and maxima for U. */
  double *defects[SPH_AXES], total;
  sph_flow_range flow;
} survey;

static void free_survey(survey *s) {
  sph_gaps_free(&s->gaps);
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(s->defects[a]);
}

static sapphire_status sample(survey *s, double t) {
  SPH_TRY(sph_gaps_sample(&s->gaps, t));
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(SPH_RENEW(s->defects[a], sph_cells_along(s->dg, a)));
  s->total = 0;
  s->flow = sph_flow_range_empty();
  return SAPPHIRE_OK;
}

static void add_flow(survey *s, const sph_visit *at) {
  const sph_grid *const grid = &s->dg->grid;
  sph_flow_range_add_cell(&s->flow, &s->gaps, at->place);
  for (int a = 0; a < grid->dimensions; a++) {
    double *const defect = &s->defects[a][at->index[a]];
    for (int line = 0; line < grid->level_nodes / grid->axes[a].nodes; line++)
      *defect = sph_max(*defect, sph_gaps_largest(&s->gaps, at->place, a, line));
  }
}

static void add_source(survey *s, const sph_visit *at) {
  const sapphire_dg *const dg = s->dg;
  const sph_grid *const grid = &dg->grid;
  double volume = sph_cell_volume(grid, at);
  if (grid->axes[SPH_P].present) {
    const double p = sph_grid_position(dg->mesh, grid, SPH_P, at->place.slab, 0.5);
    volume *= sph_gaps_density(&s->gaps, p);
  }
  for (int c = 0; c < s->gaps.nodes.width; c++)
    for (int node = 0; sph_samples_has(&s->gaps.nodes, c) && node < grid->nodes; node++)
      s->total += volume / grid->nodes * fabs(*sph_gaps_node(&s->gaps, c, at->place, node));
  for (int a = 0; a < SPH_AXES; a++) {
    const int lines = grid->nodes / grid->axes[a].nodes;
    for (int line = 0; sph_gaps_along(&s->gaps, a) && line < lines; line++)
      s->defects[a][at->index[a]] +=
          volume / lines * sph_gaps_largest(&s->gaps, at->place, a, line);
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
      if (sph_gaps_along(&s->gaps, a))
        sph_team_sum_each(team, sph_cells_along(s->dg, a), s->defects[a]);
  } else {
    sph_flow_range_share(team, &s->flow); /* the maxima are shared as errors, after all times */
  }
  return sph_team_status(team);
}

static void raise_errors(const survey *s, double *const errors[SPH_AXES]) {
  const double size = s->is_source ? s->total : sph_flow_range_size(&s->flow) / flow_weight;
  for (int a = 0; a < SPH_AXES; a++)
    for (int64_t i = 0; i < sph_cells_along(s->dg, a); i++)
      if (s->defects[a][i] > 0)
        errors[a][i] = sph_max(errors[a][i], s->defects[a][i] / sph_max(size, s->defects[a][i]));
}

/* A feature that moves must be caught in each cell on its way, so there is one time per cell. */
static int64_t count_intervals(const survey *s, double span) {
  int64_t cells = 0;
  if (span == 0 || sph_field_is_steady(s->gaps.field))
    return 0;
  for (int a = 0; a < SPH_AXES; a++)
    cells = sph_imax(cells, sph_gaps_along(&s->gaps, a) ? sph_cells_along(s->dg, a) : 0);
  return s->is_source ? sph_imin(cells, MOST_SOURCE_TIMES) : cells;
}

static sapphire_status add_field(const sapphire_dg *dg, sapphire_field id, double t, double span,
                                 double *const errors[SPH_AXES]) {
  const bool is_source = sph_adds_particles(id);
  const double inset = is_source ? SPH_PROBE_INSET : 0;
  __attribute__((cleanup(free_survey))) survey s = {
      .dg = dg,
      .is_source = is_source,
      .gaps = {
          .dg = dg, .field = &dg->model->fields[id], .count = 2, .fractions = {inset, 1 - inset}}};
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
  const sapphire_field ids[] = {SAPPHIRE_FIELD_VELOCITY, SAPPHIRE_FIELD_SOURCE,
                                SAPPHIRE_FIELD_INJECTION};
  for (size_t i = 0; i < sizeof ids / sizeof *ids; i++) {
    const sph_field *const field = sph_varying_field(dg->model, ids[i]);
    if (field && !(changing_only && sph_field_is_steady(field)))
      SPH_TRY(add_field(dg, ids[i], t, span, errors));
  }
  return SAPPHIRE_OK;
}

/* The index is 3 U_1 / (U_1 - U_2). Beyond the cap, a few decades of p would underflow. */
sapphire_status sph_steepest_shock_index(const sapphire_dg *dg, double t, double *index) {
  const double margin = 1.25;
  const double cap = 50;
  __attribute__((cleanup(free_survey)))
  survey s = {.dg = dg,
              .gaps = {.dg = dg,
                       .field = sph_varying_field(dg->model, SAPPHIRE_FIELD_VELOCITY),
                       .count = 1,
                       .fractions = {0.5}}};
  *index = 0;
  if (!s.gaps.field || !dg->grid.axes[SPH_P].present)
    return SAPPHIRE_OK;
  SPH_TRY(sample(&s, t));
  SPH_TRY(accumulate(&s));
  const double spread = sph_flow_range_spread(&s.flow);
  *index = spread > 0 ? sph_min(margin * 3 * s.flow.speed / spread, cap) : 0;
  return SAPPHIRE_OK;
}
