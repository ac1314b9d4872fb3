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

static double strongest_field(const sph_operator *op, int64_t batch) {
  const sph_background *const b = &op->background;
  const double *field[3];
  for (int a = 0; a < 3; a++)
    field[a] = sph_background_values(b, &b->magnetic, a, batch);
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

static double strongest_scattering(const sph_operator *op, int64_t batch, int64_t slab) {
  const sph_samples *const scattering = &op->background.scattering;
  const double *const rates = sph_samples_level(scattering, 0, batch, slab, 0);
  const sph_grid *const grid = &op->dg->grid;
  const int nodes = scattering->level_stride ? grid->nodes : grid->level_nodes;
  return rates ? largest(rates, nodes * grid->lanes, 1) : 0;
}

static double batch_radius(const job *j, int64_t batch) {
  const sph_operator *const op = j->op;
  const sph_grid_axis *const axis = &op->dg->grid.axes[SPH_P];
  const int lmax = op->dg->lmax;
  extremes worst = {.magnetic = strongest_field(op, batch)};
  if (op->background.advects)
    bound_advection(op, batch, &worst);
  if (sph_drive_acts(&op->background.drive, batch))
    bound_drive(op, batch, &worst);
  double radius = 0;
  double scattering = 0;
  for (int64_t slab = 0; slab < axis->cells; slab++) {
    double sum = j->terms & SPH_TRANSPORT ? transport_radius(op, &worst, slab) : 0;
    if (j->terms & SPH_STIFF) {
      if (slab == 0 || op->background.scattering.slab_stride)
        scattering = strongest_scattering(op, batch, slab);
      const double gyration = op->background.kinematics.nodes[slab * axis->nodes].gyration;
      sum += lmax * (fabs(gyration) * worst.magnetic + scattering * (lmax + 1) / 2);
    }
    radius = sph_max(radius, sum);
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
    job j = {op, sph_part_terms(part), 0};
    sph_share(sph_threads_for(op->dg->threads, sph_grid_plane_size(grid)), grid->slab_batches,
              bound_batches, &j);
    op->radius[part] = j.radius;
    op->radius_version[part] = op->background.versions.matrix;
  }
  return op->radius[part];
}
