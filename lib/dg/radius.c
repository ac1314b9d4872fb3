/* A bound on the operator's spectral radius: the largest sum, over a cell, of what each term can
 * reach alone with its coefficients frozen at their worst. */
#include "base/numeric.h"
#include "base/threads.h"
#include "dg/operator.h"

/* The spectral radius of periodic advection at unit speed on unit cells. The upwind values are its
 * largest eigenvalues, rounded up; the other is the trace inequality's, which a pure penalty on
 * jumps attains. */
static double advection_radius(sapphire_flux flux, int nodes) {
  static const double upwind[SPH_MOST_NODES] = {2, 6, 11.85, 19.16, 27.85, 37.83, 49.06, 61.49};
  return flux == SAPPHIRE_FLUX_UPWIND ? upwind[nodes - 1] : nodes * (nodes + 1.0);
}

/* The worst values over a spatial batch. */
typedef struct extremes {
  double flow;      /* the sum over the axes of |U_a| / width */
  double crossings; /* the sum of 1 / width */
  double magnetic;
  double acceleration, gradient, stress;
} extremes;

typedef struct job {
  const sph_operator *op;
  unsigned terms;
  double weight; /* the largest of scattering */
  double radius;
} job;

static double largest(const double *values, int count, int64_t stride) {
  double peak = 0;
  for (int i = 0; i < count; i++)
    peak = sph_max(peak, fabs(values[i * stride]));
  return peak;
}

static void bound_advection(const sph_operator *op, int64_t batch, extremes *worst) {
  const sph_background *const b = &op->background;
  const sph_grid *const grid = &op->dg->grid;
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, batch, cell);
  for (int lane = 0; lane < grid->lanes; lane++) {
    double flow = 0;
    double crossings = 0;
    for (int a = 0; a < grid->dimensions; a++) {
      const double inverse_width = grid->axes[a].inverse_width[cell[a] + (a == SPH_X ? lane : 0)];
      const double *const nodes = sph_background_values(b, &b->velocity, a, batch) + lane;
      const double *const faces = sph_background_values(b, &b->face_velocity[a], a, batch) + lane;
      crossings += inverse_width;
      flow += inverse_width *
              sph_max(largest(nodes, grid->level_nodes, grid->lanes),
                      largest(faces, 2 * grid->level_nodes / grid->axes[a].nodes, grid->lanes));
    }
    worst->flow = sph_max(worst->flow, flow);
    worst->crossings = sph_max(worst->crossings, crossings);
  }
}

static void bound_drive(const sph_operator *op, int64_t batch, extremes *worst) {
  const sph_grid *const grid = &op->dg->grid;
  const int64_t lanes = grid->lanes;
  for (int i = 0; i < grid->level_nodes * grid->lanes; i++) {
    const double *const drive =
        sph_drive_at(&op->background.drive, grid, batch, i / grid->lanes) + i % grid->lanes;
    double square = 0;
    for (int term = SPH_GRADIENT; term < SPH_DRIVE_TERMS; term++)
      square += drive[term * lanes] * drive[term * lanes];
    worst->gradient = sph_max(worst->gradient, square);
    worst->acceleration = sph_max(worst->acceleration, drive[SPH_PUSH * lanes]);
    worst->stress = sph_max(worst->stress, largest(drive + SPH_LEAST * lanes, 2, lanes));
  }
  worst->gradient = sqrt(worst->gradient);
}

static double longest_vector(const sph_operator *op, const sph_samples *samples, int64_t batch) {
  const sph_background *const b = &op->background;
  const double *field[3];
  for (int a = 0; a < 3; a++)
    field[a] = sph_background_values(b, samples, a, batch);
  double square = 0;
  for (int i = 0; i < op->dg->grid.level_nodes * op->dg->grid.lanes; i++)
    square = sph_max(square, field[0][i] * field[0][i] + field[1][i] * field[1][i] +
                                 field[2][i] * field[2][i]);
  return sqrt(square);
}

static double transport_radius(const sph_operator *op, const extremes *worst, int64_t slab) {
  const sapphire_dg *const dg = op->dg;
  const sph_grid_axis *const axis = &dg->grid.axes[SPH_P];
  const sph_particle *const slowest = &op->background.kinematics.nodes[slab * axis->nodes];
  const double speed = slowest[axis->nodes - 1].speed * dg->greatest_cosine;
  const double in_space =
      advection_radius(dg->space_flux, dg->basis.count) * (worst->flow + speed * worst->crossings);
  if (!axis->present)
    return in_space;
  const sph_particle *const faces = &op->background.kinematics.faces[slab];
  const double along_momentum = faces[1].stretch * worst->stress +
                                sph_max(faces[0].inertia, faces[1].inertia) * worst->acceleration;
  const double turning = worst->acceleration / slowest->speed + worst->gradient;
  return in_space + (dg->lmax + 1 + fabs(dg->scaling)) * turning +
         advection_radius(op->background.momentum_flux, dg->basis.count) *
             axis->inverse_width[slab] * along_momentum;
}

/* `levels` is the number that the samples have if they depend on momentum. */
static double strongest_rate(const sph_operator *op, const sph_samples *samples, int levels,
                             int64_t batch, int64_t slab) {
  const double *const rates = sph_samples_level(samples, 0, batch, slab, 0);
  const sph_grid *const grid = &op->dg->grid;
  return rates ? largest(rates,
                         (samples->level_stride ? levels : 1) * grid->level_nodes * grid->lanes, 1)
               : 0;
}

static double losses_radius(const sph_operator *op, const extremes *worst, int64_t batch,
                            int64_t slab) {
  const sph_background *const b = &op->background;
  const sapphire_dg *const dg = op->dg;
  const int nodes = dg->basis.count;
  const sph_particle *const faces = &b->kinematics.faces[slab];
  const double per_speed =
      advection_radius(SAPPHIRE_FLUX_UPWIND, nodes) * dg->grid.axes[SPH_P].inverse_width[slab];
  const double gain = sph_max(strongest_rate(op, &b->gain, nodes, batch, slab),
                              strongest_rate(op, &b->face_gain, 2, batch, slab));
  const sph_radiation *const r = &faces[1].radiation;
  const double radiation = r->cooling * (per_speed * faces[1].stretch + fabs(dg->scaling)) +
                           r->total + (dg->lmax + 1) * faces[0].radiation.turning;
  return per_speed * faces[0].per_momentum * gain +
         (b->losses.radiates ? worst->magnetic * worst->magnetic * radiation : 0);
}

static double batch_radius(const job *j, int64_t batch) {
  const sph_operator *const op = j->op;
  const sph_background *const b = &op->background;
  const sph_grid_axis *const axis = &op->dg->grid.axes[SPH_P];
  extremes worst = {.magnetic = longest_vector(op, &b->magnetic, batch)};
  const double correction =
      b->corrects_time ? op->dg->greatest_cosine * longest_vector(op, &b->velocity, batch) : 0;
  if (b->advects)
    bound_advection(op, batch, &worst);
  if (sph_drive_acts(&b->drive, batch))
    bound_drive(op, batch, &worst);
  double radius = 0;
  double damping = 0;
  for (int64_t slab = 0; slab < axis->cells; slab++) {
    const sph_particle *const particles = sph_particle_at(op, slab, 0);
    double sum = j->terms & SPH_TRANSPORT ? transport_radius(op, &worst, slab) : 0;
    if ((j->terms & SPH_TRANSPORT) && sph_losses_act(&b->losses))
      sum += losses_radius(op, &worst, batch, slab);
    if (j->terms & SPH_STIFF) {
      if (slab == 0 || b->scattering.slab_stride || b->escape.slab_stride)
        damping = j->weight * strongest_rate(op, &b->scattering, axis->nodes, batch, slab) +
                  strongest_rate(op, &b->escape, axis->nodes, batch, slab) + op->dg->filter_rate;
      sum += op->dg->lmax * fabs(particles->gyration) * worst.magnetic + damping;
    }
    radius = sph_max(radius, sum / (1 - correction * particles[axis->nodes - 1].speed));
  }
  return radius;
}

static void bound_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  job *const j = context;
  double radius = 0;
  for (int64_t batch = begin; batch < end; batch++)
    radius = sph_max(radius, batch_radius(j, batch));
#pragma omp critical(sapphire_radius)
  j->radius = sph_max(j->radius, radius);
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
  return op->radius[part];
}
