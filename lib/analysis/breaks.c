/* Reads the shocks from the flow on faces, just as the operator finds them. */
#include "analysis/breaks.h"

#include "terms/background.h"

/* A jump of U is no shock if less than this share of it is across the face. */
static const double least_normal_share = 1e-3;
/* A wake is at most this much wider than the cell ahead, which leaves room for grading. */
static const double widest_wake = 3;

void sph_breaks_free(sph_breaks *breaks) {
  for (int a = 0; a < 3; a++) {
    sph_free(breaks->shocks[a]);
    sph_free(breaks->wakes[a]);
  }
}

static void add_cell(const sph_background *background, const sph_visit *at, int a,
                     sph_breaks *breaks) {
  const sph_grid *const grid = &background->dg->grid;
  const sph_grid_axis *const along = &grid->axes[a];
  const sph_axis *const axis = &background->dg->mesh->axes[a];
  for (int side = 0; side < 2; side++) {
    const int64_t ahead = (at->index[a] + (side ? 1 : axis->cells - 1)) % axis->cells;
    const bool fine =
        sph_axis_width(axis, at->index[a]) <= widest_wake * sph_axis_width(axis, ahead);
    for (int line = 0; line < sph_level_lines(grid); line++) {
      double jump[3];
      for (int b = 0; b < 3; b++)
        jump[b] = sph_samples_at(&background->flow.jumps[a], b, grid, at->place,
                                 sph_face_point(along, line, side), 0) /
                  along->inverse_width[at->cell[a]];
      const double size = sph_norm3(jump);
      const bool behind = sph_samples_at(&background->flow.faces[a].downstream, 0, grid, at->place,
                                         sph_face_point(along, line, side), 0) > 0;
      double *const strength = &breaks->shocks[a][at->index[a] + side];
      *strength = sph_max(*strength, size);
      if (fabs(jump[a]) < least_normal_share * size)
        sph_worst_keep(&breaks->slips[a], size, at->number);
      else
        breaks->wakes[a][at->index[a]] += behind && fine;
    }
  }
}

static sapphire_status find_shocks(const sapphire_dg *dg, double t, sph_breaks *breaks) {
  __attribute__((cleanup(sph_background_free))) sph_background background = {0};
  const sph_samples *velocity = NULL;
  SPH_TRY(sph_background_begin(&background, dg, t, true));
  SPH_TRY(sph_background_flow(&background, &velocity));
  for (int a = 0; a < dg->grid.dimensions; a++) {
    const int64_t cells = dg->mesh->axes[a].cells;
    SPH_TRY(SPH_ALLOCATE(breaks->shocks[a], cells + 1));
    SPH_TRY(SPH_ALLOCATE(breaks->wakes[a], cells));
    const bool any = !sph_samples_are_zero(&background.flow.faces[a].downstream);
    for (int64_t number = 0; any && number < dg->grid.cells / dg->grid.axes[SPH_P].cells;
         number++) {
      const sph_visit at = sph_visit_cell(dg, number);
      add_cell(&background, &at, a, breaks);
    }
    breaks->shocks[a][cells] = breaks->shocks[a][0] =
        sph_max(breaks->shocks[a][0], breaks->shocks[a][cells]);
    sph_team_max_each(dg->team, cells + 1, breaks->shocks[a]);
    sph_team_max_each(dg->team, cells, breaks->wakes[a]);
  }
  return sph_team_status(dg->team);
}

/* Only a callback's U can jump, since a table is interpolated. */
sapphire_status sph_breaks_find(const sapphire_dg *dg, double t, sph_breaks *breaks) {
  for (int a = 0; a < SPH_AXES; a++)
    SPH_TRY(sph_pin_find(dg, a, &breaks->pins[a]));
  const bool may_jump =
      sph_injects(dg) || dg->model->fields[SAPPHIRE_FIELD_VELOCITY].origin == SPH_FUNCTION;
  return may_jump && sph_dg_conserves(dg) ? find_shocks(dg, t, breaks) : SAPPHIRE_OK;
}

bool sph_is_smooth_across(const sph_breaks *breaks, const sapphire_mesh *mesh, int axis,
                          int64_t edge) {
  const sph_axis *const along = &mesh->axes[axis];
  const sph_pin *const pin = &breaks->pins[axis];
  if (edge % along->cells == 0 && along->boundary[SPH_LOWER] != SAPPHIRE_BOUNDARY_PERIODIC)
    return false;
  if (axis == SPH_P)
    return !sph_holds_pin(breaks, edge - 1) && !sph_holds_pin(breaks, edge);
  return pin->face != edge % along->cells && !sph_is_shock(breaks, axis, edge) &&
         !sph_is_wake(breaks, axis, edge % along->cells) &&
         !sph_is_wake(breaks, axis, (edge + along->cells - 1) % along->cells);
}
