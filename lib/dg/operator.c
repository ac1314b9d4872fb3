/* Keeps the operator's tables in step with the background, and hands work to the kernels. */
#include "dg/operator.h"

#include "base/numeric.h"
#include "base/threads.h"
#include "dg/kernels/kernels.h"
#include "dg/reach.h"

static const sph_selection no_modes = {0};

static void drop_ghosts(sph_operator *op) {
  for (int face = 0; face < 2 * SPH_AXES; face++) {
    sph_free(op->ghosts[face / 2][face % 2]);
    op->ghosts[face / 2][face % 2] = NULL;
  }
  for (int face = 0; face < 2 * SPH_P; face++) {
    sph_free(op->traces[face / 2][face % 2]);
    op->traces[face / 2][face % 2] = NULL;
  }
}

static sapphire_status replace_plan(sph_operator *op, const sph_selection *selection,
                                    uint32_t active) {
  __attribute__((cleanup(sph_plan_free))) sph_plan plan = {0};
  SPH_TRY(sph_plan_create(op->dg, selection, active, &plan));
  SPH_TRY(sph_team_meet(op->dg->team));
  const sph_plan former = op->plan;
  op->plan = plan;
  plan = former;
  drop_ghosts(op);
  op->followed = (sph_versions){-1, -1, -1};
  op->background.versions.matrix++;
  return SAPPHIRE_OK;
}

static sapphire_status follow_modes(sph_operator *op, const sph_selection *given, bool may_grow) {
  const sph_selection *const held = &op->plan.selection;
  uint32_t active = op->plan.active | sph_active_matrices(&op->background, op->dg);
  const bool fits = held->count > 0 && active == op->plan.active &&
                    (given ? sph_selection_includes(held, given) : held->count == op->dg->modes) &&
                    sph_forcing_is_within(&op->background, held);
  if (!sph_team_any(op->dg->team, !fits))
    return sph_team_status(op->dg->team);
  active = sph_active_on_any_rank(op->dg->team, active);
  __attribute__((cleanup(sph_selection_free))) sph_selection reached = {0};
  SPH_TRY(given ? sph_reachable_modes(&op->background, op->dg, active,
                                      (const sph_selection *[]){held, given}, &reached)
                : sph_selection_create(op->dg->lmax, NULL, &reached));
  if (reached.count > held->count && !may_grow)
    return SPH_OUTGROWN;
  return replace_plan(op, &reached, active);
}

static sapphire_status follow_ghosts(sph_operator *op) {
  const sph_grid *const grid = &op->dg->grid;
  const sph_points nodes = sph_grid_points(grid, &op->background.kinematics.fixed_momentum);
  for (int face = 0; face < 2 * SPH_AXES; face++) {
    const int axis = face / 2;
    const int side = face % 2;
    const sapphire_boundary kind = grid->axes[axis].boundary[side];
    if (kind != SAPPHIRE_BOUNDARY_INFLOW && kind != SPH_BOUNDARY_SHARED)
      continue;
    if (!op->ghosts[axis][side])
      SPH_TRY(SPH_ALLOCATE(op->ghosts[axis][side], sph_ghost_size(op, axis)));
    const sph_points points = sph_points_on_boundary(grid, nodes, axis, side);
    if (kind == SAPPHIRE_BOUNDARY_INFLOW)
      sph_samples_interleave(&op->background.inflow[axis][side], &points, &op->plan.selection,
                             op->dg->scaling, op->ghosts[axis][side]);
    else if (axis < SPH_P && !op->traces[axis][side])
      SPH_TRY(SPH_ALLOCATE(op->traces[axis][side], sph_ghost_size(op, axis)));
  }
  return SAPPHIRE_OK;
}

static sapphire_status follow_tables(sph_operator *op) {
  const sph_versions *const versions = &op->background.versions;
  if (op->followed.matrix != versions->matrix)
    sph_plan_follow_scattering(&op->plan, op->dg->model);
  if (op->followed.drive != versions->drive)
    SPH_TRY(sph_momentum_flux_update(&op->momentum_flux, op->dg, &op->background, &op->plan));
  if (op->followed.inflow != versions->inflow)
    SPH_TRY(follow_ghosts(op));
  op->followed = *versions;
  op->threads = sph_threads_for(op->dg->threads, 2 * sph_operator_extent(op).size);
  op->scratch_size = sph_kernel_scratch(&op->plan, op->dg->basis.count) * op->dg->grid.lanes;
  return sph_buffer_reserve(&op->scratch, op->threads * op->scratch_size, sizeof(double));
}

sapphire_status sph_operator_fit(sph_operator *op, double t, const sph_selection *given) {
  /* The background may still hold the later time at which more modes were found to be needed. */
  const sph_selection *const wanted = op->dg->keep_idle_modes ? NULL : given;
  if (op->plan.selection.count > 0)
    SPH_TRY(follow_modes(op, wanted, true));
  sph_background_expire(&op->background, op->dg);
  SPH_TRY(sph_background_update(&op->background, op->dg, t));
  return follow_modes(op, wanted, true);
}

sapphire_status sph_operator_update(sph_operator *op, double t) {
  SPH_TRY(sph_background_update(&op->background, op->dg, t));
  SPH_TRY(follow_modes(op, &no_modes, false));
  return follow_tables(op);
}

void sph_operator_free(sph_operator *op) {
  sph_background_free(&op->background);
  sph_plan_free(&op->plan);
  sph_momentum_flux_free(&op->momentum_flux);
  drop_ghosts(op);
  sph_buffer_free(&op->scratch);
}

static void apply_to(const sph_operator *op, const sph_request *request, sph_region region) {
  sph_kernel_job job = {.op = op, .request = *request, .region = region};
  sph_share(op->threads, op->dg->grid.batches, SPH_FOR_ISA(op->dg->isa, sph_kernels)->apply, &job);
}

sapphire_status sph_operator_apply(const sph_operator *op, const sph_request *request) {
  sph_team *const team = op->dg->team;
  const bool plainly = op->dg->kernel == SAPPHIRE_KERNEL_REFERENCE;
  const bool exchanges = team && (request->terms & SPH_TRANSPORT) && op->background.advects;
  if (exchanges) {
    SPH_TRY(sph_halo_begin(op, request->in));
    if (!plainly)
      apply_to(op, request, SPH_INTERIOR);
    sph_team_wait(team);
  }
  if (plainly)
    return sph_reference_apply(op, request);
  apply_to(op, request, exchanges ? SPH_RIM : SPH_EVERYWHERE);
  return SAPPHIRE_OK;
}

void sph_operator_add_momentum(const sph_operator *op, const double *in, int64_t slab,
                               double *out) {
  const sph_grid *const grid = &op->dg->grid;
  sph_kernel_job job = {.op = op, .request = {SPH_TRANSPORT, 0, in, out}, .slab = slab};
  const int threads =
      sph_threads_for(op->threads, sph_operator_extent(op).size / grid->axes[SPH_P].cells);
  sph_share(threads, grid->slab_batches, SPH_FOR_ISA(op->dg->isa, sph_kernels)->add_momentum, &job);
}

void sph_operator_relax(const sph_operator *op, double gamma, const double *b, double *x) {
  sph_kernel_job job = {.op = op, .request = {SPH_STIFF, 1 / gamma, b, x}};
  sph_share(op->threads, op->dg->grid.batches, SPH_FOR_ISA(op->dg->isa, sph_kernels)->relax, &job);
}
