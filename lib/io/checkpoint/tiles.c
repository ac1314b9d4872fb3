/* Cuts a mode into tiles, and each tile into the ranks' parts. */
#include "io/checkpoint/tiles.h"

#include "base/numeric.h"

#include <string.h>

/* A block with its values, the last index fastest. */
typedef struct array {
  sph_block block;
  double *values;
} array;

typedef struct mover {
  sph_archive *archive;
  const sapphire_dg *dg;
  bool writing;
  array own, tile;
  double *message;
} mover;

static int64_t size_of(const int64_t shape[SPH_VALUES_RANK]) {
  int64_t size = 1;
  for (int d = 0; d < SPH_VALUES_RANK; d++)
    size *= shape[d];
  return size;
}

static sph_block overlap(const sph_block *a, const sph_block *b) {
  sph_block both;
  for (int d = 0; d < SPH_VALUES_RANK; d++) {
    both.start[d] = sph_imax(a->start[d], b->start[d]);
    const int64_t end = sph_imin(a->start[d] + a->shape[d], b->start[d] + b->shape[d]);
    both.shape[d] = sph_imax(end - both.start[d], 0);
  }
  return both;
}

/* Where a line along x of a part of the array begins. */
static double *line_in(const array *a, const sph_block *part, int64_t line) {
  const int last = SPH_VALUES_RANK - 1;
  int64_t offset = part->start[last] - a->block.start[last];
  int64_t stride = a->block.shape[last];
  for (int d = last - 1; d >= 0; line /= part->shape[d], stride *= a->block.shape[d], d--)
    offset += (part->start[d] + line % part->shape[d] - a->block.start[d]) * stride;
  return a->values + offset;
}

/* Copies what two arrays share, towards the file when writing and away from it when reading. */
static void copy_shared(const mover *m, const array *nearer_state, const array *nearer_file) {
  const array *const from = m->writing ? nearer_state : nearer_file;
  const array *const to = m->writing ? nearer_file : nearer_state;
  const sph_block part = overlap(&from->block, &to->block);
  const int64_t size = size_of(part.shape), length = part.shape[SPH_VALUES_RANK - 1];
  for (int64_t line = 0; line * length < size; line++)
    memcpy(line_in(to, &part, line), line_in(from, &part, line), (size_t)length * sizeof(double));
}

/* Moves a rank's part of the tile. That rank and the first both call it. */
static void pass_part(const mover *m, int owner) {
  sph_team *const team = m->dg->team;
  const sph_block box = sph_values_box(m->dg, owner, m->tile.block.start[0]);
  const array part = {overlap(&box, &m->tile.block), m->message};
  const int64_t size = size_of(part.block.shape);
  if (size == 0)
    return;
  const bool first = sph_team_rank(team) == 0;
  const bool sends = first != m->writing;
  if (!sends) {
    sph_team_receive(team, first ? owner : 0, 0, size, part.values);
    sph_team_wait(team);
  }
  copy_shared(m, first ? &part : &m->own, first ? &m->tile : &part);
  if (sends) {
    sph_team_send(team, first ? owner : 0, 0, size, part.values);
    sph_team_wait(team);
  }
}

static void move_tile(const mover *m) {
  const int rank = sph_team_rank(m->dg->team);
  if (rank > 0) {
    pass_part(m, rank);
    return;
  }
  if (!m->writing)
    m->archive->hdf5->move_values(m->archive, &m->tile.block, m->tile.values, false);
  copy_shared(m, &m->own, &m->tile);
  for (int owner = 1; owner < sph_team_size(m->dg->team); owner++)
    pass_part(m, owner);
  if (m->writing)
    m->archive->hdf5->move_values(m->archive, &m->tile.block, m->tile.values, true);
}

/* Steps in the order of the file, and returns false after the last chunk. */
static bool next_chunk(const sph_block *mode, sph_block *chunk) {
  for (int d = SPH_VALUES_RANK - 1; d > 0; chunk->start[d--] = 0)
    if ((chunk->start[d] += chunk->shape[d]) < mode->shape[d])
      return true;
  return false;
}

sapphire_status sph_move_mode(sph_archive *archive, const sapphire_dg *dg, int row, double *dense,
                              bool writing) {
  sph_block mode = {.start = {row}}, chunk = {.start = {row}};
  sph_values_shape(dg, 1, mode.shape);
  sph_choose_chunk(SPH_VALUES_RANK, mode.shape, chunk.shape);
  SPH_SCOPED double *buffers = NULL;
  SPH_TRY(SPH_ALLOCATE(buffers, 2 * size_of(chunk.shape)));
  mover m = {.archive = archive,
             .dg = dg,
             .writing = writing,
             .own = {sph_values_box(dg, sph_team_rank(dg->team), row), dense},
             .tile.values = buffers,
             .message = buffers + size_of(chunk.shape)};
  do {
    SPH_TRY(sph_team_meet(dg->team)); /* this also keeps unreceived parts from piling up */
    m.tile.block = overlap(&chunk, &mode);
    move_tile(&m);
  } while (next_chunk(&mode, &chunk));
  return SAPPHIRE_OK;
}
