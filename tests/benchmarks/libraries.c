/* The direct solver against libraries, in CPU time on one thread: a front against LAPACK's LU with
 * GEMM, and a whole slab against UMFPACK on the matrix of the cells' blocks. */
#include "expansion/lapack.h"
#include "fields.h"
#include "operator/blocks.h"
#include "solve/dissection.h"
#include "solve/front.h"

#include <cblas.h>
#include <suitesparse/umfpack.h>
#include <time.h>

static const double shift = 1;

static double cpu_seconds(void) {
  return (double)clock() / CLOCKS_PER_SEC;
}

/* The mean over repeats that fill a fifth of a second. */
static double cpu_time(void (*work)(void *context), void *context) {
  const double start = cpu_seconds();
  int rounds = 0;
  do
    for (int more = 1 + rounds / 4; more > 0; more--, rounds++)
      work(context);
  while (cpu_seconds() - start < 0.2);
  return (cpu_seconds() - start) / rounds;
}

/* As in a plane that is halved, it has twice as many inputs and outputs as unknowns. */
typedef struct dense {
  sph_front front;
  double *original;
} dense;

static void refill(void *context) {
  const dense *const d = context;
  memcpy(d->front.values, d->original,
         (size_t)(d->front.stride * d->front.stride) * sizeof(double));
}

static void exchange(void *context) {
  refill(context);
  if (!SPH_FOR_ISA(sph_best_isa(), sph_front_kernels)->exchange(&((const dense *)context)->front))
    abort();
}

/* The least that a solver needs: the factors, and the response of the outputs to the inputs. */
static void eliminate(void *context) {
  refill(context);
  const sph_front *const f = &((const dense *)context)->front;
  const int n = f->shape.unknowns, stride = 3 * n;
  double *const inputs = f->values + n * f->stride;
  if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, f->values, stride, f->pivot_row) ||
      LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 2 * n, f->values, stride, f->pivot_row, inputs,
                          stride))
    abort();
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, 2 * n, 2 * n, n, -1, f->values + n, stride,
              inputs, stride, 1, inputs + n, stride);
}

/* This and compare_slabs() print a row, and return whether the two results agree. */
static bool compare_fronts(int n) {
  const int64_t stride = 3 * (int64_t)n, size = stride * stride;
  const sph_front_shape shape = {n, 2 * n, 2 * n};
  dense d = {{shape, sph_allocate(size, sizeof(double)), stride, sph_allocate(n, sizeof(int)),
              sph_allocate(sph_front_work(shape, stride, 1), sizeof(double)), 1, false},
             new_array(size)};
  generator g = {1};
  for (int64_t i = 0; i < size; i++)
    d.original[i] = random_real(&g, -1, 1);
  const double copying = cpu_time(refill, &d);
  const double ours = cpu_time(exchange, &d) - copying, corner = d.front.values[size - 1];
  const double theirs = cpu_time(eliminate, &d) - copying;
  const double difference = fabs(d.front.values[size - 1] / corner - 1);
  printf("| %d | %.3g ms | %.3g ms | %.2f | %.0e |\n", n, 1e3 * ours, 1e3 * theirs, theirs / ours,
         difference);
  sph_free(d.front.values);
  sph_free(d.front.pivot_row);
  sph_free(d.front.work);
  free(d.original);
  return difference < 1e-7;
}

typedef struct entry {
  int row, column;
  double value;
} entry;

/* The unknowns are numbered as [cell][node][slot]. */
typedef struct slab {
  sph_operator op;
  sph_slab_solver *solver;
  sph_slab_factors *factors;
  int unknowns, count;
  sph_buffer entries;
  int *starts, *rows;
  double *values, *b, *x;
  void *symbolic, *numeric;
} slab;

static void add_column(slab *s, const sph_cell_block *block, int first_row, int from, int column,
                       double factor) {
  for (int i = 0; i < block->unknowns; i++) {
    const double value = factor * block->matrix.values[from * block->matrix.stride + i];
    if (value != 0 && sph_buffer_reserve(&s->entries, s->count + 1, sizeof(entry)) != SAPPHIRE_OK)
      abort();
    if (value != 0)
      ((entry *)s->entries.data)[s->count++] = (entry){first_row + i, column, value};
  }
}

/* A wave that enters is a sum over a line of the neighbour's nodes. */
static void add_wave(slab *s, const sph_cell_block *block, int number, const sph_wave *wave) {
  const sapphire_dg *const dg = s->op.dg;
  const sph_grid_axis *const along = &dg->grid.axes[wave->axis];
  int step = wave->side ? 1 : -1;
  for (int a = 0; a < wave->axis; a++)
    step *= (int)dg->grid.axes[a].cells;
  for (int r = 0; r < along->nodes; r++)
    for (int i = 0; i < wave->size; i++) {
      const int node = sph_line_start(along, wave->line, along->nodes) + r * along->node_stride;
      add_column(s, block, number * block->unknowns, block->unknowns + wave->position,
                 (number + step) * block->unknowns + node * dg->modes + wave->slots[i],
                 wave->scale * wave->vector[i] * dg->basis.trace[1 - wave->side][r]);
    }
}

static void add_cell(slab *s, int number) {
  const sapphire_dg *const dg = s->op.dg;
  int64_t index[SPH_AXES];
  sph_grid_cell(&dg->grid, number, index);
  double *const squares = new_array(2 * (int64_t)dg->modes * dg->modes);
  sph_cell_block block = {.cell = sph_cell_at(&s->op.system, index, squares),
                          .levels = 1,
                          .parts = SPH_HOMOGENEOUS,
                          .shift = shift,
                          .waves = sph_allocate(sph_most_waves(&s->op.system), sizeof(sph_wave))};
  sph_block_begin(&s->op, &block);
  block.matrix.stride = block.unknowns + block.outputs;
  block.matrix.values = new_array(block.matrix.stride * (block.unknowns + block.inputs));
  sph_block_assemble(&s->op, &block);
  for (int j = 0; j < block.unknowns; j++)
    add_column(s, &block, number * block.unknowns, j, number * block.unknowns + j, 1);
  for (const sph_wave *wave = block.waves; wave < block.waves + block.wave_count; wave++)
    if (wave->enters &&
        sph_cell_rule(&block.cell, wave->axis, wave->side).origin == SPH_BEYOND_NEIGHBOUR)
      add_wave(s, &block, number, wave);
  free(block.matrix.values);
  sph_free(block.waves);
  free(squares);
}

/* UMFPACK is not charged for this, though our factorisation includes its assembly. */
static void assemble_and_order(slab *s) {
  for (int number = 0; number < s->op.dg->grid.cells; number++)
    add_cell(s, number);
  int *const rows = sph_allocate(2 * (int64_t)s->count, sizeof(int)), *const columns =
                                                                          rows + s->count;
  double *const values = new_array(s->count), control[UMFPACK_CONTROL];
  for (int i = 0; i < s->count; i++) {
    const entry e = ((const entry *)s->entries.data)[i];
    rows[i] = e.row, columns[i] = e.column, values[i] = e.value;
  }
  s->starts = sph_allocate(s->unknowns + 1, sizeof(int));
  s->rows = sph_allocate(s->count, sizeof(int));
  s->values = new_array(s->count);
  umfpack_di_defaults(control);
  control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD; /* AMD, or METIS where that fills less */
  if (umfpack_di_triplet_to_col(s->unknowns, s->unknowns, s->count, rows, columns, values,
                                s->starts, s->rows, s->values, NULL) ||
      umfpack_di_symbolic(s->unknowns, s->unknowns, s->starts, s->rows, s->values, &s->symbolic,
                          control, NULL))
    abort();
  sph_free(rows);
  free(values);
}

static void factor_ours(void *context) {
  const slab *const s = context;
  OK(s->solver->operations->factor(s->solver, 0, shift, s->factors));
}

static void solve_ours(void *context) {
  const slab *const s = context;
  for (int64_t i = 0; i < s->solver->slab_size; i++)
    s->solver->vector[i] = 1;
  OK(s->solver->operations->solve(s->solver, s->factors));
}

static void factor_theirs(void *context) {
  slab *const s = context;
  umfpack_di_free_numeric(&s->numeric);
  if (umfpack_di_numeric(s->starts, s->rows, s->values, s->symbolic, &s->numeric, NULL, NULL))
    abort();
}

static void solve_theirs(void *context) {
  const slab *const s = context;
  double control[UMFPACK_CONTROL];
  umfpack_di_defaults(control);
  control[UMFPACK_IRSTEP] = 0;
  if (umfpack_di_solve(UMFPACK_A, s->starts, s->rows, s->values, s->x, s->b, s->numeric, control,
                       NULL))
    abort();
}

static double difference_of_solutions(const slab *s) {
  const sph_grid *const grid = &s->op.dg->grid;
  const int per_cell = grid->nodes * s->op.dg->modes;
  double difference = 0;
  for (int i = 0; i < s->unknowns; i++) {
    int64_t cell[SPH_AXES];
    sph_grid_cell(grid, i / per_cell, cell);
    const double *const own =
        s->solver->vector + sph_grid_offset(grid, sph_grid_place(grid, cell), s->op.dg->modes);
    difference = fmax(difference, fabs(own[(int64_t)(i % per_cell) * grid->lanes] - s->x[i]));
  }
  return difference / largest_magnitude(s->unknowns, s->x);
}

static void free_slab(slab *s) {
  umfpack_di_free_numeric(&s->numeric);
  umfpack_di_free_symbolic(&s->symbolic);
  s->solver->operations->destroy_factors(s->solver, s->factors);
  s->solver->operations->destroy(s->solver);
  sph_operator_free(&s->op);
  sph_buffer_free(&s->entries);
  sph_free(s->starts);
  sph_free(s->rows);
  free(s->values);
  free(s->b);
}

static bool compare_slabs(const int cells[4], int lmax, int degree) {
  busy_flow flow = {0};
  rig r = busy_rig(cells, &flow, SAPPHIRE_STEADY);
  rig_discretise(&r, lmax, degree);
  OK(sapphire_dg_set_threads(r.dg, 1));
  slab s = {.op.dg = r.dg, .unknowns = (int)r.dg->grid.cells * r.dg->grid.nodes * r.dg->modes};
  OK(sph_operator_fit(&s.op, 0, NULL));
  OK(sph_operator_update(&s.op, 0));
  OK(sph_dissection_create(&s.op, &s.solver));
  OK(s.solver->operations->create_factors(s.solver, &s.factors));
  s.b = new_array(2 * (int64_t)s.unknowns);
  s.x = s.b + s.unknowns;
  for (int i = 0; i < s.unknowns; i++)
    s.b[i] = 1;
  assemble_and_order(&s);
  printf("| %d x %d x %d | %d | %d | %d |", cells[0], cells[1] ? cells[1] : 1,
         cells[2] ? cells[2] : 1, lmax, degree, s.unknowns);
  void (*const works[])(void *) = {factor_ours, factor_theirs, solve_ours, solve_theirs};
  for (int i = 0; i < COUNT(works); i++)
    printf(" %.3g ms |", 1e3 * cpu_time(works[i], &s));
  const double difference = difference_of_solutions(&s);
  printf(" %.0e |\n", difference);
  free_slab(&s);
  rig_end(&r);
  return difference < 1e-8;
}

int main(void) {
  static const struct {
    int cells[4], lmax, degree;
  } slabs[] = {
      {{2048}, 1, 2}, {{256}, 5, 2}, {{48, 48}, 1, 1}, {{16, 16}, 3, 1}, {{8, 8, 8}, 1, 1}};
  bool agree = true;
  printf("| Unknowns of the front | Ours | LU and GEMM | Ratio | Difference |\n");
  printf("| --- | --- | --- | --- | --- |\n");
  for (int n = 8; n <= 1024; n *= 2)
    agree &= compare_fronts(n);
  printf("\n| Cells | lmax | k | Unknowns | Our factors | UMFPACK's | Our solve | UMFPACK's | "
         "Difference |\n");
  printf("| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT(slabs); i++)
    agree &= compare_slabs(slabs[i].cells, slabs[i].lmax, slabs[i].degree);
  return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
