/* The acceleration and the gradient of the flow, and bounds on the speeds in momentum. */
#include "base/numeric.h"
#include "base/threads.h"
#include "dg/background.h"

#include <float.h>

typedef struct job {
  sph_background *background;
  const sapphire_dg *dg;
} job;

/* The weak derivative along one line: the slope of the nodal values plus the lifted differences to
 * U on the two faces. Its integral over the cell is exactly the jump in U, however coarse the cell.
 * `stride` separates the nodes and the faces. */
static void differentiate_line(const sph_basis *basis, const double *nodes, const double *faces,
                               int64_t stride, double inverse_width, double *slopes) {
  double rise[SPH_MOST_NODES];
  double ends[2] = {0, faces[stride] - faces[0]};
  double variation = fabs(ends[1]);
  for (int r = 0; r < basis->count; r++) {
    rise[r] = nodes[r * stride] - faces[0];
    variation = sph_max(variation, fabs(rise[r]));
    for (int side = 0; side < 2; side++)
      ends[side] -= basis->trace[side][r] * rise[r];
  }
  const double scale = variation > 4 * DBL_EPSILON * fabs(faces[0]) ? inverse_width : 0;
  for (int q = 0; q < basis->count; q++) {
    double slope = basis->lift[1][q] * ends[1] - basis->lift[0][q] * ends[0];
    for (int r = 0; r < basis->count; r++)
      slope += basis->slope[q][r] * rise[r];
    slopes[q] = scale * slope;
  }
}

static void derive_component(const job *j, int64_t batch, const int64_t cell[SPH_AXES], int a,
                             int b) {
  const sph_background *const background = j->background;
  const sph_grid *const grid = &j->dg->grid;
  const sph_grid_axis *const along = &grid->axes[a];
  const int64_t lanes = grid->lanes;
  const double *const nodes = sph_background_values(background, &background->velocity, b, batch);
  const double *const faces =
      sph_background_values(background, &background->face_velocity[a], b, batch);
  for (int line = 0; line < grid->level_nodes / along->nodes; line++) {
    const int first = sph_line_start(along, line, along->nodes);
    const int first_face = sph_line_start(along, line, 2);
    for (int lane = 0; lane < lanes; lane++) {
      double slopes[SPH_MOST_NODES];
      differentiate_line(&j->dg->basis, nodes + first * lanes + lane,
                         faces + first_face * lanes + lane, along->node_stride * lanes,
                         along->inverse_width[cell[a] + (a == SPH_X ? lane : 0)], slopes);
      for (int q = 0; q < j->dg->basis.count; q++)
        sph_drive_at(&background->drive, grid, batch,
                     first + q * along->node_stride)[(SPH_GRADIENT + 3 * a + b) * lanes + lane] =
            slopes[q];
    }
  }
}

static void copy_component(const job *j, int64_t batch, const sph_samples *samples, int component,
                           int term) {
  const sph_grid *const grid = &j->dg->grid;
  const double *const values = sph_background_values(j->background, samples, component, batch);
  for (int node = 0; node < grid->level_nodes; node++)
    for (int lane = 0; lane < grid->lanes; lane++)
      sph_drive_at(&j->background->drive, grid, batch, node)[term * grid->lanes + lane] =
          values[node * grid->lanes + lane];
}

static void fill_gradient(const job *j, int64_t batch, const int64_t cell[SPH_AXES]) {
  const sph_background *const background = j->background;
  for (int ab = 0; ab < 9; ab++)
    if (background->gradient.width == 0 && ab / 3 < j->dg->grid.dimensions &&
        sph_samples_has(&background->velocity, ab % 3))
      derive_component(j, batch, cell, ab / 3, ab % 3);
    else
      copy_component(j, batch, &background->gradient, ab, SPH_GRADIENT + ab);
}

static void fill_acceleration(const job *j, int64_t batch, int b) {
  const sph_background *const background = j->background;
  const sph_grid *const grid = &j->dg->grid;
  if (background->acceleration.width > 0) {
    copy_component(j, batch, &background->acceleration, b, SPH_ACCELERATION + b);
    return;
  }
  const double *const earlier = sph_background_values(background, &background->earlier, b, batch);
  const double *const later = sph_background_values(background, &background->later, b, batch);
  const double *velocity[3];
  for (int a = 0; a < 3; a++)
    velocity[a] = sph_background_values(background, &background->velocity, a, batch);
  const double rate = 1 / background->time_difference;
  for (int node = 0; node < grid->level_nodes; node++) {
    double *const drive = sph_drive_at(&background->drive, grid, batch, node);
    for (int lane = 0, i = node * grid->lanes; lane < grid->lanes; lane++, i++) {
      double sum = rate * (later[i] - earlier[i]);
      for (int a = 0; a < 3; a++)
        sum += velocity[a][i] * drive[(SPH_GRADIENT + 3 * a + b) * grid->lanes + lane];
      drive[(SPH_ACCELERATION + b) * grid->lanes + lane] = sum;
    }
  }
}

/* With K = -G in its symmetric part, the eigenvalues of K lie in Gershgorin's discs and near their
 * mean. K_ab A^a A^b then keeps away from them, because no square of a cosine reaches zero. */
static void bound_speeds(const sapphire_dg *dg, const double terms[SPH_DRIVE_TERMS],
                         double bounds[3]) {
  const double *const g = terms + SPH_GRADIENT;
  const double mean = -(g[0] + g[4] + g[8]) / 3;
  const double off[3] = {fabs(g[5] + g[7]) / 2, fabs(g[2] + g[6]) / 2, fabs(g[1] + g[3]) / 2};
  double low = INFINITY;
  double high = -INFINITY;
  double spread = 2 * sph_dot3(off, off);
  for (int64_t a = 0; a < 3; a++) {
    const double radius = off[(a + 1) % 3] + off[(a + 2) % 3];
    low = sph_min(low, -g[4 * a] - radius);
    high = sph_max(high, -g[4 * a] + radius);
    spread += (g[4 * a] + mean) * (g[4 * a] + mean);
  }
  spread = sqrt(2 * spread / 3);
  const double pull = 3 * dg->least_square_cosine;
  bounds[0] = pull * mean + (1 - pull) * sph_max(low, mean - spread);
  bounds[1] = pull * mean + (1 - pull) * sph_min(high, mean + spread);
  bounds[2] = dg->greatest_cosine * sph_norm3(terms + SPH_ACCELERATION);
}

/* Drops terms that change U across the cell by less than its round-off, such as a shock's far
 * tails, and bounds the rest. Returns the terms that remain, as bits. */
static unsigned settle_point(const sapphire_dg *dg, double speed, double inverse_width,
                             double *drive) {
  const int64_t lanes = dg->grid.lanes;
  double values[SPH_DRIVE_SIZE] = {0};
  const double negligible = DBL_EPSILON / 4 * speed * inverse_width;
  unsigned used = 0;
  for (int term = 0; term < SPH_DRIVE_TERMS; term++)
    if (fabs(drive[term * lanes]) > (term < SPH_GRADIENT ? speed : 1) * negligible) {
      values[term] = drive[term * lanes];
      used |= 1U << term;
    }
  if (used)
    bound_speeds(dg, values, values + SPH_LEAST);
  for (int i = 0; i < SPH_DRIVE_SIZE; i++)
    drive[i * lanes] = values[i];
  return used;
}

static unsigned settle_batch(const job *j, int64_t batch, const int64_t cell[SPH_AXES]) {
  const sph_background *const background = j->background;
  const sph_grid *const grid = &j->dg->grid;
  const double *velocity[3];
  for (int a = 0; a < 3; a++)
    velocity[a] = sph_background_values(background, &background->velocity, a, batch);
  unsigned used = 0;
  for (int lane = 0; lane < grid->lanes; lane++) {
    const bool unused_lane = cell[SPH_X] + lane >= grid->axes[SPH_X].cells;
    double inverse_width = grid->axes[SPH_X].inverse_width[cell[SPH_X] + lane];
    for (int a = 1; a < SPH_P && grid->axes[a].present; a++)
      inverse_width = sph_min(inverse_width, grid->axes[a].inverse_width[cell[a]]);
    for (int node = 0, i = lane; node < grid->level_nodes; node++, i += grid->lanes) {
      const double speed = fabs(velocity[0][i]) + fabs(velocity[1][i]) + fabs(velocity[2][i]);
      used |= settle_point(j->dg, unused_lane ? INFINITY : speed, unused_lane ? 1 : inverse_width,
                           sph_drive_at(&background->drive, grid, batch, node) + lane);
    }
  }
  return used;
}

static void update_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  const job *const j = context;
  sph_drive *const drive = &j->background->drive;
  unsigned all_used = 0;
  for (int64_t batch = begin; batch < end; batch++) {
    int64_t cell[SPH_AXES];
    sph_grid_first_cell(&j->dg->grid, batch, cell);
    fill_gradient(j, batch, cell);
    for (int b = 0; b < 3; b++)
      fill_acceleration(j, batch, b);
    const unsigned used = settle_batch(j, batch, cell);
    drive->acts[batch] = used != 0;
    all_used |= used;
  }
  for (int term = 0; term < SPH_DRIVE_TERMS; term++)
    if (all_used >> term & 1)
      __atomic_store_n(&drive->uses[term], true, __ATOMIC_RELAXED);
}

sapphire_status sph_drive_update(sph_background *background, const sapphire_dg *dg) {
  const sph_grid *const grid = &dg->grid;
  const int64_t size = grid->slab_batches * grid->level_nodes * SPH_DRIVE_SIZE * grid->lanes;
  if (!background->drive.values)
    SPH_TRY(SPH_ALLOCATE(background->drive.values, size));
  if (!background->drive.acts)
    SPH_TRY(SPH_ALLOCATE(background->drive.acts, grid->slab_batches));
  sph_share(sph_threads_for(dg->threads, 4 * size), grid->slab_batches, update_batches,
            &(job){background, dg});
  return SAPPHIRE_OK;
}
