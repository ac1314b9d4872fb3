#include "operator/apply.h"

#include "operator/blocks.h"
#include "operator/kernels/walk.h"

static void apply_to_slabs(sph_kernel_job *job) {
  const sapphire_dg *const dg = job->op->dg;
  const sph_isa widest = dg->kernel == SAPPHIRE_KERNEL_AUTO ? dg->best_isa : dg->isa;
  sph_share(job->op->threads, sph_ceil_div(dg->grid.batches, sph_isa_lanes(widest)),
            SPH_FOR_ISA(widest, sph_kernels)->begin_slabs, job);
  sph_share(job->op->threads, dg->grid.batches, SPH_FOR_ISA(dg->isa, sph_kernels)->finish_slabs,
            job);
}

static void apply_to(const sph_operator *op, const sph_request *request, sph_region region) {
  sph_kernel_job job = {.op = op, .request = *request, .region = region};
  if (op->dg->grid.dimensions == 0 && !(request->parts & SPH_ONTO_OUT))
    apply_to_slabs(&job);
  else
    sph_share(op->threads, op->dg->grid.batches, SPH_FOR_ISA(op->dg->isa, sph_kernels)->apply,
              &job);
}

/* The blocks hold all that is linear in this rank's values. The kernels add the rest. */
static sapphire_status apply_plainly(const sph_operator *op, const sph_request *request) {
  SPH_SCOPED double *zeros = NULL;
  SPH_TRY(SPH_ALLOCATE(zeros, sph_operator_extent(op).size));
  apply_to(op, &(sph_request){request->parts & ~(unsigned)SPH_AS_RATE, 0, zeros, request->out},
           SPH_EVERYWHERE);
  SPH_TRY(sph_blocks_apply(op, request));
  if (request->parts & SPH_AS_RATE)
    apply_to(op, &(sph_request){SPH_AS_RATE | SPH_ONTO_OUT, 0, zeros, request->out},
             SPH_EVERYWHERE);
  return SAPPHIRE_OK;
}

sapphire_status sph_operator_apply(const sph_operator *op, const sph_request *request) {
  SPH_ASSERT(op->listed && op->system.halo.modes == sph_operator_modes(op));
  sph_team *const team = op->dg->team;
  const bool plainly = op->dg->kernel == SAPPHIRE_KERNEL_REFERENCE;
  const bool exchanges =
      team && (request->parts & SPH_TRANSPORT) && sph_operator_has(op, SPH_STREAMING);
  if (exchanges) {
    SPH_TRY(sph_halo_begin(&op->system.halo, request->in));
    if (!plainly)
      apply_to(op, request, SPH_INTERIOR);
    sph_team_wait(team);
  }
  if (plainly)
    return apply_plainly(op, request);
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
