#include "analysis/point.h"

#include "base/numeric.h"
#include "base/polynomial.h"
#include "expansion/expansion.h"
#include "expansion/harmonics.h"

#include <sapphire/analysis.h>
#include <string.h>

void sph_point_coefficients(const sapphire_state *state, const sph_cell_point *point,
                            double *coefficients) {
  const sph_grid *const grid = &state->dg->grid;
  const sph_selection *const stored = &state->selection;
  const double *values = state->solution.values +
                         sph_grid_offset(grid, sph_grid_place(grid, point->cell), stored->count);
  const double unscale = 1 / sph_dg_scale(state->dg, point->p);
  memset(coefficients, 0, (size_t)state->dg->modes * sizeof *coefficients);
  int q[SPH_AXES] = {0};
  for (int node = 0; node < grid->nodes; node++) {
    double weight = unscale;
    for (int a = 0; a < SPH_AXES; a++)
      weight *= point->weights[a] ? point->weights[a][q[a]] : 1;
    for (int slot = 0; slot < stored->count; slot++, values += grid->lanes)
      coefficients[stored->modes[slot]] += weight * *values;
    for (int a = 0; a < SPH_AXES && ++q[a] == grid->axes[a].nodes; a++)
      q[a] = 0;
  }
}

static sapphire_status locate(const sapphire_dg *dg, int axis, double position,
                              sph_located *located) {
  double fraction = 0;
  SPH_TRY(sph_mesh_locate(dg->mesh, axis, position, &located->point.cell[axis], &fraction));
  int64_t *const cell = &located->point.cell[axis];
  *cell -= dg->grid.axes[axis].first;
  located->elsewhere |= *cell < 0 || *cell >= dg->grid.axes[axis].cells;
  sph_lagrange_values(dg->basis.count, dg->basis.node, fraction, located->weights[axis]);
  located->point.weights[axis] = located->weights[axis];
  return SAPPHIRE_OK;
}

sapphire_status sph_locate_in_space(const sapphire_dg *dg, const double x[3],
                                    sph_located *located) {
  SPH_REQUIRE(x || dg->grid.dimensions == 0, "x is NULL, but the mesh has spatial axes; pass one");
  for (int a = 0; x && a < dg->grid.dimensions; a++)
    SPH_TRY(locate(dg, a, x[a], located));
  return SAPPHIRE_OK;
}

sapphire_status sph_state_evaluate(const sapphire_state *state, const double x[3], double p,
                                   double *coefficients) {
  sph_located located = {.point.p = p};
  SPH_TRY(sph_locate_in_space(state->dg, x, &located));
  if (state->dg->grid.axes[SPH_P].present)
    SPH_TRY(locate(state->dg, SPH_P, p, &located));

  if (located.elsewhere)
    memset(coefficients, 0, (size_t)state->dg->modes * sizeof *coefficients);
  else
    sph_point_coefficients(state, &located.point, coefficients);
  sph_team_sum_each(state->dg->team, state->dg->modes, coefficients);
  return sph_team_status(state->dg->team);
}

sapphire_status sapphire_state_get_coefficients(const sapphire_state *state, const double x[3],
                                                double p, double *coefficients) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(coefficients);
  return SPH_TOGETHER(state->dg->team, sph_state_evaluate(state, x, p, coefficients));
}

static sapphire_status reconstruct(const sapphire_state *state, const double x[3], double p,
                                   const double direction[3], double *f) {
  SPH_REQUIRE_POINTER(f);
  const int modes = state->dg->modes;
  SPH_SCOPED double *coefficients = NULL;
  SPH_TRY(SPH_ALLOCATE(coefficients, 2 * (int64_t)modes));
  double *const harmonics = coefficients + modes;
  harmonics[0] = 1 / SPH_SQRT_4PI;
  if (direction) {
    double unit[3];
    SPH_TRY(sph_unit_vector("direction", direction, unit));
    sph_harmonics(state->dg->lmax, unit, harmonics);
  }
  SPH_TRY(sph_state_evaluate(state, x, p, coefficients));
  *f = 0;
  for (int mode = 0; mode < modes; mode++)
    *f += coefficients[mode] * harmonics[mode];
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_reconstruct(const sapphire_state *state, const double x[3], double p,
                                           const double direction[3], double *f) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, reconstruct(state, x, p, direction, f));
}
