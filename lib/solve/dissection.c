#include "solve/dissection.h"

#include "base/numeric.h"
#include "base/threads.h"
#include "solve/top_tree.h"

#include <limits.h>

enum { DEEPEST_TREE = 64 };

typedef struct worker {
  sph_workbench bench;
  sph_responses halves[DEEPEST_TREE][2];
  sph_buffer work;
} worker;

/* The top of this rank's tree is stored as a heap, whose lowest nodes are whole subtrees. Threads
 * share out the nodes of one depth; the tree itself does not depend on their number. The vector
 * has an entry for each wave behind its slab. */
typedef struct dissection {
  sph_slab_solver solver;
  int depth, nodes; /* of the heap; node 0 is unused */
  sph_box *boxes;
  sph_responses *responses;
  worker *per_thread;
  int64_t size; /* of the vector */
  sph_top_tree top;
} dissection;

struct sph_slab_factors {
  sph_top_tree_factors top;
  sph_fronts fronts[]; /* by node of the heap */
};

static void halve(sph_box box, sph_box halves[2]) {
  int longest = 0;
  for (int a = 1; a < 3; a++)
    if (box.end[a] - box.begin[a] > box.end[longest] - box.begin[longest])
      longest = a;
  halves[0] = halves[1] = box;
  halves[0].end[longest] = halves[1].begin[longest] = (box.begin[longest] + box.end[longest]) / 2;
}

static sapphire_status lay_out_heap(dissection *tree) {
  const sph_grid_axis *const axes = tree->solver.op->dg->grid.axes;
  const int parts_per_thread = tree->solver.threads > 1 ? 4 : 1; /* cells differ in cost */
  const sph_box whole = {{0}, {axes[0].cells, axes[1].cells, axes[2].cells}};
  sph_box smallest[2] = {whole};
  for (;
       1 << tree->depth < parts_per_thread * tree->solver.threads && sph_box_cells(smallest[0]) > 1;
       tree->depth++)
    halve(smallest[0], smallest);
  tree->nodes = 2 << tree->depth;
  SPH_TRY(SPH_ALLOCATE(tree->boxes, tree->nodes));
  SPH_TRY(SPH_ALLOCATE(tree->responses, tree->nodes));
  tree->boxes[1] = whole;
  for (int64_t node = 1; node < tree->nodes / 2; node++)
    halve(tree->boxes[node], &tree->boxes[2 * node]);
  return SAPPHIRE_OK;
}

static void destroy(sph_slab_solver *solver) {
  dissection *const tree = (dissection *)solver;
  for (int thread = 0; tree->per_thread && thread < tree->solver.threads; thread++) {
    worker *const own = &tree->per_thread[thread];
    sph_workbench_free(&own->bench);
    sph_buffer_free(&own->work);
    for (int i = 0; i < 2 * DEEPEST_TREE; i++)
      sph_responses_free(&own->halves[i / 2][i % 2]);
  }
  for (int node = 0; tree->responses && node < tree->nodes; node++)
    sph_responses_free(&tree->responses[node]);
  sph_free(tree->per_thread);
  sph_free(tree->responses);
  sph_free(tree->boxes);
  sph_free(tree->solver.vector);
  sph_top_tree_free(&tree->top);
  sph_free(tree);
}

typedef struct factoring {
  dissection *tree;
  int64_t slab;
  double shift;
  sph_fronts *fronts;
  double *vector; /* see sph_workbench */
  int first_node, inner_threads;
  sph_failure failure;
} factoring;

static sapphire_status factor_box(const factoring *job, worker *own, sph_box box, int depth,
                                  sph_fronts *fronts, sph_responses *responses) {
  if (sph_box_cells(box) == 1) {
    const int64_t cell[SPH_AXES] = {box.begin[0], box.begin[1], box.begin[2], job->slab};
    return sph_cell_respond(job->tree->solver.op, job->shift, cell, &own->bench, fronts, responses);
  }
  sph_box halves[2];
  halve(box, halves);
  for (int half = 0; half < 2; half++)
    SPH_TRY(factor_box(job, own, halves[half], depth + 1, fronts, &own->halves[depth][half]));
  return sph_responses_join(&own->bench, own->halves[depth], fronts, responses);
}

static void factor_nodes(void *context, int64_t begin, int64_t end, int thread) {
  factoring *const job = context;
  dissection *const tree = job->tree;
  worker *const own = &tree->per_thread[thread];
  own->bench.vector = job->vector;
  own->bench.front.threads = job->inner_threads;
  own->bench.front.is_thick = tree->solver.op->system.thinness != NULL;
  for (int64_t node = job->first_node + begin; node < job->first_node + end; node++) {
    sph_fronts fronts = job->fronts[node]; /* private copies, so that threads share no cache line */
    sph_responses responses = tree->responses[node];
    sph_fronts_clear(&fronts);
    const sapphire_status status =
        2 * node >= tree->nodes
            ? factor_box(job, own, tree->boxes[node], 0, &fronts, &responses)
            : sph_responses_join(&own->bench, &tree->responses[2 * node], &fronts, &responses);
    job->fronts[node] = fronts;
    tree->responses[node] = responses;
    sph_failure_keep(&job->failure, status, node);
  }
}

static int threads_to_join(const dissection *tree, int first_node) {
  const int64_t numbers = tree->responses[2 * (int64_t)first_node].number_count * first_node;
  return first_node >= tree->solver.threads && numbers > 2048 ? tree->solver.threads : 1;
}

static sapphire_status factor_tree(factoring job, sph_slab_factors *factors) {
  dissection *const tree = job.tree;
  job.fronts = factors->fronts;
  for (int first = tree->nodes / 2; first >= 1; first /= 2) {
    const int threads =
        first == tree->nodes / 2 ? tree->solver.threads : threads_to_join(tree, first);
    job.first_node = first;
    job.inner_threads = threads > 1 && first > 1 ? 1 : tree->solver.threads;
    sph_share_uneven(threads, first, 1, factor_nodes, &job);
    SPH_TRY(sph_failure_raise(&job.failure));
  }
  tree->top.bench.front.is_thick = tree->solver.op->system.thinness != NULL;
  return sph_top_tree_factor(&tree->top, &tree->responses[1], &factors->top);
}

static sapphire_status factor(sph_slab_solver *solver, int64_t slab, double shift,
                              sph_slab_factors *factors) {
  return factor_tree((factoring){.tree = (dissection *)solver, .slab = slab, .shift = shift},
                     factors);
}

/* Any thread may get any node, so each does all of them once. */
static sapphire_status rehearse(sph_slab_solver *solver, double shift, sph_slab_factors *factors) {
  dissection *const tree = (dissection *)solver;
  factoring job = {.tree = tree,
                   .shift = shift,
                   .fronts = factors->fronts,
                   .inner_threads = tree->solver.threads};
  for (int thread = 0; thread < tree->solver.threads; thread++) {
    tree->per_thread[thread].bench.joins_levels = true;
    for (job.first_node = tree->nodes / 2; job.first_node >= 1; job.first_node /= 2)
      factor_nodes(&job, 0, job.first_node, thread);
    tree->per_thread[thread].bench.joins_levels = false;
    SPH_TRY(sph_failure_raise(&job.failure));
  }
  return sph_top_tree_factor(&tree->top, &tree->responses[1], &factors->top);
}

typedef struct substitution {
  dissection *tree;
  const sph_fronts *fronts;
  void (*pass)(const sph_fronts *fronts, double *vector, double *work);
} substitution;

static void substitute_nodes(void *context, int64_t begin, int64_t end, int thread) {
  const substitution *const job = context;
  for (int64_t node = begin; node < end; node++)
    job->pass(&job->fronts[node], job->tree->solver.vector,
              job->tree->per_thread[thread].work.data);
}

static void substitute_depth(dissection *tree, const sph_fronts *fronts, int first, bool forward) {
  const sph_front_table *const kernels = tree->per_thread[0].bench.kernels;
  substitution job = {tree, fronts + first, forward ? kernels->forward : kernels->backward};
  const int threads = sph_threads_for(
      tree->solver.threads, first * (fronts[first].number_count + 4 * fronts[first].id_count));
  sph_share(threads, first, substitute_nodes, &job);
}

static void clear_waves(const dissection *tree) {
  sph_vector_zero((sph_extent){tree->size - tree->solver.slab_size, tree->solver.threads, NULL},
                  tree->solver.vector + tree->solver.slab_size);
}

static sapphire_status substitute(dissection *tree, const sph_slab_factors *factors) {
  const sph_fronts *const fronts = factors->fronts;
  int64_t work = 0;
  for (int node = 1; node < tree->nodes; node++)
    work = sph_imax(work, sph_fronts_work(&fronts[node]));
  for (int thread = 0; thread < tree->solver.threads; thread++)
    SPH_TRY(sph_buffer_reserve(&tree->per_thread[thread].work, work, sizeof(double)));
  for (int first = tree->nodes / 2; first >= 1 && !fronts[1].are_spent; first /= 2)
    substitute_depth(tree, fronts, first, true);
  SPH_TRY(sph_top_tree_solve(&tree->top, &factors->top, tree->solver.vector));
  for (int first = 1; first < tree->nodes; first *= 2)
    substitute_depth(tree, fronts, first, false);
  return SAPPHIRE_OK;
}

static sapphire_status solve(sph_slab_solver *solver, const sph_slab_factors *factors) {
  dissection *const tree = (dissection *)solver;
  SPH_ASSERT(!factors->fronts[1].are_spent);
  clear_waves(tree);
  return substitute(tree, factors);
}

static sapphire_status solve_once(sph_slab_solver *solver, int64_t slab, double shift,
                                  sph_slab_factors *room) {
  dissection *const tree = (dissection *)solver;
  clear_waves(tree);
  SPH_TRY(factor_tree(
      (factoring){.tree = tree, .slab = slab, .shift = shift, .vector = solver->vector}, room));
  return substitute(tree, room);
}

static int64_t count_numbers(const sph_slab_solver *solver, const sph_slab_factors *factors) {
  const dissection *const tree = (const dissection *)solver;
  const sph_fronts *const fronts = factors->fronts;
  int64_t numbers = factors->top.fronts.number_count;
  for (int node = 1; node < tree->nodes; node++)
    numbers += fronts[node].number_count + fronts[node].id_count / 2 + 2 * fronts[node].count;
  return fronts[1].are_spent ? 0 : numbers;
}

static sapphire_status create_factors(sph_slab_solver *solver, sph_slab_factors **factors) {
  const size_t nodes = (size_t)((const dissection *)solver)->nodes;
  *factors = sph_allocate(1, sizeof **factors + nodes * sizeof(sph_fronts));
  return *factors ? SAPPHIRE_OK : SAPPHIRE_ERROR_MEMORY;
}

static void destroy_factors(sph_slab_solver *solver, sph_slab_factors *factors) {
  for (int node = 0; factors && node < ((const dissection *)solver)->nodes; node++)
    sph_fronts_free(&factors->fronts[node]);
  if (factors)
    sph_top_tree_factors_free(&factors->top);
  sph_free(factors);
}

/* The model may have joined the levels that another slab keeps apart, in more fronts. */
static sapphire_status reserve_fronts(sph_fronts *fronts, const sph_fronts *model, int levels) {
  SPH_TRY(sph_buffer_reserve(&fronts->shapes, model->count * levels, sizeof(sph_front_shape)));
  SPH_TRY(sph_buffer_reserve(&fronts->ids, model->id_count, sizeof(int)));
  return sph_buffer_reserve(&fronts->numbers, model->number_count + 4, sizeof(double));
}

static sapphire_status reserve_like(sph_slab_solver *solver, sph_slab_factors *factors,
                                    const sph_slab_factors *model) {
  const dissection *const tree = (const dissection *)solver;
  const int levels = solver->op->dg->grid.axes[SPH_P].nodes;
  for (int node = 1; node < tree->nodes; node++)
    SPH_TRY(reserve_fronts(&factors->fronts[node], &model->fronts[node], levels));
  if (tree->top.team)
    SPH_TRY(reserve_fronts(&factors->top.fronts, &model->top.fronts, levels));
  for (int i = 0; tree->top.team && i < SPH_TOP_RESPONSES; i++) {
    const sph_terminals *const terminals = &model->top.terminals[i];
    SPH_TRY(sph_buffer_reserve(&factors->top.terminals[i].ids,
                               terminals->outputs + terminals->inputs, sizeof(int)));
  }
  return SAPPHIRE_OK;
}

sapphire_status sph_dissection_create(const sph_operator *op, sph_slab_solver **solver) {
  static const sph_slab_operations operations = {create_factors, destroy_factors, factor,
                                                 rehearse,       reserve_like,    count_numbers,
                                                 solve,          solve_once,      destroy};
  dissection *tree = NULL;
  SPH_TRY(SPH_ALLOCATE(tree, 1));
  *solver = &tree->solver;
  tree->solver =
      (sph_slab_solver){.operations = &operations, .op = op, .slab_size = sph_slab_size(op)};
  tree->solver.is_exact = true;
  tree->size = tree->solver.slab_size + sph_port_count(op->dg) * sph_port_waves(op);
  if (tree->size > INT_MAX)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY,
                    "one momentum cell has %.2g unknowns, too many for an implicit solve; use "
                    "fewer, or an explicit or IMEX method",
                    (double)tree->solver.slab_size);
  const int factor_weight = 128; /* factoring an unknown costs at least this many vector entries */
  tree->solver.threads = sph_threads_for(op->dg->threads, factor_weight * tree->solver.slab_size);
  SPH_TRY(lay_out_heap(tree));
  if (op->dg->team)
    sph_top_tree_create(op, tree->solver.threads, &tree->top);
  SPH_TRY(SPH_ALLOCATE(tree->solver.vector, tree->size));
  SPH_TRY(SPH_ALLOCATE(tree->per_thread, tree->solver.threads));
  for (int thread = 0; thread < tree->solver.threads; thread++)
    tree->per_thread[thread].bench =
        (sph_workbench){.kernels = SPH_FOR_ISA(op->dg->isa, sph_front_kernels),
                        .first_wave_id = (int)tree->solver.slab_size,
                        .wave_ids = (int)(tree->size - tree->solver.slab_size)};
  return SAPPHIRE_OK;
}
