#include "operator/blocks.h"

bool sph_operator_joins_levels(const sph_operator *op, const sph_cell *cell) {
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (p->form->joins_levels && p->form->joins_levels(p, cell))
      return true;
  return false;
}

void sph_block_begin(const sph_operator *op, sph_cell_block *block) {
  block->unknowns = block->levels * op->dg->grid.level_nodes * sph_operator_modes(op);
  block->outputs = block->inputs = block->wave_count = block->next_wave = 0;
  block->isotropic_size = 0;
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (p->form->list_waves && (p->part & block->parts))
      p->form->list_waves(p, block);
  SPH_ASSERT(block->wave_count <= sph_most_waves(&op->system));
}

void sph_block_assemble(const sph_operator *op, sph_cell_block *block) {
  sph_matrix_add_diagonal(block->matrix, block->unknowns, block->shift);
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (p->form->assemble && (p->part & (block->parts | SPH_INERTIA)))
      p->form->assemble(p, block);
  SPH_ASSERT(block->next_wave == block->wave_count);
}

void sph_operator_find_crossings(const sph_operator *op, bool *const crossings[2]) {
  for (int side = 0; side < 2; side++)
    memset(crossings[side], 0, (size_t)(op->dg->grid.axes[SPH_P].cells + 1) * sizeof(bool));
  for (const sph_product *p = op->products; p < op->products + op->count; p++)
    if (p->form->find_crossings)
      p->form->find_crossings(p, &op->system, crossings);
}

/* The cell across a face. Returns false if this rank has none there. */
static bool find_neighbour(const sph_cell *cell, int axis, int side, sph_cell *next) {
  const sph_outer_rule rule = sph_cell_rule(cell, axis, side);
  int64_t index[SPH_AXES];
  memcpy(index, cell->index, sizeof index);
  index[axis] = rule.cell;
  *next = sph_cell_at(cell->system, index, NULL);
  return rule.origin == SPH_BEYOND_NEIGHBOUR;
}

static void subtract_column(const sph_cell_block *block, const double *column, double factor,
                            double *out) {
  const sph_grid *const grid = &block->cell.system->dg->grid;
  out += sph_grid_offset(grid, block->cell.place, (int)sph_cell_modes(&block->cell));
  for (int64_t row = 0; row < block->unknowns; row++)
    out[row * grid->lanes] -= factor * column[row];
}

static void subtract_product(const sph_cell_block *block, sph_matrix matrix, const sph_cell *from,
                             const sph_request *request) {
  for (int64_t i = 0; i < block->unknowns; i++)
    subtract_column(block, matrix.values + i * matrix.stride,
                    sph_cell_value(from, request->in, 0, i), request->out);
}

static double amplitude_of(const sph_wave *wave, const sph_cell *from, const double *values) {
  const sapphire_dg *const dg = from->system->dg;
  const sph_grid_axis *const along = &dg->grid.axes[wave->axis];
  const int first =
      wave->level * dg->grid.level_nodes + sph_line_start(along, wave->line, along->nodes);
  double sum = 0;
  for (int r = 0; r < along->nodes; r++)
    for (int i = 0; i < wave->size; i++)
      sum += dg->basis.trace[1 - wave->side][r] * wave->vector[i] *
             sph_cell_value(from, values, first + r * along->node_stride, wave->slots[i]);
  return wave->scale * sum;
}

static sapphire_status apply_block(const sph_operator *op, const sph_request *request,
                                   sph_cell_block *block) {
  sph_block_begin(op, block);
  const int64_t rows = block->unknowns + block->outputs;
  SPH_SCOPED double *values = NULL;
  SPH_TRY(SPH_ALLOCATE(values, rows * (3 * block->unknowns + block->inputs)));
  block->matrix = (sph_matrix){values + 2 * rows * block->unknowns, rows};
  sph_cell next[2];
  for (int side = 0; side < 2; side++)
    block->beyond[side] = (sph_matrix){find_neighbour(&block->cell, SPH_P, side, &next[side])
                                           ? values + side * rows * block->unknowns
                                           : NULL,
                                       rows};
  sph_block_assemble(op, block);
  subtract_product(block, block->matrix, &block->cell, request);
  for (int side = 0; side < 2; side++)
    if (block->beyond[side].values)
      subtract_product(block, block->beyond[side], &next[side], request);
  for (const sph_wave *wave = block->waves; wave < block->waves + block->wave_count; wave++)
    if (wave->enters && find_neighbour(&block->cell, wave->axis, wave->side, next))
      subtract_column(block, block->matrix.values + (block->unknowns + wave->position) * rows,
                      amplitude_of(wave, next, request->in), request->out);
  return SAPPHIRE_OK;
}

sapphire_status sph_blocks_apply(const sph_operator *op, const sph_request *request) {
  const sph_grid *const grid = &op->dg->grid;
  SPH_SCOPED double *squares = NULL;
  SPH_SCOPED sph_wave *waves = NULL;
  SPH_TRY(SPH_ALLOCATE(squares, 2 * (int64_t)sph_operator_modes(op) * sph_operator_modes(op)));
  SPH_TRY(SPH_ALLOCATE(waves, sph_most_waves(&op->system)));
  for (int64_t number = 0; number < grid->cells; number++) {
    int64_t index[SPH_AXES];
    sph_grid_cell(grid, number, index);
    sph_cell_block block = {.cell = sph_cell_at(&op->system, index, squares),
                            .levels = grid->axes[SPH_P].nodes,
                            .parts = request->parts,
                            .shift = request->shift,
                            .waves = waves};
    SPH_TRY(apply_block(op, request, &block));
  }
  return SAPPHIRE_OK;
}
