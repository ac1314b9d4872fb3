/* Injection at a point: an isotropic source Q / (4 pi p^2), times a delta function along each axis
 * on which it is pinned. A delta function is the value of each polynomial at the point, over that
 * node's weight, so the rate is exact on any mesh. */
#include "base/polynomial.h"
#include "forms/reaction.h"
#include "terms/term.h"

enum { RATE, SOURCE };

/* Along one axis: where the rate is sampled, and what each node gets of it. */
typedef struct pin {
  double *position, *weight; /* [cell][node] */
  int64_t face;              /* the grid's edge on which the point lies, or -1 */
} pin;

typedef struct pins {
  pin along[SPH_AXES];
} pins;

static void free_pins(pins *all) {
  for (int a = 0; a < SPH_AXES; a++) {
    sph_free(all->along[a].position);
    sph_free(all->along[a].weight);
  }
}

static bool is_on(const sapphire_dg *dg) {
  return dg->model->terms[SAPPHIRE_TERM_SOURCE] && sph_given_field(dg, SAPPHIRE_FIELD_INJECTION);
}

static void add_delta(const sapphire_dg *dg, int a, int64_t mesh_cell, double fraction,
                      double share, pin *along) {
  const sph_grid_axis *const axis = &dg->grid.axes[a];
  const int64_t cell = mesh_cell - axis->first;
  double values[SPH_MOST_NODES];
  sph_lagrange_values(axis->nodes, dg->basis.node, fraction, values);
  for (int q = 0; cell >= 0 && cell < axis->cells && q < axis->nodes; q++)
    along->weight[cell * axis->nodes + q] +=
        share * values[q] * axis->inverse_width[cell] / dg->basis.weight[q];
}

/* A point on a face between two cells is shared by them. */
static sapphire_status place_delta(const sapphire_dg *dg, int a, pin *along) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  int64_t cell = 0;
  double fraction = 0;
  SPH_TRY(sph_mesh_locate(dg->mesh, a, dg->model->injection_point[a], &cell, &fraction));
  const bool periodic = axis->boundary[SPH_LOWER] == SAPPHIRE_BOUNDARY_PERIODIC;
  const int64_t face = cell + (fraction > 0.5);
  if (sph_min(fraction, 1 - fraction) > 1e-9 || (face % axis->cells == 0 && !periodic)) {
    add_delta(dg, a, cell, fraction, 1, along);
    return SAPPHIRE_OK;
  }
  along->face = face % axis->cells;
  add_delta(dg, a, along->face, 0, 0.5, along);
  add_delta(dg, a, (face + axis->cells - 1) % axis->cells, 1, 0.5, along);
  return SAPPHIRE_OK;
}

static sapphire_status create_pin(const sph_background *background, int a, pin *along) {
  const sapphire_dg *const dg = background->dg;
  const sph_grid_axis *const axis = &dg->grid.axes[a];
  const bool pinned = dg->model->injection_is_pinned[a];
  SPH_REQUIRE(axis->present || !pinned,
              "the injection is pinned along %s, but the mesh lacks that axis; add it, or call "
              "sapphire_model_unpin_injection",
              sph_axis_name(a));
  const double *const nodes = sph_background_nodes(background).points.position[a];
  SPH_TRY(SPH_ALLOCATE(along->position, axis->cells * axis->nodes));
  SPH_TRY(SPH_ALLOCATE(along->weight, axis->cells * axis->nodes));
  along->face = -1;
  if (pinned)
    SPH_TRY(place_delta(dg, a, along));
  for (int64_t i = 0; i < axis->cells * axis->nodes; i++) {
    along->position[i] = pinned ? dg->model->injection_point[a] : nodes[i];
    along->weight[i] = pinned ? along->weight[i] : 1;
    if (a == SPH_P && axis->present)
      along->weight[i] *= (pinned ? sph_dg_per_momentum(dg, nodes[i]) : 1) / (nodes[i] * nodes[i]);
  }
  return SAPPHIRE_OK;
}

/* At a shock the particles all start behind it, where its force acts. */
static double node_share(const sph_background *background, const pins *all,
                         const int64_t cell[SPH_AXES], sph_place place, int node) {
  const sph_grid *const grid = &background->dg->grid;
  double share = 1 / SPH_SQRT_4PI;
  for (int a = 0; a < SPH_AXES && share != 0; a++) {
    const sph_grid_axis *const axis = &grid->axes[a];
    const int point = node % grid->level_nodes;
    share *= all->along[a].weight[cell[a] * axis->nodes + sph_grid_node_along(grid, node, a)];
    if (a == SPH_P || all->along[a].face < 0)
      continue;
    const int line =
        point / (axis->node_stride * axis->nodes) * axis->node_stride + point % axis->node_stride;
    const int side = axis->first + cell[a] != all->along[a].face;
    share *= 1 + sph_samples_at(&background->flow.faces[a].downstream, 0, grid, place,
                                sph_face_point(axis, line, side), 0);
  }
  return share;
}

static sapphire_status derive(const sph_background *background, const pins *all,
                              sph_samples derived[]) {
  const sph_grid *const grid = &background->dg->grid;
  const sph_sampling nodes = sph_background_nodes(background);
  SPH_TRY(sph_samples_shape(&derived[SOURCE], 1, &nodes.points));
  derived[SOURCE].version++;
  for (int64_t number = 0; number < grid->cells; number++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, number, cell);
    const sph_place place = sph_grid_place(grid, cell);
    for (int node = 0; node < grid->nodes; node++) {
      const double value = node_share(background, all, cell, place, node) *
                           sph_samples_at(&derived[RATE], 0, grid, place, node % grid->level_nodes,
                                          node / grid->level_nodes);
      SPH_TRY(sph_samples_put(&derived[SOURCE], 0,
                              sph_grid_offset(grid, place, 1) + node * grid->lanes, 1, &value));
    }
  }
  return SAPPHIRE_OK;
}

static sapphire_status list(sph_listing *listing) {
  sph_background *const background = listing->background;
  const sapphire_dg *const dg = background->dg;
  const sph_field *const field = sph_given_field(dg, SAPPHIRE_FIELD_INJECTION);
  sph_term_room *const room = listing->room;
  __attribute__((cleanup(free_pins))) pins all = {0};
  sph_sampling sampling = sph_background_nodes(background);
  const sph_samples *velocity = NULL;
  SPH_TRY(sph_background_flow(background, &velocity));
  int64_t version = 1 + dg->model->revision;
  for (int a = 0; a < SPH_AXES; a++) {
    SPH_TRY(create_pin(background, a, &all.along[a]));
    sampling.points.position[a] = all.along[a].position;
    version += a < SPH_P ? background->flow.faces[a].downstream.version : 0;
  }
  room->derived[RATE].current &=
      sph_field_is_steady(field) && room->followed == version + room->derived[RATE].version;
  SPH_TRY(sph_samples_update(&room->derived[RATE], field, &sampling, NULL));
  version += room->derived[RATE].version;
  if (room->followed != version)
    SPH_TRY(derive(background, &all, room->derived));
  room->followed = version;
  sph_list(listing, sph_source(&room->derived[SOURCE]));
  return SAPPHIRE_OK;
}

const sph_term sph_injection_term = {is_on, list, NULL};
