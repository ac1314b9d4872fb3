#include "space/grid.h"

#include "base/numeric.h"

static sapphire_status count_nodes(const sapphire_mesh *mesh, sph_box box, int nodes, int modes,
                                   sph_grid *grid) {
  double bytes = (double)sizeof(double) * modes * grid->lanes;
  grid->batches = grid->cells = grid->nodes = 1;
  for (int a = 0; a < SPH_AXES; a++) {
    sph_grid_axis *const axis = &grid->axes[a];
    axis->present = mesh->axes[a].cells > 0;
    axis->first = a == SPH_P ? 0 : box.begin[a];
    axis->cells = a == SPH_P ? sph_imax(mesh->axes[a].cells, 1) : box.end[a] - box.begin[a];
    axis->nodes = axis->present ? nodes : 1;
    axis->batch_stride = grid->batches;
    axis->node_stride = grid->nodes;
    const int64_t batches = a == SPH_X ? sph_ceil_div(axis->cells, grid->lanes) : axis->cells;
    bytes *= (double)batches * axis->nodes;
    if (bytes > 0x1p56)
      return SPH_FAIL(SAPPHIRE_ERROR_MEMORY,
                      "the number of unknowns overflows: one state would need over %.1e bytes; use "
                      "fewer cells, a lower degree or a lower lmax",
                      bytes);
    grid->batches *= batches;
    grid->cells *= axis->cells;
    grid->nodes *= axis->nodes;
  }
  grid->row_batches = grid->axes[1].batch_stride;
  grid->slab_batches = grid->axes[SPH_P].batch_stride;
  grid->level_nodes = grid->axes[SPH_P].node_stride;
  return SAPPHIRE_OK;
}

static sapphire_status place_nodes(const sph_axis *edges, const sph_basis *basis, int lanes,
                                   sph_grid_axis *axis) {
  SPH_TRY(SPH_ALLOCATE(axis->position, axis->cells * axis->nodes));
  SPH_TRY(SPH_ALLOCATE(axis->ends, 2 * axis->cells));
  SPH_TRY(SPH_ALLOCATE(axis->inverse_width, axis->cells + lanes));
  for (int side = 0; side < 2; side++)
    axis->boundary[side] = edges->boundary[side];
  for (int64_t cell = 0; axis->present && cell < axis->cells; cell++) {
    for (int q = 0; q < axis->nodes; q++)
      axis->position[cell * axis->nodes + q] =
          sph_axis_point(edges, axis->first + cell, basis->node[q]);
    for (int side = 0; side < 2; side++)
      axis->ends[2 * cell + side] = edges->edges[axis->first + cell + side];
    axis->inverse_width[cell] = 1 / sph_axis_width(edges, axis->first + cell);
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_grid_create(const sapphire_mesh *mesh, const sph_partition *partition,
                                const sph_basis *basis, int lanes, int modes, sph_grid *grid) {
  *grid = (sph_grid){.dimensions = sph_mesh_dimensions(mesh), .lanes = lanes};
  const int rank = sph_team_rank(mesh->team);
  SPH_TRY(count_nodes(mesh, sph_partition_box(partition, rank), basis->count, modes, grid));
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(place_nodes(&mesh->axes[a], basis, lanes, &grid->axes[a]));
  for (int face = 0; face < 2 * grid->dimensions; face++) {
    sph_grid_axis *const axis = &grid->axes[face / 2];
    axis->neighbour[face % 2] = sph_partition_neighbour(partition, mesh, rank, face / 2, face % 2);
    if (axis->neighbour[face % 2] >= 0)
      axis->boundary[face % 2] = SPH_BOUNDARY_SHARED;
  }
  return SAPPHIRE_OK;
}

void sph_grid_free(sph_grid *grid) {
  for (int a = 0; a < SPH_AXES; a++) {
    sph_free(grid->axes[a].position);
    sph_free(grid->axes[a].ends);
    sph_free(grid->axes[a].inverse_width);
  }
}

sph_points sph_grid_points(const sph_grid *grid, const double *fixed_momentum) {
  sph_points points = {.lanes = grid->lanes};
  for (int a = 0; a < SPH_AXES; a++) {
    points.position[a] = grid->axes[a].position;
    points.cells[a] = grid->axes[a].cells;
    points.nodes[a] = grid->axes[a].nodes;
  }
  if (!grid->axes[SPH_P].present)
    points.position[SPH_P] = fixed_momentum;
  return points;
}

sph_points sph_points_on_faces(const sph_grid *grid, sph_points points, int axis) {
  points.position[axis] = grid->axes[axis].ends;
  points.nodes[axis] = 2;
  return points;
}

sph_points sph_points_on_boundary(const sph_grid *grid, sph_points points, int axis, int side) {
  points.position[axis] = grid->axes[axis].ends + (side ? 2 * grid->axes[axis].cells - 1 : 0);
  points.cells[axis] = points.nodes[axis] = 1;
  if (axis == SPH_X)
    points.lanes = 1;
  return points;
}
