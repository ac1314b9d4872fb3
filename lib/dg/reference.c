/* The operator as the method writes it: dense matrices at each point, and an eigenproblem at each
 * face point. It shares only the sampled fields with the kernels, and exists to judge them. */
#include "dg/flux.h"
#include "dg/pointwise.h"

#include <string.h>

typedef struct visit {
  const sph_operator *op;
  const sph_request *request;
  int64_t n; /* modes */
  int64_t cell[SPH_AXES];
  sph_place place;
  double *matrix, *modulus, *vector, *outer, *values, *work;
} visit;

static int64_t index_of(const visit *v, const int64_t cell[SPH_AXES], int node, int64_t slot) {
  const sph_grid *const grid = &v->op->dg->grid;
  return sph_grid_offset(grid, sph_grid_place(grid, cell), (int)v->n) +
         (node * v->n + slot) * grid->lanes;
}

static sph_block cleared(const visit *v, double *matrix) {
  memset(matrix, 0, (size_t)(v->n * v->n) * sizeof *matrix);
  return (sph_block){matrix, v->n};
}

/* out -= factor * matrix * vector at one node. */
static void subtract_product(const visit *v, int node, double factor, const double *matrix) {
  for (int64_t i = 0; i < v->n; i++) {
    double sum = 0;
    for (int64_t j = 0; j < v->n; j++)
      sum += matrix[j * v->n + i] * v->vector[j];
    v->request->out[index_of(v, v->cell, node, i)] -= factor * sum;
  }
}

/* The sum over a line of nodes, with the given weights. */
static void combine_line(const visit *v, const int64_t cell[SPH_AXES], int axis, int first,
                         const double *weights, double *sum) {
  const sph_grid_axis *const along = &v->op->dg->grid.axes[axis];
  for (int64_t slot = 0; slot < v->n; slot++) {
    sum[slot] = 0;
    for (int r = 0; r < along->nodes; r++)
      sum[slot] +=
          weights[r] * v->request->in[index_of(v, cell, first + r * along->node_stride, slot)];
  }
}

static void react(const visit *v, int node) {
  const sph_operator *const op = v->op;
  const int level = node / op->dg->grid.level_nodes;
  const int space_node = node % op->dg->grid.level_nodes;
  const sph_block block = cleared(v, v->matrix);
  if (v->request->terms & SPH_STIFF)
    sph_add_stiff_reaction(op, v->place, space_node, level, block);
  if ((v->request->terms & SPH_TRANSPORT) && sph_cell_is_driven(op, v->place))
    sph_add_drive_reaction(op, v->place, space_node, level, block);
  if ((v->request->terms & SPH_TRANSPORT) && op->background.losses.radiates)
    sph_add_radiation_reaction(op, v->place, space_node, level, block);
  sph_add_time_correction(op, v->place, space_node, level, v->request->shift, block);
  for (int64_t slot = 0; slot < v->n; slot++) {
    const int64_t index = index_of(v, v->cell, node, slot);
    const double *const source =
        sph_samples_level(&op->background.source, op->plan.selection.modes[slot],
                          v->place.space_batch, v->place.slab, level);
    v->vector[slot] = v->request->in[index];
    v->request->out[index] = -v->request->shift * v->vector[slot];
    if (source && (v->request->terms & SPH_FORCING))
      v->request->out[index] += sph_particle_at(op, v->place.slab, level)->scale *
                                source[space_node * op->dg->grid.lanes + v->place.lane];
  }
  subtract_product(v, node, 1, v->matrix);
}

static void set_spatial_speed(const visit *v, int axis, double flow, int level) {
  (void)cleared(v, v->matrix);
  sph_sparse_add_to(&v->op->plan.angular.matrices[SPH_DIRECTION + axis],
                    sph_particle_at(v->op, v->place.slab, level)->speed, v->matrix, v->n);
  for (int64_t slot = 0; slot < v->n; slot++)
    v->matrix[slot * (v->n + 1)] += flow;
}

static void advect_in_cell(const visit *v, int axis, int first, int q) {
  const sph_operator *const op = v->op;
  const sph_grid *const grid = &op->dg->grid;
  const int node = first + q * grid->axes[axis].node_stride;
  const int space_node = node % grid->level_nodes;
  const int level = node / grid->level_nodes;
  if (axis == SPH_P)
    sph_add_momentum_speed(op, v->place, space_node, sph_particle_at(op, v->place.slab, level), 1,
                           cleared(v, v->matrix));
  else
    set_spatial_speed(
        v, axis, sph_value_at(op, &op->background.velocity, axis, v->place, space_node), level);
  combine_line(v, v->cell, axis, first, op->dg->basis.slope[q], v->vector);
  subtract_product(v, node, grid->axes[axis].inverse_width[v->cell[axis]], v->matrix);
}

static void read_ghosts(const visit *v, int axis, int side, int line) {
  const sph_grid *const grid = &v->op->dg->grid;
  const double unused = 0;
  const sph_points points =
      sph_points_on_boundary(grid, sph_grid_points(grid, &unused), axis, side);
  int64_t cell[SPH_AXES];
  memcpy(cell, v->cell, sizeof cell);
  cell[axis] = 0;
  const int64_t row = cell[1] + points.cells[1] * (cell[2] + points.cells[2] * cell[SPH_P]);
  const int64_t batch = row * sph_points_row_batches(&points) + cell[SPH_X] / points.lanes;
  const int64_t point = batch * (grid->nodes / grid->axes[axis].nodes) + line;
  for (int64_t slot = 0; slot < v->n; slot++)
    v->outer[slot] =
        v->op
            ->ghosts[axis][side][(point * v->n + slot) * points.lanes + cell[SPH_X] % points.lanes];
}

/* Sets `vector` to the inner trace minus the outer state. */
static void find_jump(const visit *v, int axis, int side, int line) {
  const sph_grid_axis *const along = &v->op->dg->grid.axes[axis];
  const sph_basis *const basis = &v->op->dg->basis;
  const int first = sph_line_start(along, line, along->nodes);
  int64_t beyond[SPH_AXES];
  memcpy(beyond, v->cell, sizeof beyond);
  beyond[axis] += side ? 1 : -1;
  const bool inside = beyond[axis] >= 0 && beyond[axis] < along->cells;
  const sapphire_boundary kind = inside ? SAPPHIRE_BOUNDARY_PERIODIC : along->boundary[side];
  beyond[axis] = (beyond[axis] + along->cells) % along->cells;
  combine_line(v, v->cell, axis, first, basis->trace[side], v->vector);
  memset(v->outer, 0, (size_t)v->n * sizeof *v->outer);
  if (kind == SAPPHIRE_BOUNDARY_PERIODIC)
    combine_line(v, beyond, axis, first, basis->trace[1 - side], v->outer);
  if (kind == SPH_BOUNDARY_SHARED ||
      (kind == SAPPHIRE_BOUNDARY_INFLOW && (v->request->terms & SPH_FORCING)))
    read_ghosts(v, axis, side, line);
  for (int64_t slot = 0; slot < v->n; slot++) {
    if (kind == SAPPHIRE_BOUNDARY_CONTINUOUS)
      v->outer[slot] = v->vector[slot];
    if (kind == SAPPHIRE_BOUNDARY_REFLECTIVE)
      v->outer[slot] = v->op->plan.mirror[axis][slot] * v->vector[slot];
    v->vector[slot] -= v->outer[slot];
  }
}

/* Sets `modulus` to the true modulus of `matrix`. */
static sapphire_status take_modulus(const visit *v) {
  const int64_t n = v->n;
  double *const vectors = v->work + sph_eigen_work((int)n);
  memcpy(vectors, v->matrix, (size_t)(n * n) * sizeof *vectors);
  SPH_TRY(sph_symmetric_eigen((int)n, vectors, v->values, v->work));
  (void)cleared(v, v->modulus);
  for (int64_t k = 0; k < n; k++)
    for (int64_t i = 0; i < n * n; i++)
      v->modulus[i] += vectors[k * n + i / n] * fabs(v->values[k]) * vectors[k * n + i % n];
  return SAPPHIRE_OK;
}

/* Sets `matrix` to the advection matrix on a face, and `modulus` to what the flux makes of it. */
static sapphire_status set_face_matrices(const visit *v, int axis, int side, int line) {
  const sph_operator *const op = v->op;
  const sph_grid *const grid = &op->dg->grid;
  if (axis == SPH_P) {
    sph_add_momentum_speed(op, v->place, line,
                           &op->background.kinematics.faces[v->place.slab + side], 1,
                           cleared(v, v->matrix));
    sph_add_momentum_modulus(op, v->place, line, side, cleared(v, v->modulus));
    return op->background.momentum_flux == SAPPHIRE_FLUX_UPWIND ? take_modulus(v) : SAPPHIRE_OK;
  }
  const sph_grid_axis *const along = &grid->axes[axis];
  const int lines = grid->level_nodes / along->nodes;
  const double flow =
      sph_value_at(op, &op->background.face_velocity[axis], axis, v->place,
                   sph_line_start(along, line % lines, 2) + side * along->node_stride);
  set_spatial_speed(v, axis, flow, line / lines);
  if (op->dg->space_flux == SAPPHIRE_FLUX_UPWIND)
    return take_modulus(v);
  const double fastest =
      op->dg->greatest_cosine * sph_particle_at(op, v->place.slab, line / lines)->speed;
  const sph_modulus linear = sph_linear_modulus(op->dg->space_flux, flow - fastest, flow + fastest);
  for (int64_t i = 0; i < v->n * v->n; i++)
    v->modulus[i] = linear.slope * v->matrix[i] + (i % (v->n + 1) ? 0 : linear.offset);
  return SAPPHIRE_OK;
}

static sapphire_status advect_line(const visit *v, int axis, int line) {
  const sph_grid_axis *const along = &v->op->dg->grid.axes[axis];
  const int first = sph_line_start(along, line, along->nodes);
  for (int q = 0; q < along->nodes; q++)
    advect_in_cell(v, axis, first, q);
  for (int side = 0; side < 2; side++) {
    SPH_TRY(set_face_matrices(v, axis, side, line));
    find_jump(v, axis, side, line);
    for (int q = 0; q < along->nodes; q++) {
      const double half = along->inverse_width[v->cell[axis]] * v->op->dg->basis.lift[side][q] / 2;
      subtract_product(v, first + q * along->node_stride, half, v->modulus);
      subtract_product(v, first + q * along->node_stride, side ? -half : half, v->matrix);
    }
  }
  return SAPPHIRE_OK;
}

static void radiate_line(const visit *v, int line) {
  const sph_operator *const op = v->op;
  const sph_grid_axis *const along = &op->dg->grid.axes[SPH_P];
  const double inverse_width = along->inverse_width[v->place.slab];
  for (int q = 0; q < along->nodes; q++) {
    const int node = line + q * along->node_stride;
    sph_add_radiation_speed(op, v->place, line, sph_particle_at(op, v->place.slab, q), 1,
                            cleared(v, v->matrix));
    combine_line(v, v->cell, SPH_P, line, op->dg->basis.slope[q], v->vector);
    subtract_product(v, node, inverse_width, v->matrix);
    sph_add_radiation_speed(op, v->place, line, &op->background.kinematics.faces[v->place.slab + 1],
                            -1, cleared(v, v->matrix));
    find_jump(v, SPH_P, SPH_UPPER, line);
    subtract_product(v, node, inverse_width * op->dg->basis.lift[SPH_UPPER][q], v->matrix);
  }
}

/* Sets `vector` to the particles per unit of the coordinate, as a slab has them at one end. */
static void trace_particles(const visit *v, int64_t slab, int side, int line) {
  const sph_basis *const basis = &v->op->dg->basis;
  double weights[SPH_MOST_NODES];
  for (int r = 0; r < basis->count; r++)
    weights[r] = basis->trace[side][r] * sph_particle_at(v->op, slab, r)->shell;
  combine_line(v, (const int64_t[]){v->cell[0], v->cell[1], v->cell[2], slab}, SPH_P, line, weights,
               v->vector);
}

/* The same beyond a face. */
static void find_outer_particles(const visit *v, int side, int line) {
  const sph_grid_axis *const along = &v->op->dg->grid.axes[SPH_P];
  const int64_t next = v->place.slab + (side ? 1 : -1);
  if (next >= 0 && next < along->cells) {
    trace_particles(v, next, 1 - side, line);
    return;
  }
  const sapphire_boundary kind = along->boundary[side];
  find_jump(v, SPH_P, side, line);
  trace_particles(v, v->place.slab, side, line);
  for (int64_t slot = 0; slot < v->n && kind != SAPPHIRE_BOUNDARY_CONTINUOUS; slot++)
    v->vector[slot] =
        kind == SAPPHIRE_BOUNDARY_REFLECTIVE
            ? v->op->plan.mirror[SPH_P][slot] * v->vector[slot]
            : v->op->background.kinematics.faces[v->place.slab + side].shell * v->outer[slot];
}

static void add_vector(const visit *v, int node, double factor) {
  for (int64_t slot = 0; slot < v->n; slot++)
    v->request->out[index_of(v, v->cell, node, slot)] += factor * v->vector[slot];
}

static void gain_line(const visit *v, int line) {
  const sph_operator *const op = v->op;
  const sph_grid_axis *const along = &op->dg->grid.axes[SPH_P];
  for (int q = 0; q < along->nodes; q++) {
    const int node = line + q * along->node_stride;
    double weights[SPH_MOST_NODES];
    for (int r = 0; r < along->nodes; r++)
      weights[r] = sph_gain_slope(op, v->place.slab, q, r) *
                   sph_rate_at(op, &op->background.gain, v->place, line, r);
    combine_line(v, v->cell, SPH_P, line, weights, v->vector);
    add_vector(v, node, 1);
    for (int side = 0; side < 2; side++) {
      const double inward = sph_gain_inward(op, v->place, line, side);
      if (inward > 0)
        find_outer_particles(v, side, line);
      else
        trace_particles(v, v->place.slab, side, line);
      add_vector(v, node,
                 inward * along->inverse_width[v->place.slab] * op->dg->basis.lift[side][q] /
                     sph_particle_at(op, v->place.slab, q)->shell);
    }
  }
}

static sapphire_status divide_by_time_factor(const visit *v, int node) {
  const int level_nodes = v->op->dg->grid.level_nodes;
  const sph_block block = cleared(v, v->matrix);
  sph_add_diagonal(v->op, 1, block);
  sph_add_time_correction(v->op, v->place, node % level_nodes, node / level_nodes, 1, block);
  SPH_TRY(sph_symmetric_eigen((int)v->n, v->matrix, v->values, v->work));
  (void)cleared(v, v->modulus);
  for (int64_t k = 0; k < v->n; k++)
    for (int64_t i = 0; i < v->n * v->n; i++)
      v->modulus[i] +=
          v->matrix[k * v->n + i / v->n] / v->values[k] * v->matrix[k * v->n + i % v->n];
  for (int64_t slot = 0; slot < v->n; slot++) {
    double *const rate = &v->request->out[index_of(v, v->cell, node, slot)];
    v->vector[slot] = *rate;
    *rate = 0;
  }
  subtract_product(v, node, -1, v->modulus);
  return SAPPHIRE_OK;
}

static sapphire_status visit_cell(const visit *v) {
  const sph_grid *const grid = &v->op->dg->grid;
  for (int node = 0; node < grid->nodes; node++)
    react(v, node);
  for (int axis = 0; axis < SPH_AXES && (v->request->terms & SPH_TRANSPORT); axis++) {
    const bool acts = axis == SPH_P ? sph_cell_is_driven(v->op, v->place)
                                    : v->op->background.advects && axis < grid->dimensions;
    for (int line = 0; acts && line < grid->nodes / grid->axes[axis].nodes; line++)
      SPH_TRY(advect_line(v, axis, line));
  }
  for (int line = 0; line < grid->level_nodes && (v->request->terms & SPH_TRANSPORT); line++) {
    if (v->op->background.losses.radiates)
      radiate_line(v, line);
    if (v->op->background.losses.gains)
      gain_line(v, line);
  }
  const bool divides = v->op->background.corrects_time && (v->request->terms & SPH_AS_RATE);
  for (int node = 0; divides && node < grid->nodes; node++)
    SPH_TRY(divide_by_time_factor(v, node));
  return SAPPHIRE_OK;
}

sapphire_status sph_reference_apply(const sph_operator *op, const sph_request *request) {
  const sph_grid *const grid = &op->dg->grid;
  const int64_t n = op->plan.selection.count;
  SPH_SCOPED double *room = NULL;
  SPH_TRY(SPH_ALLOCATE(room, 3 * n * (n + 1) + sph_eigen_work((int)n)));
  visit v = {.op = op, .request = request, .n = n, .matrix = room, .modulus = room + n * n};
  v.vector = v.modulus + n * n;
  v.outer = v.vector + n;
  v.values = v.outer + n;
  v.work = v.values + n;
  sph_vector_zero(sph_operator_extent(op), request->out);
  for (int64_t number = 0; number < grid->cells; number++) {
    sph_grid_cell(grid, number, v.cell);
    v.place = sph_grid_place(grid, v.cell);
    SPH_TRY(visit_cell(&v));
  }
  return SAPPHIRE_OK;
}
