#include "solve/spanning.h"

/* A tier that is too coarse for the flow loses its shear, so the bottom is as fine as can be paid.
 */
static sph_tier_plan plan_of(const sph_operator *op) {
  return (sph_tier_plan){.modes = sph_operator_modes(op),
                         .levels = op->dg->grid.axes[SPH_P].nodes,
                         .bottom = op->dg->grid.dimensions > 1 ? SPH_LARGEST_BOTTOM : 0};
}

sapphire_status sph_spanning_bytes(const sph_operator *op, double *bytes) {
  const sph_grid_axis *const momentum = &op->dg->grid.axes[SPH_P];
  __attribute__((cleanup(sph_hierarchy_free))) sph_hierarchy hierarchy = {0};
  SPH_TRY(sph_hierarchy_create(op->dg, plan_of(op), &hierarchy));
  *bytes = sph_equations_bytes(&hierarchy, momentum->cells) +
           sph_multigrid_bytes(&hierarchy, momentum->cells);
  return SAPPHIRE_OK;
}

static sapphire_status set_up(sph_spanning *spanning, const sph_operator *op, double shift) {
  sph_multigrid *const m = &spanning->multigrid;
  const sph_span span = {0, op->dg->grid.axes[SPH_P].cells, shift};
  if (m->hierarchy.modes != sph_operator_modes(op)) {
    sph_spanning_free(spanning);
    SPH_TRY(sph_multigrid_create(op, span.slabs, plan_of(op), m));
  }
  spanning->matrix_version = op->matrix_version;
  spanning->shift = shift;
  return sph_galerkin_assemble(&m->room, op, &m->hierarchy, span, spanning->equations);
}

sapphire_status sph_spanning_prepare(sph_spanning *spanning, const sph_operator *op, double shift) {
  const bool stale = spanning->multigrid.hierarchy.modes != sph_operator_modes(op) ||
                     spanning->matrix_version != op->matrix_version || spanning->shift != shift;
  if (!sph_team_any(op->dg->team, stale))
    return sph_team_status(op->dg->team);
  const sapphire_status status = set_up(spanning, op, shift);
  if (status != SAPPHIRE_OK)
    sph_spanning_free(spanning);
  return status;
}

sapphire_status sph_spanning_apply(sph_spanning *spanning, const double *sizes, double *values) {
  return sph_multigrid_solve(&spanning->multigrid,
                             &(sph_multigrid_task){spanning->equations, sizes, 1, values});
}

void sph_spanning_free(sph_spanning *spanning) {
  sph_multigrid_free(&spanning->multigrid);
  sph_equations_free(spanning->equations);
  spanning->multigrid.hierarchy.modes = 0;
}
