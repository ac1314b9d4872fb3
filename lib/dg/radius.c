/* A bound on the operator's spectral radius: the largest sum, over a cell, of what each term can
 * reach alone with its coefficients frozen at their worst. Each cell is bounded by itself, so the
 * result does not depend on how cells fall into batches and onto ranks. */
#include "base/threads.h"
#include "dg/operator.h"

/* The spectral radius of periodic advection at unit speed on unit cells. The upwind values are its
 * largest eigenvalues, rounded up; the other is the trace inequality's, which a pure penalty on
 * jumps attains. */
static double advection_radius(sapphire_flux flux, int nodes) {
  static const double upwind[SPH_MOST_NODES] = {2, 6, 11.85, 19.16, 27.85, 37.83, 49.06, 61.49};
  return flux == SAPPHIRE_FLUX_UPWIND ? upwind[nodes - 1] : nodes * (nodes + 1.0);
}

/* The bound is a sum of these, each at its worst in the cell, times factors of the slab. */
enum {
  FLOW,      /* the sum over the axes of |U_a| / width */
  CROSSINGS, /* the sum of 1 / width */
  ACCELERATION,
  GRADIENT,
  STRESS,
  MAGNETIC,
  MAGNETIC_SQUARE,
  SCATTERING,
  ESCAPE,
  GAIN,
  CAUSES
};

typedef double by_lane[SPH_MOST_LANES];

typedef struct job {
  const sph_operator *op;
  unsigned terms;
  double weight; /* the largest of scattering */
  double radius;
} job;

/* Raises each lane's peak to the largest magnitude in `count` vectors. */
static void raise_peaks(const double *values, int count, int lanes, by_lane peaks) {
  for (int64_t i = 0; values && i < count; i++)
    for (int lane = 0; lane < lanes; lane++)
      peaks[lane] = sph_max(peaks[lane], fabs(values[i * lanes + lane]));
}

static void bound_advection(const sph_operator *op, int64_t batch, by_lane worst[CAUSES]) {
  const sph_background *const b = &op->background;
  const sph_grid *const grid = &op->dg->grid;
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, batch, cell);
  for (int a = 0; a < grid->dimensions; a++) {
    by_lane flow = {0};
    raise_peaks(sph_samples_level(&b->velocity, a, batch, 0, 0), grid->level_nodes, grid->lanes,
                flow);
    raise_peaks(sph_samples_level(&b->face_velocity[a], a, batch, 0, 0),
                2 * grid->level_nodes / grid->axes[a].nodes, grid->lanes, flow);
    for (int lane = 0; lane < grid->lanes; lane++) {
      const double inverse_width = grid->axes[a].inverse_width[cell[a] + (a == SPH_X ? lane : 0)];
      worst[CROSSINGS][lane] += inverse_width;
      worst[FLOW][lane] += inverse_width * flow[lane];
    }
  }
}

static void bound_drive(const sph_operator *op, int64_t batch, by_lane worst[CAUSES]) {
  const sph_grid *const grid = &op->dg->grid;
  const int lanes = grid->lanes;
  for (int node = 0; node < grid->level_nodes; node++) {
    const double *const drive = sph_drive_at(&op->background.drive, grid, batch, node);
    by_lane square = {0};
    for (int term = SPH_GRADIENT; term < SPH_DRIVE_TERMS; term++)
      for (int lane = 0; lane < lanes; lane++)
        square[lane] += drive[term * lanes + lane] * drive[term * lanes + lane];
    raise_peaks(square, 1, lanes, worst[GRADIENT]);
    raise_peaks(drive + SPH_PUSH * lanes, 1, lanes, worst[ACCELERATION]);
    raise_peaks(drive + SPH_LEAST * lanes, 2, lanes, worst[STRESS]);
  }
  for (int lane = 0; lane < lanes; lane++)
    worst[GRADIENT][lane] = sqrt(worst[GRADIENT][lane]);
}

static void bound_square(const sph_operator *op, const sph_samples *samples, int64_t batch,
                         by_lane square) {
  const int lanes = op->dg->grid.lanes;
  const double *field[3];
  for (int a = 0; a < 3; a++)
    field[a] = sph_background_values(&op->background, samples, a, batch);
  for (int node = 0; samples->width && node < op->dg->grid.level_nodes; node++)
    for (int lane = 0, i = node * lanes; lane < lanes; lane++, i++)
      square[lane] = sph_max(square[lane], field[0][i] * field[0][i] + field[1][i] * field[1][i] +
                                               field[2][i] * field[2][i]);
}

/* `levels` is the number that the samples have if they depend on momentum. */
static void raise_rate(const sph_operator *op, const sph_samples *samples, int levels,
                       sph_place place, by_lane peaks) {
  const sph_grid *const grid = &op->dg->grid;
  raise_peaks(sph_samples_level(samples, 0, place.space_batch, place.slab, 0),
              (samples->level_stride ? levels : 1) * grid->level_nodes, grid->lanes, peaks);
}

static void bound_rates(const sph_operator *op, sph_place place, by_lane worst[CAUSES]) {
  const sph_background *const b = &op->background;
  const sph_samples *const rates[] = {&b->scattering, &b->escape, &b->gain};
  for (int i = 0; i < 3; i++) {
    if (place.slab > 0 && !(rates[i]->width && rates[i]->slab_stride))
      continue;
    memset(worst[SCATTERING + i], 0, sizeof(by_lane));
    raise_rate(op, rates[i], op->dg->grid.axes[SPH_P].nodes, place, worst[SCATTERING + i]);
  }
  raise_rate(op, &b->face_gain, 2, place, worst[GAIN]);
}

static void weigh_transport(const sph_operator *op, int64_t slab, double factors[CAUSES]) {
  const sapphire_dg *const dg = op->dg;
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  const sph_particle *const slowest = sph_particle_at(op, slab, 0);
  factors[FLOW] = advection_radius(dg->space_flux, dg->basis.count);
  factors[CROSSINGS] = factors[FLOW] * slowest[axis->nodes - 1].speed * dg->greatest_cosine;
  if (!axis->present)
    return;
  const sph_particle *const faces = &op->background.kinematics.faces[slab];
  const double driven =
      advection_radius(op->background.momentum_flux, axis->nodes) * axis->inverse_width[slab];
  const double upwinded =
      advection_radius(SAPPHIRE_FLUX_UPWIND, axis->nodes) * axis->inverse_width[slab];
  factors[GRADIENT] = dg->lmax + 1 + fabs(dg->scaling);
  factors[ACCELERATION] =
      factors[GRADIENT] / slowest->speed + driven * sph_max(faces[0].inertia, faces[1].inertia);
  factors[STRESS] = driven * faces[1].stretch;
  factors[GAIN] = upwinded * faces[0].per_momentum;
  const sph_radiation *const r = &faces[1].radiation;
  if (op->background.losses.radiates)
    factors[MAGNETIC_SQUARE] = r->cooling * (upwinded * faces[1].stretch + fabs(dg->scaling)) +
                               r->total + (dg->lmax + 1) * faces[0].radiation.turning;
}

static void bound_slab(const job *j, int64_t slab, by_lane worst[CAUSES], const by_lane correction,
                       by_lane radius) {
  const sapphire_dg *const dg = j->op->dg;
  const sph_particle *const particles = sph_particle_at(j->op, slab, 0);
  double factors[CAUSES] = {0};
  if (j->terms & SPH_TRANSPORT)
    weigh_transport(j->op, slab, factors);
  if (j->terms & SPH_STIFF) {
    factors[MAGNETIC] = dg->lmax * fabs(particles->gyration);
    factors[SCATTERING] = j->weight;
    factors[ESCAPE] = 1;
  }
  by_lane sum = {0};
  for (int cause = 0; cause < CAUSES; cause++)
    for (int lane = 0; lane < SPH_MOST_LANES; lane++)
      sum[lane] += factors[cause] * worst[cause][lane];
  const double filter = factors[ESCAPE] * dg->filter_rate;
  const double fastest = particles[dg->grid.axes[SPH_P].nodes - 1].speed;
  for (int lane = 0; lane < SPH_MOST_LANES; lane++)
    radius[lane] = sph_max(radius[lane], (sum[lane] + filter) / (1 - correction[lane] * fastest));
}

static void bound_batch(const job *j, int64_t batch, by_lane radius) {
  const sph_operator *const op = j->op;
  const sph_background *const b = &op->background;
  by_lane worst[CAUSES] = {{0}};
  by_lane correction = {0};
  bound_square(op, &b->magnetic, batch, worst[MAGNETIC_SQUARE]);
  if (b->corrects_time)
    bound_square(op, &b->velocity, batch, correction);
  for (int lane = 0; lane < SPH_MOST_LANES; lane++) {
    worst[MAGNETIC][lane] = sqrt(worst[MAGNETIC_SQUARE][lane]);
    correction[lane] = op->dg->greatest_cosine * sqrt(correction[lane]);
  }
  if (b->advects)
    bound_advection(op, batch, worst);
  if (sph_drive_acts(&b->drive, batch))
    bound_drive(op, batch, worst);
  for (int64_t slab = 0; slab < op->dg->grid.axes[SPH_P].cells; slab++) {
    bound_rates(op, (sph_place){batch, slab, 0}, worst);
    bound_slab(j, slab, worst, correction, radius);
  }
}

static void bound_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  job *const j = context;
  by_lane radius = {0};
  for (int64_t batch = begin; batch < end; batch++)
    bound_batch(j, batch, radius);
#pragma omp critical(sapphire_radius)
  for (int lane = 0; lane < j->op->dg->grid.lanes; lane++)
    j->radius = sph_max(j->radius, radius[lane]);
}

double sph_operator_radius(sph_operator *op, sapphire_part part) {
  if (op->radius_version[part] != op->background.versions.matrix) {
    const sph_grid *const grid = &op->dg->grid;
    job j = {op, sph_part_terms(part), 0, 0};
    for (int l = 0; l <= op->dg->lmax; l++)
      j.weight = sph_max(j.weight, sph_scattering_weight(op->dg->model, l));
    sph_share(sph_threads_for(op->dg->threads, sph_grid_plane_size(grid)), grid->slab_batches,
              bound_batches, &j);
    op->radius[part] = j.radius;
    op->radius_version[part] = op->background.versions.matrix;
  }
  return sph_team_max(op->dg->team, op->radius[part]);
}
