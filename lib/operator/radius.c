#include "operator/radius.h"

#include "base/threads.h"

typedef struct job {
  const sph_operator *op;
  unsigned parts;
  double radius;
} job;

static void bound_batches(void *context, int64_t begin, int64_t end, int thread) {
  job *const j = context;
  const sph_operator *const op = j->op;
  const int64_t slabs = op->dg->grid.axes[SPH_P].cells;
  sph_by_lane *const rates = (sph_by_lane *)op->rates.data + 2 * slabs * thread;
  sph_by_lane *const inertia = rates + slabs;
  sph_by_lane radius = {0};
  for (int64_t batch = begin; batch < end; batch++) {
    memset(rates, 0, 2 * (size_t)slabs * sizeof *rates);
    for (const sph_product *p = op->products; p < op->products + op->count; p++)
      if (p->form->bound && (p->part & (j->parts | SPH_INERTIA)))
        p->form->bound(p, &op->system, batch, p->part == SPH_INERTIA ? inertia : rates);
    for (int64_t slab = 0; slab < slabs; slab++)
      for (int lane = 0; lane < SPH_MOST_LANES; lane++)
        radius[lane] = sph_max(radius[lane], rates[slab][lane] / (1 - inertia[slab][lane]));
  }
#pragma omp critical(sapphire_radius)
  for (int lane = 0; lane < op->dg->grid.lanes; lane++)
    j->radius = sph_max(j->radius, radius[lane]);
}

sapphire_status sph_operator_radius(sph_operator *op, sapphire_part part, double *radius) {
  const sph_grid *const grid = &op->dg->grid;
  if (op->radius_version[part] != op->matrix_version) {
    const int threads = sph_threads_for(op->dg->threads, sph_grid_plane_size(grid));
    SPH_TRY(
        sph_buffer_reserve(&op->rates, 2 * grid->axes[SPH_P].cells * threads, sizeof(sph_by_lane)));
    job j = {op, sph_parts_of(part), 0};
    sph_share(threads, grid->slab_batches, bound_batches, &j);
    op->radius[part] = j.radius;
    op->radius_version[part] = op->matrix_version;
  }
  *radius = sph_team_max(op->dg->team, op->radius[part]);
  return sph_team_status(op->dg->team);
}
