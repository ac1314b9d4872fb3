/* A missing slope s leaves the jump s (h + h') / 2 on the face between cells of widths h and h'.
 * The estimates from a cell's two faces are joined by van Leer's monotonised central limiter, so
 * that the spike of force at a shock puts no force of the other sign beside it. */
#include "host/slopes.h"

#include "base/numeric.h"

#include <string.h>

enum { HIGHEST_STEPPED_DEGREE = 1 };

typedef double row[SPH_SLOPED];

/* The cells of this rank, as layers across one axis. */
typedef struct stack {
  const sapphire_dg *dg;
  int axis;
  bool limits;
  int64_t layers, layer_size;
  row *traces; /* [layer][side][cell in the layer], from layer -1 to the one after the last */
} stack;

static int64_t cells_in_space(const sph_grid *grid) {
  return grid->cells / grid->axes[SPH_P].cells;
}

sapphire_status sph_slopes_create(const sapphire_dg *dg, sph_slopes *slopes) {
  const sph_grid *const grid = &dg->grid;
  const int64_t cells = cells_in_space(grid);
  int64_t largest_layer = 0;
  sph_slopes_free(slopes);
  if (dg->basis.count - 1 > HIGHEST_STEPPED_DEGREE)
    return SAPPHIRE_OK;
  for (int a = 0; a < grid->dimensions; a++) {
    SPH_TRY(SPH_ALLOCATE(slopes->along[a], cells));
    largest_layer = sph_imax(largest_layer, cells / grid->axes[a].cells);
  }
  return SPH_ALLOCATE(slopes->traces, 2 * (cells + 2 * largest_layer));
}

void sph_slopes_free(sph_slopes *slopes) {
  for (int a = 0; a < 3; a++)
    sph_free(slopes->along[a]);
  sph_free(slopes->traces);
  *slopes = (sph_slopes){0};
}

static row *traces_of(const stack *s, int64_t layer, int side) {
  return s->traces + (2 * (layer + 1) + side) * s->layer_size;
}

static void locate(const stack *s, int64_t layer, int64_t number, int64_t cell[SPH_AXES]) {
  for (int a = 0; a < 3; a++) {
    const int64_t cells = a == s->axis ? 1 : s->dg->grid.axes[a].cells;
    cell[a] = a == s->axis ? layer : number % cells;
    number /= cells;
  }
  cell[SPH_P] = 0;
}

/* Each node's share of the mean over a face. */
static void weigh_nodes(const stack *s, int side, double *weights) {
  const sph_grid *const grid = &s->dg->grid;
  const sph_basis *const basis = &s->dg->basis;
  for (int node = 0; node < grid->level_nodes; node++) {
    weights[node] = 1;
    for (int a = 0; a < grid->dimensions; a++)
      weights[node] *=
          (a == s->axis ? basis->trace[side] : basis->weight)[sph_grid_node_along(grid, node, a)];
  }
}

static void take_traces(const stack *s, const double *moments) {
  const sph_grid *const grid = &s->dg->grid;
  double weights[2][1 << 3] = {{0}};
  for (int side = 0; side < 2; side++)
    weigh_nodes(s, side, weights[side]);
  for (int64_t layer = 0; layer < s->layers; layer++)
    for (int64_t i = 0; i < s->layer_size; i++) {
      int64_t cell[SPH_AXES];
      locate(s, layer, i, cell);
      const double *const values = sph_cell_moments(grid, moments, cell);
      for (int side = 0; side < 2; side++) {
        row mean = {0};
        for (int node = 0; node < grid->level_nodes; node++)
          for (int c = 0; c < SPH_SLOPED; c++)
            mean[c] +=
                weights[side][node] *
                values[node * SPH_MOMENT_COMPONENTS + c + (c < SPH_SCALARS ? 0 : SPH_TENSOR_SIZE)];
        memcpy(traces_of(s, layer, side)[i], mean, sizeof mean);
      }
    }
}

/* Fills the layers beyond the two ends, where the mesh goes on. */
static void exchange_traces(const stack *s) {
  const sph_grid_axis *const along = &s->dg->grid.axes[s->axis];
  const int64_t count = 2 * s->layer_size * SPH_SLOPED;
  double *const own[2] = {*traces_of(s, 0, SPH_LOWER), *traces_of(s, s->layers - 1, SPH_LOWER)};
  double *const beyond[2] = {*traces_of(s, -1, SPH_LOWER), *traces_of(s, s->layers, SPH_LOWER)};
  bool waits = false;
  for (int side = 0; side < 2; side++) {
    if (along->boundary[side] == SAPPHIRE_BOUNDARY_PERIODIC)
      memcpy(beyond[side], own[1 - side], (size_t)count * sizeof(double));
    if (along->boundary[side] != SPH_BOUNDARY_SHARED)
      continue;
    const int face = 2 * s->axis + side;
    sph_team_receive(s->dg->team, along->neighbour[side], face, count, beyond[side]);
    sph_team_send(s->dg->team, along->neighbour[side], face ^ 1, count, own[side]);
    waits = true;
  }
  if (waits)
    sph_team_wait(s->dg->team);
}

/* From a layer's middle to that of its neighbour; 0 if it has none. */
static double distance_to_neighbour(const stack *s, int64_t layer, int side) {
  const sph_axis *const axis = &s->dg->mesh->axes[s->axis];
  const int64_t own = s->dg->grid.axes[s->axis].first + layer;
  const int64_t next = own + (side ? 1 : -1);
  if ((next < 0 || next == axis->cells) && axis->boundary[side] != SAPPHIRE_BOUNDARY_PERIODIC)
    return 0;
  return (sph_axis_width(axis, own) + sph_axis_width(axis, (next + axis->cells) % axis->cells)) / 2;
}

/* No end of the cell moves by more than the jump there. An outer face has no say. */
static double limited_slope(const double jumps[2], const double distances[2], double width) {
  if (distances[0] == 0 || distances[1] == 0) {
    const int side = distances[0] == 0;
    return distances[side] > 0 ? jumps[side] / distances[side] : 0;
  }
  if ((jumps[0] > 0) != (jumps[1] > 0))
    return 0;
  const double central = (jumps[0] / distances[0] + jumps[1] / distances[1]) / 2;
  const double steepest = 2 * sph_min(fabs(jumps[0]), fabs(jumps[1])) / width;
  return copysign(sph_min(fabs(central), steepest), central);
}

/* The part of a scalar's rise from the middle to the upper face that is too much. Each end must lie
 * within the cell's own mean and its neighbour's mean and end, which a smooth extremum does to the
 * order of the error. */
static double overshoot(const stack *s, int64_t layer, int64_t i, int c,
                        const double distances[2]) {
  const double lower = traces_of(s, layer, SPH_LOWER)[i][c];
  const double upper = traces_of(s, layer, SPH_UPPER)[i][c];
  const double mean = (lower + upper) / 2;
  double rise = (upper - lower) / 2;
  for (int side = 0; side < 2; side++) {
    if (distances[side] == 0)
      continue;
    const int sign = 2 * side - 1;
    const double near = sign * (traces_of(s, layer + sign, 1 - side)[i][c] - mean);
    const double middle = (near + sign * (traces_of(s, layer + sign, side)[i][c] - mean)) / 2;
    rise = sph_min(rise, sph_max(sph_max(near, middle), 0));
    rise = sph_max(rise, sph_min(sph_min(near, middle), 0));
  }
  return (upper - lower) / 2 - rise;
}

static void find_in_layer(const stack *s, int64_t layer, row *slopes) {
  const double width = 1 / s->dg->grid.axes[s->axis].inverse_width[layer];
  const double distances[2] = {distance_to_neighbour(s, layer, SPH_LOWER),
                               distance_to_neighbour(s, layer, SPH_UPPER)};
  for (int64_t i = 0; i < s->layer_size; i++) {
    int64_t cell[SPH_AXES];
    locate(s, layer, i, cell);
    double *const added = slopes[sph_cell_in_space(&s->dg->grid, cell)];
    for (int c = 0; c < SPH_SCALARS; c++)
      added[c] = s->limits ? -2 * overshoot(s, layer, i, c, distances) / width : 0;
    for (int c = SPH_SCALARS; c < SPH_SLOPED; c++) {
      double jumps[2];
      for (int side = 0; side < 2; side++)
        jumps[side] = traces_of(s, layer + side, SPH_LOWER)[i][c] -
                      traces_of(s, layer + side - 1, SPH_UPPER)[i][c];
      added[c] = limited_slope(jumps, distances, width);
    }
  }
}

/* The share of the added slopes that leaves a scalar non-negative at each corner of a cell. */
static double harmless_share(const sph_slopes *slopes, const sapphire_dg *dg, const double *moments,
                             const int64_t cell[SPH_AXES], int c) {
  const sph_grid *const grid = &dg->grid;
  const double *const values = sph_cell_moments(grid, moments, cell) + c;
  double share = 1;
  for (int corner = 0; corner < 1 << grid->dimensions; corner++) {
    double change = 0;
    for (int a = 0; a < grid->dimensions; a++)
      change += ((corner >> a & 1) - 0.5) * sph_slope_of(slopes, grid, cell, a, c) /
                grid->axes[a].inverse_width[cell[a]];
    double value = 0;
    for (int node = 0; change < 0 && node < grid->level_nodes; node++) {
      double weight = 1;
      for (int a = 0; a < grid->dimensions; a++)
        weight *= dg->basis.trace[corner >> a & 1][sph_grid_node_along(grid, node, a)];
      value += weight * values[node * SPH_MOMENT_COMPONENTS];
    }
    share = change < 0 ? sph_min(share, sph_max(value, 0) / -change) : share;
  }
  return share;
}

/* Along one axis a gentler slope does no harm, but along several it can. */
static void keep_corners(sph_slopes *slopes, const sapphire_dg *dg, const double *moments) {
  const stack whole = {.dg = dg, .axis = -1};
  for (int64_t number = 0; number < cells_in_space(&dg->grid); number++) {
    int64_t cell[SPH_AXES];
    locate(&whole, 0, number, cell);
    for (int c = 0; c < SPH_SCALARS; c++) {
      const double share = harmless_share(slopes, dg, moments, cell, c);
      for (int a = 0; a < dg->grid.dimensions; a++)
        slopes->along[a][number][c] *= share;
    }
  }
}

void sph_slopes_find(sph_slopes *slopes, const sapphire_dg *dg, const double *moments,
                     bool limits) {
  for (int a = 0; slopes->traces && a < dg->grid.dimensions; a++) {
    const int64_t layers = dg->grid.axes[a].cells;
    const stack s = {dg, a, limits, layers, cells_in_space(&dg->grid) / layers, slopes->traces};
    take_traces(&s, moments);
    exchange_traces(&s);
    for (int64_t layer = 0; layer < layers; layer++)
      find_in_layer(&s, layer, slopes->along[a]);
  }
  if (slopes->traces && limits && dg->grid.dimensions > 1)
    keep_corners(slopes, dg, moments);
}
