/* The dense steps of a direct solve.
 *
 * A front is a set of linear relations (b, outputs) = M (unknowns, inputs). Exchanging b with the
 * unknowns, pivot by pivot, turns it into (unknowns, outputs) = M' (b, inputs). The corner of M'
 * that takes inputs to outputs is the response that the next front is built from.
 *
 * These kernels are our own because a solve has millions of fronts with a few rows each, spread
 * over OpenMP threads. There a LAPACK call costs more than its arithmetic, and OpenBLAS would start
 * threads of its own. */
#pragma once

#include "base/memory.h"
#include "base/processor.h"

typedef struct sph_front_shape {
  int unknowns, outputs, inputs;
} sph_front_shape;

/* Column-major. `stride` is a multiple of 8, and the rows that pad it hold zeros. */
typedef struct sph_front {
  sph_front_shape shape;
  double *values;
  int64_t stride;
  int *pivot_row; /* by unknown; afterwards that row holds the unknown */
  double *work;   /* sph_front_work() numbers */
  int threads;
  bool is_thick; /* scattering then makes it regular, however small its pivots are */
} sph_front;

enum { SPH_FRONT_CHUNK = 192, SPH_FRONT_DEPTH = 128 };

static inline int64_t sph_front_thread_work(sph_front_shape shape) {
  return (int64_t)SPH_FRONT_CHUNK * shape.unknowns + 24 * (int64_t)SPH_FRONT_DEPTH;
}

static inline int64_t sph_front_work(sph_front_shape shape, int64_t stride, int threads) {
  return 2 * stride + threads * sph_front_thread_work(shape);
}

/* Exchanged fronts, in the order of elimination. Each front's ids name places in one vector, in the
 * order b, unknowns, outputs, inputs. Its numbers are the columns for b, whole, and then the
 * unknowns' rows of the columns for the inputs. Zero-initialise it. */
typedef struct sph_fronts {
  sph_buffer shapes, ids, numbers;
  int64_t count, id_count, number_count;
  int tallest; /* the most rows or inputs of any front */
  /* They were reduced with their one right-hand side, and lack the columns for b. */
  bool are_spent;
} sph_fronts;

static inline int64_t sph_front_id_count(sph_front_shape shape) {
  return 2 * (int64_t)shape.unknowns + shape.outputs + shape.inputs;
}

static inline int64_t sph_front_number_count(const sph_fronts *fronts, sph_front_shape shape) {
  return (int64_t)shape.unknowns *
         (shape.inputs + (fronts->are_spent ? 0 : shape.unknowns + shape.outputs));
}

/* The scratch space that substitution needs. */
static inline int64_t sph_fronts_work(const sph_fronts *fronts) {
  return 2 * ((int64_t)fronts->tallest + 16);
}

typedef struct sph_front_table {
  /* Returns false if the unknowns' block is singular to working precision. */
  bool (*exchange)(const sph_front *front);
  /* The same at half the cost, but only the columns for the inputs come out right. */
  bool (*reduce)(const sph_front *front);
  /* Replaces each b by its unknowns for zero inputs, and adds to the outputs. */
  void (*forward)(const sph_fronts *fronts, double *vector, double *work);
  /* Adds the inputs' share to the unknowns, last front first. */
  void (*backward)(const sph_fronts *fronts, double *vector, double *work);
} sph_front_table;

SPH_DECLARE_PER_ISA(sph_front_table, sph_front_kernels);
