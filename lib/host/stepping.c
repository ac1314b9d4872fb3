/* Starting, stepping, and taking a step back. */
#include "host/host.h"
#include "integrator/integrator.h"

/* Neighbouring ranks must interpolate the same fields onto the face that they share, and each of
 * the host's cells must have its moments on one rank. */
static sapphire_status check_shared_faces(const sapphire_host *host, int a, const double *edges) {
  const sph_host_axis *const axis = &host->axes[a];
  const sph_grid_axis *const own = &host->state->dg->grid.axes[a];
  for (int side = 0; side < 2; side++) {
    if (own->boundary[side] != SPH_BOUNDARY_SHARED)
      continue;
    const double face = own->ends[side * (2 * own->cells - 1)];
    const double edge = edges[axis->ghosts + side * axis->cells];
    SPH_REQUIRE(fabs(edge - face) <= 1e-10 * (own->ends[2 * own->cells - 1] - own->ends[0]),
                "along %s the host's box ends at %.10g in the library's units, and the library's "
                "at %.10g; make them agree with sapphire_mesh_set_box",
                sph_axis_name(a), edge, face);
    SPH_REQUIRE(axis->ghosts > 0,
                "the %s axis is split among ranks, so the host's arrays need a layer of ghost "
                "cells along it",
                sph_axis_name(a));
  }
  return SAPPHIRE_OK;
}

static sapphire_status cut_axis(sapphire_host *host, int a) {
  const sapphire_dg *const dg = host->state->dg;
  const sph_host_axis *const axis = &host->axes[a];
  const sph_axis *const own = &dg->mesh->axes[a];
  if (own->cells == 0)
    return sph_overlap_create(dg, a, NULL, 0, 0, &host->overlaps[a]);
  SPH_REQUIRE(axis->edges, "the host's %s axis is not described; call sapphire_host_set_axis",
              sph_axis_name(a));
  SPH_SCOPED double *edges = NULL;
  SPH_TRY(SPH_ALLOCATE(edges, sph_host_axis_size(axis) + 1));
  for (int64_t i = 0; i <= sph_host_axis_size(axis); i++)
    edges[i] = host->units.length * axis->edges[i];
  SPH_TRY(check_shared_faces(host, a, edges));
  const int64_t end = axis->ghosts + axis->cells;
  const double *const ends = dg->grid.axes[a].ends;
  const double lower = ends[0];
  const double upper = ends[2 * dg->grid.axes[a].cells - 1];
  const double slack = 1e-10 * (upper - lower);
  SPH_REQUIRE(
      edges[axis->ghosts] <= lower + slack && edges[end] >= upper - slack,
      "the host's grid does not cover the mesh: along %s it spans %.10g to %.10g in the library's "
      "units, and the mesh %.10g to %.10g; check the unit of length, or shrink the mesh",
      sph_axis_name(a), edges[axis->ghosts], edges[end], lower, upper);
  return sph_overlap_create(dg, a, edges, axis->ghosts, end, &host->overlaps[a]);
}

static sapphire_status lay_out(sapphire_host *host) {
  const sph_grid *const grid = &host->state->dg->grid;
  SPH_TRY(sph_dg_check_energy(host->state->dg));
  for (int a = 0; a < 3; a++)
    SPH_TRY(cut_axis(host, a));
  SPH_TRY(SPH_RENEW(host->weights, grid->axes[SPH_P].cells * grid->axes[SPH_P].nodes));
  SPH_TRY(SPH_RENEW(host->nodal_moments, sph_nodal_moments_size(grid)));
  SPH_TRY(SPH_RENEW(host->unlimited, sph_grid_plane_size(grid)));
  SPH_TRY(sph_slopes_create(host->state->dg, &host->slopes));
  return sph_host_create_fields(host);
}

static sapphire_status check_time(const sapphire_host *host, double t) {
  SPH_REQUIRE(isfinite(t * host->units.time), "t = %g must be finite", t);
  return sph_solution_check_idle(&host->state->solution);
}

static sapphire_status check_started(const sapphire_host *host) {
  SPH_REQUIRE_HANDLE(host);
  SPH_REQUIRE(host->started, "the host has not started; call sapphire_host_start first");
  return sph_solution_check_idle(&host->state->solution);
}

static sapphire_status start(sapphire_host *host, double t) {
  SPH_TRY(check_time(host, t));
  if (!host->started)
    SPH_TRY(lay_out(host));
  SPH_TRY(sph_host_check_fields(host));
  SPH_TRY(sph_team_meet(host->state->dg->team));
  host->started = true;
  host->can_reject = false;
  host->state->solution.time = t * host->units.time;
  sph_host_read_fields(host, host->state->solution.time, true);
  return sph_host_write_moments(host, SPH_NO_STEP);
}

sapphire_status sapphire_host_start(sapphire_host *host, double t) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(host);
  return SPH_TOGETHER(host->state->dg->team, start(host, t));
}

static void take_back(sapphire_host *host) {
  sph_state_restore(host->state, host->earlier);
  sph_host_unread_fields(host);
}

static sapphire_status evolve(sapphire_host *host, double t_end) {
  bool taken = false;
  SPH_TRY(sph_split_advance(&host->split, host->integrator, t_end, &taken));
  if (!taken)
    SPH_TRY(sph_integrator_advance(host->integrator, t_end));
  return sph_host_write_moments(host, taken ? SPH_AFTER_SPLIT_STEPS : SPH_AFTER_STEPS);
}

static sapphire_status advance(sapphire_host *host, double t) {
  SPH_TRY(check_time(host, t));
  const double now = host->state->solution.time;
  SPH_REQUIRE(t * host->units.time > now,
              "t = %.17g is not after the latest snapshot, at %.17g; to redo a step, call "
              "sapphire_host_reject first",
              t, now / host->units.time);
  SPH_TRY(sph_host_check_fields(host));
  SPH_TRY(sph_team_meet(host->state->dg->team));
  SPH_TRY(sph_state_copy(host->earlier, host->state));
  sph_host_read_fields(host, t * host->units.time, false);
  const sapphire_status status = evolve(host, t * host->units.time);
  host->can_reject = status == SAPPHIRE_OK;
  if (status != SAPPHIRE_OK)
    take_back(host);
  return status;
}

sapphire_status sapphire_host_advance(sapphire_host *host, double t) {
  SPH_ENTER();
  SPH_TRY(check_started(host));
  return SPH_TOGETHER(host->state->dg->team, advance(host, t));
}

sapphire_status sapphire_host_reject(sapphire_host *host) {
  SPH_ENTER();
  SPH_TRY(check_started(host));
  SPH_REQUIRE(host->can_reject &&
                  sph_selection_includes(&host->state->selection, &host->earlier->selection),
              "there is no step to take back; only the latest successful one can be");
  take_back(host);
  SPH_TRY(SPH_TOGETHER(host->state->dg->team, sph_host_write_moments(host, SPH_NO_STEP)));
  host->can_reject = false;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_host_write_moments(sapphire_host *host) {
  SPH_ENTER();
  SPH_TRY(check_started(host));
  return SPH_TOGETHER(host->state->dg->team, sph_host_write_moments(host, SPH_NO_STEP));
}
