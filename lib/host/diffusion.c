#include "host/diffusion.h"

enum { FACE_ARRAYS = 6, MOST_ITERATIONS = 4000 };

typedef struct job {
  sph_diffusion *diffusion;
  const sph_diffusion_system *system;
  int inner_threads;
  int64_t iterations;
  bool stalled;
} job;

/* One level's solve. */
typedef struct level_solve {
  sph_level_system s;
  sph_lattice_face faces[3][2];
  double dots[SPH_CHUNKS * SPH_DOTS];
  const sph_level_passes *passes;
  int threads;
} level_solve;

static int64_t worker_size(const sph_grid *grid) {
  const int d = grid->dimensions;
  int64_t size = sph_lattice_of(grid).size * (6 + d * (d + 2));
  for (int a = 0; a < d; a++)
    size += 2 * FACE_ARRAYS * sph_lattice_face_size(grid, a);
  return sph_ceil_div(size, 16) * 16;
}

/* Ranks must take the levels in step, and only the caller's thread may talk to them. */
static int count_workers(const sph_operator *op) {
  const sph_grid_axis *const axis = &op->dg->grid.axes[SPH_P];
  return op->dg->team || axis->cells * axis->nodes < 2 * op->threads ? 1 : op->threads;
}

double sph_diffusion_vectors(const sph_operator *op) {
  return (double)(count_workers(op) * worker_size(&op->dg->grid)) /
         (double)sph_operator_extent(op).size;
}

static double *take(double **room, int64_t size) {
  *room += size;
  return *room - size;
}

static void lay_out(level_solve *l, double *room) {
  sph_level_system *const s = &l->s;
  const sph_grid *const grid = s->lattice.grid;
  double **const vectors[] = {&s->f, &s->r, &s->d, &s->ar, &s->ad, &s->diagonal};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = take(&room, s->lattice.size);
  for (int a = 0; a < grid->dimensions; a++) {
    s->flux[a] = take(&room, s->lattice.size);
    s->penalty[a] = take(&room, s->lattice.size);
    for (int b = 0; b < grid->dimensions; b++)
      s->tensor[a * grid->dimensions + b] = take(&room, s->lattice.size);
  }
  for (int i = 0; i < 2 * grid->dimensions; i++) {
    sph_lattice_face *const f = &l->faces[i / 2][i % 2];
    double **const arrays[FACE_ARRAYS] = {&f->trace,   &f->received,  &f->density,
                                          &f->marshak, &f->inflow[0], &f->inflow[1]};
    for (int k = 0; k < FACE_ARRAYS; k++)
      *arrays[k] = take(&room, sph_lattice_face_size(grid, i / 2));
  }
}

/* A^a takes the density to the dipole's component a, and Omega^a turns the other two. */
static void find_dipole_modes(const sph_plan *plan, sph_level_system *s) {
  for (int a = 0; a < 3; a++) {
    const sph_sparse *const cosine = &plan->angular.matrices[SPH_DIRECTION + a];
    s->slots[a] = cosine->start[1] > 0 ? (int)cosine->entries[0].column : -1;
    s->signs[a] = cosine->start[1] > 0 ? copysign(1, cosine->entries[0].value) : 0;
  }
  for (int a = 0; a < 3; a++) {
    const sph_sparse *const turn = &plan->angular.matrices[SPH_ROTATION + a];
    const int row = s->slots[(a + 1) % 3];
    s->axial[a] =
        row >= 0 && turn->start[row + 1] > turn->start[row]
            ? s->signs[(a + 1) % 3] * s->signs[(a + 2) % 3] * turn->entries[turn->start[row]].value
            : 0;
  }
}

/* The `diffusion` of sph_face, for a row of cells; NULL stands for 1. */
static const double *row_diffusion(const sph_level_system *s, const int64_t cell[3], int axis) {
  const sph_thinness *const thinness = s->op->system.thinness;
  const int64_t index[SPH_AXES] = {cell[0], cell[1], cell[2], s->slab};
  return thinness ? sph_thinness_at(thinness, s->lattice.grid, index, s->level, axis) +
                        SPH_DIFFUSION * thinness->size
                  : NULL;
}

/* The outer faces have none, since their ghosts hold all of their rule. Thin cells keep the largest
 * penalty of thick ones, because more would only carry particles across a strong field. */
static void fill_penalty(const sph_level_system *s, int axis) {
  const sph_grid *const grid = s->lattice.grid;
  const int64_t last = grid->axes[axis].cells;
  const bool outer[2] = {sph_is_outer_face(grid, axis, SPH_LOWER, 0),
                         sph_is_outer_face(grid, axis, SPH_UPPER, last - 1)};
  const int64_t below = s->op->system.thinness ? s->op->system.thinness->strides[axis] : 0;
  int64_t cell[3] = {0};
  for (cell[2] = 0; cell[2] < grid->axes[2].cells + (axis == 2); cell[2]++)
    for (cell[1] = 0; cell[1] < grid->axes[1].cells + (axis == 1); cell[1]++) {
      const double *const own = row_diffusion(s, cell, axis);
      double *const penalty = s->penalty[axis] + sph_lattice_at(&s->lattice, cell);
      for (int64_t x = 0; x < grid->axes[SPH_X].cells + (axis == SPH_X); x++) {
        const int64_t face = axis == SPH_X ? x : cell[axis];
        const bool ends = (face == 0 && outer[0]) || (face == last && outer[1]);
        const double diffusion = own ? sph_max(own[x], own[x - below]) : 1;
        penalty[x] = ends ? 0 : s->speed / 2 * sph_min(diffusion, SPH_FULLY_THICK);
      }
    }
}

static void fill_given_face(level_solve *l, int axis, int side) {
  const sph_level_system *const s = &l->s;
  const sph_grid *const grid = s->lattice.grid;
  const sph_halo *const halo = &s->op->system.halo;
  sph_lattice_face *const face = &l->faces[axis][side];
  for (int64_t i = 0; i < sph_lattice_face_size(grid, axis); i++) {
    int64_t cell[SPH_AXES] = {[SPH_P] = s->slab};
    const int line =
        s->level * sph_level_lines(grid) + sph_lattice_face_line(grid, axis, side, i, cell);
    const double *const diffusion = row_diffusion(s, cell, axis);
    face->marshak[i] = diffusion ? *diffusion : 1;
    if (!halo->ghosts[axis][side])
      continue;
    const sph_place place = sph_grid_place(grid, cell);
    face->inflow[SPH_GHOST_DENSITY][i] = sph_ghost_at(halo, axis, side, place, line, 0);
    face->inflow[SPH_GHOST_FLUX][i] =
        s->speed * s->signs[axis] * sph_ghost_at(halo, axis, side, place, line, s->slots[axis]);
  }
}

static void set_up(level_solve *l, const job *j, int64_t node, int worker) {
  const sph_diffusion_system *const system = j->system;
  const sapphire_dg *const dg = system->op->dg;
  const sph_grid *const grid = &dg->grid;
  const int levels = grid->axes[SPH_P].nodes;
  l->s = (sph_level_system){.op = system->op,
                            .lattice = sph_lattice_of(grid),
                            .slab = node / levels,
                            .level = (int)(node % levels),
                            .shift = 1 / system->gamma,
                            .inertia = system->inertia,
                            .speed = sph_speed(dg->model, sph_dg_momentum(dg, node)) / sqrt(3),
                            .b = system->b,
                            .y = system->y,
                            .dots = l->dots};
  l->s.scale = system->gamma / (system->sizes[l->s.slab] > 1e-290 ? system->sizes[l->s.slab] : 1);
  l->s.chunks = (int)sph_imin(SPH_CHUNKS, 1 + grid->slab_batches / 256);
  l->passes = SPH_FOR_ISA(dg->isa, sph_diffusion_passes);
  l->threads = j->inner_threads;
  double *widths = j->diffusion->widths.data;
  lay_out(l, (double *)j->diffusion->room.data + worker * worker_size(grid));
  find_dipole_modes(&system->op->system.plan, &l->s);
  for (int a = 0; a < grid->dimensions; a++) {
    l->s.widths[a] = take(&widths, grid->axes[a].cells + grid->lanes);
    fill_penalty(&l->s, a);
    for (int side = 0; side < 2; side++)
      if (sph_is_given(grid->axes[a].boundary[side]))
        fill_given_face(l, a, side);
  }
}

static void run(level_solve *l, sph_range_fn pass) {
  sph_share(l->threads, l->s.chunks, pass, &l->s);
}

static void fill_ghosts(level_solve *l, sph_ghosted what, double *density, bool forced) {
  const sph_ghost_job ghosts = {&l->s.lattice, l->s.op->dg, l->faces, l->s.speed, forced};
  if (sph_team_status(ghosts.dg->team) == SAPPHIRE_OK)
    sph_fill_ghosts(&ghosts, what,
                    what == SPH_GHOST_FLUX ? l->s.flux : (double *[]){density, density, density});
}

static void sum_dots(level_solve *l, double dots[SPH_DOTS]) {
  for (int i = 0; i < SPH_DOTS; i++) {
    dots[i] = 0;
    for (int chunk = 0; chunk < l->s.chunks; chunk++)
      dots[i] += l->dots[chunk * SPH_DOTS + i];
  }
  sph_team_sum_each(l->s.op->dg->team, SPH_DOTS, dots);
}

static void find_dipole(level_solve *l) {
  fill_ghosts(l, SPH_GHOST_DENSITY, l->s.f, true);
  run(l, l->passes->find_dipole);
}

/* Each step minimises the residual along a direction whose image is orthogonal to the last one's.
 * That is the method of conjugate residuals, in a form that drifts, which are not symmetric, can
 * slow but not derail. Returns the iterations, or -1. */
static int64_t iterate(level_solve *l, double goal) {
  sph_level_system *const s = &l->s;
  double image = 0; /* of the direction, squared */
  for (int64_t iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
    double dots[SPH_DOTS];
    fill_ghosts(l, SPH_GHOST_DENSITY, s->r, false);
    run(l, l->passes->find_flux);
    fill_ghosts(l, SPH_GHOST_FLUX, NULL, false);
    run(l, l->passes->apply);
    sum_dots(l, dots);
    s->beta = image > 0 ? -dots[SPH_AR_AD] / image : 0;
    image = dots[SPH_AR_AR] + s->beta * dots[SPH_AR_AD];
    if (!(image > 0))
      return -1;
    s->alpha = dots[SPH_R_AR] / image;
    run(l, l->passes->update);
    if (dots[SPH_R_R] - s->alpha * dots[SPH_R_AR] <= sph_max(goal, 1e-12 * dots[SPH_R_R]))
      return iteration;
  }
  return -1;
}

/* The residual must be small against the density, and against what the step does to it as well, or
 * slow diffusion would be left out step after step. */
static int64_t solve_level(level_solve *l, double tolerance) {
  double dots[SPH_DOTS];
  run(l, l->passes->load);
  find_dipole(l);
  fill_ghosts(l, SPH_GHOST_FLUX, NULL, true);
  run(l, l->passes->find_residual);
  sum_dots(l, dots);
  const double goal = sph_max(sph_min(tolerance * tolerance * dots[1], 1e-5 * dots[0]),
                              sph_max(1e-26 * dots[1], 1e-16 * dots[0]));
  if (dots[0] <= goal)
    return 0;
  const int64_t iterations = iterate(l, goal);
  find_dipole(l);
  return iterations;
}

/* The highest momenta diffuse fastest and take longest, so they go first. */
static void solve_levels(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  const sph_grid_axis *const axis = &j->system->op->dg->grid.axes[SPH_P];
  for (int64_t i = begin; i < end; i++) {
    level_solve l;
    set_up(&l, j, axis->cells * axis->nodes - 1 - i, thread);
    const int64_t iterations = solve_level(&l, j->system->tolerance);
#pragma omp critical(sapphire_diffusion)
    {
      j->stalled |= iterations < 0;
      j->iterations = sph_imax(j->iterations, iterations);
    }
  }
}

static sapphire_status measure_cells(sph_diffusion *diffusion, const sapphire_dg *dg) {
  const sph_grid *const grid = &dg->grid;
  int64_t size = 0;
  for (int a = 0; a < grid->dimensions; a++)
    size += grid->axes[a].cells + grid->lanes;
  SPH_TRY(sph_buffer_reserve(&diffusion->widths, size, sizeof(double)));
  double *room = diffusion->widths.data;
  for (int a = 0; a < grid->dimensions; a++) {
    const sph_axis *const whole = &dg->mesh->axes[a];
    double *const widths = take(&room, grid->axes[a].cells + grid->lanes);
    for (int64_t i = 0; i < grid->axes[a].cells; i++)
      widths[i] =
          1 / (grid->axes[a].inverse_width[i] * (whole->edges[whole->cells] - whole->edges[0]));
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_diffusion_solve(sph_diffusion *diffusion, const sph_diffusion_system *system,
                                    int64_t *iterations) {
  const sph_operator *const op = system->op;
  const sph_grid *const grid = &op->dg->grid;
  const int workers = count_workers(op);
  SPH_ASSERT(op->dg->lmax == 1 && grid->dimensions > 0);
  SPH_TRY(sph_buffer_reserve(&diffusion->room, workers * worker_size(grid), sizeof(double)));
  SPH_TRY(measure_cells(diffusion, op->dg));
  SPH_TRY(sph_team_meet(op->dg->team));
  job j = {diffusion, system, 1, 0, false};
  if (workers == 1)
    j.inner_threads = sph_threads_for(op->threads, 2 * sph_lattice_of(grid).size);
  sph_share_uneven(workers, grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes, 1, solve_levels, &j);
  *iterations = j.stalled ? -1 : j.iterations;
  return sph_team_status(op->dg->team);
}

void sph_diffusion_free(sph_diffusion *diffusion) {
  sph_buffer_free(&diffusion->room);
  sph_buffer_free(&diffusion->widths);
}
