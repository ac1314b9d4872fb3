#include "solve/dissection.h"

#include "base/numeric.h"
#include "base/threads.h"
#include "solve/cost.h"

#include <limits.h>
#include <string.h>

static void halve(sph_box box, sph_box halves[2]) {
  int longest = 0;
  for (int a = 1; a < 3; a++)
    if (box.end[a] - box.begin[a] > box.end[longest] - box.begin[longest])
      longest = a;
  halves[0] = halves[1] = box;
  halves[0].end[longest] = halves[1].begin[longest] = (box.begin[longest] + box.end[longest]) / 2;
}

static sapphire_status lay_out_heap(sph_dissection *tree) {
  const sph_grid_axis *const axes = tree->op->dg->grid.axes;
  const int parts_per_thread = tree->threads > 1 ? 4 : 1; /* cells differ in cost */
  const sph_box whole = {{0}, {axes[0].cells, axes[1].cells, axes[2].cells}};
  sph_box smallest[2] = {whole};
  for (; 1 << tree->depth < parts_per_thread * tree->threads && sph_box_cells(smallest[0]) > 1;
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

sapphire_status sph_dissection_create(const sph_operator *op, sph_dissection *tree) {
  *tree = (sph_dissection){.op = op, .slab_size = sph_slab_size(op)};
  tree->box_cells = sph_slab_cost_of(op->dg, op->plan.selection.count).box_cells;
  tree->size = tree->slab_size + sph_door_count(op->dg) * sph_door_waves(op);
  if (tree->size > INT_MAX)
    return SPH_FAIL(SAPPHIRE_ERROR_MEMORY,
                    "one momentum cell has %.2g unknowns, too many for an implicit solve; use "
                    "fewer, or an explicit or IMEX method",
                    (double)tree->slab_size);
  const int factor_weight = 128; /* factoring an unknown costs at least this many vector entries */
  tree->threads = sph_threads_for(op->dg->threads, factor_weight * tree->slab_size);
  SPH_TRY(lay_out_heap(tree));
  if (op->dg->team && sph_dissection_is_whole(tree))
    sph_relay_create(op, tree->threads, &tree->relay);
  SPH_TRY(SPH_ALLOCATE(tree->vector, tree->size));
  SPH_TRY(SPH_ALLOCATE(tree->per_thread, tree->threads));
  for (int thread = 0; thread < tree->threads; thread++)
    tree->per_thread[thread].bench =
        (sph_workbench){.kernels = SPH_FOR_ISA(op->dg->isa, sph_front_kernels),
                        .first_wave_id = (int)tree->slab_size,
                        .wave_ids = (int)(tree->size - tree->slab_size)};
  return SAPPHIRE_OK;
}

void sph_dissection_free(sph_dissection *tree) {
  for (int thread = 0; tree->per_thread && thread < tree->threads; thread++) {
    sph_dissection_thread *const own = &tree->per_thread[thread];
    sph_workbench_free(&own->bench);
    sph_buffer_free(&own->work);
    for (int i = 0; i < 2 * SPH_DEEPEST_TREE; i++)
      sph_responses_free(&own->halves[i / 2][i % 2]);
  }
  for (int node = 0; tree->responses && node < tree->nodes; node++)
    sph_responses_free(&tree->responses[node]);
  sph_free(tree->per_thread);
  sph_free(tree->responses);
  sph_free(tree->boxes);
  sph_free(tree->vector);
  sph_relay_free(&tree->relay);
  *tree = (sph_dissection){0};
}

bool sph_dissection_is_whole(const sph_dissection *tree) {
  return sph_box_cells(sph_mesh_space(tree->op->dg->mesh)) <= tree->box_cells;
}

static sapphire_status join(const sph_dissection *tree, sph_workbench *bench, sph_box box,
                            const sph_responses halves[2], sph_fronts *fronts,
                            sph_responses *joined) {
  return sph_box_cells(box) <= tree->box_cells ? sph_responses_join(bench, halves, fronts, joined)
                                               : SAPPHIRE_OK;
}

typedef struct factoring {
  sph_dissection *tree;
  int64_t slab;
  double shift;
  sph_fronts *fronts;
  int first_node, inner_threads;
  sph_failure failure;
} factoring;

static sapphire_status factor_box(const factoring *job, sph_dissection_thread *own, sph_box box,
                                  int depth, sph_fronts *fronts, sph_responses *responses) {
  if (sph_box_cells(box) == 1) {
    const int64_t cell[SPH_AXES] = {box.begin[0], box.begin[1], box.begin[2], job->slab};
    return sph_cell_respond(job->tree->op, job->shift, cell, &own->bench, fronts, responses);
  }
  sph_box halves[2];
  halve(box, halves);
  for (int half = 0; half < 2; half++)
    SPH_TRY(factor_box(job, own, halves[half], depth + 1, fronts, &own->halves[depth][half]));
  return join(job->tree, &own->bench, box, own->halves[depth], fronts, responses);
}

static void factor_nodes(void *context, int64_t begin, int64_t end, int thread) {
  factoring *const job = context;
  sph_dissection *const tree = job->tree;
  sph_dissection_thread *const own = &tree->per_thread[thread];
  own->bench.dense.threads = job->inner_threads;
  for (int64_t node = job->first_node + begin; node < job->first_node + end; node++) {
    sph_fronts fronts = job->fronts[node]; /* private copies, so that threads share no cache line */
    sph_responses responses = tree->responses[node];
    sph_fronts_clear(&fronts);
    const sapphire_status status =
        2 * node >= tree->nodes ? factor_box(job, own, tree->boxes[node], 0, &fronts, &responses)
                                : join(tree, &own->bench, tree->boxes[node],
                                       &tree->responses[2 * node], &fronts, &responses);
    job->fronts[node] = fronts;
    tree->responses[node] = responses;
    sph_failure_keep(&job->failure, status, node);
  }
}

static int threads_to_join(const sph_dissection *tree, int first_node) {
  const int64_t numbers = tree->responses[2 * (int64_t)first_node].number_count * first_node;
  return first_node >= tree->threads && numbers > 2048 ? tree->threads : 1;
}

sapphire_status sph_dissection_factor(sph_dissection *tree, int64_t slab, double shift,
                                      sph_slab_factors *factors) {
  factoring job = {.tree = tree, .slab = slab, .shift = shift, .fronts = factors->fronts};
  for (int first = tree->nodes / 2; first >= 1; first /= 2) {
    const int threads = first == tree->nodes / 2 ? tree->threads : threads_to_join(tree, first);
    job.first_node = first;
    job.inner_threads = threads > 1 && first > 1 ? 1 : tree->threads;
    sph_share_uneven(threads, first, 1, factor_nodes, &job);
    SPH_TRY(sph_failure_raise(&job.failure));
  }
  return sph_relay_factor(&tree->relay, &tree->responses[1], &factors->relayed);
}

/* Any thread may get any node, so each does all of them once. */
sapphire_status sph_dissection_rehearse(sph_dissection *tree, double shift,
                                        sph_slab_factors *factors) {
  factoring job = {
      .tree = tree, .shift = shift, .fronts = factors->fronts, .inner_threads = tree->threads};
  for (int thread = 0; thread < tree->threads; thread++) {
    tree->per_thread[thread].bench.joins_levels = true;
    for (job.first_node = tree->nodes / 2; job.first_node >= 1; job.first_node /= 2)
      factor_nodes(&job, 0, job.first_node, thread);
    tree->per_thread[thread].bench.joins_levels = false;
    SPH_TRY(sph_failure_raise(&job.failure));
  }
  return sph_relay_factor(&tree->relay, &tree->responses[1], &factors->relayed);
}

typedef struct substitution {
  sph_dissection *tree;
  const sph_fronts *fronts;
  void (*pass)(const sph_fronts *fronts, double *vector, double *work);
} substitution;

static void substitute_nodes(void *context, int64_t begin, int64_t end, int thread) {
  const substitution *const job = context;
  for (int64_t node = begin; node < end; node++)
    job->pass(&job->fronts[node], job->tree->vector, job->tree->per_thread[thread].work.data);
}

static void substitute_depth(sph_dissection *tree, const sph_fronts *fronts, int first,
                             bool forward) {
  const sph_front_table *const kernels = tree->per_thread[0].bench.kernels;
  substitution job = {tree, fronts + first, forward ? kernels->forward : kernels->backward};
  const int threads = sph_threads_for(
      tree->threads, first * (fronts[first].number_count + 4 * fronts[first].id_count));
  sph_share(threads, first, substitute_nodes, &job);
}

sapphire_status sph_dissection_solve(sph_dissection *tree, const sph_slab_factors *factors) {
  const sph_fronts *const fronts = factors->fronts;
  int64_t work = 0;
  for (int node = 1; node < tree->nodes; node++)
    work = sph_imax(work, sph_fronts_work(&fronts[node]));
  for (int thread = 0; thread < tree->threads; thread++)
    SPH_TRY(sph_buffer_reserve(&tree->per_thread[thread].work, work, sizeof(double)));
  sph_vector_zero((sph_extent){tree->size - tree->slab_size, tree->threads, NULL},
                  tree->vector + tree->slab_size);
  for (int first = tree->nodes / 2; first >= 1; first /= 2)
    substitute_depth(tree, fronts, first, true);
  SPH_TRY(sph_relay_solve(&tree->relay, &factors->relayed, tree->vector));
  for (int first = 1; first < tree->nodes; first *= 2)
    substitute_depth(tree, fronts, first, false);
  return SAPPHIRE_OK;
}

int64_t sph_dissection_numbers(const sph_dissection *tree, const sph_slab_factors *factors) {
  const sph_fronts *const fronts = factors->fronts;
  int64_t numbers = factors->relayed.fronts.number_count;
  for (int node = 1; node < tree->nodes; node++)
    numbers += fronts[node].number_count + fronts[node].id_count / 2 + 2 * fronts[node].count;
  return numbers;
}
