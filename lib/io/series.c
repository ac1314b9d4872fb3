/* A list of snapshots and their times: the PVD index. Snapshot i is always file number i. */
#include "expansion/expansion.h"
#include "io/vtu.h"

#include <inttypes.h>
#include <sapphire/io.h>
#include <stdlib.h>
#include <string.h>

struct sapphire_series {
  char *path, *index;
  sph_snapshot snapshot;
  sph_buffer times;
  int64_t count;
};

static const char entry_start[] = "<DataSet timestep=\"";

static const char *base_name(const char *path) {
  const char *const slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static sapphire_status read_index(sapphire_series *series) {
  SPH_C_LOCALE();
  SPH_SCOPED_STREAM FILE *stream = fopen(series->index, "rbe");
  __attribute__((cleanup(sph_buffer_free))) sph_buffer line = {0};
  for (bool whole = stream; whole;) {
    SPH_TRY(sph_read_line(stream, &line, &whole));
    if (!whole || strncmp(line.data, entry_start, strlen(entry_start)) != 0)
      continue;
    SPH_TRY(sph_buffer_reserve(&series->times, series->count + 1, sizeof(double)));
    ((double *)series->times.data)[series->count++] =
        strtod((char *)line.data + strlen(entry_start), NULL);
  }
  return SAPPHIRE_OK;
}

sapphire_status sapphire_series_create(const char *path, sapphire_series **series) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(series);
  *series = NULL;
  SPH_REQUIRE_POINTER(path);
  SPH_TRY(sph_check_text("the last part of path", base_name(path)));
  SPH_TRY(SPH_ALLOCATE(*series, 1));
  **series = (sapphire_series){.path = sph_format("%s", path),
                               .index = sph_format("%s.pvd", path),
                               .snapshot.lmax = SPH_HIGHEST_LMAX};
  const sapphire_status status =
      (*series)->path && (*series)->index ? read_index(*series) : SAPPHIRE_ERROR_MEMORY;
  if (status != SAPPHIRE_OK) {
    sapphire_series_destroy(*series);
    *series = NULL;
  }
  return status;
}

void sapphire_series_destroy(sapphire_series *series) {
  if (!series)
    return;
  sph_free(series->path);
  sph_free(series->index);
  sph_buffer_free(&series->times);
  sph_free(series);
}

sapphire_status sapphire_series_set_lmax(sapphire_series *series, int lmax) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(series);
  SPH_REQUIRE(lmax >= -1, "lmax = %d must be at least -1", lmax);
  series->snapshot.lmax = lmax;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_series_set_momentum(sapphire_series *series, double p) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(series);
  SPH_REQUIRE(isfinite(p) && p >= 0, "p = %g must be finite and not negative", p);
  series->snapshot.sliced = true;
  series->snapshot.momentum = p;
  return SAPPHIRE_OK;
}

sapphire_status sapphire_series_add_moment(sapphire_series *series, sapphire_moment moment) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(series);
  SPH_TRY(sph_check_moment(moment));
  series->snapshot.moments[moment] = true;
  return SAPPHIRE_OK;
}

static void write_escaped(FILE *stream, const char *text) {
  for (; *text; text++)
    if (strchr("&<>\"'", *text))
      (void)fprintf(stream, "&#%d;", *text);
    else
      (void)putc(*text, stream);
}

/* Lists the first `kept` snapshots, and then one at time t. */
static sapphire_status write_index(const sapphire_series *series, int64_t kept, double t) {
  SPH_C_LOCALE();
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_TRY(sph_draft_open(series->index, &draft));
  sph_vtk_begin(draft.stream, "Collection");
  (void)fputs("<Collection>\n", draft.stream);
  for (int64_t i = 0; i <= kept; i++) {
    (void)fprintf(draft.stream, "%s%.17g\" file=\"", entry_start,
                  i < kept ? ((double *)series->times.data)[i] : t);
    write_escaped(draft.stream, base_name(series->path));
    (void)fprintf(draft.stream, "_%04" PRId64 ".vtu\"/>\n", i);
  }
  (void)fputs("</Collection>\n</VTKFile>\n", draft.stream);
  return sph_draft_publish(&draft, false);
}

sapphire_status sapphire_series_write(sapphire_series *series, const sapphire_state *state) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(series);
  SPH_REQUIRE_HANDLE(state);
  const double t = state->solution.time;
  SPH_TRY(sph_buffer_reserve(&series->times, series->count + 1, sizeof(double)));
  double *const times = series->times.data;
  int64_t kept = 0;
  while (kept < series->count && times[kept] < t - 1e-14 * fabs(t))
    kept++;
  SPH_SCOPED char *name = sph_format("%s_%04" PRId64 ".vtu", series->path, kept);
  if (!name)
    return SAPPHIRE_ERROR_MEMORY;
  SPH_TRY(sph_vtu_write(name, &series->snapshot, state));
  SPH_TRY(write_index(series, kept, t));
  times[kept] = t;
  series->count = kept + 1;
  return SAPPHIRE_OK;
}
