/* A list of snapshots and their times: the PVD index. Snapshot i is always file number i.
 * Under MPI it is a PVTU file that lists one piece per rank, and the first rank keeps the indices.
 */
#include "expansion/expansion.h"
#include "io/decimal.h"
#include "io/draft.h"
#include "io/vtu.h"

#include <errno.h>
#include <inttypes.h>
#include <sapphire/io.h>
#include <string.h>
#include <unistd.h>

typedef struct entry {
  double time;
  bool in_pieces;
} entry;

struct sapphire_series {
  char *path, *index;
  sph_snapshot snapshot;
  sph_buffer entries;
  int64_t count;
};

static const char entry_start[] = "<DataSet timestep=\"";

/* A snapshot's files are its pieces, numbered from 0, or one of these. */
enum { WHOLE = -2, LIST_OF_PIECES = -1 };

typedef struct ending {
  char text[48];
} ending;

/* What follows the series' path in the name of a file. */
static ending ending_of(int64_t number, int part) {
  ending e;
  if (part >= 0)
    (void)snprintf(e.text, sizeof e.text, "_%04" PRId64 "_%d.vtu", number, part);
  else
    (void)snprintf(e.text, sizeof e.text, "_%04" PRId64 ".%s", number,
                   part == WHOLE ? "vtu" : "pvtu");
  return e;
}

static char *file_name(const sapphire_series *series, int64_t number, int part) {
  return sph_format("%s%s", series->path, ending_of(number, part).text);
}

static sapphire_status read_index(sapphire_series *series) {
  SPH_SCOPED_STREAM FILE *stream = NULL;
  SPH_TRY(sph_open_replaced(series->index, &stream));
  __attribute__((cleanup(sph_buffer_free))) sph_buffer line = {0};
  for (bool whole = stream; whole;) {
    SPH_TRY(sph_read_line(stream, series->index, &line, &whole));
    if (!whole || strncmp(line.data, entry_start, strlen(entry_start)) != 0)
      continue;
    SPH_TRY(sph_buffer_reserve(&series->entries, series->count + 1, sizeof(entry)));
    ((entry *)series->entries.data)[series->count++] =
        (entry){sph_decimal_read((char *)line.data + strlen(entry_start)),
                strstr(line.data, ".pvtu\"") != NULL};
  }
  return SAPPHIRE_OK;
}

sapphire_status sapphire_series_create(const char *path, sapphire_series **series) {
  SPH_ENTER();
  SPH_REQUIRE_POINTER(series);
  *series = NULL;
  SPH_REQUIRE_POINTER(path);
  SPH_TRY(sph_check_text("the last part of path", sph_base_name(path)));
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
  sph_buffer_free(&series->entries);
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

/* Ends an element with the name of a file. */
static void refer_to(FILE *stream, const sapphire_series *series, int64_t number, int part) {
  for (const char *text = sph_base_name(series->path); *text; text++)
    if (strchr("&<>\"'", *text))
      (void)fprintf(stream, "&#%d;", *text);
    else
      (void)putc(*text, stream);
  (void)fprintf(stream, "%s\"/>\n", ending_of(number, part).text);
}

/* Lists the first `kept` snapshots, and then one more. */
static sapphire_status write_index(const sapphire_series *series, int64_t kept, entry added) {
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_TRY(sph_draft_open(series->index, &draft));
  sph_vtk_begin(draft.stream, "Collection");
  (void)fputs("<Collection>\n", draft.stream);
  for (int64_t i = 0; i <= kept; i++) {
    const entry listed = i < kept ? ((entry *)series->entries.data)[i] : added;
    (void)fprintf(draft.stream, "%s%s\" file=\"", entry_start, sph_decimal_of(listed.time).text);
    refer_to(draft.stream, series, i, listed.in_pieces ? LIST_OF_PIECES : WHOLE);
  }
  (void)fputs("</Collection>\n</VTKFile>\n", draft.stream);
  return sph_draft_publish(&draft, false);
}

static sapphire_status list_pieces(const sapphire_series *series, int64_t number,
                                   const sapphire_state *state) {
  const sapphire_dg *const dg = state->dg;
  SPH_SCOPED char *name = file_name(series, number, LIST_OF_PIECES);
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_TRY(name ? sph_draft_open(name, &draft) : SAPPHIRE_ERROR_MEMORY);
  sph_vtk_begin(draft.stream, "PUnstructuredGrid");
  (void)fputs("<PUnstructuredGrid GhostLevel=\"0\">\n", draft.stream);
  sph_vtk_write_time(draft.stream, state->solution.time);
  sph_vtu_declare(draft.stream, &series->snapshot, dg);
  for (int rank = 0; rank < sph_team_size(dg->team); rank++) {
    (void)fputs("<Piece Source=\"", draft.stream);
    refer_to(draft.stream, series, number, rank);
  }
  (void)fputs("</PUnstructuredGrid>\n</VTKFile>\n", draft.stream);
  return sph_draft_publish(&draft, false);
}

/* Counts the file in `*removed` if it was there. */
static sapphire_status remove_file(const sapphire_series *series, int64_t number, int part,
                                   int *removed) {
  SPH_SCOPED char *name = file_name(series, number, part);
  if (!name)
    return SAPPHIRE_ERROR_MEMORY;
  if (unlink(name) != 0)
    return errno == ENOENT ? SAPPHIRE_OK : sph_file_failure("remove the outdated", name);
  ++*removed;
  return SAPPHIRE_OK;
}

static sapphire_status remove_pieces(const sapphire_series *series, int64_t number, int first,
                                     int *removed) {
  for (int part = first, before = -1; *removed > before; part++) {
    before = *removed;
    SPH_TRY(remove_file(series, number, part, removed));
  }
  return SAPPHIRE_OK;
}

/* VisIt and ParaView also group files by name, and would mix an earlier run's into this one. So
 * what the latest snapshot did not overwrite goes, and so do the later ones: the `listed` that the
 * index had, and any that follow them without a gap. */
static sapphire_status remove_stale(const sapphire_series *series, int64_t listed, int pieces) {
  int removed = 0;
  SPH_TRY(remove_file(series, series->count - 1, pieces ? WHOLE : LIST_OF_PIECES, &removed));
  SPH_TRY(remove_pieces(series, series->count - 1, pieces, &removed));
  for (int64_t number = series->count;; number++) {
    removed = 0;
    SPH_TRY(remove_file(series, number, WHOLE, &removed));
    SPH_TRY(remove_file(series, number, LIST_OF_PIECES, &removed));
    SPH_TRY(remove_pieces(series, number, 0, &removed));
    if (removed == 0 && number >= listed)
      return SAPPHIRE_OK;
  }
}

static sapphire_status add_snapshot(sapphire_series *series, const sapphire_state *state) {
  sph_team *const team = state->dg->team;
  const int rank = sph_team_rank(team);
  const entry added = {state->solution.time, team != NULL};
  SPH_TRY(sph_buffer_reserve(&series->entries, series->count + 1, sizeof(entry)));
  entry *const entries = series->entries.data;
  int64_t kept = 0;
  while (rank == 0 && kept < series->count &&
         entries[kept].time < added.time - 1e-14 * fabs(added.time))
    kept++;
  kept = (int64_t)sph_team_max(team, (double)kept);
  SPH_TRY(sph_team_status(team));
  SPH_SCOPED char *name = file_name(series, kept, team ? rank : WHOLE);
  SPH_TRY(name ? sph_vtu_write(name, &series->snapshot, state) : SAPPHIRE_ERROR_MEMORY);
  SPH_TRY(sph_team_meet(team));
  if (rank > 0)
    return SAPPHIRE_OK;
  if (team)
    SPH_TRY(list_pieces(series, kept, state));
  SPH_TRY(write_index(series, kept, added));
  entries[kept] = added;
  const int64_t listed = series->count;
  series->count = kept + 1;
  return remove_stale(series, listed, team ? team->size : 0);
}

sapphire_status sapphire_series_write(sapphire_series *series, const sapphire_state *state) {
  SPH_ENTER();
  SPH_REQUIRE_HANDLE(series);
  SPH_REQUIRE_HANDLE(state);
  return SPH_TOGETHER(state->dg->team, add_snapshot(series, state));
}
