#include "solve/ports.h"

static int64_t own_ports(const sph_grid *grid) {
  return sph_box_cells(sph_grid_box(grid)) * 2 * grid->dimensions;
}

static int64_t ports_beyond(const sph_grid *grid, int face) {
  const sph_grid_axis *const along = &grid->axes[face / 2];
  return along->boundary[face % 2] == SPH_BOUNDARY_SHARED
             ? sph_box_cells(sph_grid_box(grid)) / along->cells
             : 0;
}

static int64_t ports_before(const sph_grid *grid, int face) {
  int64_t count = own_ports(grid);
  for (int earlier = 0; earlier < face; earlier++)
    count += ports_beyond(grid, earlier);
  return count;
}

int64_t sph_port_count(const sapphire_dg *dg) {
  return ports_before(&dg->grid, 2 * dg->grid.dimensions);
}

int64_t sph_own_port(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side) {
  const int64_t number = cell[0] + grid->axes[0].cells * (cell[1] + grid->axes[1].cells * cell[2]);
  return (number * grid->dimensions + axis) * 2 + side;
}

int64_t sph_foreign_port(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side) {
  const int first = (axis + 1) % 3;
  return ports_before(grid, 2 * axis + side) + cell[first] +
         grid->axes[first].cells * cell[(axis + 2) % 3];
}

int64_t sph_common_port(const sapphire_dg *dg, int64_t port) {
  const sph_grid *const grid = &dg->grid;
  const int faces = 2 * grid->dimensions;
  int64_t cell[SPH_AXES];
  int face = 0;
  if (port < own_ports(grid)) {
    face = (int)(port % faces);
    sph_grid_cell(grid, port / faces, cell);
  } else {
    for (port -= own_ports(grid); port >= ports_beyond(grid, face); face++)
      port -= ports_beyond(grid, face);
    const int axis = face / 2;
    cell[axis] = face % 2 ? grid->axes[axis].cells : -1;
    cell[(axis + 1) % 3] = port % grid->axes[(axis + 1) % 3].cells;
    cell[(axis + 2) % 3] = port / grid->axes[(axis + 1) % 3].cells;
    face ^= 1;
  }
  const sph_box space = sph_mesh_space(dg->mesh);
  int64_t number = 0;
  for (int a = 2; a >= 0; a--)
    number = number * space.end[a] + (grid->axes[a].first + cell[a] + space.end[a]) % space.end[a];
  return number * faces + face;
}
