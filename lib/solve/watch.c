/* Samples one field sparsely, and finds its time scale and its jumps from differences in time. */
#include "solve/watch.h"

#include "ode/sizes.h"

/* The largest magnitudes, over a group, of the values and of their second and fourth differences.
 */
enum { SIZE, SECOND, FOURTH, MEASURES };

/* The nodes along one axis: of the whole mesh, and those that this rank holds. */
typedef struct line {
  const double *positions;
  int64_t all, first, own, per_cell, stride;
} line;

static line line_along(const sapphire_dg *dg, const sph_points *points, int axis, bool varies) {
  const sph_grid_axis *const own = &dg->grid.axes[axis];
  if (!varies || !own->present)
    return (line){points->position[axis], 1, 0, 1, 1, 1};
  return (line){points->position[axis],
                dg->mesh->axes[axis].cells * own->nodes,
                own->first * own->nodes,
                own->cells * own->nodes,
                own->nodes,
                1};
}

static double count_points(const line lines[SPH_AXES]) {
  double count = 1;
  for (int a = 0; a < SPH_AXES; a++)
    count *= (double)sph_ceil_div(lines[a].all, lines[a].stride);
  return count;
}

/* A whole run watches every node of a small mesh, and one in each cell of a large one. A short part
 * of a run watches fewer, so that its thousand looks cost no more than a few steps. */
static void thin_out(line lines[SPH_AXES], double share, double cost_per_point) {
  double cells = 1;
  for (int a = 0; a < SPH_AXES; a++)
    cells *= (double)sph_ceil_div(lines[a].all, lines[a].per_cell);
  const double most =
      sph_max(share * sph_max(4096 / cost_per_point, cells), sph_max(count_points(lines) / 64, 8));
  while (count_points(lines) > most) {
    line *densest = NULL;
    for (line *l = lines; l < lines + SPH_AXES; l++)
      if (l->stride < l->all &&
          (!densest || l->stride * densest->per_cell < densest->stride * l->per_cell))
        densest = l;
    if (!densest)
      return;
    const int64_t wider = densest->stride < densest->per_cell ? 1 : densest->stride;
    densest->stride = sph_imin(densest->stride + wider, densest->all);
  }
}

/* Counts this rank's watched nodes, and writes their positions unless that is NULL. */
static int64_t pick(const line *l, double *positions) {
  int64_t count = 0;
  for (int64_t i = 0; i < l->own; i++) {
    if ((l->first + i) % l->stride != l->stride / 2)
      continue;
    if (positions)
      positions[count] = l->positions[i];
    count++;
  }
  return count;
}

static int64_t groups_of(const sph_watch *watch) {
  return watch->counts[SPH_P] * watch->width;
}

static sapphire_status lay_out(sph_watch *watch, const line lines[SPH_AXES], bool holds_any) {
  int64_t positions = 0;
  for (int a = 0; a < SPH_AXES; a++)
    positions += watch->counts[a] = pick(&lines[a], NULL);
  watch->space = holds_any ? watch->counts[0] * watch->counts[1] * watch->counts[2] : 0;
  const int64_t look = watch->space * groups_of(watch);
  SPH_TRY(sph_buffer_reserve(
      &watch->storage, positions + SPH_WINDOW * look + MEASURES * groups_of(watch) + watch->width,
      sizeof(double)));
  double *next = watch->storage.data;
  for (int a = 0; a < SPH_AXES; a++) {
    watch->positions[a] = next;
    next += pick(&lines[a], next);
  }
  for (int i = 0; i < SPH_WINDOW; i++, next += look)
    watch->looks[i] = next;
  watch->measures = next;
  return SAPPHIRE_OK;
}

sapphire_status sph_watch_begin(sph_watch *watch, const sapphire_dg *dg, const sph_field *field,
                                int face, double share) {
  const bool projects = field->origin == SPH_DIRECTIONAL;
  if (projects && !watch->rule.waves) {
    sph_sphere_rule_free(&watch->rule);
    SPH_TRY(sph_directional_rule(dg->modes, &watch->rule));
  }
  watch->field = *field;
  watch->field.rule = &watch->rule;
  watch->team = dg->team;
  watch->width = sph_field_width(field, dg->modes);
  const double momentum = sph_fixed_momentum(dg->model);
  sph_points points = sph_grid_points(&dg->grid, &momentum);
  if (face >= 0)
    points = sph_points_on_boundary(&dg->grid, points, face / 2, face % 2);
  line lines[SPH_AXES];
  for (int a = 0; a < SPH_AXES; a++)
    lines[a] =
        line_along(dg, &points, a,
                   (face < 0 || a != face / 2) && (a != SPH_P || sph_field_has_momentum(field)));
  thin_out(lines, share, projects ? 256 : sph_max(watch->width / 4.0, 1));
  return lay_out(watch, lines,
                 face < 0 ||
                     dg->grid.axes[face / 2].boundary[face % 2] == SAPPHIRE_BOUNDARY_INFLOW);
}

void sph_watch_free(sph_watch *watch) {
  sph_sphere_rule_free(&watch->rule);
  sph_buffer_free(&watch->storage);
}

static sph_event locate(const sph_watch *watch, int64_t point, double t) {
  sph_event at = {.t = t};
  for (int a = 0; a < SPH_AXES; point /= watch->counts[a++])
    at.position[a] = watch->positions[a][point % watch->counts[a]];
  return at;
}

sapphire_status sph_watch_look(sph_watch *watch, double t) {
  double *values = watch->looks[0];
  memmove((void *)watch->looks, (void *)(watch->looks + 1), (SPH_WINDOW - 1) * sizeof values);
  watch->looks[SPH_WINDOW - 1] = values;
  const int64_t row = watch->counts[SPH_X];
  for (int64_t point = 0; point < watch->space * watch->counts[SPH_P]; point += row) {
    sph_event at = locate(watch, point, t);
    for (int64_t i = 0; i < row; i++, values += watch->width) {
      at.position[SPH_X] = watch->positions[SPH_X][i];
      SPH_TRY(watch->width == 1 ? sph_field_evaluate(&watch->field, &at, 1, values)
                                : sph_field_evaluate(&watch->field, &at, watch->width, values));
    }
  }
  return SAPPHIRE_OK;
}

static void measure_group(const sph_watch *watch, int64_t group, double *measures) {
  double *const *const g = watch->looks;
  double size = 0;
  double second = 0;
  double fourth = 0;
  int64_t i = group / watch->width * watch->space * watch->width + group % watch->width;
  for (int64_t point = 0; point < watch->space; point++, i += watch->width) {
    const double early = (g[0][i] - g[1][i]) - (g[1][i] - g[2][i]);
    const double middle = (g[1][i] - g[2][i]) - (g[2][i] - g[3][i]);
    const double late = (g[2][i] - g[3][i]) - (g[3][i] - g[4][i]);
    size = sph_max(size, sph_max(fabs(g[2][i]), sph_max(fabs(g[0][i]), fabs(g[4][i]))));
    second = sph_max(second, sph_max(fabs(middle), sph_max(fabs(early), fabs(late))));
    fourth = sph_max(fourth, fabs(early - 2 * middle + late));
  }
  measures[SIZE] = sph_max(size, second);
  measures[SECOND] = second;
  measures[FOURTH] = fourth;
}

/* A component is judged against the whole vector, so that its round-off does not count. */
static double size_at(const sph_watch *watch, int64_t level) {
  double size = SPH_SMALLEST_SIZE;
  for (int c = 0; c < watch->width; c++)
    size = sph_max(size, watch->measures[(level * watch->width + c) * MEASURES + SIZE]);
  return size;
}

/* The ratio of second to fourth differences is the squared time scale of the change, whatever the
 * steady level beneath it. A longer step will do if the change stays within the tolerance. */
double sph_watch_smooth_span(sph_watch *watch, double tolerance) {
  for (int64_t group = 0; group < groups_of(watch); group++)
    measure_group(watch, group, watch->measures + group * MEASURES);
  sph_team_max_each(watch->team, MEASURES * groups_of(watch), watch->measures);
  const double round_off = 1e-13;
  double span = INFINITY;
  for (int64_t level = 0; level < watch->counts[SPH_P]; level++) {
    const double size = size_at(watch, level);
    for (int c = 0; c < watch->width; c++) {
      const double *const m = watch->measures + (level * watch->width + c) * MEASURES;
      if (m[FOURTH] > round_off * size)
        span = sph_min(span, sph_max(2 * sqrt(m[SECOND] / m[FOURTH]),
                                     sqrt(sqrt(tolerance * size / m[FOURTH]))));
    }
  }
  return span;
}

/* The value whose change from look `first` to the next most exceeds that in a neighbouring
 * interval, relative to its size. Returns that excess. */
static double most_sudden(const sph_watch *watch, int first, int64_t *index) {
  double *const *const g = watch->looks;
  const int before = first > 0 ? first - 1 : first + 1;
  const int after = first + 2 < SPH_WINDOW ? first + 1 : first - 1;
  const int64_t per_level = watch->space * watch->width;
  double most = 0;
  for (int64_t level = 0; level < watch->counts[SPH_P]; level++) {
    const double size = size_at(watch, level);
    for (int64_t i = level * per_level; i < (level + 1) * per_level; i++) {
      const double change = g[first + 1][i] - g[first][i];
      const double excess = sph_min(fabs(change - (g[before + 1][i] - g[before][i])),
                                    fabs(change - (g[after + 1][i] - g[after][i])));
      if (excess > most * size) {
        most = excess / size;
        *index = i;
      }
    }
  }
  return most;
}

/* Follows the half with the larger change in one value. Only a jump keeps its height. */
static sapphire_status bisect(const sph_watch *watch, const sph_horizon *horizon, int first,
                              int64_t index, const double times[2], double *jump) {
  double *const values = watch->measures + MEASURES * groups_of(watch);
  double t[2] = {times[0], times[1]};
  double g[2] = {watch->looks[first][index], watch->looks[first + 1][index]};
  const double least = 1e-3 * fabs(g[1] - g[0]);
  while (fabs(g[1] - g[0]) > least) {
    if (t[1] - t[0] <= 0.5 * sph_jump_margin(horizon, t[1])) {
      *jump = t[1];
      break;
    }
    const sph_event at = locate(watch, index / watch->width, t[0] + (t[1] - t[0]) / 2);
    SPH_TRY(sph_field_evaluate(&watch->field, &at, watch->width, values));
    const double middle = values[index % watch->width];
    const int side = fabs(middle - g[0]) >= fabs(g[1] - middle);
    t[side] = at.t;
    g[side] = middle;
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_watch_find_jump(sph_watch *watch, const sph_horizon *horizon, int first,
                                    const double times[2], double *jump) {
  int64_t index = 0;
  const double own = most_sudden(watch, first, &index);
  *jump = INFINITY;
  if (own == sph_team_max(watch->team, own) && own > 0.1 * horizon->tolerance)
    SPH_TRY(bisect(watch, horizon, first, index, times, jump));
  *jump = -sph_team_max(watch->team, -*jump);
  return sph_team_status(watch->team);
}
