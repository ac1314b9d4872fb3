/* A cell of width h has the Legendre coefficients c_n = d_n n! / (2 n)!, where d_n is about h^n
 * times the n-th derivative. The error of degree k is c_(k+1). */
#include "analysis/resolution.h"

#include "analysis/layer.h"
#include "base/threads.h"
#include "expansion/modes.h"

#include <string.h>

/* From this degree on, a cell's own coefficients show how fast they fall. */
enum { SELF_SUFFICIENT_DEGREE = 3 };

/* What one thread finds, and its room for the d_n of two batches. */
typedef struct worker {
  sph_resolution found;
  double *own, *next;
} worker;

typedef struct survey {
  const sapphire_state *state;
  const sph_breaks *breaks;
  const double *envelope;
  double faintest;
  int degree;
  double factors[SPH_MOST_NODES + 1];          /* d_n / c_n */
  double rows[SPH_MOST_NODES][SPH_MOST_NODES]; /* d_n from the values at the nodes */
  double *layers[SPH_AXES];                    /* d_k beyond the shared upper faces */
  double *ratios[SPH_AXES];                    /* by own cell: the next one's width over its own */
  int threads;
  worker *workers;
} survey;

typedef struct batch {
  const survey *survey;
  worker *worker;
  sph_visit first;
  int lanes;
  double emphasis[SPH_MOST_LANES]; /* on the spatial errors */
} batch;

static void free_survey(survey *s) {
  for (int a = 0; a < SPH_AXES; a++) {
    sph_free(s->layers[a]);
    sph_free(s->ratios[a]);
  }
  for (int i = 0; s->workers && i < s->threads; i++) {
    sph_resolution_free(&s->workers[i].found);
    sph_free(s->workers[i].own);
    sph_free(s->workers[i].next);
  }
  sph_free(s->workers);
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

static int64_t index_along(const batch *b, int lane, int axis) {
  return b->first.index[axis] + (axis == SPH_X ? lane : 0);
}

/* For the cell that lies `shift` further along the axis. */
static void record(const batch *b, int lane, int axis, int64_t shift, double next_derivative) {
  const survey *const s = b->survey;
  const double error =
      (axis == SPH_P ? 1 : b->emphasis[lane]) * next_derivative / s->factors[s->degree + 1];
  double *const entry = &b->worker->found.errors[axis][index_along(b, lane, axis) + shift];
  *entry = sph_max(*entry, error);
  if (error >= b->worker->found.axes[axis].value)
    sph_worst_keep(&b->worker->found.axes[axis], error,
                   b->first.number + lane + shift * sph_number_stride(s->state->dg, axis));
}

static sph_lines derivatives(const survey *s, int axis, int n) {
  return (sph_lines){s->state, axis, s->rows[n]};
}

static bool is_smooth_across(const survey *s, int axis, int64_t edge) {
  return sph_is_smooth_across(s->breaks, s->state->dg->mesh, axis, edge);
}

static bool needs_neighbours(const survey *s, int axis) {
  return s->degree < SELF_SUFFICIENT_DEGREE && sph_cells_along(s->state->dg, axis) > 1;
}

static bool stands_alone(const batch *b, int lane, int axis) {
  const int64_t index = index_along(b, lane, axis);
  if (sph_is_wake(b->survey->breaks, axis, index))
    return false;
  return !needs_neighbours(b->survey, axis) || !(is_smooth_across(b->survey, axis, index) ||
                                                 is_smooth_across(b->survey, axis, index + 1));
}

/* The values in a cell that holds the pin mean little, but the spectrum beyond it is only as right
 * as the cell's count of its particles. Per ln p, those fall like exp(-z) across the cell if the
 * scaling flattens f. A pin inside feels the polynomial's error, and one on an edge only the far
 * smaller error of Gauss's rule. */
static void judge_pin(const batch *b) {
  const survey *const s = b->survey;
  const sapphire_dg *const dg = s->state->dg;
  const double *const ends = dg->grid.axes[SPH_P].ends + 2 * b->first.place.slab;
  const int n = s->degree + 1;
  const double power = dg->scaling > 3 ? pow((dg->scaling - 3) * log(ends[1] / ends[0]), n) : 0;
  const double gauss =
      power * power * tgamma(n + 1) / ((2 * n + 1) * s->factors[n] * s->factors[n]);
  record(b, 0, SPH_P, 0, s->breaks->pins[SPH_P].edge < 0 ? power / 2 : gauss);
}

/* Raises each lane to the largest |d_n| in its cell. */
static void find_largest(const batch *b, int axis, int n, double top[SPH_MOST_LANES]) {
  const survey *const s = b->survey;
  const sph_lines lines = derivatives(s, axis, n);
  sph_lines_sum_batch(&lines, b->first.place, b->worker->own);
  const double *const end = b->worker->own + sph_lines_count(&lines) * SPH_MOST_LANES;
  for (const double *d = b->worker->own; d < end; d += SPH_MOST_LANES)
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      top[lane] = sph_max(top[lane], fabs(d[lane]));
}

/* The change of frame at a jump J of U is spread over the wake, which shifts the spectral index in
 * proportion to that cell's width, up to a mean free path. The slope ahead measures that width. The
 * two factors come from refining shocks with U = 0.3 and 0.003. */
static void judge_shocks(const batch *b, int axis) {
  const survey *const s = b->survey;
  for (int lane = 0; lane < b->lanes && s->degree > 0; lane++) {
    const int64_t index = index_along(b, lane, axis);
    const double jump =
        sph_max(sph_jump_on(s->breaks, axis, index), sph_jump_on(s->breaks, axis, index + 1));
    if (jump == 0 || sph_is_wake(s->breaks, axis, index) ||
        sph_holds_pin(s->breaks, b->first.place.slab))
      continue;
    double slopes[SPH_MOST_LANES] = {0};
    find_largest(b, axis, 1, slopes);
    const double slope = slopes[lane] / s->envelope[b->first.place.slab];
    record(b, lane, axis, 0,
           s->factors[s->degree + 1] * jump * sph_min(0.3 * jump / b->emphasis[lane], 0.1 * slope));
  }
}

static void judge_from_within(const batch *b, int axis) {
  const survey *const s = b->survey;
  bool any = false;
  for (int lane = 0; lane < b->lanes; lane++)
    any |= stands_alone(b, lane, axis);
  if (!any)
    return;
  double top[4][SPH_MOST_LANES] = {{0}};
  for (int i = 0, n = s->degree - 3; i < 4; i++, n++) {
    if (n < 0 || (n == 0 && s->degree != 3)) /* a constant would look rough */
      continue;
    find_largest(b, axis, n, top[i]);
  }
  for (int lane = 0; lane < b->lanes; lane++)
    if (stands_alone(b, lane, axis))
      record(b, lane, axis, 0,
             extrapolate(s, (double[4]){top[0][lane], top[1][lane], top[2][lane], top[3][lane]}) /
                 s->envelope[b->first.place.slab]);
}

/* Fills `own` and `next` with d_k of the batch's cells and of the next ones along an axis, where
 * the first follows the last. This is the only place where an indicator reads a second cell. */
static void read_both_sides(const batch *b, int axis) {
  const sph_grid *const grid = &b->survey->state->dg->grid;
  const sph_lines lines = derivatives(b->survey, axis, b->survey->degree);
  const int64_t count = sph_lines_count(&lines);
  double *const next = b->worker->next;
  const int first_lane = axis == SPH_X ? b->lanes - 1 : 0; /* whose neighbour is in another batch */
  sph_lines_sum_batch(&lines, b->first.place, b->worker->own);
  if (axis == SPH_X)
    memcpy(next, b->worker->own + 1, (size_t)(count * SPH_MOST_LANES - 1) * sizeof *next);
  sph_visit beyond = sph_visit_lane(&b->first, first_lane);
  beyond.cell[axis] = (beyond.cell[axis] + 1) % grid->axes[axis].cells;
  if (b->survey->layers[axis] && beyond.cell[axis] == 0) {
    for (int lane = first_lane; lane < b->lanes; lane++) {
      const sph_visit at = sph_visit_lane(&b->first, lane);
      const double *const sums = b->survey->layers[axis] + sph_layer_offset(&lines, at.cell);
      for (int64_t i = 0; i < count; i++)
        next[i * SPH_MOST_LANES + lane] = sums[i];
    }
  } else if (axis == SPH_X) {
    sph_lines_sum(&lines, sph_grid_place(grid, beyond.cell), SPH_MOST_LANES, next + first_lane);
  } else {
    sph_lines_sum_batch(&lines, sph_grid_place(grid, beyond.cell), next);
  }
}

static double power_of(double base, int exponent) {
  double power = 1;
  while (exponent-- > 0)
    power *= base;
  return power;
}

/* From the largest change of the k-th derivative across each cell's upper face. */
static void judge_upper_faces(const batch *b, int axis) {
  const survey *const s = b->survey;
  const sph_axis *const along = &s->state->dg->mesh->axes[axis];
  const sph_lines lines = derivatives(s, axis, s->degree);
  double ratio[SPH_MOST_LANES];
  double factor[SPH_MOST_LANES] = {0};
  double change[SPH_MOST_LANES] = {0};
  for (int lane = 0; lane < b->lanes; lane++) {
    ratio[lane] = s->ratios[axis][b->first.cell[axis] + (axis == SPH_X ? lane : 0)];
    factor[lane] = 1 / power_of(ratio[lane], s->degree);
  }
  read_both_sides(b, axis);
  const int64_t size = sph_lines_count(&lines) * SPH_MOST_LANES;
  for (int64_t i = 0; i < size; i += SPH_MOST_LANES)
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      change[lane] = sph_max(
          change[lane], fabs(factor[lane] * b->worker->next[i + lane] - b->worker->own[i + lane]));
  const double *const envelope = s->envelope + b->first.place.slab;
  for (int lane = 0; lane < b->lanes; lane++) {
    const int64_t index = index_along(b, lane, axis);
    const bool last = index == along->cells - 1;
    if (!is_smooth_across(s, axis, index + 1))
      continue;
    const int64_t shift = last ? -index : 1;
    const double own = change[lane] * 2 / (1 + ratio[lane]) /
                       sph_max(envelope[0], envelope[axis == SPH_P ? shift : 0]);
    record(b, lane, axis, 0, own);
    record(b, lane, axis, shift, own * power_of(ratio[lane], s->degree + 1));
  }
}

/* Particles that have not yet scattered are a beam at the pin's momentum, with every l. */
static bool shows_harmonics(const batch *b, int lane) {
  bool shows = !sph_holds_pin(b->survey->breaks, b->first.place.slab);
  for (int a = 0; a < SPH_P; a++)
    shows &= !sph_is_wake(b->survey->breaks, a, index_along(b, lane, a));
  return shows;
}

/* Also sets the emphasis, by the largest amplitude of any l. */
static void judge_harmonics(batch *b) {
  const sapphire_state *const state = b->survey->state;
  const sph_selection *const stored = &state->selection;
  sph_resolution *const found = &b->worker->found;
  const double inverse = 1 / b->survey->envelope[b->first.place.slab];
  double size[SPH_MOST_LANES] = {0};
  bool shows[SPH_MOST_LANES] = {0};
  for (int lane = 0; lane < b->lanes; lane++)
    shows[lane] = shows_harmonics(b, lane);
  for (int slot = 0, end = 0; slot < stored->count; slot = end) {
    const int l = sph_mode_of(stored->modes[slot]).l;
    while (end < stored->count && stored->modes[end] < sph_mode_count(l))
      end++;
    double largest[SPH_MOST_LANES] = {0};
    for (int node = 0; node < state->dg->grid.nodes; node++) {
      double power[SPH_MOST_LANES];
      sph_sum_squares(sph_node_values(state, b->first.place, node), state->dg->grid.lanes, slot,
                      end, inverse, power);
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        largest[lane] = sph_max(largest[lane], power[lane]);
    }
    for (int lane = 0; lane < b->lanes; lane++) {
      const double amplitude = sqrt(largest[lane]);
      size[lane] = sph_max(size[lane], amplitude);
      if (!shows[lane])
        continue;
      found->amplitudes[l] = sph_max(found->amplitudes[l], amplitude);
      if (l == state->dg->lmax)
        sph_worst_keep(&found->top_l, amplitude, b->first.number + lane);
    }
  }
  for (int lane = 0; lane < b->lanes; lane++)
    b->emphasis[lane] = 1 / sph_min(sph_max(size[lane], b->survey->faintest), 1);
}

static void judge_along(const batch *b, int axis) {
  if (axis == SPH_P && sph_holds_pin(b->survey->breaks, b->first.place.slab)) {
    judge_pin(b);
    return;
  }
  if (needs_neighbours(b->survey, axis))
    judge_upper_faces(b, axis);
  judge_from_within(b, axis);
  judge_shocks(b, axis);
}

static void judge_batches(void *context, int64_t begin, int64_t end, int thread) {
  const survey *const s = context;
  const sapphire_dg *const dg = s->state->dg;
  for (int64_t number = begin; number < end; number++) {
    batch b = {.survey = s, .worker = &s->workers[thread], .first = sph_visit_batch(dg, number)};
    b.lanes = sph_lanes_in_use(&dg->grid, &b.first);
    judge_harmonics(&b);
    for (int a = 0; a < SPH_AXES; a++)
      if (dg->grid.axes[a].present)
        judge_along(&b, a);
  }
}

static sapphire_status fetch_neighbours(survey *s, int axis) {
  const sph_grid_axis *const own = &s->state->dg->grid.axes[axis];
  const sph_axis *const along = &s->state->dg->mesh->axes[axis];
  const sph_lines lines = derivatives(s, axis, s->degree);
  SPH_TRY(SPH_ALLOCATE(s->ratios[axis], own->cells));
  for (int64_t i = 0; i < own->cells; i++)
    s->ratios[axis][i] = sph_axis_width(along, (own->first + i + 1) % along->cells) /
                         sph_axis_width(along, own->first + i);
  return sph_layer_fetch(&lines, &s->layers[axis]);
}

static sapphire_status prepare(survey *s) {
  const sapphire_dg *const dg = s->state->dg;
  const int64_t room =
      (int64_t)dg->grid.nodes / dg->basis.count * s->state->selection.count * SPH_MOST_LANES;
  tabulate(&dg->basis, s);
  s->threads = sph_threads_for(dg->threads, 2 * s->state->solution.size);
  SPH_TRY(SPH_ALLOCATE(s->workers, s->threads));
  for (worker *w = s->workers; w < s->workers + s->threads; w++) {
    SPH_TRY(sph_resolution_create(dg, &w->found));
    SPH_TRY(SPH_ALLOCATE(w->own, room));
    SPH_TRY(SPH_ALLOCATE(w->next, room));
  }
  for (int a = 0; a < SPH_AXES; a++)
    if (needs_neighbours(s, a))
      SPH_TRY(fetch_neighbours(s, a));
  return SAPPHIRE_OK;
}

static void raise_each(int64_t count, double *maxima, const double *others) {
  for (int64_t i = 0; i < count; i++)
    maxima[i] = sph_max(maxima[i], others[i]);
}

sapphire_status sph_resolution_add(sph_resolution *resolution, const sapphire_state *state,
                                   const sph_breaks *breaks, const double *envelope,
                                   double faintest) {
  const sapphire_dg *const dg = state->dg;
  __attribute__((cleanup(free_survey))) survey s = {.state = state,
                                                    .breaks = breaks,
                                                    .envelope = envelope,
                                                    .faintest = faintest,
                                                    .degree = dg->basis.count - 1};
  SPH_TRY(prepare(&s));
  sph_share(s.threads, dg->grid.batches, judge_batches, &s);
  for (const worker *w = s.workers; w < s.workers + s.threads; w++) {
    for (int a = 0; a < SPH_AXES; a++) {
      raise_each(sph_cells_along(dg, a), resolution->errors[a], w->found.errors[a]);
      sph_worst_join(&resolution->axes[a], w->found.axes[a]);
    }
    raise_each(dg->lmax + 1, resolution->amplitudes, w->found.amplitudes);
    sph_worst_join(&resolution->top_l, w->found.top_l);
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
