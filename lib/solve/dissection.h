/* The direct solve of one slab, by nested dissection: boxes are halved down to single cells, and
 * their responses are joined on the way back up. In one dimension the cost is linear in the cells.
 *
 * The top of the tree is stored as a heap, whose lowest nodes are whole subtrees. Threads share out
 * the nodes of one depth; the tree itself does not depend on their number. */
#pragma once

#include "solve/relay.h"

enum { SPH_DEEPEST_TREE = 64 };

typedef struct sph_dissection_thread {
  sph_workbench bench;
  sph_responses halves[SPH_DEEPEST_TREE][2];
  sph_buffer work;
} sph_dissection_thread;

typedef struct sph_dissection {
  const sph_operator *op;
  int threads;
  int64_t box_cells; /* larger boxes are not joined, which leaves a block Jacobi preconditioner */
  int depth, nodes;  /* of the heap; node 0 is unused */
  sph_box *boxes;
  sph_responses *responses;
  sph_dissection_thread *per_thread;
  int64_t slab_size, size; /* of `vector` without and with the waves */
  double *vector;
  sph_relay relay;
} sph_dissection;

/* One slab's. Zero-initialise it. */
typedef struct sph_slab_factors {
  sph_fronts *fronts; /* by node of the heap */
  sph_relay_factors relayed;
} sph_slab_factors;

sapphire_status sph_dissection_create(const sph_operator *op, sph_dissection *tree);
void sph_dissection_free(sph_dissection *tree);

bool sph_dissection_is_whole(const sph_dissection *tree);

/* Factors shift M - J on a slab. This and the next two are collective. */
sapphire_status sph_dissection_factor(sph_dissection *tree, int64_t slab, double shift,
                                      sph_slab_factors *factors);

/* Grows the factors and every thread's buffers to the largest that any slab could need. */
sapphire_status sph_dissection_rehearse(sph_dissection *tree, double shift,
                                        sph_slab_factors *factors);

/* Replaces the right-hand side in the slab's part of tree->vector by the solution. */
sapphire_status sph_dissection_solve(sph_dissection *tree, const sph_slab_factors *factors);

/* The numbers that the factors hold. */
int64_t sph_dissection_numbers(const sph_dissection *tree, const sph_slab_factors *factors);
