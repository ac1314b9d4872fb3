/* Injection at a point: an isotropic source Q / (4 pi p^2), times a delta function along each axis
 * on which it is pinned. A delta function is the value of each polynomial at the point, over that
 * node's weight, so the rate is exact on any mesh. */
#include "base/polynomial.h"
#include "forms/reaction.h"
#include "terms/pin.h"
#include "terms/term.h"

enum { RATE, SOURCE };

/* Along one axis: where the rate is sampled, and what each node gets of it. */
typedef struct pin {
  double *position, *weight; /* [cell][node] */
  int64_t face;              /* the mesh's edge between two cells on which the point lies, or -1 */
} pin;

typedef struct pins {
  pin along[SPH_AXES];
  const sph_samples *gain; /* of momentum, on the faces along p */
  int steered;             /* the one spatial axis along which the flow picks the cell, or -1 */
} pins;

static void free_pins(pins *all) {
  for (int a = 0; a < SPH_AXES; a++) {
    sph_free(all->along[a].position);
    sph_free(all->along[a].weight);
  }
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
static void place_delta(const sapphire_dg *dg, int a, const sph_pin *point, pin *along) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  const int64_t face = along->face = point->face;
  if (face < 0) {
    add_delta(dg, a, point->cell, point->fraction, 1, along);
    return;
  }
  add_delta(dg, a, along->face, 0, 0.5, along);
  add_delta(dg, a, (face + axis->cells - 1) % axis->cells, 1, 0.5, along);
}

static sapphire_status create_pin(const sph_background *background, int a, pin *along) {
  const sapphire_dg *const dg = background->dg;
  const sph_grid_axis *const axis = &dg->grid.axes[a];
  sph_pin point;
  SPH_TRY(sph_pin_find(dg, a, &point));
  const bool pinned = point.pinned;
  const double *const nodes = sph_background_nodes(background).points.position[a];
  SPH_TRY(SPH_ALLOCATE(along->position, axis->cells * axis->nodes));
  SPH_TRY(SPH_ALLOCATE(along->weight, axis->cells * axis->nodes));
  along->face = -1;
  if (pinned)
    place_delta(dg, a, &point, along);
  for (int64_t i = 0; i < axis->cells * axis->nodes; i++) {
    along->position[i] = pinned ? dg->model->injection_point[a] : nodes[i];
    along->weight[i] = pinned ? along->weight[i] : 1;
    if (a == SPH_P && axis->present)
      along->weight[i] *= (pinned ? sph_dg_per_momentum(dg, nodes[i]) : 1) / (nodes[i] * nodes[i]);
  }
  return SAPPHIRE_OK;
}

/* The flow's samples on one face of a cell, where the line through a point meets it. */
static double on_face(const sph_grid *grid, const sph_samples *samples, sph_place place, int a,
                      int point, int side) {
  const sph_grid_axis *const axis = &grid->axes[a];
  const int line =
      point / (axis->node_stride * axis->nodes) * axis->node_stride + point % axis->node_stride;
  return sph_samples_at(samples, 0, grid, place, sph_face_point(axis, line, side), 0);
}

/* 1 if the new particles gain momentum, -1 if they lose it, and 0 if nothing says which. */
static double way_along_p(const sph_background *background, const pins *all,
                          const int64_t cell[SPH_AXES], int point, int side) {
  const sapphire_dg *const dg = background->dg;
  const sph_grid *const grid = &dg->grid;
  const sph_place place = sph_grid_place(grid, cell);
  double divergence = 0;
  for (int a = 0; a < grid->dimensions && dg->model->terms[SAPPHIRE_TERM_MOMENTUM]; a++) {
    const sph_samples *const u = &background->flow.faces[a].crossing;
    const double ends[2] = {on_face(grid, u, place, a, point, SPH_LOWER),
                            on_face(grid, u, place, a, point, SPH_UPPER)};
    divergence += (ends[1] - ends[0]) * grid->axes[a].inverse_width[cell[a]];
  }
  const double gain = sph_samples_at(all->gain, 0, grid, place, point, side) -
                      divergence * dg->model->injection_point[SPH_P] / 3;
  return gain == 0 ? -(double)dg->model->terms[SAPPHIRE_TERM_RADIATION] : copysign(1, gain);
}

/* On a face in space the particles all start behind it, where a shock's force acts. On a face along
 * p they start in the cell into which they move, so that f can jump there. */
static double node_share(const sph_background *background, const pins *all,
                         const int64_t cell[SPH_AXES], sph_place place, int node) {
  const sph_grid *const grid = &background->dg->grid;
  const int point = node % grid->level_nodes;
  double share = 1 / SPH_SQRT_4PI;
  for (int a = 0; a < SPH_AXES && share != 0; a++) {
    const sph_grid_axis *const axis = &grid->axes[a];
    share *= all->along[a].weight[cell[a] * axis->nodes + sph_grid_node_along(grid, node, a)];
    if (all->along[a].face < 0 || share == 0 || (a != SPH_P && a != all->steered))
      continue;
    const int side = axis->first + cell[a] != all->along[a].face;
    share *= 1 + (a == SPH_P ? (side ? -1 : 1) * way_along_p(background, all, cell, point, side)
                             : on_face(grid, &background->flow.faces[a].downstream, place, a, point,
                                       side));
  }
  return share;
}

/* Shares along two axes would not add up to 1 where the flow turns around a corner. */
static int steered_axis(const sph_background *background, const pins *all) {
  int faces = 0;
  for (int a = 0; a < SPH_P; a++)
    faces += all->along[a].face >= 0;
  for (int a = 0; a < SPH_P; a++)
    if (all->along[a].face >= 0 &&
        (faces == 1 || sph_team_any(background->dg->team,
                                    sph_samples_has(&background->flow.faces[a].downstream, 0))))
      return a;
  return -1;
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
  all.steered = steered_axis(background, &all);
  if (all.along[SPH_P].face >= 0) {
    SPH_TRY(sph_background_sample(background, SAPPHIRE_FIELD_MOMENTUM_GAIN, SPH_ON_MOMENTUM_FACES,
                                  &all.gain));
    version += all.gain->version;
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

const sph_term sph_injection_term = {sph_injects, list, NULL};
