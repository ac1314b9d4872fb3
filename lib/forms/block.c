#include "forms/block.h"

#include "base/simd.h"

sph_matrix sph_cell_square(const sph_cell *cell, int which) {
  const int64_t modes = sph_cell_modes(cell);
  double *const values = cell->squares + which * modes * modes;
  memset(values, 0, (size_t)(modes * modes) * sizeof *values);
  return (sph_matrix){values, modes};
}

sph_footprint sph_footprint_of(const sapphire_dg *dg, int axis, int point) {
  static const double one = 1;
  if (axis == SPH_P)
    return (sph_footprint){1, point, 0, &one, &one};
  const sph_grid_axis *const along = &dg->grid.axes[axis];
  const int stride = along->node_stride;
  const int side = point / stride % 2;
  return (sph_footprint){along->nodes,
                         point / (2 * stride) * stride * along->nodes + point % stride, stride,
                         dg->basis.lift[side], dg->basis.trace[side]};
}

SPH_INLINE double line_weight(const sph_line_term *term, int r, int64_t slot) {
  return term->factor *
         ((term->own ? term->own[r] : 0) - (term->outer ? term->kept[slot] * term->outer[r] : 0));
}

/* The rows of node q in the column of one slot of node r. */
SPH_INLINE double *line_entries(sph_matrix target, int64_t modes, const sph_line_term *term, int q,
                                int r, int64_t slot) {
  return target.values + ((term->first_column + r * term->stride) * modes + slot) * target.stride +
         (term->first_row + q * term->stride) * modes;
}

SPH_INLINE void add_line_term(sph_matrix target, int64_t modes, int nodes,
                              const sph_line_term *restrict term) {
  for (int r = 0; r < nodes; r++)
    for (int64_t j = 0; j < modes; j++) {
      const double weight = line_weight(term, r, j);
      const double *restrict const from = term->square.values + j * term->square.stride;
      for (int q = 0; q < nodes && weight != 0; q++) {
        double *restrict const to = line_entries(target, modes, term, q, r, j);
        for (int64_t i = 0; i < modes; i++)
          to[i] += weight * term->lift[q] * from[i];
      }
    }
}

/* The same for the columns and rows of one of the square's blocks. */
static void add_line_block(sph_matrix target, int64_t modes, int nodes,
                           const sph_line_term *restrict term, int block) {
  const int *const slots = term->blocks->members + term->blocks->start[block];
  const int size = sph_block_size(term->blocks, block);
  for (int r = 0; r < nodes; r++)
    for (const int *j = slots; j < slots + size; j++) {
      const double weight = line_weight(term, r, *j);
      const double *restrict const from = term->square.values + *j * term->square.stride;
      for (int q = 0; q < nodes && weight != 0; q++) {
        double *restrict const to = line_entries(target, modes, term, q, r, *j);
        for (const int *i = slots; i < slots + size; i++)
          to[*i] += weight * term->lift[q] * from[*i];
      }
    }
}

/* With the few modes of lmax = 1, loops of unknown length would cost more than their work. */
void sph_add_line_term(sph_matrix target, int64_t modes, int nodes, const sph_line_term *term) {
  if (modes == 2)
    add_line_term(target, 2, nodes, term);
  else if (modes == 4)
    add_line_term(target, 4, nodes, term);
  else if (!term->blocks || term->blocks->count < 3)
    add_line_term(target, modes, nodes, term);
  else
    for (int block = 0; block < term->blocks->count; block++)
      add_line_block(target, modes, nodes, term, block);
}

void sph_block_add_momentum_face(const sph_cell_block *block, const sph_momentum_face *face) {
  const sph_system *const system = block->cell.system;
  const sph_footprint *const spread = &face->footprint;
  const sph_outer_rule rule = sph_cell_rule(&block->cell, SPH_P, face->side);
  const int64_t modes = sph_cell_modes(&block->cell);
  const int nodes = system->dg->basis.count;
  for (int i = 0; i < spread->count * spread->count; i++) {
    sph_line_term term = {face->entry,
                          spread->first + i / spread->count * spread->stride,
                          spread->first + i % spread->count * spread->stride,
                          system->dg->grid.level_nodes,
                          face->lift,
                          face->trace,
                          rule.origin == SPH_BEYOND_OWN_CELL ? face->outer : NULL,
                          system->plan.kept[rule.keeps],
                          spread->rows[i / spread->count] * spread->columns[i % spread->count],
                          NULL};
    sph_add_line_term(block->matrix, modes, nodes, &term);
    if (term.outer || !block->beyond[face->side].values)
      continue;
    term.own = NULL;
    term.outer = face->outer;
    sph_add_line_term(block->beyond[face->side], modes, nodes, &term);
  }
}

double sph_node_measure(const sph_cell *cell, int node, int skipped) {
  const sapphire_dg *const dg = cell->system->dg;
  double measure = 1;
  for (int a = 0; a < SPH_AXES; a++) {
    const sph_grid_axis *const axis = &dg->grid.axes[a];
    const int q = sph_grid_node_along(&dg->grid, node, a);
    if (!axis->present || a == skipped)
      continue;
    measure *= dg->basis.weight[q] / axis->inverse_width[cell->index[a]];
    if (a == SPH_P)
      measure *= sph_dg_shell(dg, axis->position[cell->index[a] * axis->nodes + q]);
  }
  return measure;
}

/* The flux of the isotropic mode for the values on one line along p. */
static double line_outflow(const sph_cell *cell, const sph_momentum_face *face,
                           const double *values, int point) {
  const sph_system *const system = cell->system;
  const sph_outer_rule rule = sph_cell_rule(cell, SPH_P, face->side);
  double flux = 0;
  for (int64_t slot = 0; slot < sph_cell_modes(cell); slot++) {
    double inner = 0;
    double outer = 0;
    for (int r = 0; r < system->dg->basis.count; r++) {
      const double f = sph_cell_value(cell, values, r * system->dg->grid.level_nodes + point, slot);
      inner += face->trace[r] * f;
      outer += face->outer[r] * system->plan.kept[rule.keeps][slot] * f;
    }
    if (rule.origin == SPH_BEYOND_GHOSTS)
      outer =
          face->outer[0] * sph_ghost_at(&system->halo, SPH_P, face->side, cell->place, point, slot);
    flux += face->outward.values[slot * face->outward.stride] * inner +
            face->entry.values[slot * face->entry.stride] * (inner - outer);
  }
  return flux;
}

void sph_tally_momentum_face(const sph_cell *cell, const sph_momentum_face *face,
                             const double *values, sph_tally *tally) {
  const sph_footprint *const spread = &face->footprint;
  double measure = 0;
  double flux = 0;
  for (int i = 0; i < spread->count; i++) {
    const int point = spread->first + i * spread->stride;
    measure += spread->rows[i] * sph_node_measure(cell, point, SPH_P);
    flux += spread->columns[i] * line_outflow(cell, face, values, point);
  }
  tally->outflow[SPH_P][face->side] += face->shell * measure * flux;
}
