/* The outward flux is n.beta f - (|beta| - n.beta) / 2 (h - f), for the inner trace f and the outer
 * state h. Its isotropic row counts particles. */
#include "analysis/budget.h"

#include "dg/flux.h"
#include "dg/pointwise.h"

typedef struct face {
  const sapphire_state *state;
  const sph_operator *op;
  const sph_visit *at;
  int axis, side;
  double *inner, *jump; /* f and h - f, by the plan's slots */
  double *matrix;
} face;

static const double *inflow_at(const face *f, int line, int *lanes) {
  const sph_grid *const grid = &f->op->dg->grid;
  const double unused = 0;
  const sph_points points =
      sph_points_on_boundary(grid, sph_grid_points(grid, &unused), f->axis, f->side);
  int64_t cell[SPH_AXES];
  memcpy(cell, f->at->cell, sizeof cell);
  cell[f->axis] = 0;
  const int64_t row = cell[1] + points.cells[1] * (cell[2] + points.cells[2] * cell[SPH_P]);
  const int64_t batch = row * sph_points_row_batches(&points) + cell[SPH_X] / points.lanes;
  const int64_t point = batch * (grid->nodes / grid->axes[f->axis].nodes) + line;
  *lanes = points.lanes;
  return f->op->ghosts[f->axis][f->side] + point * f->op->plan.selection.count * points.lanes +
         cell[SPH_X] % points.lanes;
}

static void read_traces(const face *f, int line) {
  const sapphire_dg *const dg = f->op->dg;
  const sph_grid_axis *const along = &dg->grid.axes[f->axis];
  const sph_plan *const plan = &f->op->plan;
  const sph_selection *const stored = &f->state->selection;
  memset(f->inner, 0, (size_t)plan->selection.count * sizeof *f->inner);
  for (int q = 0; q < along->nodes; q++) {
    const double *const values = sph_node_values(
        f->state, f->at->place, sph_line_start(along, line, along->nodes) + q * along->node_stride);
    for (int slot = 0; slot < stored->count; slot++)
      f->inner[plan->selection.slots[stored->modes[slot]]] +=
          dg->basis.trace[f->side][q] * values[slot * dg->grid.lanes];
  }
  const sapphire_boundary kind = along->boundary[f->side];
  int lanes = 0;
  const double *const inflow = kind == SAPPHIRE_BOUNDARY_INFLOW ? inflow_at(f, line, &lanes) : NULL;
  for (int slot = 0; slot < plan->selection.count; slot++) {
    double outer = inflow ? inflow[slot * lanes] : 0;
    if (kind == SAPPHIRE_BOUNDARY_CONTINUOUS)
      outer = f->inner[slot];
    if (kind == SAPPHIRE_BOUNDARY_REFLECTIVE)
      outer = plan->mirror[f->axis][slot] * f->inner[slot];
    f->jump[slot] = outer - f->inner[slot];
  }
}

/* Slot 0 is the first member of the block that holds it. */
static double spatial_flux(const face *f, int line) {
  const sapphire_dg *const dg = f->op->dg;
  const sph_grid_axis *const along = &dg->grid.axes[f->axis];
  const sph_eigensystem *const waves = &f->op->plan.waves[f->axis];
  const int lines = dg->grid.level_nodes / along->nodes;
  const double outward = f->side ? 1 : -1;
  const double flow =
      outward * sph_value_at(f->op, &f->op->background.face_velocity[f->axis], f->axis,
                             f->at->place,
                             sph_line_start(along, line % lines, 2) + f->side * along->node_stride);
  const double speed = sph_particle_at(f->op, f->at->place.slab, line / lines)->speed;
  int block = 0;
  while (waves->blocks.members[waves->blocks.start[block]] != 0)
    block++;
  const int size = sph_block_size(&waves->blocks, block);
  const int *const members = waves->blocks.members + waves->blocks.start[block];
  double flux = 0;
  for (int k = 0; k < size; k++) {
    const double *const vector = waves->vectors + waves->blocks.square[block] + k * size;
    const double own = outward * speed * waves->values[waves->blocks.start[block] + k];
    const double entry = sph_entry_speed(dg->space_flux, -flow, -own, dg->greatest_cosine * speed);
    for (int i = 0; i < size; i++)
      flux += vector[0] * vector[i] *
              ((flow + own) * f->inner[members[i]] - entry * f->jump[members[i]]);
  }
  return flux * sph_level_shell(dg, f->at->place.slab, line / lines);
}

static double momentum_flux(const face *f, int line) {
  const sph_operator *const op = f->op;
  const sph_place place = f->at->place;
  const int64_t n = op->plan.selection.count;
  const sph_block block = {f->matrix, n};
  double flux = 0;
  memset(f->matrix, 0, (size_t)(n * n) * sizeof *f->matrix);
  sph_add_momentum_speed(op, place, line, &op->background.kinematics.faces[place.slab + f->side],
                         f->side ? 1 : -1, block);
  for (int64_t slot = 0; slot < n; slot++) {
    flux += f->matrix[slot * n] * (f->inner[slot] + f->jump[slot] / 2);
    f->matrix[slot * n] = 0;
  }
  sph_add_momentum_modulus(op, place, line, f->side, block);
  for (int64_t slot = 0; slot < n; slot++)
    flux -= f->matrix[slot * n] * f->jump[slot] / 2;
  return flux * sph_dg_shell(op->dg, op->dg->grid.axes[SPH_P].ends[2 * place.slab + f->side]);
}

static bool is_crossed(const face *f) {
  const sph_grid_axis *const along = &f->op->dg->grid.axes[f->axis];
  if (!along->present || f->at->cell[f->axis] != (f->side ? along->cells - 1 : 0) ||
      along->boundary[f->side] == SAPPHIRE_BOUNDARY_PERIODIC ||
      along->boundary[f->side] == SPH_BOUNDARY_SHARED)
    return false;
  return f->axis == SPH_P ? sph_cell_is_driven(f->op, f->at->place) : f->op->background.advects;
}

static double cell_outflow(const face *f) {
  const sapphire_dg *const dg = f->op->dg;
  const sph_grid_axis *const along = &dg->grid.axes[f->axis];
  double sum = 0;
  for (int line = 0; line < dg->grid.nodes / along->nodes; line++) {
    read_traces(f, line);
    sum += sph_node_weight(dg, f->at, sph_line_start(along, line, along->nodes), f->axis) *
           (f->axis == SPH_P ? momentum_flux(f, line) : spatial_flux(f, line));
  }
  return SPH_SQRT_4PI * sum;
}

static double cell_injection(const sph_operator *op, const sph_visit *at) {
  const sph_grid *const grid = &op->dg->grid;
  const int64_t slab = at->place.slab;
  double sum = 0;
  for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
    const double *const source =
        sph_samples_level(&op->background.source, 0, at->place.space_batch, slab, level);
    if (!source)
      return 0;
    const double shell =
        sph_level_shell(op->dg, slab, level) * sph_particle_at(op, slab, level)->scale;
    for (int point = 0; point < grid->level_nodes; point++)
      sum += shell * sph_node_weight(op->dg, at, level * grid->level_nodes + point, SPH_AXES) *
             sph_sample_at(grid, source, at->place, point);
  }
  return SPH_SQRT_4PI * sum;
}

static sapphire_status share(sph_team *team, sph_budget *budget) {
  budget->injection = sph_team_sum(team, budget->injection);
  for (int a = 0; a < SPH_AXES; a++) {
    sph_team_sum_each(team, 2, budget->outflow[a]);
    for (int side = 0; side < 2; side++)
      sph_worst_share(team, &budget->leakiest[a][side]);
  }
  return sph_team_status(team);
}

sapphire_status sph_budget_find(const sapphire_state *state, const sph_operator *op,
                                sph_budget *budget) {
  const sph_grid *const grid = &state->dg->grid;
  const int64_t n = op->plan.selection.count;
  SPH_SCOPED double *room = NULL;
  SPH_TRY(SPH_ALLOCATE(room, n * (2 + (grid->axes[SPH_P].present ? n : 0))));
  for (int64_t number = 0; number < grid->cells; number++) {
    const sph_visit at = sph_visit_cell(state->dg, number);
    budget->injection += cell_injection(op, &at);
    for (int i = 0; i < 2 * SPH_AXES; i++) {
      const face f = {state, op, &at, i / 2, i % 2, room, room + n, room + 2 * n};
      if (!is_crossed(&f))
        continue;
      const double rate = cell_outflow(&f);
      budget->outflow[f.axis][f.side] += rate;
      sph_worst_keep(&budget->leakiest[f.axis][f.side], rate, at.number);
    }
  }
  return share(state->dg->team, budget);
}
