/* A cell of width h has the Legendre coefficients c_n = d_n n! / (2 n)!, where d_n is about h^n
 * times the n-th derivative. The error of degree k is c_(k+1). */
#include "analysis/resolution.h"

#include "analysis/layer.h"
#include "base/numeric.h"
#include "expansion/modes.h"

/* From this degree on, a cell's own coefficients show how fast they fall. */
enum { SELF_SUFFICIENT_DEGREE = 3 };

typedef struct survey {
  const sapphire_state *state;
  const double *envelope;
  double emphasis; /* on the spatial errors of the present cell */
  int degree;
  double factors[SPH_MOST_NODES + 1];          /* d_n / c_n */
  double rows[SPH_MOST_NODES][SPH_MOST_NODES]; /* d_n from the values at the nodes */
  double *layers[SPH_AXES];                    /* d_k beyond the shared upper faces */
  double *own, *next;                          /* room for that of two cells */
  sph_resolution *result;
} survey;

static void free_survey(survey *s) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(s->layers[a]);
  sph_free(s->own);
  sph_free(s->next);
}

sapphire_status sph_resolution_create(const sapphire_dg *dg, sph_resolution *resolution) {
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(SPH_ALLOCATE(resolution->errors[a], sph_cells_along(dg, a)));
  return SPH_ALLOCATE(resolution->amplitudes, dg->lmax + 1);
}

void sph_resolution_free(sph_resolution *resolution) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_free(resolution->errors[a]);
  sph_free(resolution->amplitudes);
  *resolution = (sph_resolution){0};
}

static void tabulate(const sph_basis *basis, survey *s) {
  s->factors[0] = 1;
  for (int n = 0; n < basis->count; n++)
    s->factors[n + 1] = s->factors[n] * 2 * (2 * n + 1);
  for (int q = 0; q < basis->count; q++) {
    const double x = 2 * basis->node[q] - 1;
    double previous = 0;
    double legendre = 1;
    for (int n = 0; n < basis->count; n++) {
      s->rows[n][q] = s->factors[n] * (2 * n + 1) * basis->weight[q] * legendre;
      const double next = ((2 * n + 1) * x * legendre - n * previous) / (n + 1);
      previous = legendre;
      legendre = next;
    }
  }
}

static double derivative(const survey *s, int n, const double *line, int64_t stride) {
  double sum = 0;
  for (int q = 0; q <= s->degree; q++)
    sum += s->rows[n][q] * line[q * stride];
  return sum;
}

/* Exponentials and waves have d_(n+2) = z^2 d_n. The divisor is taken at its largest within the
 * cell, so that its zeros do no harm. */
static double rate_of_fall(const double d[3]) {
  return d[2] > 0 ? sqrt(d[2] / (d[0] + d[1] / 2 + d[2] / 12)) : 0;
}

/* From d_(k-3) to d_k. A symmetric peak lacks every other one, and in a rough cell the c_n do not
 * fall at all. */
static double extrapolate(const survey *s, const double d[4]) {
  const int k = s->degree;
  const double z = rate_of_fall(d + 1);
  const double z_before = k >= 3 ? rate_of_fall(d) : 0;
  const double smooth = sph_max(z * d[3], sph_max(z * z, z_before * z_before) * d[2]);
  const double last = d[3] / s->factors[k];
  double largest = last;
  for (int n = k - 1; n >= k - 2 && n >= 0; n--)
    largest = sph_max(largest, d[n - k + 3] / s->factors[n]);
  return sph_max(smooth, last > 0 ? s->factors[k + 1] * last * (last / largest) : 0);
}

/* For the cell that lies `shift` further along the axis. */
static void record(const survey *s, int axis, const sph_visit *at, int64_t shift,
                   double next_derivative) {
  const double error =
      (axis == SPH_P ? 1 : s->emphasis) * next_derivative / s->factors[s->degree + 1];
  double *const entry = &s->result->errors[axis][at->index[axis] + shift];
  *entry = sph_max(*entry, error);
  sph_worst_keep(&s->result->axes[axis], error,
                 at->number + shift * sph_number_stride(s->state->dg, axis));
}

static void judge_from_within(const survey *s, int axis, const sph_visit *at) {
  const sph_grid *const grid = &s->state->dg->grid;
  const sph_grid_axis *const along = &grid->axes[axis];
  const int slots = s->state->selection.count;
  const int64_t stride = (int64_t)along->node_stride * slots * grid->lanes;
  double top[4] = {0};
  for (int line = 0; line < grid->nodes / along->nodes; line++) {
    const double *const values =
        sph_node_values(s->state, at->place, sph_line_start(along, line, along->nodes));
    for (int slot = 0; slot < slots; slot++)
      for (int i = 0, n = s->degree - 3; i < 4; i++, n++)
        if (n > 0 || (n == 0 && s->degree == 3)) /* else a constant would look rough */
          top[i] = sph_max(top[i], fabs(derivative(s, n, values + slot * grid->lanes, stride)));
  }
  record(s, axis, at, 0, extrapolate(s, top) / s->envelope[at->place.slab]);
}

static sph_lines highest_derivatives(const survey *s, int axis) {
  return (sph_lines){s->state, axis, s->rows[s->degree]};
}

/* The largest change of the k-th derivative from a cell to the one `shift` further on, times the
 * first one's h^k. This is the only place where an indicator reads a second cell. */
static double change_across_face(const survey *s, int axis, const sph_visit *at, int64_t shift,
                                 double width_ratio) {
  const sph_grid *const grid = &s->state->dg->grid;
  const sph_lines lines = highest_derivatives(s, axis);
  const double *other = s->next;
  if (s->layers[axis] && at->cell[axis] == grid->axes[axis].cells - 1) {
    other = s->layers[axis] + sph_layer_offset(&lines, at->cell);
  } else {
    sph_visit next = *at;
    next.cell[axis] += shift;
    sph_lines_sum(&lines, sph_grid_place(grid, next.cell), s->next);
  }
  sph_lines_sum(&lines, at->place, s->own);
  const double factor = pow(width_ratio, -s->degree);
  const int64_t count = sph_lines_count(&lines);
  double change = 0;
  for (int64_t i = 0; i < count; i++)
    change = sph_max(change, fabs(factor * other[i] - s->own[i]));
  return change;
}

static void judge_upper_face(const survey *s, int axis, const sph_visit *at) {
  const sph_axis *const along = &s->state->dg->mesh->axes[axis];
  const int64_t index = at->index[axis];
  const bool last = index == along->cells - 1;
  if (last && along->boundary[SPH_UPPER] != SAPPHIRE_BOUNDARY_PERIODIC)
    return;
  const int64_t shift = last ? -index : 1;
  const double ratio = sph_axis_width(along, index + shift) / sph_axis_width(along, index);
  const double *const envelope = s->envelope + at->place.slab;
  const double own = change_across_face(s, axis, at, shift, ratio) * 2 / (1 + ratio) /
                     sph_max(envelope[0], envelope[axis == SPH_P ? shift : 0]);
  record(s, axis, at, 0, own);
  record(s, axis, at, shift, own * pow(ratio, s->degree + 1));
}

/* Returns the largest amplitude of any l. */
static double judge_harmonics(const survey *s, const sph_visit *at) {
  const sapphire_dg *const dg = s->state->dg;
  const sph_selection *const stored = &s->state->selection;
  const double inverse = 1 / s->envelope[at->place.slab];
  double size = 0;
  for (int slot = 0, end = 0; slot < stored->count; slot = end) {
    const int l = sph_mode_of(stored->modes[slot]).l;
    while (end < stored->count && stored->modes[end] < sph_mode_count(l))
      end++;
    double largest = 0;
    for (int node = 0; node < dg->grid.nodes; node++) {
      const double *const values = sph_node_values(s->state, at->place, node);
      double power = 0;
      for (int i = slot; i < end; i++)
        power += (inverse * values[i * dg->grid.lanes]) * (inverse * values[i * dg->grid.lanes]);
      largest = sph_max(largest, power);
    }
    s->result->amplitudes[l] = sph_max(s->result->amplitudes[l], sqrt(largest));
    if (l == dg->lmax)
      sph_worst_keep(&s->result->top_l, sqrt(largest), at->number);
    size = sph_max(size, sqrt(largest));
  }
  return size;
}

static bool needs_neighbours(const survey *s, int axis) {
  return s->degree < SELF_SUFFICIENT_DEGREE && sph_cells_along(s->state->dg, axis) > 1;
}

static sapphire_status fetch_neighbours(survey *s) {
  const int64_t room = (int64_t)s->state->dg->grid.nodes * s->state->selection.count;
  SPH_TRY(SPH_ALLOCATE(s->own, room));
  SPH_TRY(SPH_ALLOCATE(s->next, room));
  for (int a = 0; a < SPH_AXES; a++) {
    const sph_lines lines = highest_derivatives(s, a);
    if (needs_neighbours(s, a))
      SPH_TRY(sph_layer_fetch(&lines, &s->layers[a]));
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_resolution_add(sph_resolution *resolution, const sapphire_state *state,
                                   const double *envelope, double faintest) {
  const sapphire_dg *const dg = state->dg;
  __attribute__((cleanup(free_survey))) survey s = {
      .state = state, .envelope = envelope, .degree = dg->basis.count - 1, .result = resolution};
  tabulate(&dg->basis, &s);
  SPH_TRY(fetch_neighbours(&s));
  for (int64_t number = 0; number < dg->grid.cells; number++) {
    const sph_visit at = sph_visit_cell(dg, number);
    s.emphasis = 1 / sph_min(sph_max(judge_harmonics(&s, &at), faintest), 1);
    for (int a = 0; a < SPH_AXES; a++)
      if (dg->grid.axes[a].present)
        (needs_neighbours(&s, a) ? judge_upper_face : judge_from_within)(&s, a, &at);
  }
  sph_team_max_each(dg->team, dg->lmax + 1, resolution->amplitudes);
  return sph_errors_share(dg, resolution->errors);
}

sapphire_status sph_errors_share(const sapphire_dg *dg, double *const errors[SPH_AXES]) {
  for (int a = 0; a < SPH_AXES; a++)
    if (dg->grid.axes[a].present)
      sph_team_max_each(dg->team, sph_cells_along(dg, a), errors[a]);
  return sph_team_status(dg->team);
}

sapphire_status sph_resolution_locate(sph_resolution *resolution, const sapphire_dg *dg) {
  for (int a = 0; a < SPH_AXES; a++)
    sph_worst_share(dg->team, &resolution->axes[a]);
  sph_worst_share(dg->team, &resolution->top_l);
  return sph_team_status(dg->team);
}
