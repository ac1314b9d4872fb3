/* Has each cell measured, and shares the result with its neighbours. */
#include "forms/thinness_update.h"

#include "forms/kernels/thinness.h"

static void weigh_rises(sph_thinness_job *j) {
  const sph_grid *const grid = &j->system->dg->grid;
  const sph_basis *const basis = &j->system->dg->basis;
  for (int point = 0; point < grid->level_nodes; point++)
    for (int b = 0; b < grid->dimensions; b++) {
      j->rise_weights[point][b] = 1;
      for (int a = 0; a < grid->dimensions; a++) {
        const int q = sph_grid_node_along(grid, point, a);
        j->rise_weights[point][b] *=
            a == b ? basis->trace[1][q] - basis->trace[0][q] : basis->weight[q];
      }
    }
}

static int64_t layer_size(const sph_grid *grid, int axis) {
  return grid->cells / grid->axes[axis].cells * grid->axes[SPH_P].nodes * SPH_THINNESS_PARTS;
}

/* Copies the layer of cells with one number along an axis to a message, or back. */
static void move_layer(const sph_thinness *thinness, const sph_grid *grid, int axis, int64_t number,
                       double *message, bool packs) {
  int64_t cell[SPH_AXES] = {0};
  cell[axis] = number;
  for (int64_t i = 0; i < grid->cells / grid->axes[axis].cells; i++) {
    for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
      double *const values = sph_thinness_at(thinness, grid, cell, level, axis);
      for (int part = 0; part < SPH_THINNESS_PARTS; part++, message++)
        *(packs ? message : &values[part * thinness->size]) =
            packs ? values[part * thinness->size] : *message;
    }
    for (int a = 0; a < SPH_AXES && (a == axis || ++cell[a] == grid->axes[a].cells); a++)
      cell[a] = a == axis ? number : 0;
  }
}

/* The messages lie as [sent, received][side]. */
static sapphire_status fill_ghosts(sph_thinness *thinness, const sapphire_dg *dg, int axis) {
  const sph_grid_axis *const along = &dg->grid.axes[axis];
  const int64_t size = layer_size(&dg->grid, axis);
  SPH_TRY(sph_buffer_reserve(&thinness->messages, 4 * size, sizeof(double)));
  SPH_TRY(sph_team_meet(dg->team));
  double *const sent = thinness->messages.data;
  double *const received = sent + 2 * size;
  memset(received, 0, 2 * (size_t)size * sizeof *received);
  for (int side = 0; side < 2; side++) {
    const sapphire_boundary kind = along->boundary[side];
    if (kind == SAPPHIRE_BOUNDARY_PERIODIC || kind == SPH_BOUNDARY_SHARED)
      move_layer(thinness, &dg->grid, axis, side * (along->cells - 1),
                 kind == SPH_BOUNDARY_SHARED ? sent + side * size : received + (1 - side) * size,
                 true);
    if (kind == SPH_BOUNDARY_SHARED) {
      sph_team_receive(dg->team, along->neighbour[side], side, size, received + side * size);
      sph_team_send(dg->team, along->neighbour[side], 1 - side, size, sent + side * size);
    }
  }
  if (dg->team)
    sph_team_wait(dg->team);
  for (int side = 0; side < 2; side++)
    move_layer(thinness, &dg->grid, axis, side ? along->cells : -1, received + side * size, false);
  return SAPPHIRE_OK;
}

static sapphire_status allocate(sph_thinness *thinness, const sph_grid *grid) {
  thinness->size = 1;
  for (int a = 0; a < grid->dimensions; a++) {
    thinness->strides[a] = thinness->size;
    thinness->size *= 2 + (a == SPH_X ? grid->row_batches * grid->lanes : grid->axes[a].cells);
  }
  return SPH_ALLOCATE(thinness->values, thinness->size * SPH_THINNESS_PARTS * grid->dimensions *
                                            grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes);
}

sapphire_status sph_thinness_update(sph_thinness *thinness, const sph_system *system,
                                    const sph_reactions *reactions) {
  const sapphire_dg *const dg = system->dg;
  if (!thinness->values)
    SPH_TRY(allocate(thinness, &dg->grid));
  double rise_weights[SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES][3];
  sph_thinness_job j = {thinness, system, reactions, false, rise_weights};
  weigh_rises(&j);
  sph_share(sph_threads_for(dg->threads, 4 * sph_grid_plane_size(&dg->grid)), dg->grid.batches,
            *SPH_FOR_ISA(dg->isa, sph_measure_thinness), &j);
  thinness->any_thick = sph_team_any(dg->team, j.any_thick);
  for (int a = 0; a < dg->grid.dimensions && thinness->any_thick; a++)
    SPH_TRY(fill_ghosts(thinness, dg, a));
  return sph_team_status(dg->team);
}

void sph_thinness_free(sph_thinness *thinness) {
  sph_free(thinness->values);
  sph_buffer_free(&thinness->messages);
}
