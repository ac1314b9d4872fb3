/* Measures each cell against the particles' paths, and shares the result with its neighbours. */
#include "forms/thinness.h"

#include "base/threads.h"

/* Cells are thick enough to drop upwinding once the measure of their thinness is below this. */
static const double fully_thick = 0.25;

typedef struct job {
  sph_thinness *thinness;
  const sph_system *system;
  const sph_reactions *reactions;
  bool any_thick;
  double (*rise_weights)[3]; /* [point][axis] */
} job;

/* The longest free paths in a cell, over V: along each axis, and before the direction turns. */
typedef struct paths {
  sph_by_lane along[3], turning_square;
  sph_by_lane rise[3][3]; /* [b][c]: the mean rise along b of omega_c / (nu^2 + omega^2) */
} paths;

static void find_damping(const job *j, sph_place place, int level, int point, sph_by_lane nu) {
  const sph_grid *const grid = &j->system->dg->grid;
  for (int i = 0; i < j->reactions->decay_count; i++) {
    const sph_product *const decay = j->reactions->decays[i];
    const double factor = sph_level_factor(decay, grid, place.slab, level) *
                          ((const double *)decay->tables[SPH_L_WEIGHTS].data)[1];
    const double *const rates =
        sph_coefficients(j->system, decay->samples[0], 0, place, level) + point * grid->lanes;
    for (int lane = 0; decay->part == SPH_STIFF && lane < SPH_MOST_LANES; lane++)
      nu[lane] += decay->samples[0] ? factor * rates[lane] : factor;
  }
}

/* What each node adds to a cell's mean rise along each axis. */
static void weigh_rises(job *j) {
  const sph_grid *const grid = &j->system->dg->grid;
  const sph_basis *const basis = &j->system->dg->basis;
  for (int point = 0; point < grid->level_nodes; point++)
    for (int b = 0; b < grid->dimensions; b++) {
      j->rise_weights[point][b] = 1;
      for (int a = 0; a < grid->dimensions; a++) {
        const int q = sph_grid_node_along(grid, point, a);
        j->rise_weights[point][b] *=
            a == b ? basis->trace[1][q] - basis->trace[0][q] : basis->weight[q];
      }
    }
}

/* The drift is the curl of V^2 / 3 times `hall`. */
static void add_rises(const job *j, int point, sph_by_lane hall[3], paths *sums) {
  for (int b = 0; b < j->system->dg->grid.dimensions; b++)
    for (int turn = 1; turn < 3; turn++)
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        sums->rise[b][(b + turn) % 3][lane] +=
            j->rise_weights[point][b] * hall[(b + turn) % 3][lane];
}

/* Along axis a, 3 D / V^2 = (nu^2 + omega_a^2) / (nu (nu^2 + omega^2)). The loops run over the
 * widest vector, whose surplus lanes read on into the next point and are never stored. */
static void raise_paths(const job *j, sph_place place, int level, int point, paths *longest) {
  const sph_grid *const grid = &j->system->dg->grid;
  const sph_product *const rotation = j->reactions->rotation;
  const double factor = rotation ? sph_level_factor(rotation, grid, place.slab, level) : 0;
  sph_by_lane nu = {0};
  sph_by_lane omega[3];
  sph_by_lane squares[3];
  find_damping(j, place, level, point, nu);
  for (int a = 0; a < 3; a++) {
    const double *const field =
        sph_coefficients(j->system, rotation ? rotation->samples[0] : NULL, a, place, 0) +
        point * grid->lanes;
    for (int lane = 0; lane < SPH_MOST_LANES; lane++) {
      omega[a][lane] = factor * field[lane];
      squares[a][lane] = omega[a][lane] * omega[a][lane];
    }
  }
  for (int lane = 0; lane < SPH_MOST_LANES; lane++) {
    const double rate = nu[lane] + 1e-100;
    const double inverse =
        1 / (rate * (rate * rate + squares[0][lane] + squares[1][lane] + squares[2][lane]));
    longest->turning_square[lane] = sph_max(longest->turning_square[lane], rate * inverse);
    for (int a = 0; a < 3; a++) {
      longest->along[a][lane] =
          sph_max(longest->along[a][lane], (rate * rate + squares[a][lane]) * inverse);
      omega[a][lane] *= rate * inverse;
    }
  }
  if (rotation && grid->dimensions > 1)
    add_rises(j, point, omega, longest);
}

/* The speed of the cell's mean drift along an axis, over V^2. */
static double drift_along(const sph_grid *grid, const int64_t cell[SPH_AXES], int lane, int axis,
                          const paths *sums) {
  double curl = 0;
  for (int turn = 1; turn < 3; turn++) {
    const int b = (axis + turn) % 3;
    curl += (turn == 1 ? 1 : -1) * sums->rise[b][3 - axis - b][lane] *
            grid->axes[b].inverse_width[cell[b] + (b == SPH_X ? lane : 0)];
  }
  return fabs(curl) / 3;
}

/* A cell whose nodes resolve the gyroradius is thin, however slowly particles cross it. The drift's
 * share of the penalty upwinds it. */
static bool store_level(const job *j, const int64_t cell[SPH_AXES], int level,
                        const paths *longest) {
  const sapphire_dg *const dg = j->system->dg;
  const sph_grid *const grid = &dg->grid;
  const double nodes = dg->basis.count;
  const double speed =
      sph_speed(dg->model, sph_dg_momentum(dg, cell[SPH_P] * grid->axes[SPH_P].nodes + level));
  const int64_t used = sph_imin(grid->lanes, grid->axes[SPH_X].cells - cell[SPH_X]);
  bool thick = false;
  for (int a = 0; a < grid->dimensions; a++) {
    double *const values = sph_thinness_at(j->thinness, grid, cell, level, a);
    for (int lane = 0; lane < grid->lanes; lane++) {
      const double reach =
          nodes * speed * grid->axes[a].inverse_width[cell[a] + (a == SPH_X ? lane : 0)];
      const double diffusion = sph_min(nodes * reach * longest->along[a][lane], 1);
      const double thin = sph_max(diffusion, reach * sqrt(longest->turning_square[lane]));
      values[lane] =
          lane < used ? sph_min(sph_max((thin - fully_thick) / (1 - fully_thick), 0), 1) : 1;
      const double drift = speed * drift_along(grid, cell, lane, a, longest) / dg->greatest_cosine;
      values[j->thinness->size + lane] = sph_min(diffusion + drift, 1);
      thick |= values[lane] < 1;
    }
  }
  return thick;
}

static void measure_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  job *const j = context;
  const sph_grid *const grid = &j->system->dg->grid;
  bool thick = false;
  for (int64_t batch = begin; batch < end; batch++) {
    int64_t cell[SPH_AXES];
    sph_grid_first_cell(grid, batch, cell);
    const sph_place place = {batch % grid->slab_batches, cell[SPH_P], 0};
    for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
      paths longest = {0};
      for (int point = 0; point < grid->level_nodes; point++)
        raise_paths(j, place, level, point, &longest);
      thick |= store_level(j, cell, level, &longest);
    }
  }
  if (thick)
    __atomic_store_n(&j->any_thick, true, __ATOMIC_RELAXED);
}

static int64_t layer_size(const sph_grid *grid, int axis) {
  return grid->cells / grid->axes[axis].cells * grid->axes[SPH_P].nodes * SPH_THINNESS_PARTS;
}

/* Copies the layer of cells with one number along an axis to a message, or back. */
static void move_layer(const sph_thinness *thinness, const sph_grid *grid, int axis, int64_t number,
                       double *message, bool packs) {
  int64_t cell[SPH_AXES] = {0};
  cell[axis] = number;
  for (int64_t i = 0; i < grid->cells / grid->axes[axis].cells; i++) {
    for (int level = 0; level < grid->axes[SPH_P].nodes; level++) {
      double *const values = sph_thinness_at(thinness, grid, cell, level, axis);
      for (int part = 0; part < SPH_THINNESS_PARTS; part++, message++)
        *(packs ? message : &values[part * thinness->size]) =
            packs ? values[part * thinness->size] : *message;
    }
    for (int a = 0; a < SPH_AXES && (a == axis || ++cell[a] == grid->axes[a].cells); a++)
      cell[a] = a == axis ? number : 0;
  }
}

/* The messages lie as [sent, received][side]. */
static sapphire_status fill_ghosts(sph_thinness *thinness, const sapphire_dg *dg, int axis) {
  const sph_grid_axis *const along = &dg->grid.axes[axis];
  const int64_t size = layer_size(&dg->grid, axis);
  SPH_TRY(sph_buffer_reserve(&thinness->messages, 4 * size, sizeof(double)));
  SPH_TRY(sph_team_meet(dg->team));
  double *const sent = thinness->messages.data;
  double *const received = sent + 2 * size;
  memset(received, 0, 2 * (size_t)size * sizeof *received);
  for (int side = 0; side < 2; side++) {
    const sapphire_boundary kind = along->boundary[side];
    if (kind == SAPPHIRE_BOUNDARY_PERIODIC || kind == SPH_BOUNDARY_SHARED)
      move_layer(thinness, &dg->grid, axis, side * (along->cells - 1),
                 kind == SPH_BOUNDARY_SHARED ? sent + side * size : received + (1 - side) * size,
                 true);
    if (kind == SPH_BOUNDARY_SHARED) {
      sph_team_receive(dg->team, along->neighbour[side], side, size, received + side * size);
      sph_team_send(dg->team, along->neighbour[side], 1 - side, size, sent + side * size);
    }
  }
  if (dg->team)
    sph_team_wait(dg->team);
  for (int side = 0; side < 2; side++)
    move_layer(thinness, &dg->grid, axis, side ? along->cells : -1, received + side * size, false);
  return SAPPHIRE_OK;
}

static sapphire_status allocate(sph_thinness *thinness, const sph_grid *grid) {
  thinness->size = 1;
  for (int a = 0; a < grid->dimensions; a++) {
    thinness->strides[a] = thinness->size;
    thinness->size *= 2 + (a == SPH_X ? grid->row_batches * grid->lanes : grid->axes[a].cells);
  }
  return SPH_ALLOCATE(thinness->values, thinness->size * SPH_THINNESS_PARTS * grid->dimensions *
                                            grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes);
}

sapphire_status sph_thinness_update(sph_thinness *thinness, const sph_system *system,
                                    const sph_reactions *reactions) {
  const sapphire_dg *const dg = system->dg;
  if (!thinness->values)
    SPH_TRY(allocate(thinness, &dg->grid));
  double rise_weights[SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES][3];
  job j = {thinness, system, reactions, false, rise_weights};
  weigh_rises(&j);
  sph_share(sph_threads_for(dg->threads, 4 * sph_grid_plane_size(&dg->grid)), dg->grid.batches,
            measure_batches, &j);
  thinness->any_thick = sph_team_any(dg->team, j.any_thick);
  for (int a = 0; a < dg->grid.dimensions && thinness->any_thick; a++)
    SPH_TRY(fill_ghosts(thinness, dg, a));
  return sph_team_status(dg->team);
}

void sph_thinness_free(sph_thinness *thinness) {
  sph_free(thinness->values);
  sph_buffer_free(&thinness->messages);
}
