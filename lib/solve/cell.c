#include "solve/cell.h"

#include "dg/flux.h"
#include "solve/levels.h"

#include <string.h>

/* One wave at one point of a face. */
typedef struct channel {
  int id; /* -1 if the wave is not an input or an output */
  int axis, side, first_node;
  int size; /* of its eigenvector */
  const int *slots;
  const double *vector;
  double rate; /* at which it enters, over the cell's width; 0 if it leaves */
  sapphire_boundary beyond;
} channel;

typedef struct leaf {
  const sph_operator *op;
  sph_workbench *bench;
  const int64_t *cell;
  sph_place place;
  int first_level, levels;
  int64_t modes;
  channel *channels;
  int channel_count;
  sph_front_shape shape;
} leaf;

/* One of the leaf's doors, or one that its waves leave through. */
typedef struct doorway {
  int axis, side;
  bool own;  /* the leaf's own, or else its neighbour's */
  bool open; /* leads to another cell */
  bool wide; /* every wave counts as entering, because the flow there is known to another rank only
              */
  sph_place place; /* where the flow is sampled, and on which side of that cell */
  int flow_side;
  int64_t number;
} doorway;

static sph_block block_at(const leaf *l, int row_node, int column_node) {
  const sph_dense *const d = &l->bench->dense;
  return (sph_block){d->values + (column_node * d->stride + row_node) * l->modes, d->stride};
}

static void list_line(leaf *l, const doorway *door, int level, int line, channel wave) {
  const sapphire_dg *const dg = l->op->dg;
  const sph_grid_axis *const along = &dg->grid.axes[door->axis];
  const sph_eigensystem *const waves = &l->op->plan.waves[door->axis];
  const double inward = door->side ? -1 : 1;
  const double speed = sph_particle_at(l->op, l->place.slab, level)->speed;
  const double flow =
      inward * sph_value_at(l->op, &l->op->background.face_velocity[door->axis], door->axis,
                            door->place,
                            sph_line_start(along, line, 2) + door->flow_side * along->node_stride);

  const int64_t lines = dg->grid.level_nodes / along->nodes;
  const int64_t point = (door->number * dg->grid.axes[SPH_P].nodes + level) * lines + line;
  wave.first_node =
      (level - l->first_level) * dg->grid.level_nodes + sph_line_start(along, line, along->nodes);
  for (int block = 0; block < waves->blocks.count; block++) {
    wave.size = sph_block_size(&waves->blocks, block);
    wave.slots = waves->blocks.members + waves->blocks.start[block];
    for (int64_t k = 0, number = waves->blocks.start[block]; k < wave.size; k++, number++) {
      const double entry =
          sph_entry_speed(dg->space_flux, flow, inward * speed * waves->values[number],
                          speed * dg->greatest_cosine);
      if (entry <= 0 && !door->wide)
        continue;
      wave.id = door->open ? (int)(l->bench->first_wave_id + point * l->modes + number) : -1;
      wave.vector = waves->vectors + waves->blocks.square[block] + k * wave.size;
      wave.rate = door->own ? entry * along->inverse_width[l->cell[door->axis]] : 0;
      l->channels[l->channel_count++] = wave;
      *(door->own ? &l->shape.inputs : &l->shape.outputs) += door->open;
    }
  }
}

static void list_doorway(leaf *l, const doorway *door, channel wave) {
  const sph_grid *const grid = &l->op->dg->grid;
  for (int level = l->first_level; level < l->first_level + l->levels; level++)
    for (int line = 0; line < grid->level_nodes / grid->axes[SPH_X].nodes; line++)
      list_line(l, door, level, line, wave);
}

static doorway door_of(const sph_grid *grid, const int64_t cell[SPH_AXES], int axis, int side) {
  return (doorway){.axis = axis,
                   .side = side,
                   .open = true,
                   .place = sph_grid_place(grid, cell),
                   .flow_side = side,
                   .number = sph_own_door(grid, cell, axis, side)};
}

/* The two ends of a periodic axis need not have the same flow. */
static doorway foreign_door(const leaf *l, int axis, int side) {
  const sapphire_dg *const dg = l->op->dg;
  const int64_t edge = dg->grid.axes[axis].first + l->cell[axis] + side;
  return (doorway){.axis = axis,
                   .side = 1 - side,
                   .open = true,
                   .wide = edge % dg->mesh->axes[axis].cells == 0,
                   .place = l->place,
                   .flow_side = side,
                   .number = sph_foreign_door(&dg->grid, l->cell, axis, side)};
}

static void list_face(leaf *l, int axis, int side) {
  const sph_grid *const grid = &l->op->dg->grid;
  const sph_grid_axis *const along = &grid->axes[axis];
  int64_t next[SPH_AXES];
  memcpy(next, l->cell, sizeof next);
  next[axis] += side ? 1 : -1;
  const bool inside = next[axis] >= 0 && next[axis] < along->cells;
  const bool foreign = !inside && along->boundary[side] == SPH_BOUNDARY_SHARED;
  const bool wraps = along->boundary[side] == SAPPHIRE_BOUNDARY_PERIODIC && along->cells > 1;
  doorway door = door_of(grid, l->cell, axis, side);
  door.own = true;
  door.open = inside || foreign || wraps;
  const channel wave = {.axis = axis,
                        .side = side,
                        .beyond = door.open ? SAPPHIRE_BOUNDARY_INFLOW : along->boundary[side]};
  if (wave.beyond != SAPPHIRE_BOUNDARY_CONTINUOUS)
    list_doorway(l, &door, wave);
  if (!door.open)
    return;
  if (!inside)
    next[axis] = side ? 0 : along->cells - 1;
  door = foreign ? foreign_door(l, axis, side) : door_of(grid, next, axis, 1 - side);
  list_doorway(l, &door, wave);
}

/* Adds factor times the wave, lifted from its face into the cell, to a column. */
static void add_lifted(const leaf *l, const channel *wave, double factor, double *column) {
  const sph_basis *const basis = &l->op->dg->basis;
  const int stride = l->op->dg->grid.axes[wave->axis].node_stride;
  for (int q = 0; q < basis->count; q++) {
    double *const rows = column + (wave->first_node + q * stride) * l->modes;
    const double weight = factor * wave->rate * basis->lift[wave->side][q];
    for (int i = 0; i < wave->size; i++)
      rows[wave->slots[i]] += weight * wave->vector[i];
  }
}

/* The part of the jump that the cell's own values make: its trace, less what a mirror or a
 * one-cell period sends back. A wave that leaves is that trace too. */
static void add_channel(const leaf *l, const channel *wave, int output_row) {
  const sph_basis *const basis = &l->op->dg->basis;
  const sph_dense *const d = &l->bench->dense;
  const int stride = l->op->dg->grid.axes[wave->axis].node_stride;
  for (int r = 0; r < basis->count; r++)
    for (int j = 0; j < wave->size; j++) {
      double trace = basis->trace[wave->side][r];
      if (wave->beyond == SAPPHIRE_BOUNDARY_REFLECTIVE)
        trace *= 1 - l->op->plan.mirror[wave->axis][wave->slots[j]];
      if (wave->beyond == SAPPHIRE_BOUNDARY_PERIODIC)
        trace -= basis->trace[1 - wave->side][r];
      double *const column =
          d->values + ((wave->first_node + r * stride) * l->modes + wave->slots[j]) * d->stride;
      if (wave->rate > 0)
        add_lifted(l, wave, trace * wave->vector[j], column);
      else
        column[output_row] = trace * wave->vector[j];
    }
}

static void add_channels(const leaf *l) {
  const sph_dense *const d = &l->bench->dense;
  int row = l->shape.unknowns;
  int column = l->shape.unknowns;
  for (const channel *wave = l->channels; wave < l->channels + l->channel_count; wave++) {
    add_channel(l, wave, row);
    if (wave->rate == 0) {
      l->bench->ids[row++] = wave->id;
    } else if (wave->id >= 0) {
      add_lifted(l, wave, -1, d->values + column * d->stride);
      l->bench->ids[l->shape.outputs + column++] = wave->id;
    }
  }
}

static void add_advection(const leaf *l, int axis, int level, int space_node) {
  const sph_operator *const op = l->op;
  const sph_grid_axis *const along = &op->dg->grid.axes[axis];
  const int node = (level - l->first_level) * op->dg->grid.level_nodes + space_node;
  const int q = sph_grid_node_along(&op->dg->grid, space_node, axis);
  const double flow = sph_value_at(op, &op->background.velocity, axis, l->place, space_node);
  const double speed = sph_particle_at(op, l->place.slab, level)->speed;
  for (int r = 0; r < along->nodes; r++) {
    const double slope = along->inverse_width[l->cell[axis]] * op->dg->basis.slope[q][r];
    const sph_block block = block_at(l, node, node + (r - q) * along->node_stride);
    sph_sparse_add_to(&op->plan.angular.matrices[SPH_DIRECTION + axis], slope * speed, block.values,
                      block.stride);
    sph_add_diagonal(op, slope * flow, block);
  }
}

static void add_nodes(const leaf *l, double shift, int axes) {
  const sph_grid *const grid = &l->op->dg->grid;
  const int64_t offset =
      sph_grid_offset(grid, (sph_place){l->place.space_batch, 0, l->place.lane}, (int)l->modes);
  const int64_t first = (int64_t)l->first_level * grid->level_nodes * l->modes;
  for (int i = 0; i < l->shape.unknowns; i++)
    l->bench->ids[i] = (int)(offset + (first + i) * grid->lanes);
  for (int level = l->first_level, node = 0; level < l->first_level + l->levels; level++)
    for (int space_node = 0; space_node < grid->level_nodes; space_node++, node++) {
      sph_add_diagonal(l->op, shift, block_at(l, node, node));
      sph_add_time_correction(l->op, l->place, space_node, level, shift, block_at(l, node, node));
      sph_add_stiff_reaction(l->op, l->place, space_node, level, block_at(l, node, node));
      for (int axis = 0; axis < axes; axis++)
        add_advection(l, axis, level, space_node);
    }
}

static sapphire_status assemble(leaf *l, double shift, bool driven) {
  const sph_grid *const grid = &l->op->dg->grid;
  const int axes = l->op->background.advects ? grid->dimensions : 0;
  l->shape = (sph_front_shape){(int)(l->modes * l->levels * grid->level_nodes), 0, 0};
  const int64_t square = l->modes * l->modes;
  const int64_t most_channels = 4 * (int64_t)axes * l->shape.unknowns;
  SPH_TRY(sph_buffer_reserve(
      &l->bench->channels,
      square * (int64_t)sizeof(double) + most_channels * (int64_t)sizeof(channel), 1));
  double *const room = l->bench->channels.data;
  l->channels = (channel *)(room + square);
  l->channel_count = 0;
  for (int face = 0; face < 2 * axes; face++)
    list_face(l, face / 2, face % 2);
  SPH_TRY(sph_workbench_begin(l->bench, l->shape));
  add_nodes(l, shift, axes);
  add_channels(l);
  sph_couple_levels(l->op, l->place, driven,
                    (sph_block){l->bench->dense.values, l->bench->dense.stride}, room);
  return SAPPHIRE_OK;
}

sapphire_status sph_cell_respond(const sph_operator *op, double shift, const int64_t cell[SPH_AXES],
                                 sph_workbench *bench, sph_fronts *fronts,
                                 sph_responses *responses) {
  const int levels = op->dg->grid.axes[SPH_P].nodes;
  leaf l = {.op = op,
            .bench = bench,
            .cell = cell,
            .place = sph_grid_place(&op->dg->grid, cell),
            .modes = op->plan.selection.count};
  const bool driven = sph_cell_is_driven(op, l.place);
  l.levels = driven || sph_losses_act(&op->background.losses) || bench->joins_levels ? levels : 1;
  sph_responses_clear(responses);
  for (; l.first_level < levels; l.first_level += l.levels) {
    SPH_TRY(assemble(&l, shift, driven));
    SPH_TRY(sph_workbench_finish(bench, fronts, responses));
  }
  return SAPPHIRE_OK;
}
