/* Lines through a state and maps over direction, as CSV. Under MPI the first rank writes them. The
 * point is tried before the file is touched, so a refusal leaves an older file alone. */
#include "analysis/point.h"
#include "base/numeric.h"
#include "expansion/harmonics.h"
#include "io/csv.h"

static void close_csv(sapphire_csv **csv) {
  sapphire_csv_destroy(*csv);
}

static sapphire_status write_line(const sapphire_state *state, const char *path, int a,
                                  double point[SPH_AXES]) {
  const sapphire_dg *const dg = state->dg;
  const sph_axis *const along = &dg->mesh->axes[a];
  __attribute__((cleanup(sph_header_free))) sph_header header = {0};
  __attribute__((cleanup(close_csv))) sapphire_csv *csv = NULL;
  SPH_SCOPED double *row = NULL;
  SPH_TRY(sph_header_add(&header, sph_axis_name(a), NULL));
  SPH_TRY(sph_header_add_modes(&header, NULL, dg->modes));
  SPH_TRY(SPH_ALLOCATE(row, header.columns));
  for (int64_t i = 0; i < along->cells * dg->basis.count; i++) {
    row[0] = point[a] =
        sph_axis_point(along, i / dg->basis.count, dg->basis.node[i % dg->basis.count]);
    SPH_TRY(sph_state_evaluate(state, point, point[SPH_P], row + 1));
    if (i == 0 && sph_team_rank(dg->team) == 0)
      SPH_TRY(sph_csv_create(path, &header, -INFINITY, &csv));
    if (csv)
      SPH_TRY(sph_csv_write(csv, row));
  }
  return csv ? sph_csv_flush(csv) : SAPPHIRE_OK;
}

sapphire_status sapphire_state_write_line(const sapphire_state *state, const char *path,
                                          sapphire_axis axis, const double x[3], double p) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  const sapphire_dg *const dg = state->dg;
  const int a = axis == SAPPHIRE_AXIS_LOG_P ? SPH_P : (int)axis;
  SPH_REQUIRE((unsigned)a < SPH_AXES && dg->grid.axes[a].present,
              "axis = %d is not one of the mesh's", (int)axis);
  SPH_REQUIRE(x || dg->grid.dimensions <= (a == SPH_X),
              "x is NULL, but the line needs a position; pass one");
  double point[SPH_AXES] = {0, 0, 0, p};
  for (int b = 0; x && b < dg->grid.dimensions; b++)
    point[b] = x[b];
  return SPH_TOGETHER(dg->team, write_line(state, path, a, point));
}

static sapphire_status write_directions(const sapphire_state *state, const char *path,
                                        const double x[3], double p, int rings) {
  const int modes = state->dg->modes;
  __attribute__((cleanup(sph_header_free))) sph_header header = {0};
  __attribute__((cleanup(close_csv))) sapphire_csv *csv = NULL;
  SPH_SCOPED double *coefficients = NULL;
  for (int i = 0; i < 3; i++)
    SPH_TRY(sph_header_add(&header, (const char *[]){"cos_theta", "phi", "f"}[i], NULL));
  SPH_TRY(SPH_ALLOCATE(coefficients, 2 * modes));
  SPH_TRY(sph_state_evaluate(state, x, p, coefficients));
  if (sph_team_rank(state->dg->team) > 0)
    return SAPPHIRE_OK;
  SPH_TRY(sph_csv_create(path, &header, -INFINITY, &csv));
  for (int ring = 0; ring < rings; ring++)
    for (int step = 0; step < 2 * rings; step++) {
      double row[3] = {(2 * ring + 1.0) / rings - 1, SPH_PI * step / rings, 0};
      const double sine = sqrt(1 - row[0] * row[0]);
      sph_harmonics(state->dg->lmax,
                    (const double[3]){row[0], sine * cos(row[1]), sine * sin(row[1])},
                    coefficients + modes);
      for (int mode = 0; mode < modes; mode++)
        row[2] += coefficients[mode] * coefficients[modes + mode];
      SPH_TRY(sph_csv_write(csv, row));
    }
  return sph_csv_flush(csv);
}

sapphire_status sapphire_state_write_directions(const sapphire_state *state, const char *path,
                                                const double x[3], double p, int rings) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(state);
  SPH_REQUIRE(rings >= 1 && rings <= 4096, "rings = %d must lie between 1 and 4096", rings);
  return SPH_TOGETHER(state->dg->team, write_directions(state, path, x, p, rings));
}
