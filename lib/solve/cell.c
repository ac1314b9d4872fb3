#include "solve/cell.h"

#include "operator/blocks.h"

/* The port of the cell that a wave enters. */
static int64_t port_of(const sph_cell *cell, const sph_wave *wave) {
  const sph_grid *const grid = &cell->system->dg->grid;
  if (wave->enters)
    return sph_own_port(grid, cell->index, wave->axis, wave->side);
  const sph_outer_rule rule = sph_cell_rule(cell, wave->axis, wave->side);
  if (rule.origin == SPH_BEYOND_GHOSTS)
    return sph_foreign_port(grid, cell->index, wave->axis, wave->side);
  int64_t next[SPH_AXES];
  memcpy(next, cell->index, sizeof next);
  next[wave->axis] = rule.cell;
  return sph_own_port(grid, next, wave->axis, 1 - wave->side);
}

/* Gives the front's unknowns, outputs and inputs their places in a solve's vector. */
static void name_entries(const sph_cell_block *block, sph_workbench *bench) {
  const sph_cell *const cell = &block->cell;
  const sph_grid *const grid = &cell->system->dg->grid;
  const int64_t modes = sph_cell_modes(cell);
  const int64_t offset =
      sph_grid_offset(grid, (sph_place){cell->place.space_batch, 0, cell->place.lane}, (int)modes);
  const int64_t first = (int64_t)block->first_level * grid->level_nodes * modes;
  for (int i = 0; i < block->unknowns; i++)
    bench->ids[i] = (int)(offset + (first + i) * grid->lanes);
  for (const sph_wave *wave = block->waves; wave < block->waves + block->wave_count; wave++) {
    const int64_t level = port_of(cell, wave) * grid->axes[SPH_P].nodes + wave->level;
    const int64_t point = level * sph_level_lines(grid) + wave->line;
    bench->ids[block->unknowns + (wave->enters ? block->outputs : 0) + wave->position] =
        (int)(bench->first_wave_id + point * modes + wave->number);
  }
}

static sapphire_status eliminate(const sph_operator *op, sph_cell_block *block,
                                 sph_workbench *bench, sph_fronts *fronts,
                                 sph_responses *responses) {
  sph_block_begin(op, block);
  SPH_TRY(sph_workbench_begin(bench,
                              (sph_front_shape){block->unknowns, block->outputs, block->inputs}));
  block->matrix = (sph_matrix){bench->front.values, bench->front.stride};
  sph_block_assemble(op, block);
  name_entries(block, bench);
  bench->front.is_thick = block->isotropic_size > 0 && block->isotropic_size < 1;
  if (bench->front.is_thick)
    sph_workbench_scale_rows(bench, sph_operator_modes(op), 1 / block->isotropic_size);
  return sph_workbench_finish(bench, fronts, responses);
}

sapphire_status sph_cell_respond(const sph_operator *op, double shift, const int64_t cell[SPH_AXES],
                                 sph_workbench *bench, sph_fronts *fronts,
                                 sph_responses *responses) {
  const int levels = op->dg->grid.axes[SPH_P].nodes;
  const int64_t squares = 2 * (int64_t)sph_operator_modes(op) * sph_operator_modes(op);
  SPH_TRY(sph_buffer_reserve(&bench->squares, squares, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&bench->waves, sph_most_waves(&op->system), sizeof(sph_wave)));
  sph_cell_block block = {.cell = sph_cell_at(&op->system, cell, bench->squares.data),
                          .parts = SPH_HOMOGENEOUS,
                          .shift = shift,
                          .waves = bench->waves.data};
  block.levels = bench->joins_levels || sph_operator_joins_levels(op, &block.cell) ? levels : 1;
  sph_responses_clear(responses);
  for (; block.first_level < levels; block.first_level += block.levels)
    SPH_TRY(eliminate(op, &block, bench, fronts, responses));
  bench->front.is_thick = op->system.thinness != NULL; /* for the joins */
  return SAPPHIRE_OK;
}
