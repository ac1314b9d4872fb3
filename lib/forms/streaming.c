#include "forms/streaming.h"

#include "forms/block.h"
#include "forms/flux.h"
#include "forms/split.h"
#include "forms/thinness.h"

static sapphire_status tabulate(sph_product *product, const sph_system *system) {
  const sapphire_dg *const dg = system->dg;
  const int64_t nodes = dg->grid.axes[SPH_P].cells * dg->grid.axes[SPH_P].nodes;
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_SPEEDS], nodes, sizeof(double)));
  for (int64_t i = 0; i < nodes; i++)
    ((double *)product->tables[SPH_SPEEDS].data)[i] =
        sph_product_factor(product, 0, dg->model, sph_dg_momentum(dg, i));
  return sph_buffer_reserve(&product->tables[SPH_TRAITS], dg->grid.slab_batches, 1);
}

static bool flow_varies(const sph_product *product, const sph_system *system, sph_place place) {
  const sph_grid *const grid = &system->dg->grid;
  const sph_grid_axis *const along = &grid->axes[product->axis];
  const double *const nodes =
      sph_coefficients(system, product->samples[SPH_NODE_FLOW], product->axis, place, 0);
  const double *const ends =
      sph_coefficients(system, product->samples[SPH_INNER_FLOW], product->axis, place, 0);
  const size_t bytes = (size_t)grid->lanes * sizeof *nodes;
  for (int line = 0; line < sph_level_lines(grid); line++) {
    const double *const lower = ends + sph_face_point(along, line, SPH_LOWER) * grid->lanes;
    const double *const first = nodes + sph_line_start(along, line, along->nodes) * grid->lanes;
    for (int q = 0; q <= along->nodes; q++)
      if (memcmp(lower,
                 q < along->nodes ? first + q * along->node_stride * grid->lanes
                                  : lower + along->node_stride * grid->lanes,
                 bytes) != 0)
        return true;
  }
  return false;
}

static bool touches_wall(const sph_grid *grid, int axis, int64_t batch) {
  const sph_grid_axis *const along = &grid->axes[axis];
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, batch, cell);
  return (cell[axis] == 0 && sph_is_wall(along->boundary[SPH_LOWER])) ||
         (cell[axis] + (axis == SPH_X ? grid->lanes : 1) >= along->cells &&
          sph_is_wall(along->boundary[SPH_UPPER]));
}

static sapphire_status follow(sph_product *product, const sph_system *system) {
  const sph_grid *const grid = &system->dg->grid;
  for (int64_t batch = 0; batch < grid->slab_batches; batch++) {
    double shock = 0;
    sph_raise_peaks(sph_samples_level(product->samples[SPH_DOWNSTREAM], 0, batch, 0, 0),
                    2 * sph_level_lines(grid) * grid->lanes, 1, &shock);
    const bool splits =
        sph_dg_conserves(system->dg) && flow_varies(product, system, (sph_place){batch, 0, 0});
    ((uint8_t *)product->tables[SPH_TRAITS].data)[batch] =
        (uint8_t)((splits ? SPH_SPLITS : 0) | (shock > 0 ? SPH_HAS_SHOCK : 0) |
                  (touches_wall(grid, product->axis, batch) ? SPH_AT_WALL : 0));
  }
  return SAPPHIRE_OK;
}

static void bound(const sph_product *product, const sph_system *system, int64_t space_batch,
                  sph_by_lane *rates) {
  const sapphire_dg *const dg = system->dg;
  const sph_grid *const grid = &dg->grid;
  const int axis = product->axis;
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, space_batch, cell);
  sph_by_lane flow = {0};
  sph_raise_peaks(sph_samples_level(product->samples[SPH_NODE_FLOW], axis, space_batch, 0, 0),
                  grid->level_nodes, grid->lanes, flow);
  for (int which = SPH_INNER_FLOW; which <= SPH_CROSSING_FLOW; which++)
    sph_raise_peaks(sph_samples_level(product->samples[which], which == SPH_INNER_FLOW ? axis : 0,
                                      space_batch, 0, 0),
                    2 * sph_level_lines(grid), grid->lanes, flow);
  const bool upwind = !sph_is_linear(dg->space_flux) && !system->thinness;
  const bool shocks = sph_system_has(system, SPH_FACT_SHOCKS); /* their penalty comes on top */
  const double radius =
      (shocks ? 1.5 : 1) * sph_advection_radius(upwind && !shocks, dg->basis.count);
  for (int64_t slab = 0; slab < grid->axes[SPH_P].cells; slab++) {
    const double fastest =
        dg->greatest_cosine * sph_streaming_speed(product, grid, slab, grid->axes[SPH_P].nodes - 1);
    for (int lane = 0; lane < grid->lanes; lane++)
      rates[slab][lane] += radius * (flow[lane] + fastest) *
                           grid->axes[axis].inverse_width[cell[axis] + (axis == SPH_X ? lane : 0)];
  }
}

/* One point of one of a cell's faces. Vectors hold the same value in all lanes. */
typedef struct point {
  const sph_cell *cell;
  int axis, side, level, line;
  sph_face face;
} point;

/* The points of a block's faces are numbered through the lines, the levels and the sides. */
SPH_INLINE point point_at(const sph_product *product, const sph_cell *cell, int first_level,
                          int levels, int number) {
  const sph_system *const system = cell->system;
  const sph_grid *const grid = &system->dg->grid;
  const int lines = sph_level_lines(grid);
  const int row = number / lines;
  point p; /* an initialiser would clear all of it first, which is slow */
  p.cell = cell;
  p.axis = product->axis;
  p.side = row >= levels;
  p.level = first_level + row - p.side * levels;
  p.line = number - row * lines;
  p.face.kind = system->dg->space_flux;
  const int at = sph_face_point(&grid->axes[p.axis], p.line, p.side);
  const bool outer = sph_is_outer_face(grid, p.axis, p.side, cell->index[p.axis]);
  double thinness[SPH_THINNESS_PARTS] = {1, 1};
  for (int part = 0; system->thinness && part < SPH_THINNESS_PARTS; part++) {
    const double *const own = part * system->thinness->size +
                              sph_thinness_at(system->thinness, grid, cell->index, p.level, p.axis);
    thinness[part] = sph_max(*own, own[(2 * p.side - 1) * system->thinness->strides[p.axis]]);
  }
  p.face.inward = vec_splat((1 - 2 * p.side) *
                            sph_cell_sample(cell, product->samples[SPH_CROSSING_FLOW], 0, at, 0));
  p.face.theta = vec_splat(thinness[SPH_THETA]);
  p.face.diffusion = vec_splat(thinness[SPH_DIFFUSION]);
  p.face.downstream = vec_splat(sph_cell_sample(cell, product->samples[SPH_DOWNSTREAM], 0, at, 0));
  p.face.outer = (vec_mask)(vec_splat(outer) > 0);
  p.face.boundary = outer ? grid->axes[p.axis].boundary[p.side] : SAPPHIRE_BOUNDARY_PERIODIC;
  p.face.transparent = sph_is_transparent(system, p.axis);
  p.face.speed = sph_streaming_speed(product, grid, cell->place.slab, p.level);
  p.face.fastest = p.face.speed * system->dg->greatest_cosine;
  return p;
}

static int parity(const point *p, int64_t slot) {
  return p->cell->system->plan.kept[p->axis][slot] < 0 ? SPH_ODD : SPH_EVEN;
}

static double inward_speed(const point *p) {
  return (1 - 2 * p->side) * p->face.speed;
}

static void add_upwinding(const point *p, const sph_flux *flux, sph_matrix entry) {
  const sph_eigensystem *const waves = &p->cell->system->plan.waves[p->axis];
  for (int b = 0; b < waves->blocks.count; b++) {
    const int size = sph_block_size(&waves->blocks, b);
    const int *const slots = waves->blocks.members + waves->blocks.start[b];
    for (int k = 0; k < size; k++) {
      const double *const vector = waves->vectors + waves->blocks.square[b] + (int64_t)k * size;
      const double rate =
          flux->drift[0] + inward_speed(p) * waves->values[waves->blocks.start[b] + k];
      for (int i = 0; rate > 0 && i < size; i++) {
        const double row = rate * flux->upwind[parity(p, slots[i])][0] * vector[i];
        for (int j = 0; j < size; j++)
          entry.values[slots[j] * entry.stride + slots[i]] += row * vector[j];
      }
    }
  }
}

/* The matrix E of forms/flux.h. Its central part never passes through the eigenvectors, whose
 * round-off would swamp a thick cell's penalty. */
static sph_matrix entry_matrix(const point *p, const sph_flux *flux) {
  const sph_sparse *const cosine = &p->cell->system->plan.angular.matrices[SPH_DIRECTION + p->axis];
  const sph_matrix entry = sph_cell_square(p->cell, 0);
  if (flux->upwind[SPH_ODD][0] > 0)
    add_upwinding(p, flux, entry);
  for (int row = 0; row < cosine->rows; row++)
    for (int64_t e = cosine->start[row]; e < cosine->start[row + 1]; e++)
      entry.values[cosine->entries[e].column * entry.stride + row] +=
          flux->streaming[parity(p, row)][0] * inward_speed(p) * cosine->entries[e].value;
  sph_matrix_add_diagonal(entry, cosine->rows, flux->diagonal[0]);
  entry.values[0] += flux->penalty[0];
  return entry;
}

/* A face has one flux, or a wall three, each with its own outer state. */
static int flux_count(const point *p) {
  return sph_is_wall(p->face.boundary) ? 3 : 1;
}

static sph_flux nth_flux(const point *p, int n, sph_outer_rule *rule) {
  const int keeps = n == 1 ? SPH_KEEP_ALL : SPH_KEEP_ISOTROPIC;
  *rule = n ? sph_mean_rule(p->cell->system->dg, keeps) : sph_cell_rule(p->cell, p->axis, p->side);
  return n ? sph_wall_flux(&p->face, keeps) : sph_face_flux(&p->face);
}

static void add_wave(sph_cell_block *block, sph_wave wave) {
  wave.position = wave.enters ? block->inputs++ : block->outputs++;
  block->waves[block->wave_count++] = wave;
}

/* Under upwinding each eigenvector of A passes one way only, which halves a solver's fronts. */
static void list_eigenvectors(const point *p, sph_wave wave, sph_cell_block *block) {
  const sph_eigensystem *const waves = &p->cell->system->plan.waves[p->axis];
  wave.is_eigenvector = true;
  for (int b = 0; b < waves->blocks.count; b++) {
    wave.size = sph_block_size(&waves->blocks, b);
    wave.slots = waves->blocks.members + waves->blocks.start[b];
    for (int64_t k = 0; k < wave.size; k++, wave.number++) {
      const double rate = p->face.inward[0] + inward_speed(p) * waves->values[wave.number];
      wave.vector = waves->vectors + waves->blocks.square[b] + k * wave.size;
      wave.enters = rate > 0;
      if (rate != 0)
        add_wave(block, wave);
    }
  }
}

/* How small the anisotropy is where the cells are thick. */
static double anisotropy(const point *p) {
  const double size = p->face.theta[0] + p->face.diffusion[0] + fabs(p->face.inward[0]);
  return size > 1e-50 ? sph_min(size, 1) : 1;
}

/* Otherwise the modes pass by themselves, so that the density's round-off stays out of the flux. */
static void list_modes(const point *p, sph_wave wave, sph_cell_block *block) {
  static const double one = 1;
  const sph_plan *const plan = &p->cell->system->plan;
  const sph_sparse *const cosine = &plan->angular.matrices[SPH_DIRECTION + p->axis];
  sph_face beyond = p->face;
  beyond.inward = -beyond.inward;
  beyond.downstream = -beyond.downstream;
  wave.size = 1;
  wave.vector = &one;
  for (int way = 0; way < 2; way++) {
    const sph_flux flux = sph_face_flux(way ? &beyond : &p->face);
    wave.enters = way == 0;
    for (wave.number = 0; wave.number < cosine->rows; wave.number++) {
      wave.slots = plan->waves[p->axis].blocks.members + wave.number;
      const int slot = *wave.slots;
      const bool streams = cosine->start[slot + 1] > cosine->start[slot] &&
                           flux.streaming[1 - parity(p, slot)][0] + flux.upwind[SPH_ODD][0] > 0;
      wave.scale = slot ? 1 / anisotropy(p) : 1;
      if (streams || flux.diagonal[0] > 0 || slot == 0)
        add_wave(block, wave);
    }
  }
}

static int face_points(const sph_cell *cell, int levels) {
  return 2 * levels * sph_level_lines(&cell->system->dg->grid);
}

static void list_waves(const sph_product *product, sph_cell_block *block) {
  for (int number = 0; number < face_points(&block->cell, block->levels); number++) {
    const point p = point_at(product, &block->cell, block->first_level, block->levels, number);
    if (p.face.outer[0] || sph_cell_rule(p.cell, p.axis, p.side).origin == SPH_BEYOND_OWN_CELL)
      continue;
    const sph_wave wave = {
        .axis = p.axis, .side = p.side, .level = p.level, .line = p.line, .scale = 1};
    const bool upwind =
        !sph_is_linear(p.face.kind) && p.face.theta[0] == 1 && p.face.downstream[0] == 0;
    (upwind ? list_eigenvectors : list_modes)(&p, wave, block);
  }
}

/* A wave that leaves is the cell's trace; one that enters is the outer state of a face's term. */
static void assemble_wave(const sph_cell_block *block, const sph_line_term *term,
                          const sph_wave *wave) {
  const int64_t modes = sph_cell_modes(&block->cell);
  const sph_matrix matrix = block->matrix;
  const int64_t place = block->unknowns + wave->position;
  const double factor =
      wave->enters && wave->scale != 1 ? term->factor / wave->scale : term->factor;
  const int nodes = block->cell.system->dg->basis.count;
  const int64_t first = term->first_row * modes;
  const int64_t stride = term->stride * modes;
  for (int j = 0; j < wave->size && !wave->enters; j++)
    for (int q = 0; q < nodes; q++)
      matrix.values[(first + q * stride + wave->slots[j]) * matrix.stride + place] =
          wave->scale * term->own[q] * wave->vector[j];
  for (int row = 0; wave->enters && row < (wave->is_eigenvector ? wave->size : modes); row++) {
    const int i = wave->is_eigenvector ? wave->slots[row] : row;
    double sum = 0;
    for (int j = 0; j < wave->size; j++)
      sum += term->square.values[wave->slots[j] * term->square.stride + i] * wave->vector[j];
    for (int q = 0; q < nodes; q++)
      matrix.values[place * matrix.stride + first + q * stride + i] -= factor * term->lift[q] * sum;
  }
}

static bool passes(const sph_wave *wave, const point *p) {
  return wave->line == p->line && wave->level == p->level && wave->side == p->side &&
         wave->axis == p->axis;
}

/* The jump to the inflow is part of the forcing, so a block takes the inflow as zero. */
static void assemble_face(const point *p, sph_cell_block *block) {
  const sapphire_dg *const dg = p->cell->system->dg;
  const sph_grid_axis *const along = &dg->grid.axes[p->axis];
  const int first = sph_block_node(block, p->level, sph_line_start(along, p->line, along->nodes));
  for (int n = 0; n < flux_count(p); n++) {
    sph_outer_rule rule;
    const sph_flux flux = nth_flux(p, n, &rule);
    const sph_line_term term = {entry_matrix(p, &flux),
                                first,
                                first,
                                along->node_stride,
                                dg->basis.lift[p->side],
                                dg->basis.trace[p->side],
                                rule.origin == SPH_BEYOND_OWN_CELL ? rule.weights : NULL,
                                p->cell->system->plan.kept[rule.keeps],
                                along->inverse_width[p->cell->index[p->axis]],
                                &p->cell->system->plan.waves[p->axis].blocks};
    sph_add_line_term(block->matrix, sph_cell_modes(p->cell), along->nodes, &term);
    while (block->next_wave < block->wave_count && passes(&block->waves[block->next_wave], p))
      assemble_wave(block, &term, &block->waves[block->next_wave++]);
  }
  block->isotropic_size = sph_max(block->isotropic_size, anisotropy(p));
}

static void find_flow_slopes(const sph_product *product, const sph_cell *cell, int line,
                             sph_line_matrix slopes) {
  const sph_basis *const basis = &cell->system->dg->basis;
  const int axis = product->axis;
  const sph_grid_axis *const along = &cell->system->dg->grid.axes[axis];
  vec flow[SPH_MOST_NODES];
  vec ends[2];
  for (int q = 0; q < along->nodes; q++) {
    const int node = sph_line_start(along, line, along->nodes) + q * along->node_stride;
    flow[q] = vec_splat(sph_cell_sample(cell, product->samples[SPH_NODE_FLOW], axis, node, 0));
    for (int r = 0; r < along->nodes; r++)
      slopes[q][r] = flow[q] * basis->slope[q][r];
  }
  if (!(sph_streaming_traits(product, cell->place.space_batch) & SPH_SPLITS))
    return;
  for (int side = 0; side < 2; side++)
    ends[side] = vec_splat(sph_cell_sample(cell, product->samples[SPH_INNER_FLOW], axis,
                                           sph_face_point(along, line, side), 0));
  sph_split_slopes(along->nodes, basis, flow, ends, slopes);
}

static void assemble_line(const sph_product *product, const sph_cell_block *block, int line) {
  const sph_system *const system = block->cell.system;
  const sph_grid_axis *const along = &system->dg->grid.axes[product->axis];
  const double inverse_width = along->inverse_width[block->cell.index[product->axis]];
  sph_line_matrix flow;
  find_flow_slopes(product, &block->cell, line, flow);
  for (int level = block->first_level; level < block->first_level + block->levels; level++) {
    const int first = sph_block_node(block, level, sph_line_start(along, line, along->nodes));
    const double speed =
        sph_streaming_speed(product, &system->dg->grid, block->cell.place.slab, level);
    for (int q = 0; q < along->nodes; q++)
      for (int r = 0; r < along->nodes; r++) {
        const sph_matrix part =
            sph_block_at(block, first + q * along->node_stride, first + r * along->node_stride);
        sph_matrix_add_angular(part, &system->plan, SPH_DIRECTION + product->axis,
                               inverse_width * speed * system->dg->basis.slope[q][r]);
        sph_matrix_add_diagonal(part, sph_cell_modes(&block->cell), inverse_width * flow[q][r][0]);
      }
  }
}

static void assemble(const sph_product *product, sph_cell_block *block) {
  for (int line = 0; line < sph_level_lines(&block->cell.system->dg->grid); line++)
    assemble_line(product, block, line);
  for (int number = 0; number < face_points(&block->cell, block->levels); number++) {
    const point p = point_at(product, &block->cell, block->first_level, block->levels, number);
    assemble_face(&p, block);
  }
}

static double line_sum(const point *p, const double *values, const double *weights, int64_t slot) {
  const sph_grid *const grid = &p->cell->system->dg->grid;
  const sph_grid_axis *const along = &grid->axes[p->axis];
  const int first = p->level * grid->level_nodes + sph_line_start(along, p->line, along->nodes);
  double sum = 0;
  for (int r = 0; r < along->nodes; r++)
    sum += weights[r] * sph_cell_value(p->cell, values, first + r * along->node_stride, slot);
  return sum;
}

static double point_outflow(const point *p, const double *values) {
  const sph_system *const system = p->cell->system;
  const sph_sparse *const cosine = &system->plan.angular.matrices[SPH_DIRECTION + p->axis];
  const double *const trace = system->dg->basis.trace[p->side];
  const int line = p->level * sph_level_lines(&system->dg->grid) + p->line;
  double flux = -p->face.inward[0] * line_sum(p, values, trace, 0);
  for (int64_t e = cosine->start[0]; e < cosine->start[1]; e++)
    flux -= inward_speed(p) * cosine->entries[e].value *
            line_sum(p, values, trace, cosine->entries[e].column);
  for (int n = 0; n < flux_count(p); n++) {
    sph_outer_rule rule;
    const sph_flux rates = nth_flux(p, n, &rule);
    const sph_matrix entry = entry_matrix(p, &rates);
    for (int64_t slot = 0; slot < cosine->rows; slot++) {
      const double outer =
          rule.origin == SPH_BEYOND_GHOSTS
              ? sph_ghost_at(&system->halo, p->axis, p->side, p->cell->place, line, slot)
              : system->plan.kept[rule.keeps][slot] * line_sum(p, values, rule.weights, slot);
      flux += entry.values[slot * entry.stride] * (line_sum(p, values, trace, slot) - outer);
    }
  }
  return flux;
}

static void tally(const sph_product *product, const sph_cell *cell, const double *values,
                  sph_tally *sums) {
  const sph_grid *const grid = &cell->system->dg->grid;
  const sph_grid_axis *const along = &grid->axes[product->axis];
  const int levels = grid->axes[SPH_P].nodes;
  const int per_side = face_points(cell, levels) / 2;
  for (int side = 0; side < 2; side++)
    for (int i = 0;
         i < per_side && sph_is_outer_face(grid, product->axis, side, cell->index[product->axis]);
         i++) {
      const point p = point_at(product, cell, 0, levels, side * per_side + i);
      const int node = p.level * grid->level_nodes + sph_line_start(along, p.line, along->nodes);
      sums->outflow[p.axis][side] +=
          sph_node_measure(cell, node, p.axis) * point_outflow(&p, values);
    }
}

sph_product sph_streaming(int axis, const sph_samples *velocity, const sph_face_flow *faces,
                          sph_factor_fn speed) {
  static const sph_form form = {.kind = SPH_STREAMING,
                                .tabulate = tabulate,
                                .follow = follow,
                                .bound = bound,
                                .list_waves = list_waves,
                                .assemble = assemble,
                                .tally = tally};
  return (sph_product){.form = &form,
                       .part = SPH_TRANSPORT,
                       .axis = axis,
                       .samples = {velocity, &faces->inner, &faces->crossing, &faces->downstream},
                       .factors = {speed},
                       .facts = sph_fact(SPH_DIRECTION + axis, true) |
                                sph_fact(SPH_FACT_FLOW, sph_samples_has(velocity, axis)) |
                                sph_fact(SPH_FACT_SHOCKS, sph_samples_has(&faces->downstream, 0))};
}
