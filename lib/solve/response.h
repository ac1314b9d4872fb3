/* Responses: how a box of cells turns the waves that enter it into the waves that leave. */
#pragma once

#include "solve/front.h"
#include "space/basis.h"

typedef struct sph_response {
  int outputs, inputs;
  int64_t first_id, first_number; /* outputs' ids, then inputs'; the matrix is column-major */
} sph_response;

/* A box has one response per level while nothing in it couples the levels, and else a single one.
 * Zero-initialise it. */
typedef struct sph_responses {
  int count;
  sph_response items[SPH_MOST_NODES];
  sph_buffer ids, numbers;
  int64_t id_count, number_count;
} sph_responses;

/* One thread's room for building and exchanging a front. Zero-initialise all but the first three.
 */
typedef struct sph_workbench {
  const sph_front_table *kernels;
  int first_wave_id, wave_ids;
  bool joins_levels; /* even where nothing couples them */
  /* Optional: a solve's vector. Each front then takes its b from there, and does its forward
   * substitution as it is finished. */
  double *vector;
  sph_front front;
  int scaled_period; /* see sph_workbench_scale_rows(); 0 if no row is scaled */
  double scale;
  int *ids; /* of the front being built: unknowns, outputs, inputs */
  sph_buffer values, work, integers, marks, squares, waves;
} sph_workbench;

/* Readies a front of zeros. */
sapphire_status sph_workbench_begin(sph_workbench *bench, sph_front_shape shape);

/* Multiplies every `period`-th of the unknowns' rows, from the first, by a factor. That guides the
 * choice of pivots, and changes no solution. */
void sph_workbench_scale_rows(sph_workbench *bench, int period, double factor);

/* Fails if the front is singular. */
sapphire_status sph_workbench_exchange(sph_workbench *bench);

/* Exchanges the front, stores it, and appends its response. */
sapphire_status sph_workbench_finish(sph_workbench *bench, sph_fronts *fronts,
                                     sph_responses *responses);

void sph_workbench_free(sph_workbench *bench);

/* Joins two boxes by eliminating the waves that pass between them. */
sapphire_status sph_responses_join(sph_workbench *bench, const sph_responses halves[2],
                                   sph_fronts *fronts, sph_responses *joined);

static inline void sph_responses_clear(sph_responses *responses) {
  responses->count = 0;
  responses->id_count = responses->number_count = 0;
}

/* Adds a response, with room for its ids and its matrix. */
sapphire_status sph_responses_append(sph_responses *responses, int outputs, int inputs);

void sph_responses_free(sph_responses *responses);

static inline void sph_fronts_clear(sph_fronts *fronts) {
  fronts->count = fronts->id_count = fronts->number_count = 0;
}

void sph_fronts_free(sph_fronts *fronts);
