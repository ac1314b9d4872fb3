#include "terms/flow.h"

#include "base/threads.h"
#include "terms/pin.h"

#include <float.h>

/* A difference of U across a face that is larger than this, in units of c, is a shock. */
static const double least_jump = 1e-9;

double sph_flow_end(const sapphire_dg *dg, const sph_field *velocity, int a, int64_t cell,
                    int side) {
  const sph_axis *const axis = &dg->mesh->axes[a];
  cell = (cell + axis->cells) % axis->cells;
  const double edge = axis->edges[cell + side];
  const double extent = sph_max(fabs(axis->edges[0]), fabs(axis->edges[axis->cells]));
  const double inset =
      sph_max(sph_min(64 * DBL_EPSILON * extent, 1e-9 * sph_axis_width(axis, cell)),
              4 * DBL_EPSILON * fabs(edge));
  const bool insets = sph_dg_conserves(dg) && velocity->origin == SPH_FUNCTION;
  return insets ? edge + (side ? -inset : inset) : edge;
}

/* A host's arrays end with its own box, but have no jumps either. */
static bool samples_beyond(const sph_grid_axis *along, const sph_field *velocity) {
  return velocity && (velocity->origin == SPH_FUNCTION || sph_field_is_steady(velocity)) &&
         (along->boundary[0] == SPH_BOUNDARY_SHARED || along->boundary[1] == SPH_BOUNDARY_SHARED);
}

/* The two cells beyond the box count as one, whose lower end lies beyond the upper face. */
static sapphire_status sample_ends(sph_flow *flow, const sapphire_dg *dg, const sph_field *velocity,
                                   sph_sampling sampling, int a) {
  const sph_grid_axis *const along = &dg->grid.axes[a];
  if (!flow->ends[a])
    SPH_TRY(SPH_ALLOCATE(flow->ends[a], 2 * along->cells + 2));
  double *const beyond = flow->ends[a] + 2 * along->cells;
  if (velocity && (!flow->sampled[a].width || flow->sampled[a].revision != velocity->revision)) {
    for (int64_t i = 0; i < 2 * along->cells; i++)
      flow->ends[a][i] = sph_flow_end(dg, velocity, a, along->first + i / 2, (int)(i % 2));
    beyond[SPH_LOWER] = sph_flow_end(dg, velocity, a, along->first + along->cells, SPH_LOWER);
    beyond[SPH_UPPER] = sph_flow_end(dg, velocity, a, along->first - 1, SPH_UPPER);
  }
  sampling.points = sph_points_on_faces(&dg->grid, sampling.points, a);
  sampling.points.position[a] = flow->ends[a];
  SPH_TRY(sph_samples_update(&flow->sampled[a], velocity, &sampling, NULL));
  sampling.points.position[a] = beyond;
  sampling.points.cells[a] = 1;
  return sph_samples_update(&flow->beyond[a], samples_beyond(along, velocity) ? velocity : NULL,
                            &sampling, NULL);
}

typedef struct job {
  sph_flow *flow;
  const sapphire_dg *dg;
  int axis;
  bool had_shocks; /* so that their samples must be cleared */
  sph_failure failure;
} job;

enum { MOST_FACE_VALUES = 2 * SPH_MOST_NODES * SPH_MOST_NODES * SPH_MOST_LANES };

static const double zeros[SPH_MOST_NODES * MOST_FACE_VALUES / 2];

static const double *or_zeros(const double *values) {
  return values ? values : zeros;
}

/* One side of a batch's cells: where each lane finds the other side's values. */
typedef struct facing {
  int side, lanes;
  int64_t cell[SPH_AXES];                          /* in the first lane */
  const double *own[3], *other[3][SPH_MOST_LANES]; /* at the first point of a line */
} facing;

static void find_other_side(const job *j, int64_t batch, int lane, facing *f) {
  const sph_grid *const grid = &j->dg->grid;
  const sph_grid_axis *const along = &grid->axes[j->axis];
  const int64_t own = f->cell[j->axis] + (j->axis == SPH_X ? lane : 0);
  const int64_t next = own + (f->side ? 1 : -1);
  const sph_samples *samples = &j->flow->sampled[j->axis];
  sph_place place = {batch, 0, lane};
  int side = f->side;
  if ((next >= 0 && next < along->cells) || along->boundary[side] == SAPPHIRE_BOUNDARY_PERIODIC) {
    const int64_t wrapped = next < 0 ? along->cells - 1 : (next < along->cells ? next : 0);
    if (j->axis == SPH_X)
      place = (sph_place){batch + wrapped / grid->lanes - own / grid->lanes, 0,
                          (int)(wrapped % grid->lanes)};
    else
      place.space_batch += (wrapped - own) * along->batch_stride;
    side = 1 - side;
  } else if (along->boundary[side] == SPH_BOUNDARY_SHARED && j->flow->beyond[j->axis].width) {
    samples = &j->flow->beyond[j->axis];
    place = (sph_place){sph_face_batch(grid, j->axis, batch), 0, j->axis == SPH_X ? 0 : lane};
    side = 1 - side;
  }
  for (int b = 0; b < 3; b++)
    f->other[b][lane] = or_zeros(sph_samples_level(samples, b, place.space_batch, 0, 0)) +
                        side * along->node_stride * grid->lanes + place.lane;
}

/* Neighbouring lanes face neighbouring lanes, except at the ends of a batch along x. */
static void face_side(const job *j, int64_t batch, int side, facing *f) {
  f->side = side;
  for (int b = 0; b < 3; b++)
    f->own[b] = or_zeros(sph_samples_level(&j->flow->sampled[j->axis], b, batch, 0, 0));
  for (int lane = 0; lane < f->lanes; lane++) {
    const bool follows = lane > 0 && (j->axis != SPH_X || lane != (side ? f->lanes - 1 : 1));
    for (int b = 0; follows && b < 3; b++)
      f->other[b][lane] = f->other[b][lane - 1] + 1;
    if (!follows)
      find_other_side(j, batch, lane, f);
  }
}

enum { INNER = 0, CROSSING = 3, JUMP, DOWNSTREAM = JUMP + 3, RESULTS };

typedef double face_values[MOST_FACE_VALUES]; /* [point][lane] */

/* The plasma crosses a shock at the speed that it has ahead. Across the ends of a periodic axis the
 * flow along the face may differ, as in a shearing box. A face on which particles start takes a
 * shock's flux too, which lets the odd modes jump there as they must. `first` is the line's first
 * value, and `at` the lane's on this side. Returns whether the face takes that flux. */
static bool place_shock(const job *j, const facing *f, int lane, int64_t first, int64_t at,
                        face_values results[RESULTS]) {
  const sph_grid_axis *const along = &j->dg->grid.axes[j->axis];
  const int64_t cell = f->cell[j->axis] + (j->axis == SPH_X ? lane : 0);
  const bool seam = along->first + cell == (f->side ? j->dg->mesh->axes[j->axis].cells - 1 : 0);
  const bool pinned = (along->first + cell + f->side) % j->dg->mesh->axes[j->axis].cells + 1 ==
                      j->flow->pinned[j->axis];
  bool jumps = false;
  for (int b = 0; b < 3; b++)
    jumps |= fabs(f->own[b][at] - f->other[b][lane][first]) > least_jump && (b == j->axis || !seam);
  if (!jumps && !pinned)
    return false;
  const bool behind = (results[CROSSING][at] >= 0) == (f->side == SPH_LOWER);
  results[DOWNSTREAM][at] = behind ? 1 : -1;
  if (!jumps)
    return true;
  results[CROSSING][at] = behind ? f->other[j->axis][lane][first] : f->own[j->axis][at];
  for (int b = 0; b < 3; b++) {
    results[INNER + b][at] = f->own[b][at];
    if (behind)
      results[JUMP + b][at] = (f->side ? -1 : 1) * (f->own[b][at] - f->other[b][lane][first]) *
                              along->inverse_width[cell];
  }
  return true;
}

/* Returns whether there are shocks. */
static bool join_line(const job *j, const facing *f, int line, face_values results[RESULTS]) {
  const sph_grid *const grid = &j->dg->grid;
  const int64_t first = sph_face_point(&grid->axes[j->axis], line, SPH_LOWER) * grid->lanes;
  const int64_t at = first + f->side * grid->axes[j->axis].node_stride * grid->lanes;
  const bool conserves = sph_dg_conserves(j->dg);
  bool differ = conserves && j->flow->pinned[j->axis];
  for (int lane = 0; lane < f->lanes; lane++)
    results[CROSSING][at + lane] =
        (f->own[j->axis][at + lane] + f->other[j->axis][lane][first]) / 2;
  for (int b = 0; b < 3; b++)
    for (int lane = 0; lane < f->lanes; lane++) {
      const double own = f->own[b][at + lane];
      const double other = conserves ? f->other[b][lane][first] : own;
      const bool differs = fabs(own - other) > least_jump;
      results[INNER + b][at + lane] = differs ? own : (own + other) / 2;
      differ |= differs;
    }
  bool shocks = false;
  for (int lane = 0; differ && lane < f->lanes; lane++)
    shocks |= place_shock(j, f, lane, first, at + lane, results);
  return shocks;
}

static sapphire_status join_batch(const job *j, int64_t batch) {
  const sph_grid *const grid = &j->dg->grid;
  const int lines = sph_level_lines(grid);
  const int size = 2 * lines * grid->lanes;
  face_values results[RESULTS];
  for (int i = 0; i < RESULTS; i++)
    memset(results[i], 0, (size_t)size * sizeof(double));
  facing f;
  sph_grid_first_cell(grid, batch, f.cell);
  f.lanes = (int)sph_imin(grid->lanes, grid->axes[SPH_X].cells - f.cell[SPH_X]);
  bool shocks = j->had_shocks;
  for (int side = 0; side < 2; side++) {
    face_side(j, batch, side, &f);
    for (int line = 0; line < lines; line++)
      shocks |= join_line(j, &f, line, results);
  }
  sph_face_flow *const faces = &j->flow->faces[j->axis];
  for (int b = 0; b < 3; b++) {
    SPH_TRY(sph_samples_put(&faces->inner, b, batch * size, size, results[INNER + b]));
    if (shocks)
      SPH_TRY(sph_samples_put(&j->flow->jumps[j->axis], b, batch * size, size, results[JUMP + b]));
  }
  if (shocks)
    SPH_TRY(sph_samples_put(&faces->downstream, 0, batch * size, size, results[DOWNSTREAM]));
  return sph_samples_put(&faces->crossing, 0, batch * size, size, results[CROSSING]);
}

static void join_batches(void *context, int64_t begin, int64_t end, int thread) {
  (void)thread;
  job *const j = context;
  for (int64_t batch = begin; batch < end; batch++)
    sph_failure_keep(&j->failure, join_batch(j, batch), batch);
}

/* A point on faces along two axes is singular in any case, and leaves both as they are. */
static sapphire_status find_pinned_face(const sapphire_dg *dg, int a, int64_t *pinned) {
  int faces = 0;
  for (int b = 0; b < dg->grid.dimensions; b++) {
    sph_pin pin;
    SPH_TRY(sph_pin_find(dg, b, &pin));
    faces += pin.face >= 0;
    *pinned = b == a ? 1 + pin.face : *pinned;
  }
  *pinned = faces == 1 ? *pinned : 0;
  return SAPPHIRE_OK;
}

static sapphire_status follow_ends(sph_flow *flow, const sapphire_dg *dg, sph_points points,
                                   int a) {
  const int64_t version = flow->sampled[a].version + flow->beyond[a].version;
  int64_t pinned = 0;
  SPH_TRY(find_pinned_face(dg, a, &pinned));
  if (version == flow->followed[a] && pinned == flow->pinned[a])
    return SAPPHIRE_OK;
  flow->pinned[a] = pinned;
  flow->followed[a] = -1;
  sph_face_flow *const faces = &flow->faces[a];
  sph_samples *const derived[] = {&faces->inner, &flow->jumps[a], &faces->crossing,
                                  &faces->downstream};
  points = sph_points_in_space(sph_points_on_faces(&dg->grid, points, a));
  for (int i = 0; i < 4; i++) {
    SPH_TRY(sph_samples_shape(derived[i], i < 2 ? 3 : 1, &points));
    derived[i]->version++;
  }
  job j = {.flow = flow, .dg = dg, .axis = a, .had_shocks = sph_samples_has(&faces->downstream, 0)};
  sph_share(sph_threads_for(dg->threads, 16 * faces->inner.size), dg->grid.slab_batches,
            join_batches, &j);
  SPH_TRY(sph_failure_raise(&j.failure));
  flow->followed[a] = version;
  return SAPPHIRE_OK;
}

sapphire_status sph_flow_update(sph_flow *flow, const sapphire_dg *dg, const sph_field *velocity,
                                const sph_sampling *nodes) {
  for (int a = 0; a < dg->grid.dimensions; a++) {
    SPH_TRY(sample_ends(flow, dg, velocity, *nodes, a));
    SPH_TRY(follow_ends(flow, dg, nodes->points, a));
  }
  return SAPPHIRE_OK;
}

void sph_flow_free(sph_flow *flow) {
  for (int a = 0; a < 3; a++) {
    sph_samples_free(&flow->faces[a].inner);
    sph_samples_free(&flow->faces[a].crossing);
    sph_samples_free(&flow->faces[a].downstream);
    sph_samples_free(&flow->jumps[a]);
    sph_samples_free(&flow->sampled[a]);
    sph_samples_free(&flow->beyond[a]);
    sph_free(flow->ends[a]);
  }
}

enum { PAIR = 2 }; /* lanes that are taken together; every batch has a multiple of this */

/* The slope of the nodal values, plus the lifted differences to U on the two faces. A line that
 * varies by no more than its round-off has none. `stride` separates the nodes and the faces, and
 * `slope_stride` the results. */
static inline void differentiate_line(int count, const sph_basis *restrict basis,
                                      const double *restrict nodes, const double *restrict faces,
                                      int64_t stride, const double inverse_width[PAIR],
                                      double *restrict slopes, int64_t slope_stride) {
  double rise[SPH_MOST_NODES][PAIR];
  double ends[2][PAIR];
  double scale[PAIR];
  for (int lane = 0; lane < PAIR; lane++) {
    ends[0][lane] = 0;
    ends[1][lane] = faces[stride + lane] - faces[lane];
    double variation = fabs(ends[1][lane]);
    for (int r = 0; r < count; r++) {
      rise[r][lane] = nodes[r * stride + lane] - faces[lane];
      variation = sph_max(variation, fabs(rise[r][lane]));
      for (int side = 0; side < 2; side++)
        ends[side][lane] -= basis->trace[side][r] * rise[r][lane];
    }
    scale[lane] = variation > 4 * DBL_EPSILON * fabs(faces[lane]) ? inverse_width[lane] : 0;
  }
  for (int q = 0; q < count; q++)
    for (int lane = 0; lane < PAIR; lane++) {
      double slope = basis->lift[1][q] * ends[1][lane] - basis->lift[0][q] * ends[0][lane];
      for (int r = 0; r < count; r++)
        slope += basis->slope[q][r] * rise[r][lane];
      slopes[q * slope_stride + lane] = scale[lane] * slope;
    }
}

void sph_flow_differentiate(const sph_flow *flow, const sapphire_dg *dg, const sph_samples *nodes,
                            int64_t batch, int a, int b, sph_by_lane *slopes) {
  const sph_grid *const grid = &dg->grid;
  const sph_grid_axis *const along = &grid->axes[a];
  const int64_t lanes = grid->lanes;
  const double *const inside = sph_samples_level(nodes, b, batch, 0, 0);
  const double *const faces = sph_samples_level(&flow->faces[a].inner, b, batch, 0, 0);
  int64_t cell[SPH_AXES];
  sph_grid_first_cell(grid, batch, cell);
  for (int line = 0; line < sph_level_lines(grid); line++) {
    const int first = sph_line_start(along, line, along->nodes);
    const double *const values = or_zeros(inside) + first * lanes;
    const double *const ends = or_zeros(faces) + sph_line_start(along, line, 2) * lanes;
    const int64_t stride = along->node_stride * lanes;
    const int64_t slope_stride = (int64_t)along->node_stride * SPH_MOST_LANES;
    for (int lane = 0; lane < lanes; lane += PAIR) {
      const double *const widths = along->inverse_width + cell[a] + (a == SPH_X ? lane : 0);
      const double inverse_width[PAIR] = {widths[0], widths[a == SPH_X]};
      if (along->nodes == 2) /* the degree that hosts use, as a constant */
        differentiate_line(2, &dg->basis, values + lane, ends + lane, stride, inverse_width,
                           &slopes[first][lane], slope_stride);
      else
        differentiate_line(along->nodes, &dg->basis, values + lane, ends + lane, stride,
                           inverse_width, &slopes[first][lane], slope_stride);
    }
  }
}
