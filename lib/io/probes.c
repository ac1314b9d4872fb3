/* The coefficients at fixed points, as the rows of a CSV file. */
#include "analysis/point.h"
#include "io/csv.h"

typedef struct probe {
  char *name;
  double x[3], p;
} probe;

struct sapphire_probes {
  char *path;
  sph_buffer list;
  int count, modes;
  sph_buffer row;
  bool started;
  sapphire_csv *csv;
};

sapphire_status sapphire_probes_create(const char *path, sapphire_probes **probes) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(probes);
  *probes = NULL;
  SPH_REQUIRE(path && *path, "path is NULL or empty; pass a file name");
  SPH_SCOPED char *copy = sph_format("%s", path);
  if (!copy)
    return SAPPHIRE_ERROR_MEMORY;
  SPH_TRY(SPH_ALLOCATE(*probes, 1));
  (*probes)->path = copy;
  copy = NULL;
  return SAPPHIRE_OK;
}

void sapphire_probes_destroy(sapphire_probes *probes) {
  if (!probes)
    return;
  for (int i = 0; i < probes->count; i++)
    sph_free(((probe *)probes->list.data)[i].name);
  sph_buffer_free(&probes->list);
  sph_buffer_free(&probes->row);
  sapphire_csv_destroy(probes->csv);
  sph_free(probes->path);
  sph_free(probes);
}

sapphire_status sapphire_probes_add(sapphire_probes *probes, const char *name, const double x[3],
                                    double p) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(probes);
  SPH_REQUIRE(!probes->started,
              "the file's columns are fixed by its first row; add all probes before");
  SPH_TRY(sph_check_text("name", name));
  SPH_REQUIRE(isfinite(p) && (!x || isfinite(x[0] + x[1] + x[2])),
              "x or p is not finite; give 0 for coordinates that the mesh lacks");
  SPH_TRY(sph_buffer_reserve(&probes->list, probes->count + 1, sizeof(probe)));
  probe added = {.name = sph_format("%s", name), .p = p};
  if (!added.name)
    return SAPPHIRE_ERROR_MEMORY;
  for (int a = 0; x && a < 3; a++)
    added.x[a] = x[a];
  ((probe *)probes->list.data)[probes->count++] = added;
  return SAPPHIRE_OK;
}

static sapphire_status start_file(sapphire_probes *probes, const sapphire_state *state) {
  __attribute__((cleanup(sph_header_free))) sph_header header = {0};
  SPH_TRY(sph_header_add(&header, "t", NULL));
  for (int i = 0; i < probes->count; i++)
    SPH_TRY(sph_header_add_modes(&header, ((probe *)probes->list.data)[i].name, state->dg->modes));
  return sph_csv_create(probes->path, &header, state->solution.time, &probes->csv);
}

static sapphire_status write_row(sapphire_probes *probes, const sapphire_state *state) {
  const int64_t modes = state->dg->modes;
  SPH_REQUIRE(!probes->started || probes->modes == modes,
              "the state's lmax is not that of the earlier rows; use a new file");
  SPH_TRY(sph_buffer_reserve(&probes->row, 1 + probes->count * modes, sizeof(double)));
  double *const row = probes->row.data;
  const probe *const list = probes->list.data;
  row[0] = state->solution.time;
  for (int i = 0; i < probes->count; i++)
    SPH_TRY(sph_state_evaluate(state, list[i].x, list[i].p, row + 1 + i * modes));
  const bool writes = sph_team_rank(state->dg->team) == 0;
  if (writes && !probes->csv)
    SPH_TRY(start_file(probes, state));
  SPH_TRY(sph_team_meet(state->dg->team));
  probes->started = true;
  probes->modes = (int)modes;
  if (!writes)
    return SAPPHIRE_OK;
  SPH_TRY(sph_csv_write(probes->csv, row));
  return sph_csv_flush(probes->csv);
}

sapphire_status sapphire_probes_write(sapphire_probes *probes, const sapphire_state *state) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(probes);
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, write_row(probes, state));
}
