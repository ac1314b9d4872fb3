#include "solve/galerkin.h"

#include "base/threads.h"
#include "operator/blocks.h"

typedef struct sph_galerkin_worker {
  sph_workbench bench;
  sph_buffer blocks[SPH_MOST_TIERS], rooms;
} worker;

/* A block's equations in double precision, before anything is inverted. They lie in one array. The
 * pivot lacks the stiff reactions, which follow the matrices as [node][column][row], and the faces
 * have one square per level. */
enum { REACTIONS = SPH_BLOCK_MATRICES, END };

typedef struct layout {
  int64_t offsets[END + 1];
  int face; /* the size of a face's square */
} layout;

static int64_t face_numbers(const sph_tier *tier, int face, int square) {
  return tier->axes[face / 2].total > 1 ? (int64_t)tier->size / tier->axes[0].nodes * square : 0;
}

static void place_matrices(const sph_tier *tier, int square, int64_t slabs, int64_t *offsets) {
  for (int i = 0; i < SPH_BLOCK_MATRICES; i++) {
    const int64_t whole = i == SPH_PIVOT || slabs > 1 ? (int64_t)tier->size * tier->size : 0;
    offsets[i + 1] = offsets[i] + (i < SPH_PIVOT ? face_numbers(tier, i, square) : whole);
  }
}

static layout layout_of(const sph_hierarchy *h, const sph_tier *tier, int64_t slabs) {
  layout l = {.face = tier->points / tier->axes[0].nodes * h->modes};
  place_matrices(tier, l.face, slabs, l.offsets);
  l.offsets[END] = l.offsets[REACTIONS] + (int64_t)tier->size * h->modes;
  return l;
}

/* Either of a worker's two rooms holds any tier's block. */
static int64_t room_size(const sph_hierarchy *h) {
  const int64_t size = h->tiers[h->count - 1].size;
  return size * size;
}

double sph_equations_bytes(const sph_hierarchy *h, int64_t slabs) {
  double bytes = 0;
  for (const sph_tier *tier = h->tiers; tier < h->tiers + h->count; tier++) {
    int64_t offsets[SPH_BLOCK_MATRICES + 1] = {0};
    place_matrices(tier, tier->face_square, slabs, offsets);
    bytes += (double)tier->cells * (4 * (double)offsets[REACTIONS] + sizeof(sph_block_scales));
  }
  return bytes * (double)sph_span_layers(h, slabs);
}

double sph_galerkin_bytes(const sph_hierarchy *h, int64_t slabs, int threads) {
  double numbers = 8.0 * threads * (double)room_size(h);
  for (int t = 0; t < h->count; t++)
    numbers += (double)layout_of(h, &h->tiers[t], slabs).offsets[END] *
               (double)(threads + (t == h->anchor ? h->tiers[t].cells : 0));
  return 8 * numbers;
}

sapphire_status sph_equations_reserve(const sph_hierarchy *h, int64_t slabs,
                                      sph_equations *equations) {
  for (int t = 0; t < h->count; t++) {
    sph_equations *const e = &equations[t];
    const int64_t blocks = h->tiers[t].cells * sph_span_layers(h, slabs);
    place_matrices(&h->tiers[t], h->tiers[t].face_square, slabs, e->offsets);
    SPH_TRY(sph_buffer_reserve(&e->numbers, blocks * e->offsets[REACTIONS], sizeof(float)));
    SPH_TRY(sph_buffer_reserve(&e->scales, blocks, sizeof(sph_block_scales)));
  }
  return SAPPHIRE_OK;
}

void sph_equations_free(sph_equations equations[SPH_MOST_TIERS]) {
  for (int t = 0; t < SPH_MOST_TIERS; t++) {
    sph_buffer_free(&equations[t].numbers);
    sph_buffer_free(&equations[t].scales);
  }
}

/* One layer's set-up. */
typedef struct job {
  sph_galerkin *room;
  const sph_operator *op;
  const sph_hierarchy *h;
  const sph_smoother_table *kernels;
  sph_span span;
  sph_equations *equations;
  layout layouts[SPH_MOST_TIERS];
  int64_t layer, layers;
  sph_failure failure;
} job;

typedef struct block {
  const job *job;
  worker *own;
  int tier;
  int64_t cell[3];
  double *values;
} block;

static double *part_of(const block *b, int which) {
  return b->values + b->job->layouts[b->tier].offsets[which];
}

static double *room_of(const block *b, int which) {
  return (double *)b->own->rooms.data + which * room_size(b->job->h);
}

static void add_to(double *restrict to, const double *restrict from, int64_t count) {
#pragma omp simd
  for (int64_t i = 0; i < count; i++)
    to[i] += from[i];
}

/* A wave's column is the lift of its face's matrix times its vector. */
static void add_wave(const block *b, const sph_cell_block *source, const sph_wave *wave) {
  const sapphire_dg *const dg = b->job->h->dg;
  const sph_grid_axis *const along = &dg->grid.axes[wave->axis];
  const int64_t modes = b->job->h->modes;
  const int64_t size = b->job->layouts[0].face;
  const int q = wave->side ? along->nodes - 1 : 0;
  const int point = sph_line_start(along, wave->line, along->nodes) + q * along->node_stride;
  const double *const column = source->matrix.values +
                               (source->unknowns + wave->position) * source->matrix.stride +
                               sph_block_node(source, wave->level, point) * modes;
  double *const square = part_of(b, 2 * wave->axis + wave->side) +
                         (wave->level - source->first_level) * size * size +
                         wave->line * modes * (size + 1);
  for (int j = 0; j < wave->size; j++) {
    const double weight = wave->scale * wave->vector[j] / dg->basis.lift[wave->side][q];
    for (int64_t i = 0; i < modes; i++)
      square[wave->slots[j] * size + i] += weight * column[i];
  }
}

static sapphire_status assemble_parts(const block *b, sph_cell_block *source) {
  sph_workbench *const bench = &b->own->bench;
  sph_block_begin(b->job->op, source);
  SPH_TRY(sph_workbench_begin(
      bench, (sph_front_shape){source->unknowns, source->outputs, source->inputs}));
  source->matrix = (sph_matrix){bench->front.values, bench->front.stride};
  sph_block_assemble(b->job->op, source);
  return SAPPHIRE_OK;
}

static sapphire_status assemble_cell(const block *b) {
  const job *const j = b->job;
  const sph_grid *const grid = &j->h->dg->grid;
  const int64_t size = j->h->tiers[0].size;
  const int64_t modes = j->h->modes;
  const int64_t level = j->layer * j->h->levels;
  int64_t index[SPH_AXES] = {[SPH_P] = j->span.first + level / grid->axes[SPH_P].nodes};
  for (int a = 0; a < 3; a++)
    index[a] = b->cell[a] - grid->axes[a].first;
  sph_cell_block source = {.cell = sph_cell_at(&j->op->system, index, b->own->bench.squares.data),
                           .first_level = (int)(level % grid->axes[SPH_P].nodes),
                           .levels = j->h->levels,
                           .parts = SPH_STIFF,
                           .waves = b->own->bench.waves.data};
  SPH_TRY(assemble_parts(b, &source));
  for (int64_t c = 0; c < size; c++)
    add_to(part_of(b, REACTIONS) + c * modes,
           source.matrix.values + c * source.matrix.stride + c / modes * modes, modes);
  source.parts = SPH_TRANSPORT;
  source.shift = j->span.shift;
  for (int side = 0; side < 2 && j->span.slabs > 1; side++)
    if (j->layer != (side ? j->layers - 1 : 0))
      source.beyond[side] = (sph_matrix){part_of(b, SPH_BELOW + side), size};
  SPH_TRY(assemble_parts(b, &source));
  for (int64_t c = 0; c < size; c++)
    add_to(part_of(b, SPH_PIVOT) + c * size, source.matrix.values + c * source.matrix.stride, size);
  for (const sph_wave *wave = source.waves; wave < source.waves + source.wave_count; wave++)
    if (wave->enters)
      add_wave(b, &source, wave);
  return SAPPHIRE_OK;
}

static void find_maps(const block *b, sph_transfer kind, sph_map maps[3]) {
  for (int a = 0; a < 3; a++)
    maps[a] = sph_tier_transfer(&b->job->h->tiers[b->tier], a, b->cell[a], kind);
}

/* Maps the rows and the columns of a matrix over some levels. */
static const double *project(const block *b, const sph_map rows[3], const sph_map columns[3],
                             int64_t levels, const double *matrix) {
  const int64_t modes = b->job->h->modes;
  const int64_t height = levels * rows[0].from * rows[1].from * rows[2].from * modes;
  const int64_t width = levels * columns[0].to * columns[1].to * columns[2].to * modes;
  matrix = sph_map_axes(b->job->kernels, columns, levels, modes * height, matrix,
                        (double *[]){room_of(b, 0), room_of(b, 1)});
  return sph_map_axes(b->job->kernels, rows, width * levels, modes, matrix,
                      (double *[]){room_of(b, 1), room_of(b, 0)});
}

/* A face between two children of one parent becomes part of its pivot. */
static void project_face(const block *b, int face, const block *parent) {
  const sph_hierarchy *const h = b->job->h;
  const sph_tier *const tier = &h->tiers[b->tier];
  const int a = face / 2;
  const sph_tier_axis *const axis = &tier->axes[a];
  const int64_t next = sph_tier_next(axis, b->cell[a], face % 2);
  if (next < 0)
    return;
  sph_map rows[3];
  sph_map columns[3];
  find_maps(b, SPH_RESTRICT, rows);
  find_maps(b, SPH_SAMPLE, columns);
  const bool inside = axis->parent[next] == parent->cell[a];
  const double *const coarse_edges = tier[1].axes[a].edges + parent->cell[a];
  double lift[SPH_LARGEST_BOTTOM] = {(axis->edges[b->cell[a] + 1] - axis->edges[b->cell[a]]) /
                                     (coarse_edges[1] - coarse_edges[0])};
  double trace[SPH_LARGEST_BOTTOM] = {1};
  if (inside) {
    b->job->kernels->contract(rows[a], 1, 1, h->dg->basis.lift[face % 2], lift);
    b->job->kernels->contract(sph_tier_transfer(tier, a, next, SPH_SAMPLE), 1, 1,
                              h->dg->basis.trace[1 - face % 2], trace);
  }
  rows[a] = (sph_map){lift, inside ? rows[a].to : 1, 1};
  columns[a] = (sph_map){trace, rows[a].to, 1};
  const int64_t from = b->job->layouts[b->tier].face;
  const int64_t to = inside ? tier[1].size / h->levels : from;
  for (int64_t level = 0; level < h->levels; level++) {
    const double *const square =
        project(b, rows, columns, 1, part_of(b, face) + level * from * from);
    for (int64_t c = 0; c < to; c++)
      add_to(inside ? part_of(parent, SPH_PIVOT) + (level * to + c) * tier[1].size + level * to
                    : part_of(parent, face) + (level * to + c) * to,
             square + c * to, to);
  }
}

static void add_to_parent(const block *b, const block *parent) {
  const sph_hierarchy *const h = b->job->h;
  const int64_t size = h->tiers[parent->tier].size;
  sph_map rows[3];
  sph_map columns[3];
  find_maps(b, SPH_RESTRICT, rows);
  find_maps(b, SPH_SAMPLE, columns);
  for (int which = SPH_PIVOT; which <= (b->job->span.slabs > 1 ? SPH_ABOVE : SPH_PIVOT); which++)
    add_to(part_of(parent, which), project(b, rows, columns, h->levels, part_of(b, which)),
           size * size);
  for (int face = 0; face < SPH_PIVOT; face++)
    project_face(b, face, parent);
  find_maps(b, SPH_AVERAGE, rows);
  add_to(part_of(parent, REACTIONS),
         sph_map_axes(b->job->kernels, rows, h->levels, (int64_t)h->modes * h->modes,
                      part_of(b, REACTIONS), (double *[]){room_of(b, 0), room_of(b, 1)}),
         size * h->modes);
}

/* Returns the scale. */
static double pack(const double *restrict values, int64_t count, float *restrict packed) {
  double scale = 0;
#if !defined(__clang__) /* which cannot vectorise it, and would warn */
#pragma omp simd reduction(max : scale)
#endif
  for (int64_t i = 0; i < count; i++)
    scale = fabs(values[i]) > scale ? fabs(values[i]) : scale;
  const double inverse = scale > 1e-300 ? 1 / scale : 0;
#pragma omp simd
  for (int64_t i = 0; i < count; i++)
    packed[i] = (float)(values[i] * inverse);
  return scale;
}

/* On the first tier a face couples no two of its points. */
static double pack_face(const block *b, int face, float *packed) {
  const sph_tier *const tier = &b->job->h->tiers[b->tier];
  const int64_t whole = b->job->layouts[b->tier].face;
  const int square = tier->face_square;
  const int64_t count = face_numbers(tier, face, square);
  const double *column = part_of(b, face);
  double *kept = room_of(b, 0);
  while (kept < room_of(b, 0) + count)
    for (int64_t first = 0; first < whole; first += square)
      for (int c = 0; c < square; c++, column += whole, kept += square)
        memcpy(kept, column + first, (size_t)square * sizeof *kept);
  return pack(room_of(b, 0), count, packed);
}

/* In thick cells the rows with l = 0 have far smaller entries for that mode than for the others.
 * Scaling them up guides the pivots. */
static void measure_rows(const sph_front *front, int modes, double sizes[2]) {
  sizes[0] = sizes[1] = 0;
  for (int64_t node = 0; node < front->shape.unknowns; node += modes)
    for (int64_t c = node; c < node + modes; c++)
      for (int row = 0; row < front->shape.unknowns; row += modes)
        sizes[c > node] = sph_max(sizes[c > node], fabs(front->values[c * front->stride + row]));
  sizes[1] = sph_max(sizes[0], sizes[1]);
  if (!(sizes[0] > 1e-50 * sizes[1]))
    sizes[0] = sizes[1] = sizes[1] > 0 ? sizes[1] : 1;
}

/* Leaves the inverse of the bench's front in the first room. */
static sapphire_status invert(const block *b, double sizes[2]) {
  sph_workbench *const bench = &b->own->bench;
  const sph_front *const front = &bench->front;
  const int modes = b->job->h->modes;
  const int64_t size = front->shape.unknowns;
  measure_rows(front, modes, sizes);
  sph_workbench_scale_rows(bench, modes, sizes[1] / sizes[0]);
  SPH_TRY(sph_workbench_exchange(bench));
  for (int64_t c = 0; c < size; c++) {
    double *const column = room_of(b, 0) + front->pivot_row[c] * size;
    for (int64_t row = 0; row < size; row++)
      column[row] = front->values[c * front->stride + front->pivot_row[row]];
  }
  return SAPPHIRE_OK;
}

/* Takes a step of the column's block LU factorisation, and stores the block's matrices. */
static sapphire_status store(const block *b) {
  const job *const j = b->job;
  const sph_equations *const e = &j->equations[b->tier];
  const int size = j->h->tiers[b->tier].size;
  const int64_t square = (int64_t)size * size;
  const int64_t modes = j->h->modes;
  const int64_t number = sph_tier_number(&j->h->tiers[b->tier], b->cell) * j->layers + j->layer;
  float *const packed = (float *)e->numbers.data + number * e->offsets[REACTIONS];
  sph_block_scales *const scales = (sph_block_scales *)e->scales.data + number;
  double *const scale = memset(scales->matrices, 0, sizeof scales->matrices);
  for (int face = 0; face < SPH_PIVOT; face++)
    scale[face] = pack_face(b, face, packed + e->offsets[face]);
  if (j->span.slabs > 1)
    scale[SPH_BELOW] = pack(part_of(b, SPH_BELOW), square, packed + e->offsets[SPH_BELOW]);
  const double fill = scale[SPH_BELOW] > 0 ? scale[SPH_BELOW] * scales[-1].matrices[SPH_ABOVE] : 0;
  SPH_TRY(sph_workbench_begin(&b->own->bench, (sph_front_shape){size, 0, 0}));
  for (int64_t c = 0; c < size; c++) {
    double *const column = b->own->bench.front.values + c * b->own->bench.front.stride;
    add_to(column, part_of(b, SPH_PIVOT) + c * size, size);
    add_to(column + c / modes * modes, part_of(b, REACTIONS) + c * modes, modes);
    for (int64_t row = 0; fill > 0 && row < size; row++)
      room_of(b, 0)[row] =
          packed[row + (c - size) * size]; /* the layer below ends with SPH_ABOVE */
    if (fill > 0)
      j->kernels->multiply(size, packed + e->offsets[SPH_BELOW], -fill, room_of(b, 0), column);
  }
  SPH_TRY(invert(b, scales->rows));
  scale[SPH_PIVOT] = pack(room_of(b, 0), square, packed + e->offsets[SPH_PIVOT]);
  if (j->span.slabs == 1 ||
      pack(part_of(b, SPH_ABOVE), square, packed + e->offsets[SPH_ABOVE]) == 0)
    return SAPPHIRE_OK;
  memset(room_of(b, 0), 0, (size_t)square * sizeof(double));
  for (int64_t c = 0; c < size; c++)
    j->kernels->multiply(size, packed + e->offsets[SPH_PIVOT], scale[SPH_PIVOT],
                         part_of(b, SPH_ABOVE) + c * size, room_of(b, 0) + c * size);
  scale[SPH_ABOVE] = pack(room_of(b, 0), square, packed + e->offsets[SPH_ABOVE]);
  return SAPPHIRE_OK;
}

static double *anchor_values(const job *j, int64_t number) {
  return (double *)j->room->anchors.data + number * j->layouts[j->h->anchor].offsets[END];
}

/* Sums a block from its children, depth first, and stores each of those on the way. */
static sapphire_status gather(const block *b) {
  const job *const j = b->job;
  const sph_tier *const tier = &j->h->tiers[b->tier];
  memset(b->values, 0, (size_t)j->layouts[b->tier].offsets[END] * sizeof(double));
  if (b->tier == 0)
    return assemble_cell(b);
  const sph_box children = sph_tier_children(tier, b->cell);
  for (int64_t i = 0; i < sph_box_cells(children); i++) {
    block child = {j, b->own, b->tier - 1, {0}, b->own->blocks[b->tier - 1].data};
    sph_box_cell(children, i, child.cell);
    if (child.tier == j->h->anchor)
      child.values = anchor_values(j, sph_tier_number(tier - 1, child.cell));
    else
      SPH_TRY(gather(&child));
    SPH_TRY(store(&child));
    add_to_parent(&child, b);
  }
  return SAPPHIRE_OK;
}

static void gather_anchors(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  for (int64_t number = begin; number < end; number++) {
    block b = {j, &j->room->workers[thread], j->h->anchor, {0}, anchor_values(j, number)};
    sph_tier_cell(&j->h->tiers[b.tier], number, b.cell);
    sph_failure_keep(&j->failure, gather(&b), number);
  }
}

static void finish_bottom(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  worker *const own = &j->room->workers[thread];
  const int last = j->h->count - 1;
  const bool summed = last == j->h->anchor;
  const block b = {j, own, last, {0}, summed ? anchor_values(j, 0) : own->blocks[last].data};
  if (begin == end)
    return;
  const sapphire_status status = summed ? SAPPHIRE_OK : gather(&b);
  sph_failure_keep(&j->failure, status == SAPPHIRE_OK ? store(&b) : status, 0);
}

static sapphire_status reserve_room(const job *j) {
  sph_galerkin *const room = j->room;
  const sph_hierarchy *const h = j->h;
  if (!room->workers)
    SPH_TRY(SPH_ALLOCATE(room->workers, room->threads));
  for (worker *own = room->workers; own < room->workers + room->threads; own++) {
    own->bench.kernels = SPH_FOR_ISA(h->dg->isa, sph_front_kernels);
    own->bench.front.threads = 1;
    own->bench.front.is_thick = j->op->system.thinness != NULL;
    SPH_TRY(sph_buffer_reserve(&own->bench.squares, 2L * h->modes * h->modes, sizeof(double)));
    SPH_TRY(
        sph_buffer_reserve(&own->bench.waves, sph_most_waves(&j->op->system), sizeof(sph_wave)));
    SPH_TRY(sph_buffer_reserve(&own->rooms, 2 * room_size(h), sizeof(double)));
    for (int t = 0; t < h->count; t++)
      SPH_TRY(sph_buffer_reserve(&own->blocks[t], j->layouts[t].offsets[END], sizeof(double)));
    const int waves = 2 * h->dg->grid.dimensions * h->tiers[0].size / h->tiers[0].axes[0].nodes;
    SPH_TRY(sph_workbench_begin(&own->bench, (sph_front_shape){h->tiers[0].size, waves, waves}));
    SPH_TRY(sph_workbench_begin(&own->bench, (sph_front_shape){h->tiers[h->count - 1].size, 0, 0}));
  }
  return sph_buffer_reserve(&room->anchors,
                            h->tiers[h->anchor].cells * j->layouts[h->anchor].offsets[END],
                            sizeof(double));
}

sapphire_status sph_galerkin_assemble(sph_galerkin *room, const sph_operator *op,
                                      const sph_hierarchy *h, sph_span span,
                                      sph_equations *equations) {
  job j = {.room = room,
           .op = op,
           .h = h,
           .kernels = SPH_FOR_ISA(h->dg->isa, sph_smoother_kernels),
           .span = span,
           .equations = equations,
           .layers = sph_span_layers(h, span.slabs)};
  for (int t = 0; t < h->count; t++)
    j.layouts[t] = layout_of(h, &h->tiers[t], span.slabs);
  SPH_TRY(reserve_room(&j));
  SPH_TRY(sph_equations_reserve(h, span.slabs, equations));
  const int64_t anchors = h->tiers[h->anchor].cells;
  for (; j.layer < j.layers; j.layer++) {
    sph_share_uneven(room->threads, anchors, 1, gather_anchors, &j);
    SPH_TRY(sph_failure_raise(&j.failure));
    sph_team_sum_each(h->dg->team, anchors * j.layouts[h->anchor].offsets[END], room->anchors.data);
    SPH_TRY(sph_team_status(h->dg->team));
    sph_share(1, 1, finish_bottom, &j);
    SPH_TRY(sph_failure_raise(&j.failure));
  }
  return SAPPHIRE_OK;
}

void sph_galerkin_free(sph_galerkin *room) {
  for (int thread = 0; room->workers && thread < room->threads; thread++) {
    worker *const own = &room->workers[thread];
    sph_workbench_free(&own->bench);
    sph_buffer_free(&own->rooms);
    for (int t = 0; t < SPH_MOST_TIERS; t++)
      sph_buffer_free(&own->blocks[t]);
  }
  sph_free(room->workers);
  sph_buffer_free(&room->anchors);
  *room = (sph_galerkin){0};
}
