#include "forms/force_flux.h"

#include "base/threads.h"

sph_force_values sph_force_values_at(const sph_product *product, const sph_grid *grid,
                                     sph_place place, int point) {
  sph_force_values values;
  for (int ab = 0; ab < 9; ab++)
    values.tensor[ab] = sph_samples_at(product->samples[SPH_TENSOR], ab, grid, place, point, 0);
  for (int b = 0; b < 3; b++)
    values.vector[b] = sph_samples_at(product->samples[SPH_VECTOR], b, grid, place, point, 0);
  values.scalar = sph_samples_at(product->samples[SPH_SCALAR], 0, grid, place, point, 0);
  return values;
}

typedef struct job {
  sph_product *product;
  const sph_system *system;
} job;

/* With K = -c_ab in its symmetric part, the eigenvalues of K lie in Gershgorin's discs and near
 * their mean. K_ab A^a A^b then keeps away from them, because no square of a cosine reaches zero.
 * `c` holds the tensor, the vector and the scalar in a row. */
static void bound_point(const sapphire_dg *dg, const vec c[13], double *bounds) {
  const vec mean = -(c[0] + c[4] + c[8]) / 3;
  const vec off[3] = {vec_abs(c[5] + c[7]) / 2, vec_abs(c[2] + c[6]) / 2, vec_abs(c[1] + c[3]) / 2};
  vec low = vec_splat(INFINITY);
  vec high = -low;
  vec spread = 2 * (off[0] * off[0] + off[1] * off[1] + off[2] * off[2]);
  vec square = {0};
  for (int a = 0; a < 3; a++) {
    const vec radius = off[(a + 1) % 3] + off[(a + 2) % 3];
    low = vec_min(low, -c[4 * a] - radius);
    high = vec_max(high, -c[4 * a] + radius);
    spread += (c[4 * a] + mean) * (c[4 * a] + mean);
    square += c[a] * c[a] + c[3 + a] * c[3 + a] + c[6 + a] * c[6 + a];
  }
  spread = vec_root(2 * spread / 3);
  const double pull = 3 * dg->least_square_cosine;
  const vec parts[SPH_BOUND_PARTS] = {
      [SPH_LEAST] = pull * mean + (1 - pull) * vec_max(low, mean - spread) - c[12],
      [SPH_GREATEST] = pull * mean + (1 - pull) * vec_min(high, mean + spread) - c[12],
      [SPH_VECTOR_SIZE] =
          dg->greatest_cosine * vec_root(c[9] * c[9] + c[10] * c[10] + c[11] * c[11]),
      [SPH_TENSOR_SIZE] = vec_root(square) + vec_abs(c[12])};
  for (int part = 0; part < SPH_BOUND_PARTS; part++)
    *(vec *)(bounds + part * dg->grid.lanes) = parts[part];
}

static bool bound_batch(const job *j, int64_t batch) {
  const sph_grid *const grid = &j->system->dg->grid;
  const double *planes[13];
  for (int i = 0; i < 13; i++)
    planes[i] = sph_coefficients(
        j->system, j->product->samples[i < 9 ? SPH_TENSOR : (i < 12 ? SPH_VECTOR : SPH_SCALAR)],
        i < 9 ? i : (i - 9) % 3, (sph_place){batch, 0, 0}, 0);
  vec size = {0};
  for (int point = 0; point < sph_force_points(j->product, grid); point++)
    for (int lane = 0; lane < grid->lanes; lane += SPH_LANES) {
      double *const bounds = sph_force_bounds(j->product, grid, batch, point) + lane;
      vec c[13];
      for (int i = 0; i < 13; i++)
        c[i] = *(const vec *)(planes[i] + point * grid->lanes + lane);
      bound_point(j->system->dg, c, bounds);
      size += *(const vec *)(bounds + SPH_VECTOR_SIZE * grid->lanes) +
              *(const vec *)(bounds + SPH_TENSOR_SIZE * grid->lanes);
    }
  return vec_largest(size) > 0;
}

static void bound_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const job *const j = context;
  for (int64_t batch = begin; batch < end; batch++)
    ((bool *)j->product->tables[SPH_ACTS].data)[batch] = bound_batch(j, batch);
}

sapphire_status sph_force_bound_speeds(sph_product *product, const sph_system *system) {
  const sph_grid *const grid = &system->dg->grid;
  const int64_t size =
      grid->slab_batches * sph_force_points(product, grid) * SPH_BOUND_PARTS * grid->lanes;
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_BOUNDS], size, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_ACTS], grid->slab_batches, sizeof(bool)));
  sph_share(sph_threads_for(system->dg->threads, 4 * size), grid->slab_batches, bound_batches,
            &(job){product, system});
  return SAPPHIRE_OK;
}

/* One lane of one spatial point, on all faces. */
typedef struct column {
  sph_product *product;
  const sph_system *system;
  sph_place place;
  int point;
  sph_force_values values;
} column;

static bool is_mixed(const column *c, int64_t face) {
  const int side = face > 0;
  const sph_place place = {c->place.space_batch, face - side, c->place.lane};
  return sph_modulus_at(c->product, c->system, place, c->point, side).mixed[0];
}

/* Fills the eigenproblem's room with one block of beta, times a sign. */
static double *assemble_block(const column *c, int64_t face, int block, double sign) {
  const sph_plan *const plan = &c->system->plan;
  const sph_blocks *const blocks = &plan->momentum_blocks;
  const int side = face > 0;
  const sph_radial radial =
      sph_radial_at(&c->product->tables[SPH_RADIAL], c->system->dg->basis.count, face - side);
  const int64_t size = sph_block_size(blocks, block);
  double *const square = c->product->tables[SPH_EIGEN_ROOM].data;
  memset(square, 0, (size_t)(size * size) * sizeof *square);
  for (int b = 0; b < 3; b++)
    sph_block_add(blocks, block, &plan->angular.matrices[SPH_DIRECTION + b],
                  -sign * radial.inertia[side] * c->values.vector[b], square);
  for (int ab = 0; ab < 9; ab++)
    sph_block_add(blocks, block, &plan->angular.matrices[SPH_STRESS + ab],
                  -sign * radial.stretch[side] * c->values.tensor[ab], square);
  for (int64_t i = 0; i < size; i++)
    square[i * (size + 1)] -= sign * radial.stretch[side] * c->values.scalar;
  return square;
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

static bool has_sign(const column *c, int64_t face, double sign) {
  const sph_blocks *const blocks = &c->system->plan.momentum_blocks;
  for (int block = 0; block < blocks->count; block++)
    if (!is_positive_definite(sph_block_size(blocks, block), assemble_block(c, face, block, sign)))
      return false;
  return true;
}

static int64_t face_points(const sph_product *product, const sph_grid *grid) {
  return grid->slab_batches * (grid->axes[SPH_P].cells + 1) * sph_force_points(product, grid);
}

static sapphire_status reserve_matrices(const column *c, int64_t face) {
  sph_product *const product = c->product;
  const sapphire_dg *const dg = c->system->dg;
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_MATRIX_ENDS], face_points(product, &dg->grid),
                             sizeof(int64_t)));
  int64_t *const end = sph_stored_end(product, &dg->grid, c->place.space_batch, face, c->point);
  if (*end)
    return SAPPHIRE_OK;
  const int64_t size = sph_stored_size(c->system);
  if (c->system->allowance > 0 && 8 * (double)(product->stored + size) > c->system->allowance)
    return SPH_FAIL(
        SAPPHIRE_ERROR_MEMORY,
        "upwinding this flow in momentum needs more than the %.1f MB that are left of the budget "
        "of %.1f MB; raise the budget, or use SAPPHIRE_FLUX_HLL for momentum",
        c->system->allowance / 1e6, (double)dg->memory_budget / 1e6);
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_MATRICES], product->stored + size, 8));
  memset((double *)product->tables[SPH_MATRICES].data + product->stored, 0, (size_t)size * 8);
  *end = product->stored += size;
  return SAPPHIRE_OK;
}

static sapphire_status store_modulus(const column *c, int64_t face) {
  const sph_blocks *const blocks = &c->system->plan.momentum_blocks;
  SPH_TRY(reserve_matrices(c, face));
  double *const matrices =
      sph_stored_modulus(c->product, c->system, c->place.space_batch, face, c->point);
  for (int block = 0; block < blocks->count; block++) {
    const int64_t size = sph_block_size(blocks, block);
    double *const vectors = assemble_block(c, face, block, 1);
    double *const values = vectors + size * size;
    SPH_TRY(sph_symmetric_eigen((int)size, vectors, values, values + size));
    for (int64_t entry = 0; entry < size * size; entry++) {
      double sum = 0;
      for (int64_t k = 0; k < size; k++)
        sum +=
            vectors[k * size + entry / size] * fabs(values[k]) * vectors[k * size + entry % size];
      matrices[(blocks->square[block] + entry) * c->system->dg->grid.lanes + c->place.lane] = sum;
    }
  }
  return SAPPHIRE_OK;
}

/* The vector counts for less as V grows, so the faces on which beta is definite lie above those on
 * which it is not, and bisection finds the border. */
static sapphire_status settle_column(column *c) {
  const sph_grid *const grid = &c->system->dg->grid;
  double *const bounds =
      sph_force_bounds(c->product, grid, c->place.space_batch, c->point) + c->place.lane;
  double *const mixed_faces = &bounds[SPH_MIXED_FACES * grid->lanes];
  const double sign =
      bounds[SPH_LEAST * grid->lanes] + bounds[SPH_GREATEST * grid->lanes] > 0 ? 1 : -1;
  int64_t unsure = grid->axes[SPH_P].cells + 1;
  *mixed_faces = (double)unsure;
  if (!is_mixed(c, 0) && !is_mixed(c, 1))
    return SAPPHIRE_OK;
  while (unsure > 0 && !is_mixed(c, unsure - 1))
    unsure--;
  c->values = sph_force_values_at(c->product, grid, c->place, c->point);
  int64_t mixed = 0;
  for (int64_t definite = unsure; mixed < definite;) {
    const int64_t face = definite == unsure ? unsure - 1 : (mixed + definite) / 2;
    if (has_sign(c, face, sign))
      definite = face;
    else
      mixed = face + 1;
  }
  *mixed_faces = (double)mixed;
  for (int64_t face = 0; face < mixed; face++)
    if (is_mixed(c, face))
      SPH_TRY(store_modulus(c, face));
  return SAPPHIRE_OK;
}

sapphire_status sph_force_store_moduli(sph_product *product, const sph_system *system) {
  const sph_grid *const grid = &system->dg->grid;
  const int64_t largest = system->plan.momentum_blocks.largest;
  if (product->stored)
    memset(product->tables[SPH_MATRIX_ENDS].data, 0,
           (size_t)face_points(product, grid) * sizeof(int64_t));
  product->stored = 0;
  if (sph_force_flux(product, system) != SAPPHIRE_FLUX_UPWIND)
    return SAPPHIRE_OK;
  SPH_TRY(sph_buffer_reserve(&product->tables[SPH_EIGEN_ROOM],
                             largest * (largest + 1) + sph_eigen_work((int)largest), 8));
  const int lanes = grid->lanes;
  for (int64_t batch = 0; batch < grid->slab_batches; batch++)
    for (int i = 0; sph_force_acts(product, batch) && i < sph_force_points(product, grid) * lanes;
         i++)
      SPH_TRY(settle_column(&(column){.product = product,
                                      .system = system,
                                      .place = {batch, 0, i % lanes},
                                      .point = i / lanes}));
  return SAPPHIRE_OK;
}

/* Notes which ways one batch's points carry anything through a face. */
static void scan_batch(const job *j, int64_t batch, int64_t face, bool ways[2]) {
  const sph_grid *const grid = &j->system->dg->grid;
  const int side = face > 0;
  const sph_radial radial =
      sph_radial_at(&j->product->tables[SPH_RADIAL], grid->axes[SPH_P].nodes, face - side);
  vec_mask found[2] = {{0}};
  for (int point = 0; point < sph_force_points(j->product, grid); point++)
    for (int lane = 0; lane < grid->lanes; lane += SPH_LANES) {
      vec bounds[SPH_BOUND_PARTS];
      for (int part = 0; part < SPH_BOUND_PARTS; part++)
        bounds[part] = *(const vec *)(sph_force_bounds(j->product, grid, batch, point) +
                                      part * grid->lanes + lane);
      const sph_modulus modulus =
          sph_modulus_of(sph_force_flux(j->product, j->system), bounds, &radial, face - side, side);
      const vec size =
          radial.inertia[side] * bounds[SPH_VECTOR_SIZE] +
          radial.stretch[side] * vec_max(vec_abs(bounds[SPH_LEAST]), vec_abs(bounds[SPH_GREATEST]));
      found[SPH_LOWER] |= (vec_mask)(size > 0) & (vec_mask)(modulus.slope > -1);
      found[SPH_UPPER] |= (vec_mask)(size > 0) & (vec_mask)(modulus.slope < 1);
    }
  for (int i = 0; i < 2 * SPH_LANES; i++)
    ways[i / SPH_LANES] |= found[i / SPH_LANES][i % SPH_LANES] != 0;
}

void sph_force_find_crossings(const sph_product *product, const sph_system *system,
                              bool *const crossings[2]) {
  const sph_grid *const grid = &system->dg->grid;
  for (int64_t face = 0; face <= grid->axes[SPH_P].cells; face++) {
    bool ways[2] = {crossings[0][face], crossings[1][face]};
    for (int64_t batch = 0; batch < grid->slab_batches && !(ways[0] && ways[1]); batch++)
      if (sph_force_acts(product, batch))
        scan_batch(&(job){(sph_product *)product, system}, batch, face, ways);
    crossings[0][face] = ways[0];
    crossings[1][face] = ways[1];
  }
}
