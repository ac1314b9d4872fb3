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
      weight *= grid->axes[a].present ? point->weights[a][q[a]] : 1;
    for (int slot = 0; slot < stored->count; slot++, values += grid->lanes)
      coefficients[stored->modes[slot]] += weight * *values;
    for (int a = 0; a < SPH_AXES && ++q[a] == grid->axes[a].nodes; a++)
      q[a] = 0;
  }
}

static sapphire_status evaluate(const sapphire_state *state, const double x[3], double p,
                                double *coefficients) {
  const sapphire_dg *const dg = state->dg;
  SPH_REQUIRE(x || dg->grid.dimensions == 0, "x is NULL, but the mesh has spatial axes; pass one");
  double weights[SPH_AXES][SPH_MOST_NODES];
  sph_cell_point point = {.p = p};
  for (int a = 0; a < SPH_AXES; a++) {
    if (!dg->grid.axes[a].present)
      continue;
    double fraction = 0;
    SPH_TRY(sph_mesh_locate(dg->mesh, a, a == SPH_P || !x ? p : x[a], &point.cell[a], &fraction));
    sph_lagrange_values(dg->basis.count, dg->basis.node, fraction, weights[a]);
    point.weights[a] = weights[a];
  }
  sph_point_coefficients(state, &point, coefficients);
  return SAPPHIRE_OK;
}

sapphire_status sapphire_state_evaluate(const sapphire_state *state, const double x[3], double p,
                                        double *coefficients) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE_POINTER(coefficients);
  return evaluate(state, x, p, coefficients);
}

sapphire_status sapphire_state_reconstruct(const sapphire_state *state, const double x[3], double p,
                                           const double direction[3], double *f) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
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
  SPH_TRY(evaluate(state, x, p, coefficients));
  *f = 0;
  for (int mode = 0; mode < modes; mode++)
    *f += coefficients[mode] * harmonics[mode];
  return SAPPHIRE_OK;
}
