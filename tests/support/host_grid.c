#include "host_grid.h"

static int side_of(const host_grid *g, int axis) {
  return axis < g->dimensions ? g->cells + 2 * g->ghosts : 1;
}

host_grid host_grid_create(const rig *r, int dimensions, int cells, int ghosts, double length,
                           double stretch, double length_unit) {
  host_grid g = {
      .dimensions = dimensions, .cells = cells, .ghosts = ghosts, .length_unit = length_unit};
  g.edges = new_array(cells + 2 * ghosts + 1);
  for (int i = 0; i <= cells + 2 * ghosts; i++) {
    const double share = (double)(i - ghosts) / cells;
    g.edges[i] = length / length_unit * (share + stretch * sin(2 * M_PI * share) / (2 * M_PI));
  }
  int64_t size = HOST_VARIABLES;
  for (int a = 2; a >= 0; size *= side_of(&g, a--)) /* x is the slowest axis */
    g.strides[a] = size;
  g.data = new_array(size);
  OK(sapphire_host_create(r->state, &g.host));
  OK(sapphire_host_set_unit(g.host, SAPPHIRE_QUANTITY_LENGTH, length_unit));
  for (int a = 0; a < dimensions; a++)
    OK(sapphire_host_set_axis(g.host, (sapphire_axis)a, cells, ghosts, g.edges));
  return g;
}

void host_grid_free(host_grid *g) {
  sapphire_host_destroy(g->host);
  free(g->edges);
  free(g->data);
}

double *host_cell(const host_grid *g, int i, int j, int k) {
  return g->data + i * g->strides[0] + j * g->strides[1] + k * g->strides[2];
}

static int first_variable(sapphire_field field) {
  return field == SAPPHIRE_FIELD_SOURCE ? HOST_SOURCE : 3 * (int)field;
}

static int width_of(sapphire_field field) {
  return field <= SAPPHIRE_FIELD_MAGNETIC ? 3 : 1;
}

void host_bind_field(const host_grid *g, sapphire_field field) {
  for (int c = 0; c < width_of(field); c++)
    OK(sapphire_host_bind_field(g->host, field, c, g->data + first_variable(field) + c,
                                g->strides));
}

void host_bind_moment(const host_grid *g, sapphire_moment moment, int components, int first) {
  for (int c = 0; c < components; c++)
    OK(sapphire_host_bind_moment(g->host, moment, c, g->data + first + c, g->strides));
}

void host_fill(const host_grid *g, sapphire_field field, sapphire_field_fn function, void *user,
               double t, double unit) {
  for (int n = 0; n < side_of(g, 0) * side_of(g, 1) * side_of(g, 2); n++) {
    const int cell[3] = {n % side_of(g, 0), n / side_of(g, 0) % side_of(g, 1),
                         n / side_of(g, 0) / side_of(g, 1)};
    double x[3] = {0};
    double values[3] = {0};
    for (int a = 0; a < 3 && a < g->dimensions; a++)
      x[a] = g->length_unit * (g->edges[cell[a]] + g->edges[cell[a] + 1]) / 2;
    function(t, x, 1, values, user);
    for (int c = 0; c < width_of(field); c++)
      host_cell(g, cell[0], cell[1], cell[2])[first_variable(field) + c] = values[c] / unit;
  }
}
