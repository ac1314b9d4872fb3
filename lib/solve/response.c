#include "solve/response.h"

#include "base/numeric.h"

#include <string.h>

sapphire_status sph_workbench_begin(sph_workbench *bench, sph_front_shape shape) {
  int64_t stride = sph_ceil_div(shape.unknowns + shape.outputs, 8) * 8;
  if (stride >= 128 && stride % 64 == 0)
    stride += 8; /* or the columns would all fall into a few cache sets */
  const int64_t size = stride * (shape.unknowns + shape.inputs + (bench->vector != NULL));
  SPH_TRY(sph_buffer_reserve(&bench->values, size + 8, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&bench->work, sph_front_work(shape, stride, bench->front.threads),
                             sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&bench->integers, 2 * sph_front_id_count(shape), sizeof(int)));
  memset(bench->values.data, 0, (size_t)size * sizeof(double));
  bench->front = (sph_front){shape,
                             bench->values.data,
                             stride,
                             bench->integers.data,
                             bench->work.data,
                             bench->front.threads,
                             bench->front.is_thick};
  bench->scaled_period = 0;
  bench->ids = bench->front.pivot_row + shape.unknowns;
  return SAPPHIRE_OK;
}

/* Packs a block's columns together. It reads and writes up to three numbers too many, which both
 * buffers have room for; short columns then need no call. */
static double *pack_columns(const double *from, int64_t stride, int64_t rows, int64_t columns,
                            double *to) {
  for (int64_t c = 0; c < columns; c++, from += stride, to += rows)
    if (rows <= 4)
      memcpy(to, from, 4 * sizeof *to);
    else if (rows <= 8)
      memcpy(to, from, 8 * sizeof *to);
    else
      memcpy(to, from, (size_t)rows * sizeof *to);
  return to;
}

static sapphire_status store_front(const sph_workbench *bench, sph_fronts *fronts) {
  const sph_front *const d = &bench->front;
  const sph_front_shape shape = d->shape;
  const int64_t id_end = fronts->id_count + sph_front_id_count(shape);
  const int64_t number_end = fronts->number_count + sph_front_number_count(fronts, shape);
  SPH_TRY(sph_buffer_reserve(&fronts->shapes, fronts->count + 1, sizeof shape));
  SPH_TRY(sph_buffer_reserve(&fronts->ids, id_end, sizeof(int)));
  SPH_TRY(sph_buffer_reserve(&fronts->numbers, number_end + 4, sizeof(double)));
  int *const ids = (int *)fronts->ids.data + fronts->id_count;
  for (int unknown = 0; unknown < shape.unknowns; unknown++) {
    ids[unknown] = bench->ids[d->pivot_row[unknown]];
    ids[shape.unknowns + d->pivot_row[unknown]] = bench->ids[unknown];
  }
  for (int i = shape.unknowns; i < shape.unknowns + shape.outputs + shape.inputs; i++)
    ids[shape.unknowns + i] = bench->ids[i];
  double *const rest = pack_columns(d->values, d->stride, shape.unknowns + shape.outputs,
                                    fronts->are_spent ? 0 : shape.unknowns,
                                    (double *)fronts->numbers.data + fronts->number_count);
  (void)pack_columns(d->values + shape.unknowns * d->stride, d->stride, shape.unknowns,
                     shape.inputs, rest);
  ((sph_front_shape *)fronts->shapes.data)[fronts->count++] = shape;
  fronts->id_count = id_end;
  fronts->number_count = number_end;
  fronts->tallest = (int)sph_imax(fronts->tallest, shape.unknowns + shape.outputs);
  return SAPPHIRE_OK;
}

sapphire_status sph_responses_append(sph_responses *responses, int outputs, int inputs) {
  responses->items[responses->count++] =
      (sph_response){outputs, inputs, responses->id_count, responses->number_count};
  responses->id_count += outputs + inputs;
  responses->number_count += (int64_t)outputs * inputs;
  SPH_TRY(sph_buffer_reserve(&responses->ids, responses->id_count, sizeof(int)));
  return sph_buffer_reserve(&responses->numbers, responses->number_count + 4, sizeof(double));
}

static sapphire_status store_response(const sph_workbench *bench, sph_responses *responses) {
  const sph_front *const d = &bench->front;
  SPH_TRY(sph_responses_append(responses, d->shape.outputs, d->shape.inputs));
  const sph_response item = responses->items[responses->count - 1];
  for (int i = 0; i < item.outputs + item.inputs; i++)
    ((int *)responses->ids.data)[item.first_id + i] = bench->ids[d->shape.unknowns + i];
  (void)pack_columns(d->values + d->shape.unknowns * (d->stride + 1), d->stride, item.outputs,
                     item.inputs, (double *)responses->numbers.data + item.first_number);

  return SAPPHIRE_OK;
}

void sph_workbench_scale_rows(sph_workbench *bench, int period, double factor) {
  const sph_front *const d = &bench->front;
  for (int64_t column = 0; column < d->shape.unknowns + d->shape.inputs; column++)
    for (int row = 0; row < d->shape.unknowns; row += period)
      d->values[column * d->stride + row] *= factor;
  bench->scaled_period = period;
  bench->scale = factor;
}

/* The exchanged front takes the scaled right-hand side, so its columns for those rows scale too. */
static void scale_right_side(const sph_workbench *bench) {
  const sph_front *const d = &bench->front;
  for (int64_t column = 0; bench->scaled_period && column < d->shape.unknowns; column++)
    for (int row = 0; d->pivot_row[column] % bench->scaled_period == 0 &&
                      row < d->shape.unknowns + d->shape.outputs;
         row++)
      d->values[column * d->stride + row] *= bench->scale;
}

static sapphire_status fail_as_singular(void) {
  return SPH_FAIL(SAPPHIRE_ERROR_SINGULAR,
                  "the problem has no unique solution, since some particles never leave; add "
                  "scattering or an open boundary, or advance in time instead");
}

sapphire_status sph_workbench_exchange(sph_workbench *bench) {
  if (!bench->kernels->exchange(&bench->front))
    return fail_as_singular();
  scale_right_side(bench);
  return SAPPHIRE_OK;
}

/* -b goes along as the column of one more input, whose value is 1. */
static sapphire_status reduce(const sph_workbench *bench) {
  sph_front d = bench->front;
  const int unknowns = d.shape.unknowns;
  double *const column = d.values + (unknowns + d.shape.inputs++) * d.stride;
  for (int row = 0; row < unknowns; row++)
    column[row] = -bench->vector[bench->ids[row]];
  for (int row = 0; bench->scaled_period && row < unknowns; row += bench->scaled_period)
    column[row] *= bench->scale;
  if (!bench->kernels->reduce(&d))
    return fail_as_singular();
  for (int unknown = 0; unknown < unknowns; unknown++)
    bench->vector[bench->ids[unknown]] = column[d.pivot_row[unknown]];
  for (int row = unknowns; row < unknowns + d.shape.outputs; row++)
    bench->vector[bench->ids[row]] += column[row];
  return SAPPHIRE_OK;
}

sapphire_status sph_workbench_finish(sph_workbench *bench, sph_fronts *fronts,
                                     sph_responses *responses) {
  fronts->are_spent = bench->vector != NULL;
  if (bench->front.shape.unknowns > 0) {
    SPH_TRY(fronts->are_spent ? reduce(bench) : sph_workbench_exchange(bench));
    SPH_TRY(store_front(bench, fronts));
  }
  return store_response(bench, responses);
}

void sph_workbench_free(sph_workbench *bench) {
  sph_buffer_free(&bench->values);
  sph_buffer_free(&bench->work);
  sph_buffer_free(&bench->integers);
  sph_buffer_free(&bench->marks);
  sph_buffer_free(&bench->squares);
  sph_buffer_free(&bench->waves);
}

typedef struct member {
  int outputs, inputs;
  const int *output_ids, *input_ids;
  const double *matrix;
} member;

static member member_of(const sph_responses *responses, int i) {
  const sph_response item = responses->items[i];
  const int *const ids = (const int *)responses->ids.data + item.first_id;
  return (member){item.outputs, item.inputs, ids, ids + item.outputs,
                  (const double *)responses->numbers.data + item.first_number};
}

/* Marks are zero between joins. During one, a wave that enters a member is ENTERS, unless it also
 * leaves one: then it is an unknown, and its mark is its number plus one. */
enum { ENTERS = -1 };

static sph_front_shape mark_waves(const member *members, int count, int *marks, int first_id) {
  sph_front_shape shape = {0};
  for (int m = 0; m < count; m++) {
    for (int i = 0; i < members[m].inputs; i++)
      marks[members[m].input_ids[i] - first_id] = ENTERS;
    shape.inputs += members[m].inputs;
  }
  for (int m = 0; m < count; m++)
    for (int o = 0; o < members[m].outputs; o++)
      if (marks[members[m].output_ids[o] - first_id] == ENTERS)
        marks[members[m].output_ids[o] - first_id] = ++shape.unknowns;
      else
        shape.outputs++;
  shape.inputs -= shape.unknowns;
  return shape;
}

/* An unknown's row says: itself minus the response to what enters equals b. `next` holds the next
 * free output row and input column. */
static void place_member(sph_workbench *bench, const member *m, const int *marks, int next[2]) {
  const sph_front *const d = &bench->front;
  const int unknowns = d->shape.unknowns;
  int *const rows = bench->ids + unknowns + d->shape.outputs + d->shape.inputs;
  for (int o = 0; o < m->outputs; o++) {
    const int mark = marks[m->output_ids[o] - bench->first_wave_id];
    rows[o] = mark > 0 ? mark - 1 : next[0]++;
    bench->ids[rows[o]] = m->output_ids[o];
  }
  for (int64_t i = 0; i < m->inputs; i++) {
    const int mark = marks[m->input_ids[i] - bench->first_wave_id];
    const int column = mark > 0 ? mark - 1 : next[1]++;
    double *const values = d->values + column * d->stride;
    for (int o = 0; o < m->outputs; o++)
      values[rows[o]] = (rows[o] < unknowns ? -1 : 1) * m->matrix[i * m->outputs + o];
    if (mark > 0)
      values[column] += 1;
    else
      bench->ids[d->shape.outputs + column] = m->input_ids[i];
  }
}

static sapphire_status join_members(sph_workbench *bench, const member *members, int count,
                                    sph_fronts *fronts, sph_responses *joined) {
  SPH_TRY(sph_buffer_reserve(&bench->marks, bench->wave_ids, sizeof(int)));
  int *const marks = bench->marks.data;
  const sph_front_shape shape = mark_waves(members, count, marks, bench->first_wave_id);
  const sapphire_status status = sph_workbench_begin(bench, shape);
  int next[2] = {shape.unknowns, shape.unknowns};
  for (int m = 0; m < count && status == SAPPHIRE_OK; m++)
    place_member(bench, &members[m], marks, next);
  for (int m = 0; m < count; m++)
    for (int i = 0; i < members[m].inputs; i++)
      marks[members[m].input_ids[i] - bench->first_wave_id] = 0;
  SPH_TRY(status);
  return sph_workbench_finish(bench, fronts, joined);
}

sapphire_status sph_responses_join(sph_workbench *bench, const sph_responses halves[2],
                                   sph_fronts *fronts, sph_responses *joined) {
  member members[2 * SPH_MOST_NODES];
  sph_responses_clear(joined);
  if (halves[0].count == halves[1].count) {
    for (int level = 0; level < halves[0].count; level++) {
      members[0] = member_of(&halves[0], level);
      members[1] = member_of(&halves[1], level);
      SPH_TRY(join_members(bench, members, 2, fronts, joined));
    }
    return SAPPHIRE_OK;
  }
  int count = 0;
  for (int half = 0; half < 2; half++)
    for (int i = 0; i < halves[half].count; i++)
      members[count++] = member_of(&halves[half], i);
  return join_members(bench, members, count, fronts, joined);
}

void sph_responses_free(sph_responses *responses) {
  sph_buffer_free(&responses->ids);
  sph_buffer_free(&responses->numbers);
}

void sph_fronts_free(sph_fronts *fronts) {
  sph_buffer_free(&fronts->shapes);
  sph_buffer_free(&fronts->ids);
  sph_buffer_free(&fronts->numbers);
  *fronts = (sph_fronts){0};
}
