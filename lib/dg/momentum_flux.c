#include "dg/momentum_flux.h"

#include "base/threads.h"
#include "dg/flux.h"

#include <string.h>

typedef struct job {
  sph_momentum_flux *flux;
  const sapphire_dg *dg;
  const sph_background *background;
  const sph_plan *plan;
} job;

/* One lane of one spatial node, on all faces. */
typedef struct column {
  int64_t batch;
  int node, lane;
  const double *drive;
} column;

static void bound_speeds(const sph_particle *particle, const double *drive, int64_t lanes,
                         double bounds[2]) {
  const double push = particle->inertia * drive[SPH_PUSH * lanes];
  bounds[0] = particle->stretch * drive[SPH_LEAST * lanes] - push;
  bounds[1] = particle->stretch * drive[SPH_GREATEST * lanes] + push;
}

static void note_flow(sph_momentum_flux *flux, int64_t face, bool up, bool down) {
  if (up && !__atomic_load_n(&flux->flows[0][face], __ATOMIC_RELAXED))
    __atomic_store_n(&flux->flows[0][face], true, __ATOMIC_RELAXED);
  if (down && !__atomic_load_n(&flux->flows[1][face], __ATOMIC_RELAXED))
    __atomic_store_n(&flux->flows[1][face], true, __ATOMIC_RELAXED);
}

/* Upwinding leaves the points whose bounds straddle zero to settle_column(). */
static void fill_face(const job *j, int64_t batch, int64_t face) {
  const sph_grid *const grid = &j->dg->grid;
  const sapphire_flux kind = j->background->momentum_flux;
  bool up = false;
  bool down = false;
  for (int node = 0; node < grid->level_nodes; node++) {
    const double *const drive = sph_drive_at(&j->background->drive, grid, batch, node);
    const int64_t point = sph_momentum_point(grid, batch, face, node);
    double *const linear = j->flux->linear + 2 * point * grid->lanes;
    j->flux->matrix_end[point] = 0;
    for (int lane = 0; lane < grid->lanes; lane++) {
      double bounds[2];
      bound_speeds(&j->background->kinematics.faces[face], drive + lane, grid->lanes, bounds);
      const sph_modulus modulus = sph_linear_modulus(kind, bounds[0], bounds[1]);
      linear[lane] = modulus.slope;
      linear[grid->lanes + lane] = modulus.offset;
      const bool blends = modulus.offset > 0;
      up |= blends ? kind != SAPPHIRE_FLUX_UPWIND : bounds[1] > 0;
      down |= blends ? kind != SAPPHIRE_FLUX_UPWIND : bounds[0] < 0;
    }
  }
  note_flow(j->flux, face, up, down);
}

static void fill_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const job *const j = context;
  for (int64_t batch = begin; batch < end; batch++)
    for (int64_t face = 0;
         j->background->drive.acts[batch] && face <= j->dg->grid.axes[SPH_P].cells; face++)
      fill_face(j, batch, face);
}

static void assemble_block(const job *j, const column *c, int64_t face, int block, double sign,
                           double *square) {
  const sph_blocks *const blocks = &j->plan->momentum_blocks;
  memset(square, 0, (size_t)(blocks->square[block + 1] - blocks->square[block]) * sizeof *square);
  for (int term = 0; term < SPH_DRIVE_TERMS; term++)
    sph_block_add(blocks, block, &j->plan->angular.matrices[sph_speed_matrix(term)],
                  sign * sph_speed_factor(&j->background->kinematics.faces[face], term,
                                          c->drive[(int64_t)term * j->dg->grid.lanes]),
                  square);
}

/* Whether symmetric elimination finds only positive pivots. It destroys the matrix. */
static bool is_positive_definite(int64_t size, double *square) {
  for (int64_t k = 0; k < size; k++) {
    if (!(square[k * size + k] > 0))
      return false;
    for (int64_t i = k + 1; i < size; i++) {
      const double factor = square[k * size + i] / square[k * size + k];
      for (int64_t m = i; m < size; m++)
        square[i * size + m] -= factor * square[k * size + m];
    }
  }
  return true;
}

static bool has_sign(const job *j, const column *c, int64_t face, double sign) {
  const sph_blocks *const blocks = &j->plan->momentum_blocks;
  for (int block = 0; block < blocks->count; block++) {
    assemble_block(j, c, face, block, sign, j->flux->scratch.data);
    if (!is_positive_definite(sph_block_size(blocks, block), j->flux->scratch.data))
      return false;
  }
  return true;
}

static sapphire_status reserve_matrices(const job *j, int64_t point, double **matrices) {
  sph_momentum_flux *const flux = j->flux;
  const int lanes = j->dg->grid.lanes;
  if (!flux->matrix_end[point]) {
    const int64_t size = sph_momentum_matrix_size(j->plan, lanes);
    const double bytes = 8 * (double)(flux->stored + size);
    if (flux->allowance > 0 && bytes > flux->allowance)
      return SPH_FAIL(
          SAPPHIRE_ERROR_MEMORY,
          "upwinding this flow in momentum needs more than the %.1f MB that are left of the budget "
          "of %.1f MB; raise the budget, or use SAPPHIRE_FLUX_HLL for momentum",
          flux->allowance / 1e6, (double)j->dg->memory_budget / 1e6);
    SPH_TRY(sph_buffer_reserve(&flux->matrices, flux->stored + size, sizeof(double)));
    memset((double *)flux->matrices.data + flux->stored, 0, (size_t)size * sizeof(double));
    flux->matrix_end[point] = flux->stored += size;
  }
  *matrices = sph_momentum_matrices(flux, j->plan, lanes, point);
  return SAPPHIRE_OK;
}

static sapphire_status store_modulus(const job *j, const column *c, int64_t face, int64_t point) {
  const sph_blocks *const blocks = &j->plan->momentum_blocks;
  double *const vectors = j->flux->scratch.data;
  double *const values = vectors + (int64_t)blocks->largest * blocks->largest;
  double *matrices = NULL;
  SPH_TRY(reserve_matrices(j, point, &matrices));
  for (int block = 0; block < blocks->count; block++) {
    const int64_t size = sph_block_size(blocks, block);
    assemble_block(j, c, face, block, 1, vectors);
    SPH_TRY(sph_symmetric_eigen((int)size, vectors, values, values + size));
    for (int64_t entry = 0; entry < size * size; entry++) {
      double sum = 0;
      for (int64_t k = 0; k < size; k++)
        sum +=
            vectors[k * size + entry / size] * fabs(values[k]) * vectors[k * size + entry % size];
      matrices[(blocks->square[block] + entry) * j->dg->grid.lanes + c->lane] = sum;
    }
  }
  return SAPPHIRE_OK;
}

/* The acceleration counts for less as V grows, so the faces on which beta^p is definite lie above
 * those on which it is not, and bisection finds the border. */
static sapphire_status settle_column(const job *j, const column *c) {
  const sph_grid *const grid = &j->dg->grid;
  const int64_t lanes = grid->lanes;
  const int64_t first = sph_momentum_point(grid, c->batch, 0, c->node);
  double *const linear = j->flux->linear + 2 * first * lanes + c->lane;
  const int64_t stride = 2 * lanes * grid->level_nodes;
  int64_t unsure = grid->axes[SPH_P].cells + 1;
  while (unsure > 0 && linear[(unsure - 1) * stride + lanes] == 0)
    unsure--;
  const double sign = c->drive[SPH_LEAST * lanes] + c->drive[SPH_GREATEST * lanes] > 0 ? 1 : -1;
  int64_t mixed = 0;
  for (int64_t definite = unsure; mixed < definite;) {
    const int64_t face = definite == unsure ? unsure - 1 : (mixed + definite) / 2;
    if (has_sign(j, c, face, sign))
      definite = face;
    else
      mixed = face + 1;
  }
  for (int64_t face = 0; face < unsure; face++) {
    if (linear[face * stride + lanes] == 0)
      continue;
    linear[face * stride] = face < mixed ? 0 : sign;
    linear[face * stride + lanes] = 0;
    note_flow(j->flux, face, face < mixed || sign > 0, face < mixed || sign < 0);
    if (face < mixed)
      SPH_TRY(store_modulus(j, c, face, first + face * grid->level_nodes));
  }
  return SAPPHIRE_OK;
}

static sapphire_status settle_upwinding(const job *j) {
  const sph_grid *const grid = &j->dg->grid;
  const int64_t largest = j->plan->momentum_blocks.largest;
  SPH_TRY(sph_buffer_reserve(
      &j->flux->scratch, largest * (largest + 1) + sph_eigen_work((int)largest), sizeof(double)));
  for (int64_t batch = 0; batch < grid->slab_batches; batch++)
    for (int i = 0; j->background->drive.acts[batch] && i < grid->level_nodes * grid->lanes; i++) {
      column c = {batch, i / grid->lanes, i % grid->lanes, NULL};
      c.drive = sph_drive_at(&j->background->drive, grid, batch, c.node) + c.lane;
      SPH_TRY(settle_column(j, &c));
    }
  return SAPPHIRE_OK;
}

sapphire_status sph_momentum_flux_update(sph_momentum_flux *flux, const sapphire_dg *dg,
                                         const sph_background *background, const sph_plan *plan) {
  const sph_grid *const grid = &dg->grid;
  const int64_t faces = grid->axes[SPH_P].cells + 1;
  const int64_t points = grid->slab_batches * faces * grid->level_nodes;
  for (int way = 0; way < 2; way++) {
    if (!flux->flows[way])
      SPH_TRY(SPH_ALLOCATE(flux->flows[way], faces));
    memset(flux->flows[way], 0, (size_t)faces * sizeof(bool));
  }
  if (!background->drive.acts)
    return SAPPHIRE_OK;
  if (!flux->linear)
    SPH_TRY(SPH_ALLOCATE(flux->linear, 2 * points * grid->lanes));
  if (!flux->matrix_end)
    SPH_TRY(SPH_ALLOCATE(flux->matrix_end, points));
  flux->stored = 0;
  job j = {flux, dg, background, plan};
  sph_share_uneven(sph_threads_for(dg->threads, 2 * points * grid->lanes), grid->slab_batches,
                   1 + grid->slab_batches / 64, fill_batches, &j);
  return background->momentum_flux == SAPPHIRE_FLUX_UPWIND ? settle_upwinding(&j) : SAPPHIRE_OK;
}

void sph_momentum_flux_free(sph_momentum_flux *flux) {
  sph_free(flux->linear);
  sph_free(flux->matrix_end);
  sph_free(flux->flows[0]);
  sph_free(flux->flows[1]);
  sph_buffer_free(&flux->matrices);
  sph_buffer_free(&flux->scratch);
}
