/* A cell of width h has the Legendre coefficients c_n = d_n n! / (2 n)!, where d_n is about h^n
 * times the n-th derivative. The error of degree k is c_(k+1). */
#include "analysis/resolution.h"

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
  sph_resolution *result;
} survey;

sapphire_status sph_resolution_create(const sapphire_dg *dg, sph_resolution *resolution) {
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(SPH_ALLOCATE(resolution->errors[a], dg->grid.axes[a].cells));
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

static void record(const survey *s, int axis, const sph_visit *at, double next_derivative) {
  const double error =
      (axis == SPH_P ? 1 : s->emphasis) * next_derivative / s->factors[s->degree + 1];
  double *const entry = &s->result->errors[axis][at->cell[axis]];
  *entry = sph_max(*entry, error);
  sph_worst_keep(&s->result->axes[axis], error, at->number);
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
  record(s, axis, at, extrapolate(s, top) / s->envelope[at->place.slab]);
}

/* The largest change of the k-th derivative between two cells, times the first one's h^k. This is
 * the only place where an indicator reads a second cell. */
static double change_across_face(const survey *s, int axis, const sph_visit *at,
                                 const sph_visit *next, double width_ratio) {
  const sph_grid *const grid = &s->state->dg->grid;
  const sph_grid_axis *const along = &grid->axes[axis];
  const int slots = s->state->selection.count;
  const int64_t stride = (int64_t)along->node_stride * slots * grid->lanes;
  const double factor = pow(width_ratio, -s->degree);
  double change = 0;
  for (int line = 0; line < grid->nodes / along->nodes; line++) {
    const int first = sph_line_start(along, line, along->nodes);
    const double *const own = sph_node_values(s->state, at->place, first);
    const double *const other = sph_node_values(s->state, next->place, first);
    for (int64_t i = 0; i < slots * grid->lanes; i += grid->lanes)
      change = sph_max(change, fabs(factor * derivative(s, s->degree, other + i, stride) -
                                    derivative(s, s->degree, own + i, stride)));
  }
  return change;
}

static void judge_upper_face(const survey *s, int axis, const sph_visit *at) {
  const sph_grid *const grid = &s->state->dg->grid;
  const sph_grid_axis *const along = &grid->axes[axis];
  const bool last = at->cell[axis] == along->cells - 1;
  if (last && along->boundary[SPH_UPPER] != SAPPHIRE_BOUNDARY_PERIODIC)
    return;
  int64_t step = last ? 1 - along->cells : 1;
  for (int a = 0; a < axis; a++)
    step *= grid->axes[a].cells;
  const sph_visit next = sph_visit_cell(grid, at->number + step);
  const double ratio = along->inverse_width[at->cell[axis]] / along->inverse_width[next.cell[axis]];
  const double own = change_across_face(s, axis, at, &next, ratio) * 2 / (1 + ratio) /
                     sph_max(s->envelope[at->place.slab], s->envelope[next.place.slab]);
  record(s, axis, at, own);
  record(s, axis, &next, own * pow(ratio, s->degree + 1));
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

void sph_resolution_add(sph_resolution *resolution, const sapphire_state *state,
                        const double *envelope, double faintest) {
  const sph_grid *const grid = &state->dg->grid;
  survey s = {.state = state,
              .envelope = envelope,
              .degree = state->dg->basis.count - 1,
              .result = resolution};
  tabulate(&state->dg->basis, &s);
  for (int64_t number = 0; number < grid->cells; number++) {
    const sph_visit at = sph_visit_cell(grid, number);
    s.emphasis = 1 / sph_min(sph_max(judge_harmonics(&s, &at), faintest), 1);
    for (int a = 0; a < SPH_AXES; a++) {
      if (!grid->axes[a].present)
        continue;
      if (s.degree >= SELF_SUFFICIENT_DEGREE || grid->axes[a].cells == 1)
        judge_from_within(&s, a, &at);
      else
        judge_upper_face(&s, a, &at);
    }
  }
}
