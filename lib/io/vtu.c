/* Writes the points, the cells and the arrays of one snapshot. */
#include "io/vtu.h"

#include "base/numeric.h"
#include "base/polynomial.h"
#include "expansion/modes.h"
#include "io/decimal.h"
#include "io/draft.h"

#include <inttypes.h>

enum { MOST_POINTS = SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_NODES };

typedef struct writer {
  const sph_snapshot *snapshot;
  const sapphire_state *state;
  const sph_grid *grid;
  FILE *stream;
  int dimensions, axes[3];           /* that are shown */
  int side, cell_points, cell_parts; /* points per axis and per cell, and parts per cell */
  int64_t cells, slice_cell;
  int modes;
  double polynomials[SPH_MOST_NODES][SPH_MOST_NODES]; /* [point][node] */
  double slice_weights[SPH_MOST_NODES];
  double *moments;
  double *buffers; /* two of MOST_POINTS, and one for all components of a cell */
  uint64_t offset;
} writer;

static void free_writer(writer *w) {
  sph_free(w->moments);
  sph_free(w->buffers);
}

static bool shows_momentum(const writer *w) {
  return w->grid->axes[SPH_P].present && !w->snapshot->sliced;
}

static sapphire_status lay_out(writer *w) {
  const sapphire_dg *const dg = w->state->dg;
  SPH_REQUIRE(!w->snapshot->sliced || (w->grid->axes[SPH_P].present && w->grid->dimensions > 0),
              "a momentum was set, but the mesh lacks space or momentum; use a series without one");
  SPH_REQUIRE(w->grid->dimensions + shows_momentum(w) <= 3,
              "four axes cannot be shown; choose a momentum with sapphire_series_set_momentum");
  w->side = dg->basis.count > 1 ? dg->basis.count : 2;
  w->cells = w->cell_points = w->cell_parts = 1;
  for (int a = 0; a < SPH_AXES; a++)
    if (a == SPH_P ? shows_momentum(w) : w->grid->axes[a].present) {
      w->axes[w->dimensions++] = a;
      w->cells *= w->grid->axes[a].cells;
      w->cell_points *= w->side;
      w->cell_parts *= w->side - 1;
    }
  w->modes = sph_mode_count((int)sph_imin(w->snapshot->lmax, dg->lmax));
  for (int point = 0; point < w->side; point++)
    sph_lagrange_values(dg->basis.count, dg->basis.node, point / (w->side - 1.0),
                        w->polynomials[point]);
  double fraction = 0;
  if (w->snapshot->sliced)
    SPH_TRY(sph_mesh_locate(dg->mesh, SPH_P, w->snapshot->momentum, &w->slice_cell, &fraction));
  sph_lagrange_values(dg->basis.count, dg->basis.node, fraction, w->slice_weights);
  return SPH_ALLOCATE(w->buffers, 11 * MOST_POINTS);
}

static sapphire_status find_moments(writer *w) {
  bool any = false;
  for (int moment = 0; moment < SPH_MOMENTS; moment++)
    any |= w->snapshot->moments[moment];
  return any ? sph_all_nodal_moments(w->state, &w->moments) : SAPPHIRE_OK;
}

/* Turns nodal values in the first buffer into values at the points. Each pass takes the fastest
 * axis and makes it the slowest, so all of them restore the order. */
static double *interpolate(const writer *w) {
  const int nodes = w->state->dg->basis.count;
  double *from = w->buffers;
  double *to = w->buffers + MOST_POINTS;
  int size = 1;
  for (int d = 0; d < w->dimensions; d++)
    size *= nodes;
  for (int d = 0; d < w->dimensions; d++) {
    const int lines = size / nodes;
    size = lines * w->side;
    for (int i = 0; i < size; i++) {
      to[i] = 0;
      for (int q = 0; q < nodes; q++)
        to[i] += w->polynomials[i / lines][q] * from[i % lines * nodes + q];
    }
    double *const done = to;
    to = from;
    from = done;
  }
  return from;
}

/* Cells are numbered like the grid's, which puts momentum last. */
static void find_cell(const writer *w, int64_t number, int64_t cell[SPH_AXES]) {
  sph_grid_cell(w->grid, number, cell);
  cell[SPH_P] += w->slice_cell;
}

static double point_position(const writer *w, int axis, int64_t cell, int point) {
  return sph_grid_position(w->state->dg->mesh, w->grid, axis, cell, point / (w->side - 1.0));
}

static const double *mode_values(const writer *w, const int64_t cell[SPH_AXES], int mode) {
  const sph_selection *const stored = &w->state->selection;
  const int slot = stored->slots[mode];
  const int shown = w->snapshot->sliced ? w->grid->level_nodes : w->grid->nodes;
  const double *const values =
      w->state->solution.values +
      sph_grid_offset(w->grid, sph_grid_place(w->grid, cell), stored->count);
  for (int node = 0; node < shown; node++)
    w->buffers[node] = 0;
  for (int64_t node = 0; slot >= 0 && node < w->grid->nodes; node++)
    w->buffers[node % shown] += (w->snapshot->sliced ? w->slice_weights[node / shown] : 1) *
                                values[(node * stored->count + slot) * w->grid->lanes];
  double *const points = interpolate(w);
  const int run = w->cell_points / w->side;
  for (int i = 0; i < w->side && w->state->dg->scaling != 0; i++) {
    const double scale =
        sph_dg_scale(w->state->dg, shows_momentum(w) ? point_position(w, SPH_P, cell[SPH_P], i)
                                                     : w->snapshot->momentum);
    for (int j = 0; j < run; j++)
      points[i * run + j] /= scale;
  }
  return points;
}

static const double *moment_values(const writer *w, const int64_t cell[SPH_AXES], int moment) {
  const double *const nodal = sph_cell_moments(w->grid, w->moments, cell);
  const int width = sph_moment_width(moment);
  double *const together = w->buffers + 2 * MOST_POINTS;
  for (int c = 0; c < width; c++) {
    for (int node = 0; node < (w->snapshot->sliced ? w->grid->level_nodes : w->grid->nodes); node++)
      w->buffers[node] =
          nodal[node % w->grid->level_nodes * SPH_MOMENT_COMPONENTS + sph_moment_start(moment) + c];
    const double *const points = interpolate(w);
    for (int i = 0; i < w->cell_points; i++)
      together[i * width + c] = points[i];
  }
  return together;
}

static const double *coordinates(const writer *w, const int64_t cell[SPH_AXES], int unused) {
  (void)unused;
  double *const together = w->buffers + 2 * MOST_POINTS;
  for (int d = 0, stride = 1; d < 3; d++, stride *= w->side) {
    double along[SPH_MOST_NODES] = {0};
    for (int point = 0; d < w->dimensions && point < w->side; point++)
      along[point] = sph_axis_coordinate(&w->state->dg->mesh->axes[w->axes[d]],
                                         point_position(w, w->axes[d], cell[w->axes[d]], point));
    for (int i = 0; i < w->cell_points; i++)
      together[3 * i + d] = along[i / stride % w->side];
  }
  return together;
}

/* The XML declares each array first; `data` then asks for the arrays themselves, in that order. */
static bool begin_array(writer *w, bool data, const char *type, const char *name, int components,
                        int64_t bytes) {
  const uint64_t size = (uint64_t)bytes;
  if (data)
    return fwrite(&size, sizeof size, 1, w->stream) == 1;
  (void)fprintf(w->stream,
                "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"appended\" "
                "offset=\"%" PRIu64 "\"/>\n",
                type, name, components, w->offset);
  w->offset += sizeof size + size;
  return false;
}

typedef const double *(*cell_values)(const writer *w, const int64_t cell[SPH_AXES], int which);

static void point_array(writer *w, bool data, const char *name, int components, cell_values values,
                        int which) {
  if (!begin_array(w, data, "Float64", name, components,
                   8 * w->cells * w->cell_points * components))
    return;
  for (int64_t number = 0; number < w->cells; number++) {
    int64_t cell[SPH_AXES];
    find_cell(w, number, cell);
    (void)fwrite(values(w, cell, which), sizeof(double),
                 (size_t)w->cell_points * (size_t)components, w->stream);
  }
}

/* VTK goes round a face where we count through it. */
static void write_corners(const writer *w, int64_t part) {
  static const int corner_bits[8] = {0, 1, 3, 2, 4, 5, 7, 6};
  int64_t corners[8];
  for (int corner = 0; corner < 1 << w->dimensions; corner++) {
    corners[corner] = part / w->cell_parts * w->cell_points;
    int64_t rest = part % w->cell_parts;
    for (int d = 0, stride = 1; d < w->dimensions; d++, stride *= w->side, rest /= w->side - 1)
      corners[corner] += (rest % (w->side - 1) + (corner_bits[corner] >> d & 1)) * stride;
  }
  (void)fwrite(corners, sizeof *corners, (size_t)1 << w->dimensions, w->stream);
}

static void cell_arrays(writer *w, bool data) {
  const int64_t parts = w->cells * w->cell_parts;
  const int line_quad_hexahedron[] = {0, 3, 9, 12};
  if (begin_array(w, data, "Int64", "connectivity", 1, 8 * parts << w->dimensions))
    for (int64_t part = 0; part < parts; part++)
      write_corners(w, part);
  if (begin_array(w, data, "Int64", "offsets", 1, 8 * parts))
    for (int64_t part = 1; part <= parts; part++)
      (void)fwrite(&(int64_t){part << w->dimensions}, sizeof(int64_t), 1, w->stream);
  if (begin_array(w, data, "UInt8", "types", 1, parts))
    for (int64_t part = 0; part < parts; part++)
      (void)putc(line_quad_hexahedron[w->dimensions], w->stream);
}

static const char *const moment_names[SPH_MOMENTS] = {
    "number_density", "energy_density", "pressure", "pressure_tensor",
    "current",        "energy_flux",    "force",    "work"};

static void all_arrays(writer *w, bool data) {
  (void)fputs(data ? "" : "<PointData>\n", w->stream);
  for (int mode = 0; mode < w->modes; mode++) {
    char name[SPH_MODE_NAME];
    sph_mode_name(mode, name);
    point_array(w, data, name, 1, mode_values, mode);
  }
  for (int moment = 0; moment < SPH_MOMENTS; moment++)
    if (w->snapshot->moments[moment])
      point_array(w, data, moment_names[moment], sph_moment_width(moment), moment_values, moment);
  (void)fputs(data ? "" : "</PointData>\n<Points>\n", w->stream);
  point_array(w, data, "points", 3, coordinates, 0);
  (void)fputs(data ? "" : "</Points>\n<Cells>\n", w->stream);
  cell_arrays(w, data);
}

static void declare_array(FILE *stream, const char *name, int components) {
  (void)fprintf(stream, "<PDataArray type=\"Float64\" Name=\"%s\" NumberOfComponents=\"%d\"/>\n",
                name, components);
}

void sph_vtu_declare(FILE *stream, const sph_snapshot *snapshot, const sapphire_dg *dg) {
  (void)fputs("<PPointData>\n", stream);
  for (int mode = 0; mode < sph_mode_count((int)sph_imin(snapshot->lmax, dg->lmax)); mode++) {
    char name[SPH_MODE_NAME];
    sph_mode_name(mode, name);
    declare_array(stream, name, 1);
  }
  for (int moment = 0; moment < SPH_MOMENTS; moment++)
    if (snapshot->moments[moment])
      declare_array(stream, moment_names[moment], sph_moment_width(moment));
  (void)fputs("</PPointData>\n<PPoints>\n", stream);
  declare_array(stream, "points", 3);
  (void)fputs("</PPoints>\n", stream);
}

void sph_vtk_begin(FILE *stream, const char *type) {
  (void)fprintf(stream,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
                "byte_order=\"%sEndian\" header_type=\"UInt64\">\n",
                type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "Big" : "Little");
}

void sph_vtk_write_time(FILE *stream, double time) {
  (void)fputs("<FieldData>\n", stream);
  for (int i = 0; i < 2; i++) /* ParaView's name for it, and VisIt's */
    (void)fprintf(stream,
                  "<DataArray type=\"Float64\" Name=\"%s\" NumberOfTuples=\"1\" "
                  "format=\"ascii\">%s</DataArray>\n",
                  i ? "TIME" : "TimeValue", sph_decimal_of(time).text);
  (void)fputs("</FieldData>\n", stream);
}

sapphire_status sph_vtu_write(const char *path, const sph_snapshot *snapshot,
                              const sapphire_state *state) {
  __attribute__((cleanup(free_writer)))
  writer w = {.snapshot = snapshot, .state = state, .grid = &state->dg->grid};
  SPH_SCOPED_DRAFT sph_draft draft = {0};
  SPH_TRY(lay_out(&w));
  SPH_TRY(find_moments(&w));
  SPH_TRY(sph_draft_open(path, &draft));
  w.stream = draft.stream;
  sph_vtk_begin(w.stream, "UnstructuredGrid");
  (void)fputs("<UnstructuredGrid>\n", w.stream);
  sph_vtk_write_time(w.stream, state->solution.time);
  (void)fprintf(w.stream, "<Piece NumberOfPoints=\"%" PRId64 "\" NumberOfCells=\"%" PRId64 "\">\n",
                w.cells * w.cell_points, w.cells * w.cell_parts);
  all_arrays(&w, false);
  (void)fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
              w.stream);
  all_arrays(&w, true);
  (void)fputs("\n</AppendedData>\n</VTKFile>\n", w.stream);
  return sph_draft_publish(&draft, false);
}
